//! Writes the rules of the grammars that are derived from a user's.

use std::fmt::Display;

use hrg_core::{Grammar, GrammarBuilder, Literal, SymbolId};
use itertools::Itertools;

/// A literal whose nodes are known by numbers.
pub fn literal(symbol: impl Display, nodes: impl IntoIterator<Item = usize>) -> String {
    format!("{symbol}({})", nodes.into_iter().map(node).join(", "))
}

pub fn node(number: usize) -> String {
    format!("v{number}")
}

pub fn name(symbol: SymbolId) -> String {
    format!("s{}", symbol.index())
}

/// A literal of a user's rule.
pub fn spelled(it: &Literal) -> String {
    literal(name(it.symbol), it.nodes.iter().map(|node| node.index()))
}

/// The grammar whose rules have the numbers of these.
pub fn grammar(start: &str, rules: impl IntoIterator<Item = String>) -> Option<Grammar> {
    let add = |builder: GrammarBuilder, (number, rule): (usize, String)| {
        builder.rule(&number.to_string(), &rule)
    };
    rules.into_iter().enumerate().fold(GrammarBuilder::new(start), add).build().ok()
}

/// For tests: the start symbol is `Z`, and `;` stands between the rules.
#[cfg(test)]
pub fn rules(text: &str) -> Grammar {
    grammar("Z", text.split(';').map(str::to_owned)).unwrap()
}
