//! The graph that a derivation has made so far.

use fastrand::Rng;
use smallvec::SmallVec;

use super::below;
use crate::{Grammar, Graph, GraphBuilder, NodeId, RuleId, SymbolId};

pub(super) type Nodes = SmallVec<[u32; 4]>;
type Edge = (SymbolId, Nodes);

/// A sentential form, whose nodes are numbered as they are made.
pub(super) struct Form {
    pub node_count: usize,
    /// The edges with nonterminals.
    pub pending: Vec<Edge>,
    terminals: Vec<Edge>,
    tentacles: usize,
}

impl Form {
    pub fn new(grammar: &Grammar) -> Self {
        let pending = vec![(grammar.start(), Nodes::new())];
        Self { node_count: 0, pending, terminals: Vec::new(), tentacles: 0 }
    }

    /// Puts a rule's right-hand side on `nodes`. There must be enough others for its context nodes,
    /// which are drawn at random.
    pub fn apply(&mut self, grammar: &Grammar, rule: RuleId, mut nodes: Nodes, rng: &mut Rng) {
        let borrowing = nodes.len() + grammar[rule].context_count;
        while nodes.len() < borrowing {
            let node = below(self.node_count, rng) as u32;
            if !nodes.contains(&node) {
                nodes.push(node);
            }
        }
        let made = grammar[rule].inner_nodes().len();
        nodes.extend((self.node_count..self.node_count + made).map(|node| node as u32));
        self.node_count += made;
        for literal in grammar[rule].rhs() {
            let image = literal.nodes.iter().map(|node| nodes[node.index()]).collect();
            if grammar.is_terminal(literal.symbol) {
                self.tentacles += literal.nodes.len();
                self.terminals.push((literal.symbol, image));
            } else {
                self.pending.push((literal.symbol, image));
            }
        }
    }

    pub fn memory(&self) -> usize {
        size_of::<Edge>() * (self.terminals.len() + self.pending.len()) + 8 * self.tentacles
    }

    /// The graph of its terminals, in which no order tells how it was derived.
    pub fn shuffled(self, grammar: &Grammar, rng: &mut Rng) -> Graph {
        let Self { node_count, mut terminals, .. } = self;
        let mut names: Vec<usize> = (0..node_count).collect();
        shuffle(&mut names, rng);
        shuffle(&mut terminals, rng);

        let mut builder = GraphBuilder::with_capacity(node_count, terminals.len());
        let mut ids: Vec<Option<NodeId>> = vec![None; node_count];
        let mut id = |builder: &mut GraphBuilder, node: usize| {
            *ids[node].get_or_insert_with(|| builder.node(&format!("n{}", names[node])))
        };
        for (symbol, nodes) in terminals {
            let nodes: SmallVec<[_; 8]> =
                nodes.iter().map(|&node| id(&mut builder, node as usize)).collect();
            builder.edge(grammar[symbol].name(), &nodes);
        }
        (0..node_count).for_each(|node| _ = id(&mut builder, node));
        builder.finish()
    }
}

fn shuffle<T>(items: &mut [T], rng: &mut Rng) {
    (1..items.len()).for_each(|at| items.swap(at, below(at + 1, rng)));
}
