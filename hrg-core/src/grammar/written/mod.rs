//! A grammar as it was written, with its shorthand.

mod alphabet;
mod conditions;
mod flow;
mod placed;
mod ports;
mod shape;
mod syntax;

pub(super) use alphabet::Alphabet;
pub use flow::FlowRole;
pub(super) use flow::roles;
pub(super) use placed::{Placed, unknown};
pub(crate) use shape::{GroupId, LiteralId};
pub(super) use shape::{Hidden, Named};
pub use shape::{Shape, Slot, SlotId};
use smallvec::SmallVec;
pub(super) use syntax::parse;

use crate::{RuleNode, Span, SymbolId, id};

id! {
    /// A rule as it was written.
    pub(super) WrittenId(u32)
}
id! {
    /// A tentacle that is handed down, such as `@break`.
    pub(super) HandedId(u8)
}

/// What the plain rules keep of the rule that they stand for.
#[derive(Debug, Default)]
pub(super) struct Source {
    pub name: String,
    pub title: Option<String>,
    /// Its text, if it has any shorthand.
    pub shorthand: Option<String>,
    pub span: Option<Span>,
    pub weight: f64,
    pub shape: Shape,
    pub sequences: Vec<Vec<Piece>>,
    pub is_hidden: bool,
    pub is_flattened: bool,
    /// Its place under `avoid`.
    pub avoided: Option<usize>,
    pub role: Option<FlowRole>,
    /// Whether it hands a tentacle down, or uses one that is handed down.
    pub has_handed: bool,
}

/// A literal or a group in the text of a rule.
#[derive(Clone, Debug)]
pub(super) struct Piece {
    /// With its name and its operator.
    pub span: Span,
    /// The [`LiteralId`]s in it.
    pub literals: std::ops::Range<usize>,
}

/// What a literal of a plain rule stands for in the written one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stands {
    Literal(LiteralId),
    /// More of the same use of the written rule.
    Group(GroupId),
}

/// The syntax tree of a rule.
#[derive(Debug)]
pub(super) struct Tree {
    pub lhs: Atom,
    pub context: Vec<RuleNode>,
    pub rhs: Vec<Item>,
    pub named: Vec<Named>,
    /// Each run of several literals and groups side by side, inner ones first.
    pub sequences: Vec<Vec<Piece>>,
    /// In the order of their first mention.
    pub nodes: Vec<Node>,
    pub has_shorthand: bool,
    pub has_handed: bool,
}

#[derive(Debug)]
pub(super) struct Node {
    pub name: String,
    pub handed: Option<HandedId>,
}

#[derive(Debug)]
pub(super) enum Item {
    Literal(Atom),
    Node(RuleNode),
    /// `x = y`
    Equation([RuleNode; 2]),
    Group(Group),
}

/// A literal, with the tentacles that it hands down.
#[derive(Clone, Debug)]
pub(super) struct Atom {
    pub symbol: SymbolId,
    pub nodes: SmallVec<[RuleNode; 8]>,
    pub given: Vec<(HandedId, RuleNode)>,
    /// On a right-hand side, where it comes from.
    pub stands: Stands,
}

/// A repeated literal and a set of labels are groups too.
#[derive(Debug)]
pub(super) struct Group {
    pub id: GroupId,
    pub alternatives: Vec<Vec<Item>>,
    pub times: Times,
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Times {
    Once,
    /// `?`
    Optional,
    /// `*`
    Any,
    /// `+`
    Some,
}

impl Atom {
    /// Whether two of its tentacles are written with one node, as in `List(x, x)`.
    pub fn repeats_node(&self) -> bool {
        (1..self.nodes.len()).any(|at| self.nodes[..at].contains(&self.nodes[at]))
    }
}

impl Item {
    /// The nodes that it mentions, in order and each once.
    pub fn nodes(&self) -> SmallVec<[RuleNode; 8]> {
        let mut nodes: SmallVec<[RuleNode; 8]> = match self {
            Self::Literal(atom) => {
                atom.nodes.iter().copied().chain(atom.given.iter().map(|given| given.1)).collect()
            }
            Self::Node(node) => SmallVec::from_slice(&[*node]),
            Self::Equation(nodes) => SmallVec::from_slice(nodes),
            Self::Group(group) => {
                group.alternatives.iter().flatten().flat_map(Self::nodes).collect()
            }
        };
        nodes.sort_unstable();
        nodes.dedup();
        nodes
    }
}
