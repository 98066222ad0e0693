//! Tells a grammar's author what to expect of its parser.

use std::fmt;

use hrg_core::Limit;
use hrg_general::Outlook;
use hrg_psr::{AutomatonInfo, CheckError, Summary};
use serde::Serialize;

use crate::{Engine, Parser};

/// A grammar's automaton, its conflicts, and what to expect of its parser.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The automaton and its conflicts.
    pub automaton: AutomatonInfo,
    /// What [`Engine::Auto`] will do.
    pub forecast: Forecast,
    /// Whether an editor gets its verdicts from the edits alone.
    pub is_incremental: bool,
}

impl std::ops::Deref for Report {
    type Target = AutomatonInfo;

    fn deref(&self) -> &AutomatonInfo {
        &self.automaton
    }
}

/// Which engine will run, and how fast. It displays as a sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Forecast {
    /// The engine that runs first.
    pub engine: Engine,
    /// Whether that engine decides every directed graph, with no fallback.
    pub decides: bool,
    /// Whether linear time is guaranteed for directed graphs.
    pub linear: bool,
    /// How many folds the general engine needed for some random members, if it may run.
    pub rewrites: usize,
    /// Whether those members were decided without a chart of the whole graph.
    pub complete: bool,
}

impl fmt::Display for Forecast {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.engine, self.decides) {
            (Engine::Psr, true) if self.linear => {
                return f.write_str("the psr engine will run, and linear time is guaranteed");
            }
            (Engine::Psr, true) => {
                return f.write_str("the psr engine will run; it may have to search for start nodes or edges, so linear time is not guaranteed");
            }
            (Engine::Psr, false) => f.write_str(
                "the psr engine will run, and the general engine where a guess fails; ",
            )?,
            _ => f.write_str("the general engine will run; ")?,
        }
        match self.complete {
            true => f.write_str("it took linear time on random members, so expect that, though it is not guaranteed"),
            false => f.write_str(
                "it may need a chart of the whole graph, so linear time is not guaranteed",
            ),
        }
    }
}

impl Parser {
    /// Analyses the grammar, with the start nodes that the generator chooses.
    pub fn check(&self) -> Result<Report, CheckError> {
        self.prepared.check().map(|automaton| self.report(automaton))
    }

    /// Analyses the grammar with these start nodes. Parsing keeps to those that it chose itself.
    pub fn check_with_start_nodes(&self, names: &[&str]) -> Result<Report, CheckError> {
        self.prepared.check_with_start_nodes(names).map(|automaton| self.report(automaton))
    }

    fn report(&self, automaton: AutomatonInfo) -> Report {
        Report { automaton, forecast: self.forecast(), is_incremental: self.is_incremental() }
    }

    /// The size of the automaton of the grammar as written, without the cost of a [`Report`].
    pub fn summary(&self) -> Result<Summary, Limit> {
        self.prepared.summary()
    }

    /// The same of the automaton that the PSR parser runs on, if some order has no conflicts.
    pub fn psr_summary(&self) -> Result<Summary, Limit> {
        self.prepared.psr_summary()
    }

    /// What [`Engine::Auto`] will do.
    pub fn forecast(&self) -> Forecast {
        let psr = self.prepared.predictive();
        let psr_decides = psr.is_some_and(|psr| psr.is_complete());
        let outlook = if psr_decides { Outlook::default() } else { self.outlook() };
        Forecast {
            engine: if psr.is_some() { Engine::Psr } else { Engine::General },
            decides: psr_decides || psr.is_none(),
            linear: psr_decides && psr.is_some_and(|psr| psr.is_linear()),
            rewrites: outlook.rewrites,
            complete: outlook.is_complete,
        }
    }
}
