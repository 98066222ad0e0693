//! Symbols, and the productions of the BNF form.

use crate::ids::{ItemId, ProductionId, RuleId, SymbolId};

#[derive(Clone, Debug, Default)]
pub(crate) struct Symbol {
    pub name: String,
    /// How an input may spell a terminal, the most natural way first.
    pub spellings: Vec<String>,
    pub precedence: Option<Precedence>,
    pub productions: Vec<ProductionId>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Precedence {
    pub level: usize,
    /// `None` after `%precedence`, which settles no tie.
    pub associativity: Option<Associativity>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Associativity {
    Left,
    Right,
    Neither,
}

/// A rule of the BNF form.
#[derive(Clone, Debug)]
pub(crate) struct Production {
    pub(crate) lhs: SymbolId,
    pub(crate) rhs: Vec<SymbolId>,
    pub(crate) first_item: ItemId,
    pub(crate) precedence: Option<Precedence>,
    /// The rule that messages point at.
    pub(crate) rule: RuleId,
    /// The first production that is the same, and so gives the same trees.
    pub(crate) original: ProductionId,
}
