//! The input of a string grammar: a text, or a graph that is read as an automaton.

use std::path::Path;

use hrg_cfg::{Automaton, Grammar, Split, SymbolId, Tokens};
use hrg_core::{Graph, GraphBuilder, Limits, Span};
use hrg_diagram::Format;

use super::extension;
use crate::files;
use crate::graphs::Input;
use crate::problem::Problem;
use crate::source::Source;

pub struct Text {
    pub source: Source,
    pub tokens: Tokens,
    split: Split,
}

pub enum StringInput {
    Text(Text),
    Automaton(Box<Input>, Automaton),
}

/// How inputs are read.
#[derive(Clone, Copy)]
pub struct Reader<'a> {
    pub grammar: &'a Grammar,
    pub split: Split,
    pub page: Option<&'a str>,
    pub limits: &'a Limits,
}

impl Reader<'_> {
    /// Where the extension does not tell, a file is a text, unless it has a word that the grammar
    /// lacks and also is an automaton.
    pub fn read(&self, path: &Path) -> Result<StringInput, Problem> {
        let (name, bytes) = (path.to_string_lossy(), files::read(path, self.limits)?);
        if extension(path) == "graph" || Format::detect(Some(&name), &[]).is_some() {
            return self.automaton(path, bytes);
        }
        let source = Source::decode(path, bytes)?;
        let tokens = self.grammar.tokens(&source.text, self.split, self.limits);
        let tokens = tokens.map_err(|limit| source.error(&limit.into()))?;
        if self.split == Split::Words
            && extension(path) != "txt"
            && tokens.iter().any(|token| token == SymbolId::UNKNOWN)
            && let Ok(automaton) = self.automaton(path, source.text.clone().into_bytes())
        {
            return Ok(automaton);
        }
        Ok(StringInput::Text(Text { source, tokens, split: self.split }))
    }

    /// Reads any graph or diagram as the automaton of all its paths.
    pub fn read_paths(&self, path: &Path) -> Result<StringInput, Problem> {
        let input = Input::read(path, self.page, self.limits, |d| d.into_graph(None, self.limits))?;
        let paths = Automaton::of_paths(self.grammar, input.graph());
        Ok(StringInput::Automaton(Box::new(input), paths))
    }

    fn automaton(&self, path: &Path, bytes: Vec<u8>) -> Result<StringInput, Problem> {
        let input = Input::from_bytes(path, bytes, self.page, self.limits, |d| {
            d.into_automaton(self.limits)
        })?;
        let automaton = Automaton::from_graph(self.grammar, input.graph());
        let automaton = automaton.map_err(|error| input.source.error(&error))?;
        Ok(StringInput::Automaton(Box::new(input), automaton))
    }
}

impl StringInput {
    pub fn source(&self) -> &Source {
        match self {
            Self::Text(text) => &text.source,
            Self::Automaton(input, _) => &input.source,
        }
    }
}

impl Text {
    pub fn spans<'a>(&'a self, grammar: &'a Grammar) -> impl Iterator<Item = Span> {
        grammar.token_spans(&self.source.text, self.split)
    }

    /// Where a token stands; for the end, the place after the last token.
    pub fn span(&self, grammar: &Grammar, at: usize) -> Span {
        let end = self.source.text.trim_end().len();
        self.spans(grammar).nth(at).unwrap_or(end..end)
    }

    /// Its chain graph, in which a token that the grammar lacks keeps its text.
    pub fn graph(&self, grammar: &Grammar) -> Graph {
        let mut builder = GraphBuilder::new();
        let mut from = builder.unnamed_node();
        for (token, span) in self.tokens.iter().zip(self.spans(grammar)) {
            let label = if token == SymbolId::UNKNOWN {
                &self.source.text[span]
            } else {
                grammar.spelling(token)
            };
            let to = builder.unnamed_node();
            builder.edge(label, &[from, to]);
            from = to;
        }
        builder.finish()
    }
}
