//! A state's triggers, their precedence and their conflicts (Definitions 9.3 and 9.4).

use hrg_core::Grammar;
use petgraph::algo::tarjan_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::dcfa::{Dcfa, StateId};
use super::follow::Follow;
use super::free_choice::Segments;
use super::ncfa::{Pseudo, Seen};
use hrg_core::shapes::Shapes;
use hrg_core::{Budget, Limit};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Action {
    /// By this transition of the state.
    Shift(usize),
    /// By this item of the state.
    Reduce(usize),
}

#[derive(Clone, Debug)]
pub(crate) struct Trigger {
    pub action: Action,
    /// Sorted, as is `follow_star`.
    pub follow: Vec<Pseudo>,
    pub follow_star: Vec<Pseudo>,
    /// Whether both sets hold `$`.
    pub can_end: bool,
    /// Whether it is proven that any edge or node that the move could take will do.
    pub is_free: bool,
}

impl Trigger {
    /// The pseudo-literals that announce `other` and may as well come later after this trigger.
    pub fn clashes<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = &'a Pseudo> {
        other.follow.iter().filter(|literal| self.follow_star.binary_search(literal).is_ok())
    }

    fn precedes(&self, other: &Self) -> bool {
        (self.can_end && other.can_end) || self.clashes(other).next().is_some()
    }
}

/// How one state chooses its move.
#[derive(Clone, Debug)]
pub(crate) struct Decision {
    /// In the order in which the parser tries them.
    pub triggers: Vec<Trigger>,
    /// The runs of triggers that precede each other in a cycle.
    pub conflicts: Vec<std::ops::Range<usize>>,
}

pub(super) struct Decider<'a> {
    pub grammar: &'a Grammar,
    pub shapes: &'a Shapes,
    pub dcfa: &'a Dcfa,
    pub first: Follow<'a>,
    pub any: Follow<'a>,
    pub segments: Segments<'a>,
}

impl Decider<'_> {
    pub fn decide(&self, id: StateId, budget: &mut Budget) -> Result<Decision, Limit> {
        let state = &self.dcfa[id];
        let shifts = (0..state.transitions.len())
            .filter(|&at| self.shapes[state.transitions[at].literal.shape].is_terminal)
            .map(|at| self.shift(id, at));
        let reductions = (0..state.items.len())
            .filter(|&at| state.items[at].next(self.grammar).is_none())
            .map(|at| self.reduction(id, at));
        let mut triggers = Vec::new();
        for trigger in shifts.chain(reductions) {
            let comparisons = triggers.len() * (1 + trigger.follow.len() / 16);
            budget.spend(4 + 2 * trigger.follow_star.len() + comparisons)?;
            triggers.push(trigger);
        }
        ordered(triggers, budget)
    }

    fn shift(&self, id: StateId, at: usize) -> Trigger {
        let transition = &self.dcfa[id].transitions[at];
        let literal = &transition.literal;
        let items = transition.advances.iter().map(|&(item, _)| item);
        let mut later: Vec<Pseudo> = items.flat_map(|item| self.any.of(id, item, 1).0).collect();
        // If no second such edge can ever be read, a valid graph offers no choice.
        let is_free = !later.contains(literal) || self.segments.commute(literal);
        later.push(literal.clone());
        let (follow, follow_star) = (vec![literal.clone()], sorted(later));
        Trigger { action: Action::Shift(at), follow, follow_star, can_end: false, is_free }
    }

    fn reduction(&self, id: StateId, at: usize) -> Trigger {
        let item = &self.dcfa[id].items[at];
        let (follow, can_end) = self.first.of(id, at, 0);
        let arity = self.grammar[item.rule].lhs().nodes.len();
        Trigger {
            action: Action::Reduce(at),
            follow: sorted(follow),
            follow_star: sorted(self.any.of(id, at, 0).0),
            can_end,
            // An attached node that is still unread has to be guessed.
            is_free: !item.nodes[..arity].contains(&Seen::Unread),
        }
    }
}

fn sorted(mut literals: Vec<Pseudo>) -> Vec<Pseudo> {
    literals.sort_unstable();
    literals.dedup();
    literals
}

/// Lemma 9.5. Of the possible orders it takes one that leaves the costliest look-ups to the end,
/// since the last trigger is taken by default.
fn ordered(mut triggers: Vec<Trigger>, budget: &mut Budget) -> Result<Decision, Limit> {
    triggers.sort_by_key(|trigger| {
        let unanchored =
            trigger.follow.iter().filter(|literal| literal.nodes.contains(&Seen::Read));
        (unanchored.count(), trigger.follow.len() + usize::from(trigger.can_end))
    });
    let mut waits_for = DiGraph::<(), ()>::new();
    let nodes: Vec<NodeIndex> = triggers.iter().map(|_| waits_for.add_node(())).collect();
    for (a, &first) in triggers.iter().zip(&nodes) {
        for (b, &second) in triggers.iter().zip(&nodes) {
            if first != second && a.precedes(b) {
                waits_for.add_edge(second, first, ());
            }
        }
        // Thousands of triggers that all clash would fill the memory.
        budget.spend(waits_for.edge_count() / 256)?;
    }
    let mut triggers: Vec<Option<Trigger>> = triggers.into_iter().map(Some).collect();
    let mut decision = Decision { triggers: Vec::new(), conflicts: Vec::new() };
    for mut component in tarjan_scc(&waits_for) {
        component.sort();
        let start = decision.triggers.len();
        decision.triggers.extend(component.iter().filter_map(|node| triggers[node.index()].take()));
        decision.conflicts.extend((component.len() > 1).then_some(start..decision.triggers.len()));
    }
    Ok(decision)
}
