//! The textbook LR parser, one move at a time: slow, and easy to watch.

use super::{Action, Actions};
use crate::grammar::Grammar;
use crate::ids::{StateId, SymbolId};
use crate::tokens::Tokens;
use crate::trace::{Configuration, Trace, show_stack};

impl Actions {
    pub fn trace<'a>(&'a self, grammar: &'a Grammar, tokens: &'a Tokens) -> Trace<'a> {
        let (mut stack, mut next) = (vec![(SymbolId::END, StateId::START)], 0);
        Box::new(std::iter::from_fn(move || {
            let (&(_, state), read) = (stack.last()?, next);
            let shown = show_stack(&stack, |(s, q)| format!("{} {}", grammar.name(*s), q.index()));
            let action = match self.cell(state, tokens.get(read)).action() {
                Some(Action::Shift(target)) => {
                    stack.push((tokens.get(read), target));
                    next += 1;
                    format!("shift {}", target.index())
                }
                Some(Action::Reduce(item)) => {
                    stack.truncate(stack.len() - grammar.dot(item));
                    let lhs = grammar.lhs_of(item);
                    stack.push((lhs, self.goto(stack[stack.len() - 1].1, lhs)));
                    format!("reduce {}", grammar.show_production(grammar.production_of(item)))
                }
                last => {
                    stack.clear();
                    if last.is_some() { "accept" } else { "error" }.to_owned()
                }
            };
            Some(Configuration { stack: shown, read, action })
        }))
    }
}
