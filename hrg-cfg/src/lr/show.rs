//! Item sets and tables as text.

use std::fmt;

use super::{Action, Class, LrTable};
use crate::ids::SymbolId;

impl LrTable<'_> {
    /// Displays each state's items. LALR and LR(1) items have their look-ahead.
    pub fn show_items(&self) -> impl fmt::Display {
        let grammar = self.grammar;
        fmt::from_fn(move |f| {
            for &state in &self.reachable {
                writeln!(f, "state {}", state.index())?;
                for item in self.collection.items(grammar, state, |_| true) {
                    write!(f, "  {}", grammar.show_item(item.id))?;
                    if self.class >= Class::Lalr {
                        let tokens = item.lookahead.ones().map(|t| grammar.name(SymbolId::new(t)));
                        write!(f, "  [{}]", tokens.collect::<Vec<_>>().join(" "))?;
                    }
                    writeln!(f)?;
                }
            }
            Ok(())
        })
    }

    /// Displays each state's row, with the symbols that have the same actions on one line.
    pub fn show_table(&self) -> impl fmt::Display {
        let grammar = self.grammar;
        fmt::from_fn(move |f| {
            for &state in &self.reachable {
                writeln!(f, "state {}", state.index())?;
                let mut lines: Vec<(_, Vec<SymbolId>)> = Vec::new();
                for symbol in grammar.lookaheads().chain(grammar.all_nonterminals()) {
                    let cells = self.actions.all(state, symbol);
                    match lines.iter_mut().find(|line| line.0 == cells) {
                        Some(line) => line.1.push(symbol),
                        None if cells.is_empty() => {}
                        None => lines.push((cells, vec![symbol])),
                    }
                }
                for (cells, symbols) in lines {
                    let actions = cells.iter().filter_map(|cell| cell.action());
                    let actions: Vec<_> = actions.map(|a| self.describe(a, symbols[0])).collect();
                    let names: Vec<_> = symbols.iter().map(|&s| grammar.name(s)).collect();
                    writeln!(f, "  {:<12}  {}", names.join(" "), actions.join(", or "))?;
                }
            }
            Ok(())
        })
    }

    fn describe(&self, action: Action, on: SymbolId) -> String {
        let grammar = self.grammar;
        match action {
            Action::Shift(to) if grammar.is_terminal(on) => format!("shift {}", to.index()),
            Action::Shift(to) => format!("goto {}", to.index()),
            Action::Reduce(item) => {
                format!("reduce {}", grammar.show_production(grammar.production_of(item)))
            }
            Action::Accept => "accept".to_owned(),
        }
    }
}
