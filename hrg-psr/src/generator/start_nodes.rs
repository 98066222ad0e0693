//! Chooses the start nodes: the nodes of a start rule that are bound before the first move.

use hrg_core::{Budget, Grammar, RuleId, RuleNode};
use itertools::Itertools;

use super::{Automaton, Dcfa, Generator, Start};
use hrg_core::Limit;
use hrg_core::shapes::{Profile, Ranges, Shapes, TentacleId, Tentacles};

/// Each candidate for an ambiguous start node costs a parse, so no more than these are combined.
const MOST_AMBIGUOUS: usize = 2;
/// The work for trying other start nodes on a small grammar.
const SEARCH_WORK: usize = 150_000;

#[derive(Debug)]
pub(crate) struct StartNodes {
    /// Each start rule with those of its nodes that no other node of a member can be taken for.
    pub unique: Vec<Start>,
}

impl StartNodes {
    pub fn new(grammar: &Grammar, shapes: &Shapes, tentacles: &Tentacles) -> Self {
        let start = grammar.start();
        let mut literals = grammar.rules().flat_map(|rule| grammar[rule].rhs());
        let recurs = literals.any(|literal| literal.symbol == start);
        let unique_in = |&rule: &RuleId| {
            let is_rival = |other: RuleId| other == rule || grammar[other].lhs().symbol != start;
            let rivals = tentacles.profiles.iter().filter(|other| is_rival(other.rule));
            let is_unique = |&node: &RuleNode| {
                let own = tentacles.profile(rule, node).filter(|_| !recurs);
                own.is_some_and(|own| is_unique(own, rivals.clone(), grammar, shapes))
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
    pub fn choose(
        &self,
        generator: &Generator<'_>,
        budget: &mut Budget,
    ) -> Result<Automaton, Limit> {
        if let [start] = &self.unique[..] {
            return choose_for(start, generator, budget);
        }
        let share = budget.work_left() / (self.unique.len() + 1);
        let chosen = self.unique.iter().map(|start| {
            let automaton = budget.share(share, |budget| choose_for(start, generator, budget));
            automaton.map_or_else(|_| start.clone(), |automaton| automaton.starts[0].clone())
        });
        generator.exact(&chosen.collect_vec(), budget)
    }
}

/// Whether no rival can do with the tentacles that a node can have, and have those that it must.
fn is_unique<'a>(
    own: &Profile,
    rivals: impl Iterator<Item = &'a Profile>,
    grammar: &Grammar,
    shapes: &Shapes,
) -> bool {
    // The tentacles that the node cannot have count in column 2.
    let column = |rule, at, position: Option<usize>| {
        let tentacle = position.map(|position| shapes.tentacle(shapes.of(rule, at), position));
        Some(1 + usize::from(tentacle.is_some_and(|tentacle| !own.can(tentacle))))
    };
    let Ok(ranges) = Ranges::new(grammar, 3, column, &mut Budget::unlimited()) else {
        return false;
    };
    let fits = |other: &Profile| {
        let shares = |tentacle| own.can(tentacle) && other.can(tentacle);
        ranges.of_rule(other.rule).is_none_or(|it| it[3 * (1 + other.node.index()) + 2].least == 0)
            && own.must().all(|tentacle| other.can(tentacle))
            && (own.can_be_isolated || TentacleId::first(other.counts.len()).any(shares))
    };
    !rivals.filter(|other| !std::ptr::eq(*other, own)).any(fits)
}

fn choose_for(
    unique: &Start,
    generator: &Generator<'_>,
    budget: &mut Budget,
) -> Result<Automaton, Limit> {
    let (rule, fullest) = (unique.rule, budget.work_left());
    let mut best = generator.exact(std::slice::from_ref(unique), budget);
    // Other start nodes change the cost little, so that of the first try bounds the search.
    let cost = (fullest - budget.work_left()).max(2000);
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
    budget.share(cost.saturating_mul(3).max(SEARCH_WORK), |budget| {
        // A dCFA costs far less than its Follow sets, which only the promising ones need.
        let half = budget.work_left() / 2;
        let starts = fewer.chain(more).map(|nodes| [Start { rule, nodes }]);
        let built = starts.map_while(|start| {
            (budget.work_left() > half && budget.check().is_ok()).then_some(())?;
            Some(
                budget
                    .share(2 * cost, |budget| generator.exact_dcfa(&start, budget))
                    .ok()
                    .zip(Some(start)),
            )
        });
        for (dcfa, start) in
            built.flatten().sorted_by_cached_key(|(dcfa, [start])| burden(start, dcfa))
        {
            if fewest.is_none_or(|fewest| (0, burden(&start[0], &dcfa)) < fewest)
                && let Ok(automaton) = generator.decide(&start, dcfa, budget)
                && let Some(found) = flaws(&automaton)
                && fewest.is_none_or(|fewest| found < fewest)
            {
                (best, fewest) = (Ok(automaton), Some(found));
            }
        }
    });
    best
}
