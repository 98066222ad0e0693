//! What the symbols of the BNF form derive: shortest strings, FIRST and FOLLOW.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hrg_core::{Budget, Limit};

use super::{Analysis, Grammar, TerminalSet, absorb};
use crate::ids::{ItemId, ProductionId, SymbolId};

impl Analysis {
    pub(super) fn new(grammar: &Grammar, budget: &mut Budget) -> Result<Self, Limit> {
        let (symbols, items) = (grammar.symbols.len(), grammar.items.len());
        budget.hold((2 * symbols + items) * grammar.set_bytes())?;
        let shortest = shortest(grammar);
        let is_nullable = |symbol: &SymbolId| shortest[symbol.index()].0 == 0;
        let empty = grammar.no_terminals();

        let mut first = vec![empty.clone(); symbols];
        (0..grammar.terminal_count).for_each(|terminal| first[terminal].insert(terminal));
        let mut starts = vec![Vec::new(); symbols];
        for production in &grammar.productions {
            let nullable = production.rhs.iter().take_while(|s| is_nullable(s)).count();
            for symbol in production.rhs.iter().take(nullable + 1) {
                starts[symbol.index()].push(production.lhs);
            }
        }
        propagate(&mut first, &starts, budget)?;

        let mut first_of_rest = vec![empty.clone(); items];
        let mut is_rest_nullable = vec![true; items];
        let mut follow = vec![empty; symbols];
        follow[grammar[ProductionId::START].lhs.index()].insert(SymbolId::END.index());
        let mut ends = vec![Vec::new(); symbols];
        for item in ItemId::first(items).rev() {
            let Some(symbol) = grammar.after_dot(item) else { continue };
            let (here, next) = (item.index(), item.next().index());
            first_of_rest[here] = first[symbol.index()].clone();
            if is_nullable(&symbol) {
                first_of_rest[here] = &first_of_rest[here] | &first_of_rest[next];
            }
            is_rest_nullable[here] = is_nullable(&symbol) && is_rest_nullable[next];
            follow[symbol.index()].union_with(&first_of_rest[next]);
            if is_rest_nullable[next] {
                ends[grammar.lhs_of(item).index()].push(symbol);
            }
        }
        propagate(&mut follow, &ends, budget)?;

        let mut analysis =
            Self { shortest, first, follow, first_of_rest, is_rest_nullable, can_loop: false };
        analysis.can_loop = super::loops::can_loop(grammar, &analysis);
        Ok(analysis)
    }
}

/// Knuth's generalisation of Dijkstra's algorithm. The smaller tree wins a tie.
fn shortest(grammar: &Grammar) -> Vec<(u64, Option<ProductionId>)> {
    let mut uses = vec![Vec::new(); grammar.symbols.len()];
    let mut sums = Vec::new();
    let mut heap = BinaryHeap::new();
    heap.extend(SymbolId::first(grammar.terminal_count).map(|t| Reverse((1u64, 1u64, None, t))));
    for id in grammar.productions() {
        let production = &grammar[id];
        production.rhs.iter().for_each(|symbol| uses[symbol.index()].push(id));
        sums.push((0u64, 1u64, production.rhs.len()));
        if production.rhs.is_empty() {
            heap.push(Reverse((0, 1, Some(id), production.lhs)));
        }
    }
    let mut best = vec![None; grammar.symbols.len()];
    while let Some(Reverse((length, size, production, symbol))) = heap.pop() {
        if best[symbol.index()].is_some() {
            continue;
        }
        best[symbol.index()] = Some((length, production));
        for &user in &uses[symbol.index()] {
            let sum = &mut sums[user.index()];
            *sum = (sum.0.saturating_add(length), sum.1.saturating_add(size), sum.2 - 1);
            if sum.2 == 0 {
                heap.push(Reverse((sum.0, sum.1, Some(user), grammar[user].lhs)));
            }
        }
    }
    best.into_iter().map(|best| best.expect("the grammar is reduced")).collect()
}

/// Lets each symbol's set flow into those of its `targets`, until nothing changes.
fn propagate(
    sets: &mut [TerminalSet],
    targets: &[Vec<SymbolId>],
    budget: &mut Budget,
) -> Result<(), Limit> {
    let mut pending: std::collections::VecDeque<_> = (0..sets.len()).collect();
    let mut is_pending = vec![true; sets.len()];
    while let Some(source) = pending.pop_front() {
        is_pending[source] = false;
        let set = sets[source].clone();
        for target in targets[source].iter().map(|target| target.index()) {
            budget.spend(set.as_slice().len())?;
            if absorb(&mut sets[target], &set) && !std::mem::replace(&mut is_pending[target], true)
            {
                pending.push_back(target);
            }
        }
    }
    Ok(())
}

impl Grammar {
    /// Whether a symbol derives the empty string.
    #[inline]
    pub fn is_nullable(&self, symbol: SymbolId) -> bool {
        self.analysis.shortest[symbol.index()].0 == 0
    }

    /// The terminals that a symbol's strings start with.
    pub fn first(&self, symbol: SymbolId) -> impl Iterator<Item = SymbolId> + '_ {
        self.analysis.first[symbol.index()].ones().map(SymbolId::new)
    }

    /// The terminals that can follow a symbol, [`SymbolId::END`] among them.
    pub fn follow(&self, symbol: SymbolId) -> impl Iterator<Item = SymbolId> + '_ {
        self.analysis.follow[symbol.index()].ones().map(SymbolId::new)
    }

    #[inline]
    pub(crate) fn is_rest_nullable(&self, item: ItemId) -> bool {
        self.analysis.is_rest_nullable[item.index()]
    }

    #[inline]
    pub(crate) fn first_of_rest(&self, item: ItemId) -> &TerminalSet {
        &self.analysis.first_of_rest[item.index()]
    }

    /// The production at the root of the smallest tree of a nonterminal's shortest string.
    pub(crate) fn shortest_production(&self, symbol: SymbolId) -> ProductionId {
        self.analysis.shortest[symbol.index()].1.expect("a nonterminal")
    }

    pub(crate) fn no_terminals(&self) -> TerminalSet {
        TerminalSet::with_capacity(self.terminal_count)
    }

    /// The terminals and the end: all that can come next in an input.
    pub(crate) fn lookaheads(&self) -> impl Iterator<Item = SymbolId> + use<> {
        self.terminals().chain([SymbolId::END])
    }

    /// About what one [`TerminalSet`] takes.
    pub(crate) fn set_bytes(&self) -> usize {
        self.terminal_count / 8 + 64
    }
}
