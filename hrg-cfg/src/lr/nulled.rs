//! Reduction-modified, or right-nulled, tables: Scott, Johnstone and Hussain, *Tomita-Style
//! Generalised LR Parsers* (2000), sections 6.1 and 6.5.
//!
//! The report resolves the tables of LR(1) grammars by a lemma. Here a cell is resolved by running
//! the plain table from it, which finds the same base item, and also serves the deterministic
//! cells of any other grammar.

use std::collections::BTreeMap;

use hrg_core::{Budget, Limit};

use super::{Actions, Cell, LrTable};
use crate::grammar::{TerminalSet, absorb};
use crate::ids::{ItemId, StateId, SymbolId};

/// A run of empty reductions that is longer than this may never end. Its cell stays as it is.
const LONGEST_RUN: usize = 256;

impl LrTable<'_> {
    /// The table that also reduces each item whose rest derives the empty string.
    pub(crate) fn right_nulled(
        &self,
        resolved: bool,
        budget: &mut Budget,
    ) -> Result<Actions, Limit> {
        let grammar = self.grammar;
        budget.hold(2 * self.actions.memory())?;
        let mut actions = self.actions.clone();
        let reductions: Vec<_> = self.nulled_reductions(budget)?.into_iter().collect();
        let mut cells = Vec::new();
        for row in reductions.chunk_by(|a, b| a.0.0 == b.0.0) {
            let state = row[0].0.0;
            for token in grammar.lookaheads() {
                cells.clear();
                let items = row.iter().filter(|(_, tokens)| tokens.contains(token.index()));
                cells.extend(items.map(|(key, _)| Cell::reduce(grammar, grammar.original(key.1))));
                cells.sort_unstable();
                cells.dedup();
                budget.spend(row.len())?;
                if resolved
                    && cells.len() > 1
                    && let Some(base) = self.base_item(state, token)
                {
                    cells = vec![Cell::reduce(grammar, grammar.original(base))];
                }
                cells.splice(
                    0..0,
                    self.actions.all(state, token).first().copied().filter(|c| !c.is_reduce()),
                );
                actions.set(state, token, &cells);
            }
            budget.hold(self.actions.memory() + actions.memory())?;
        }
        Ok(actions)
    }

    /// The tokens on which the plain table can finish each item with empty reductions alone. That
    /// is the item's look-ahead, unless precedence has taken one of those reductions away.
    fn nulled_reductions(
        &self,
        budget: &mut Budget,
    ) -> Result<BTreeMap<(StateId, ItemId), TerminalSet>, Limit> {
        let grammar = self.grammar;
        let (mut found, mut unfinished) = (BTreeMap::new(), Vec::new());
        for &state in &self.reachable {
            let is_nulled = |item| grammar.is_rest_nullable(item) && !grammar.is_start_item(item);
            for item in self.collection.items(grammar, state, is_nulled) {
                let mut tokens = grammar.no_terminals();
                match grammar.after_dot(item.id) {
                    Some(next) => unfinished.push((state, item.id, next, item.lookahead)),
                    None => tokens.extend(item.lookahead.ones().filter(|&token| {
                        let cells = self.actions.all(state, SymbolId::new(token));
                        cells.contains(&Cell::reduce(grammar, item.id))
                    })),
                }
                found.insert((state, item.id), tokens);
                budget.spend(grammar.terminal_count)?;
            }
            budget.hold(2 * found.len() * grammar.set_bytes())?;
        }
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for (state, item, next, lookahead) in unfinished.iter().rev() {
                let mut tokens = grammar.no_terminals();
                for &production in grammar.productions_of(*next) {
                    budget.spend(8)?;
                    if let Some(empty) = found.get(&(*state, grammar[production].first_item)) {
                        tokens.union_with(empty);
                    }
                }
                tokens.intersect_with(lookahead);
                tokens.intersect_with(&found[&(self.actions.goto(*state, *next), item.next())]);
                has_grown |=
                    found.get_mut(&(*state, *item)).is_some_and(|set| absorb(set, &tokens));
            }
        }
        Ok(found)
    }

    /// The one reduction that does all that the plain table does to `state` before `token`, if
    /// that table has no choice on the way.
    fn base_item(&self, state: StateId, token: SymbolId) -> Option<ItemId> {
        let (mut stack, mut base) = (vec![state], None);
        for _ in 0..LONGEST_RUN {
            let cell = self.actions.cell(stack[stack.len() - 1], token);
            if !cell.is_reduce() {
                return base.filter(|_| cell.list().is_none());
            }
            let above = stack.len() - 1;
            if cell.length() >= above {
                base = Some(ItemId::new(cell.item().index() - above));
            }
            if cell.length() > above {
                return base;
            }
            stack.truncate(stack.len() - cell.length());
            stack.push(self.actions.goto(stack[stack.len() - 1], cell.lhs()));
        }
        None
    }
}
