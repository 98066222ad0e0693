//! Tells a grammar's author what to expect of its parser.

use std::fmt;

use hrg_core::{Budget, Graph, Limit, Limits};
use hrg_general::{Folding, Lease};
use hrg_psr::{AutomatonInfo, CheckError};

use crate::outcome::{Engine, Options, Stats};
use crate::parser::{Parser, Scratch};
use crate::plan::PATIENCE;

/// The edges of the random members that a forecast tries, each with its seed. A grammar with no end
/// of forms shows it on the larger.
const SAMPLES: [(usize, u64); 2] = [(100, 0), (3000, 1)];

/// A grammar's automaton, its conflicts, and what to expect of its parser.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Checked {
    /// The automaton and its conflicts.
    pub automaton: AutomatonInfo,
    /// What [`Engine::Auto`] will do.
    pub forecast: Forecast,
    /// Whether an editor gets its verdicts from the edits alone.
    pub is_incremental: bool,
}

impl std::ops::Deref for Checked {
    type Target = AutomatonInfo;

    fn deref(&self) -> &AutomatonInfo {
        &self.automaton
    }
}

/// Which engine will run, and how fast. It displays as a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Forecast {
    /// The engine that runs first.
    pub engine: Engine,
    /// Whether that engine decides every directed graph, with no fallback.
    pub decides: bool,
    /// Whether linear time is guaranteed for directed graphs.
    pub linear: bool,
    /// The route that a large random member took, unless that took too long.
    pub sample: Option<Stats>,
    /// Whether folding alone decided some random members, if the PSR parser does not decide all.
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
    /// Analyses the grammar, with these start nodes or with those that the generator chooses.
    pub fn check(
        &self,
        start_nodes: Option<&[&str]>,
        limits: &Limits,
    ) -> Result<Checked, CheckError> {
        let budget = &mut Budget::new(limits);
        let automaton = self.automata().check(start_nodes, budget)?;
        let forecast = self.forecast(budget.limits())?;
        // Edits tell nothing of conditions or of context nodes.
        let is_plain = !self.grammar().has_conditions() && !self.grammar().is_contextual();
        let is_incremental = is_plain && self.folding_is_enough(budget)?;
        Ok(Checked { automaton, forecast, is_incremental })
    }

    /// What [`Engine::Auto`] will do.
    pub fn forecast(&self, limits: &Limits) -> Result<Forecast, Limit> {
        if let Some(flows) = self.flows() {
            return flows.parser.forecast(limits);
        }
        let budget = &mut Budget::new(limits);
        let psr = self.automata().predictive(budget)?;
        let psr_decides = psr.is_some_and(|psr| psr.is_complete());
        let complete = !psr_decides && self.folding_is_enough(budget)?;
        // Conditions are no part of the cut grammar, and make a random member hard to come by.
        let cut = self.cut().and_then(|cut| Some(&cut.as_ref().ok()?.1));
        let parser = cut.unwrap_or(self);
        let sample = parser.sample(SAMPLES[1], budget)?.and_then(|member| {
            let parse = |it: &mut Budget| {
                parser.parse_within(&member, &Options::default(), &mut Scratch::default(), it)
            };
            let outcome = budget.share(2 * PATIENCE, parse);
            outcome.derivation()?;
            let mut stats = outcome.stats;
            stats.is_cut = cut.is_some();
            Some(stats)
        });
        budget.check()?;
        Ok(Forecast {
            engine: if psr.is_some() { Engine::Psr } else { Engine::General },
            decides: psr_decides || psr.is_none(),
            linear: psr_decides && psr.is_some_and(|psr| psr.is_linear()),
            sample,
            complete,
        })
    }

    /// A random member, unless none is to be had.
    fn sample(&self, (edges, seed): (usize, u64), budget: &Budget) -> Result<Option<Graph>, Limit> {
        let member = self.grammar().generate(edges, seed, budget.limits());
        budget.check().map(|()| member.ok())
    }

    /// Whether folding alone decides the [`SAMPLES`], so that linear time can be expected. Under a
    /// contextual grammar, whether their cut graphs decide them in linear time.
    fn folding_is_enough(&self, budget: &Budget) -> Result<bool, Limit> {
        let trial = |budget: &mut Budget| {
            if let Some(Ok((cutter, plain))) = self.cut() {
                let psr = plain.automata().predictive(budget)?;
                let is_linear = psr.is_some_and(|psr| psr.is_complete() && psr.is_linear());
                return Ok(cutter.is_decisive() && (is_linear || plain.folding_is_enough(budget)?));
            }
            for size in SAMPLES {
                let Some(member) = self.sample(size, budget)? else { return Ok(false) };
                let is_enough = self.with_folding(&member, |folding| {
                    Ok(member.edge_count() == 0
                        || folding.advance(PATIENCE, budget)? && folding.is_decisive())
                })?;
                if !is_enough {
                    return Ok(false);
                }
            }
            Ok(true)
        };
        budget.once(self.folds_decide(), trial).copied()
    }

    /// The default value if the graph does not fold.
    pub(crate) fn with_folding<T: Default>(
        &self,
        graph: &Graph,
        work: impl FnOnce(&mut Folding<'_>) -> Result<T, Limit>,
    ) -> Result<T, Limit> {
        let (input, mut lease) = (self.folds().input(self.grammar(), graph).ok(), Lease::default());
        let folding = input.as_ref().and_then(|input| Folding::new(input, &mut lease));
        folding.map_or(Ok(T::default()), |mut folding| work(&mut folding))
    }
}
