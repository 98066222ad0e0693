//! Joins the edges of a graph into ever larger pieces, by eliminating one node after another.
//!
//! The joins make a tree decomposition, over which the automaton runs as it is found.

mod agenda;
mod census;
mod dissolve;
mod join;
mod join_nodes;
mod listing;
mod order;
mod piece;
#[cfg(test)]
mod tests;

use std::mem::replace;
use std::num::NonZero;

use hashbrown::HashMap;
use hrg_core::{Budget, EdgeId, Limit, NodeId, scramble};
use smallvec::SmallVec;

use super::automaton::{Access, Automaton, Join, StateId};
use census::Census;
use join::Plan;
use join_nodes::JoinNodes;
pub use order::Order;
use order::{Job, Schedule};
pub use piece::{Origin, PieceId};
use piece::{Piece, Status};

/// A node with more pieces than this is a hub, and waits until they have been joined.
const MOST_PARTS: u32 = 16;

#[derive(Clone, Debug, Default)]
struct Node {
    /// The listed pieces that are open at it, and some that are listed no more.
    pieces: SmallVec<[PieceId; 4]>,
    /// How many outermost pieces are open at it, and how many of those are listed.
    degree: u32,
    listed: u32,
    /// Its place on the agenda.
    priority: Option<NonZero<u16>>,
    is_stale: bool,
    /// Whether it has edges that are in no piece, and so may have any.
    is_pinned: bool,
    /// The last that a [`JoinNodes`] gave it.
    number: u8,
}

#[derive(Debug)]
pub struct Pieces {
    pieces: Vec<Piece>,
    /// The open nodes of the pieces that have many.
    apart: Vec<NodeId>,
    parts: Vec<PieceId>,
    nodes: Vec<Node>,
    /// The pieces whose nodes are all hubs, by the hash of their set of nodes.
    between_hubs: HashMap<u64, PieceId>,
    /// With no census, folds allow for any edge at an open node, as an edit may put one there.
    census: Option<Census>,
    schedule: Schedule,
    /// The join that was looked up last: its parts, its nodes and its key.
    joining: Vec<PieceId>,
    join_nodes: Box<JoinNodes>,
    join: Join,
    outermost: usize,
    knots: Vec<PieceId>,
}

impl std::ops::Index<PieceId> for Pieces {
    type Output = Piece;
    #[inline]
    fn index(&self, id: PieceId) -> &Piece {
        &self.pieces[id.index()]
    }
}

impl Pieces {
    pub fn new(order: Order, automaton: &Automaton, nodes: usize, edges: usize) -> Self {
        Self {
            pieces: Vec::with_capacity(2 * edges),
            apart: Vec::new(),
            parts: Vec::with_capacity(2 * edges),
            nodes: vec![Node::default(); nodes],
            between_hubs: HashMap::new(),
            census: None,
            schedule: Schedule::new(order, automaton.rules()),
            joining: Vec::new(),
            join_nodes: JoinNodes::new(),
            join: Join::default(),
            outermost: 0,
            knots: Vec::new(),
        }
    }

    /// How many pieces there have been, joined or not.
    pub fn len(&self) -> usize {
        self.pieces.len()
    }

    pub fn memory(&self) -> usize {
        size_of_val(&self.pieces[..])
            + size_of_val(&self.apart[..])
            + size_of_val(&self.parts[..])
            + size_of_val(&self.nodes[..])
            + self.census.as_ref().map_or(0, Census::memory)
    }

    #[inline(always)]
    pub fn open_nodes(&self, id: PieceId) -> &[NodeId] {
        self[id].open_nodes(&self.apart)
    }

    #[inline]
    pub fn parts(&self, id: PieceId) -> &[PieceId] {
        let start = id.index().checked_sub(1).map_or(0, |before| self.pieces[before].parts_end);
        &self.parts[start as usize..self[id].parts_end as usize]
    }

    /// The pieces that are part of no other, the newest first.
    pub fn outermost(&self) -> impl Iterator<Item = PieceId> + '_ {
        let is_outermost =
            |&id: &PieceId| matches!(self[id].status, Status::New | Status::Listed | Status::Knot);
        PieceId::first(self.len()).rev().filter(is_outermost).take(self.outermost)
    }

    /// The one piece that has all edges, if it has come to that.
    pub fn whole(&self) -> Option<PieceId> {
        let only = (self.outermost == 1).then(|| self.outermost().next()).flatten();
        only.filter(|&piece| self.open_nodes(piece).is_empty())
    }

    /// The part of a join that is the fewest joins high.
    pub fn lowest_part(&self, id: PieceId) -> PieceId {
        self.parts(id).iter().copied().min_by_key(|&part| self[part].height).unwrap_or(id)
    }

    /// The pieces that are in no member.
    pub fn knots(&self) -> &[PieceId] {
        &self.knots
    }

    /// How many outermost pieces are open at a node.
    #[inline]
    pub fn degree(&self, node: NodeId) -> u32 {
        self.nodes[node.index()].degree
    }

    /// Keeps a node open for good, for an edge that is in no piece.
    pub fn pin(&mut self, node: NodeId) {
        let node = &mut self.nodes[node.index()];
        node.degree += u32::from(!replace(&mut node.is_pinned, true));
    }

    /// Adds a piece of one edge, whose nodes are distinct and not closed.
    #[inline]
    pub fn push_edge(&mut self, edge: EdgeId, state: StateId, nodes: &[NodeId]) -> PieceId {
        let mut piece = Piece::new(state, Origin::Edge(edge), [1, 0], self.parts.len());
        piece.open_at(nodes.iter().copied(), &mut self.apart);
        let id = self.push(piece);
        self.schedule.push_edge(id);
        id
    }

    /// Adds a piece that was made elsewhere, and has this number there.
    pub fn push_made(
        &mut self,
        number: usize,
        state: StateId,
        nodes: &[NodeId],
        automaton: &Automaton,
    ) {
        let id = self.push_edge(EdgeId::new(number), state, nodes);
        self.pieces[id.index()].size = automaton[state].form.edges.len() as u8;
        if automaton[state].is_knot {
            self.pieces[id.index()].status = Status::Knot;
            self.knots.push(id);
        }
    }

    /// Says that each edge has its piece, and that no other will come.
    pub fn take_census(&mut self, automaton: &Automaton) {
        let edges = PieceId::first(self.len()).map(|id| (id, self[id].state, self.open_nodes(id)));
        self.census = Some(Census::new(self.nodes.len(), edges, automaton));
    }

    #[inline(always)]
    fn push(&mut self, piece: Piece) -> PieceId {
        piece.open_nodes(&self.apart).iter().for_each(|node| self.nodes[node.index()].degree += 1);
        self.pieces.push(piece);
        self.outermost += 1;
        PieceId::new(self.len() - 1)
    }

    /// Joins pieces, and tells whether it came to an end before the automaton had done `work`.
    pub fn reduce(
        &mut self,
        automaton: &mut Access<'_>,
        work: usize,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        let (start, total) = (automaton.work(), self.outermost);
        let mut now = start;
        while now - start <= work {
            match self.next_job() {
                None => return Ok(true),
                Some(Job::List(id)) => self.list(id, automaton),
                Some(Job::Bundle(id)) => self.bundle(id, automaton),
                Some(job @ (Job::Rank(node) | Job::Eliminate(node))) => {
                    let is_due = matches!(job, Job::Eliminate(_)) || self.rank(node, usize::MAX);
                    if is_due {
                        self.eliminate(node, automaton);
                    }
                }
            }
            let (before, done) =
                (replace(&mut now, automaton.work()), total.saturating_sub(self.outermost));
            budget.spend_at(1 + now - before, done, total)?;
        }
        Ok(false)
    }

    /// Makes a piece known to its nodes, or else joins it with one that has the same nodes.
    fn list(&mut self, id: PieceId, automaton: &mut Access<'_>) {
        if self[id].status != Status::New {
            return;
        }
        if let Some((other, plan)) = self.plan_parallel(id, automaton) {
            // Two decorations must stay apart, since each goes with an edge of its own.
            let is_edge = |id: PieceId| automaton.is_decoration(self[id].state);
            if self.census.is_none() || plan.folds || !is_edge(id) && !is_edge(other) {
                return self.join(plan, automaton);
            }
            self.schedule.push_bundle(id);
        }
        self.pieces[id.index()].status = Status::Listed;
        for &open in self.pieces[id.index()].open_nodes(&self.apart) {
            let node = &mut self.nodes[open.index()];
            if node.pieces.len() >= node.pieces.capacity().max(2 * node.listed as usize) {
                node.sweep(&self.pieces);
            }
            node.pieces.push(id);
            node.listed += 1;
            self.schedule.touch(open, node);
        }
    }

    /// Joins a piece with one that has the same nodes, although that folds nothing.
    fn bundle(&mut self, id: PieceId, automaton: &mut Access<'_>) {
        if self[id].status == Status::Listed
            && let Some((_, plan)) = self.plan_parallel(id, automaton)
        {
            self.join(plan, automaton);
        }
    }

    fn eliminate(&mut self, id: NodeId, automaton: &mut Access<'_>) {
        let node = &mut self.nodes[id.index()];
        node.priority = None;
        self.joining.clear();
        node.pieces.iter().for_each(|&part| self.joining.push(part));
        if let Some(plan) = self.plan(automaton) {
            self.join(plan, automaton);
        }
    }

    /// The join of a piece with one that has the same nodes.
    #[inline]
    fn plan_parallel(
        &mut self,
        id: PieceId,
        automaton: &mut Access<'_>,
    ) -> Option<(PieceId, Plan)> {
        let other = self.parallel_to(id)?;
        self.joining.clear();
        self.joining.extend([other, id]);
        Some((other, self.plan(automaton)?))
    }

    #[inline]
    fn parallel_to(&mut self, id: PieceId) -> Option<PieceId> {
        let nodes = self[id].open_nodes(&self.apart);
        let quietest =
            nodes.iter().map(|node| &self.nodes[node.index()]).min_by_key(|at| at.degree);
        let is_parallel = |&other: &PieceId| {
            let others = self[other].open_nodes(&self.apart);
            (other != id) & (self[other].status == Status::Listed) & (others.len() == nodes.len())
                && others
                    .iter()
                    .fold(true, |all, node| all & self[id].is_open_at(*node, &self.apart))
        };
        if let Some(node) = quietest.filter(|node| node.degree <= MOST_PARTS) {
            return node.pieces.iter().copied().find(is_parallel);
        }
        let hash =
            nodes.iter().map(|node| scramble(node.index() as u64)).fold(0, u64::wrapping_add);
        let other = self.between_hubs.get(&hash).copied().filter(is_parallel);
        self.between_hubs.insert(hash, id);
        other
    }

    /// Ends a piece's time as an outermost one.
    #[inline(always)]
    fn withdraw(&mut self, id: PieceId, status: Status) {
        let piece = &mut self.pieces[id.index()];
        let was_listed = replace(&mut piece.status, status) == Status::Listed;
        for open in piece.open_nodes(&self.apart) {
            let node = &mut self.nodes[open.index()];
            node.degree -= 1;
            node.listed -= u32::from(was_listed);
            node.priority = None;
        }
        self.outermost -= 1;
    }
}

impl Node {
    /// Drops the pieces that are listed no more, with no branch to mispredict.
    #[inline(always)]
    fn sweep(&mut self, all: &[Piece]) {
        let (pieces, mut kept) = (&mut self.pieces[..], 0);
        for at in 0..pieces.len() {
            pieces[kept] = pieces[at];
            kept += usize::from(all[pieces[at].index()].status == Status::Listed);
        }
        self.pieces.truncate(kept);
    }
}
