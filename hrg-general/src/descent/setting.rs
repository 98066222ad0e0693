//! What all goals of a descent share.

use fastrand::Rng;
use hashbrown::HashSet;
use hrg_core::{Budget, Grammar, Limit};

use super::bounds::Bounds;
use super::explorer::Explorer;
use super::goal::{Goal, Likeness};

/// A step to a neighbour is this much cheaper than the look-up that a unit of work stands for.
const STEPS_A_UNIT: usize = 4;

pub struct Setting<'a> {
    pub grammar: &'a Grammar,
    pub explorer: Explorer,
    pub bounds: Bounds,
    pub rng: Rng,
    /// For each node, whether a solved goal has made it.
    pub is_made: Vec<bool>,
    /// The goals that have failed in this round, or are being tried.
    pub barred: HashSet<Likeness>,
    /// How many alternatives this round tries where it does not try all.
    pub breadth: usize,
    /// Whether this round has left any alternative out.
    pub has_pruned: bool,
}

impl Setting<'_> {
    pub fn is_first_round(&self) -> bool {
        self.breadth == 1
    }

    /// The first round takes it that a component which has failed alone fails among others too.
    pub fn bars(&self, goal: &Goal) -> bool {
        let colours = &self.explorer.colours;
        self.barred.contains(&goal.likeness(colours))
            || self.is_first_round() && goal.singly(colours).any(|it| self.barred.contains(&it))
    }

    /// Later rounds try the alternatives in another order.
    pub fn vary<T>(&mut self, alternatives: &mut [T]) {
        if !self.is_first_round() {
            self.rng.shuffle(alternatives);
        }
    }

    /// Pays for the work so far, and for this much more.
    pub fn pay(&mut self, work: usize, budget: &mut Budget) -> Result<(), Limit> {
        budget.spend(1 + (std::mem::take(&mut self.explorer.work) + work) / STEPS_A_UNIT)
    }
}
