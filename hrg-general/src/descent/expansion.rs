//! The ways to apply one rule to a goal: an image for each node, an edge for each terminal, and a
//! goal for each nonterminal.

use std::collections::VecDeque;

use hrg_core::{Budget, EdgeId, Limit, RuleId};
use itertools::Itertools;
use smallvec::SmallVec;

use super::bounds::admits;
use super::deal::Deals;
use super::goal::{Goal, Nodes};
use super::matching::{Guess, Match};
use super::setting::Setting;

pub struct Expansion {
    pub rule: RuleId,
    pub nodes: Nodes,
    pub edges: SmallVec<[EdgeId; 4]>,
    pub goals: Vec<Goal>,
}

/// Where the search can take another way.
enum Choice {
    Rule(Vec<RuleId>),
    Image(Match, Guesses),
    Deal(Match, Deals),
}

struct Guesses {
    queue: VecDeque<Guess>,
    /// How many at the front wait until the end if a solved goal has made them.
    doubted: usize,
}

pub struct Expansions {
    pub goal: Goal,
    choices: Vec<Choice>,
    /// How many more times the current rule may only hand the trouble down.
    patience: usize,
}

impl Expansions {
    pub fn new(goal: Goal, setting: &mut Setting<'_>) -> Self {
        let (bounds, rules) = (&setting.bounds, setting.grammar[goal.symbol].rules());
        let counts = goal.counts(bounds);
        setting.explorer.work += 4 * rules.len();
        let suits = |&rule: &RuleId| {
            bounds.ranges.of_rule(rule).is_some_and(|range| admits(range, &counts))
        };
        let mut rules = rules.iter().rev().copied().filter(suits).collect_vec();
        setting.vary(&mut rules);
        // The last is tried first.
        rules.sort_by_key(|&rule| setting.grammar[rule].avoided().unwrap_or(usize::MAX));
        Self { goal, choices: vec![Choice::Rule(rules)], patience: 0 }
    }

    /// About how many bytes it holds.
    pub fn memory(&self) -> usize {
        let guesses = |choice: &Choice| match choice {
            Choice::Image(_, guesses) => guesses.queue.capacity() * size_of::<Guess>(),
            _ => 0,
        };
        let each = size_of::<Choice>() + 16 * self.goal.extent();
        self.choices.iter().map(|choice| each + guesses(choice)).sum()
    }

    pub fn next(
        &mut self,
        setting: &mut Setting<'_>,
        budget: &mut Budget,
    ) -> Result<Option<Expansion>, Limit> {
        while let Some(choice) = self.choices.last_mut() {
            setting.pay(self.goal.extent(), budget)?;
            let further = match choice {
                Choice::Rule(rules) => {
                    self.patience = setting.breadth;
                    rules.pop().map(|rule| Match::new(rule, &self.goal, setting.grammar))
                }
                Choice::Image(partial, guesses) => (guesses.next(&setting.is_made))
                    .map(|guess| partial.with(guess, &mut setting.explorer)),
                Choice::Deal(full, deals) => {
                    if let Some(goals) = deals.next(setting, budget)? {
                        let nodes = full.nodes.iter().flatten().copied().collect();
                        let edges = full.edges.iter().flatten().copied().collect();
                        let expansion = Expansion { rule: full.rule, nodes, edges, goals };
                        // A derivation may be as deep as the graph is large.
                        self.choices.retain(|choice| !choice.is_spent());
                        self.choices.shrink_to_fit();
                        return Ok(Some(expansion));
                    }
                    None
                }
            };
            match further {
                Some(partial) => self.choices.extend(Choice::after(partial, &self.goal, setting)),
                None => drop(self.choices.pop()),
            }
        }
        Ok(None)
    }

    /// Takes note that a goal of the last expansion has failed. If its rule only divides a graph
    /// into smaller ones of its kind, each other division is likely to have the same trouble.
    pub fn learn(&mut self, rule: RuleId, failed: &Goal, setting: &mut Setting<'_>) {
        if setting.grammar[rule].terminal_count() == 0 && failed.symbol == self.goal.symbol {
            self.patience -= 1;
            if self.patience == 0 {
                self.choices.truncate(1);
                setting.has_pruned = true;
            }
        }
    }
}

impl Choice {
    fn is_spent(&self) -> bool {
        match self {
            Self::Rule(_) => false,
            Self::Image(_, guesses) => guesses.queue.is_empty(),
            Self::Deal(_, deals) => deals.are_spent(),
        }
    }

    /// `None` if the match has failed.
    fn after(mut partial: Match, goal: &Goal, setting: &mut Setting<'_>) -> Option<Self> {
        partial.take_edges(setting)?;
        if let Some(guesses) = partial.guesses(setting) {
            // What has been explained as a part is seldom the top, so each wrong guess at the top
            // rules out much.
            let doubted = if goal.nodes.is_empty() { guesses.len() } else { 0 };
            return Some(Self::Image(partial, Guesses { queue: guesses.into(), doubted }));
        }
        let literals = setting.grammar[partial.rule].rhs().iter();
        let hands = literals.filter(|it| !setting.grammar.is_terminal(it.symbol)).map(|literal| {
            Some(Goal {
                symbol: literal.symbol,
                nodes: partial.image(literal)?,
                components: vec![],
            })
        });
        let hands = hands.collect::<Option<_>>()?;
        let deals = Deals::new(hands, std::mem::take(&mut partial.components), setting)?;
        Some(Self::Deal(partial, deals))
    }
}

impl Guesses {
    fn next(&mut self, is_made: &[bool]) -> Option<Guess> {
        while self.doubted > 0 {
            self.doubted -= 1;
            let &(_, (node, _)) = self.queue.front()?;
            if !is_made[node.index()] {
                break;
            }
            self.queue.rotate_left(1);
        }
        self.queue.pop_front()
    }
}
