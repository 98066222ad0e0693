//! Builds a derivation from a tree of rules and edges, and works out the nodes of its steps.

use hrg_core::{Derivation, EdgeId, Grammar, Graph, NodeId, RuleId, RuleNode, StepId};

/// An edge, with its nodes in the way that it is read.
#[derive(Clone, Copy, Debug)]
pub struct Leaf<'g> {
    pub edge: EdgeId,
    pub nodes: &'g [NodeId],
}

impl<'g> Leaf<'g> {
    /// `way` counts the [ways](Graph::ways) of the edge.
    #[inline]
    pub fn new(graph: &'g Graph, edge: EdgeId, way: u16) -> Self {
        let other = (way > 0).then(|| graph.other_way(edge)).flatten();
        Self { edge, nodes: other.unwrap_or(graph.attached(edge)) }
    }
}

/// Steps, children first. Each gets the nodes at which it has an edge, of its own or below it, at
/// once, and the others from its parent in the end.
pub struct Steps<'a> {
    grammar: &'a Grammar,
    derivation: Derivation,
    /// The steps that have a child with a node that is not known yet.
    owing: Vec<StepId>,
    /// Those of the step at hand.
    nodes: [NodeId; 256],
}

/// It is greater than any node.
const UNKNOWN: NodeId = NodeId::new(u32::MAX as usize);

impl<'a> Steps<'a> {
    /// With room for a graph of so many edges.
    pub fn new(grammar: &'a Grammar, edges: usize) -> Self {
        let mut derivation = Derivation::default();
        derivation.reserve(edges + edges / 2);
        Self { grammar, derivation, owing: Vec::new(), nodes: [UNKNOWN; 256] }
    }

    #[inline]
    pub fn memory(&self) -> usize {
        self.derivation.memory() + size_of_val(&self.owing[..])
    }

    /// Adds a step, with an edge for each terminal and a child for each nonterminal.
    #[inline(always)]
    pub fn push(&mut self, id: RuleId, edges: &[Leaf<'_>], children: &[StepId]) -> StepId {
        let (rule, nodes, mut owes) = (&self.grammar[id], &mut self.nodes, false);
        for (literal, &child) in rule.nonterminals().zip(children) {
            for (at, below) in literal.nodes.iter().zip(RuleNode::first(literal.nodes.len())) {
                let node = self.derivation.node(child, below);
                nodes[at.index()] = nodes[at.index()].min(node);
                owes |= node == UNKNOWN;
            }
        }
        for (literal, leaf) in rule.terminals().zip(edges) {
            literal.nodes.iter().zip(leaf.nodes).for_each(|(at, &node)| nodes[at.index()] = node);
        }
        let nodes = nodes[..rule.nodes().len()].iter_mut();
        let step = self.derivation.push(
            id,
            nodes.map(|node| std::mem::replace(node, UNKNOWN)),
            edges.iter().map(|leaf| leaf.edge),
            children.iter().copied(),
        );
        if owes {
            self.owing.push(step);
        }
        step
    }

    /// Tells a node that no edge may tell.
    pub fn bind(&mut self, step: StepId, at: RuleNode, node: NodeId) {
        self.derivation.set_node(step, at, node);
    }

    /// A step with a node that stays unknown does not verify.
    pub fn finish(mut self) -> Derivation {
        let mut children = Vec::new();
        for &id in self.owing.iter().rev() {
            let step = self.derivation.step(id, self.grammar);
            children.extend(self.grammar[step.rule()].nonterminals().zip(step.children()));
            for (literal, child) in children.drain(..) {
                for (&at, below) in literal.nodes.iter().zip(RuleNode::first(literal.nodes.len())) {
                    self.derivation.set_node(child, below, self.derivation.node(id, at));
                }
            }
        }
        self.derivation
    }
}
