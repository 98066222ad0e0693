//! From a grammar to an automaton, and from one way of accepting to the other.
//!
//! A converted automaton starts with the original's moves, so that its runs can be told in those.

use super::{Control, Move, Pda, Stacked};
use crate::grammar::Grammar;
use crate::ids::SymbolId;
use crate::names::Names;

impl Pda {
    /// The automaton with one state that makes a grammar's leftmost derivations on its stack, and
    /// accepts when that is empty.
    pub fn from_grammar(grammar: &Grammar) -> Self {
        let (state, stacked) = (Control::new(0), |symbol: SymbolId| Stacked::new(symbol.index()));
        let step = |read, pop, push| Move { from: state, read, pop: stacked(pop), to: state, push };
        let expansions = grammar.productions().skip(1).map(|production| {
            let production = &grammar[production];
            step(None, production.lhs, production.rhs.iter().copied().map(stacked).collect())
        });
        let matches = grammar.terminals().map(|token| step(Some(token), token, Vec::new()));
        let mut names = Names::default();
        let symbols = SymbolId::first(grammar.symbols.len());
        Self {
            states: vec!["q".to_owned()],
            stack_symbols: symbols.map(|symbol| names.fresh(grammar.spelling(symbol))).collect(),
            terminals: grammar.terminals().map(|t| grammar.symbols[t.index()].clone()).collect(),
            start: state,
            bottom: stacked(grammar.start),
            finals: None,
            moves: expansions.chain(matches).collect(),
        }
    }

    /// An automaton for the same language that accepts with an empty stack.
    #[must_use]
    pub fn by_empty_stack(&self) -> Self {
        let Some(finals) = &self.finals else { return self.clone() };
        let (mut pda, drain) = self.on_new_bottom("drain");
        for &from in finals.iter().chain([&drain]) {
            let pops = Stacked::first(pda.stack_symbols.len());
            pda.moves.extend(pops.map(|pop| Move {
                from,
                read: None,
                pop,
                to: drain,
                push: Vec::new(),
            }));
        }
        Self { finals: None, ..pda }
    }

    /// An automaton for the same language that accepts in a final state.
    #[must_use]
    pub fn by_final_state(&self) -> Self {
        if self.finals.is_some() {
            return self.clone();
        }
        let (mut pda, to) = self.on_new_bottom("accept");
        let (states, pop) = (Control::first(self.states.len()), pda.bottom);
        pda.moves.extend(states.map(|from| Move { from, read: None, pop, to, push: Vec::new() }));
        Self { finals: Some(vec![to]), ..pda }
    }

    /// The automaton that first puts the old bottom on a new one, which no old move pops. It also
    /// has a new last state.
    fn on_new_bottom(&self, last: &str) -> (Self, Control) {
        let mut pda = self.clone();
        pda.start = Control::new(add_name(&mut pda.states, "begin"));
        pda.bottom = Stacked::new(add_name(&mut pda.stack_symbols, "⊥"));
        let push = vec![self.bottom, pda.bottom];
        pda.moves.push(Move { from: pda.start, read: None, pop: pda.bottom, to: self.start, push });
        let last = Control::new(add_name(&mut pda.states, last));
        (pda, last)
    }
}

fn add_name(names: &mut Vec<String>, wish: &str) -> usize {
    let mut taken = Names::default();
    names.iter().for_each(|name| _ = taken.fresh(name));
    names.push(taken.fresh(wish));
    names.len() - 1
}
