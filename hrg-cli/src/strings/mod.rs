//! The commands, for string grammars and pushdown automata.

mod answer;
mod args;
mod automata;
mod check;
mod classes;
mod compare;
mod convert;
mod input;
mod json;
mod method;
mod parse;
mod psr;
mod svg;
mod text;

use std::path::Path;

pub use args::{CheckOptions, ParseOptions};
pub use check::check;
pub use compare::rows;
pub use convert::{convert_grammar, convert_input, converts_grammar};
use hrg_cfg::{Grammar, Pda, PdaParser};
use hrg_core::Limits;
pub use parse::parse;

use crate::console::say;
use crate::problem::Problem;
use crate::source::Source;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Notation {
    Ebnf,
    Yacc,
    Pushdown,
}

fn extension(name: impl AsRef<Path>) -> String {
    name.as_ref().extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

impl Notation {
    fn of_name(name: impl AsRef<Path>) -> Option<Self> {
        match &*extension(name) {
            "ebnf" | "bnf" => Some(Self::Ebnf),
            "y" | "yy" | "ypp" | "yacc" => Some(Self::Yacc),
            _ => None,
        }
    }

    /// By its extension, or else by its content. `None` leaves it to be a graph grammar.
    fn of(source: &Source) -> Option<Self> {
        let text = &source.text;
        Self::of_name(&source.name).or_else(|| match () {
            () if Pda::is_in_ron(text) => Some(Self::Pushdown),
            () if extension(&source.name) == "ron"
                || text.contains("rules:") && text.contains("->") =>
            {
                None
            }
            () if text.lines().any(|line| line.starts_with("%%")) => Some(Self::Yacc),
            () => text.contains("::=").then_some(Self::Ebnf),
        })
    }
}

/// Whether a grammar's file is one for strings.
pub fn owns(source: &Source) -> bool {
    Notation::of(source).is_some()
}

/// What such a file holds.
enum Language {
    Grammar(Box<Grammar>),
    Pushdown(Box<PdaParser>),
}

impl Language {
    /// Reads it, and prints its warnings.
    fn read(source: &Source, limits: &Limits) -> Result<Self, Problem> {
        let text = &source.text;
        let grammar = |grammar| Self::Grammar(Box::new(grammar));
        let language = match Notation::of(source) {
            Some(Notation::Yacc) => Grammar::from_yacc_within(text, limits).map(grammar),
            Some(Notation::Pushdown) => {
                let parser = Pda::from_ron(text).and_then(|pda| PdaParser::new(pda, limits));
                parser.map(|parser| Self::Pushdown(Box::new(parser)))
            }
            _ => Grammar::from_ebnf_within(text, limits).map(grammar),
        };
        let language = language.map_err(|error| source.error(&error))?;
        say(&source.remarks("warning", language.grammar().warnings()));
        Ok(language)
    }

    fn grammar(&self) -> &Grammar {
        match self {
            Self::Grammar(grammar) => grammar,
            Self::Pushdown(parser) => parser.grammar(),
        }
    }
}
