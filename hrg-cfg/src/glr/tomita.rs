//! Two recognisers on plain LR tables: Tomita's Algorithm 1e (section 4.1 of the report), and
//! Farshi's (section 5.3).
//!
//! When a vertex that has been acted on gets a new edge, Algorithm 1e reduces only down the paths
//! that start with that edge. Farshi's reduces down all that pass through it.

use std::collections::VecDeque;

use hashbrown::HashSet;
use hrg_core::{Budget, Limit};

use super::stack::{EdgeId, VertexId};
use super::{Reducer, Run};
use crate::forest::NodeId;
use crate::grammar::Grammar;
use crate::ids::{ItemId, RuleId, SymbolId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Variant {
    Tomita,
    Farshi,
}

impl Variant {
    /// A rule on which it can miss a parse: one whose last symbol, after others, may be empty.
    pub fn blind_spot(self, grammar: &Grammar) -> Option<RuleId> {
        let mut items = ItemId::first(grammar.items.len()).filter(|_| self == Self::Tomita);
        let item = items.find(|&item| {
            grammar.dot(item) > 0
                && grammar.after_dot(item).is_some()
                && grammar.is_rest_nullable(item)
        })?;
        Some(grammar[grammar.production_of(item)].rule)
    }
}

/// A reduction from a vertex, down the paths that use an edge, or down all.
type Reduction = (VertexId, ItemId, Option<EdgeId>);

pub(crate) struct Recogniser {
    variant: Variant,
    reductions: VecDeque<Reduction>,
    /// The edges that this level's reductions have made.
    linked: HashSet<(VertexId, VertexId)>,
}

impl Recogniser {
    pub fn new(variant: Variant) -> Self {
        Self { variant, reductions: VecDeque::new(), linked: HashSet::new() }
    }

    fn act(&mut self, run: &Run<'_>, vertex: VertexId, token: SymbolId, edge: Option<EdgeId>) {
        let cells = run.actions.all(run.stack[vertex].state, token).iter();
        for cell in cells.filter(|cell| cell.is_reduce()) {
            if cell.length() == 0 {
                self.reductions.extend(edge.is_none().then_some((vertex, cell.item(), None)));
            } else if edge.is_none() && self.variant == Variant::Tomita {
                let edges = run.stack.edges(vertex);
                self.reductions.extend(edges.map(|(edge, _)| (vertex, cell.item(), Some(edge))));
            } else {
                self.reductions.push_back((vertex, cell.item(), edge));
            }
        }
    }

    /// The vertices at the ends of a reduction's paths.
    fn ends(
        &self,
        run: &Run<'_>,
        (top, item, through): Reduction,
        budget: &mut Budget,
    ) -> Result<Vec<VertexId>, Limit> {
        // Each vertex comes with whether the path to it has used the edge.
        let mut reached = vec![(top, through.is_none())];
        for _ in 0..run.grammar.dot(item) {
            let mut next = Vec::new();
            for (vertex, has_passed) in reached {
                let before = next.len();
                let edges = run.stack.edges(vertex);
                next.extend(
                    edges.map(|(id, edge)| (edge.below, has_passed || Some(id) == through)),
                );
                budget.spend(next.len() - before)?;
            }
            let may_pass = |vertex: VertexId| {
                self.variant == Variant::Farshi && run.stack[vertex].level == run.stack.level
            };
            next.retain(|&(vertex, has_passed)| has_passed || may_pass(vertex));
            next.sort_unstable();
            next.dedup();
            reached = next;
        }
        Ok(reached.into_iter().filter(|end| end.1).map(|end| end.0).collect())
    }
}

impl Reducer for Recogniser {
    fn close(
        &mut self,
        run: &mut Run<'_>,
        token: SymbolId,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        self.linked = HashSet::new();
        let mut acted = 0;
        loop {
            for vertex in run.stack.frontier().skip(acted) {
                self.act(run, vertex, token, None);
                acted += 1;
            }
            budget.spend(1)?;
            budget.hold(run.memory() + 16 * self.reductions.len())?;
            let Some(reduction) = self.reductions.pop_front() else { return Ok(()) };
            let lhs = run.grammar.lhs_of(reduction.1);
            for below in self.ends(run, reduction, budget)? {
                let (above, is_new) =
                    run.stack.vertex(run.actions.goto(run.stack[below].state, lhs));
                if !self.linked.insert((above, below)) {
                    continue;
                }
                let edge = run.stack.link(above, below, NodeId::NONE);
                for vertex in run.stack.frontier().take(if is_new { 0 } else { acted }) {
                    if vertex == above || self.variant == Variant::Farshi {
                        self.act(run, vertex, token, Some(edge));
                    }
                }
            }
        }
    }
}
