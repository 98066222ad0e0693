//! The one fast driver. It runs any table for as long as that leaves no choice.

use hrg_core::{Budget, Limit};

use super::{Actions, Cell};
use crate::grammar::Grammar;
use crate::ids::{ItemId, StateId, SymbolId};
use crate::tokens::Tokens;
use crate::tree::{Order, Tree};

/// A shift, or a reduction by an item.
#[derive(Clone, Copy)]
pub(crate) struct Move(u32);

impl Move {
    const SHIFT: Self = Self(u32::MAX);

    pub fn reduction(self) -> Option<ItemId> {
        (self.0 != Self::SHIFT.0).then(|| ItemId::new(self.0 as usize))
    }
}

/// A stack of states, each held as the offset of its row.
pub(crate) struct Driver<'t> {
    actions: &'t Actions,
    /// The stack below its top is `rows[..depth]`. With the top apart, a reduction writes nothing.
    rows: Vec<u32>,
    depth: usize,
    top: u32,
    /// What empty reductions have overwritten: the index of the token, the depth and the row.
    overwritten: Vec<(usize, usize, u32)>,
    pub log: Vec<Move>,
}

impl<'t> Driver<'t> {
    pub fn new(actions: &'t Actions) -> Self {
        let (overwritten, log) = (Vec::new(), Vec::new());
        Self { actions, rows: vec![0; 64], depth: 0, top: 0, overwritten, log }
    }

    /// Starts again with a stack of two states.
    pub fn restart(&mut self, below: StateId, top: StateId) {
        let row = |state: StateId| (state.index() * self.actions.width) as u32;
        (self.rows[0], self.depth, self.top) = (row(below), 1, row(top));
        self.overwritten.clear();
        self.log.clear();
    }

    /// The stack, from the bottom.
    pub fn states(&self) -> impl Iterator<Item = StateId> {
        let rows = self.rows[..self.depth].iter().chain([&self.top]);
        rows.map(|&row| StateId::new(row as usize / self.actions.width))
    }

    /// Parses from the token at `from`, and returns `None` if the table accepts.
    ///
    /// Otherwise it returns the index of the token that meets an error, a conflict or the bottom of
    /// the stack, with the stack and the log as they were when that token came next.
    pub fn run<const LOG: bool>(
        &mut self,
        tokens: &Tokens,
        from: usize,
        budget: &mut Budget,
    ) -> Result<Option<usize>, Limit> {
        let cells = &self.actions.cells[..];
        let (mut depth, mut top) = (self.depth, self.top);
        let mut below = self.rows[depth.saturating_sub(1)];
        for (at, &token) in (from..).zip(&tokens.with_end[from..]) {
            let before = (depth, top, self.log.len());
            let mut cell = cells[top as usize + usize::from(token)];
            let mut work = 1;
            while cell.is_reduce() && cell.length() <= depth {
                // Most reductions pop one symbol, and then need not wait for a load from the stack.
                if cell.length() != 1 {
                    if cell.length() == 0 {
                        self.push_before_empty(at, depth, top, budget)?;
                    }
                    depth = depth + 1 - cell.length();
                    below = self.rows[depth - 1];
                }
                if LOG {
                    self.log.push(Move(cell.item().index() as u32));
                }
                top = cells[below as usize + cell.lhs().index()].row();
                cell = cells[top as usize + usize::from(token)];
                work += 1;
            }
            if !cell.is_shift() {
                if cell == Cell::ACCEPT {
                    return Ok(None);
                }
                self.take_back(at, before);
                return Ok(Some(at));
            }
            self.push(depth, top);
            (depth, below, top) = (depth + 1, top, cell.row());
            if LOG {
                self.log.push(Move::SHIFT);
                budget.hold(self.memory())?;
            }
            budget.spend_at(work, at, tokens.with_end.len())?;
        }
        unreachable!("no table shifts the end")
    }

    #[inline]
    fn push(&mut self, depth: usize, row: u32) {
        match self.rows.get_mut(depth) {
            Some(place) => *place = row,
            None => self.rows.push(row),
        }
    }

    #[inline(never)]
    fn push_before_empty(
        &mut self,
        at: usize,
        depth: usize,
        row: u32,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        if self.overwritten.first().is_some_and(|entry| entry.0 != at) {
            self.overwritten.clear();
        }
        self.overwritten.extend(self.rows.get(depth).map(|&old| (at, depth, old)));
        self.push(depth, row);
        budget.hold(self.memory())?;
        budget.spend(1)
    }

    fn take_back(&mut self, at: usize, (depth, top, logged): (usize, u32, usize)) {
        for (_, depth, row) in self.overwritten.drain(..).rev().filter(|entry| entry.0 == at) {
            self.rows[depth] = row;
        }
        (self.depth, self.top) = (depth, top);
        self.log.truncate(logged);
    }

    fn memory(&self) -> usize {
        size_of_val(&self.rows[..])
            + size_of_val(&self.log[..])
            + size_of_val(&self.overwritten[..])
    }

    /// Whether a table without conflicts would shift or accept `token` after its reductions.
    pub fn would_take(&self, token: SymbolId, budget: &mut Budget) -> Result<bool, Limit> {
        let cells = &self.actions.cells;
        let (mut kept, mut pushed) = (&self.rows[..self.depth], vec![self.top]);
        loop {
            budget.spend(1)?;
            let cell = cells[pushed[pushed.len() - 1] as usize + token.index()];
            if !cell.is_reduce() {
                return Ok(cell != Cell::ERROR);
            }
            kept = &kept[..kept.len() - cell.length().saturating_sub(pushed.len())];
            pushed.truncate(pushed.len().saturating_sub(cell.length()));
            let below = pushed.last().or(kept.last()).expect("the start state is never popped");
            pushed.push(cells[*below as usize + cell.lhs().index()].row());
        }
    }

    /// The tree of a whole, accepted run.
    pub fn into_tree(self, grammar: &Grammar, budget: &mut Budget) -> Result<Tree, Limit> {
        let mut reductions = self.log.iter().rev().filter_map(|step| step.reduction());
        let mut nulled: Vec<SymbolId> = Vec::new();
        let rightmost = std::iter::from_fn(|| {
            let item = match nulled.pop() {
                Some(symbol) => grammar[grammar.shortest_production(symbol)].first_item,
                None => reductions.next()?,
            };
            nulled.extend(grammar.rest(item));
            Some(grammar.production_of(item))
        });
        Tree::derive(grammar, Order::Rightmost, rightmost, budget)
    }
}
