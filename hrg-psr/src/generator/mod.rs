//! The generator: grammar, nCFA, dCFA, Follow sets, triggers.
//!
//! It follows Drewes, Hoffmann and Minas, *Formalization and Correctness of Predictive
//! Shift-Reduce Parsers for Graph Grammars based on Hyperedge Replacement*, "the paper" below.

mod dcfa;
mod first;
mod follow;
mod free_choice;
mod ncfa;
mod reorder;
mod start_nodes;
mod triggers;

pub use dcfa::StateId;
pub(crate) use dcfa::{Dcfa, Source, Start, Transition};
use hrg_core::Grammar;
pub(crate) use ncfa::{Item, Param, Pseudo, Seen};
pub(crate) use reorder::{Reordering, reorder};
pub(crate) use start_nodes::StartNodes;
pub(crate) use triggers::{Action, Decision, Trigger};

use dcfa::{Builder, Params};
use first::Reach;
use follow::Follow;
use free_choice::Segments;
use hrg_core::shapes::Shapes;
use hrg_core::{Budget, Limit};
use triggers::Decider;

/// A dCFA with the triggers of its states.
#[derive(Clone, Debug)]
pub(crate) struct Automaton {
    pub starts: Vec<Start>,
    pub dcfa: Dcfa,
    pub decisions: Vec<Decision>,
}

impl Automaton {
    pub fn conflict_count(&self) -> usize {
        self.decisions.iter().map(|decision| decision.conflicts.len()).sum()
    }

    /// Whether a PSR parser can run on it.
    pub fn is_predictive(&self) -> bool {
        self.dcfa.is_exact && self.conflict_count() == 0
    }

    /// Whether it is predictive but for the choice among shifts, as where a node's edges may come
    /// in any order.
    pub fn has_only_shift_conflicts(&self) -> bool {
        let is_shift = |trigger: &Trigger| matches!(trigger.action, Action::Shift(_));
        self.dcfa.is_exact
            && self.decisions.iter().all(|Decision { triggers, conflicts }| {
                conflicts.iter().all(|run| triggers[run.clone()].iter().all(is_shift))
            })
    }

    /// How many of its moves may have to guess an edge or a node.
    pub fn guess_count(&self) -> usize {
        let triggers = self.decisions.iter().flat_map(|decision| &decision.triggers);
        triggers.filter(|trigger| !trigger.is_free).count()
    }
}

/// Builds automata for one grammar, in one order of its right-hand sides.
pub(crate) struct Generator<'a> {
    pub grammar: &'a Grammar,
    pub shapes: &'a Shapes,
    pub max_states: usize,
    /// Whether to give up at the first sign of an infinite dCFA, which may prove false.
    pub is_hasty: bool,
}

impl Generator<'_> {
    /// The work that the generator may spend for each state that it may build.
    pub const WORK_A_STATE: usize = 200;

    fn widest_rule(&self) -> usize {
        self.grammar.rules().map(|rule| self.grammar[rule].nodes().len()).max().unwrap_or(0)
    }

    /// The automaton of Algorithm 1, unless that seems to diverge.
    pub fn exact(&self, starts: &[Start], budget: &mut Budget) -> Result<Automaton, Limit> {
        self.decide(starts, self.exact_dcfa(starts, budget)?, budget)
    }

    fn exact_dcfa(&self, starts: &[Start], budget: &mut Budget) -> Result<Dcfa, Limit> {
        // The parameters of an infinite dCFA pile up without end, so any generous bound will do.
        let most = self.widest_rule() * if self.is_hasty { 1 } else { 2 } + 1;
        self.dcfa(starts, Params::Diverge(most), budget)
    }

    /// The finest approximation that the allowance allows.
    pub fn approximate(&self, starts: &[Start], budget: &mut Budget) -> Result<Automaton, Limit> {
        let halved = |&most: &usize| (most > 0).then_some(most / 2);
        std::iter::successors(Some(self.widest_rule()), halved)
            .find_map(|most| {
                let share = budget.work_left() / if most > 0 { 8 } else { 1 };
                let build = |budget: &mut Budget| {
                    self.decide(starts, self.dcfa(starts, Params::Forget(most), budget)?, budget)
                };
                budget.share(share, build).ok()
            })
            .ok_or(Limit::Work)
    }

    fn dcfa(&self, starts: &[Start], params: Params, budget: &mut Budget) -> Result<Dcfa, Limit> {
        let Self { grammar, shapes, max_states, .. } = *self;
        Builder { grammar, shapes, params, max_states }.build(starts, budget)
    }

    fn decide(
        &self,
        starts: &[Start],
        dcfa: Dcfa,
        budget: &mut Budget,
    ) -> Result<Automaton, Limit> {
        let Self { grammar, shapes, .. } = *self;
        // The parser's tables have a column for each symbol and each tentacle.
        budget.spend(
            dcfa.states.len().saturating_mul(grammar.symbols().len() + shapes.tentacle_count()) / 4,
        )?;
        let decider = Decider {
            grammar,
            shapes,
            dcfa: &dcfa,
            first: Follow::new(&dcfa, grammar, shapes, Reach::First, budget)?,
            any: Follow::new(&dcfa, grammar, shapes, Reach::Any, budget)?,
            segments: Segments::new(grammar, shapes),
        };
        let decisions =
            StateId::first(dcfa.states.len()).map(|state| decider.decide(state, budget));
        let decisions = decisions.collect::<Result<_, _>>()?;
        drop(decider);
        Ok(Automaton { starts: starts.to_vec(), dcfa, decisions })
    }
}
