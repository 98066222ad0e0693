//! Action and goto tables. Precedence settles conflicts, and the rest are counted, as in Bison.

use std::cmp::Ordering;

use hrg_core::{Budget, Limit, Limits};

use super::collection::{Collection, Item};
use super::{Action, Cell, Class};
use crate::grammar::{Associativity, Conflicts, Grammar};
use crate::ids::{ItemId, StateId, SymbolId};

/// Whether precedence breaks ties between a shift and a reduction.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ties {
    Broken,
    Kept,
}

/// The item sets and the table of a grammar in one [`Class`], conflicts and all.
///
/// ```
/// use hrg_cfg::{Class, Grammar, LrTable};
///
/// let grammar = Grammar::from_ebnf(r#"E ::= E "+" E | n ;"#)?;
/// let table = LrTable::new(&grammar, Class::Lalr, &Default::default())?;
/// assert_eq!((table.states(), table.shift_reduce(), table.reduce_reduce()), (5, 1, 0));
/// # Ok::<(), hrg_core::Diagnostic>(())
/// ```
#[derive(Debug)]
pub struct LrTable<'g> {
    pub(super) grammar: &'g Grammar,
    pub(super) class: Class,
    pub(super) collection: Collection,
    pub(crate) actions: Actions,
    /// The states that can still be reached once precedence has taken shifts away.
    pub(super) reachable: Vec<StateId>,
    shift_reduce: usize,
    reduce_reduce: usize,
}

/// A dense table: a row for each state, and a column for each symbol.
#[derive(Clone, Debug)]
pub(crate) struct Actions {
    pub(super) cells: Vec<Cell>,
    pub(super) width: usize,
    lists: Vec<Vec<Cell>>,
    listed: usize,
}

impl Actions {
    pub fn states(&self) -> usize {
        self.cells.len() / self.width
    }

    #[inline]
    pub fn cell(&self, state: StateId, symbol: SymbolId) -> Cell {
        self.cells[state.index() * self.width + symbol.index()]
    }

    /// Every action of a cell, a shift first.
    #[inline]
    pub fn all(&self, state: StateId, token: SymbolId) -> &[Cell] {
        let cell = &self.cells[state.index() * self.width + token.index()];
        match cell.list() {
            Some(list) => &self.lists[list],
            None if *cell == Cell::ERROR => &[],
            None => std::slice::from_ref(cell),
        }
    }

    /// The state after a nonterminal that `state` predicts.
    #[inline]
    pub fn goto(&self, state: StateId, nonterminal: SymbolId) -> StateId {
        self.cell(state, nonterminal).state()
    }

    pub(super) fn set(&mut self, state: StateId, symbol: SymbolId, actions: &[Cell]) {
        self.cells[state.index() * self.width + symbol.index()] = match actions {
            [] => Cell::ERROR,
            [only] => *only,
            _ => {
                self.listed += actions.len() + 5;
                self.lists.push(actions.to_vec());
                Cell::conflict(self.lists.len() - 1)
            }
        };
    }

    /// Leaves each conflict the choice that Yacc makes: the shift, or else the earliest rule.
    pub fn settle(&mut self) {
        for cell in &mut self.cells {
            *cell = cell.list().map_or(*cell, |list| self.lists[list][0]);
        }
        (self.lists, self.listed) = (Vec::new(), 0);
    }

    pub(super) fn memory(&self) -> usize {
        size_of::<Cell>() * (self.cells.len() + self.listed)
    }
}

impl<'g> LrTable<'g> {
    /// Builds it.
    pub fn new(grammar: &'g Grammar, class: Class, limits: &Limits) -> Result<Self, Limit> {
        Self::build(grammar, class, Ties::Broken, &mut Budget::new(limits))
    }

    pub(crate) fn build(
        grammar: &'g Grammar,
        class: Class,
        ties: Ties,
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        let collection = Collection::new(grammar, class, budget)?;
        let (states, width) = (collection.len(), grammar.symbols.len());
        let size = states.saturating_mul(width);
        budget.hold(size.saturating_mul(size_of::<Cell>()))?;
        if size > Cell::MAX_COUNT {
            return Err(Limit::Memory(Cell::MAX_COUNT.saturating_mul(size_of::<Cell>())));
        }
        let actions =
            Actions { cells: vec![Cell::ERROR; size], width, lists: Vec::new(), listed: 0 };
        let (reachable, shift_reduce, reduce_reduce) = (Vec::new(), 0, 0);
        let mut table =
            Self { grammar, class, collection, actions, reachable, shift_reduce, reduce_reduce };
        let mut is_reached = vec![false; states];
        let mut pending = vec![StateId::START];
        while let Some(state) = pending.pop() {
            if !std::mem::replace(&mut is_reached[state.index()], true) {
                table.fill_row(state, ties, budget)?;
                pending.extend(table.live_transitions(state).map(|(_, target)| target));
            }
        }
        table.reachable = StateId::first(states).filter(|s| is_reached[s.index()]).collect();
        // LR(1) repeats a conflict in each copy of its state, and `%expect` counts those of LALR.
        if let Conflicts::Expected(count) = grammar.conflicts
            && ties == Ties::Broken
            && table.reduce_reduce == 0
            && match class {
                Class::Lalr => table.shift_reduce == count,
                Class::Lr1 => {
                    Self::build(grammar, Class::Lalr, ties, budget)?.conflict_count() == 0
                }
                _ => false,
            }
        {
            table.actions.settle();
            table.shift_reduce = 0;
        }
        Ok(table)
    }

    /// How many states it has, with `S' ::= S` added and none for shifting the end.
    pub fn states(&self) -> usize {
        self.reachable.len()
    }

    /// How many cells hold both a shift and a reduction.
    pub fn shift_reduce(&self) -> usize {
        self.shift_reduce
    }

    /// How many reductions share their cell with an earlier one.
    pub fn reduce_reduce(&self) -> usize {
        self.reduce_reduce
    }

    /// Both kinds of conflict together. With none, the grammar is in the class.
    pub fn conflict_count(&self) -> usize {
        self.shift_reduce + self.reduce_reduce
    }

    /// The transitions that precedence has left.
    pub(super) fn live_transitions(
        &self,
        state: StateId,
    ) -> impl Iterator<Item = (SymbolId, StateId)> {
        self.collection.transitions(state).filter(move |&(symbol, _)| {
            self.actions.all(state, symbol).first().is_some_and(|cell| cell.is_shift())
        })
    }

    fn fill_row(&mut self, state: StateId, ties: Ties, budget: &mut Budget) -> Result<(), Limit> {
        let grammar = self.grammar;
        for (symbol, target) in self.collection.transitions(state) {
            self.actions.set(state, symbol, &[Cell::shift(target, self.actions.width)]);
        }
        let mut complete =
            self.collection.items(grammar, state, |i| grammar.after_dot(i).is_none());
        complete.sort_by_key(|item| item.id);
        budget.spend(grammar.terminal_count * (1 + complete.len()))?;
        budget.hold(self.actions.memory())?;
        let mut tokens = grammar.no_terminals();
        complete.iter().for_each(|item| tokens.union_with(&item.lookahead));
        let mut cells = Vec::new();
        for token in tokens.ones().map(SymbolId::new) {
            cells.clear();
            cells.extend(self.actions.all(state, token));
            let items = complete.iter().filter(|item| item.lookahead.contains(token.index()));
            add_reductions(grammar, &mut cells, items, token, ties);
            let reductions = cells.iter().filter(|cell| cell.is_reduce()).count();
            self.shift_reduce += usize::from(0 < reductions && reductions < cells.len());
            self.reduce_reduce += reductions.saturating_sub(1);
            self.actions.set(state, token, &cells);
        }
        Ok(())
    }
}

/// Adds reductions to a cell that holds a shift, or nothing.
fn add_reductions<'a>(
    grammar: &Grammar,
    cells: &mut Vec<Cell>,
    items: impl Iterator<Item = &'a Item>,
    token: SymbolId,
    ties: Ties,
) {
    for item in items {
        if grammar.is_start_item(item.id) {
            cells.push(Cell::ACCEPT);
            continue;
        }
        let is_end = grammar.symbols[grammar.lhs_of(item.id).index()].is_end;
        if is_end && ties == Ties::Broken && token != SymbolId::END {
            continue;
        }
        let can_shift = matches!(cells.first().and_then(|c| c.action()), Some(Action::Shift(_)));
        // A tie that only weak look-ahead causes is left alone: to reduce would lose valid inputs.
        let is_tie = ties == Ties::Broken && can_shift && item.exact.contains(token.index());
        match is_tie.then(|| winner(grammar, item.id, token)).flatten() {
            Some(Associativity::Right) => continue,
            Some(Associativity::Neither) => return cells.clear(),
            Some(Associativity::Left) => _ = cells.remove(0),
            None => {}
        }
        cells.push(Cell::reduce(grammar, item.id));
    }
}

/// Which side binds more tightly: the rule on the left, or the token on the right.
fn winner(grammar: &Grammar, item: ItemId, token: SymbolId) -> Option<Associativity> {
    let rule = grammar[grammar.production_of(item)].precedence?;
    let token = grammar.symbols[token.index()].precedence?;
    match rule.level.cmp(&token.level) {
        Ordering::Greater => Some(Associativity::Left),
        Ordering::Less => Some(Associativity::Right),
        Ordering::Equal => token.associativity,
    }
}
