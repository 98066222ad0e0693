//! `hrg convert`

use std::io::Write;

use hrg_core::{Graph, Limits};

use super::input::Input;
use super::{json, read_grammar};
use crate::args::{ConvertArgs, Target};
use crate::console::say;
use crate::problem::{Problem, Status};
use crate::source::Source;

pub fn convert(
    args: &ConvertArgs,
    grammar: Option<&Source>,
    limits: &Limits,
    out: &mut dyn Write,
) -> Result<Status, Problem> {
    let grammar = grammar.map(read_grammar).transpose()?;
    let input = Input::read(&args.input, args.page.as_deref(), limits, |diagram| {
        diagram.into_graph(grammar.as_ref(), limits)
    })?;
    say(&input.remarks());
    write_graph(input.graph(), args.to, out)
}

pub fn write_graph(graph: &Graph, target: Target, out: &mut dyn Write) -> Result<Status, Problem> {
    match target {
        Target::Dot => write!(out, "{}", hrg_diagram::to_dot(graph))?,
        Target::Json => json::write_line(out, &json::graph(graph))?,
        _ => write!(out, "{graph}")?,
    }
    Ok(Status::Success)
}
