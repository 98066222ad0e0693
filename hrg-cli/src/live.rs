//! `hrg live`

use std::io::{self, BufRead, Read, Write};

use hrg::{
    Changes, Graph, GraphEdit, Limit, Limits, LiveGraph, Parser, Problem, Report, Verdict, json,
};
use serde::{Deserialize, Serialize};

use crate::args::{LiveArgs, advice};
use crate::console::warn;
use crate::files;
use crate::status::Status;

/// One line of standard input.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Request {
    remove: String,
    add: String,
    derivation: bool,
    faults: bool,
    changes: bool,
}

#[derive(Serialize)]
struct Reply<'a> {
    #[serde(flatten)]
    report: Report<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    changes: Option<Changes>,
}

pub fn live(args: &LiveArgs, limits: &Limits, out: &mut dyn Write) -> Result<Status, Problem> {
    let parser = files::grammar(&args.grammar, limits)?;
    let mut live =
        parser.live_graph(first_graph(args, &parser, limits)?, args.pages.options(limits))?;
    let (mut stdin, mut line) = (io::stdin().lock(), Vec::new());
    let failure = |error| Problem::of_file("read", "-".as_ref(), &error);
    while let Some(is_whole) = next_line(&mut stdin, &mut line, limits.size).map_err(failure)? {
        let request = if is_whole { request(&line) } else { Err(Limit::Size(limits.size).into()) };
        let limits = &limits.started();
        live.options_mut().limits = limits.clone();
        let edited = request.and_then(|request| {
            live.apply(GraphEdit::from_text(&request.remove, &request.add, limits)?)?;
            Ok(request)
        });
        match edited.map_err(refusal).and_then(|request| reply(&request, &mut live)) {
            Ok(reply) => json::write_line(out, &reply)?,
            Err(problem) => json::write_line(out, &problem.to_json("-"))?,
        }
    }
    Ok(Status::Success)
}

fn first_graph(args: &LiveArgs, parser: &Parser, limits: &Limits) -> Result<Graph, Problem> {
    parser.grammar()?;
    let Some(path) = &args.input else { return Ok(Graph::default()) };
    if path == "-" {
        return Err(Problem::new("standard input has the edits, so the graph must be in a file"));
    }
    let mut pages = parser.read_pages(path, &args.pages.options(limits));
    let input = pages.swap_remove(0)?;
    if !pages.is_empty() {
        warn(&[Problem::note(format!("took {}", input.title())).help("pick another with --page")]);
    }
    warn(&input.remarks());
    Ok(input.graph().clone())
}

/// Reads up to `most` bytes of the next line, passes over the rest, and tells whether that was all.
fn next_line(
    input: &mut impl BufRead,
    line: &mut Vec<u8>,
    most: usize,
) -> io::Result<Option<bool>> {
    line.clear();
    line.shrink_to(1 << 16);
    if input.take((most as u64).saturating_add(1)).read_until(b'\n', line)? == 0 {
        return Ok(None);
    }
    let is_whole = line.ends_with(b"\n") || line.len() <= most;
    if !is_whole {
        input.skip_until(b'\n')?;
    }
    Ok(Some(is_whole))
}

fn request(line: &[u8]) -> Result<Request, Problem> {
    let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line).trim_ascii();
    let request = match line.starts_with(b"{") {
        true => serde_json::from_slice(line).map_err(|error| error.to_string()),
        false => Err("it is no JSON object".to_owned()),
    };
    request.map_err(|why| {
        Problem::new(format!("the line is no edit: {why}"))
            .help(r#"an edit looks like {"remove": "e(a, c) c", "add": "e(a, b)"}"#)
    })
}

/// An edit that is not made is an error, even at a limit: `undecided` would say that it was made.
fn refusal(problem: Problem) -> Problem {
    match problem.diagnostic().limit.and_then(advice) {
        Some(advice) => Problem::new(problem.diagnostic().message.clone()).help(advice),
        None => problem,
    }
}

fn reply<'a>(request: &Request, live: &'a mut LiveGraph) -> Result<Reply<'a>, Problem> {
    let changes = if request.changes { live.changes()? } else { None };
    let wants_all = request.derivation || request.faults && live.verdict() == Verdict::Rejected;
    Ok(Reply { report: if wants_all { live.report() } else { live.glance() }?, changes })
}
