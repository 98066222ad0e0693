//! The notations of string grammars.

use std::path::Path;

use hrg_cfg::{Grammar, Pda, PdaParser};
use hrg_core::Limits;

use crate::engine::Engine;
use crate::files::extension;
use crate::problem::Problem;
use crate::source::Source;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Notation {
    Ebnf,
    Yacc,
    Pushdown,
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
        let text = source.text();
        Self::of_name(source.name()).or_else(|| match () {
            () if Pda::is_in_ron(text) => Some(Self::Pushdown),
            () if extension(source.name()) == "ron"
                || text.contains("rules:") && text.contains("->") =>
            {
                None
            }
            () if text.lines().any(|line| line.starts_with("%%")) => Some(Self::Yacc),
            () => text.contains("::=").then_some(Self::Ebnf),
        })
    }
}

/// A set of strings, as a file gives it.
#[derive(Debug)]
pub enum Language {
    /// By an `.ebnf` or a Yacc grammar.
    Grammar(Box<Grammar>),
    /// By a pushdown automaton.
    Pushdown(Box<PdaParser>),
}

impl Language {
    /// Whether a file's extension is that of a string grammar.
    pub fn owns(path: &Path) -> bool {
        Notation::of_name(path).is_some()
    }

    /// `None` for a graph grammar.
    pub(crate) fn read(source: &Source, limits: &Limits) -> Result<Option<Self>, Problem> {
        let text = source.text();
        let grammar = |grammar| Self::Grammar(Box::new(grammar));
        let language = match Notation::of(source) {
            None => return Ok(None),
            Some(Notation::Ebnf) => Grammar::from_ebnf_within(text, limits).map(grammar),
            Some(Notation::Yacc) => Grammar::from_yacc_within(text, limits).map(grammar),
            Some(Notation::Pushdown) => {
                let parser = Pda::from_ron(text).and_then(|pda| PdaParser::new(pda, limits));
                parser.map(|parser| Self::Pushdown(Box::new(parser)))
            }
        };
        language.map(Some).map_err(|error| source.error(&error))
    }

    /// Whether an engine with its own tables finds every parse, and how many states it has if it
    /// counts them. `None` if it cannot be built within the limits.
    pub fn figures(&self, engine: Engine, limits: &Limits) -> Option<(bool, Option<usize>)> {
        let parser =
            hrg_cfg::Parser::new(self.grammar(), engine.for_strings().ok()?, limits).ok()?;
        Some((parser.is_complete(), parser.states()))
    }

    /// The grammar, or one with the automaton's runs as its trees.
    pub fn grammar(&self) -> &Grammar {
        match self {
            Self::Grammar(grammar) => grammar,
            Self::Pushdown(parser) => parser.grammar(),
        }
    }
}
