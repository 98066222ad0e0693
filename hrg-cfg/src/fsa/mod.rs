//! Finite automata over a grammar's symbols: right-hand sides, and inputs.

mod minimise;

use hashbrown::{HashMap, HashSet};
use hrg_core::{Budget, Limit};

use crate::ids::{Position, RuleId, SymbolId};

/// A finite automaton. If it is deterministic, it starts in its first state.
#[derive(Clone, Debug, Default)]
pub(crate) struct Fsa {
    pub states: Vec<State>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct State {
    /// Sorted, in an automaton without empty moves.
    pub arcs: Vec<(SymbolId, Position)>,
    /// Set in a final state: the first rule that ends here.
    pub accepts: Option<RuleId>,
}

impl State {
    /// The arcs with this label.
    pub fn arcs_on(&self, symbol: SymbolId) -> impl Iterator<Item = Position> + '_ {
        let first = self.arcs.partition_point(|arc| arc.0 < symbol);
        self.arcs[first..].iter().take_while(move |arc| arc.0 == symbol).map(|arc| arc.1)
    }
}

impl Fsa {
    pub fn len(&self) -> usize {
        self.states.len()
    }

    pub fn positions(&self) -> impl Iterator<Item = Position> + use<> {
        Position::first(self.len())
    }

    pub fn add_state(&mut self) -> Position {
        self.states.push(State::default());
        Position::new(self.len() - 1)
    }

    /// For each state, the label and the source of the arcs into it.
    pub fn reversed(&self) -> Vec<Vec<(SymbolId, Position)>> {
        let mut into = vec![Vec::new(); self.len()];
        for from in self.positions() {
            self[from].arcs.iter().for_each(|&(symbol, to)| into[to.index()].push((symbol, from)));
        }
        into
    }

    /// Removes the arcs that fail `keep`, and then those that lead to no final state.
    pub fn trim(&mut self, keep: impl Fn(SymbolId) -> bool) {
        self.states.iter_mut().for_each(|state| state.arcs.retain(|arc| keep(arc.0)));
        let into = self.reversed();
        let mut is_live = vec![false; self.len()];
        let mut pending: Vec<_> = self.positions().filter(|&p| self[p].accepts.is_some()).collect();
        while let Some(state) = pending.pop() {
            if !std::mem::replace(&mut is_live[state.index()], true) {
                pending.extend(into[state.index()].iter().map(|arc| arc.1));
            }
        }
        self.states.iter_mut().for_each(|state| state.arcs.retain(|arc| is_live[arc.1.index()]));
    }

    /// The subset construction. Only states beyond this automaton's own number count as too many.
    pub fn determinised(&self, starts: Vec<Position>, budget: &mut Budget) -> Result<Self, Limit> {
        let mut subsets = vec![self.closure(starts, budget)?];
        let mut numbers: HashMap<_, _> = HashMap::from([(subsets[0].clone(), Position::START)]);
        let (mut result, mut bytes) = (Self::default(), 0);
        // Many arcs lead to one state, as in `( a | b | c )*`, and its closure is taken once.
        let mut by_lone_target = HashMap::new();
        while let Some(subset) = subsets.get_mut(result.len()).map(std::mem::take) {
            let accepts = subset.iter().filter_map(|&state| self[state].accepts).min();
            let mut moves: Vec<_> = subset.iter().flat_map(|&state| &self[state].arcs).collect();
            moves.retain(|arc| arc.0 != SymbolId::EMPTY);
            moves.sort_unstable();
            let mut arcs = Vec::new();
            for group in moves.chunk_by(|a, b| a.0 == b.0) {
                let lone = if let [arc] = group { Some(self.forwarded(arc.1)) } else { None };
                if let Some(&number) = lone.and_then(|lone| by_lone_target.get(&lone)) {
                    arcs.push((group[0].0, number));
                    continue;
                }
                let target = self.closure(group.iter().map(|arc| arc.1).collect(), budget)?;
                let number = *numbers.entry(target).or_insert_with_key(|target| {
                    bytes += 2 * size_of_val(&target[..]) + 128;
                    subsets.push(target.clone());
                    Position::new(subsets.len() - 1)
                });
                by_lone_target.extend(lone.map(|lone| (lone, number)));
                arcs.push((group[0].0, number));
            }
            bytes += size_of_val(&arcs[..]);
            budget.hold(bytes)?;
            budget.spend(moves.len())?;
            if subsets.len().saturating_sub(self.len()) > budget.limits().states {
                return Err(Limit::States(budget.limits().states));
            }
            result.states.push(State { arcs, accepts });
        }
        Ok(result)
    }

    /// A state with the same closure, a few forced empty moves further on.
    fn forwarded(&self, from: Position) -> Position {
        (0..4).fold(from, |position, _| match (self[position].accepts, &self[position].arcs[..]) {
            (None, &[(SymbolId::EMPTY, to)]) => to,
            _ => position,
        })
    }

    /// The states that empty moves reach, less those that have nothing but empty moves.
    fn closure(
        &self,
        mut pending: Vec<Position>,
        budget: &mut Budget,
    ) -> Result<Vec<Position>, Limit> {
        let (mut seen, mut closure) = (HashSet::new(), Vec::new());
        while let Some(position) = pending.pop() {
            if seen.insert(position) {
                let state = &self[position];
                budget.spend(1 + state.arcs.len())?;
                let before = pending.len();
                pending.extend(state.arcs.iter().filter(|a| a.0 == SymbolId::EMPTY).map(|a| a.1));
                if state.accepts.is_some() || pending.len() - before < state.arcs.len() {
                    closure.push(position);
                }
            }
        }
        closure.sort_unstable();
        Ok(closure)
    }
}

impl std::ops::Index<Position> for Fsa {
    type Output = State;

    #[inline]
    fn index(&self, position: Position) -> &State {
        &self.states[position.index()]
    }
}

impl std::ops::IndexMut<Position> for Fsa {
    fn index_mut(&mut self, position: Position) -> &mut State {
        &mut self.states[position.index()]
    }
}
