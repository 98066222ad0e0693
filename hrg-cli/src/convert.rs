//! `hrg convert`

use std::io::Write;

use hrg::strings::{Chain, Pda};
use hrg::strings::{Language, graph_of};
use hrg::text::visible;
use hrg::{DiagramKind, to_dot, to_penman};
use hrg::{Input, Limits, Parser, Problem, json};
use serde::Serialize;

use crate::args::{ConvertArgs, Target, advised};
use crate::console::warn;
use crate::files;
use crate::status::Status;

pub fn convert(
    args: &ConvertArgs,
    limits: &Limits,
    out: &mut dyn Write,
) -> Result<Status, Problem> {
    let is_graph = matches!(args.to, Target::Graph | Target::Dot | Target::Json | Target::Penman);
    if is_graph && !Language::owns(&args.input) {
        return convert_input(args, limits, out);
    }
    let parser = files::grammar(&args.input, limits)?;
    out.write_all(converted_grammar(&parser, args.to, limits)?.as_bytes())?;
    Ok(Status::Success)
}

/// Prints the graph of each page, the chain graph of a text, or the automaton of a diagram.
///
/// A problem with one page is reported in its place, and the others are still printed.
fn convert_input(
    args: &ConvertArgs,
    limits: &Limits,
    out: &mut dyn Write,
) -> Result<Status, Problem> {
    let parser = args.grammar.as_ref().map(|path| files::grammar(path, limits)).transpose()?;
    let mut options = args.pages.options(limits);
    options.strings.chars = args.chars;
    let pages = match &parser {
        Some(parser) => parser.read_pages(&args.input, &options),
        None => Input::read_pages(&args.input, &options),
    };
    let (mut status, mut gap, is_alone) = (Status::Success, "", pages.len() == 1);
    for input in pages {
        let text = input.and_then(|input| {
            warn(&input.remarks());
            let language = parser.as_ref().and_then(Parser::strings);
            let chain = language.map(|it| Input::from(graph_of(&input, it.grammar()).into_owned()));
            converted_graph(&input, chain.as_ref().unwrap_or(&input), args.to, is_alone)
        });
        match text {
            Ok(text) => {
                write!(out, "{gap}{text}")?;
                gap = if args.to == Target::Json { "" } else { "\n" };
            }
            Err(problem) => {
                status = status.max(problem.verdict().into());
                warn(&[advised(problem)]);
            }
        }
    }
    Ok(status)
}

/// One graph, with the name of its page.
fn converted_graph(
    input: &Input,
    shown: &Input,
    target: Target,
    is_alone: bool,
) -> Result<String, Problem> {
    #[derive(Serialize)]
    struct Line<'a, Graph> {
        #[serde(skip_serializing_if = "Option::is_none")]
        page: Option<&'a str>,
        #[serde(flatten)]
        graph: Graph,
    }
    let drawn = shown.drawn();
    let heading = |mark| match input.page() {
        Some(page) if !is_alone => format!("{mark} {}\n", visible(page)),
        _ => String::new(),
    };
    Ok(match target {
        Target::Dot => heading("// page") + &to_dot(drawn.graph()),
        Target::Json => {
            let line = Line { page: input.page(), graph: json::graph(shown) };
            serde_json::to_string(&line).map_err(std::io::Error::from)? + "\n"
        }
        Target::Penman => {
            let text = to_penman(drawn).map_err(|error| input.error(&error))?;
            let keeps_comments = drawn.diagram().is_some_and(|it| it.kind() == DiagramKind::Penman);
            if keeps_comments { text } else { heading("# ::id") + &text }
        }
        _ => format!("{}{}", heading("# page"), drawn.graph()),
    })
}

/// A grammar or a pushdown automaton in another form.
fn converted_grammar(parser: &Parser, target: Target, limits: &Limits) -> Result<String, Problem> {
    let Some(language) = parser.strings() else {
        return match target {
            Target::Ron => Ok(parser.grammar()?.to_ron()),
            Target::Typescript => parser.typescript_types(),
            Target::Rust => parser.rust_types(),
            _ => Err(Problem::new("a graph grammar converts to ron, typescript or rust")),
        };
    };
    let pda = || match language {
        Language::Grammar(grammar) => Pda::from_grammar(grammar),
        Language::Pushdown(parser) => parser.pda().clone(),
    };
    let grammar = || match language {
        Language::Grammar(grammar) => Ok((**grammar).clone()),
        Language::Pushdown(parser) => parser.pda().to_grammar(limits),
    };
    let text = match target {
        Target::Ron | Target::Graph => {
            grammar().and_then(|grammar| Ok(Chain::new(&grammar)?.grammar().to_ron()))
        }
        Target::Ebnf => grammar().map(|grammar| grammar.to_string()),
        Target::Pda => Ok(pda().by_empty_stack().to_ron()),
        Target::PdaFinal => Ok(pda().by_final_state().to_ron()),
        Target::Dot | Target::Json | Target::Penman | Target::Typescript | Target::Rust => {
            return Err(Problem::new("a string grammar converts to ron, ebnf, pda or pda-final"));
        }
    };
    if language.grammar().has_precedence() {
        let note = "precedence has no place in the result, which may accept more and be ambiguous";
        warn(&[Problem::note(note)]);
    }
    text.map_err(|error| parser.source().error(&error))
}
