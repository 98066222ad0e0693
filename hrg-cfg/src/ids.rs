//! Dense indices, each with a type of its own.

use hrg_core::id;

id! {
    /// A terminal or nonterminal of a [`Grammar`](crate::Grammar). The terminals come first.
    pub SymbolId(u32)
}
id! {
    /// A rule as the user wrote it: one alternative of a nonterminal.
    pub RuleId(u32)
}
id! {
    /// A rule of the plain BNF form that tables are built from. The first is `S' ::= S`.
    pub(crate) ProductionId(u32)
}
id! {
    /// A production with a dot in it.
    pub(crate) ItemId(u32)
}
id! {
    /// A state of an LR automaton.
    pub(crate) StateId(u32)
}
id! {
    /// A state of a finite automaton, or a place between two tokens.
    pub(crate) Position(u32)
}

impl SymbolId {
    /// The end of the input.
    pub const END: Self = Self::new(0);
    /// Stands for every token that the grammar lacks.
    pub const UNKNOWN: Self = Self::new(1);
    /// The label of an empty move in a finite automaton.
    pub(crate) const EMPTY: Self = Self::new(u32::MAX as usize);
}

impl ProductionId {
    pub(crate) const START: Self = Self::new(0);
}

impl StateId {
    pub(crate) const START: Self = Self::new(0);
}

impl Position {
    pub(crate) const START: Self = Self::new(0);
}

impl ItemId {
    /// The item with the dot one symbol further right.
    pub(crate) fn next(self) -> Self {
        Self(self.0 + 1)
    }

    /// The item with the dot one symbol further left.
    pub(crate) fn previous(self) -> Self {
        Self(self.0 - 1)
    }
}
