//! Conflicts as data, for LL and LR tables alike.

use hrg_core::Span;

use crate::grammar::Grammar;
use crate::ids::SymbolId;

/// A cell of a table that holds more than one action.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Conflict {
    /// The state of an LR table.
    pub state: Option<usize>,
    /// The next token.
    pub token: SymbolId,
    /// An input after which the parser meets the conflict if `token` comes next. Where that would
    /// be very long, some nonterminals stand for their strings.
    pub example: Vec<SymbolId>,
    /// What the parser could do.
    pub choices: Vec<Choice>,
}

/// One of the actions in a [`Conflict`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Choice {
    /// The action with its rule, such as `reduce E ::= E "+" E •`.
    pub action: String,
    /// Where the rule stands in the grammar's text.
    pub span: Option<Span>,
    /// Whether no input at all makes it right here, so that exact look-ahead would drop it.
    pub is_spurious: bool,
}

/// Replaces each nonterminal by its shortest string, if that is short enough to read.
pub(crate) fn spell_out(grammar: &Grammar, mut symbols: Vec<SymbolId>) -> Vec<SymbolId> {
    const LONGEST: u64 = 40;
    let mut tokens = Vec::new();
    while let Some(symbol) = symbols.pop() {
        match grammar.analysis.shortest[symbol.index()] {
            (0, _) => {}
            (..=LONGEST, Some(production)) => symbols.extend(&grammar[production].rhs),
            _ => tokens.push(symbol),
        }
    }
    tokens.reverse();
    tokens
}
