//! Why an input is not accepted, and why a grammar gets no parser.

use std::fmt;

use hrg_core::Limit;

use crate::grammar::Grammar;
use crate::ids::{RuleId, SymbolId};

/// Why an input is not accepted.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Failure {
    /// It is proven not to be in the language.
    Rejected(SyntaxError),
    /// Undecided: a limit was reached.
    Limit(Limit),
    /// Undecided: Tomita's Algorithm 1e failed, and may have missed a reduction by this
    /// right-nullable rule.
    Incomplete(RuleId),
}

/// The first token with which an input stops being the start of a string of the language.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SyntaxError {
    /// Its index; the number of tokens if the input ends too early.
    pub at: usize,
    /// The tokens that could stand there, with [`SymbolId::END`] last if the input could end there.
    pub expected: Vec<SymbolId>,
}

impl Failure {
    /// A rejection. No input holds Yacc's token `error`, so none is expected to.
    pub(crate) fn rejected(
        grammar: &Grammar,
        at: usize,
        mut could_come: impl FnMut(SymbolId) -> Result<bool, Limit>,
    ) -> Self {
        let mut expected = Vec::new();
        for token in grammar.lookaheads() {
            if token == SymbolId::END || !grammar.symbols[token.index()].spellings.is_empty() {
                match could_come(token) {
                    Ok(could) => expected.extend(could.then_some(token)),
                    Err(limit) => return Self::Limit(limit),
                }
            }
        }
        Self::Rejected(SyntaxError { at, expected })
    }
}

impl From<Limit> for Failure {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rejected(error) => write!(f, "syntax error after {} tokens", error.at),
            Self::Limit(limit) => limit.fmt(f),
            Self::Incomplete(_) => f.write_str(
                "Tomita's Algorithm 1e found no parse, but it can miss one where a rule ends in \
                 symbols that may be empty",
            ),
        }
    }
}

impl std::error::Error for Failure {}

/// Why an engine cannot parse with a grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Refusal {
    /// Its table has this many conflicts.
    Conflicts(usize),
    /// Only precedence keeps conflicts out of its table, and the grammar has a cycle or hidden left
    /// recursion, so the parser might never stop.
    MayLoop,
    /// Its automaton is longer than any grammar may be.
    TooLong,
    /// Its table is too large.
    Limit(Limit),
}

impl From<Limit> for Refusal {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Conflicts(1) => f.write_str("its table has a conflict"),
            Self::Conflicts(count) => write!(f, "its table has {count} conflicts"),
            Self::MayLoop => f.write_str(
                "it has a cycle or hidden left recursion, on which its table might never stop",
            ),
            Self::TooLong => f.write_str("it is too long to be made an automaton"),
            Self::Limit(limit) => limit.fmt(f),
        }
    }
}

impl std::error::Error for Refusal {}
