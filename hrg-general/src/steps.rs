//! Builds a derivation from a tree of rules and edges, and works out the nodes of its steps.

use hrg_core::{Derivation, EdgeId, Grammar, Graph, NodeId, RuleId, RuleNode, StepId};

/// What stands for a literal of a step.
#[derive(Clone, Copy, Debug)]
pub enum Tree {
    /// An edge, in one of its [ways](Graph::ways).
    Edge {
        edge: EdgeId,
        way: u16,
    },
    Step(StepId),
}

/// Steps, children first, whose nodes are known as far as the edges below them tell.
pub struct Steps<'a> {
    grammar: &'a Grammar,
    graph: &'a Graph,
    /// For each its rule, and where its nodes and its children start.
    steps: Vec<(RuleId, u32, u32)>,
    nodes: Vec<Option<NodeId>>,
    children: Vec<Tree>,
}

impl<'a> Steps<'a> {
    pub fn new(grammar: &'a Grammar, graph: &'a Graph) -> Self {
        Self { grammar, graph, steps: Vec::new(), nodes: Vec::new(), children: Vec::new() }
    }

    /// With the derivation that it will become.
    pub fn memory(&self) -> usize {
        2 * (size_of_val(&self.steps[..])
            + size_of_val(&self.nodes[..])
            + size_of_val(&self.children[..]))
    }

    /// Adds a step, with a child for each literal.
    pub fn push(&mut self, id: RuleId, children: impl Iterator<Item = Tree>) -> StepId {
        let (rule, first) = (&self.grammar[id], self.nodes.len());
        self.steps.push((id, first as u32, self.children.len() as u32));
        self.nodes.resize(first + rule.nodes().len(), None);
        let (earlier, own) = self.nodes.split_at_mut(first);
        for (literal, child) in rule.rhs().iter().zip(children) {
            self.children.push(child);
            match child {
                Tree::Edge { edge, way } => {
                    let attached = self.graph.ways(edge).nth(way.into()).unwrap_or_default();
                    literal
                        .nodes
                        .iter()
                        .zip(attached)
                        .for_each(|(at, &node)| own[at.index()] = Some(node));
                }
                Tree::Step(step) => {
                    let below = &earlier[self.steps[step.index()].1 as usize..];
                    for (at, node) in literal.nodes.iter().zip(below) {
                        own[at.index()] = node.or(own[at.index()]);
                    }
                }
            }
        }
        StepId::new(self.steps.len() - 1)
    }

    /// Tells a node that no edge may tell.
    pub fn bind(&mut self, step: StepId, at: RuleNode, node: NodeId) {
        self.nodes[self.steps[step.index()].1 as usize + at.index()] = Some(node);
    }

    /// Hands down the nodes at which a step has no edge below it. A step with a node that is still
    /// unknown comes out short, and does not verify.
    pub fn finish(mut self) -> Derivation {
        for &(rule, first, children) in self.steps.iter().rev() {
            for (literal, child) in
                self.grammar[rule].rhs().iter().zip(&self.children[children as usize..])
            {
                let Tree::Step(child) = child else { continue };
                for (node, at) in literal.nodes.iter().zip(self.steps[child.index()].1 as usize..) {
                    self.nodes[at] = self.nodes[first as usize + node.index()];
                }
            }
        }
        let mut derivation = Derivation::default();
        derivation.reserve(self.graph.edge_count());
        for &(id, first, children) in &self.steps {
            let rule = &self.grammar[id];
            let nodes =
                self.nodes[first as usize..][..rule.nodes().len()].iter().flatten().copied();
            let children = self.children[children as usize..][..rule.rhs().len()].iter();
            let edges = children.clone().filter_map(|child| match *child {
                Tree::Edge { edge, .. } => Some(edge),
                Tree::Step(_) => None,
            });
            let steps = children.filter_map(|child| match *child {
                Tree::Step(step) => Some(step),
                Tree::Edge { .. } => None,
            });
            derivation.push(id, nodes, edges, steps);
        }
        derivation
    }
}
