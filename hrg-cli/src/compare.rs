//! `hrg compare`: one row for each method of parsing.

use std::io::Write;
use std::time::Instant;

use clap::ValueEnum;
use hrg::strings::Language;
use hrg::{Engine, Input, Limits, Options, Parser, Problem, Verdict, json};
use itertools::Itertools;
use serde::Serialize;
use serde_json::json;

use crate::args::strings::AnyClass;
use crate::args::{CompareArgs, options};
use crate::console::warn;
use crate::files;
use crate::status::Status;
use crate::strings::Analysis;
use crate::table::aligned;

#[derive(Serialize)]
struct Row {
    method: String,
    /// `None` if its tables pass a limit.
    in_class: Option<bool>,
    states: Option<usize>,
    conflicts: Option<usize>,
    /// One for each input; `None` where the method does not apply.
    results: Vec<Option<Cell>>,
}

#[derive(Clone, Serialize)]
struct Cell {
    verdict: Verdict,
    seconds: f64,
}

impl Row {
    fn unknown(method: String, inputs: usize) -> Self {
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

pub fn compare(
    args: &CompareArgs,
    limits: &Limits,
    out: &mut dyn Write,
) -> Result<Status, Problem> {
    let parser = files::grammar(&args.grammar, limits)?;
    let mut options = options(limits);
    (options.strings.chars, options.verdict_only) = (args.chars, true);
    let inputs = args.inputs.iter().flat_map(|path| parser.read_pages(path, &options));
    let inputs = inputs.collect::<Result<Vec<_>, _>>()?;
    inputs.iter().for_each(|input| warn(&input.remarks()));
    let contest = Contest { parser: &parser, inputs: &inputs, options };
    let rows = match parser.strings() {
        Some(language) => contest.string_rows(language),
        None => contest.graph_rows(),
    };
    let inputs = inputs.iter().map(Input::title).collect_vec();
    if args.json {
        let name = parser.source().name();
        json::write_line(out, &json!({"grammar": name, "inputs": inputs, "methods": rows}))?;
    } else {
        let heads = ["method", "in class", "states", "conflicts"];
        let heads = heads.into_iter().chain(inputs.iter().map(String::as_str)).collect_vec();
        write!(out, "{}", aligned(&heads, rows.iter().map(Row::cells).collect()))?;
    }
    Ok(Status::Success)
}

struct Contest<'a> {
    parser: &'a Parser,
    inputs: &'a [Input],
    options: Options,
}

impl Contest<'_> {
    /// The row of an engine, with its results.
    fn row(&self, engine: Engine) -> Row {
        let mut options = self.options.clone();
        options.engine = engine;
        let mut session = self.parser.session(options).ok();
        let mut timed = |input| {
            let start = Instant::now();
            let verdict = session.as_mut()?.parse(input).ok()?.verdict();
            Some(Cell { verdict, seconds: start.elapsed().as_secs_f64() })
        };
        let results = self.inputs.iter().map(&mut timed).collect();
        let (method, in_class) = (engine.to_string(), session.map(|_| true));
        Row { method, in_class, states: None, conflicts: None, results }
    }

    fn graph_rows(&self) -> Vec<Row> {
        let rows = [Engine::Psr, Engine::General, Engine::Naive, Engine::Assisted].map(|engine| {
            // This comes first, since the analysis of the grammar is no part of an input's time.
            let size = self.parser.automaton_size(engine, &self.options.limits);
            let (states, conflicts) = size.map(|size| (size.states, size.conflicts)).unzip();
            let row = self.row(engine);
            Row { in_class: row.in_class.or(states.map(|_| false)), states, conflicts, ..row }
        });
        rows.into()
    }

    fn string_rows(&self, language: &Language) -> Vec<Row> {
        let limits = &self.options.limits;
        let classes = AnyClass::value_variants().iter().map(|&class| {
            let Ok(analysis) = Analysis::new(language.grammar(), class, limits) else {
                return Row::unknown(class.name(), self.inputs.len());
            };
            let (states, conflicts) = (analysis.states(), Some(analysis.conflict_count()));
            drop(analysis);
            let row = self.row(class.engine());
            Row { in_class: row.in_class.or(Some(false)), states, conflicts, ..row }
        });
        let general = [Engine::Pda, Engine::Glr, Engine::Gll, Engine::Tomita, Engine::Farshi];
        let general = general.into_iter().map(|engine| {
            let (in_class, states) = language.figures(engine, limits).unzip();
            Row { in_class, states: states.flatten(), ..self.row(engine) }
        });
        classes.chain(general).collect()
    }
}
