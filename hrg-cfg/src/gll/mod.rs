//! Generalised LL parsing on recursive automata: Gorokhov and Grigorev, *Extended Context-Free
//! Grammars Parsing with Generalized LL*.
//!
//! It departs from the paper in two ways. A descriptor holds no forest node, since its state, call
//! and position tell which that is. And calls and returns look one token ahead, which keeps right
//! recursion linear.

mod input;
mod memo;
mod parser;
mod recursive;

use hrg_core::{Budget, Limit};
use input::Text;
use parser::Gll;
pub(crate) use recursive::RecursiveAutomaton;

use crate::automaton::{Automaton, Matches};
use crate::failure::Failure;
use crate::forest::Keep;
use crate::ids::Position;
use crate::tokens::Tokens;

impl RecursiveAutomaton<'_> {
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
