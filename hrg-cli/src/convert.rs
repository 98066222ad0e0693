//! `hrg convert`

use std::io::Write;

use hrg::strings::cfg::{Chain, Pda};
use hrg::strings::{Language, graph_of};
use hrg::{Graph, Input, Limits, Parser, Problem, json};

use crate::args::{ConvertArgs, Target};
use crate::console::warn;
use crate::files;
use crate::status::Status;

pub fn convert(
    args: &ConvertArgs,
    limits: &Limits,
    out: &mut dyn Write,
) -> Result<Status, Problem> {
    let is_graph = matches!(args.to, Target::Graph | Target::Dot | Target::Json);
    if is_graph && !Language::owns(&args.input) {
        convert_input(args, limits, out)?;
    } else {
        let parser = files::grammar(&args.input, limits)?;
        out.write_all(converted_grammar(&parser, args.to, limits)?.as_bytes())?;
    }
    Ok(Status::Success)
}

/// Prints the graph of each page, the chain graph of a text, or the automaton of a diagram.
fn convert_input(args: &ConvertArgs, limits: &Limits, out: &mut dyn Write) -> Result<(), Problem> {
    let parser = args.grammar.as_ref().map(|path| files::grammar(path, limits)).transpose()?;
    let mut options = args.pages.options(limits);
    options.strings.chars = args.chars;
    let pages = match &parser {
        Some(parser) => parser.read_pages(&args.input, &options),
        None => Input::read_pages(&args.input, &options),
    };
    for input in pages {
        let input = input?;
        warn(&input.remarks());
        match parser.as_ref().and_then(Parser::strings) {
            Some(language) => write_graph(&graph_of(&input, language.grammar()), args.to, out)?,
            None => write_graph(input.graph(), args.to, out)?,
        }
    }
    Ok(())
}

fn write_graph(graph: &Graph, target: Target, out: &mut dyn Write) -> std::io::Result<()> {
    match target {
        Target::Dot => write!(out, "{}", hrg::diagram::to_dot(graph)),
        Target::Json => json::write_line(out, &json::graph(graph)),
        _ => write!(out, "{graph}"),
    }
}

/// A grammar or a pushdown automaton in another form.
fn converted_grammar(parser: &Parser, target: Target, limits: &Limits) -> Result<String, Problem> {
    let Some(language) = parser.strings() else {
        return match target {
            Target::Ron => Ok(parser.grammar()?.to_ron()),
            _ => Err(Problem::new("a graph grammar converts to ron")),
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
        Target::Dot | Target::Json => {
            return Err(Problem::new("a string grammar converts to ron, ebnf, pda or pda-final"));
        }
    };
    if language.grammar().has_precedence() {
        let note = "precedence has no place in the result, which may accept more and be ambiguous";
        warn(&[Problem::note(note)]);
    }
    text.map_err(|error| parser.source().error(&error))
}
