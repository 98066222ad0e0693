//! Chooses the start nodes: the nodes of a start rule that are bound before the first move.

use hrg_core::{Grammar, RuleId, RuleNode};
use itertools::Itertools;

use super::{Automaton, Dcfa, Generator, Start};
use crate::fuel::{Fuel, OutOfFuel};
use hrg_core::shapes::Tentacles;

/// Each candidate for an ambiguous start node costs a parse, so no more than these are combined.
const MOST_AMBIGUOUS: usize = 2;
/// The work for trying other start nodes on a small grammar.
const SEARCH_FUEL: usize = 150_000;

#[derive(Debug)]
pub(crate) struct StartNodes {
    /// Each start rule with those of its nodes that no other node of a member can be taken for.
    pub unique: Vec<Start>,
}

impl StartNodes {
    pub fn new(grammar: &Grammar, tentacles: &Tentacles) -> Self {
        let start = grammar.start();
        let mut literals = grammar.rules().flat_map(|rule| grammar[rule].rhs());
        let recurs = literals.any(|literal| literal.symbol == start);
        let unique_in = |&rule: &RuleId| {
            let is_rival = |other: RuleId| other == rule || grammar[other].lhs().symbol != start;
            let is_unique = |&node: &RuleNode| {
                !recurs
                    && tentacles
                        .profile(rule, node)
                        .is_some_and(|own| tentacles.is_unique(own, is_rival))
            };
            Start { rule, nodes: grammar[rule].nodes().filter(is_unique).collect() }
        };
        Self { unique: grammar[start].rules().iter().map(unique_in).collect() }
    }

    pub fn is_unique(&self, rule: RuleId, node: RuleNode) -> bool {
        self.unique.iter().any(|start| start.rule == rule && start.nodes.contains(&node))
    }

    /// The smallest exact automaton that has no conflict and guesses least. If all have conflicts,
    /// the one with every unique node as a start node.
    pub fn choose(&self, generator: &Generator<'_>, fuel: &Fuel) -> Result<Automaton, OutOfFuel> {
        if let [start] = &self.unique[..] {
            return choose_for(start, generator, fuel);
        }
        let share = fuel.left() / (self.unique.len() + 1);
        let chosen = self.unique.iter().map(|start| {
            let automaton = fuel.share(share, |fuel| choose_for(start, generator, fuel));
            automaton.map_or_else(|_| start.clone(), |automaton| automaton.starts[0].clone())
        });
        generator.exact(&chosen.collect_vec(), fuel)
    }
}

fn choose_for(
    unique: &Start,
    generator: &Generator<'_>,
    fuel: &Fuel,
) -> Result<Automaton, OutOfFuel> {
    let (rule, fullest) = (unique.rule, fuel.left());
    let mut best = generator.exact(std::slice::from_ref(unique), fuel);
    // Other start nodes change the cost little, so that of the first try bounds the search.
    let cost = (fullest - fuel.left()).max(2000);
    let is_ambiguous = |node: &RuleNode| !unique.nodes.contains(node);
    let burden = |start: &Start, dcfa: &Dcfa| {
        let items: usize = dcfa.states.iter().map(|state| state.items.len()).sum();
        (start.nodes.iter().filter(|node| is_ambiguous(node)).count(), items, start.nodes.len())
    };
    let flaws = |automaton: &Automaton| {
        let burden = burden(&automaton.starts[0], &automaton.dcfa);
        automaton.is_predictive().then(|| (automaton.guess_count(), burden))
    };
    let mut fewest = best.as_ref().ok().and_then(flaws);

    let fewer =
        unique.nodes.iter().copied().powerset().filter(|set| set.len() < unique.nodes.len());
    let is_flawless = matches!(fewest, Some((0, _)));
    let more = generator.grammar[rule].nodes().filter(is_ambiguous).powerset().skip(1);
    let more = more.take_while(|set| set.len() <= MOST_AMBIGUOUS && !is_flawless);
    let more =
        more.map(|set| set.into_iter().chain(unique.nodes.iter().copied()).sorted().collect());
    fuel.share(cost.saturating_mul(3).max(SEARCH_FUEL), |fuel| {
        // A dCFA costs far less than its Follow sets, which only the promising ones need.
        let half = fuel.left() / 2;
        let starts = fewer
            .chain(more)
            .take_while(|_| fuel.left() > half)
            .map(|nodes| [Start { rule, nodes }]);
        let built = starts.filter_map(|start| {
            Some((fuel.share(2 * cost, |fuel| generator.exact_dcfa(&start, fuel)).ok()?, start))
        });
        for (dcfa, start) in built.sorted_by_cached_key(|(dcfa, [start])| burden(start, dcfa)) {
            if fewest.is_none_or(|fewest| (0, burden(&start[0], &dcfa)) < fewest)
                && let Ok(automaton) = generator.decide(&start, dcfa, fuel)
                && let Some(found) = flaws(&automaton)
                && fewest.is_none_or(|fewest| found < fewest)
            {
                (best, fewest) = (Ok(automaton), Some(found));
            }
        }
    });
    best
}
