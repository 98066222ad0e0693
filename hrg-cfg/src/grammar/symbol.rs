//! Symbols, and the productions of the BNF form.

use crate::ids::{ItemId, ProductionId, RuleId, SymbolId};

#[derive(Clone, Debug, Default)]
pub(crate) struct Symbol {
    pub name: String,
    /// How an input may spell a terminal, the most natural way first.
    pub spellings: Vec<String>,
    pub precedence: Option<Precedence>,
    pub productions: Vec<ProductionId>,
    /// Whether it is Yacc's token 0, which a lexer returns for ever at the end of the input. So it
    /// derives the empty string, and LR tables reduce that only there.
    pub is_end: bool,
}

/// What a grammar says of the conflicts that precedence leaves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Conflicts {
    /// Nothing: no choice is better than another.
    #[default]
    Open,
    /// Yacc's parser would shift, or else reduce the earlier rule, so that is the tree to show.
    Ranked,
    /// Its author expects this many shift/reduce conflicts and no other, and means them to shift.
    Expected(usize),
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
