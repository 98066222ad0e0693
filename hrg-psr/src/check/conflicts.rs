//! Groups conflicts by their cause, and describes each cause once.

use std::collections::BTreeSet;
use std::ops::Range;

use hrg_core::RuleId;
use itertools::Itertools;

use super::example::best_example;
use super::sample::Sampler;
use super::show::Show;
use super::{Clash, Conflict};
use crate::fuel::Fuel;
use crate::generator::{Action, Automaton, StateId, Trigger};
use crate::shape::ShapeId;

/// Any two triggers of a conflict may clash, and nobody reads more pairs than these.
const MOST_CLASHES: usize = 200;
/// The work for all examples.
const FUEL: usize = 6_000_000;

/// A trigger, whatever its state and its parameters.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Core {
    Shift(ShapeId),
    Reduce(RuleId),
}

/// One conflict: a state and a run of its triggers.
pub(super) type Site = (StateId, Range<usize>);

/// The conflicts that have one cause.
pub(super) type Cause = Vec<Site>;

/// A conflict among the same moves as a smaller one, and perhaps others, has that one's cause.
pub(super) fn causes(automaton: &Automaton) -> Vec<Cause> {
    let mut conflicts = Vec::new();
    for (id, decision) in StateId::first(automaton.decisions.len()).zip(&automaton.decisions) {
        let state = &automaton.dcfa[id];
        let core = |trigger: &Trigger| match trigger.action {
            Action::Shift(at) => Core::Shift(state.transitions[at].literal.shape),
            Action::Reduce(at) => Core::Reduce(state.items[at].rule),
        };
        for run in &decision.conflicts {
            let cores: BTreeSet<Core> = decision.triggers[run.clone()].iter().map(core).collect();
            conflicts.push((cores, id, run.clone()));
        }
    }
    conflicts.sort_by_key(|(cores, state, run)| (cores.len(), run.len(), *state));
    let mut causes: Vec<(BTreeSet<Core>, Cause)> = Vec::new();
    let is_reduction = |core: &&Core| matches!(core, Core::Reduce(_));
    for (cores, state, run) in conflicts {
        let explains = |known: &BTreeSet<Core>| {
            known.is_subset(&cores)
                && known.iter().filter(is_reduction).eq(cores.iter().filter(is_reduction))
        };
        match causes.iter_mut().find(|(known, _)| explains(known)) {
            Some((_, cause)) => cause.push((state, run)),
            None => causes.push((cores, vec![(state, run)])),
        }
    }
    causes.into_iter().map(|(_, cause)| cause).sorted_by_key(|cause| cause[0].0).collect()
}

pub(super) fn explain(show: &Show<'_>) -> Vec<Conflict> {
    let causes = causes(show.automaton);
    if causes.is_empty() {
        return Vec::new();
    }
    let mut sampler = Sampler::new(show.grammar, show.automaton);
    let share = FUEL / causes.len();
    causes.iter().map(|cause| conflict(show, cause, &mut sampler, &Fuel::new(share))).collect()
}

fn conflict(show: &Show<'_>, cause: &Cause, sampler: &mut Sampler<'_>, fuel: &Fuel) -> Conflict {
    let (example, site) = best_example(show, cause, sampler, fuel).unzip();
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
