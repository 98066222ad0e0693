//! Why a graph is not in the language, as data that is the same for every engine.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::{ConditionId, EdgeId, End, Graph, NodeId, SymbolId};

/// The most edges or nodes that are blamed where any number could be.
pub const HANDFUL: usize = 6;

/// The most faults that one rejection lists.
pub const MOST_FAULTS: usize = 100;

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
    pub outline: Vec<Link>,
    /// Further faults, each of which would remain if this one were mended.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub others: Vec<Rejection>,
}

/// An edge that may stand for a whole stretch of the input.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Link {
    /// Its nodes.
    pub nodes: Vec<NodeId>,
    /// Whether their order matters.
    pub is_directed: bool,
    /// Whether it is to blame, or only lies next to what is.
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
    /// No step can make the blamed nodes: each would have to come after another, or has no edge to
    /// be made with.
    Unreached,
    /// The blamed edges make a cycle, and each context node has to be made before the next.
    Cycle,
    /// The blamed port has too few arrows. Its box is the first of the blamed edges.
    OpenPort {
        /// The terminal of its box.
        terminal: SymbolId,
        /// Which of that box's ports it is.
        position: usize,
        /// The end of the arrows that is at it.
        end: End,
        /// How many it has.
        found: usize,
    },
    /// The blamed port has too many arrows. They are the blamed edges, after its box.
    CrowdedPort {
        /// The terminal of its box.
        terminal: SymbolId,
        /// Which of that box's ports it is.
        position: usize,
        /// The end of the arrows that is at it.
        end: End,
        /// How many it has.
        found: usize,
    },
    /// The blamed port has an arrow of the wrong kind. That is the blamed edge after its box.
    WrongWire {
        /// The terminal of its box.
        terminal: SymbolId,
        /// Which of that box's ports it is.
        position: usize,
        /// The end of the arrow that is at it.
        end: End,
    },
    /// The blamed place breaks one of the grammar's conditions or explanations.
    Condition {
        /// Which.
        condition: ConditionId,
        /// How many edges there are, if it bounds that, or else how many nodes are blamed.
        found: usize,
    },
}

impl Fault {
    /// The kinds for which a grammar can supply a message.
    pub(crate) const KINDS: [&str; 18] = [
        "empty",
        "unknown_label",
        "loop",
        "count",
        "disconnected",
        "degree",
        "no_start",
        "several_starts",
        "incomplete",
        "unexpected",
        "left_over",
        "knot",
        "no_derivation",
        "unreached",
        "cycle",
        "open_port",
        "crowded_port",
        "wrong_wire",
    ];

    /// Whether it blames one port.
    pub fn is_at_port(&self) -> bool {
        matches!(self, Self::OpenPort { .. } | Self::CrowdedPort { .. } | Self::WrongWire { .. })
    }

    /// The name of its variant, as it is serialised.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Empty => "empty",
            Self::UnknownLabel => "unknown_label",
            Self::Loop => "loop",
            Self::Count { .. } => "count",
            Self::Disconnected { .. } => "disconnected",
            Self::Degree { .. } => "degree",
            Self::NoStart => "no_start",
            Self::SeveralStarts { .. } => "several_starts",
            Self::Incomplete => "incomplete",
            Self::Unexpected => "unexpected",
            Self::LeftOver => "left_over",
            Self::Unreached => "unreached",
            Self::Cycle => "cycle",
            Self::OpenPort { .. } => "open_port",
            Self::CrowdedPort { .. } => "crowded_port",
            Self::WrongWire { .. } => "wrong_wire",
            Self::Knot => "knot",
            Self::NoDerivation => "no_derivation",
            Self::Condition { .. } => "condition",
        }
    }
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

impl<N> Expected<N> {
    /// An edge with this terminal at these places.
    pub fn new(terminal: SymbolId, nodes: Vec<Place<N>>) -> Self {
        Self { terminal, nodes }
    }
}

impl Expected {
    /// The same edge, at the images of its nodes.
    pub fn renamed<N>(&self, image: impl Fn(NodeId) -> N) -> Expected<N> {
        let place = |&place: &Place| match place {
            Place::Node(node) => Place::Node(image(node)),
            Place::New => Place::New,
            Place::Any => Place::Any,
        };
        Expected::new(self.terminal, self.nodes.iter().map(place).collect())
    }
}

impl Rejection {
    /// Blames these edges and nodes.
    pub fn new(fault: Fault, edges: Vec<EdgeId>, nodes: Vec<NodeId>) -> Self {
        Self { fault, edges, nodes, expected: Vec::new(), outline: Vec::new(), others: Vec::new() }
    }

    /// Blames these edges, and their nodes.
    pub fn on_edges(fault: Fault, mut edges: Vec<EdgeId>, graph: &Graph) -> Self {
        edges.sort_unstable();
        edges.dedup();
        let nodes = edges.iter().flat_map(|&edge| graph.attached(edge)).copied().unique();
        Self::new(fault, edges.clone(), nodes.take(2 * HANDFUL).collect())
    }

    /// Adds what the grammar would have taken.
    #[must_use]
    pub fn expecting(self, expected: impl IntoIterator<Item = Expected>) -> Self {
        Self { expected: expected.into_iter().collect(), ..self }
    }

    /// The first of these faults, with the rest as its [others](Self::others).
    pub fn of_all(faults: impl IntoIterator<Item = Self>) -> Option<Self> {
        let flat = faults.into_iter().flat_map(|mut fault| {
            let others = std::mem::take(&mut fault.others);
            std::iter::once(fault).chain(others)
        });
        let mut faults = flat.take(MOST_FAULTS);
        faults.next().map(|first| Self { others: faults.collect(), ..first })
    }

    /// This fault, and then the [others](Self::others).
    pub fn faults(&self) -> impl Iterator<Item = &Self> {
        std::iter::once(self).chain(&self.others)
    }
}
