//! What a parse is asked for, and what it gives.

use std::fmt;

use hrg_core::{Derivation, EdgeId, Limit, Limits, SymbolId};
use serde::{Deserialize, Serialize};

use crate::{Move, Rejection};

/// A way to parse.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Engine {
    /// [`Self::Psr`] wherever that decides, or else [`Self::General`].
    #[default]
    Auto,
    /// The predictive shift-reduce parser. It needs a grammar with no conflicts in some order.
    Psr,
    /// Rewriting and a chart. It is exact for every grammar.
    General,
    /// The paper's naive shift-reduce parser, with backtracking. For small graphs.
    Naive,
    /// The paper's dCFA-assisted shift-reduce parser, with backtracking. For small graphs.
    Assisted,
}

impl fmt::Display for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Auto => "auto",
            Self::Psr => "psr",
            Self::General => "general",
            Self::Naive => "naive",
            Self::Assisted => "assisted",
        })
    }
}

/// How to parse.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The engine.
    pub engine: Engine,
    /// The limits on time and memory, and the flag that cancels the parse.
    pub limits: Limits,
    /// Lets the PSR parser leave the derivation empty, which saves time and memory.
    pub verdict_only: bool,
    /// Has a shift-reduce parser fill [`Outcome::trace`].
    pub trace: bool,
}

/// The result of a parse.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Outcome {
    /// The verdict, with its evidence.
    pub verdict: Verdict,
    /// The engine that gave it; never [`Engine::Auto`].
    pub engine: Engine,
    /// The moves, if [`Options::trace`] asked for them.
    pub trace: Vec<Move>,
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
    /// The engine cannot handle the grammar; see [`Parser::supports`](crate::Parser::supports).
    Unsupported,
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Limit(limit) => limit.fmt(f),
            Self::Guessed(_) => f.write_str(
                "the PSR parser failed after a choice that was neither forced nor proven free",
            ),
            Self::Unsupported => f.write_str("the engine cannot handle this grammar"),
        }
    }
}

impl std::error::Error for Doubt {}

/// Edges that the rules put together.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Part<E = EdgeId> {
    /// The nonterminal of the last step that did so.
    pub symbol: SymbolId,
    /// The edges.
    pub edges: Vec<E>,
}

impl Outcome {
    /// The derivation, if the graph was accepted.
    pub fn derivation(&self) -> Option<&Derivation> {
        if let Verdict::Accepted(derivation) = &self.verdict { Some(derivation) } else { None }
    }

    /// The fault, if the graph was rejected.
    pub fn rejection(&self) -> Option<&Rejection> {
        if let Verdict::Rejected(rejection) = &self.verdict { Some(rejection) } else { None }
    }
}
