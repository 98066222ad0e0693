//! The input of a string grammar: a text, or a graph that is read as an automaton.

use std::borrow::Cow;

use hrg_cfg::{Automaton, Grammar, Split, SymbolId, Tokens};
use hrg_core::{Graph, GraphBuilder, Span};

use crate::files::{self, extension};
use crate::input::{Input, Words};
use crate::options::Options;
use crate::problem::Problem;
use crate::read::{self, Pages};
use crate::source::Source;

#[derive(Clone, Copy)]
pub(super) struct Text<'a> {
    pub source: &'a Source,
    pub tokens: &'a Tokens,
    split: Split,
}

#[derive(Clone, Copy)]
pub(super) enum StringInput<'a> {
    Text(Text<'a>),
    Automaton(&'a Input, &'a Automaton),
}

/// Where the extension does not tell, a file is a text, unless it has a word that the grammar lacks
/// and also is an automaton.
pub(crate) fn read(name: &str, bytes: Vec<u8>, grammar: &Grammar, options: &Options) -> Pages {
    let is_graph = extension(name) == "graph";
    #[cfg(feature = "diagrams")]
    // To a string grammar, JSON is a text.
    let is_graph = is_graph
        || hrg_diagram::Format::detect(Some(name), &[])
            .is_some_and(|it| it != hrg_diagram::Format::Json);
    if is_graph || options.strings.pairs {
        return automata(name, bytes, grammar, options);
    }
    let input = text(name, bytes, grammar, options);
    if let Ok(Some(StringInput::Text(text))) = input.as_ref().map(StringInput::of)
        && text.split == Split::Words
        && extension(name) != "txt"
        && text.tokens.iter().any(|token| token == SymbolId::UNKNOWN)
    {
        let pages = automata(name, text.source.text().into(), grammar, options);
        if pages.iter().all(Result::is_ok) {
            return pages;
        }
    }
    vec![input]
}

fn text(
    name: &str,
    bytes: Vec<u8>,
    grammar: &Grammar,
    options: &Options,
) -> Result<Input, Problem> {
    let (source, note) = files::decode(name, bytes)?;
    let split = if options.strings.chars { Split::Chars } else { Split::Words };
    let tokens = grammar.tokens(source.text(), split, &options.limits);
    let words = Some(Words::Text(tokens.map_err(|limit| source.error(&limit.into()))?, split));
    let file_notes = Vec::from_iter(note);
    Ok(Input { source: Some(source), words, file_notes, ..Graph::default().into() })
}

/// For a path query, any graph or diagram is the automaton of all its paths.
fn automata(name: &str, bytes: Vec<u8>, grammar: &Grammar, options: &Options) -> Pages {
    let (limits, is_query) = (&options.limits, options.strings.pairs);
    let pages = read::graphs(name, bytes, options, None, |diagram| match is_query {
        true => diagram.into_graph(None, limits),
        false => diagram.into_automaton(limits),
    });
    let with_words = |input: Input| {
        let automaton = match is_query {
            true => Automaton::of_paths(grammar, input.graph()),
            false => Automaton::from_graph(grammar, input.graph()).map_err(|e| input.error(&e))?,
        };
        Ok(Input { words: Some(Words::Automaton(automaton)), ..input })
    };
    pages.into_iter().map(|page| page.and_then(with_words)).collect()
}

/// The chain graph of a text, or the graph that an automaton was read from.
pub fn graph_of<'a>(input: &'a Input, grammar: &Grammar) -> Cow<'a, Graph> {
    match StringInput::of(input) {
        Some(StringInput::Text(text)) => Cow::Owned(text.graph(grammar)),
        _ => Cow::Borrowed(input.graph()),
    }
}

impl<'a> StringInput<'a> {
    pub fn of(input: &'a Input) -> Option<Self> {
        let source = input.source()?;
        Some(match input.words.as_ref()? {
            Words::Text(tokens, split) => Self::Text(Text { source, tokens, split: *split }),
            Words::Automaton(automaton) => Self::Automaton(input, automaton),
        })
    }

    pub fn source(self) -> Option<&'a Source> {
        match self {
            Self::Text(text) => Some(text.source),
            Self::Automaton(input, _) => input.source(),
        }
    }
}

impl<'a> Text<'a> {
    fn spans(self, grammar: &'a Grammar) -> impl Iterator<Item = Span> {
        grammar.token_spans(self.source.text(), self.split)
    }

    /// Where a token stands; for the end, the place after the last token.
    pub fn span(self, grammar: &'a Grammar, at: usize) -> Span {
        let end = self.source.text().trim_end().len();
        self.spans(grammar).nth(at).unwrap_or(end..end)
    }

    /// Its chain graph, in which a token that the grammar lacks keeps its text.
    pub fn graph(self, grammar: &'a Grammar) -> Graph {
        let mut builder = GraphBuilder::new();
        let mut from = builder.unnamed_node();
        for (token, span) in self.tokens.iter().zip(self.spans(grammar)) {
            let label = if token == SymbolId::UNKNOWN {
                &self.source.text()[span]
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
