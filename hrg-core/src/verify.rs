//! Checks a derivation against the definition, trusting no parser.

use std::fmt;
use std::mem::replace;

use crate::{Derivation, EdgeId, Grammar, Graph, NodeId, StepId, side_by_side};

/// The edges of so many steps are fetched at once.
const BATCH: usize = 64;

/// Why a [`Derivation`] does not derive a graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InvalidDerivation {
    /// The step has not the shape of its rule, or maps two of its nodes to one.
    Malformed(StepId),
    /// The step does not replace the nonterminal that its parent made, or has not one parent.
    Misplaced(StepId),
    /// The edge is not made exactly once, or is not the terminal that its step says.
    Edge(EdgeId),
    /// The node is not made exactly once.
    Node(NodeId),
    /// No order of the steps makes this step's context nodes before it.
    Premature(StepId),
}

impl fmt::Display for InvalidDerivation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Malformed(step) => write!(f, "step {} does not fit its rule", step.index()),
            Self::Misplaced(step) => write!(f, "step {} does not fit its parent", step.index()),
            Self::Edge(edge) => write!(f, "edge {} is not made exactly once", edge.index()),
            Self::Node(node) => write!(f, "node {} is not made exactly once", node.index()),
            Self::Premature(step) => {
                write!(f, "step {} uses a context node before it is made", step.index())
            }
        }
    }
}

impl std::error::Error for InvalidDerivation {}

/// An engine that gives such a derivation has a bug.
impl From<InvalidDerivation> for crate::Doubt {
    fn from(why: InvalidDerivation) -> Self {
        Self::Bug(format!("the derivation that was found does not replay ({why})"))
    }
}

impl Derivation {
    /// Checks, in linear time, that this derives exactly `graph` from the start symbol of `grammar`.
    pub fn verify(&self, grammar: &Grammar, graph: &Graph) -> Result<(), InvalidDerivation> {
        let tree = || self.verify_tree(grammar, graph);
        let (tree, edges) =
            side_by_side(graph.edge_count(), tree, || self.verify_edges(grammar, graph));
        tree.and(edges)
    }

    /// The steps form one tree below the start symbol, and make each node and each edge once.
    fn verify_tree(&self, grammar: &Grammar, graph: &Graph) -> Result<(), InvalidDerivation> {
        use InvalidDerivation::{Edge, Malformed, Misplaced, Node};
        let mut made = vec![false; graph.node_count()];
        let mut made_edges = vec![false; graph.edge_count()];
        let mut has_parent = vec![false; self.steps().len()];
        for id in self.steps() {
            let step = self.checked_step(id, grammar).ok_or(Malformed(id))?;
            let rule = &grammar[step.rule()];
            let mut later = step.nodes();
            while let Some(node) = later.next() {
                later.clone().all(|other| other != node).then_some(()).ok_or(Malformed(id))?;
            }
            for node in rule.inner_nodes().map(|node| step.node(node)) {
                first_time(&mut made, node.index()).then_some(()).ok_or(Node(node))?;
            }
            for edge in step.edges() {
                first_time(&mut made_edges, edge.index()).then_some(()).ok_or(Edge(edge))?;
            }
            for (literal, child) in rule.nonterminals().zip(step.children()) {
                let fits = child < id && first_time(&mut has_parent, child.index()) && {
                    let below = self.step(child, grammar);
                    grammar[below.rule()].lhs().symbol == literal.symbol
                        && below.nodes().zip(&literal.nodes).all(|(a, &b)| a == step.node(b))
                };
                fits.then_some(()).ok_or(Misplaced(child))?;
            }
        }
        let root = self.checked_step(self.root(), grammar).ok_or(Malformed(self.root()))?;
        has_parent[self.root().index()] = grammar[root.rule()].lhs().symbol == grammar.start();
        let stray = missing(&has_parent).map(|at| Misplaced(StepId::new(at)));
        let stray = stray.or_else(|| missing(&made).map(|at| Node(NodeId::new(at))));
        match stray.or_else(|| missing(&made_edges).map(|at| Edge(EdgeId::new(at)))) {
            Some(fault) => Err(fault),
            None if grammar.is_contextual() => self.verify_order(grammar, graph),
            None => Ok(()),
        }
    }

    /// Each edge is made by a terminal that has its label and its nodes.
    fn verify_edges(&self, grammar: &Grammar, graph: &Graph) -> Result<(), InvalidDerivation> {
        use InvalidDerivation::{Edge, Malformed};
        let terminals = grammar.terminals_of(graph);
        let (mut steps, mut batch) = (self.steps(), Vec::new());
        while steps.len() > 0 {
            for id in steps.by_ref().take(BATCH) {
                let step = self.checked_step(id, grammar).ok_or(Malformed(id))?;
                let literals = grammar[step.rule()].terminals();
                batch.extend(step.edges().zip(literals).map(|(edge, it)| (edge, it, step)));
            }
            graph.warm(batch.iter().map(|&(edge, ..)| edge));
            for (edge, literal, step) in batch.drain(..) {
                let is_image = |way: &[NodeId]| {
                    way.iter().zip(&literal.nodes).all(|(&a, &b)| a == step.node(b))
                };
                // The symbol tells the number of nodes.
                let fits = edge.index() < graph.edge_count()
                    && terminals[graph.label(edge).index()] == Some(literal.symbol)
                    && (is_image(graph.attached(edge))
                        || graph.other_way(edge).is_some_and(is_image));
                fits.then_some(()).ok_or(Edge(edge))?;
            }
        }
        Ok(())
    }

    /// Applies each step once its parent is applied and its context nodes are made.
    fn verify_order(&self, grammar: &Grammar, graph: &Graph) -> Result<(), InvalidDerivation> {
        let mut made = vec![false; graph.node_count()];
        // The steps that wait for a node form a list.
        let mut first_waiting: Vec<Option<StepId>> = vec![None; graph.node_count()];
        let mut next_waiting: Vec<Option<StepId>> = vec![None; self.steps().len()];
        let mut ready = vec![self.root()];
        while let Some(id) = ready.pop() {
            let step = self.step(id, grammar);
            let rule = &grammar[step.rule()];
            let mut context = rule.context_nodes().map(|node| step.node(node).index());
            if let Some(node) = context.find(|&node| made.get(node) != Some(&true)) {
                let first = first_waiting.get_mut(node).ok_or(InvalidDerivation::Malformed(id))?;
                next_waiting[id.index()] = first.replace(id);
                continue;
            }
            for node in rule.inner_nodes().map(|node| step.node(node).index()) {
                made[node] = true;
                let first = first_waiting[node].take();
                ready.extend(std::iter::successors(first, |step| next_waiting[step.index()]));
            }
            ready.extend(step.children());
        }
        let stuck = first_waiting.into_iter().flatten().next();
        stuck.map_or(Ok(()), |step| Err(InvalidDerivation::Premature(step)))
    }
}

/// Marks a place, and tells whether there is such a place and it was not marked.
#[inline]
fn first_time(seen: &mut [bool], at: usize) -> bool {
    seen.get_mut(at).is_some_and(|seen| !replace(seen, true))
}

fn missing(seen: &[bool]) -> Option<usize> {
    seen.iter().position(|seen| !seen)
}
