//! Generalised LL parsing on recursive automata: Gorokhov and Grigorev, *Extended Context-Free
//! Grammars Parsing with Generalized LL*.
//!
//! It departs from the paper in two ways. A descriptor holds no forest node, since its state, call
//! and position tell which that is. And calls and returns look one token ahead, which keeps right
//! recursion linear.

mod input;
mod memo;
mod parser;

use hrg_core::{Budget, Limit};
use input::Text;
use parser::Gll;

use crate::automaton::{Automaton, Matches};
use crate::failure::Failure;
use crate::forest::Keep;
use crate::fsa::Fsa;
use crate::grammar::Grammar;
use crate::ids::{Position, SymbolId};
use crate::tokens::Tokens;

/// For each of the user's nonterminals, the deterministic automaton of its right-hand sides.
#[derive(Debug)]
pub(crate) struct RecursiveAutomaton<'g> {
    grammar: &'g Grammar,
    boxes: Vec<Fsa>,
}

impl<'g> RecursiveAutomaton<'g> {
    pub fn minimised(grammar: &'g Grammar) -> Self {
        Self { grammar, boxes: grammar.factorised.iter().map(Fsa::minimised).collect() }
    }

    /// Alternatives share their common beginnings, and the state in which they end.
    pub fn factorised(grammar: &'g Grammar) -> Self {
        let mut boxes = grammar.factorised.clone();
        for fsa in &mut boxes {
            let is_end: Vec<_> = fsa.states.iter().map(|state| state.arcs.is_empty()).collect();
            let Some(end) = is_end.iter().position(|&is_end| is_end) else { continue };
            let arcs = fsa.states.iter_mut().flat_map(|state| &mut state.arcs);
            arcs.filter(|arc| is_end[arc.1.index()]).for_each(|arc| arc.1 = Position::new(end));
        }
        Self { grammar, boxes }
    }

    pub fn states(&self) -> usize {
        self.boxes.iter().map(Fsa::len).sum()
    }

    fn of(&self, nonterminal: SymbolId) -> &Fsa {
        &self.boxes[nonterminal.index() - self.grammar.terminal_count]
    }

    pub fn parse_automaton(
        &self,
        input: &Automaton,
        keep: Keep,
        budget: &mut Budget,
    ) -> Result<Matches, Limit> {
        Ok(Gll::run(self, input, &input.starts, keep, budget)?.into_matches())
    }

    /// Also returns how many tokens could be read.
    pub fn parse(
        &self,
        tokens: &Tokens,
        keep: Keep,
        budget: &mut Budget,
    ) -> Result<(Matches, usize), Limit> {
        let text = Text { tokens, cut: None };
        let parser = Gll::run(self, &text, &[Position::START], keep, budget)?;
        let read = parser.rounds;
        Ok((parser.into_matches(), read))
    }

    /// Parses again up to the token that failed, this time without looking at it.
    pub fn rejection(&self, tokens: &Tokens, at: usize, budget: &mut Budget) -> Failure {
        let text = Text { tokens, cut: Some(Position::new(at)) };
        match Gll::run(self, &text, &[Position::START], Keep::Nothing, budget) {
            Ok(parser) => {
                let expected = parser.expected();
                Failure::rejected(self.grammar, at, |token| Ok(expected.contains(token.index())))
            }
            Err(limit) => limit.into(),
        }
    }
}
