//! The library as its users call it.

mod automata;
mod corpus;
mod engines;
mod forests;
mod limits;
mod papers;
mod pushdown;
mod readers;
mod reference;
mod tables;

use hrg_cfg::{Engine, Grammar, Parser, Split, SymbolId, Tokens};
use hrg_core::Limits;

fn limits() -> Limits {
    Limits::default()
}

fn ebnf(text: &str) -> Grammar {
    Grammar::from_ebnf(text).unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn words(grammar: &Grammar, text: &str) -> Tokens {
    grammar.tokens(text, Split::Words, &limits()).unwrap()
}

fn spelled(grammar: &Grammar, symbols: &[SymbolId]) -> String {
    symbols.iter().map(|&symbol| grammar.spelling(symbol)).collect::<Vec<_>>().join(" ")
}

fn parser(grammar: &Grammar, engine: Engine) -> Parser<'_> {
    Parser::new(grammar, engine, &limits()).unwrap()
}

/// The parser of every engine that takes the grammar. The general ones must.
fn parsers(grammar: &Grammar) -> Vec<Parser<'_>> {
    let built = Engine::ALL.iter().filter_map(|&engine| match engine.is_deterministic() {
        true => Parser::new(grammar, engine, &limits()).ok(),
        false => Some(parser(grammar, engine)),
    });
    built.collect()
}
