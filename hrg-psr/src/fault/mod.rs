//! Why a graph is not in the language, as data.

mod connected;
mod degrees;
mod plain;
mod tangle;
mod wording;

pub(crate) use degrees::{all_degrees, fits};
use hrg_core::{EdgeId, Graph, NodeId, SymbolId};
use itertools::Itertools;
pub(crate) use plain::Facts;
use serde::{Deserialize, Serialize};

/// The most edges or nodes that are blamed where any number could be.
pub(crate) const HANDFUL: usize = 6;

/// A fault, and the few edges and nodes to look at.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Rejection {
    /// What is wrong.
    pub fault: Fault,
    /// The blamed edges.
    pub edges: Vec<EdgeId>,
    /// The blamed nodes.
    pub nodes: Vec<NodeId>,
    /// Edges that the grammar would have taken there.
    pub expected: Vec<Expected>,
    /// For the wording of a knot, the edges in and around it once all that is sound has shrunk.
    pub(crate) outline: Vec<Link>,
}

/// An edge that may stand for a whole stretch of the input.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Link {
    pub nodes: Vec<NodeId>,
    pub is_directed: bool,
    pub is_in_knot: bool,
}

/// What is wrong with a graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", tag = "kind")]
#[non_exhaustive]
pub enum Fault {
    /// It has no node and no edge.
    Empty,
    /// The grammar has no terminal with the label and the number of nodes of the blamed edges.
    UnknownLabel,
    /// No rule repeats nodes as the blamed edges do. For a binary edge, it is a loop or is none.
    Loop,
    /// It has too many or too few edges with one terminal.
    Count {
        /// That terminal.
        terminal: SymbolId,
        /// How many it has.
        found: usize,
        /// The most that it may have if `found` is greater, or else the fewest.
        bound: usize,
    },
    /// Every member is connected. The blamed nodes are each in a piece of their own.
    Disconnected {
        /// How many pieces it has.
        pieces: usize,
    },
    /// The blamed nodes have too many or too few tentacles of one kind.
    Degree {
        /// The terminal of the tentacles.
        terminal: SymbolId,
        /// Their position.
        position: usize,
        /// How many of them the first node has.
        found: usize,
        /// The most that it may have if `found` is greater, or else the fewest.
        bound: usize,
        /// How many nodes may break that bound, as the root of a tree may have no parent.
        excused: usize,
    },
    /// No node can be one of the start nodes.
    NoStart,
    /// Several nodes can only be the same start node.
    SeveralStarts {
        /// How many.
        count: usize,
    },
    /// The parser needs an edge at the blamed nodes, which have none left.
    Incomplete,
    /// The parser needs an edge at the blamed nodes, and the blamed ones do not fit.
    Unexpected,
    /// A part of the graph is a member, and nothing can take in the rest.
    LeftOver,
    /// No member has the blamed edges, with what lies between them.
    Knot,
    /// There is no derivation, and no small part is to blame.
    NoDerivation,
}

/// An edge that could be added.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Expected<N = NodeId> {
    /// Its terminal.
    pub terminal: SymbolId,
    /// Its nodes.
    pub nodes: Vec<Place<N>>,
}

/// A node of an [`Expected`] edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Place<N = NodeId> {
    /// This node.
    Node(N),
    /// A node that the parser has not come to, or one that is yet to be added.
    New,
    /// Some node.
    Any,
}

impl Expected {
    pub(crate) fn renamed<N>(&self, image: impl Fn(NodeId) -> N) -> Expected<N> {
        let place = |&place: &Place| match place {
            Place::Node(node) => Place::Node(image(node)),
            Place::New => Place::New,
            Place::Any => Place::Any,
        };
        Expected { terminal: self.terminal, nodes: self.nodes.iter().map(place).collect() }
    }
}

impl Rejection {
    pub(crate) fn new(fault: Fault, edges: Vec<EdgeId>, nodes: Vec<NodeId>) -> Self {
        Self { fault, edges, nodes, expected: Vec::new(), outline: Vec::new() }
    }

    /// Blames these edges, and their nodes.
    pub(crate) fn on_edges(fault: Fault, mut edges: Vec<EdgeId>, graph: &Graph) -> Self {
        edges.sort_unstable();
        edges.dedup();
        let nodes = edges.iter().flat_map(|&edge| graph.attached(edge)).copied().unique();
        Self::new(fault, edges.clone(), nodes.take(2 * HANDFUL).collect())
    }
}
