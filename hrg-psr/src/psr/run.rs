//! The PSR parser's loop (Definition 9.7), from one choice of the start nodes.

use std::ops::ControlFlow;

use hrg_core::{Budget, Limit, NodeId};

use super::fast_tables::FastTables;
use super::record::Record;
use super::rest::{Found, Rest};
use super::stack::{Memory, Stack};
use super::tables::{Goto, Move, Reduction, Row, Shift};
use crate::generator::{Param, Seen, StateId};

/// The moves between two looks at the limits.
const BATCH: usize = 1024;

#[derive(Clone, Debug)]
pub(super) enum End {
    Accepted,
    /// The start rule is reduced, and some edges or nodes are unread.
    LeftOver,
    /// No move is possible in this state, with these parameters.
    Stuck(StateId, Vec<NodeId>),
}

pub(super) struct Run<'a, R> {
    pub rest: Rest<'a>,
    /// The fast tables that suit the record, and those that make every move. A graph with an
    /// undirected edge gets neither.
    pub fast: [Option<&'a FastTables>; 2],
    /// Whether there will be few runs, so that each can have the index built anew.
    pub may_wear: bool,
    pub record: &'a mut R,
    /// Whether each choice so far was forced or free, so that a failure would be a proof.
    pub is_conclusive: bool,
    /// The isolated nodes that may be unread, once a rule has needed one.
    pub isolated: Option<Vec<NodeId>>,
}

impl<R: Record> Run<'_, R> {
    pub fn run(
        &mut self,
        start: (StateId, &[NodeId]),
        memory: &mut Memory,
        budget: &mut Budget,
    ) -> Result<End, Limit> {
        let [hasty, exact] = self.fast;
        if !R::KEEPS_MOVES && hasty.is_some_and(|fast| fast.has_cursor) {
            // With no parameters it can neither make every move nor tell where it is stuck.
            return match self.run_in(hasty, start, memory, budget)? {
                End::Accepted => Ok(End::Accepted),
                _ => self.run_in(exact, start, memory, budget),
            };
        }
        self.run_in(hasty, start, memory, budget)
    }

    fn run_in(
        &mut self,
        fast: Option<&FastTables>,
        (initial, start_nodes): (StateId, &[NodeId]),
        memory: &mut Memory,
        budget: &mut Budget,
    ) -> Result<End, Limit> {
        let (tables, edge_count) = (self.rest.tables, self.rest.input.graph.edge_count());
        self.rest.reset();
        self.isolated = None;
        start_nodes.iter().for_each(|&node| self.rest.read_node(node));
        memory.start(initial, start_nodes);
        self.record.start(initial, start_nodes);
        let anchor = |state: StateId| fast?.anchors[state.index()].map(Param::index);
        let mut cursor = anchor(initial).map(|at| start_nodes[at]);
        let mut depth = 0;
        loop {
            let (mut stack, mut moves) = (memory.stack(tables.width, depth, BATCH), BATCH);
            while moves > 0 {
                match fast {
                    Some(fast) if !R::KEEPS_MOVES && fast.has_cursor && !self.rest.is_empty() => {
                        let Some(cursor) = &mut cursor else { return Ok(self.stuck(&stack)) };
                        moves = self.fast_path::<false>(fast, &mut stack, cursor, moves);
                        if moves > 0 && !self.rest.is_empty() {
                            return Ok(self.stuck(&stack));
                        }
                        continue;
                    }
                    // The fast path wakes no edge that waits for a node.
                    Some(fast)
                        if let Some(at) = anchor(stack.state)
                            && self.rest.queues.is_none_waiting() =>
                    {
                        let mut anchor = stack.params()[at];
                        moves =
                            self.fast_path::<true>(fast, &mut stack, &mut anchor, moves - 1) + 1;
                    }
                    _ => {}
                }
                if let ControlFlow::Break(end) = self.step(&mut stack) {
                    return Ok(end);
                }
                moves -= 1;
            }
            depth = stack.depth;
            // Only default reductions that go round in a circle pile up more than this.
            let read = self.rest.read.edge_count + self.rest.read.node_count;
            if depth > (read + 1).saturating_mul(tables.moves.len()) {
                self.is_conclusive = false;
                return Ok(self.stuck(&stack));
            }
            budget.spend(BATCH)?;
            budget.limits().report(self.rest.read.edge_count, edge_count);
            budget.hold(memory.size() + self.rest.queues.memory() + self.record.memory())?;
        }
    }

    #[inline(always)]
    fn step(&mut self, stack: &mut Stack<'_>) -> ControlFlow<End> {
        let tables = self.rest.tables;
        let row = &tables.rows[stack.state.index()];
        let found = self.rest.select(row, stack.params());
        let chosen = match found {
            Some(found) => Some(found.announces),
            None if self.rest.is_empty() => row.at_end,
            None => row.default,
        };
        match (chosen.map(|id| &tables.moves[id.index()]), found) {
            (Some(Move::Shift(shift)), Some(found)) => self.shift(stack, row, shift, found),
            (Some(Move::Reduce(reduction)), _) => self.reduce(stack, reduction)?,
            _ => return ControlFlow::Break(self.stuck(stack)),
        }
        ControlFlow::Continue(())
    }

    #[inline(always)]
    fn shift(&mut self, stack: &mut Stack<'_>, row: &Row, shift: &Shift, found: Found) {
        let edge = found.candidate.edge;
        if !shift.is_free && self.is_conclusive {
            self.is_conclusive = self.is_forced(row, stack.params(), found);
        }
        let nodes = &mut *stack.at_hand;
        match shift.is_binary {
            true => nodes[..2].copy_from_slice(&found.candidate.pair),
            false => nodes
                .iter_mut()
                .zip(self.rest.input.graph.attached(edge))
                .for_each(|(cell, &node)| *cell = node),
        }
        self.rest.read_edge(edge);
        shift.unread.iter().for_each(|&position| self.rest.read_node(nodes[usize::from(position)]));
        stack.push(shift.goto.target, &shift.goto.sources);
        self.record.shift(edge, (shift.goto.target, stack.params()));
    }

    #[cold]
    fn is_forced(&mut self, row: &Row, params: &[NodeId], found: Found) -> bool {
        let rival = self.rest.select_except(row, params, Some(found.candidate.edge));
        rival.is_none_or(|rival| rival.announces != found.announces)
    }

    #[inline(always)]
    fn reduce(&mut self, stack: &mut Stack<'_>, reduction: &Reduction) -> ControlFlow<End> {
        stack.take(if R::KEEPS_MOVES { &reduction.nodes } else { &reduction.attached });
        for &(at, is_attached) in &reduction.unread {
            let Some(node) = self.unread_node(is_attached) else {
                return ControlFlow::Break(self.stuck(stack));
            };
            stack.at_hand[at.index()] = node;
        }
        if reduction.is_root {
            self.record.reduce(reduction.rule, &stack.at_hand[..reduction.node_count], None);
            let is_done = self.rest.is_empty()
                && self.rest.read.node_count == self.rest.input.graph.node_count();
            return ControlFlow::Break(if is_done { End::Accepted } else { End::LeftOver });
        }
        stack.pop(reduction.length);
        let (nodes, params) = (&*stack.at_hand, stack.params());
        let fits = |goto: &&Goto| {
            let agrees = |(seen, node): (&Seen, _)| {
                seen.param().is_none_or(|param| &params[param.index()] == node)
            };
            goto.literal.nodes.iter().zip(nodes).all(agrees)
        };
        // The exposed state predicted the rule, so one of its transitions fits.
        let goto = match self.rest.tables.gotos(stack.state, reduction.lhs) {
            [only] => only,
            several => several.iter().find(fits).unwrap_or(&several[0]),
        };
        stack.push(goto.target, &goto.sources);
        let (nodes, params) = (&*stack.at_hand, stack.params());
        self.record.reduce(
            reduction.rule,
            &nodes[..reduction.node_count],
            Some((goto.target, params)),
        );
        ControlFlow::Continue(())
    }

    /// A node that no literal has bound: an isolated one, or a guess at an attached one.
    #[cold]
    fn unread_node(&mut self, is_attached: bool) -> Option<NodeId> {
        let (input, read) = (self.rest.input, &self.rest.read);
        let is_unread = |node: &NodeId| !read.nodes.contains(node.index());
        let node = if is_attached {
            self.is_conclusive &= read.node_count + 1 >= input.graph.node_count();
            read.nodes
                .first_absent()
                .map(NodeId::new)
                .filter(|node| node.index() < input.graph.node_count())
        } else {
            let isolated =
                self.isolated.get_or_insert_with(|| input.graph.bare_nodes().rev().collect());
            std::iter::from_fn(|| isolated.pop()).find(is_unread)
        }?;
        self.rest.read_node(node);
        Some(node)
    }

    #[inline(always)]
    fn stuck(&self, stack: &Stack<'_>) -> End {
        let count = self.rest.tables.rows[stack.state.index()].param_count;
        End::Stuck(stack.state, stack.params()[..count].to_vec())
    }
}
