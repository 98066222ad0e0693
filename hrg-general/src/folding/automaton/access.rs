//! An automaton as one user has it: to itself, or together with others.

use std::ops::Deref;

use super::{Automaton, Join, Question, TransitionId};

pub enum Access<'a> {
    Learning(&'a mut Automaton),
    /// It makes only the joins that its account has paid for.
    Shared(&'a Automaton),
}

impl Deref for Access<'_> {
    type Target = Automaton;

    #[inline(always)]
    fn deref(&self) -> &Automaton {
        match self {
            Self::Learning(automaton) => automaton,
            Self::Shared(automaton) => automaton,
        }
    }
}

impl Access<'_> {
    /// `None` if the form would be too large, or the join cannot be learned.
    #[inline(always)]
    pub fn join(&mut self, join: &Join, ask: impl Fn(Question) -> bool) -> Option<TransitionId> {
        match (self.joined.get(join, &ask).copied(), self) {
            (Some((known, receipt)), Self::Learning(automaton)) => {
                automaton.folder.account.charge(receipt);
                known
            }
            (Some((known, receipt)), Self::Shared(automaton)) => {
                known.filter(|_| automaton.folder.account.has_paid(receipt))
            }
            (None, Self::Learning(automaton)) => automaton.join_anew(join, &ask),
            (None, Self::Shared(_)) => None,
        }
    }
}
