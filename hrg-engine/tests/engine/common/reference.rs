//! Membership straight from the definition: top down, trying every way to share out the edges and
//! the nodes. It has no idea in common with the engines, and suits tiny graphs only.

use std::collections::HashSet;

use hrg_engine::{EdgeId, Grammar, Graph, NodeId, SymbolId};

/// A symbol on some nodes, which is to make exactly a set of edges and nodes. The edges are the low bits.
type Goal = (SymbolId, Vec<NodeId>, u64);

pub fn is_member(grammar: &Grammar, graph: &Graph) -> bool {
    let everything = (1 << (graph.edge_count() + graph.node_count())) - 1;
    let mut search = Search { grammar, graph, proven: HashSet::new(), tried: HashSet::new() };
    // A goal may lead back to itself, so failures hold only once a round proves nothing new.
    loop {
        let known = search.proven.len();
        search.tried.clear();
        if search.derives((grammar.start(), Vec::new(), everything)) {
            return true;
        } else if search.proven.len() == known {
            return false;
        }
    }
}

struct Search<'a> {
    grammar: &'a Grammar,
    graph: &'a Graph,
    proven: HashSet<Goal>,
    tried: HashSet<Goal>,
}

impl Search<'_> {
    fn bit(&self, node: NodeId) -> u64 {
        1 << (self.graph.edge_count() + node.index())
    }

    fn derives(&mut self, goal: Goal) -> bool {
        let (graph, (symbol, nodes, set)) = (self.graph, &goal);
        let mut edges = graph.edges().filter(|edge| set >> edge.index() & 1 != 0);
        let symbol = &self.grammar[*symbol];
        if symbol.is_terminal() {
            let is_it = |edge: EdgeId| {
                graph.label_name(graph.label(edge)) == symbol.name()
                    && graph.ways(edge).any(|way| way == nodes)
            };
            return set.count_ones() == 1 && edges.any(is_it);
        }
        let is_at_hand = |node: &NodeId| nodes.contains(node) || set & self.bit(*node) != 0;
        if edges.all(|edge| graph.ways(edge).any(|way| way.iter().all(is_at_hand)))
            && !self.proven.contains(&goal)
            && self.tried.insert(goal.clone())
            && symbol
                .rules()
                .iter()
                .any(|&rule| self.applies(&self.grammar[rule], nodes.clone(), 0, *set))
        {
            self.proven.insert(goal.clone());
        }
        self.proven.contains(&goal)
    }

    /// Chooses the rule's remaining nodes, then shares the rest of the set among its literals from `at` on.
    fn applies(&mut self, rule: &hrg_core::Rule, nodes: Vec<NodeId>, at: usize, set: u64) -> bool {
        if nodes.len() < rule.nodes().len() {
            return self.graph.nodes().any(|node| {
                set & self.bit(node) != 0
                    && self.applies(rule, [&nodes[..], &[node]].concat(), at, set ^ self.bit(node))
            });
        }
        let Some(literal) = rule.rhs().get(at) else { return set == 0 };
        let attached: Vec<NodeId> = literal.nodes.iter().map(|node| nodes[node.index()]).collect();
        let is_terminal = self.grammar.is_terminal(literal.symbol);
        let subsets = std::iter::successors(Some(set), |&share| {
            (share != 0 && at + 1 < rule.rhs().len()).then(|| (share - 1) & set)
        });
        subsets.filter(|share| !is_terminal || share.count_ones() == 1).any(|share| {
            self.derives((literal.symbol, attached.clone(), share))
                && self.applies(rule, nodes.clone(), at + 1, set ^ share)
        })
    }
}
