//! What there is to say about a grammar, as data. Text, JSON and HTML are all rendered from it.

use std::fmt;

use hrg_core::{Derivation, EdgeId, Grammar, Graph, Limit};
use serde::Serialize;

use crate::generator::StateId;

/// A grammar's automaton and its conflicts.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct AutomatonInfo {
    /// The names of the start nodes.
    pub start_nodes: Vec<String>,
    /// The states of the dCFA. The first ones are initial, one for each start rule. A grammar with
    /// context nodes has none.
    pub states: Vec<StateInfo>,
    /// Whether Algorithm 1 diverges, so that the states approximate its infinite dCFA.
    pub is_approximate: bool,
    /// One for each cause.
    pub conflicts: Vec<Conflict>,
    /// Whether it is proven that a shift may take any matching edge, and no node is guessed.
    pub free_edge_choice: bool,
    /// The same rules with their right-hand sides in an order that has no conflicts, if the
    /// order as written has some and such an order was found.
    pub reordered: Option<Grammar>,
}

impl AutomatonInfo {
    /// The numbers of its items and of its transitions.
    pub fn sizes(&self) -> (usize, usize) {
        self.states.iter().fold((0, 0), |(items, transitions), state| {
            (items + state.items.len(), transitions + state.transitions.len())
        })
    }
}

/// A state of the dCFA.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(rename = "State"))]
#[non_exhaustive]
pub struct StateInfo {
    /// The names of its parameters.
    pub params: Vec<String>,
    /// Its kernel items, then its closure items.
    pub items: Vec<ItemInfo>,
    /// The transitions that leave it.
    pub transitions: Vec<TransitionInfo>,
    /// Its triggers, in the order in which the parser tries them.
    pub triggers: Vec<TriggerInfo>,
}

/// An item.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(rename = "Item"))]
#[non_exhaustive]
pub struct ItemInfo {
    /// The name of its rule, as that was written.
    pub rule: String,
    /// The text of that rule, if it has shorthand. The item is then one of its plain forms.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub written: Option<String>,
    /// The dotted rule, such as `T(y) -> T(y) . e(y, z) T(z)`.
    pub text: String,
    /// Its parameter mapping, such as `y/x`.
    pub mapping: String,
}

/// A transition.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(rename = "Transition"))]
#[non_exhaustive]
pub struct TransitionInfo {
    /// The pseudo-literal that it reads.
    pub literal: String,
    /// Where it leads.
    #[cfg_attr(feature = "typescript", ts(type = "number"))]
    pub target: StateId,
    /// What each parameter of the target is: one of the source, or `#n`, the literal's nth node.
    pub mapping: String,
}

/// A shift or a reduction that a state may choose.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(rename = "Trigger"))]
#[non_exhaustive]
pub struct TriggerInfo {
    /// `shift` or `reduce`.
    #[cfg_attr(feature = "typescript", ts(type = r#""shift" | "reduce""#))]
    pub kind: &'static str,
    /// The pseudo-literal that is shifted, or the rule that is reduced.
    pub subject: String,
    /// The indices of the state's items that it comes from.
    pub items: Vec<usize>,
    /// The pseudo-literals that can be read next after it.
    pub follow: Vec<String>,
    /// Those that can ever be read after it.
    pub follow_star: Vec<String>,
    /// Whether it is proven that any edge or node that it could take will do.
    pub free: bool,
}

/// Triggers that precede each other in a cycle.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Conflict {
    /// `shift/reduce`, `shift/shift` or `reduce/reduce`.
    pub kind: &'static str,
    /// The state in which it is shown.
    pub state: StateId,
    /// The other states that have a conflict with the same cause.
    pub other_states: Vec<StateId>,
    /// The indices of the state's triggers that take part.
    pub triggers: Vec<usize>,
    /// Why none of them can be tried first.
    pub clashes: Vec<Clash>,
    /// `None` only if every member that reaches it has thousands of steps.
    pub example: Option<Example>,
}

/// Pseudo-literals in the Follow set of one trigger and the Follow* set of another.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Clash {
    /// The trigger that they announce.
    pub announced: usize,
    /// The trigger after which they can come too.
    pub other: usize,
    /// The pseudo-literals.
    pub literals: Vec<String>,
}

/// A member on which the parser reaches a conflict.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Example {
    /// The member.
    pub graph: Graph,
    /// The edges that are read at that point.
    pub read: Vec<EdgeId>,
    /// The stack at that point.
    pub stack: String,
    /// The moves that the rest of the graph announces. The first leads to the first derivation,
    /// and the second to the second, if there is one.
    pub moves: Vec<String>,
    /// One derivation, or two different ones.
    pub derivations: Vec<Derivation>,
}

impl Example {
    /// Whether it shows the grammar to be ambiguous.
    pub fn is_ambiguous(&self) -> bool {
        self.derivations.len() > 1
    }
}

/// The size of a grammar's automaton.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// Its states.
    pub states: usize,
    /// The causes of its conflicts.
    pub conflicts: usize,
    /// Whether it has no conflicts, and each choice between edges is proven free.
    pub free_edge_choice: bool,
    /// Whether its right-hand sides are in another order than as written.
    pub is_reordered: bool,
}

/// Why there is no [`AutomatonInfo`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CheckError {
    /// No start rule has a node with this name.
    UnknownStartNode(String),
    /// Even an approximation of the dCFA is too large, or the time is over.
    Limit(Limit),
}

impl fmt::Display for CheckError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownStartNode(name) => write!(f, "no start rule has a node `{name}`"),
            Self::Limit(limit) => limit.fmt(f),
        }
    }
}

impl std::error::Error for CheckError {}

impl From<Limit> for CheckError {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}
