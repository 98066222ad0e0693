//! A few steps of a derivation that are cut out, to be replaced.

use hrg_core::{NodeId, StepId};

use super::form::{Edge, Form};
use super::productions::Productions;
use super::template::Template;
use super::tree::{Tree, Value};

/// A window with more steps than this costs as much as parsing afresh.
pub(super) const LARGEST_WINDOW: usize = 64;

/// Steps that hang together, as a form.
#[derive(Debug, Default)]
pub(super) struct Window {
    steps: Vec<StepId>,
    /// The image of each node of the form, and of each edge.
    pub nodes: Vec<NodeId>,
    pub leaves: Vec<Value>,
    /// The step and position of each leaf.
    seats: Vec<(StepId, usize)>,
    /// Tells the form apart from all others.
    pub key: Vec<u32>,
}

/// What a window leaves out, because the undone rewrite made it.
#[derive(Clone, Copy, Default)]
pub(super) struct Gone<'a> {
    pub edges: (usize, usize),
    pub nodes: &'a [NodeId],
}

impl Window {
    /// Reads the steps from `top` down that `is_inside` admits or that touch a node which is gone.
    pub fn read(
        &mut self,
        tree: &Tree,
        productions: &Productions,
        top: StepId,
        inside: &[StepId],
        gone: Gone<'_>,
    ) -> Option<()> {
        self.steps.clear();
        self.nodes.clear();
        self.leaves.clear();
        self.seats.clear();
        self.key.clear();
        let attached = &tree.nodes(top)[..productions[tree.production(top)].rhs.boundary];
        if attached.iter().any(|node| gone.nodes.contains(node)) {
            return None;
        }
        self.nodes.extend_from_slice(attached);
        self.descend(tree, productions, top, inside, gone)
    }

    /// It recurses no deeper than a window is large.
    fn descend(
        &mut self,
        tree: &Tree,
        productions: &Productions,
        step: StepId,
        inside: &[StepId],
        gone: Gone<'_>,
    ) -> Option<()> {
        let (production, nodes) = (tree.production(step), tree.nodes(step));
        let rhs = &productions[production].rhs;
        (self.steps.len() < LARGEST_WINDOW).then(|| self.steps.push(step))?;
        self.key.push(3 + production.index() as u32);
        self.nodes.extend(
            nodes[rhs.boundary..rhs.node_count].iter().filter(|node| !gone.nodes.contains(node)),
        );
        for (position, literal) in rhs.edges.iter().enumerate() {
            let value = tree.part(step, position);
            let (index, is_terminal) = (value as usize, productions.is_terminal(literal.symbol));
            let touches_gone =
                || literal.nodes.iter().any(|node| gone.nodes.contains(&nodes[node.index()]));
            if is_terminal && (gone.edges.0..gone.edges.1).contains(&index) {
                self.key.extend([1, (index - gone.edges.0) as u32]);
            } else if !is_terminal && (inside.contains(&StepId::new(index)) || touches_gone()) {
                self.descend(tree, productions, StepId::new(index), inside, gone)?;
            } else {
                self.key.push(0);
                self.leaves.push(value);
                self.seats.push((step, position));
            }
        }
        Some(())
    }

    pub fn local(&self, node: NodeId) -> Option<NodeId> {
        self.nodes.iter().position(|&other| other == node).map(NodeId::new)
    }

    /// The form, with `added` as its last edges.
    pub fn form(
        &self,
        tree: &Tree,
        productions: &Productions,
        added: impl Iterator<Item = Edge>,
    ) -> Form {
        let leaves = self.seats.iter().map(|&(step, position)| {
            productions[tree.production(step)].rhs.edges[position]
                .renamed(|node| tree.nodes(step)[node.index()])
        });
        let local = |edge: Edge| edge.renamed(|node| self.local(node).unwrap_or(node));
        let boundary = productions[tree.production(self.steps[0])].rhs.boundary;
        Form {
            boundary,
            node_count: self.nodes.len(),
            edges: leaves.chain(added).map(local).collect(),
        }
    }

    pub fn replace(
        &self,
        tree: &mut Tree,
        template: &Template,
        productions: &Productions,
    ) -> StepId {
        let seat = tree.seat(self.steps[0]);
        self.steps.iter().for_each(|&step| tree.release(step));
        tree.graft(seat, template, (&self.nodes, &self.leaves), productions)
    }
}
