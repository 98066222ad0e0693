//! Where the trees of a forest part.

use hrg_core::{Budget, Limit, Limits};

use super::Forest;
use crate::ids::SymbolId;

/// A nonterminal that can have different children over the same part of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ambiguity {
    /// The nonterminal.
    pub symbol: SymbolId,
    /// The index of its first token; in an automaton, of the state that it starts in.
    pub start: usize,
    /// The index after its last token; in an automaton, of the state that it ends in.
    pub end: usize,
}

impl Forest<'_> {
    /// Every place at which its trees part, the shortest first.
    pub fn ambiguities(&self, limits: &Limits) -> Result<Vec<Ambiguity>, Limit> {
        let mut budget = Budget::new(limits);
        let mut has_choice = vec![false; self.arena.len()];
        self.settle(|node| {
            budget.spend(1)?;
            let mut children = self.arena.packs(node).flat_map(|pack| pack.children());
            let found = self.arena.has_choice(node)
                || children.any(|child| has_choice[child.index()] && self.symbol(child).is_none());
            Ok(std::mem::replace(&mut has_choice[node.index()], found) != found)
        })?;
        let nodes = self.postorder.iter().filter(|node| has_choice[node.index()]);
        let places = nodes.filter_map(|&node| {
            let (start, end) = (self.arena[node].start.index(), self.arena[node].end.index());
            Some(Ambiguity { symbol: self.symbol(node)?, start, end })
        });
        let mut places: Vec<_> = places.collect();
        places.sort_unstable_by_key(|a| (a.end.abs_diff(a.start), a.start, a.end, a.symbol));
        places.dedup();
        Ok(places)
    }
}
