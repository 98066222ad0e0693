//! Two recognisers on plain LR tables: Tomita's Algorithm 1e (section 4.1 of the report), and
//! Farshi's (section 5.3).
//!
//! When a vertex that has been acted on gets a new edge, Algorithm 1e reduces only down the paths
//! that start with that edge. Farshi's reduces down all that pass through it.

use std::collections::VecDeque;

use hashbrown::HashSet;
use hrg_core::{Budget, Limit};

use super::stack::VertexId;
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

/// An edge, as the vertices above and below it.
type Link = (VertexId, VertexId);

/// A reduction from a vertex, down the paths that use an edge, or down all.
type Reduction = (VertexId, ItemId, Option<Link>);

pub(crate) struct Recogniser {
    variant: Variant,
    reductions: VecDeque<Reduction>,
    /// The edges that this level's reductions have made.
    linked: HashSet<Link>,
    /// Those that stay within the level. Only they can lead Farshi's search to a new edge.
    flat: Vec<Link>,
}

impl Recogniser {
    pub fn new(variant: Variant) -> Self {
        Self { variant, reductions: VecDeque::new(), linked: HashSet::new(), flat: Vec::new() }
    }

    fn act(&mut self, run: &Run<'_>, vertex: VertexId, token: SymbolId, link: Option<Link>) {
        let cells = run.actions.all(run.stack[vertex].state, token).iter();
        for cell in cells.filter(|cell| cell.is_reduce()) {
            if cell.length() == 0 {
                self.reductions.extend(link.is_none().then_some((vertex, cell.item(), None)));
            } else if link.is_none() && self.variant == Variant::Tomita {
                let links = run.stack.edges(vertex).map(|edge| (vertex, edge.below));
                self.reductions.extend(links.map(|link| (vertex, cell.item(), Some(link))));
            } else {
                self.reductions.push_back((vertex, cell.item(), link));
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
        // The ends of the paths so far that have yet to use the edge, and of those that have.
        let (mut before, mut after) =
            if through.is_some() { (vec![top], vec![]) } else { (vec![], vec![top]) };
        for _ in 0..run.grammar.dot(item) {
            let is_next = |link: &&Link| before.contains(&link.0);
            after = after
                .iter()
                .flat_map(|&vertex| run.stack.edges(vertex))
                .map(|edge| edge.below)
                .collect();
            after.extend(through.iter().filter(is_next).map(|link| link.1));
            before = self.flat.iter().filter(is_next).map(|link| link.1).collect();
            budget.spend(after.len() + self.flat.len())?;
            for ends in [&mut before, &mut after] {
                ends.sort_unstable();
                ends.dedup();
            }
        }
        Ok(after)
    }
}

impl Reducer for Recogniser {
    fn close(
        &mut self,
        run: &mut Run<'_>,
        token: SymbolId,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        (self.linked, self.flat) = Default::default();
        let (mut acted, is_farshi) = (0, self.variant == Variant::Farshi);
        loop {
            for vertex in run.stack.frontier().skip(acted) {
                self.act(run, vertex, token, None);
                acted += 1;
            }
            budget.spend(1)?;
            budget.hold(run.memory() + 20 * self.reductions.len())?;
            let Some(reduction) = self.reductions.pop_front() else { return Ok(()) };
            let lhs = run.grammar.lhs_of(reduction.1);
            for below in self.ends(run, reduction, budget)? {
                let (above, is_new) =
                    run.stack.vertex(run.actions.goto(run.stack[below].state, lhs));
                if !self.linked.insert((above, below)) {
                    continue;
                }
                run.stack.link(above, below, NodeId::NONE);
                if is_farshi && run.stack[below].level == run.stack.level {
                    self.flat.push((above, below));
                }
                for vertex in run.stack.frontier().take(if is_new { 0 } else { acted }) {
                    if vertex == above || is_farshi {
                        self.act(run, vertex, token, Some((above, below)));
                    }
                }
            }
        }
    }
}
