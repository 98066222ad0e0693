//! Describes each cause of conflict once.

use itertools::Itertools;

use super::causes::{Cause, causes};
use super::example::best_example;
use super::sample::Sampler;
use super::show::Show;
use super::{Clash, Conflict};
use crate::generator::Action;
use hrg_core::Budget;

/// Any two triggers of a conflict may clash, and nobody reads more pairs than these.
const MOST_CLASHES: usize = 200;
/// The work for all examples.
const WORK: usize = 6_000_000;

pub(super) fn explain(show: &Show<'_>, budget: &mut Budget) -> Vec<Conflict> {
    let causes = causes(show.automaton);
    if causes.is_empty() {
        return Vec::new();
    }
    let mut sampler = Sampler::new(show.grammar, show.automaton);
    let share = WORK / causes.len();
    let explain = |cause| {
        budget.check().ok()?;
        Some(budget.share(share, |budget| conflict(show, cause, &mut sampler, budget)))
    };
    causes.iter().map_while(explain).collect()
}

fn conflict(
    show: &Show<'_>,
    cause: &Cause,
    sampler: &mut Sampler<'_>,
    budget: &mut Budget,
) -> Conflict {
    let (example, site) = best_example(show, cause, sampler, budget).unzip();
    let (state, run) = site.unwrap_or(&cause[0]).clone();
    let triggers = &show.automaton.decisions[state.index()].triggers;
    let pairs = run.clone().cartesian_product(run.clone()).filter(|(a, b)| a != b);
    let clashes = pairs.filter_map(|(announced, other)| {
        let (a, b) = (&triggers[announced], &triggers[other]);
        let literals = show.set(state, b.clashes(a), a.can_end && b.can_end);
        (!literals.is_empty()).then_some(Clash { announced, other, literals })
    });
    let is_shift = |at: usize| matches!(triggers[at].action, Action::Shift(_));
    let kind = match run.clone().map(is_shift).all_equal_value() {
        Ok(true) => "shift/shift",
        Ok(false) => "reduce/reduce",
        Err(_) => "shift/reduce",
    };
    let others = cause.iter().map(|&(other, _)| other).filter(|&other| other != state);
    Conflict {
        kind,
        state,
        other_states: others.sorted().dedup().collect(),
        triggers: run.collect(),
        clashes: clashes.take(MOST_CLASHES).collect(),
        example,
    }
}
