//! Forms: the small graphs that stand for pieces of the input.

use itertools::Itertools;
use smallvec::SmallVec;

use super::labels::{LabelId, Labels};
use crate::folding::logic::{Set, Subject, Tentacle};
use hrg_core::colours;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Edge {
    pub label: LabelId,
    pub nodes: SmallVec<[u8; 16]>,
}

/// A graph whose first nodes are *open*: the input has more edges there.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Form {
    pub open: u8,
    pub nodes: u8,
    pub edges: Vec<Edge>,
}

/// A form in canonical order, with the former numbers of its nodes and edges.
pub struct Canonical {
    pub form: Form,
    pub nodes: Vec<u8>,
    pub edges: Vec<u8>,
}

impl Form {
    pub fn subject(&self, labels: &Labels) -> Subject {
        let mut subject = Subject::new(Set::below(self.open.into()));
        for Edge { label, nodes } in &self.edges {
            subject.push(labels[*label].iter().map(|fact| fact.on(|at| nodes[at].into())));
        }
        subject
    }

    /// The tentacles of those of these edges that are input edges.
    pub fn tentacles(&self, edges: Set, labels: &Labels) -> impl Iterator<Item = Tentacle> {
        edges.iter().flat_map(move |at| {
            let Edge { label, nodes } = &self.edges[at];
            labels.tentacles(*label).iter().map(|tentacle| tentacle.on(nodes))
        })
    }

    /// The tentacles that its input edges have at its open nodes.
    pub fn open_tentacles(&self, labels: &Labels) -> impl Iterator<Item = Tentacle> {
        self.tentacles(self.all_edges(), labels).filter(|tentacle| tentacle.node < self.open)
    }

    /// This form with one new edge, its last, in the place of `parts`. Their inner nodes stay, bare.
    pub fn folded(&self, parts: Set, edge: Edge) -> Self {
        let others = self.edges.iter().enumerate().filter(|&(at, _)| !parts.has(at));
        Self { edges: others.map(|(_, edge)| edge.clone()).chain([edge]).collect(), ..*self }
    }

    /// Some of its edges as a canonical form, with the former numbers of all that form's nodes.
    pub fn window(&self, edges: Set) -> Canonical {
        let open = self.boundary_of(edges);
        let nodes = self.nodes_of(edges);
        let former = (nodes & open).iter().chain((nodes - open).iter()).collect_vec();
        let local =
            |&node: &u8| former.iter().position(|&old| old == node.into()).map(|at| at as u8);
        let edge = |at: usize| Edge {
            nodes: self.edges[at].nodes.iter().flat_map(local).collect(),
            ..self.edges[at]
        };
        let (open, nodes) = ((nodes & open).len() as u8, nodes.len() as u8);
        let mut window = Self { open, nodes, edges: edges.iter().map(edge).collect() }.canonical();
        let edges = edges.iter().collect_vec();
        window.nodes.iter_mut().for_each(|node| *node = former[usize::from(*node)] as u8);
        window.edges.iter_mut().for_each(|edge| *edge = edges[usize::from(*edge)] as u8);
        window
    }

    /// The nodes of these edges that are open, or have other edges.
    pub fn boundary_of(&self, edges: Set) -> Set {
        self.nodes_of(edges)
            & (Set::below(self.open.into()) | self.nodes_of(self.all_edges() - edges))
    }

    pub fn all_edges(&self) -> Set {
        Set::below(self.edges.len())
    }

    pub fn nodes_of(&self, edges: Set) -> Set {
        edges.iter().flat_map(|at| &self.edges[at].nodes).map(|&node| node.into()).collect()
    }

    /// Drops the bare nodes too, which leaves the numbers of only the open ones as they were.
    pub fn canonical(&self) -> Canonical {
        let used = self.nodes_of(self.all_edges());
        let dense = |node: &u8| (used & Set::below((*node).into())).len() as u8;
        let edge = |edge: &Edge| {
            (edge.label.colour(), edge.nodes.iter().map(dense).collect::<SmallVec<[_; 16]>>())
        };
        let first = (0..used.len()).map(|node| u64::from(node < self.open.into())).collect();
        let mut order = colours::canonical_order(first, &self.edges.iter().map(edge).collect_vec());
        order.sort_by_key(|&node| node >= self.open);
        let places = colours::inverse(&order);
        let renamed = |Edge { label, nodes }: &Edge| Edge {
            label: *label,
            nodes: nodes.iter().map(|node| places[usize::from(dense(node))]).collect(),
        };
        let (edges, former) = self.edges.iter().map(renamed).zip(0u8..).sorted_unstable().unzip();
        let form = Self { open: self.open, nodes: order.len() as u8, edges };
        Canonical { form, nodes: order, edges: former }
    }
}
