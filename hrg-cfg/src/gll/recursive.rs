//! A grammar as automata that call each other.

use crate::fsa::Fsa;
use crate::grammar::Grammar;
use crate::ids::{Position, SymbolId};

/// For each of the user's nonterminals, the deterministic automaton of its right-hand sides.
#[derive(Debug)]
pub(crate) struct RecursiveAutomaton<'g> {
    pub(super) grammar: &'g Grammar,
    pub(super) boxes: Vec<Fsa>,
}

impl<'g> RecursiveAutomaton<'g> {
    pub fn minimised(grammar: &'g Grammar) -> Self {
        Self { grammar, boxes: grammar.factorised.iter().map(Fsa::minimised).collect() }
    }

    /// Alternatives share their common beginnings, and the state in which they end.
    pub fn factorised(grammar: &'g Grammar) -> Self {
        let mut boxes = grammar.factorised.clone();
        for fsa in &mut boxes {
            let is_end: Vec<_> = fsa.states.iter().map(|state| state.arcs.is_empty()).collect();
            let Some(end) = is_end.iter().position(|&is_end| is_end) else { continue };
            let arcs = fsa.states.iter_mut().flat_map(|state| &mut state.arcs);
            arcs.filter(|arc| is_end[arc.1.index()]).for_each(|arc| arc.1 = Position::new(end));
        }
        Self { grammar, boxes }
    }

    pub fn states(&self) -> usize {
        self.boxes.iter().map(Fsa::len).sum()
    }

    pub(super) fn of(&self, nonterminal: SymbolId) -> &Fsa {
        &self.boxes[nonterminal.index() - self.grammar.terminal_count]
    }
}
