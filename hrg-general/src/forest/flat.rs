//! A forest by the numbers of its vertices, for those who score it by means of their own.

use hrg_core::{EdgeId, NodeId, RuleId};

use super::chart::FREE;
use super::packed::{Forest, Kind, VertexId};

/// One way to derive a vertex of a [`Forest`] from two others.
///
/// A derivation takes one way for the root, one for each part of that, and so on down to vertices
/// that have none. Each of its steps is the `rule` of exactly one of those ways.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Way {
    /// The vertex that it derives.
    pub head: usize,
    /// A rule that is matched in part, and what is matched next.
    pub parts: [usize; 2],
    /// The rule that it completes, if `head` is a nonterminal's.
    pub rule: Option<RuleId>,
}

impl Forest {
    /// How many vertices it has: edges, nonterminals' pieces, and rules that are matched in part.
    pub fn vertex_count(&self) -> usize {
        self.len()
    }

    /// The vertex of the whole graph.
    pub fn root(&self) -> usize {
        self.root.index()
    }

    /// All ways, in the order of their heads. If it [is finite](Self::is_finite), a head has a
    /// higher number than its parts.
    pub fn ways(&self) -> impl Iterator<Item = Way> + '_ {
        VertexId::first(self.len()).flat_map(move |head| {
            self.families(head).iter().map(move |&[item, part]| Way {
                head: head.index(),
                parts: [item.index(), part.index()],
                rule: match (self.kind(head), self.kind(item)) {
                    (Kind::Other, Kind::Item(rule, _)) => Some(rule),
                    _ => None,
                },
            })
        })
    }

    /// The edge that a vertex stands for, if it does.
    ///
    /// # Panics
    /// If there is no such vertex.
    pub fn edge_of(&self, vertex: usize) -> Option<EdgeId> {
        if let Kind::Edge(edge) = self.kind(VertexId::new(vertex)) { Some(edge) } else { None }
    }

    /// The nodes of an edge or a piece. `None` is one that the piece does not touch.
    ///
    /// # Panics
    /// If there is no such vertex.
    pub fn nodes_of(&self, vertex: usize) -> impl Iterator<Item = Option<NodeId>> + '_ {
        self.nodes(VertexId::new(vertex)).iter().map(|&node| Some(node).filter(|&it| it != FREE))
    }
}
