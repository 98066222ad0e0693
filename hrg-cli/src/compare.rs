//! `hrg compare`: one row for each method of parsing.

use std::io::Write;
use std::time::Instant;

use hrg_core::{Graph, Limit, Limits};
use hrg_psr::{Engine, Options, Parser, Scratch, Verdict};
use itertools::Itertools;
use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use crate::args::CompareArgs;
use crate::console::say;
use crate::graphs::{Input, read_grammar, write_line};
use crate::problem::{Problem, Status};
use crate::source::Source;
use crate::strings;
use crate::style::visible;

#[derive(Serialize)]
pub struct Row {
    pub method: String,
    /// `None` if its tables pass a limit.
    pub in_class: Option<bool>,
    pub states: Option<usize>,
    pub conflicts: Option<usize>,
    /// One for each input; `None` where the method does not apply.
    pub results: Vec<Option<Cell>>,
}

#[derive(Clone, Serialize)]
pub struct Cell {
    verdict: &'static str,
    seconds: f64,
}

impl Row {
    pub fn new(method: String, inputs: usize) -> Self {
        Self { method, in_class: None, states: None, conflicts: None, results: vec![None; inputs] }
    }

    fn cells(&self) -> Vec<String> {
        let number = |number: Option<usize>| number.map_or("-".to_owned(), |n| n.to_string());
        let in_class = self.in_class.map_or("?", |is_in| if is_in { "yes" } else { "no" });
        let results = self.results.iter().map(|cell| match cell {
            Some(Cell { verdict, seconds }) => format!("{verdict:9} {:8.3} ms", seconds * 1e3),
            None => "-".to_owned(),
        });
        [self.method.clone(), in_class.to_owned(), number(self.states), number(self.conflicts)]
            .into_iter()
            .chain(results)
            .collect()
    }
}

impl Cell {
    pub fn timed(decide: impl FnOnce() -> Option<&'static str>) -> Option<Self> {
        let start = Instant::now();
        Some(Self { verdict: decide()?, seconds: start.elapsed().as_secs_f64() })
    }
}

pub fn compare(
    args: &CompareArgs,
    limits: &Limits,
    out: &mut dyn Write,
) -> Result<Status, Problem> {
    let source = Source::grammar(&args.grammar, limits)?;
    let rows =
        if strings::owns(&source) { strings::rows } else { graph_rows }(args, &source, limits)?;
    let inputs = args.inputs.iter().map(|path| path.to_string_lossy()).collect_vec();
    if args.json {
        write_line(
            out,
            &serde_json::json!({"grammar": source.name, "inputs": inputs, "methods": rows}),
        )?;
    } else {
        let heads = ["method", "in class", "states", "conflicts"]
            .into_iter()
            .chain(inputs.iter().map(|name| &**name));
        write!(out, "{}", aligned(&heads.collect_vec(), rows.iter().map(Row::cells).collect()))?;
    }
    Ok(Status::Success)
}

/// Columns, flush left.
pub fn aligned(heads: &[&str], mut rows: Vec<Vec<String>>) -> String {
    /// One long cell does not push all the others aside.
    const WIDEST: usize = 60;
    rows.insert(0, heads.iter().map(|&head| head.to_owned()).collect());
    let width =
        |column: usize| rows.iter().map(|row| row[column].width()).max().unwrap_or(0).min(WIDEST);
    let widths = (0..heads.len()).map(width).collect_vec();
    let padded = |(cell, width): (&String, &usize)| {
        visible(cell).into_owned() + &" ".repeat(width.saturating_sub(cell.width()))
    };
    rows.iter()
        .map(|row| row.iter().zip(&widths).map(padded).join("  ").trim_end().to_owned() + "\n")
        .collect()
}

/// The automaton that a PSR parser would run on.
pub struct Size {
    pub states: usize,
    pub conflicts: usize,
    pub is_reordered: bool,
}

/// That of the grammar as written or, if another order has no conflicts, of that one.
pub fn psr_size(parser: &Parser, limits: &Limits) -> Result<Size, Limit> {
    let written = parser.summary()?;
    let may_be_reordered = written.conflicts > 0 && parser.supports(Engine::Psr);
    let reordered = may_be_reordered.then(|| parser.check().ok()?.reordered).flatten();
    let is_reordered = reordered.is_some();
    let summary =
        reordered.map_or(Ok(written), |grammar| Parser::with_limits(grammar, limits).summary())?;
    Ok(Size { states: summary.states, conflicts: summary.conflicts, is_reordered })
}

fn graph_rows(args: &CompareArgs, source: &Source, limits: &Limits) -> Result<Vec<Row>, Problem> {
    let parser = Parser::with_limits(read_grammar(source)?, limits);
    let read = |path| {
        Input::read(path, None, limits, |diagram| {
            diagram.into_graph(Some(parser.grammar()), limits)
        })
    };
    let inputs = args.inputs.iter().map(|path| read(path)).collect::<Result<Vec<_>, _>>()?;
    inputs.iter().for_each(|input| say(&input.remarks()));
    let rows = [Engine::Psr, Engine::General, Engine::Naive, Engine::Assisted].map(|engine| {
        let mut row = Row::new(engine.to_string(), inputs.len());
        let size = match engine {
            Engine::Psr => {
                psr_size(&parser, limits).map(|size| Some((size.states, size.conflicts)))
            }
            Engine::Assisted => parser.summary().map(|size| Some((size.states, size.conflicts))),
            _ => Ok(None),
        };
        let is_supported = parser.supports(engine);
        row.in_class = (is_supported || size.is_ok()).then_some(is_supported);
        (row.states, row.conflicts) = size.ok().flatten().unzip();
        if is_supported {
            let mut options = Options::default();
            (options.engine, options.limits, options.verdict_only) = (engine, limits.clone(), true);
            let decide = |graph: &Graph| match parser
                .parse_with(graph, &options, &mut Scratch::default())
                .verdict
            {
                Verdict::Accepted(_) => "accepted",
                Verdict::Rejected(_) => "rejected",
                Verdict::Undecided(_) => "undecided",
            };
            // The analysis of the grammar is no part of an input's time.
            parser.prepare();
            parser.forecast();
            row.results =
                inputs.iter().map(|input| Cell::timed(|| Some(decide(input.graph())))).collect();
        }
        row
    });
    Ok(rows.into())
}
