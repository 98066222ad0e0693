//! `hrg convert`

use std::io::Write;

use hrg_cfg::{Chain, Pda};
use hrg_core::Limits;

use super::args::split;
use super::input::{Reader, StringInput};
use super::{Language, Notation, owns};
use crate::args::{ConvertArgs, Target};
use crate::console::say;
use crate::graphs::write_graph;
use crate::problem::{Problem, Status};
use crate::source::Source;

/// Whether the input is itself a grammar.
pub fn converts_grammar(args: &ConvertArgs) -> bool {
    !matches!(args.to, Target::Graph | Target::Dot | Target::Json)
        || Notation::of_name(&args.input).is_some()
}

/// Prints a string grammar or a pushdown automaton in another form.
pub fn convert_grammar(
    args: &ConvertArgs,
    limits: &Limits,
    out: &mut dyn Write,
) -> Result<Status, Problem> {
    let source = Source::grammar(&args.input, limits)?;
    if !owns(&source) {
        let problem =
            Problem::new(format!("`{}` is no string grammar or pushdown automaton", source.name));
        return Err(problem.help("a graph or a diagram converts to graph, dot or json"));
    }
    let language = Language::read(&source, limits)?;
    let pda = || match &language {
        Language::Grammar(grammar) => Pda::from_grammar(grammar),
        Language::Pushdown(parser) => parser.pda().clone(),
    };
    let grammar = || match &language {
        Language::Grammar(grammar) => Ok((**grammar).clone()),
        Language::Pushdown(parser) => parser.pda().to_grammar(limits),
    };
    let text = match args.to {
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
        say(
            "note: precedence has no place in the result, which may accept more and be ambiguous\n",
        );
    }
    out.write_all(text.map_err(|error| source.error(&error))?.as_bytes())?;
    Ok(Status::Success)
}

/// Prints the chain graph of a text, or the automaton that a diagram is read as.
pub fn convert_input(
    args: &ConvertArgs,
    source: &Source,
    limits: &Limits,
    out: &mut dyn Write,
) -> Result<Status, Problem> {
    let language = Language::read(source, limits)?;
    let grammar = language.grammar();
    match (Reader { grammar, split: split(args.chars), page: args.page.as_deref(), limits })
        .read(&args.input)?
    {
        StringInput::Text(text) => write_graph(&text.graph(grammar), args.to, out),
        StringInput::Automaton(input, _) => {
            say(&input.remarks());
            write_graph(input.graph(), args.to, out)
        }
    }
}
