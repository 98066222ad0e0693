//! Examples as the tests of a grammar: what to store of each, and what none of them reaches.
//!
//! ```
//! let parser = hrg::Parser::shipped("trees")?;
//! let input = parser.read_text("root(a)")?;
//! let report = parser.parse(&input)?;
//! assert!(hrg::testing::snapshot(&report).starts_with("accepted\n  tree"));
//! let mut coverage = hrg::testing::Coverage::new(parser.grammar()?);
//! coverage.add(&report);
//! assert_eq!(coverage.missed_rules(), ["child"]);
//! # Ok::<(), hrg::Problem>(())
//! ```

use std::fmt::Write;

use hashbrown::HashSet;
use hrg_core::Grammar;
use itertools::Itertools;

use crate::fault::Fault;
use crate::report::Report;
use crate::style::{Palette, visible};
use crate::verdict::Verdict;

/// The verdict, with the faults and warnings and, if the input is accepted, its outline. It names
/// neither the file nor the engine, and has no help, which depends on the limits.
pub fn snapshot(report: &Report<'_>) -> String {
    let page = report.input().page().map(|page| format!("page {}: ", visible(page)));
    let mut text = format!("{}{}\n", page.unwrap_or_default(), report.verdict());
    for (kind, all) in [("fault", report.faults()), ("warning", report.warnings())] {
        for Fault { name, message, places, .. } in all {
            let lines = places.iter().map(|place| place.range.line).sorted().dedup().collect_vec();
            let lines = match lines[..] {
                [] => String::new(),
                [only] => format!(" (line {only})"),
                _ => format!(" (lines {})", lines.iter().format(", ")),
            };
            _ = writeln!(text, "  {kind}[{}]: {}{lines}", visible(name), visible(message));
        }
    }
    if report.verdict() == Verdict::Accepted {
        let mut outline = Vec::new();
        _ = report.write_details(&mut outline, Palette::PLAIN);
        text += &String::from_utf8_lossy(&outline);
    }
    text
}

/// Which of a graph grammar's rules and conditions some examples have reached.
#[derive(Debug)]
pub struct Coverage<'g> {
    grammar: &'g Grammar,
    rules: HashSet<&'g str>,
    broken: HashSet<String>,
}

impl<'g> Coverage<'g> {
    /// With no example yet.
    pub fn new(grammar: &'g Grammar) -> Self {
        Self { grammar, rules: HashSet::new(), broken: HashSet::new() }
    }

    /// Counts the report on an example, which must be by the same grammar.
    pub fn add(&mut self, report: &Report<'_>) {
        let grammar = self.grammar;
        if let Some(derivation) = report.derivation() {
            let steps = derivation.steps().map(|step| derivation.step(step, grammar));
            self.rules.extend(steps.map(|step| grammar[step.rule()].source()));
        }
        self.broken
            .extend(report.faults().iter().chain(report.warnings()).map(|it| it.name.clone()));
    }

    /// The rules that no accepted example uses, in the order written.
    pub fn missed_rules(&self) -> Vec<&'g str> {
        let rules = self.grammar.rules().map(|rule| self.grammar[rule].source());
        rules.unique().filter(|name| !self.rules.contains(name)).collect()
    }

    /// The conditions, explanations and warnings that no example breaks.
    pub fn missed_conditions(&self) -> Vec<&'g str> {
        let all = self.grammar.conditions().map(|it| self.grammar.condition_name(it));
        all.filter(|name| !self.broken.contains(*name)).collect()
    }
}
