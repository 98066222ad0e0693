//! Groups conflicts by their cause, and shows each on an example.

use std::collections::BTreeSet;
use std::ops::Range;

use hrg_core::{Derivation, EdgeId, RuleId};
use itertools::Itertools;

use super::sample::{Place, Sample, Sampler};
use super::show::Show;
use super::{Clash, Conflict, Example};
use crate::backtrack::{Backtracker, Configuration, Machine, Successor, derivation};
use crate::fuel::Fuel;
use crate::generator::{Action, Automaton, StateId, Trigger};
use crate::input::Input;
use crate::psr::Record;
use crate::shape::ShapeId;
use crate::trace::Tracer;

/// How many members are tried for one conflict.
const SAMPLES: usize = 150;
/// Any two triggers of a conflict may clash, and nobody reads more pairs than these.
const MOST_CLASHES: usize = 200;
/// The work for all examples, and for one attempt at a second derivation.
const FUEL: (usize, usize) = (6_000_000, 20_000);

/// A trigger, whatever its state and its parameters.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Core {
    Shift(ShapeId),
    Reduce(RuleId),
}

/// The conflicts that have one cause, each as a state and a run of its triggers.
pub(super) type Cause = Vec<(StateId, Range<usize>)>;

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
    let share = FUEL.0 / causes.len();
    causes.iter().map(|cause| conflict(show, cause, &mut sampler, &Fuel::new(share))).collect()
}

fn conflict(show: &Show<'_>, cause: &Cause, sampler: &mut Sampler<'_>, fuel: &Fuel) -> Conflict {
    let places = cause.iter().flat_map(|(id, run)| {
        let (state, triggers) =
            (&show.automaton.dcfa[*id], &show.automaton.decisions[id.index()].triggers);
        let items = triggers[run.clone()].iter().flat_map(|trigger| match trigger.action {
            Action::Shift(at) => {
                state.transitions[at].advances.iter().map(|&(item, _)| item).collect()
            }
            Action::Reduce(at) => vec![at],
        });
        items.map(move |item| ((*id, item), run))
    });
    let places: Vec<(Place, &Range<usize>)> = places.take(SAMPLES / 3).collect();
    // Best is an ambiguous member, then one with the most competing moves, then the smallest.
    let merit = |example: &Example| {
        (
            example.is_ambiguous(),
            example.moves.len().min(2),
            std::cmp::Reverse(example.graph.edge_count()),
        )
    };
    let mut best: Option<(Example, StateId, &Range<usize>)> = None;
    for (attempt, &(place, run)) in places.iter().cycle().take(SAMPLES).enumerate() {
        let Some(sample) = sampler.sample(
            place,
            attempt
                .div_ceil(places.len())
                .saturating_sub(usize::from(attempt < places.len()))
                .min(4),
        ) else {
            continue;
        };
        let is_hopeless = |known: &Example| {
            known.is_ambiguous() && known.graph.edge_count() <= sample.graph.edge_count()
        };
        if best.as_ref().is_some_and(|(known, ..)| is_hopeless(known)) {
            continue;
        }
        let size = sample.steps.len() * (20 + sample.graph.edge_count());
        if let Some(example) = example(show, sample, run, fuel)
            && best.as_ref().is_none_or(|(known, ..)| merit(&example) > merit(known))
        {
            best = Some((example, place.0, run));
        }
        if fuel.burn(size).is_err() {
            break;
        }
    }
    let (state, run) =
        best.as_ref().map_or((cause[0].0, &cause[0].1), |&(_, state, run)| (state, run));
    let triggers = &show.automaton.decisions[state.index()].triggers;
    let pairs = run.clone().cartesian_product(run.clone()).filter(|(a, b)| a != b);
    let clashes = pairs.filter_map(|(announced, other)| {
        let (a, b) = (&triggers[announced], &triggers[other]);
        let literals = show.set(state, b.clashes(a), a.can_end && b.can_end);
        (!literals.is_empty()).then_some(Clash { announced, other, literals })
    });
    let shifts = triggers[run.clone()]
        .iter()
        .filter(|trigger| matches!(trigger.action, Action::Shift(_)))
        .count();
    Conflict {
        kind: if shifts == 0 {
            "reduce/reduce"
        } else if shifts == run.len() {
            "shift/shift"
        } else {
            "shift/reduce"
        },
        state,
        other_states: cause
            .iter()
            .map(|&(other, _)| other)
            .filter(|&other| other != state)
            .sorted()
            .dedup()
            .collect(),
        triggers: run.clone().collect(),
        clashes: clashes.take(MOST_CLASHES).collect(),
        example: best.map(|(example, ..)| example),
    }
}

/// Replays a sample up to its item, and tries each other move that the look-ahead allows there.
fn example(show: &Show<'_>, sample: Sample, run: &Range<usize>, fuel: &Fuel) -> Option<Example> {
    let Sample { graph, initial, start_nodes, steps, prefix } = sample;
    let input = Input::new(show.grammar, show.shapes, &graph);
    let machine = Machine { input: &input, automaton: Some(show.automaton) };
    let tracer_at = |stack: &[String]| {
        let mut tracer = Tracer::new(show.grammar, &graph, Some(&show.automaton.dcfa));
        tracer.stack = stack.to_vec();
        tracer
    };
    let (mut now, mut tracer) = (machine.initial(initial, &start_nodes), tracer_at(&[]));
    tracer.start(initial, &start_nodes);
    // Only a rule that has to guess several nodes has so many moves that they need paying for.
    let successors = |now| {
        let attempts = machine.successors(now).enumerate();
        attempts
            .take_while(|&(at, _)| at < 100 || fuel.burn(10).is_ok())
            .filter_map(|(_, next)| next)
    };
    for step in &steps[..prefix] {
        now = successors(now).find(|other| other.step == *step && !other.next.is_final())?.next;
        step.tell(&mut tracer, &now);
    }

    let triggers = &show.automaton.decisions[now.top().0.index()].triggers[run.clone()];
    let announced = triggers
        .iter()
        .filter(|trigger| is_announced(trigger, machine, &now))
        .map(|trigger| trigger.action)
        .collect_vec();
    let is_rival = |next: &Successor| next.action.is_some_and(|action| announced.contains(&action));
    let mut rivals = successors(now.clone()).take(200).filter(is_rival).collect_vec();
    rivals.sort_by_key(|rival| rival.step != steps[prefix]);
    let taken = rivals.first()?.action;
    let second: Option<(Derivation, usize)> =
        rivals.iter().enumerate().filter(|(_, rival)| rival.action != taken).find_map(
            |(at, rival)| {
                let mut backtracker = Backtracker::new(&input, Some(show.automaton));
                let rest = fuel
                    .share(FUEL.1, |mut fuel| backtracker.search(rival.next.clone(), &mut fuel))
                    .ok()??;
                Some((
                    derivation(
                        &[&steps[..prefix], std::slice::from_ref(&rival.step), &rest].concat(),
                        &input,
                    ),
                    at,
                ))
            },
        );
    if let Some((_, at)) = second {
        rivals[1..=at].rotate_right(1);
    }
    let mut shown = Vec::new();
    let moves = rivals
        .iter()
        .filter(|rival| !shown.contains(&rival.action) && (shown.push(rival.action), true).1)
        .filter_map(|rival| {
            let mut tracer = tracer_at(&tracer.stack);
            rival.step.tell(&mut tracer, &rival.next);
            Some(tracer.moves.pop()?.action)
        });
    let (moves, stack) = (moves.collect(), tracer.moves.pop()?.stack);
    let read: Vec<EdgeId> =
        graph.edges().filter(|edge| now.read_edges.contains(edge.index())).collect();
    let derivations = [derivation(&steps, &input)]
        .into_iter()
        .chain(second.map(|(second, _)| second))
        .dedup()
        .collect();
    Some(Example { graph, read, stack, moves, derivations })
}

/// Whether the rest graph has something in the trigger's Follow set.
fn is_announced(trigger: &Trigger, machine: Machine<'_>, now: &Configuration) -> bool {
    let mut rest =
        machine.input.ways().filter(|way| !now.read_edges.contains(way.edge.index())).peekable();
    if rest.peek().is_none() {
        return trigger.can_end;
    }
    rest.any(|way| {
        let symbol = machine.input.shapes[way.shape].symbol;
        trigger.follow.iter().any(|literal| machine.is_instance(now, literal, symbol, way.nodes))
    })
}
