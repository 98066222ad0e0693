//! What the GLL parser needs of a string or an automaton.

use crate::automaton::Automaton;
use crate::grammar::TerminalSet;
use crate::ids::{Position, SymbolId};
use crate::tokens::Tokens;

pub(super) trait Input {
    /// Whether the parser never comes back to a position once it has read on.
    const IS_STRING: bool;

    fn arcs(&self, from: Position) -> impl Iterator<Item = (SymbolId, Position)>;

    fn is_final(&self, position: Position) -> bool;

    /// Whether one of these tokens, or the end if it is among them, may come next.
    fn goes_on_with(&self, position: Position, tokens: &TerminalSet) -> bool;
}

pub(super) struct Text<'a> {
    pub tokens: &'a Tokens,
    /// Where the tokens are cut off, and anything might come next.
    pub cut: Option<Position>,
}

impl Input for Text<'_> {
    const IS_STRING: bool = true;

    fn arcs(&self, from: Position) -> impl Iterator<Item = (SymbolId, Position)> {
        let arc = (self.tokens.get(from.index()), Position::new(from.index() + 1));
        (Some(from) != self.cut).then_some(arc).into_iter()
    }

    fn is_final(&self, position: Position) -> bool {
        position.index() == self.tokens.len() || Some(position) == self.cut
    }

    fn goes_on_with(&self, position: Position, tokens: &TerminalSet) -> bool {
        tokens.contains(self.tokens.get(position.index()).index()) || Some(position) == self.cut
    }
}

impl Input for Automaton {
    const IS_STRING: bool = false;

    fn arcs(&self, from: Position) -> impl Iterator<Item = (SymbolId, Position)> {
        self.fsa[from].arcs.iter().copied()
    }

    fn is_final(&self, position: Position) -> bool {
        self.is_final(position)
    }

    fn goes_on_with(&self, position: Position, tokens: &TerminalSet) -> bool {
        self.lookaheads(position).iter().any(|token| tokens.contains(token.index()))
    }
}
