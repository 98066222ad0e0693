//! Groups conflicts by their cause.

use std::collections::BTreeSet;
use std::ops::Range;

use hrg_core::RuleId;
use itertools::Itertools;

use crate::generator::{Action, Automaton, StateId, Trigger};
use hrg_core::shapes::ShapeId;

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
