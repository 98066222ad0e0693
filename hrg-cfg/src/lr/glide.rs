//! Accepts a long input with no branch that depends on it.
//!
//! The driver mispredicts about every other token. Here a shift and a reduction are the same few
//! instructions, and the reductions of one symbol before either cost nothing.

use hrg_core::{Budget, Limit};

use super::{Actions, Cell};
use crate::grammar::Grammar;
use crate::ids::{StateId, SymbolId};
use crate::tokens::Tokens;

/// The steps between two looks at the limits.
const BATCH: usize = 4096;

/// The plane of the state to push, the number of states to pop then, the column of the symbol that
/// comes on top, and the tokens to pass plus one. All zeros until it is first needed.
type Step = [u32; 4];

/// A *plane* for each state, in that a column for each symbol on top of it, and in that a step for
/// each token.
struct Glide<'t> {
    actions: &'t Actions,
    terminals: usize,
}

impl Actions {
    /// Whether the table accepts with no conflict on the way. It is `false` too if the input is
    /// too short to pay for the steps, or memory runs out.
    pub fn glides(
        &self,
        grammar: &Grammar,
        tokens: &Tokens,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        let glide = Glide { actions: self, terminals: grammar.terminal_count };
        if glide.size() > tokens.len() || grammar.analysis.can_loop {
            return Ok(false);
        }
        match glide.accepts(&tokens.with_end, budget) {
            Err(Limit::Memory(_)) => Ok(false),
            result => result,
        }
    }
}

impl Glide<'_> {
    fn size(&self) -> usize {
        self.actions.cells.len().saturating_mul(self.terminals)
    }

    fn accepts(&self, tokens: &[u16], budget: &mut Budget) -> Result<bool, Limit> {
        budget.hold(self.size().saturating_mul(size_of::<Step>()))?;
        let (mut steps, mut planes) = (vec![Step::default(); self.size()], vec![0]);
        // No state has the end on top of it, so that stands for the start state.
        let (mut depth, mut column, mut at) = (1, SymbolId::END.index() * self.terminals, 0);
        loop {
            planes.resize(planes.len().max(depth + BATCH), 0);
            let (steps, planes) = (&mut steps[..], &mut planes[..]);
            for _ in 0..BATCH {
                let index = planes[depth - 1] as usize + (column + usize::from(tokens[at]));
                if steps[index][3] == 0 {
                    match self.step(index) {
                        Ok(step) => steps[index] = step,
                        Err(cell) => return Ok(cell == Cell::ACCEPT),
                    }
                }
                let [plane, popped, next, passed] = steps[index];
                planes[depth] = plane;
                depth = depth + 1 - popped as usize;
                (column, at) = (next as usize, at + passed as usize - 1);
            }
            budget.hold(size_of_val(steps) + size_of_val(planes))?;
            budget.spend_at(BATCH, at, tokens.len())?;
        }
    }

    /// Fails with a cell that is neither a shift nor a reduction.
    #[cold]
    fn step(&self, index: usize) -> Result<Step, Cell> {
        let Self { actions, terminals } = *self;
        let (cell, token) = (index / terminals, SymbolId::new(index % terminals));
        let below = StateId::new(cell / actions.width);
        let mut top = match SymbolId::new(cell % actions.width) {
            SymbolId::END => StateId::START,
            symbol => actions.goto(below, symbol),
        };
        for _ in 0..actions.states() {
            let cell = actions.cell(top, token);
            let (popped, symbol, passed) = match cell {
                _ if cell.is_shift() => (0, token, 1),
                _ if !cell.is_reduce() => return Err(cell),
                _ if cell.length() != 1 => (cell.length(), cell.lhs(), 0),
                _ => {
                    top = actions.goto(below, cell.lhs());
                    continue;
                }
            };
            let plane = top.index() * actions.width * terminals;
            return Ok([plane, popped, symbol.index() * terminals, passed + 1].map(|it| it as u32));
        }
        Err(Cell::ERROR)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lr::Driver;
    use crate::{Class, LrTable, Split};

    #[test]
    fn it_accepts_just_what_the_driver_does() {
        for ebnf in [
            "E ::= E a T | T ; T ::= F ; F ::= b E b | c ;",
            "S ::= a S b S | C ; C ::= c C | ;",
            "S ::= A B c ; A ::= a | ; B ::= A b | ;",
            "E ::= E a E | b | c c ;",
        ] {
            let (grammar, limits) = (Grammar::from_ebnf(ebnf).unwrap(), Default::default());
            let actions = &LrTable::new(&grammar, Class::Lalr, &limits).unwrap().actions;
            let (glide, mut members) = (Glide { actions, terminals: grammar.terminal_count }, 0);
            let mut words = vec![String::new()];
            while let Some(word) = words.pop() {
                words.extend(
                    "abcx".chars().filter(|_| word.len() < 5).map(|c| format!("{word}{c}")),
                );
                let tokens = grammar.tokens(&word, Split::Chars, &limits).unwrap();
                let budget = &mut Budget::unlimited();
                let stop = Driver::new(actions).run::<false>(&tokens, 0, budget).unwrap();
                assert_eq!(glide.accepts(&tokens.with_end, budget), Ok(stop.is_none()), "{word}");
                members += usize::from(stop.is_none());
            }
            assert!(members > 1, "{ebnf}");
        }
    }
}
