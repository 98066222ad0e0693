//! What an engine answers.

use std::fmt;

use crate::{Derivation, EdgeId, Limit, Rejection, SymbolId};

/// Whether a graph is in the language.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// It is, by this derivation in the rules as they were written.
    Accepted(Derivation),
    /// It is proven not to be.
    Rejected(Rejection),
    /// The engine cannot tell.
    Undecided(Doubt),
}

impl Verdict {
    /// A rejection with no place.
    pub fn unexplained() -> Self {
        Self::Rejected(Rejection::new(crate::Fault::NoDerivation, Vec::new(), Vec::new()))
    }
}

/// Why there is no verdict.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Doubt {
    /// A limit was reached.
    Limit(Limit),
    /// The PSR parser failed here, after a choice that was neither forced nor proven free.
    Guessed(Rejection),
    /// The engine cannot handle the grammar.
    Unsupported,
    /// Something went wrong that never should, as told here.
    Bug(String),
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Limit(limit) => limit.fmt(f),
            Self::Guessed(_) => f.write_str(
                "the PSR parser failed after a choice that was neither forced nor proven free",
            ),
            Self::Unsupported => f.write_str("the engine cannot handle this grammar"),
            Self::Bug(why) => write!(f, "{why}; this is a bug in hrg, please report it"),
        }
    }
}

impl std::error::Error for Doubt {}

/// Edges that the rules put together.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fragment<E = EdgeId> {
    /// The nonterminal of the last step that did so.
    pub symbol: SymbolId,
    /// The edges.
    pub edges: Vec<E>,
}

impl<E> Fragment<E> {
    /// These edges, put together as `symbol`.
    pub fn new(symbol: SymbolId, edges: Vec<E>) -> Self {
        Self { symbol, edges }
    }
}
