//! The `hrg` command: arguments, files and reports. The algorithms are in the libraries.

#[cfg(target_os = "linux")]
mod allocator;
mod args;
mod batch;
mod compare;
mod console;
mod files;
mod graphs;
mod problem;
mod progress;
mod shipped;
mod source;
mod strings;
mod style;

use std::io::Write;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use args::{Cli, Command};
use problem::{Problem, Status};
use source::Source;

fn main() -> ExitCode {
    let (cli, mut out) = (Cli::parse(), console::Out::buffered());
    let result = run(&cli, &mut out);
    let status = out.flush().map_err(Problem::from).and(result).unwrap_or_else(|problem| {
        console::say(&problem.render("error", style::Tone::Bad));
        problem.status()
    });
    ExitCode::from(status as u8)
}

fn run(cli: &Cli, out: &mut dyn Write) -> Result<Status, Problem> {
    let limits = &cli.limits.limits();
    match &cli.command {
        Command::Check(args) => {
            let source = Source::grammar(&args.grammar, limits)?;
            if strings::owns(&source) {
                return strings::check(args, &source, limits, out);
            }
            args.strings.refuse()?;
            graphs::check(args, &source, limits, out)
        }
        Command::Parse(args) => {
            let source = Source::grammar(&args.grammar, limits)?;
            if strings::owns(&source) {
                return strings::parse(args, &source, limits, out);
            }
            args.strings.refuse()?;
            graphs::parse(args, &source, limits, out)
        }
        Command::Compare(args) => compare::compare(args, limits, out),
        Command::Convert(args) if strings::converts_grammar(args) => {
            strings::convert_grammar(args, limits, out)
        }
        Command::Convert(args) => {
            let grammar =
                args.grammar.as_ref().map(|path| Source::grammar(path, limits)).transpose()?;
            match grammar.as_ref() {
                Some(source) if strings::owns(source) => {
                    strings::convert_input(args, source, limits, out)
                }
                grammar => graphs::convert(args, grammar, limits, out),
            }
        }
        Command::Generate(args) => {
            let grammar = graphs::read_grammar(&Source::grammar(&args.grammar, limits)?)?;
            write!(out, "{}", grammar.generate(args.edges, args.seed, limits)?)?;
            Ok(Status::Success)
        }
        Command::Grammars { name } => shipped::run(name.as_deref(), out),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "hrg", &mut script);
            out.write_all(&script)?;
            Ok(Status::Success)
        }
    }
}
