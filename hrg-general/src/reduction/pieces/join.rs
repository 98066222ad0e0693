//! Makes one piece of several, together with the decorations that keep them from folding.

use smallvec::SmallVec;

use super::{MOST_PARTS, Origin, PieceId, Pieces, Status, Tally, count};
use crate::reduction::automaton::{Automaton, Question, TransitionId};

type Parts = SmallVec<[PieceId; MOST_PARTS as usize]>;

/// A join that has been looked up, and is yet to be made.
pub struct Plan {
    parts: Parts,
    tally: Tally,
    transition: TransitionId,
    /// The edges of its form.
    size: usize,
    pub folds: bool,
}

impl Pieces {
    /// A join of these pieces, unless its form would be too large.
    ///
    /// While a node has a decoration that several edges could take, none of them can fold. So an
    /// edge that is in the way of a fold is taken in, if the form is none the larger for it.
    pub(super) fn plan(&mut self, parts: &[PieceId], automaton: &mut Automaton) -> Option<Plan> {
        let mut plan = self.look_up(parts.into(), automaton)?;
        let mut next = 0;
        while let Some(&wanted) = automaton[plan.transition].wanted.get(next)
            && let Some(census) = &mut self.census
            && plan.size > 1
            && plan.parts.len() < MOST_PARTS as usize
        {
            let is_gone = |id: PieceId| matches!(self.pieces[id.index()].status, Status::Joined(_));
            let edges = census.pieces(plan.tally[usize::from(wanted.node)].0, wanted.kind, is_gone);
            let edge = edges
                .take(MOST_PARTS as usize)
                .find(|&id| !is_gone(id) && !plan.parts.contains(&id));
            let more = edge.map(|edge| plan.parts.iter().copied().chain([edge]).collect());
            match more.and_then(|parts| self.look_up(parts, automaton)) {
                Some(better) if better.size <= plan.size => (plan, next) = (better, 0),
                _ => next += 1,
            }
        }
        Some(plan)
    }

    /// Closes every node that has no other piece.
    fn look_up(&mut self, mut parts: Parts, automaton: &mut Automaton) -> Option<Plan> {
        parts.sort_unstable_by_key(|&id| automaton[self[id].state].colour);
        let (mut join, mut tally) = (std::mem::take(&mut self.join), Tally::new());
        join.clear();
        for &part in &parts {
            join.push_state(self[part].state);
            self.open_nodes(part).iter().for_each(|&node| join.push_node(count(&mut tally, node)));
        }
        join.finish((0..tally.len()).filter(|&at| self.is_closed_by(tally[at])).collect());
        let found = automaton.join(&join, |Question { tentacle, inside }| {
            let node = tally[usize::from(tentacle.node)].0;
            self.census.as_ref().is_none_or(|census| census.unfolded(node, tentacle.kind) > inside)
        });
        self.join = join;
        let transition = &automaton[found?];
        let (size, folds) = (transition.edges.len(), !transition.folds.is_empty());
        Some(Plan { parts, tally, transition: found?, size, folds })
    }

    pub(super) fn join(&mut self, plan: Plan, automaton: &Automaton) {
        let (transition, whole) = (&automaton[plan.transition], PieceId::new(self.len()));
        let node = |at: u8| plan.tally[usize::from(at)].0;
        plan.parts.iter().for_each(|&part| self.withdraw(part, Status::Joined(whole)));
        if let Some(census) = &mut self.census {
            transition.spent.iter().for_each(|spent| census.fold(node(spent.node), spent.kind));
        }
        let (origin, nodes) =
            (Origin::Join(plan.transition), transition.open.iter().map(|&at| node(at)));
        self.push((transition.target, plan.size), origin, nodes, &plan.parts);
        if automaton[transition.target].is_knot {
            self.pieces[whole.index()].status = Status::Knot;
            self.knots.push(whole);
        } else {
            self.schedule.push_piece(whole, self[whole].height);
        }
    }
}
