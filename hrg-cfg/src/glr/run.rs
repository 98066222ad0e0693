//! The state of one parse of a string.

use super::spans::Spans;
use super::stack::{Shift, Stack};
use crate::forest::{Arena, Keep, NodeId};
use crate::grammar::Grammar;
use crate::lr::Actions;
use crate::stats::Stats;
use crate::tokens::Tokens;

/// One parse of a string.
pub(crate) struct Run<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) actions: &'a Actions,
    pub(super) stack: Stack,
    pub(super) spans: Spans<'a>,
    /// The shifts that lead into the current level; none for the first.
    pub(super) shifts: Vec<Shift>,
    pub(super) at: usize,
}

impl<'a> Run<'a> {
    pub fn new(grammar: &'a Grammar, actions: &'a Actions, keep: Keep) -> Self {
        let (stack, spans) = (Stack::new(actions.states()), Spans::new(grammar, keep));
        Self { grammar, actions, stack, spans, shifts: Vec::new(), at: 0 }
    }

    pub fn stats(&self) -> Stats {
        self.stack.stats(self.at + 1)
    }

    pub fn into_arena(self) -> Arena {
        self.spans.arena
    }

    /// A leaf for the token before the current level.
    pub(super) fn last_leaf(&mut self, tokens: &Tokens) -> NodeId {
        self.at.checked_sub(1).map_or(NodeId::NONE, |at| self.spans.leaf(tokens.get(at), at))
    }

    pub(super) fn memory(&self) -> usize {
        self.stack.memory() + self.spans.memory()
    }
}
