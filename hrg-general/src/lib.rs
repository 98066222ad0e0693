//! The general engine, which is exact for every grammar.
//!
//! 1. A system of rewrites, each proven never to change a verdict, shrinks the input to its
//!    residue, in linear time.
//! 2. If the system is complete, a large residue is a rejection. Otherwise a chart decides it.
//! 3. The residue's derivation is lifted to the input, or a knot in the residue is blamed.

#[allow(dead_code)]
mod bits;
mod chart;
mod forest;
mod form;
mod fuel;
mod knot;
mod learning;
mod lemmas;
mod lift;
mod log;
mod productions;
mod prover;
mod reducer;
mod residue;
mod rewrite;
mod scramble;
mod search;
mod store;
mod system;
mod template;
mod tree;
mod window;

use std::sync::OnceLock;

use hrg_core::{
    Budget, Derivation, Fault, Fragment, Grammar, Graph, Limit, Rejection, Strategy, Verdict,
};

use crate::fuel::Fuel;
pub use forest::{Best, ChartParser, Forest, Semiring, Weighted};
use knot::KnotFinder;
pub use learning::{Estimate, Expectation, Lexicon, Tally};
use productions::Productions;
use reducer::Reducer;
use residue::Residue;
use system::System;
use template::{Template, derive};

/// The work for finding the rewrites: a few tenths of a second at most.
const ANALYSIS_FUEL: usize = 3_000_000;
/// The work for deciding a small graph by the chart alone, which spares finding them.
const TRIAL_FUEL: usize = 20_000;
/// The chart decides a residue up to this size before a knot is sought.
const SMALL_RESIDUE: usize = 16;

struct Input<'a> {
    grammar: &'a Grammar,
    graph: &'a Graph,
}

impl Input<'_> {
    /// Whether some edge has the same two nodes in either order.
    fn has_lines(&self) -> bool {
        let mut undirected = self.graph.undirected().iter();
        undirected.any(|&(edge, [from, to])| self.graph.attached(edge) == [to, from])
    }
}

/// What to expect of the engine on one grammar.
#[derive(Clone, Copy, Debug, Default)]
pub struct Outlook {
    /// How many rewrites there are.
    pub rewrites: usize,
    /// Whether they alone decide every directed graph, so that linear time can be expected.
    pub is_complete: bool,
}

impl Strategy for General {
    type Scratch = Scratch;

    /// Some rule must be able to make each edge of `graph`.
    fn decide(
        &self,
        grammar: &Grammar,
        graph: &Graph,
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> Result<Verdict, Limit> {
        if grammar.is_contextual() {
            let chart = self.chart.get_or_init(|| ChartParser::new(grammar));
            let none = || Verdict::Rejected(Rejection::new(Fault::NoDerivation, vec![], vec![]));
            return Ok(chart.derive(grammar, graph, budget)?.map_or_else(none, Verdict::Accepted));
        }
        let decision = self.parse(&Input { grammar, graph }, scratch, budget)?;
        Ok(decision.map_or_else(Verdict::Rejected, Verdict::Accepted))
    }
}

type Decision = Result<Derivation, Rejection>;

/// The systems of a grammar, each found on first use: for directed graphs, and for all.
#[derive(Debug, Default)]
pub struct General {
    bare: [OnceLock<System>; 2],
    full: [OnceLock<System>; 2],
    chart: OnceLock<ChartParser>,
}

/// The memory that a parse needs, and what earlier ones with the same grammar have found out.
#[derive(Debug, Default)]
pub struct Scratch {
    reducer: Reducer,
    lifter: lift::Lifter,
    verdicts: knot::Verdicts,
    /// Whether those findings are for the system with lines.
    has_lines: bool,
}

impl General {
    fn bare(&self, grammar: &Grammar, lines: bool) -> &System {
        self.bare[usize::from(lines)].get_or_init(|| System::bare(Productions::new(grammar, lines)))
    }

    fn full(&self, grammar: &Grammar, lines: bool) -> &System {
        let find = || System::new(Productions::new(grammar, lines), &Fuel::new(ANALYSIS_FUEL));
        self.full[usize::from(lines)].get_or_init(find)
    }

    /// Does now all the analysis that a parse may need, and tells what to expect.
    pub fn prepare(&self, grammar: &Grammar, budget: &mut Budget) -> Result<Outlook, Limit> {
        budget.spend(usize::MAX)?;
        if grammar.is_contextual() {
            return Ok(Outlook::default());
        }
        let system = self.full(grammar, false);
        Ok(Outlook {
            rewrites: system.rewrites.all.len(),
            is_complete: system.largest_residue.is_some(),
        })
    }

    fn parse(
        &self,
        input: &Input<'_>,
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> Result<Decision, Limit> {
        let lines = input.has_lines();
        if std::mem::replace(&mut scratch.has_lines, lines) != lines {
            scratch.forget();
        }
        let bare = || self.bare(input.grammar, lines);
        if input.graph.edge_count() <= SMALL_RESIDUE {
            let (residue, productions) =
                (scratch.reduce(input, bare(), budget)?, &bare().productions);
            let trial = derive(
                productions,
                productions.start,
                &residue.subject,
                &mut &Fuel::new(TRIAL_FUEL),
            );
            if let Ok(Some(template)) = trial
                && let Some(derivation) = scratch.lift(bare(), &residue, &template, budget)?
            {
                return Ok(Ok(derivation));
            }
        }
        if let Some(decision) = scratch.decide(input, self.full(input.grammar, lines), budget)? {
            return Ok(decision);
        }
        let decision = scratch.decide(input, bare(), budget)?;
        Ok(decision.expect("with no rewrites there is nothing to undo"))
    }

    /// The largest parts of a graph that the rules put together, whatever the verdict on the whole.
    pub fn fragments(
        &self,
        grammar: &Grammar,
        graph: &Graph,
        budget: &mut Budget,
    ) -> Result<Vec<Fragment>, Limit> {
        if grammar.is_contextual() {
            return Ok(Vec::new());
        }
        let input = &Input { grammar, graph };
        let (system, mut reducer) =
            (self.full(input.grammar, input.has_lines()), Reducer::default());
        reducer.reduce(input, system, budget)?;
        let mut parts =
            reducer.log.parts(input.graph.edge_count(), &reducer.store, &system.rewrites);
        parts.retain(|part| part.symbol < system.productions.spare);
        Ok(parts)
    }
}

impl Scratch {
    /// Forgets what holds for one grammar only.
    fn forget(&mut self) {
        self.lifter.templates.clear();
        self.verdicts.clear();
    }

    /// The decision, unless a derivation of the residue could not be lifted.
    fn decide(
        &mut self,
        input: &Input<'_>,
        system: &System,
        budget: &mut Budget,
    ) -> Result<Option<Decision>, Limit> {
        let residue = self.reduce(input, system, budget)?;
        let (productions, subject, size) =
            (&system.productions, &residue.subject, residue.edges.len());
        let is_too_large = subject.other_ways.is_empty()
            && self.reducer.is_exhausted()
            && system.largest_residue.is_some_and(|most| size > most);
        let seeks_first = !is_too_large && size > SMALL_RESIDUE;
        let mut find_knot = |budget: &mut Budget| {
            KnotFinder::new(productions, subject, &mut self.verdicts).find(budget)
        };
        let mut knot = if seeks_first { find_knot(budget)? } else { None };
        if !is_too_large
            && knot.is_none()
            && let Some(template) = derive(productions, productions.start, subject, budget)?
        {
            return Ok(self.lift(system, &residue, &template, budget)?.map(Ok));
        }
        if !seeks_first {
            // The verdict stands even if there is no time left to explain it.
            knot = find_knot(budget).unwrap_or_default();
        }
        Ok(Some(Err(residue.rejection(knot, &self.reducer, input, system))))
    }

    fn reduce(
        &mut self,
        input: &Input<'_>,
        system: &System,
        budget: &mut Budget,
    ) -> Result<Residue, Limit> {
        self.reducer.reduce(input, system, budget)?;
        budget.hold(self.reducer.store.memory())?;
        Ok(Residue::new(&self.reducer, input, system))
    }

    fn lift(
        &mut self,
        system: &System,
        residue: &Residue,
        template: &Template,
        budget: &mut Budget,
    ) -> Result<Option<Derivation>, Limit> {
        let Reducer { store, log, .. } = &self.reducer;
        let leaves: Vec<u32> = residue.edges.iter().map(|edge| edge.index() as u32).collect();
        self.lifter.tree.reset(&system.productions, store.nodes.len(), store.edges.len());
        self.lifter.tree.graft(None, template, (&residue.nodes, &leaves), &system.productions);
        self.lifter.lift(system, log, budget)
    }
}
