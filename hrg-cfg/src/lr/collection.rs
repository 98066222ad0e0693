//! States with look-ahead: the canonical LR(1) collection, or its states merged by core (LALR).

use std::collections::BTreeSet;

use hashbrown::HashMap;
use hrg_core::{Budget, Limit};

use super::Class;
use super::cores::{Core, check_states, cores};
use crate::grammar::{Grammar, TerminalSet, absorb};
use crate::ids::{ItemId, StateId, SymbolId};

#[derive(Debug)]
pub(super) struct Collection {
    class: Class,
    cores: Vec<Core>,
    states: Vec<State>,
}

#[derive(Debug)]
struct State {
    core: StateId,
    /// The look-ahead of each item of the kernel.
    kernel: Vec<TerminalSet>,
    /// Where each transition of the core leads.
    targets: Vec<StateId>,
}

/// An item of a state.
pub(super) struct Item {
    pub id: ItemId,
    /// The tokens on which the table's class reduces it.
    pub lookahead: TerminalSet,
    /// Those of them that can really follow it in this state.
    pub exact: TerminalSet,
}

impl Collection {
    pub fn new(grammar: &Grammar, class: Class, budget: &mut Budget) -> Result<Self, Limit> {
        let cores = cores(grammar, budget)?;
        let mut end = grammar.no_terminals();
        end.insert(SymbolId::END.index());
        let states = match class {
            Class::Lr1 => canonical(grammar, &cores, end, budget)?,
            _ => merged(grammar, &cores, end, budget)?,
        };
        Ok(Self { class, cores, states })
    }

    pub fn len(&self) -> usize {
        self.states.len()
    }

    fn core(&self, state: StateId) -> &Core {
        &self.cores[self.states[state.index()].core.index()]
    }

    pub fn transitions(&self, state: StateId) -> impl Iterator<Item = (SymbolId, StateId)> {
        let symbols = self.core(state).transitions.iter().map(|transition| transition.symbol);
        symbols.zip(self.states[state.index()].targets.iter().copied())
    }

    /// The items of a state, the kernel first.
    pub fn item_ids(&self, state: StateId) -> impl Iterator<Item = ItemId> {
        self.core(state).items.iter().map(|item| item.0)
    }

    /// Those items of a state that pass `keep`, with their look-ahead.
    pub fn items(
        &self,
        grammar: &Grammar,
        state: StateId,
        keep: impl Fn(ItemId) -> bool,
    ) -> Vec<Item> {
        let core = self.core(state);
        let sets = core.spread(&self.states[state.index()].kernel);
        let items = core.items.iter().filter(|item| keep(item.0)).map(|&(id, slot)| {
            let exact = sets[slot].clone();
            let lookahead = match self.class {
                Class::Lr0 if !grammar.is_start_item(id) => {
                    let mut all = grammar.no_terminals();
                    all.extend(grammar.lookaheads().map(SymbolId::index));
                    all
                }
                Class::Slr => grammar.analysis.follow[grammar.lhs_of(id).index()].clone(),
                _ => exact.clone(),
            };
            Item { id, lookahead, exact }
        });
        items.collect()
    }
}

fn canonical(
    grammar: &Grammar,
    cores: &[Core],
    end: TerminalSet,
    budget: &mut Budget,
) -> Result<Vec<State>, Limit> {
    let mut states = vec![State { core: StateId::START, kernel: vec![end], targets: Vec::new() }];
    let (mut numbers, mut done, mut bytes) = (HashMap::new(), 0, 0);
    while let Some(state) = states.get(done) {
        let core = &cores[state.core.index()];
        let sets = core.spread(&state.kernel);
        let targets = core.transitions.iter().map(|transition| {
            let kernel: Vec<_> = transition.sources.iter().map(|&s| sets[s].clone()).collect();
            *numbers.entry((transition.target, kernel)).or_insert_with_key(|(core, kernel)| {
                bytes += 2 * kernel.len() * grammar.set_bytes() + 128;
                states.push(State { core: *core, kernel: kernel.clone(), targets: Vec::new() });
                StateId::new(states.len() - 1)
            })
        });
        states[done].targets = targets.collect();
        done += 1;
        budget.hold(bytes)?;
        budget.spend(core.items.len())?;
        check_states(states.len(), budget)?;
    }
    Ok(states)
}

fn merged(
    grammar: &Grammar,
    cores: &[Core],
    end: TerminalSet,
    budget: &mut Budget,
) -> Result<Vec<State>, Limit> {
    let states = StateId::first(cores.len()).zip(cores).map(|(id, core)| State {
        core: id,
        kernel: vec![grammar.no_terminals(); core.kernel_size],
        targets: core.transitions.iter().map(|transition| transition.target).collect(),
    });
    let mut states: Vec<_> = states.collect();
    states[0].kernel[0] = end;
    let mut pending: BTreeSet<_> = (0..cores.len()).collect();
    while let Some(from) = pending.pop_first() {
        budget.spend(cores[from].items.len())?;
        let sets = cores[from].spread(&states[from].kernel);
        for transition in &cores[from].transitions {
            let to = transition.target.index();
            for (set, &source) in states[to].kernel.iter_mut().zip(&transition.sources) {
                if absorb(set, &sets[source]) {
                    pending.insert(to);
                }
            }
        }
    }
    Ok(states)
}
