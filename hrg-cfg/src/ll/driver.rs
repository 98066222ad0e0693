//! The predictive parser, on a table without conflicts.

use hrg_core::{Budget, Limit};

use super::LlTable;
use crate::failure::Failure;
use crate::ids::{ProductionId, SymbolId};
use crate::tokens::Tokens;
use crate::trace::{Configuration, Trace, show_stack};

enum Move {
    Predict(ProductionId),
    Match(SymbolId),
    Error,
}

impl LlTable<'_> {
    #[inline]
    fn step(&self, stack: &mut Vec<SymbolId>, token: SymbolId) -> Move {
        match stack.pop() {
            Some(top) if top == token => Move::Match(token),
            Some(top) if !self.grammar.is_terminal(top) => {
                let Some(production) = self.predict(top, token) else { return Move::Error };
                stack.extend(self.grammar[production].rhs.iter().rev());
                Move::Predict(production)
            }
            _ => Move::Error,
        }
    }

    /// Matches the first `count` tokens, the end among them, and returns the stack; or else the
    /// index of the token that does not match.
    fn advance(
        &self,
        tokens: &Tokens,
        count: usize,
        mut log: Option<&mut Vec<ProductionId>>,
        budget: &mut Budget,
    ) -> Result<Result<Vec<SymbolId>, usize>, Limit> {
        let (mut stack, mut at) = (vec![SymbolId::END, self.grammar.start], 0);
        while at < count {
            match self.step(&mut stack, tokens.get(at)) {
                Move::Predict(production) => log.iter_mut().for_each(|log| log.push(production)),
                Move::Match(_) => at += 1,
                Move::Error => return Ok(Err(at)),
            }
            budget.spend_at(1, at, count)?;
            budget.hold(4 * (stack.len() + log.as_ref().map_or(0, |log| log.len())))?;
        }
        Ok(Ok(stack))
    }

    /// Parses, and logs the leftmost derivation.
    pub(crate) fn run(
        &self,
        tokens: &Tokens,
        log: Option<&mut Vec<ProductionId>>,
        budget: &mut Budget,
    ) -> Result<(), Failure> {
        let Err(at) = self.advance(tokens, tokens.len() + 1, log, budget)? else { return Ok(()) };
        // The wrong token may have emptied symbols that another could start, so go there again.
        let stack = self.advance(tokens, at, None, budget)?.expect("these tokens matched before");
        let (grammar, mut expected) = (self.grammar, self.grammar.no_terminals());
        for &symbol in stack.iter().rev() {
            expected.union_with(&grammar.analysis.first[symbol.index()]);
            if !grammar.is_nullable(symbol) {
                break;
            }
        }
        Err(Failure::rejected(grammar, at, |token| Ok(expected.contains(token.index()))))
    }

    pub(crate) fn trace<'a>(&'a self, tokens: &'a Tokens) -> Trace<'a> {
        let grammar = self.grammar;
        let (mut stack, mut next) = (vec![SymbolId::END, grammar.start], 0);
        Box::new(std::iter::from_fn(move || {
            stack.last()?;
            let (shown, read) = (show_stack(&stack, |&s| grammar.name(s).to_owned()), next);
            let action = match self.step(&mut stack, tokens.get(read)) {
                Move::Predict(production) => {
                    format!("predict {}", grammar.show_production(production))
                }
                Move::Match(SymbolId::END) => "accept".to_owned(),
                Move::Match(token) => {
                    next += 1;
                    format!("match {}", grammar.name(token))
                }
                Move::Error => {
                    stack.clear();
                    "error".to_owned()
                }
            };
            Some(Configuration { stack: shown, read, action })
        }))
    }
}
