//! A grammar as it was written, with its shorthand.

mod alphabet;
mod conditions;
mod inherit;
mod placed;
mod syntax;

pub(super) use alphabet::Alphabet;
pub use inherit::Base;
pub(super) use placed::{Placed, unknown};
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
#[derive(Debug)]
pub(super) struct Source {
    pub name: String,
    pub title: Option<String>,
    /// Its text, if it has any shorthand.
    pub shorthand: Option<String>,
    pub span: Option<Span>,
    pub weight: f64,
}

/// The syntax tree of a rule.
#[derive(Debug)]
pub(super) struct Tree {
    pub lhs: Atom,
    pub context: Vec<RuleNode>,
    pub rhs: Vec<Item>,
    /// In the order of their first mention.
    pub nodes: Vec<Node>,
    pub has_shorthand: bool,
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
}

/// A repeated literal and a set of labels are groups too.
#[derive(Debug)]
pub(super) struct Group {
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
