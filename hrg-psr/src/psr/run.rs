//! The PSR parser's loop (Definition 9.7), from one choice of the start nodes.

use hrg_core::{Budget, Limit, NodeId};
use smallvec::SmallVec;

use super::record::Record;
use super::rest::{Found, Rest, nodes_of};
use super::tables::{Goto, Move, Reduction, Row};
use crate::generator::{Seen, Source, StateId};

/// A concrete state: its parameters' nodes begin at `base` on a stack of their own.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    pub state: StateId,
    pub base: usize,
}

#[derive(Debug, Default)]
pub(super) struct Stack {
    /// The states below the current one.
    frames: Vec<Frame>,
    pub params: Vec<NodeId>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum End {
    Accepted,
    /// The start rule is reduced, and some edges or nodes are unread.
    LeftOver,
    /// No move is possible in this state.
    Stuck(Frame),
}

pub(super) struct Run<'a, R> {
    pub rest: Rest<'a>,
    pub stack: &'a mut Stack,
    pub record: &'a mut R,
    /// Whether each choice so far was forced or free, so that a failure would be a proof.
    pub is_conclusive: bool,
    /// The isolated nodes that may be unread, once a rule has needed one.
    pub isolated: Option<Vec<NodeId>>,
}

impl<R: Record> Run<'_, R> {
    pub fn run(
        &mut self,
        initial: StateId,
        start_nodes: &[NodeId],
        budget: &mut Budget,
    ) -> Result<End, Limit> {
        let tables = self.rest.tables;
        self.rest.reset();
        start_nodes.iter().for_each(|&node| self.rest.read_node(node));
        self.stack.frames.clear();
        self.stack.params.clear();
        self.stack.params.extend_from_slice(start_nodes);
        self.record.start(initial, start_nodes);

        let mut top = Frame { state: initial, base: 0 };
        let mut nodes = SmallVec::<[NodeId; 16]>::new();
        loop {
            for _ in 0..BATCH {
                let row = &tables.rows[top.state.index()];
                let found = self.rest.select(row, &self.stack.params[top.base..], None);
                let chosen = match found {
                    Some(found) => Some(found.lookup.announces),
                    None if self.rest.is_empty() => row.at_end,
                    None => row.default,
                };
                match (chosen.map(|id| &tables.moves[id.index()]), found) {
                    (Some(Move::Shift { goto, is_free }), Some(found)) => {
                        if !is_free && self.is_conclusive {
                            self.is_conclusive = self.is_forced(row, top, found);
                        }
                        top = self.shift(top, goto, found);
                    }
                    (Some(Move::Reduce(reduction)), _) => {
                        if self.bind(top, reduction, &mut nodes).is_none() {
                            return Ok(End::Stuck(top));
                        }
                        if reduction.is_root {
                            self.record.reduce(reduction.rule, &nodes, None);
                            let all_read =
                                self.rest.read.node_count == self.rest.input.graph.node_count();
                            return Ok(if all_read && self.rest.is_empty() {
                                End::Accepted
                            } else {
                                End::LeftOver
                            });
                        }
                        let Some(next) = self.reduce(top, reduction, &nodes) else {
                            return Ok(End::Stuck(top));
                        };
                        top = next;
                    }
                    _ => return Ok(End::Stuck(top)),
                }
            }
            budget.spend(BATCH)?;
            budget.limits().report(self.rest.read.edge_count, self.rest.input.graph.edge_count());
            budget.hold(self.memory())?;
            // Only default reductions that go round in a circle pile up more than this.
            let read = self.rest.read.edge_count + self.rest.read.node_count;
            if self.stack.frames.len() > (read + 1).saturating_mul(tables.moves.len()) {
                self.is_conclusive = false;
                return Ok(End::Stuck(top));
            }
        }
    }

    fn memory(&self) -> usize {
        let stack = size_of_val(&self.stack.frames[..]) + size_of_val(&self.stack.params[..]);
        stack + self.rest.queues.memory() + self.record.memory()
    }

    #[cold]
    fn is_forced(&mut self, row: &Row, top: Frame, found: Found<'_>) -> bool {
        let rival =
            self.rest.select(row, &self.stack.params[top.base..], Some(found.candidate.edge));
        rival.is_none_or(|rival| rival.lookup.announces != found.lookup.announces)
    }

    #[inline(always)]
    fn shift(&mut self, top: Frame, goto: &Goto, found: Found<'_>) -> Frame {
        let nodes = nodes_of(self.rest.input, found.lookup, &found.candidate);
        self.rest.read_edge(found.candidate.edge);
        for (&node, &seen) in nodes.iter().zip(&goto.literal.nodes) {
            if seen == Seen::Unread {
                self.rest.read_node(node);
            }
        }
        let next = self.stack.push(top, goto, nodes);
        self.record.shift(found.candidate.edge, (next.state, &self.stack.params[next.base..]));
        next
    }

    /// Finds the nodes of the rule that is to be reduced.
    #[inline(always)]
    fn bind(
        &mut self,
        top: Frame,
        reduction: &Reduction,
        nodes: &mut SmallVec<[NodeId; 16]>,
    ) -> Option<()> {
        nodes.clear();
        for param in &reduction.nodes {
            nodes.push(match param {
                Some(param) => self.stack.params[top.base + param.index()],
                None => self.unread_node(nodes.len() < reduction.arity)?,
            });
        }
        Some(())
    }

    /// A node that no literal has bound: an isolated one, or a guess at an attached one.
    #[cold]
    fn unread_node(&mut self, is_attached: bool) -> Option<NodeId> {
        let (input, read) = (self.rest.input, &self.rest.read.nodes);
        let is_unread = |node: &NodeId| !read.contains(node.index());
        let node = if is_attached {
            self.is_conclusive &= self.rest.read.node_count + 1 >= input.graph.node_count();
            input.graph.nodes().find(is_unread)
        } else {
            let isolated = self.isolated.get_or_insert_with(|| input.isolated_nodes());
            std::iter::from_fn(|| isolated.pop()).find(is_unread)
        }?;
        self.rest.read_node(node);
        Some(node)
    }

    #[inline(always)]
    fn reduce(&mut self, mut top: Frame, reduction: &Reduction, nodes: &[NodeId]) -> Option<Frame> {
        let Stack { frames, params } = &mut *self.stack;
        if reduction.length > 0 {
            let exposed = frames.len() - reduction.length;
            params.truncate(frames.get(exposed + 1).unwrap_or(&top).base);
            top = frames[exposed];
            frames.truncate(exposed);
        }
        let fits = |goto: &Goto| {
            let agrees = |(seen, &node): (&Seen, _)| {
                seen.param().is_none_or(|p| params[top.base + p.index()] == node)
            };
            goto.literal.nodes.iter().zip(nodes).all(agrees)
        };
        let gotos = &self.rest.tables.rows[top.state.index()].gotos;
        let (_, goto) =
            gotos.iter().find(|(symbol, goto)| *symbol == reduction.lhs && fits(goto))?;
        let next = self.stack.push(top, goto, nodes);
        self.record.reduce(
            reduction.rule,
            nodes,
            Some((next.state, &self.stack.params[next.base..])),
        );
        Some(next)
    }
}

/// The moves between two looks at the limits.
const BATCH: usize = 1024;

impl Stack {
    /// Takes a transition on a literal with these nodes.
    #[inline(always)]
    fn push(&mut self, top: Frame, goto: &Goto, nodes: &[NodeId]) -> Frame {
        let base = self.params.len();
        for &source in &goto.sources {
            self.params.push(match source {
                Source::Param(param) => self.params[top.base + param.index()],
                Source::Position(position) => nodes[usize::from(position)],
            });
        }
        self.frames.push(top);
        Frame { state: goto.target, base }
    }
}
