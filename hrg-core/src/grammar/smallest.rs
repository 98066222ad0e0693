//! The smallest derivation of each symbol.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::{Grammar, RuleId};

impl Grammar {
    /// For each symbol, the number of steps and edges in its smallest derivation and the rule that
    /// starts it; `None` if no derivation of it ends. Knuth's generalisation of Dijkstra's algorithm.
    #[doc(hidden)]
    pub fn smallest_derivations(&self) -> Vec<Option<(u64, Option<RuleId>)>> {
        self.cheapest_derivations(&|_| 1)
    }

    /// Each symbol's smallest derivation, if a step counts for the `cost` of its rule, at least 1.
    pub(super) fn cheapest_derivations(
        &self,
        cost: &dyn Fn(RuleId) -> u64,
    ) -> Vec<Option<(u64, Option<RuleId>)>> {
        let mut smallest = vec![None; self.symbols.len()];
        let mut users = vec![Vec::new(); self.symbols.len()];
        let mut waiting: Vec<(usize, u64)> =
            self.rules().map(|rule| (self[rule].rhs.len(), cost(rule))).collect();
        let mut ready: BinaryHeap<_> =
            self.terminals().map(|symbol| Reverse((1, symbol, None))).collect();
        for id in self.rules() {
            self[id].rhs.iter().for_each(|literal| users[literal.symbol.index()].push(id));
            if self[id].rhs.is_empty() {
                ready.push(Reverse((cost(id), self[id].lhs.symbol, Some(id))));
            }
        }
        while let Some(Reverse((size, symbol, rule))) = ready.pop() {
            if smallest[symbol.index()].is_some() {
                continue;
            }
            smallest[symbol.index()] = Some((size, rule));
            for &user in &users[symbol.index()] {
                let (missing, sum) = &mut waiting[user.index()];
                (*missing, *sum) = (*missing - 1, sum.saturating_add(size));
                if *missing == 0 {
                    ready.push(Reverse((*sum, self[user].lhs.symbol, Some(user))));
                }
            }
        }
        smallest
    }
}
