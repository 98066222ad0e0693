//! Of a member's derivations, finds one with few steps of the rules that the grammar avoids.

use hrg_core::{Budget, Derivation, Grammar, Graph, Limit, Verdict};

use crate::outcome::{Options, Role, Route, Stats};
use crate::parser::{Parser, Scratch};

/// The work for each of the two attempts, besides that for each edge: some tens of milliseconds.
const WORK: usize = 300_000;
const WORK_AN_EDGE: usize = 200;
/// Up to so many edges, the whole derivation is tried as one window.
const ONE_WINDOW: usize = 100;
/// The edges of the windows in each further pass. Sizes that differ put their borders elsewhere.
const WINDOWS: [usize; 4] = [5, 8, 13, 7];

/// The place under `avoid` of the worst rule that a derivation has.
fn worst(grammar: &Grammar, derivation: &Derivation) -> Option<usize> {
    derivation.steps().filter_map(|id| grammar[derivation.step(id, grammar).rule()].avoided()).min()
}

impl Parser {
    /// First the graph is parsed without the worst rule that `found` has. If it needs that rule,
    /// each part of `found` gives way to its cheapest derivation.
    pub(crate) fn spare(
        &self,
        graph: &Graph,
        mut found: Derivation,
        options: &Options,
        budget: &mut Budget,
    ) -> Result<Derivation, Limit> {
        let (grammar, work) = (self.grammar(), WORK + WORK_AN_EDGE * graph.edge_count());
        let Some(rank) = worst(grammar, &found) else { return Ok(found) };
        if let Some((part, parser)) = self.without(rank) {
            let (limits, role) = (options.limits.clone(), Role::Alone);
            let options = Options { limits, role, is_terse: true, ..Options::default() };
            let (scratch, stats) = (&mut Scratch::default(), &mut Stats::new(Route::Psr));
            stats.is_derived = true;
            match budget.within(work, |it| parser.run_plan(graph, &options, scratch, stats, it)) {
                Ok(Some(Verdict::Accepted(better))) => {
                    let better = parser.spare(graph, better, &options, budget)?;
                    return Ok(part.lift(&better).unwrap_or(found));
                }
                Err(Limit::Memory(_)) => {}
                other => _ = other?,
            }
        }
        let Ok(repairer) = self.repairer() else { return Ok(found) };
        let whole = (graph.edge_count() <= ONE_WINDOW).then_some((usize::MAX, WORK));
        for window in whole.into_iter().chain(WINDOWS.map(|size| (size, WORK / 8))) {
            let improve = |it: &mut Budget| repairer.improve((grammar, graph), &found, window, it);
            found = budget.within(work, improve)?.flatten().unwrap_or(found);
        }
        Ok(found)
    }
}
