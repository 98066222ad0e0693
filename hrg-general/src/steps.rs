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

/// Steps, children first. Their nodes are found last, so that the cache misses at the edges overlap.
pub struct Steps<'a> {
    grammar: &'a Grammar,
    graph: &'a Graph,
    /// For each its rule, and where its nodes start.
    steps: Vec<(RuleId, u32)>,
    nodes: Vec<NodeId>,
    children: Vec<Tree>,
}

const UNKNOWN: NodeId = NodeId::new(u32::MAX as usize);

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
    #[inline]
    pub fn push(&mut self, id: RuleId, children: impl Iterator<Item = Tree>) -> StepId {
        let (rule, first) = (&self.grammar[id], self.nodes.len());
        self.steps.push((id, first as u32));
        self.nodes.resize(first + rule.nodes().len(), UNKNOWN);
        self.children.extend(children);
        StepId::new(self.steps.len() - 1)
    }

    /// The same with the children for the terminals and those for the nonterminals apart.
    pub fn push_apart(
        &mut self,
        id: RuleId,
        mut edges: impl Iterator<Item = Tree>,
        mut steps: impl Iterator<Item = Tree>,
    ) -> StepId {
        let grammar = self.grammar;
        let is_terminal =
            grammar[id].rhs().iter().map(|literal| grammar.is_terminal(literal.symbol));
        self.push(
            id,
            is_terminal.filter_map(|is_edge| if is_edge { edges.next() } else { steps.next() }),
        )
    }

    /// Tells a node that no edge may tell.
    pub fn bind(&mut self, step: StepId, at: RuleNode, node: NodeId) {
        self.nodes[self.steps[step.index()].1 as usize + at.index()] = node;
    }

    /// A step with a node that stays unknown comes out short, and does not verify.
    pub fn finish(mut self) -> Derivation {
        self.hand_up();
        self.hand_down();
        let (mut derivation, mut rest) = (Derivation::default(), &self.children[..]);
        derivation.reserve(self.graph.edge_count());
        for &(id, first) in &self.steps {
            let rule = &self.grammar[id];
            let children = rest.split_off(..rule.rhs().len()).unwrap_or_default();
            let nodes = self.nodes[first as usize..][..rule.nodes().len()].iter().copied();
            let edges = children.iter().filter_map(|child| match *child {
                Tree::Edge { edge, .. } => Some(edge),
                Tree::Step(_) => None,
            });
            let steps = children.iter().filter_map(|child| match *child {
                Tree::Step(step) => Some(step),
                Tree::Edge { .. } => None,
            });
            derivation.push(id, nodes.filter(|&node| node != UNKNOWN), edges, steps);
        }
        derivation
    }

    /// Gives each step the nodes at which it has an edge, of its own or below it.
    fn hand_up(&mut self) {
        let mut tentacles = Vec::new();
        for child in &self.children {
            if let Tree::Edge { edge, way } = *child {
                let other = (way > 0).then(|| self.graph.other_way(edge)).flatten();
                tentacles.extend(other.unwrap_or(self.graph.attached(edge)).iter().copied());
            }
        }
        let (mut children, mut tentacles) = (self.children.iter(), tentacles.into_iter());
        for &(rule, first) in &self.steps {
            let (earlier, own) = self.nodes.split_at_mut(first as usize);
            for (literal, child) in self.grammar[rule].rhs().iter().zip(&mut children) {
                let tell = |(at, node): (&RuleNode, NodeId)| {
                    if node != UNKNOWN {
                        own[at.index()] = node;
                    }
                };
                match *child {
                    Tree::Edge { .. } => literal.nodes.iter().zip(&mut tentacles).for_each(tell),
                    Tree::Step(step) => {
                        let below = &earlier[self.steps[step.index()].1 as usize..];
                        literal.nodes.iter().zip(below.iter().copied()).for_each(tell);
                    }
                }
            }
        }
    }

    /// Gives each step the other nodes of its left-hand side.
    fn hand_down(&mut self) {
        let mut children = self.children.iter().rev();
        for &(rule, first) in self.steps.iter().rev() {
            for (literal, child) in self.grammar[rule].rhs().iter().rev().zip(&mut children) {
                let Tree::Step(child) = child else { continue };
                for (node, at) in literal.nodes.iter().zip(self.steps[child.index()].1 as usize..) {
                    self.nodes[at] = self.nodes[first as usize + node.index()];
                }
            }
        }
    }
}
