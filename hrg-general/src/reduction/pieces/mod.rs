//! Joins the edges of a graph into ever larger pieces, by eliminating one node after another.
//!
//! The joins make a tree decomposition, over which the automaton runs as it is found.

mod agenda;
mod census;
mod dissolve;
mod join;
mod order;
#[cfg(test)]
mod tests;

use hashbrown::HashMap;
use hrg_core::{Budget, EdgeId, Limit, NodeId, id, scramble};
use smallvec::SmallVec;

use super::automaton::{Automaton, Join, StateId, TransitionId};
use census::Census;
pub use order::Order;
use order::{Job, Schedule};

id! {
    pub PieceId(u32)
}

/// A node with more pieces than this is a hub, and waits until they have been joined.
const MOST_PARTS: u32 = 16;

#[derive(Clone, Copy, Debug)]
pub enum Origin {
    Edge(EdgeId),
    Join(TransitionId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    /// It is on the agenda, and its nodes do not list it yet.
    New,
    Listed,
    /// No member has it, so it is joined no further.
    Knot,
    Joined(PieceId),
    Dissolved,
}

/// Some edges of the input. It is *open* at the nodes that have other edges too.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub state: StateId,
    pub origin: Origin,
    status: Status,
    first_node: u32,
    first_part: u32,
    nodes: u8,
    parts: u8,
    /// The edges of its form.
    size: u8,
    height: u16,
}

#[derive(Clone, Debug, Default)]
struct Node {
    /// The listed pieces that are open at it, and some that are listed no more.
    pieces: SmallVec<[PieceId; 4]>,
    /// How many outermost pieces are open at it, and how many of those are listed.
    degree: u32,
    listed: u32,
    /// Its place on the agenda.
    priority: Option<u16>,
    is_stale: bool,
}

/// The nodes of some pieces, each with the number of those that have it.
type Tally = SmallVec<[(NodeId, u32); 12]>;

#[derive(Debug)]
pub struct Pieces {
    pieces: Vec<Piece>,
    open_nodes: Vec<NodeId>,
    parts: Vec<PieceId>,
    nodes: Vec<Node>,
    /// The pieces whose nodes are all hubs, by the hash of their set of nodes.
    between_hubs: HashMap<u64, PieceId>,
    /// Without it, folds allow for any edge at an open node, as an edit may put one there.
    census: Option<Census>,
    schedule: Schedule,
    join: Join,
    outermost: usize,
    knots: Vec<PieceId>,
}

impl std::ops::Index<PieceId> for Pieces {
    type Output = Piece;
    fn index(&self, id: PieceId) -> &Piece {
        &self.pieces[id.index()]
    }
}

impl Pieces {
    pub fn new(order: Order, automaton: &Automaton, nodes: usize, edges: usize) -> Self {
        Self {
            pieces: Vec::with_capacity(2 * edges),
            open_nodes: Vec::with_capacity(4 * edges),
            parts: Vec::with_capacity(2 * edges),
            nodes: vec![Node::default(); nodes],
            between_hubs: HashMap::new(),
            census: None,
            schedule: Schedule::new(order, automaton.rules()),
            join: Join::default(),
            outermost: 0,
            knots: Vec::new(),
        }
    }

    /// How many there have been.
    pub fn len(&self) -> usize {
        self.pieces.len()
    }

    pub fn memory(&self) -> usize {
        size_of_val(&self.pieces[..])
            + size_of_val(&self.open_nodes[..])
            + size_of_val(&self.parts[..])
            + size_of_val(&self.nodes[..])
            + self.census.as_ref().map_or(0, Census::memory)
    }

    pub fn open_nodes(&self, id: PieceId) -> &[NodeId] {
        &self.open_nodes[self[id].first_node as usize..][..self[id].nodes.into()]
    }

    pub fn parts(&self, id: PieceId) -> &[PieceId] {
        &self.parts[self[id].first_part as usize..][..self[id].parts.into()]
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
        only.filter(|&piece| self[piece].nodes == 0)
    }

    /// Of a piece that is a join.
    pub fn lowest_part(&self, id: PieceId) -> PieceId {
        self.parts(id).iter().copied().min_by_key(|&part| self[part].height).unwrap_or(id)
    }

    /// The pieces that are in no member.
    pub fn knots(&self) -> &[PieceId] {
        &self.knots
    }

    /// Keeps a node open for good, for an edge that is in no piece.
    pub fn pin(&mut self, node: NodeId) {
        self.nodes[node.index()].degree += 1;
    }

    /// Adds a piece of one edge, whose nodes are distinct and not closed.
    pub fn push_edge(&mut self, edge: EdgeId, state: StateId, nodes: &[NodeId]) -> PieceId {
        let id = self.push((state, 1), Origin::Edge(edge), nodes.iter().copied(), &[]);
        self.schedule.push_edge(id);
        id
    }

    /// Says that each edge has its piece, and that no other will come.
    pub fn take_census(&mut self, automaton: &Automaton) {
        let tentacles = PieceId::first(self.len()).flat_map(|id| {
            let nodes = self.open_nodes(id);
            let all = automaton.input_tentacles(self[id].state).iter();
            all.map(move |tentacle| (nodes[usize::from(tentacle.node)], tentacle.kind, id))
        });
        self.census = Some(Census::new(self.nodes.len(), tentacles));
    }

    fn push(
        &mut self,
        (state, size): (StateId, usize),
        origin: Origin,
        nodes: impl ExactSizeIterator<Item = NodeId>,
        parts: &[PieceId],
    ) -> PieceId {
        self.pieces.push(Piece {
            state,
            origin,
            status: Status::New,
            first_node: self.open_nodes.len() as u32,
            first_part: self.parts.len() as u32,
            nodes: nodes.len() as u8,
            parts: parts.len() as u8,
            size: size as u8,
            height: self.height_above(parts),
        });
        for node in nodes {
            self.nodes[node.index()].degree += 1;
            self.open_nodes.push(node);
        }
        self.parts.extend_from_slice(parts);
        self.outermost += 1;
        PieceId::new(self.len() - 1)
    }

    fn height_above(&self, parts: &[PieceId]) -> u16 {
        parts.iter().map(|&part| self[part].height.saturating_add(1)).max().unwrap_or(0)
    }

    /// Joins pieces, and tells whether it came to an end before the automaton had done `work`.
    pub fn reduce(
        &mut self,
        automaton: &mut Automaton,
        work: usize,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        let (start, total) = (automaton.work(), self.outermost);
        while automaton.work() - start <= work {
            let before = automaton.work();
            match self.next_job() {
                None => return Ok(true),
                Some(Job::List(id)) => self.list(id, automaton),
                Some(Job::Bundle(id)) => self.bundle(id, automaton),
                Some(Job::Eliminate(node)) => self.eliminate(node, automaton),
            }
            let done = total.saturating_sub(self.outermost);
            budget.spend_at(1 + automaton.work() - before, done, total)?;
        }
        Ok(false)
    }

    /// Makes a piece known to its nodes, or else joins it with one that has the same nodes.
    fn list(&mut self, id: PieceId, automaton: &mut Automaton) {
        if self[id].status != Status::New {
            return;
        }
        if let Some(other) = self.parallel_to(id)
            && let Some(plan) = self.plan(&[other, id], automaton)
        {
            // Two decorations must stay apart, since each goes with an edge of its own.
            let is_edge = |id: PieceId| automaton.is_decoration(self[id].state);
            if self.census.is_none() || plan.folds || !is_edge(id) && !is_edge(other) {
                return self.join(plan, automaton);
            }
            self.schedule.push_bundle(id);
        }
        self.pieces[id.index()].status = Status::Listed;
        for at in 0..self[id].nodes.into() {
            let open = self.open_nodes(id)[at];
            let node = &mut self.nodes[open.index()];
            if node.pieces.len() >= 2 * node.listed as usize + 4 {
                node.pieces.retain(|id| self.pieces[id.index()].status == Status::Listed);
            }
            node.pieces.push(id);
            node.listed += 1;
            self.touch(open);
        }
    }

    /// Joins a piece with one that has the same nodes, although that folds nothing.
    fn bundle(&mut self, id: PieceId, automaton: &mut Automaton) {
        if self[id].status == Status::Listed
            && let Some(other) = self.parallel_to(id)
            && let Some(plan) = self.plan(&[other, id], automaton)
        {
            self.join(plan, automaton);
        }
    }

    fn eliminate(&mut self, id: NodeId, automaton: &mut Automaton) {
        let parts = self.nodes[id.index()].pieces.clone();
        self.nodes[id.index()].priority = None;
        if let Some(plan) = self.plan(&parts, automaton) {
            self.join(plan, automaton);
        }
    }

    fn parallel_to(&mut self, id: PieceId) -> Option<PieceId> {
        let nodes = self.open_nodes(id).iter();
        let quietest =
            nodes.clone().map(|node| &self.nodes[node.index()]).min_by_key(|at| at.degree);
        if let Some(node) = quietest.filter(|node| node.degree <= MOST_PARTS) {
            return node.pieces.iter().copied().find(|&other| self.is_parallel(id, other));
        }
        let hash = nodes.map(|node| scramble(node.index() as u64)).fold(0, u64::wrapping_add);
        self.between_hubs.insert(hash, id).filter(|&other| self.is_parallel(id, other))
    }

    fn is_parallel(&self, id: PieceId, other: PieceId) -> bool {
        other != id
            && (self[other].status, self[other].nodes) == (Status::Listed, self[id].nodes)
            && self.open_nodes(other).iter().all(|node| self.open_nodes(id).contains(node))
    }

    fn is_closed_by(&self, (node, pieces): (NodeId, u32)) -> bool {
        self.nodes[node.index()].degree == pieces
    }

    /// Ends a piece's time as an outermost one.
    fn withdraw(&mut self, id: PieceId, status: Status) {
        let was_listed =
            std::mem::replace(&mut self.pieces[id.index()].status, status) == Status::Listed;
        for at in 0..self[id].nodes.into() {
            let open = self.open_nodes(id)[at];
            let node = &mut self.nodes[open.index()];
            node.degree -= 1;
            node.listed -= u32::from(was_listed);
            node.priority = None;
        }
        self.outermost -= 1;
    }
}

/// Counts a node once more, and tells its number.
fn count(tally: &mut Tally, node: NodeId) -> usize {
    let at = tally.iter().position(|&(known, _)| known == node).unwrap_or_else(|| {
        tally.push((node, 0));
        tally.len() - 1
    });
    tally[at].1 += 1;
    at
}
