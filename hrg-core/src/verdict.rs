//! What an engine answers, and the seam that every engine implements.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::{Budget, Derivation, EdgeId, Grammar, Graph, Limit, Rejection, SymbolId};

/// An engine, holding what it has worked out from one grammar.
pub trait Strategy {
    /// The memory of a parse, to be reused by the next with the same grammar.
    type Scratch: Default;

    /// Decides whether `graph` is in the language of `grammar`, which is the same in every call.
    fn decide(
        &self,
        grammar: &Grammar,
        graph: &Graph,
        scratch: &mut Self::Scratch,
        budget: &mut Budget,
    ) -> Result<Verdict, Limit>;
}

/// Whether a graph is in the language.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    /// It is, by this derivation in the rules as they were written.
    Accepted(Derivation),
    /// It is proven not to be.
    Rejected(Rejection),
    /// The engine cannot tell.
    Undecided(Doubt),
}

/// Why there is no verdict.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Doubt {
    /// A limit was reached.
    Limit(Limit),
    /// The PSR parser failed here, after a choice that was neither forced nor proven free.
    Guessed(Rejection),
    /// The engine cannot handle the grammar.
    Unsupported,
    /// The engine gave a derivation that does not replay, for this reason.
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
            Self::Bug(why) => write!(
                f,
                "the derivation that was found does not replay ({why}); this is a bug in hrg, please report it"
            ),
        }
    }
}

impl std::error::Error for Doubt {}

/// Edges that the rules put together.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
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
