//! The classes of LR grammars.

/// How an LR table gets its states and its look-ahead. Each class of grammars holds those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Class {
    /// Reduces whatever comes next.
    Lr0,
    /// Reduces on FOLLOW of the left-hand side.
    Slr,
    /// The LR(1) states, merged where they differ only in look-ahead.
    Lalr,
    /// The canonical LR(1) states.
    Lr1,
}
