//! A report, with what the package adds to the command's JSON.

use hrg::json::{Naming, Remark};
use hrg::text::outline::{self, Row};
use hrg::{Grammar, Problem, Report, Severity};
use serde::Serialize;

use crate::json::to_json;
use crate::request::ParseOptions;

#[derive(Serialize)]
struct Answer<Shared, Whole> {
    #[serde(flatten)]
    shared: Shared,
    warnings: Vec<Remark>,
    notes: Vec<Remark>,
    #[serde(skip_serializing_if = "Option::is_none")]
    picture: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    outline: Option<Vec<Row>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    graph: Option<Whole>,
}

pub fn write(
    report: &Report<'_>,
    names: &impl Naming,
    grammar: &Grammar,
    options: &ParseOptions,
) -> Result<String, Problem> {
    let (input, remarks) = (report.input(), report.input().remarks());
    let remarks = |severity| {
        remarks.iter().filter(|it| it.severity() == severity).map(Remark::from).collect()
    };
    let line_of = input.source().map(|source| |offset| source.line(offset));
    let rows =
        |steps| outline::rows(steps, grammar, input.drawn(), line_of.as_ref().map(|f| f as _));
    to_json(&Answer {
        shared: report.to_json_with(names),
        warnings: remarks(Severity::Warning),
        notes: remarks(Severity::Note),
        // It has no caption: the page around it has better room for the message.
        #[cfg(feature = "files")]
        picture: options.picture.then(|| report.picture(false).to_string()),
        #[cfg(not(feature = "files"))]
        picture: None,
        outline: report.derivation().filter(|_| options.outline).map(|steps| rows(steps).collect()),
        graph: input.source().filter(|_| options.graph).map(|_| hrg::json::graph(input.graph())),
    })
}
