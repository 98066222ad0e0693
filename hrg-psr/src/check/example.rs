//! Finds a small member that shows a conflict, with two derivations if it can.

use std::cmp::Reverse;

use itertools::Itertools;

use super::Example;
use super::causes::{Cause, Site};
use super::sample::{Sample, Sampler};
use super::show::Show;
use crate::backtrack::{Backtracker, Configuration, Machine, Successor, derivation};
use crate::generator::{Action, Trigger};
use crate::psr::Record;
use crate::trace::Tracer;
use hrg_core::Budget;
use hrg_core::shapes::Input;

/// How many members are tried for one cause.
const SAMPLES: usize = 150;
/// The most random choices in one of them.
const MOST_WHIM: usize = 4;
/// The work for one attempt at a second derivation.
const SEARCH_WORK: usize = 20_000;

/// Best is an ambiguous member, then one with competing moves, then the smallest.
pub(super) fn best_example<'a>(
    show: &Show<'_>,
    cause: &'a Cause,
    sampler: &mut Sampler<'_>,
    budget: &mut Budget,
) -> Option<(Example, &'a Site)> {
    let places = cause.iter().flat_map(|site @ (id, run)| {
        let (state, decision) = (&show.automaton.dcfa[*id], &show.automaton.decisions[id.index()]);
        let items =
            decision.triggers[run.clone()].iter().flat_map(|trigger| match trigger.action {
                Action::Shift(at) => {
                    state.transitions[at].advances.iter().map(|pair| pair.0).collect()
                }
                Action::Reduce(at) => vec![at],
            });
        items.map(move |item| ((*id, item), site))
    });
    let places = places.take(SAMPLES / 3).collect_vec();
    let size = |example: &Example| example.graph.edge_count();
    let merit =
        |found: &Example| (found.is_ambiguous(), found.moves.len() > 1, Reverse(size(found)));
    let mut best: Option<(Example, &Site)> = None;
    for (attempt, &(place, site)) in places.iter().cycle().take(SAMPLES).enumerate() {
        let whim = if attempt < places.len() { 0 } else { attempt.div_ceil(places.len()) };
        let Some(sample) = sampler.sample(place, whim.min(MOST_WHIM)) else { continue };
        let (known, edges) = (best.as_ref().map(|(known, _)| known), sample.graph.edge_count());
        if known.is_some_and(|known| known.is_ambiguous() && size(known) <= edges) {
            continue;
        }
        let cost = sample.steps.len() * (20 + edges);
        if let Some(found) = example(show, sample, site, budget)
            && known.is_none_or(|known| merit(&found) > merit(known))
        {
            best = Some((found, site));
        }
        if budget.spend(cost).is_err() {
            break;
        }
    }
    best
}

/// Replays a sample up to its item, and tries each other move that the look-ahead allows there.
fn example(
    show: &Show<'_>,
    sample: Sample,
    (state, run): &Site,
    budget: &mut Budget,
) -> Option<Example> {
    let Sample { graph, initial, start_nodes, steps, prefix } = sample;
    let input = Input::new(show.grammar, show.shapes, &graph);
    let machine = Machine { input: &input, automaton: Some(show.automaton) };
    let mut now = machine.initial(initial, &start_nodes);
    let mut tracer = Tracer::new(show.grammar, &graph, Some(&show.automaton.dcfa));
    tracer.start(initial, &start_nodes);
    for step in &steps[..prefix] {
        now = successors(machine, now, budget)
            .find(|other| other.step == *step && !other.next.is_final())?
            .next;
        step.tell(&mut tracer, &now);
    }

    let triggers = show.automaton.decisions[state.index()].triggers[run.clone()].iter();
    let announced = triggers.filter(|trigger| is_announced(trigger, machine, &now));
    let announced = announced.map(|trigger| Some(trigger.action)).collect_vec();
    let rivals = successors(machine, now.clone(), budget)
        .take(200)
        .filter(|next| announced.contains(&next.action));
    let mut rivals = rivals.sorted_by_key(|rival| rival.step != steps[prefix]).collect_vec();
    let taken = rivals.first()?.action;
    let mut completion = |rival: &Successor| {
        let mut backtracker = Backtracker::new(&input, Some(show.automaton));
        let search = |budget: &mut Budget| backtracker.search(rival.next.clone(), budget);
        let rest = budget.share(SEARCH_WORK, search).ok()??;
        Some([&steps[..prefix], std::slice::from_ref(&rival.step), &rest].concat())
    };
    let mut derivations = vec![derivation(&steps, &input)];
    let mut others = rivals.iter().enumerate().filter(|(_, rival)| rival.action != taken);
    if let Some((at, steps)) = others.find_map(|(at, rival)| Some((at, completion(rival)?))) {
        rivals[1..=at].rotate_right(1);
        derivations.push(derivation(&steps, &input));
        derivations.dedup();
    }

    let (stack, entries) = (tracer.moves.pop()?.stack, tracer.stack.clone());
    for rival in rivals.iter().unique_by(|rival| rival.action) {
        tracer.stack.clone_from(&entries);
        rival.step.tell(&mut tracer, &rival.next);
    }
    let moves = tracer.moves.drain(prefix..).map(|step| step.action).collect();
    let read = graph.edges().filter(|edge| now.read_edges.contains(edge.index())).collect();
    Some(Example { graph, read, stack, moves, derivations })
}

/// Only a rule that has to guess several nodes has so many moves that they need paying for.
fn successors(
    machine: Machine<'_>,
    now: Configuration,
    budget: &mut Budget,
) -> impl Iterator<Item = Successor> {
    let attempts = machine.successors(now).enumerate();
    attempts
        .take_while(|&(at, _)| at < 100 || budget.spend(10).is_ok())
        .filter_map(|(_, next)| next)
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
