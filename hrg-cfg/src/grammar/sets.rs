//! Sets of terminals, and those that a grammar has for each symbol and item.

use fixedbitset::FixedBitSet;

use crate::ids::ProductionId;

/// Terminals, by their indices.
pub(crate) type TerminalSet = FixedBitSet;

/// Adds `more` to `set`, and tells whether that changed it.
pub(crate) fn absorb(set: &mut TerminalSet, more: &TerminalSet) -> bool {
    let grows = !more.is_subset(set);
    if grows {
        set.union_with(more);
    }
    grows
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Analysis {
    /// For each symbol, the length of its shortest string and the production that starts it.
    pub shortest: Vec<(u64, Option<ProductionId>)>,
    pub first: Vec<TerminalSet>,
    pub follow: Vec<TerminalSet>,
    /// For each item, FIRST of the symbols after the dot.
    pub first_of_rest: Vec<TerminalSet>,
    /// For each item, whether the symbols after the dot derive the empty string.
    pub is_rest_nullable: Vec<bool>,
    /// Whether it has a cycle or hidden left recursion, on which reductions can go on for ever.
    pub can_loop: bool,
}
