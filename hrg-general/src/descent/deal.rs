//! The ways to deal components out to the nonterminals of a rule.

use std::rc::Rc;

use fastrand::Rng;
use hrg_core::{Budget, Limit};
use itertools::Itertools;

use super::bounds::admits;
use super::bounds::{Bounds, Counts};
use super::component::Component;
use super::goal::{Goal, cells};
use super::setting::Setting;
use crate::set::Set;

/// For each deal that may be tried, this many may be drawn that are seen to be hopeless.
const DRAWS: usize = 8;

/// All deals if they are few, and otherwise a sample.
pub struct Deals {
    /// The nonterminals, with the components that fit no other.
    hands: Vec<Goal>,
    /// The other components, each with the hands that it fits.
    floating: Vec<(Rc<Component>, Set)>,
    /// How many deals there are, if all are to be tried.
    all: Option<usize>,
    drawn: usize,
    tried: usize,
}

impl Deals {
    /// `None` if a component fits no hand.
    pub fn new(
        mut hands: Vec<Goal>,
        components: Vec<Rc<Component>>,
        setting: &mut Setting<'_>,
    ) -> Option<Self> {
        let mut floating = Vec::new();
        for component in components {
            let fitting =
                Set::below(hands.len()).filter(|at| fits(&component, &hands[at], &setting.bounds));
            match fitting.len() {
                0 | 1 => hands[fitting.iter().next()?].components.push(component),
                _ => floating.push((component, fitting)),
            }
        }
        let all = floating.iter().try_fold(1, |all, (_, fitting)| {
            Some(all * fitting.len()).filter(|&all| all <= DRAWS * setting.breadth)
        });
        setting.has_pruned |= all.is_none();
        Some(Self { hands, floating, all, drawn: 0, tried: 0 })
    }

    pub fn are_spent(&self) -> bool {
        self.all == Some(self.drawn)
    }

    /// The next deal in which each hand keeps its bounds, and is not barred.
    pub fn next(
        &mut self,
        setting: &mut Setting<'_>,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Goal>>, Limit> {
        let sample = if self.tried < setting.breadth { DRAWS * setting.breadth } else { 0 };
        while self.drawn < self.all.unwrap_or(sample) {
            let floating = self.floating.iter().map(|(it, _)| DRAWS + it.border.len());
            setting.pay(floating.chain(self.hands.iter().map(Goal::extent)).sum(), budget)?;
            let deal = match self.all {
                Some(_) => self.numbered(),
                None => self.random(&setting.bounds, &mut setting.rng),
            };
            self.drawn += 1;
            let keeps_bounds = |hand: &Goal| {
                let range = setting.bounds.ranges.of_symbol(hand.symbol);
                range.is_some_and(|range| admits(range, &hand.counts(&setting.bounds)))
            };
            if deal.iter().all(|hand| keeps_bounds(hand) && !setting.bars(hand)) {
                self.tried += 1;
                return Ok(Some(deal));
            }
        }
        Ok(None)
    }

    fn numbered(&self) -> Vec<Goal> {
        let (mut deal, mut number) = (self.hands.clone(), self.drawn);
        for (component, fitting) in &self.floating {
            let hand = fitting.iter().nth(number % fitting.len()).unwrap_or_default();
            deal[hand].components.push(component.clone());
            number /= fitting.len();
        }
        deal
    }

    /// An even deal keeps a derivation shallow. After it, the odds range from even to all for one.
    fn random(&self, bounds: &Bounds, rng: &mut Rng) -> Vec<Goal> {
        let mut deal = self.hands.clone();
        let most = if self.drawn == 0 { 0 } else { 2 + self.floating.len().ilog2() };
        let odds: Vec<u64> = deal.iter().map(|_| 1 << rng.u32(..=most)).collect();
        let mut counts = deal.iter().map(|hand| hand.counts(bounds)).collect_vec();
        let (early, late) = self.floating.split_at(rng.u32(..self.floating.len() as u32) as usize);
        for (component, fitting) in late.iter().chain(early) {
            let roomy = fitting.filter(|at| has_room(component, (&deal[at], &counts[at]), bounds));
            let hand = lot(if roomy.is_empty() { *fitting } else { roomy }, &odds, rng);
            cells(component, &deal[hand].nodes, bounds).for_each(|(at, it)| counts[hand][at] += it);
            deal[hand].components.push(component.clone());
        }
        deal
    }
}

fn lot(hands: Set, odds: &[u64], rng: &mut Rng) -> usize {
    let (lot, mut sum) = (rng.u64(..hands.iter().map(|hand| odds[hand]).sum::<u64>()), 0);
    let has_won = |&hand: &usize| {
        sum += odds[hand];
        lot < sum
    };
    hands.iter().find(has_won).expect("the lot is below the sum")
}

fn fits(component: &Component, hand: &Goal, bounds: &Bounds) -> bool {
    let position = |node| hand.nodes.iter().position(|&at| at == node);
    let border: Option<Set> = component.open_nodes().map(position).collect();
    border.is_some_and(|border| bounds.has_border(hand.symbol, border))
        && has_room(component, (hand, &bounds.zeros(hand.nodes.len())), bounds)
}

fn has_room(component: &Component, (hand, counts): (&Goal, &Counts), bounds: &Bounds) -> bool {
    bounds.ranges.of_symbol(hand.symbol).is_some_and(|range| {
        cells(component, &hand.nodes, bounds)
            .all(|(at, count)| !range[at].is_exceeded_by((counts[at] + count) as usize))
    })
}
