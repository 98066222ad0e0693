//! What the grammars that are derived from a user's have in common.

use hrg_core::{Literal, PlainLiteral, SymbolId};

/// What a derived grammar calls a symbol of the user's. No name that it adds is of this form.
pub fn name(symbol: SymbolId) -> String {
    format!("s{}", symbol.index())
}

/// A literal of the user's rule.
pub fn copied(literal: &Literal) -> PlainLiteral {
    (name(literal.symbol), literal.nodes.iter().map(|node| node.index()).collect())
}

/// For tests: the start symbol is `Z`, and `;` stands between the rules.
#[cfg(test)]
pub fn rules(text: &str) -> hrg_core::Grammar {
    let rules = text.split(';').enumerate();
    let start = hrg_core::GrammarBuilder::new("Z");
    rules.fold(start, |builder, (at, rule)| builder.rule(&at.to_string(), rule)).build().unwrap()
}
