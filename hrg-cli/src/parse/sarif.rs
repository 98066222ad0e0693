//! Faults as SARIF 2.1.0, which code hosts show on the lines of a pull request.

use std::path::Path;

use hrg::{Fault, Input, Problem, Range, Report, Severity, Verdict};
use itertools::Itertools;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

/// A kind of result: its id, its level and what it means.
type Rule = (&'static str, &'static str, &'static str);

const FAULT: Rule = ("fault", "error", "The diagram breaks its grammar");
const UNREADABLE: Rule = ("unreadable", "error", "The file cannot be read");
const UNDECIDED: Rule = ("undecided", "warning", "A limit was reached before there was a verdict");
const DOUBTFUL: Rule = ("doubtful", "warning", "Something in the file is probably a mistake");

pub fn log(results: Vec<Value>) -> Value {
    let rules = [FAULT, UNREADABLE, UNDECIDED, DOUBTFUL].map(|(id, level, text)| {
        json!({"id": id, "shortDescription": {"text": text}, "defaultConfiguration": {"level": level}})
    });
    json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": {"driver": {"name": "hrg", "version": env!("CARGO_PKG_VERSION"), "rules": rules}},
            "columnKind": "unicodeCodePoints",
            "results": results,
        }],
    })
}

/// A result for each fault, or one for the lack of a verdict.
pub fn of_report(report: &Report<'_>) -> Vec<Value> {
    let input = report.input();
    let result = |rule, fault: &Fault| {
        let range = fault.places.first().map(|place| place.range).or_else(|| beginning(input));
        let mut result = result(rule, &fault.message, fault.help.as_deref(), input.name(), range);
        let others = fault.places.iter().skip(1).zip(1..).map(|(place, id)| {
            let mut other = location(input.name(), Some(place.range));
            (other["id"], other["message"]) = (json!(id), message(&place.name));
            other
        });
        result["relatedLocations"] = others.collect();
        result
    };
    match report.verdict() {
        Verdict::Undecided => {
            report.reason().map(|why| result(UNDECIDED, why)).into_iter().collect()
        }
        _ => report.faults().iter().map(|fault| result(FAULT, fault)).collect(),
    }
}

/// A note gets none.
pub fn of_problem(problem: &Problem, file: &str) -> Option<Value> {
    let rule = match (problem.severity(), problem.verdict()) {
        (Severity::Error, Verdict::Undecided) => UNDECIDED,
        (Severity::Error, _) => UNREADABLE,
        (Severity::Warning, _) => DOUBTFUL,
        _ => return None,
    };
    let diagnostic = problem.diagnostic();
    Some(result(rule, &diagnostic.message, diagnostic.help.as_deref(), file, problem.range()))
}

/// The place of a diagram's first box.
fn beginning(input: &Input) -> Option<Range> {
    let diagram = input.drawn().diagram()?;
    Some(input.source()?.range(&diagram[diagram.boxes().next()?].span()))
}

fn result(
    (id, level, _): Rule,
    text: &str,
    help: Option<&str>,
    file: &str,
    range: Option<Range>,
) -> Value {
    let text = help.map_or(text.to_owned(), |help| format!("{text}\nhelp: {help}"));
    json!({"ruleId": id, "level": level, "message": message(&text), "locations": [location(file, range)]})
}

/// Users' text is to be no placeholder and no link.
fn message(text: &str) -> Value {
    let text = text.replace('{', "{{").replace('}', "}}");
    let is_like_link = text.contains("](");
    let escaped = || text.replace('\\', "\\\\").replace('[', "\\[").replace(']', "\\]");
    json!({"text": if is_like_link { escaped() } else { text.clone() }})
}

fn location(file: &str, range: Option<Range>) -> Value {
    let region = range.map_or(json!({"startLine": 1}), |Range { line, column, end_line, end_column }| {
        json!({"startLine": line, "startColumn": column, "endLine": end_line, "endColumn": end_column})
    });
    json!({"physicalLocation": {"artifactLocation": {"uri": uri(file)}, "region": region}})
}

fn uri(file: &str) -> String {
    const RESERVED: &AsciiSet =
        &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');
    let segments =
        file.split(std::path::is_separator).filter(|segment| !["", "."].contains(segment));
    let path = segments.map(|segment| utf8_percent_encode(segment, RESERVED)).join("/");
    if Path::new(file).has_root() { format!("file:///{path}") } else { path }
}
