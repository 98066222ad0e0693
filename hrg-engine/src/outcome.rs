//! What a parse is asked for, and what it gives.

use std::fmt;

use hrg_core::{Budget, Derivation, Limits, Rejection, Verdict};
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
    /// The routes that need no PSR parser. It is exact for every grammar.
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

/// An attempt of the plan, and so a way in which a graph can be decided.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub enum Route {
    /// From an editor's edits alone, with no parse.
    Incremental,
    /// A condition of the grammar is broken.
    Conditions,
    /// The naive parser.
    Naive,
    /// The dCFA-assisted parser.
    Assisted,
    /// The grammar for a flow, without its sequences and loops. The route under it shows.
    Skeleton,
    /// The PSR parser.
    Psr,
    /// The derivation of an earlier version is mended.
    Repair,
    /// A shift-reduce parser that takes the first shift it can.
    Greedy,
    /// A plain fact about labels, counts, degrees or connection is broken.
    Facts,
    /// The graph with each line between boxes read as it is written. The route under it shows.
    Settled,
    /// Cutting off the context nodes shows a cycle, or a node that nothing reaches.
    Cut,
    /// The chart of the whole graph.
    Chart,
    /// Folding.
    Folding,
    /// The chart of what folding has left.
    Residue,
    /// The search from the top down.
    Descent,
}

impl fmt::Display for Route {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

/// Which route a parse took, and what each attempt cost. It displays as the route.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// The attempt that answered, or that a limit ended.
    pub route: Route,
    /// Whether that was on the graph with its context nodes cut off.
    pub is_cut: bool,
    /// The units of work for each route that was tried, in the order of their first attempts.
    pub work: Vec<(Route, u64)>,
    pub(crate) has_psr: bool,
    /// Whether the plan is at a grammar that is derived from the user's.
    pub(crate) is_derived: bool,
    /// Whether the attempt has verified its derivation.
    pub(crate) is_replayed: bool,
    /// What the meter read when the route was entered.
    pub(crate) entered_at: u64,
}

impl Stats {
    pub(crate) fn new(route: Route) -> Self {
        Self {
            route,
            is_cut: false,
            work: Vec::new(),
            has_psr: false,
            is_derived: false,
            is_replayed: false,
            entered_at: 0,
        }
    }

    /// Books the work since the last call to the route that has done it, and goes on with another.
    pub(crate) fn enter(&mut self, route: Route, budget: &Budget) {
        let done = budget.spent() - std::mem::replace(&mut self.entered_at, budget.spent());
        let last = std::mem::replace(&mut self.route, route);
        self.work.iter_mut().filter(|it| it.0 == last).for_each(|it| it.1 += done);
        if self.work.iter().all(|it| it.0 != route) {
            self.work.push((route, 0));
        }
    }
}

impl fmt::Display for Stats {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.route, if self.is_cut { ", on the cut graph" } else { "" })
    }
}

/// What a parse has to do with the others that use its scratch.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Role {
    /// Nothing, so it comes out as if it were the only one.
    #[default]
    Alone,
    /// Its graph is one of many variants of a graph, whose parses pay for each proof only once.
    Variant,
    /// Its graph is the next version of an editor's, which also builds on the last derivation.
    Edit,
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
    /// Lets a rejection go without a place, which may take more work than the verdict.
    pub is_terse: bool,
    /// Has a shift-reduce parser fill [`Outcome::trace`].
    pub trace: bool,
    /// Replays the derivation whatever the engine. Any but the PSR parser's is replayed anyway.
    pub verify: bool,
    /// Asks only whether the rules derive the graph, whatever the conditions say.
    pub rules_only: bool,
    pub(crate) role: Role,
}

impl Options {
    /// Whether they leave the engine free, and ask for no trace and no replay.
    pub(crate) fn is_usual(&self) -> bool {
        self.engine == Engine::Auto && !self.trace && !self.verify
    }

    /// For the verdicts on many variants of one graph.
    pub(crate) fn for_variants(&self) -> Self {
        Self { verdict_only: true, trace: false, role: Role::Variant, ..self.clone() }
    }
}

/// The result of a parse.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// The verdict, with its evidence.
    pub verdict: Verdict,
    /// The engine that gave it; never [`Engine::Auto`].
    pub engine: Engine,
    /// The route that gave it.
    pub stats: Stats,
    /// The moves, if [`Options::trace`] asked for them.
    pub trace: Vec<Move>,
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
