//! What a parse is asked for, and what it gives.

use std::fmt;

use hrg_core::{Derivation, Limits, Rejection, Verdict};
use serde::{Deserialize, Serialize};

use hrg_psr::Move;

/// A way to parse.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub enum Engine {
    /// [`Self::Psr`] wherever that decides, or else [`Self::General`].
    #[default]
    #[cfg_attr(feature = "typescript", ts(skip))]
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
    /// Whether a rejection needs no place.
    pub(crate) is_terse: bool,
    /// Has a shift-reduce parser fill [`Outcome::trace`].
    pub trace: bool,
    /// Replays the derivation whatever the engine. Any but the PSR parser's is replayed anyway.
    pub verify: bool,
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

impl Outcome {
    /// An outcome with no trace.
    pub fn new(verdict: Verdict, engine: Engine) -> Self {
        Self { verdict, engine, trace: Vec::new() }
    }

    /// The derivation, if the graph was accepted.
    pub fn derivation(&self) -> Option<&Derivation> {
        if let Verdict::Accepted(derivation) = &self.verdict { Some(derivation) } else { None }
    }

    /// The fault, if the graph was rejected.
    pub fn rejection(&self) -> Option<&Rejection> {
        if let Verdict::Rejected(rejection) = &self.verdict { Some(rejection) } else { None }
    }
}
