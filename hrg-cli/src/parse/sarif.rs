//! Faults and warnings as SARIF 2.1.0, which code hosts show on the lines of a pull request.
//!
//! The fields and the limits are those of GitHub's *SARIF support for code scanning*.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use hrg::{Fault, Grammar, Input, Place, Problem, Range, Report, Severity, Verdict};
use itertools::Itertools;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};
use xxhash_rust::xxh3::xxh3_64;

/// GitHub shows no more results of a run, and refuses a file with five times as many.
const MOST_RESULTS: usize = 5000;
/// The most characters in a rule's description.
const LONGEST_DESCRIPTION: usize = 1024;

/// One fault, warning or problem.
pub struct Finding {
    pub rule: String,
    pub is_error: bool,
    pub text: String,
    file: String,
    pub range: Option<Range>,
    pub related: Vec<Place>,
    /// What it is about, in terms that stay the same when lines are added above it.
    subject: String,
}

/// The log, and how many findings it had no room for. Errors are kept first.
pub fn log(mut findings: Vec<Finding>, grammars: &[&Grammar]) -> (Value, usize) {
    let left_out = findings.len().saturating_sub(MOST_RESULTS);
    if left_out > 0 {
        findings.sort_by_key(|finding| !finding.is_error);
        findings.truncate(MOST_RESULTS);
    }
    let mut rules = BTreeMap::new();
    for grammar in grammars {
        for condition in grammar.conditions() {
            let name = grammar.condition_name(condition);
            let summary = grammar.condition_summary(condition).unwrap_or_else(|| name.to_owned());
            let demand = format!("The grammar demands {}", grammar.condition_text(condition));
            let is_error = !grammar.only_warns(condition);
            rules.entry(name).or_insert_with(|| rule(name, is_error, &summary, &demand, true));
        }
    }
    for Finding { rule: name, is_error, .. } in &findings {
        let (meaning, can_be_allowed) = match &**name {
            "unreadable" => ("The file cannot be read", false),
            "undecided" => ("A limit was reached before there was a verdict", false),
            "doubtful" => ("Something in the file is probably not read as its author meant", false),
            _ if *is_error => ("The diagram is broken at this place", false),
            _ => ("The diagram is doubtful at this place", true),
        };
        rules
            .entry(name)
            .or_insert_with(|| rule(name, *is_error, meaning, meaning, can_be_allowed));
    }
    let mut repeats: HashMap<u64, usize> = HashMap::new();
    let results = findings.iter().map(|finding| {
        let hash = xxh3_64([&*finding.file, &finding.rule, &finding.subject].join("\n").as_bytes());
        let repeat = repeats.entry(hash).and_modify(|count| *count += 1).or_insert(1);
        let related = finding.related.iter().zip(1..).map(|(place, id)| {
            let mut other = location(&finding.file, Some(place.range));
            (other["id"], other["message"]) = (json!(id), message(&place.name));
            other
        });
        json!({
            "ruleId": finding.rule,
            "ruleIndex": rules.keys().position(|name| *name == finding.rule),
            "level": level(finding.is_error),
            "message": message(&finding.text),
            "locations": [location(&finding.file, finding.range)],
            "relatedLocations": related.collect_vec(),
            "partialFingerprints": {"primaryLocationLineHash": format!("{hash:016x}:{repeat}")},
        })
    });
    let results = results.collect_vec();
    let driver = json!({
        "name": "hrg",
        "version": env!("CARGO_PKG_VERSION"),
        "semanticVersion": env!("CARGO_PKG_VERSION"),
        "rules": rules.into_values().collect_vec(),
    });
    let log = json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{"tool": {"driver": driver}, "columnKind": "unicodeCodePoints", "results": results}],
    });
    (log, left_out)
}

fn level(is_error: bool) -> &'static str {
    if is_error { "error" } else { "warning" }
}

fn rule(name: &str, is_error: bool, summary: &str, details: &str, can_be_allowed: bool) -> Value {
    let brief =
        |text: &str| message(&text.chars().take(LONGEST_DESCRIPTION / 2).collect::<String>());
    let advice = match can_be_allowed {
        true => format!("If that is meant, put the comment `hrg: allow {name}` in the diagram."),
        false => "The comment `hrg: skip` in a diagram passes over all of it.".to_owned(),
    };
    json!({
        "id": name,
        "name": name.chars().take(255).collect::<String>(),
        "shortDescription": brief(summary),
        "fullDescription": brief(details),
        "help": message(&format!("{summary}. {advice}")),
        "defaultConfiguration": {"level": level(is_error)},
        "properties": {"tags": ["diagram"], "precision": if is_error { "very-high" } else { "high" }},
    })
}

/// A finding for each fault and warning, and one for the lack of a verdict.
pub fn of_report(report: &Report<'_>) -> Vec<Finding> {
    let input = report.input();
    let finding = |fault: &Fault, is_error| Finding {
        rule: fault.name.clone(),
        is_error,
        text: with_help(&fault.message, fault.help.as_deref()),
        file: input.name().to_owned(),
        range: fault.places.first().map(|place| place.range).or_else(|| beginning(input)),
        related: fault.places.iter().skip(1).cloned().collect(),
        subject: fault.boxes.as_ref().map_or_else(|| fault.message.clone(), |ids| ids.join("\n")),
    };
    let doubt = report.reason().filter(|_| report.verdict() == Verdict::Undecided);
    let faults = report.faults().iter().map(|fault| finding(fault, true));
    let warnings = doubt.into_iter().chain(report.warnings()).map(|it| finding(it, false));
    let remarks = report.remarks().into_iter().filter_map(|it| of_problem(&it, input.name()));
    faults.chain(warnings).chain(remarks).collect()
}

/// A note gets none.
pub fn of_problem(problem: &Problem, file: &str) -> Option<Finding> {
    (problem.severity() != Severity::Note).then(|| Finding::of(problem, file))
}

impl Finding {
    pub fn of(problem: &Problem, file: &str) -> Self {
        let diagnostic = problem.diagnostic();
        Self {
            rule: problem.name().to_owned(),
            is_error: problem.severity() == Severity::Error && problem.verdict() == Verdict::Error,
            text: with_help(&diagnostic.message, diagnostic.help.as_deref()),
            file: file.to_owned(),
            range: problem.range(),
            related: Vec::new(),
            subject: diagnostic.message.clone(),
        }
    }
}

fn with_help(text: &str, help: Option<&str>) -> String {
    help.map_or(text.to_owned(), |help| format!("{text}\nhelp: {help}"))
}

/// The place of a diagram's first box.
fn beginning(input: &Input) -> Option<Range> {
    let diagram = input.drawn().diagram()?;
    Some(input.source()?.range(&diagram[diagram.boxes().next()?].span()))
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
