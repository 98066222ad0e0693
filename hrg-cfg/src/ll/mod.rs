//! LL(1): the predictive table and its parser.

mod driver;
mod example;

use std::collections::BTreeMap;
use std::fmt;

use hrg_core::{Budget, Limit, Limits};

use crate::conflict::{Choice, Conflict};
use crate::grammar::Grammar;
use crate::ids::{ProductionId, SymbolId};

/// The LL(1) table of a grammar, conflicts and all.
///
/// ```
/// let grammar = hrg_cfg::Grammar::from_ebnf("S ::= a b | a c ;")?;
/// assert_eq!(hrg_cfg::LlTable::new(&grammar, &Default::default())?.conflict_count(), 1);
/// # Ok::<(), hrg_core::Diagnostic>(())
/// ```
#[derive(Debug)]
pub struct LlTable<'g> {
    grammar: &'g Grammar,
    /// A row for each nonterminal and a column for each terminal. No cell predicts `S' ::= S`, so
    /// that marks an empty one.
    cells: Vec<ProductionId>,
    /// The cells with more than one production.
    crowded: BTreeMap<(SymbolId, SymbolId), Vec<ProductionId>>,
}

impl<'g> LlTable<'g> {
    /// Builds it.
    pub fn new(grammar: &'g Grammar, limits: &Limits) -> Result<Self, Limit> {
        let mut budget = Budget::new(limits);
        let size =
            (grammar.symbols.len() - grammar.terminal_count).saturating_mul(grammar.terminal_count);
        let mut bytes = size.saturating_mul(size_of::<ProductionId>());
        budget.hold(bytes)?;
        let mut table =
            Self { grammar, cells: vec![ProductionId::START; size], crowded: BTreeMap::new() };
        for id in grammar.productions().skip(1) {
            let (lhs, item) = (grammar[id].lhs, grammar[id].first_item);
            let mut tokens = grammar.first_of_rest(item).clone();
            if grammar.is_rest_nullable(item) {
                tokens.union_with(&grammar.analysis.follow[lhs.index()]);
            }
            for token in tokens.ones().map(SymbolId::new) {
                budget.spend(1)?;
                if let Some(first) = table.predict(lhs, token) {
                    table.crowded.entry((lhs, token)).or_insert_with(|| vec![first]).push(id);
                    bytes += 32;
                } else {
                    let place = table.place(lhs, token);
                    table.cells[place] = id;
                }
            }
            budget.hold(bytes)?;
        }
        Ok(table)
    }

    /// How many cells hold more than one rule. With none, the grammar is LL(1).
    pub fn conflict_count(&self) -> usize {
        self.crowded.len()
    }

    /// Those cells, each found as it is asked for.
    pub fn conflicts(&self) -> impl Iterator<Item = Conflict> {
        let grammar = self.grammar;
        self.crowded.iter().map(move |(&(lhs, token), productions)| {
            let choices = productions.iter().map(|&production| Choice {
                action: format!("predict {}", grammar.show_production(production)),
                span: grammar.production_span(production),
                is_spurious: false,
            });
            let starts = |&p: &ProductionId| {
                grammar.first_of_rest(grammar[p].first_item).contains(token.index())
            };
            let follower = (!productions.iter().all(starts)).then_some(token);
            let example = example::left_context(grammar, lhs, follower);
            Conflict { state: None, token, example, choices: choices.collect() }
        })
    }

    /// Displays each nonterminal's row.
    pub fn show_table(&self) -> impl fmt::Display {
        let grammar = self.grammar;
        fmt::from_fn(move |f| {
            for lhs in grammar.all_nonterminals() {
                writeln!(f, "{}", grammar.name(lhs))?;
                for token in grammar.lookaheads() {
                    let only = self.predict(lhs, token);
                    let all = self.crowded.get(&(lhs, token)).map_or(only.as_slice(), |all| all);
                    for &production in all {
                        let rule = grammar.show_production(production);
                        writeln!(f, "  {:<12}  {rule}", grammar.name(token))?;
                    }
                }
            }
            Ok(())
        })
    }

    #[inline]
    fn place(&self, nonterminal: SymbolId, token: SymbolId) -> usize {
        let terminals = self.grammar.terminal_count;
        (nonterminal.index() - terminals) * terminals + token.index()
    }

    #[inline]
    fn predict(&self, nonterminal: SymbolId, token: SymbolId) -> Option<ProductionId> {
        Some(self.cells[self.place(nonterminal, token)]).filter(|&p| p != ProductionId::START)
    }
}
