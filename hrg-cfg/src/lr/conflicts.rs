//! An example for each conflict.
//!
//! The shortest way into a state need not be one on which the token can follow the reduction. So
//! the search walks back from the reduction to the item that lent it the token, and only from
//! there takes the shortest way.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use hashbrown::HashSet;

use super::{Action, LrTable};
use crate::conflict::{Choice, Conflict, spell_out};
use crate::ids::{ItemId, StateId, SymbolId};

impl LrTable<'_> {
    /// Its cells with more than one action, each found as it is asked for.
    pub fn conflicts(&self) -> impl Iterator<Item = Conflict> {
        let ways = Ways::new(self);
        let cells = self.reachable.iter();
        cells
            .flat_map(|&state| self.grammar.lookaheads().map(move |token| (state, token)))
            .filter(|&(state, token)| self.actions.all(state, token).len() > 1)
            .map(move |(state, token)| ways.conflict(state, token))
    }

    pub(crate) fn conflicting_states(&self) -> usize {
        let forks = |state, token| self.actions.all(state, token).len() > 1;
        self.reachable
            .iter()
            .filter(|&&state| self.grammar.lookaheads().any(|t| forks(state, t)))
            .count()
    }
}

struct Ways<'t> {
    table: &'t LrTable<'t>,
    predecessors: Vec<Vec<StateId>>,
    /// For each state, the last step on the way to it that reads the fewest tokens.
    last_steps: Vec<Option<(StateId, SymbolId)>>,
}

impl<'t> Ways<'t> {
    fn new(table: &'t LrTable<'t>) -> Self {
        let count = table.collection.len();
        let (mut predecessors, mut last_steps) = (vec![Vec::new(); count], vec![None; count]);
        let mut heap = BinaryHeap::from([Reverse((0u64, StateId::START, None))]);
        while let Some(Reverse((length, state, step))) = heap.pop() {
            if last_steps[state.index()].is_some() {
                continue;
            }
            last_steps[state.index()] = step;
            for (symbol, target) in table.live_transitions(state) {
                predecessors[target.index()].push(state);
                let more = table.grammar.analysis.shortest[symbol.index()].0;
                heap.push(Reverse((length.saturating_add(more), target, Some((state, symbol)))));
            }
        }
        Self { table, predecessors, last_steps }
    }

    fn conflict(&self, state: StateId, token: SymbolId) -> Conflict {
        let grammar = self.table.grammar;
        let (mut example, mut choices) = (None, Vec::new());
        let mut choice = |verb: &str, item: ItemId, is_spurious| {
            let action = format!("{verb} {}", grammar.show_item(item));
            let span = grammar.production_span(grammar.production_of(item));
            choices.push(Choice { action, span, is_spurious });
        };
        for action in self.table.actions.all(state, token).iter().filter_map(|cell| cell.action()) {
            let items = self.table.collection.item_ids(state);
            match action {
                Action::Shift(_) => items
                    .filter(|&item| grammar.after_dot(item) == Some(token))
                    .for_each(|item| choice("shift", item, false)),
                Action::Accept => items.take(1).for_each(|item| choice("accept", item, false)),
                Action::Reduce(item) => {
                    let way = self.way_before(state, item, token);
                    choice("reduce", item, way.is_none());
                    example = example.or(way);
                }
            }
        }
        let example = spell_out(grammar, example.unwrap_or_else(|| self.shortest_way(state)));
        Conflict { state: Some(state.index()), token, example, choices }
    }

    fn shortest_way(&self, state: StateId) -> Vec<SymbolId> {
        let last = |state: StateId| self.last_steps[state.index()];
        let steps = std::iter::successors(last(state), |step| last(step.0));
        let mut symbols: Vec<_> = steps.map(|step| step.1).collect();
        symbols.reverse();
        symbols
    }

    /// A stack that ends in `state`, and on which `token` can follow the reduction by `item`.
    fn way_before(&self, state: StateId, item: ItemId, token: SymbolId) -> Option<Vec<SymbolId>> {
        let grammar = self.table.grammar;
        // Each entry is a symbol that was walked over, and the entry for the one after it.
        let mut walked: Vec<(SymbolId, Option<usize>)> = Vec::new();
        let (mut queue, mut seen) = (VecDeque::from([(state, item, None)]), HashSet::new());
        while let Some((state, item, after)) = queue.pop_front() {
            if !seen.insert((state, item)) {
                continue;
            }
            if grammar.dot(item) > 0 {
                walked.push((grammar.rest(item.previous())[0], after));
                let earlier = self.predecessors[state.index()].iter();
                queue.extend(earlier.map(|&from| (from, item.previous(), Some(walked.len() - 1))));
                continue;
            }
            let mut is_lent = grammar.is_start_item(item) && token == SymbolId::END;
            for parent in self.table.collection.item_ids(state) {
                if grammar.after_dot(parent) == Some(grammar.lhs_of(item)) {
                    is_lent |= grammar.first_of_rest(parent.next()).contains(token.index());
                    queue.extend(
                        grammar.is_rest_nullable(parent.next()).then_some((state, parent, after)),
                    );
                }
            }
            if is_lent {
                let rest = std::iter::successors(after, |&at| walked[at].1).map(|at| walked[at].0);
                return Some(self.shortest_way(state).into_iter().chain(rest).collect());
            }
        }
        None
    }
}
