//! The canonical LR(0) collection, with the ways along which look-ahead moves inside each state.

use hashbrown::HashMap;
use hrg_core::{Budget, Limit};

use crate::grammar::{Grammar, TerminalSet, absorb};
use crate::ids::{ItemId, ProductionId, StateId, SymbolId};

/// A closed set of LR(0) items.
///
/// Items that always have the same look-ahead share a *slot*: each item of the kernel has its own,
/// and then each predicted nonterminal has one.
#[derive(Debug)]
pub(super) struct Core {
    /// Each item with its slot, the kernel first.
    pub items: Vec<(ItemId, usize)>,
    pub kernel_size: usize,
    pub transitions: Vec<Transition>,
    /// For each slot, the look-ahead that it has whatever the kernel's is.
    spontaneous: Vec<TerminalSet>,
    /// For each slot, those that inherit its look-ahead.
    heirs: Vec<Vec<usize>>,
}

#[derive(Debug)]
pub(super) struct Transition {
    pub symbol: SymbolId,
    pub target: StateId,
    /// For each item of the target's kernel, the slot that it comes from.
    pub sources: Vec<usize>,
}

/// The cores of a grammar, in breadth-first order.
pub(super) fn cores(grammar: &Grammar, budget: &mut Budget) -> Result<Vec<Core>, Limit> {
    let mut kernels = vec![vec![grammar[ProductionId::START].first_item]];
    let (mut numbers, mut cores, mut bytes) = (HashMap::new(), Vec::new(), 0);
    while let Some(kernel) = kernels.get_mut(cores.len()).map(std::mem::take) {
        let mut core = Core::closure(grammar, &kernel);
        let moves = core.items.iter().filter_map(|&(item, slot)| {
            grammar.after_dot(item).map(|symbol| (symbol, item.next(), slot))
        });
        let mut moves: Vec<_> = moves.collect();
        moves.sort_unstable();
        for group in moves.chunk_by(|a, b| a.0 == b.0) {
            let (kernel, sources): (Vec<_>, _) = group.iter().map(|m| (m.1, m.2)).unzip();
            let target = *numbers.entry(kernel).or_insert_with_key(|kernel| {
                kernels.push(kernel.clone());
                StateId::new(kernels.len() - 1)
            });
            core.transitions.push(Transition { symbol: group[0].0, target, sources });
        }
        bytes += 96 * core.items.len() + 2 * core.heirs.len() * grammar.set_bytes();
        budget.hold(bytes)?;
        budget.spend(core.items.len())?;
        check_states(kernels.len(), budget)?;
        cores.push(core);
    }
    Ok(cores)
}

pub(super) fn check_states(count: usize, budget: &Budget) -> Result<(), Limit> {
    let most = budget.limits().states;
    if count > most { Err(Limit::States(most)) } else { Ok(()) }
}

impl Core {
    fn closure(grammar: &Grammar, kernel: &[ItemId]) -> Self {
        let mut core = Self {
            items: kernel.iter().copied().zip(0..).collect(),
            kernel_size: kernel.len(),
            transitions: Vec::new(),
            spontaneous: vec![grammar.no_terminals(); kernel.len()],
            heirs: vec![Vec::new(); kernel.len()],
        };
        let (mut slots, mut done) = (HashMap::new(), 0);
        while let Some(&(item, slot)) = core.items.get(done) {
            done += 1;
            let Some(symbol) = grammar.after_dot(item).filter(|&s| !grammar.is_terminal(s)) else {
                continue;
            };
            let predicted = *slots.entry(symbol).or_insert_with(|| {
                let slot = core.heirs.len();
                let productions = grammar.productions_of(symbol).iter();
                core.items.extend(productions.map(|&p| (grammar[p].first_item, slot)));
                core.spontaneous.push(grammar.no_terminals());
                core.heirs.push(Vec::new());
                slot
            });
            core.spontaneous[predicted].union_with(grammar.first_of_rest(item.next()));
            if grammar.is_rest_nullable(item.next()) {
                core.heirs[slot].push(predicted);
            }
        }
        core
    }

    /// The LR(1) closure: the look-ahead of every slot, given that of the kernel.
    pub fn spread(&self, kernel: &[TerminalSet]) -> Vec<TerminalSet> {
        let mut sets = [kernel, &self.spontaneous[self.kernel_size..]].concat();
        let mut pending: Vec<_> = (0..sets.len()).rev().collect();
        while let Some(slot) = pending.pop() {
            for &heir in &self.heirs[slot] {
                if let Ok([from, to]) = sets.get_disjoint_mut([slot, heir])
                    && absorb(to, from)
                {
                    pending.push(heir);
                }
            }
        }
        sets
    }
}
