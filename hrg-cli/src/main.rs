//! The `hrg` command: arguments, files and reports. The algorithms are in the libraries.

#[cfg(target_os = "linux")]
mod allocator;
mod args;
mod check;
mod compare;
mod config;
mod console;
mod convert;
mod files;
mod graphs;
mod learn;
mod lint;
mod live;
mod lsp;
mod parse;
mod progress;
mod shipped;
mod status;
mod strings;
mod table;
mod test;
mod watchdog;

use std::io::Write;
use std::process::ExitCode;

use args::{Cli, Command};
use clap::{CommandFactory, Parser};
use hrg::Problem;
use status::Status;

fn main() -> ExitCode {
    #[cfg(target_os = "linux")]
    allocator::keep_one_heap();
    let (cli, mut out) = (Cli::parse(), console::Out::buffered());
    let result = run(&cli, &mut out);
    let status = out.flush().map_err(Problem::from).and(result).unwrap_or_else(|problem| {
        let status = problem.verdict().into();
        console::warn(&[args::advised(problem)]);
        status
    });
    ExitCode::from(status as u8)
}

fn run(cli: &Cli, out: &mut dyn Write) -> Result<Status, Problem> {
    let limits = &cli.limits.limits();
    match &cli.command {
        Command::Check(args) => check::check(args, limits, out),
        Command::Test(args) => test::test(args, limits, out),
        Command::Lsp { .. } => lsp::serve(limits, out),
        Command::Parse(args) => parse::parse(args, limits, out),
        Command::Lint(args) => lint::lint(args, limits, out),
        Command::Live(args) => live::live(args, limits, out),
        Command::Compare(args) => compare::compare(args, limits, out),
        Command::Convert(args) => convert::convert(args, limits, out),
        Command::Generate(args) => learn::generate(args, limits, out),
        Command::Learn(args) => learn::learn(args, limits, out),
        Command::Train(args) => learn::train(args, limits, out),
        Command::Grammars { name } => shipped::run(name.as_deref(), out),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "hrg", &mut script);
            out.write_all(&script)?;
            Ok(Status::Success)
        }
    }
}
