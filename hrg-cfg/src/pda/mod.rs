//! Pushdown automata: their files, their conversions, and their runs.

mod convert;
mod ron_file;
mod run;
mod triples;

use hrg_core::id;
pub use run::PdaParser;

use crate::grammar::Symbol;
use crate::ids::SymbolId;

id! {
    /// A state of a pushdown automaton.
    Control(u32)
}
id! {
    /// A symbol on its stack.
    Stacked(u32)
}
id! {
    /// One of its moves.
    MoveId(u32)
}

/// A nondeterministic pushdown automaton.
///
/// ```
/// let grammar = hrg_cfg::Grammar::from_ebnf("S ::= 0 S 1 | 0 1 ;")?;
/// let automaton = hrg_cfg::Pda::from_grammar(&grammar).by_final_state();
/// let again = hrg_cfg::Pda::from_ron(&automaton.to_ron())?.to_grammar(&Default::default())?;
/// assert_eq!(again.terminals().len(), 2);
/// # Ok::<(), hrg_core::Diagnostic>(())
/// ```
#[derive(Clone, Debug)]
pub struct Pda {
    states: Vec<String>,
    stack_symbols: Vec<String>,
    /// The input alphabet. A move's token counts from the first id after [`SymbolId::UNKNOWN`].
    terminals: Vec<Symbol>,
    start: Control,
    bottom: Stacked,
    /// `None` if it accepts by empty stack.
    finals: Option<Vec<Control>>,
    moves: Vec<Move>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Move {
    from: Control,
    read: Option<SymbolId>,
    pop: Stacked,
    to: Control,
    /// The new top first.
    push: Vec<Stacked>,
}

const FIRST_TERMINAL: usize = SymbolId::UNKNOWN.index() + 1;

impl Pda {
    /// How many states it has.
    pub fn states(&self) -> usize {
        self.states.len()
    }

    /// How many moves it has.
    pub fn moves(&self) -> usize {
        self.moves.len()
    }

    /// Whether it accepts in a final state, and not with an empty stack.
    pub fn accepts_by_final_state(&self) -> bool {
        self.finals.is_some()
    }

    /// How many of its moves can apply where another can. With none, it is deterministic.
    pub fn conflict_count(&self) -> usize {
        let mut triggers: Vec<_> = self.moves.iter().map(|m| ((m.from, m.pop), m.read)).collect();
        triggers.sort_unstable();
        let rivals = triggers.chunk_by(|a, b| a.0 == b.0).flat_map(|group| {
            // An empty move sorts first, and competes with every other.
            group.chunk_by(|a, b| group[0].1.is_none() || a.1 == b.1)
        });
        rivals.map(<[_]>::len).filter(|&count| count > 1).sum()
    }

    fn spelling(&self, token: SymbolId) -> &str {
        let terminal = &self.terminals[token.index() - FIRST_TERMINAL];
        terminal.spellings.first().unwrap_or(&terminal.name)
    }
}
