//! The order of elimination. Any order is sound, and a good one keeps the forms few and small.

use std::collections::VecDeque;

use hrg_core::NodeId;
use itertools::Itertools;

use super::agenda::Agenda;
use super::{MOST_PARTS, PieceId, Pieces, Status, Tally, count};
use crate::reduction::logic::{MOST_TENTACLES, Rules};
use crate::set::Set;

/// How many amounts of fill, and how many sizes of forms, set nodes apart.
const FILLS: usize = 8;
const SIZES: usize = 16;
/// So many edges are taken up at a time, which keeps their pieces in the cache.
const BATCH: usize = 2000;
/// Up to so many open nodes, any order finds a decomposition if there is one.
const SAFE_WIDTH: usize = 2;
/// A tree that is balanced at all is lower than this.
const HEIGHTS: usize = 128;

#[derive(Clone, Copy, Debug)]
pub enum Order {
    /// The fewest open nodes first. Of those the least fill, that is, the fewest pairs of open
    /// nodes that had no piece in common before, and then the smallest form.
    Narrowest,
    /// The lowest tree first, among the joins that leave no more open nodes than this. That takes
    /// more forms, and an edit then undoes few joins.
    Lowest { width: usize },
}

#[derive(Clone, Copy, Debug)]
pub enum Job {
    List(PieceId),
    Bundle(PieceId),
    Eliminate(NodeId),
}

#[derive(Debug)]
pub struct Schedule {
    order: Order,
    /// The edges of a form that has only as many as it takes to fold by the largest rule.
    usual_size: usize,
    /// The most tentacles of a nonterminal.
    widest: usize,
    agenda: Agenda<Job>,
    /// The nodes whose pieces have changed since their priority was found.
    stale: Vec<NodeId>,
    /// The greatest priority that has had its turn.
    reached: usize,
    /// The edges that are not on the agenda yet.
    waiting: VecDeque<PieceId>,
}

impl Schedule {
    pub fn new(order: Order, rules: &Rules) -> Self {
        // The rule's own edges, and one at either end that shows what they are.
        let (usual_size, widest) = (rules.largest + 2, rules.widest);
        let (agenda, stale, waiting) = (Agenda::new(), Vec::new(), VecDeque::new());
        Self { order, usual_size, widest, agenda, stale, reached: 0, waiting }
    }

    /// By height, parallel pieces meet as in a tournament.
    pub fn push_piece(&mut self, id: PieceId, height: u16) {
        let priority = match self.order {
            Order::Narrowest => 0,
            Order::Lowest { .. } => 3 * usize::from(height).min(HEIGHTS - 1),
        };
        self.agenda.push(priority, Job::List(id));
    }

    pub fn push_edge(&mut self, id: PieceId) {
        match self.order {
            Order::Narrowest => self.waiting.push_back(id),
            Order::Lowest { .. } => self.push_piece(id, 0),
        }
    }

    /// For parallel edges that do not fold: after all that might take one of them away.
    pub fn push_bundle(&mut self, id: PieceId) {
        self.agenda.push(self.by_width(self.widest + 2), Job::Bundle(id));
    }

    /// Where the priorities begin that go by width.
    fn by_width(&self, width: usize) -> usize {
        let first = if let Order::Lowest { .. } = self.order { 3 * HEIGHTS } else { 1 };
        first + width * FILLS * SIZES
    }
}

impl Pieces {
    /// Notes that a node's pieces have changed.
    #[inline]
    pub(super) fn touch(&mut self, id: NodeId) {
        let node = &mut self.nodes[id.index()];
        node.priority = None;
        if node.degree <= MOST_PARTS && !std::mem::replace(&mut node.is_stale, true) {
            self.schedule.stale.push(id);
        }
    }

    pub(super) fn next_job(&mut self) -> Option<Job> {
        if let Some((_, job)) = self.schedule.agenda.pop_below(1) {
            return Some(job);
        }
        while let Some(id) = self.schedule.stale.pop() {
            let priority = self.priority(id);
            let node = &mut self.nodes[id.index()];
            (node.is_stale, node.priority) = (false, priority.map(|priority| priority as u16));
            if let Some(priority) = priority {
                self.schedule.agenda.push(priority, Job::Eliminate(id));
            }
        }
        let schedule = &mut self.schedule;
        // What lies around a knot cannot shrink, and would only be joined ever wider.
        let end = match self.knots[..] {
            _ if !schedule.waiting.is_empty() => schedule.by_width(SAFE_WIDTH + 1),
            [] => usize::MAX,
            _ => schedule.by_width(schedule.widest + 1).max(schedule.reached + 1),
        };
        loop {
            let Some((priority, job)) = schedule.agenda.pop_below(end) else {
                let batch = schedule.waiting.drain(..BATCH.min(schedule.waiting.len()));
                batch.for_each(|id| schedule.agenda.push(0, Job::List(id)));
                return schedule.agenda.pop_below(1).map(|(_, job)| job);
            };
            let is_due = |id: NodeId| self.nodes[id.index()].priority == Some(priority as u16);
            if !matches!(job, Job::Eliminate(id) if !is_due(id)) {
                schedule.reached = schedule.reached.max(priority);
                return Some(job);
            }
        }
    }

    /// `None` if the node cannot be eliminated now.
    fn priority(&mut self, id: NodeId) -> Option<usize> {
        let node = &mut self.nodes[id.index()];
        (node.listed == node.degree && (1..=MOST_PARTS).contains(&node.degree)).then_some(())?;
        if node.pieces.len() > node.listed as usize {
            node.pieces.retain(|id| self.pieces[id.index()].status == Status::Listed);
        }
        let (parts, mut tally, mut size) = (&self.nodes[id.index()].pieces, Tally::new(), 0);
        for &part in parts {
            size += usize::from(self[part].size);
            self.open_nodes(part).iter().for_each(|&node| _ = count(&mut tally, node));
        }
        let open = tally.iter().filter(|&&counted| !self.is_closed_by(counted));
        let width = open.clone().count();
        // The open nodes may become the tentacles of one edge.
        (width <= MOST_TENTACLES && tally.len() <= Set::CAPACITY).then_some(())?;
        // A piece that grows and does not fold is being parsed from the outside in. It has to wait
        // for what lies within, so each doubling counts as one more open node.
        let excess = size.div_ceil(self.schedule.usual_size).next_power_of_two().ilog2() as usize;
        if let Order::Lowest { width: widest } = self.schedule.order
            && width <= widest
            && excess == 0
        {
            let height = usize::from(self.height_above(parts) - 1).min(HEIGHTS - 1);
            return Some(3 * height + 1 + usize::from(width == widest));
        }
        let mut fill = 0;
        if width > SAFE_WIDTH {
            let strangers =
                open.tuple_combinations().filter(|(a, b)| !self.are_neighbours(a.0, b.0));
            fill = strangers.take(FILLS - 1).count();
        }
        Some(self.schedule.by_width(width + excess) + fill * SIZES + size.min(SIZES - 1))
    }

    /// Two hubs count as neighbours.
    fn are_neighbours(&self, a: NodeId, b: NodeId) -> bool {
        let degree = |node: NodeId| self.nodes[node.index()].degree;
        let (quiet, other) = if degree(a) <= degree(b) { (a, b) } else { (b, a) };
        let has_other = |&id: &PieceId| {
            self[id].status == Status::Listed && self.open_nodes(id).contains(&other)
        };
        degree(quiet) > MOST_PARTS || self.nodes[quiet.index()].pieces.iter().any(has_other)
    }
}
