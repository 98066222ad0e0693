//! An action in one word, with all that the driver needs to carry it out.

use crate::grammar::Grammar;
use crate::ids::{ItemId, StateId, SymbolId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    /// Also the goto on a nonterminal.
    Shift(StateId),
    /// Pops the symbols before the item's dot. Any after it derive the empty string.
    Reduce(ItemId),
    Accept,
}

/// A tag in the low four bits, and then
/// - for a shift: the state (28 bits) and the offset of its row (32 bits);
/// - for a reduction: the item, its left-hand side and its dot (20 bits each);
/// - for a conflict: the index of its list of actions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cell(u64);

const SHIFT: u64 = 1;
const REDUCE: u64 = 2;
const ACCEPT: u64 = 4;
const CONFLICT: u64 = 8;
const FIELD: u64 = (1 << 20) - 1;

impl Cell {
    pub const ERROR: Self = Self(0);
    pub const ACCEPT: Self = Self(ACCEPT);
    /// With no more cells than this, states and offsets fit their fields.
    pub const MAX_COUNT: usize = 1 << 30;

    pub fn shift(state: StateId, width: usize) -> Self {
        Self(SHIFT | (state.index() as u64) << 4 | ((state.index() * width) as u64) << 32)
    }

    pub fn reduce(grammar: &Grammar, item: ItemId) -> Self {
        let (lhs, dot) = (grammar.lhs_of(item).index() as u64, grammar.dot(item) as u64);
        Self(REDUCE | (item.index() as u64) << 4 | lhs << 24 | dot << 44)
    }

    pub fn conflict(list: usize) -> Self {
        Self(CONFLICT | (list as u64) << 4)
    }

    #[inline]
    pub fn is_shift(self) -> bool {
        self.0 & SHIFT != 0
    }

    #[inline]
    pub fn is_reduce(self) -> bool {
        self.0 & REDUCE != 0
    }

    #[inline]
    pub fn list(self) -> Option<usize> {
        (self.0 & CONFLICT != 0).then_some((self.0 >> 4) as usize)
    }

    #[inline]
    pub fn row(self) -> u32 {
        (self.0 >> 32) as u32
    }

    #[inline]
    pub fn state(self) -> StateId {
        StateId::new((self.0 as u32 >> 4) as usize)
    }

    #[inline]
    pub fn item(self) -> ItemId {
        ItemId::new((self.0 >> 4 & FIELD) as usize)
    }

    #[inline]
    pub fn lhs(self) -> SymbolId {
        SymbolId::new((self.0 >> 24 & FIELD) as usize)
    }

    #[inline]
    pub fn length(self) -> usize {
        (self.0 >> 44) as usize
    }

    /// The action in a cell that holds exactly one.
    #[inline]
    pub fn action(self) -> Option<Action> {
        match self.0 & 15 {
            SHIFT => Some(Action::Shift(self.state())),
            REDUCE => Some(Action::Reduce(self.item())),
            ACCEPT => Some(Action::Accept),
            _ => None,
        }
    }
}
