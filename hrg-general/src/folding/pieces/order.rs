//! The order of elimination. Any order is sound, and a good one keeps the forms few and small.

use std::collections::VecDeque;
use std::hint::select_unpredictable;
use std::mem::replace;
use std::num::NonZero;

use hrg_core::NodeId;

use super::agenda::Agenda;
use super::{MOST_PARTS, Node, PieceId, Pieces, Status};
use crate::folding::logic::{MOST_TENTACLES, Rules};
use crate::set::Set;

/// How many amounts of fill, and how many sizes of forms, set nodes apart.
const FILLS: usize = 8;
const SIZES: usize = 16;
/// So many edges are taken up at a time, which keeps their pieces in the cache.
const BATCH: usize = 2000;
/// Up to so many open nodes, any order finds a decomposition if there is one.
const SAFE_WIDTH: usize = 2;
/// A node with no more neighbours than that has at most so many pieces, once they are bundled.
const FEW_PARTS: u32 = 1 << SAFE_WIDTH;
/// A tree that is balanced at all is lower than this.
const HEIGHTS: usize = 128;

#[derive(Clone, Copy, Debug)]
pub enum Order {
    /// The fewest open nodes first. Of those the least fill, that is, the fewest pairs of open
    /// nodes that had no piece in common before, and then the smallest form.
    Narrowest,
    /// The order of [`Self::Narrowest`], up to the joins that are too wide to be made before the
    /// whole graph is known.
    Narrow,
    /// The lowest tree first, among the joins that leave no more open nodes than this. That takes
    /// more forms, and an edit then undoes few joins.
    Lowest { width: usize },
}

#[derive(Clone, Copy, Debug)]
pub enum Job {
    List(PieceId),
    Bundle(PieceId),
    /// Finds the priority of a node whose turn could not come any sooner.
    Rank(NodeId),
    Eliminate(NodeId),
}

#[derive(Debug)]
pub struct Schedule {
    order: Order,
    /// The edges of a form that has only as many as it takes to fold by the largest rule.
    usual_size: usize,
    /// The most tentacles of a nonterminal.
    widest: usize,
    /// Whether parallel pieces are joined at once, so that a node with many pieces is wide.
    is_bundled: bool,
    has_wide_edges: bool,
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
        let is_bundled = rules.decorations.is_empty();
        let mut literals = rules.productions.iter().flat_map(|production| &production.rhs);
        let has_wide_edges =
            literals.any(|it| rules[it.symbol].is_terminal && it.terms().len() > SAFE_WIDTH);
        let (agenda, stale, waiting) = (Agenda::new(), Vec::new(), VecDeque::new());
        Self {
            order,
            usual_size,
            widest,
            agenda,
            stale,
            is_bundled,
            has_wide_edges,
            reached: 0,
            waiting,
        }
    }

    /// By height, parallel pieces meet as in a tournament.
    #[inline]
    pub fn push_piece(&mut self, id: PieceId, height: u8) {
        let priority = match self.order {
            Order::Narrowest | Order::Narrow => 0,
            Order::Lowest { .. } => 3 * usize::from(height).min(HEIGHTS - 1),
        };
        self.agenda.push(priority, Job::List(id));
    }

    pub fn push_edge(&mut self, id: PieceId) {
        match self.order {
            Order::Narrowest | Order::Narrow => self.waiting.push_back(id),
            Order::Lowest { .. } => self.push_piece(id, 0),
        }
    }

    /// Plans the join of parallel edges that do not fold. It comes after every join that might
    /// take one of them away.
    pub fn push_bundle(&mut self, id: PieceId) {
        self.agenda.push(self.by_width(self.widest + 2), Job::Bundle(id));
    }

    /// Notes that a node's pieces have changed.
    #[inline]
    pub(super) fn touch(&mut self, id: NodeId, node: &mut Node) {
        node.priority = None;
        if node.is_ready() && !replace(&mut node.is_stale, true) {
            self.stale.push(id);
        }
    }

    /// Where the joins end that are safe whatever the edges that are still waiting. Where edges have
    /// three nodes, so is a join with three of which two are neighbours (Arnborg and Proskurowski).
    #[inline]
    fn narrow(&self) -> usize {
        self.by_width(SAFE_WIDTH + 1) + if self.has_wide_edges { 2 * SIZES } else { 0 }
    }

    /// Whether a join is made as soon as it is found, which spares its neighbours a ranking. That
    /// may take more forms, which only a graph of many stretches makes up for.
    #[inline]
    fn is_urgent(&self, width: usize, size: usize) -> bool {
        matches!(self.order, Order::Narrow) && width <= SAFE_WIDTH && size <= self.usual_size
    }

    /// About the least priority of a node with so many pieces.
    #[inline]
    fn least_for(&self, degree: u32) -> usize {
        match degree {
            ..=FEW_PARTS => 0,
            _ if self.is_bundled => self.by_width((degree as usize + 3) / 2),
            _ => self.by_width(SAFE_WIDTH + 1),
        }
    }

    /// Where the priorities begin that go by width.
    fn by_width(&self, width: usize) -> usize {
        let first = if let Order::Lowest { .. } = self.order { 3 * HEIGHTS } else { 1 };
        first + width * FILLS * SIZES
    }
}

impl Node {
    /// Whether all its pieces are listed, and few enough to be joined.
    #[inline]
    fn is_ready(&self) -> bool {
        self.listed == self.degree && (1..=MOST_PARTS).contains(&self.degree)
    }
}

impl Pieces {
    #[inline]
    pub(super) fn next_job(&mut self) -> Option<Job> {
        if let Some(job) = self.schedule.agenda.pop_first() {
            return Some(job);
        }
        let horizon = match self.schedule.order {
            Order::Narrowest | Order::Narrow => self.schedule.narrow() - 1,
            Order::Lowest { .. } => usize::MAX,
        };
        while let Some(id) = self.schedule.stale.pop() {
            self.nodes[id.index()].is_stale = false;
            if self.rank(id, horizon) {
                return Some(Job::Eliminate(id));
            }
        }
        let schedule = &mut self.schedule;
        // What lies around a knot cannot shrink, and would only be joined ever wider.
        let end = match self.knots[..] {
            _ if !schedule.waiting.is_empty() || matches!(schedule.order, Order::Narrow) => {
                schedule.narrow()
            }
            [] => usize::MAX,
            _ => schedule.by_width(schedule.widest + 1).max(schedule.reached + 1),
        };
        loop {
            let Some((priority, job)) = schedule.agenda.pop_below(end) else {
                let batch = schedule.waiting.drain(..BATCH.min(schedule.waiting.len()));
                batch.for_each(|id| schedule.agenda.push(0, Job::List(id)));
                return schedule.agenda.pop_first();
            };
            let is_due =
                |id: NodeId| self.nodes[id.index()].priority == NonZero::new(priority as u16);
            if !matches!(job, Job::Rank(id) | Job::Eliminate(id) if !is_due(id)) {
                schedule.reached = schedule.reached.max(priority);
                return Some(job);
            }
        }
    }

    /// Puts a node on the agenda, if it can be eliminated now. Most nodes change again before their
    /// turn, so past the `horizon` a bound on the priority does. Tells whether it is urgent instead.
    pub(super) fn rank(&mut self, id: NodeId, horizon: usize) -> bool {
        let node = &mut self.nodes[id.index()];
        node.priority = None;
        if !node.is_ready() {
            return false;
        }
        let mut least = self.schedule.least_for(node.degree);
        if least <= horizon {
            let Some((open, size)) = self.survey(id) else { return false };
            if self.schedule.is_urgent(open.len(), size) {
                return true;
            }
            least = self.schedule.by_width(open.len());
            if least <= horizon {
                self.enter(id, self.priority(id, open, size), Job::Eliminate(id));
                return false;
            }
        }
        self.enter(id, least, Job::Rank(id));
        false
    }

    #[inline(always)]
    fn enter(&mut self, id: NodeId, priority: usize, job: Job) {
        self.nodes[id.index()].priority = NonZero::new(priority as u16);
        self.schedule.agenda.push(priority, job);
    }

    /// Numbers the nodes of a node's pieces. Tells those that their join would leave open, which
    /// may become the tentacles of one edge, and how many edges their forms have.
    #[inline(always)]
    fn survey(&mut self, id: NodeId) -> Option<(Set, usize)> {
        let Self { pieces, apart, nodes, join_nodes, .. } = self;
        nodes[id.index()].sweep(pieces);
        join_nodes.clear();
        let mut size = 0;
        for at in 0..nodes[id.index()].listed as usize {
            let piece = &pieces[nodes[id.index()].pieces[at].index()];
            size += usize::from(piece.size);
            for &open in piece.open_nodes(apart) {
                join_nodes.count(open, &mut nodes[open.index()]);
            }
        }
        join_nodes.open().filter(|open| open.len() <= MOST_TENTACLES).map(|open| (open, size))
    }

    #[inline(always)]
    fn priority(&self, id: NodeId, open: Set, size: usize) -> usize {
        let (width, usual) = (open.len(), self.schedule.usual_size);
        // A piece that grows and does not fold is being parsed from the outside in. It has to wait
        // for what lies within, so each doubling counts as one more open node.
        let excess =
            if size > usual { size.div_ceil(usual).next_power_of_two().ilog2() } else { 0 };
        if let Order::Lowest { width: widest } = self.schedule.order
            && width <= widest
            && excess == 0
        {
            let heights = self.nodes[id.index()].pieces.iter().map(|&part| self[part].height);
            let height = usize::from(heights.max().unwrap_or(0)).min(HEIGHTS - 1);
            return 3 * height + 1 + usize::from(width == widest);
        }
        let fill = if width > SAFE_WIDTH { self.fill(id, open).min(FILLS - 1) } else { 0 };
        self.schedule.by_width(width + excess as usize) + fill * SIZES + size.min(SIZES - 1)
    }

    /// How many pairs of these numbered nodes have no piece in common.
    fn fill(&self, id: NodeId, open: Set) -> usize {
        let mut near = [Set::EMPTY; MOST_TENTACLES];
        for &part in &self.nodes[id.index()].pieces {
            let number = |node: &NodeId| usize::from(self.nodes[node.index()].number);
            let nodes: Set = self.open_nodes(part).iter().map(number).collect();
            for (near, first) in near.iter_mut().zip(open.iter()) {
                *near |= select_unpredictable(nodes.has(first), nodes, Set::EMPTY);
            }
        }
        let (node, mut fill) = (|at: usize| self.join_nodes.node(at as u8), 0);
        for (&near, first) in near.iter().zip(open.iter()).skip(1) {
            for second in ((open & Set::below(first)) - near).iter() {
                fill += usize::from(!self.are_neighbours(node(first), node(second)));
            }
        }
        fill
    }

    /// Two hubs count as neighbours.
    #[inline(always)]
    fn are_neighbours(&self, a: NodeId, b: NodeId) -> bool {
        let degree = |node: NodeId| self.nodes[node.index()].degree;
        let (quiet, other) = if degree(a) <= degree(b) { (a, b) } else { (b, a) };
        let has_other = |&id: &PieceId| {
            (self[id].status == Status::Listed) & self[id].is_open_at(other, &self.apart)
        };
        degree(quiet) > MOST_PARTS || self.nodes[quiet.index()].pieces.iter().any(has_other)
    }
}
