//! Regular right-hand sides, and their automata (Thompson's construction).

use crate::fsa::Fsa;
use crate::ids::{Position, SymbolId};

/// A piece of a right-hand side. Readers see to it that groups are balanced, and that each
/// repetition follows a symbol, a group or another repetition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Lexeme {
    Symbol(SymbolId),
    Open,
    Or,
    Close,
    Star,
    Plus,
    Optional,
}

impl Lexeme {
    pub fn symbol(self) -> Option<SymbolId> {
        match self {
            Self::Symbol(symbol) => Some(symbol),
            _ => None,
        }
    }
}

impl Fsa {
    /// Adds the automaton of a right-hand side, and returns its entry and its exit.
    pub fn add_expression(&mut self, body: &[Lexeme]) -> (Position, Position) {
        let entry = self.add_state();
        // The entry and exit of the last operand, and of each open group.
        let mut last = (entry, entry);
        let mut groups = Vec::new();
        for &part in body {
            match part {
                Lexeme::Symbol(symbol) => {
                    let from = self.continuation(last.1);
                    last = (from, self.add_state());
                    self[from].arcs.push((symbol, last.1));
                }
                Lexeme::Open => {
                    let from = self.continuation(last.1);
                    groups.push((from, self.add_state()));
                    last = (from, from);
                }
                Lexeme::Or | Lexeme::Close => {
                    let group = *groups.last().expect("readers balance groups");
                    self.link(last.1, group.1);
                    last = (group.0, group.0);
                    if part == Lexeme::Close {
                        groups.pop();
                        last = group;
                    }
                }
                Lexeme::Star | Lexeme::Plus | Lexeme::Optional => {
                    if part != Lexeme::Optional {
                        self.link(last.1, last.0);
                    }
                    last.1 = self.continuation(last.1);
                    if part != Lexeme::Plus {
                        self.link(last.0, last.1);
                    }
                }
            }
        }
        (entry, last.1)
    }

    fn link(&mut self, from: Position, to: Position) {
        self[from].arcs.push((SymbolId::EMPTY, to));
    }

    /// A new state after `from`, so that a loop into it cannot lead back into `from`.
    fn continuation(&mut self, from: Position) -> Position {
        let to = self.add_state();
        self.link(from, to);
        to
    }
}
