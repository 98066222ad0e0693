//! From an automaton to a grammar. The nonterminal `<p X q>` derives what the automaton can read
//! while it goes from `p` to `q` and gets rid of `X`.
//!
//! The textbook construction guesses a state between any two pushed symbols, which is exponential.
//! Here a move's symbols are popped one at a time, and only what can happen is written down.

use hashbrown::HashMap;
use hrg_core::{Budget, Diagnostic, Limits};

use super::{Control, FIRST_TERMINAL, MoveId, Pda, Stacked};
use crate::grammar::{Draft, Grammar, Lexeme};
use crate::ids::SymbolId;

/// A part of a run, which ends in the state that is its last field.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Leg {
    /// From this state, until this symbol is gone.
    Triple(Control, Stacked, Control),
    /// This move, and then until this many of its symbols are gone.
    Begun(MoveId, usize, Control),
}

/// The legs that each leg can be made of. A move that is just begun is made of none.
type Ways = HashMap<Leg, Vec<Vec<Leg>>>;

/// A grammar, and for each of its rules the move that the rule starts with.
pub(super) struct Triples {
    pub grammar: Grammar,
    pub moves: Vec<Option<MoveId>>,
    pub is_empty: bool,
}

impl Pda {
    /// A grammar for its language, with a tree for each accepting run.
    pub fn to_grammar(&self, limits: &Limits) -> Result<Grammar, Diagnostic> {
        let triples = self.triples(limits)?;
        if triples.is_empty {
            return Err(Diagnostic::new("the automaton accepts no string, so it has no grammar"));
        }
        Ok(triples.grammar)
    }

    pub(super) fn triples(&self, limits: &Limits) -> Result<Triples, Diagnostic> {
        let drained = self.finals.as_ref().map_or(0, |finals| finals.len() + 1);
        Draft::check_size(drained.saturating_mul(self.stack_symbols.len()))?;
        let pda = self.by_empty_stack();
        let ways = pda.ways(&mut Budget::new(limits))?;
        let mut writer = Writer {
            pda: &pda,
            ways: &ways,
            draft: Draft::default(),
            symbols: HashMap::new(),
            unwritten: Vec::new(),
            moves: Vec::new(),
        };
        writer.draft.symbols.clone_from(&pda.terminals);
        let ends =
            Control::first(pda.states.len()).map(|end| Leg::Triple(pda.start, pda.bottom, end));
        let wholes: Vec<_> = ends.filter(|leg| ways.contains_key(leg)).collect();
        let start = writer.write_start(&wholes);
        let mut size = 0;
        while let Some(leg) = writer.unwritten.pop() {
            for way in &ways[&leg] {
                size += writer.write_rule(writer.symbols[&leg], way);
                Draft::check_size(size)?;
            }
        }
        let grammar = writer.draft.finish(start, limits)?;
        Ok(Triples { grammar, moves: writer.moves, is_empty: wholes.is_empty() })
    }

    /// Every leg that a run from the start can complete, if the input is right.
    fn ways(&self, budget: &mut Budget) -> Result<Ways, Diagnostic> {
        let mut unused: HashMap<_, Vec<_>> = HashMap::new();
        for (id, step) in MoveId::first(self.moves.len()).zip(&self.moves) {
            unused
                .entry((step.from, step.pop))
                .or_default()
                .push((Leg::Begun(id, 0, step.to), Vec::new()));
        }
        // For a state and a top: the moves that wait for it to go, and the states in which it does.
        let mut meetings: HashMap<_, (Vec<_>, Vec<_>)> = HashMap::new();
        let join = |(id, gone): (MoveId, usize), (from, top): (Control, Stacked), end| {
            (
                Leg::Begun(id, gone + 1, end),
                vec![Leg::Begun(id, gone, from), Leg::Triple(from, top, end)],
            )
        };
        let mut pending = unused.remove(&(self.start, self.bottom)).unwrap_or_default();
        let (mut ways, mut count) = (Ways::new(), 0);
        while let Some((leg, way)) = pending.pop() {
            count += 1;
            budget.spend(1)?;
            budget.hold(160 * (count + pending.len()))?;
            let known = ways.entry(leg).or_default();
            known.push(way);
            match leg {
                _ if known.len() > 1 => {}
                Leg::Triple(from, top, end) => {
                    let (waiting, ends) = meetings.entry((from, top)).or_default();
                    ends.push(end);
                    pending.extend(waiting.iter().map(|&begun| join(begun, (from, top), end)));
                }
                Leg::Begun(id, gone, state) => {
                    let step = &self.moves[id.index()];
                    let Some(&top) = step.push.get(gone) else {
                        pending.push((Leg::Triple(step.from, step.pop, state), vec![leg]));
                        continue;
                    };
                    let (waiting, ends) = meetings.entry((state, top)).or_default();
                    waiting.push((id, gone));
                    pending.extend(ends.iter().map(|&end| join((id, gone), (state, top), end)));
                    pending.extend(unused.remove(&(state, top)).into_iter().flatten());
                }
            }
        }
        Ok(ways)
    }
}

/// Writes the rules for the legs of whole runs, so that none is useless.
struct Writer<'a> {
    pda: &'a Pda,
    ways: &'a Ways,
    draft: Draft,
    symbols: HashMap<Leg, SymbolId>,
    unwritten: Vec<Leg>,
    moves: Vec<Option<MoveId>>,
}

impl Writer<'_> {
    fn write_start(&mut self, wholes: &[Leg]) -> SymbolId {
        if let [only] = *wholes {
            return self.symbol(only);
        }
        let start = self.draft.add_symbol("Start".to_owned(), Vec::new());
        wholes.iter().for_each(|&whole| _ = self.write_rule(start, &[whole]));
        if wholes.is_empty() {
            // A grammar derives some string, so let that be a token that no input can spell.
            let never = self.draft.add_symbol("<nothing>".to_owned(), Vec::new());
            self.draft.add_rule(start, vec![Lexeme::Symbol(never)], None);
            self.moves.push(None);
        }
        start
    }

    /// Returns the size of the rule. A begun move that has only one way needs no symbol.
    fn write_rule(&mut self, lhs: SymbolId, way: &[Leg]) -> usize {
        let (mut body, mut first_move, mut legs) = (Vec::new(), None, way.to_vec());
        while let Some(leg) = legs.pop() {
            match (leg, &self.ways[&leg][..]) {
                (Leg::Begun(id, 0, _), _) => {
                    first_move = Some(id);
                    let read = self.pda.moves[id.index()].read;
                    body.extend(read.map(|token| SymbolId::new(token.index() - FIRST_TERMINAL)));
                }
                (Leg::Begun(..), [only]) => legs.extend(only),
                _ => body.push(self.symbol(leg)),
            }
        }
        self.draft.add_rule(lhs, body.iter().rev().copied().map(Lexeme::Symbol).collect(), None);
        self.moves.push(first_move);
        1 + body.len()
    }

    fn symbol(&mut self, leg: Leg) -> SymbolId {
        let (states, stack) = (&self.pda.states, &self.pda.stack_symbols);
        *self.symbols.entry(leg).or_insert_with(|| {
            let name = match leg {
                Leg::Triple(from, top, end) => {
                    format!(
                        "<{} {} {}>",
                        states[from.index()],
                        stack[top.index()],
                        states[end.index()]
                    )
                }
                Leg::Begun(id, gone, end) => {
                    format!("<move {}.{gone} {}>", id.index() + 1, states[end.index()])
                }
            };
            self.unwritten.push(leg);
            self.draft.add_symbol(name, Vec::new())
        })
    }
}
