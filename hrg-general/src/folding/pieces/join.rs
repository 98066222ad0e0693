//! Makes one piece of several, together with the decorations that keep them from folding.

use super::{MOST_PARTS, Origin, Piece, PieceId, Pieces, Status};
use crate::folding::automaton::{Access, Automaton, Question, TransitionId};

/// What comes of the join that was looked up last, which is yet to be made.
#[derive(Clone, Copy)]
pub struct Plan {
    transition: TransitionId,
    /// The edges of its form.
    size: u8,
    pub folds: bool,
}

impl Pieces {
    /// A join of the pieces in `joining`, unless its form would be too large.
    #[inline]
    pub(super) fn plan(&mut self, automaton: &mut Access<'_>) -> Option<Plan> {
        let plan = self.look_up(automaton)?;
        match automaton[plan.transition].wanted.is_empty() {
            true => Some(plan),
            false => self.decorate(plan, automaton),
        }
    }

    /// While a node has a decoration that several edges could take, none of them can fold. So an
    /// edge that is in the way of a fold is taken in, if the form is none the larger for it.
    fn decorate(&mut self, mut plan: Plan, automaton: &mut Access<'_>) -> Option<Plan> {
        let mut next = 0;
        while let Some(&wanted) = automaton[plan.transition].wanted.get(next)
            && let Some(census) = &mut self.census
            && plan.size > 1
            && self.joining.len() < MOST_PARTS as usize
        {
            next += 1;
            let is_gone = |id: PieceId| self.pieces[id.index()].status == Status::Joined;
            let edges = census.decorations(self.join_nodes.node(wanted.node), wanted.kind, is_gone);
            let is_free = |&id: &PieceId| !is_gone(id) && !self.joining.contains(&id);
            let Some(edge) = edges.take(MOST_PARTS as usize).find(is_free) else { continue };
            self.joining.push(edge);
            match self.look_up(automaton) {
                Some(better) if better.size <= plan.size => (plan, next) = (better, 0),
                _ => {
                    self.joining.retain(|&part| part != edge);
                    self.look_up(automaton)?;
                }
            }
        }
        Some(plan)
    }

    /// Closes every node that has no other piece.
    fn look_up(&mut self, automaton: &mut Access<'_>) -> Option<Plan> {
        let Self { pieces, apart, nodes, joining, join_nodes, join, census, .. } = self;
        let colour = |id: &PieceId| automaton[pieces[id.index()].state].colour;
        match &mut joining[..] {
            [a, b] => (*a, *b) = if colour(a) <= colour(b) { (*a, *b) } else { (*b, *a) },
            parts => parts.sort_by_key(colour),
        }
        join.clear();
        join_nodes.clear();
        for piece in joining.iter().map(|part| &pieces[part.index()]) {
            let open = piece.open_nodes(apart).iter();
            join.push(piece.state, open.map(|&id| join_nodes.count(id, &mut nodes[id.index()])));
        }
        join_nodes.open()?;
        join.closed = join_nodes.closed;
        let transition = automaton.join(join, |Question { tentacle, inside }| {
            let node = join_nodes.node(tentacle.node);
            nodes[node.index()].is_pinned
                || census
                    .as_ref()
                    .is_none_or(|census| census.unfolded(node, tentacle.kind) > inside)
        })?;
        let found = &automaton[transition];
        Some(Plan { transition, size: found.edges.len() as u8, folds: !found.folds.is_empty() })
    }

    pub(super) fn join(&mut self, plan: Plan, automaton: &Automaton) {
        let (transition, whole) = (&automaton[plan.transition], PieceId::new(self.len()));
        let mut height = 0;
        for at in 0..self.joining.len() {
            let part = self.joining[at];
            self.withdraw(part, Status::Joined);
            self.pieces[part.index()].whole = whole;
            self.parts.push(part);
            height = height.max(self[part].height.saturating_add(1));
        }
        if let Some(census) = &mut self.census {
            transition
                .spent
                .iter()
                .for_each(|it| census.fold(self.join_nodes.node(it.node), it.kind));
        }
        let origin = Origin::Join(plan.transition);
        let mut piece =
            Piece::new(transition.target, origin, [plan.size, height], self.parts.len());
        piece.open_at(transition.open.iter().map(|&at| self.join_nodes.node(at)), &mut self.apart);
        if automaton[transition.target].is_knot {
            piece.status = Status::Knot;
            self.knots.push(whole);
        } else {
            self.schedule.push_piece(whole, height);
        }
        self.push(piece);
    }
}
