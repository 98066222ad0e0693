//! What is worked out from a grammar, each part on first use.

use std::sync::OnceLock;

use hrg_core::shapes::Input;
use hrg_core::{Grammar, Rejection};
use hrg_psr::Automata;

use crate::facts::Facts;

#[derive(Debug)]
pub(crate) struct Prepared {
    automata: Automata,
    facts: OnceLock<Facts>,
}

impl std::ops::Deref for Prepared {
    type Target = Automata;

    fn deref(&self) -> &Automata {
        &self.automata
    }
}

impl Prepared {
    pub fn new(grammar: Grammar, max_states: usize) -> Self {
        Self { automata: Automata::new(grammar, max_states), facts: OnceLock::new() }
    }

    pub fn facts(&self) -> &Facts {
        self.facts.get_or_init(|| Facts::new(&self.grammar, &self.tentacles))
    }

    /// The first plain fact that the graph breaks.
    pub fn refute(&self, input: &Input<'_>) -> Option<Rejection> {
        self.facts().refute(input, &self.tentacles)
    }
}
