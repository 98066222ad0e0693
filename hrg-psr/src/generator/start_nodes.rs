//! Chooses the start nodes: the nodes of a start rule that are bound before the first move.

use hrg_core::{Grammar, RuleId, RuleNode};
use itertools::Itertools;

use super::{Automaton, Generator, Start};
use crate::fuel::{Fuel, OutOfFuel};
use crate::tentacles::Tentacles;

/// Each candidate for an ambiguous start node costs a parse, so no more than these are combined.
const MOST_AMBIGUOUS: usize = 2;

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

    /// The exact automaton with the fewest start nodes that has no conflict and guesses nothing,
    /// or else the one that comes closest.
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
    let rule = unique.rule;
    let fullest = fuel.left();
    let mut best = generator.exact(std::slice::from_ref(unique), fuel);
    // Other start nodes change the cost little, so that of the first try bounds the search.
    let cost = (fullest - fuel.left()).max(2000);
    let flaws = |automaton: &Automaton| automaton.is_predictive().then(|| automaton.guess_count());
    let flaws_of_all = best.as_ref().ok().and_then(flaws);

    let nodes = generator.grammar[rule].nodes();
    let is_ambiguous = |node: &RuleNode| !unique.nodes.contains(node);
    let fewer =
        unique.nodes.iter().copied().powerset().filter(|set| set.len() < unique.nodes.len());
    let more = nodes.filter(is_ambiguous).powerset().skip(1);
    let more = more.take_while(|set| set.len() <= MOST_AMBIGUOUS && flaws_of_all != Some(0));
    let more =
        more.map(|set| set.into_iter().chain(unique.nodes.iter().copied()).sorted().collect());

    let mut fewest = flaws_of_all;
    fuel.share(cost.saturating_mul(16), |fuel| {
        for nodes in fewer.chain(more).take_while(|_| fuel.left() > 0) {
            let start = [Start { rule, nodes }];
            let Ok(automaton) = fuel.share(4 * cost, |fuel| generator.exact(&start, fuel)) else {
                continue;
            };
            let Some(count) = flaws(&automaton) else { continue };
            if count == 0 || fewest.is_none_or(|fewest| count < fewest) {
                (best, fewest) = (Ok(automaton), Some(count));
            }
            if count == 0 {
                break;
            }
        }
    });
    best
}
