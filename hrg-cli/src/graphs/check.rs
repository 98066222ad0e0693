//! `hrg check`

use std::io::Write;

use hrg::core::english::counted;
use hrg::psr::{Conflict, Report, StateInfo};
use hrg::text::{Tone, one_line, visible, write_outline};
use hrg::{Grammar, Input, Parser, Problem, Source, json};
use itertools::Itertools;

use super::html;
use super::phrases::{clashes, moral, overview, title};
use crate::args::CheckArgs;
use crate::console::palette;
use crate::files;
use crate::status::Status;

pub fn check(args: &CheckArgs, parser: &Parser, out: &mut dyn Write) -> Result<Status, Problem> {
    let (engines, grammar, source) = (parser.graphs()?, parser.grammar()?, parser.source());
    let report = match &args.start_nodes {
        Some(names) => engines.check_with_start_nodes(
            &names.split(',').map(str::trim).filter(|name| !name.is_empty()).collect_vec(),
        ),
        None => engines.check(),
    }?;
    if let Some(path) = &args.html {
        files::write(path, &html::page(&report, grammar, source.name()))?;
    }
    match args.json {
        true => json::write_line(out, &json::report(&report, grammar))?,
        false => Text { out, report: &report, grammar, source }.write(args.states)?,
    }
    Ok(if report.conflicts.is_empty() { Status::Success } else { Status::Failure })
}

fn rule_count(grammar: &Grammar) -> String {
    match (grammar.written_rules().len(), grammar.rules().len()) {
        (written, plain) if written == plain => counted(plain, "rule"),
        (written, plain) => format!("{}, which stand for {plain}", counted(written, "rule")),
    }
}

struct Text<'a> {
    out: &'a mut dyn Write,
    report: &'a Report,
    grammar: &'a Grammar,
    source: &'a Source,
}

impl Text<'_> {
    /// So many clashes of one conflict are shown.
    const CLASHES: usize = 6;

    fn line(&mut self, indent: usize, text: &str) -> Result<(), Problem> {
        Ok(writeln!(self.out, "{:1$}{2}", "", 2 * indent, visible(text))?)
    }

    fn heading(&mut self, tone: Tone, text: &str) -> Result<(), Problem> {
        Ok(writeln!(self.out, "\n{}", palette().paint(tone, text))?)
    }

    fn write(&mut self, with_states: bool) -> Result<(), Problem> {
        let report = self.report;
        self.line(0, &format!("{}: {}", self.source.name(), rule_count(self.grammar)))?;
        overview(report).iter().try_for_each(|line| self.line(0, line))?;
        for (state, number) in report.states.iter().zip(0..).filter(|_| with_states) {
            self.heading(Tone::Strong, &format!("Q{number}({})", state.params.join(", ")))?;
            self.state(state)?;
        }
        for (conflict, number) in report.conflicts.iter().zip(1..) {
            self.heading(
                Tone::Bad,
                &format!(
                    "conflict {number}: {} in state Q{}",
                    conflict.kind,
                    conflict.state.index()
                ),
            )?;
            self.conflict(conflict)?;
        }
        if let Some(reordered) = &report.reordered {
            self.heading(Tone::Good, "with its right-hand sides in this order the grammar has no conflicts, and `hrg parse` uses it:")?;
            reordered.to_ron().lines().try_for_each(|line| self.line(0, line))?;
        }
        if with_states || !report.conflicts.is_empty() || report.reordered.is_some() {
            self.line(0, "")?;
        }
        let conflicts = (!report.conflicts.is_empty())
            .then(|| format!("{}: ", counted(report.conflicts.len(), "conflict")));
        self.line(0, &format!("{}{}", conflicts.unwrap_or_default(), report.forecast))
    }

    fn item(&mut self, indent: usize, state: &StateInfo, at: usize) -> Result<(), Problem> {
        let item = &state.items[at];
        let span = self.grammar.rule(&item.rule).and_then(|rule| self.grammar[rule].span());
        let line =
            span.map(|span| format!(", {}:{}", self.source.name(), self.source.line(span.start)));
        self.line(
            indent,
            &format!(
                "{}  [{}]  (rule {}{})",
                item.text,
                item.mapping,
                item.rule,
                line.unwrap_or_default()
            ),
        )
    }

    fn state(&mut self, state: &StateInfo) -> Result<(), Problem> {
        (0..state.items.len()).try_for_each(|at| self.item(1, state, at))?;
        for transition in &state.transitions {
            self.line(
                1,
                &format!(
                    "on {} go to Q{} [{}]",
                    transition.literal,
                    transition.target.index(),
                    transition.mapping
                ),
            )?;
        }
        for trigger in &state.triggers {
            self.line(
                1,
                &format!(
                    "{}{}",
                    title(trigger),
                    if trigger.free { "" } else { " (the choice is not proven free)" }
                ),
            )?;
            self.line(2, &format!("Follow  = {{{}}}", trigger.follow.join(", ")))?;
            self.line(2, &format!("Follow* = {{{}}}", trigger.follow_star.join(", ")))?;
        }
        Ok(())
    }

    fn conflict(&mut self, conflict: &Conflict) -> Result<(), Problem> {
        let state = &self.report.states[conflict.state.index()];
        if !conflict.other_states.is_empty() {
            let others = conflict
                .other_states
                .iter()
                .map(|state| format!("Q{}", state.index()))
                .collect_vec();
            let more = if others.len() > 8 {
                format!(" and {} more", others.len() - 8)
            } else {
                String::new()
            };
            self.line(
                1,
                &format!("the same cause is in {}{more}", others.iter().take(8).join(", ")),
            )?;
        }
        for trigger in conflict.triggers.iter().map(|&at| &state.triggers[at]) {
            self.line(1, &title(trigger))?;
            trigger.items.iter().try_for_each(|&at| self.item(2, state, at))?;
        }
        let items = conflict.triggers.iter().flat_map(|&at| &state.triggers[at].items);
        for item in items.map(|&at| &state.items[at]).unique_by(|item| &item.rule) {
            if let Some(written) = &item.written {
                self.line(1, &format!("rule {} is written {written}", item.rule))?;
            }
        }
        self.line(1, "what clashes:")?;
        let clashes = clashes(conflict, state);
        clashes.iter().take(Self::CLASHES).try_for_each(|clash| self.line(2, clash))?;
        if clashes.len() > Self::CLASHES {
            self.line(2, &format!("and {} more", clashes.len() - Self::CLASHES))?;
        }
        let Some(example) = &conflict.example else { return Ok(()) };
        self.line(1, &format!("example: {}", one_line(&example.graph)))?;
        self.line(2, &format!("with the stack {}", example.stack))?;
        self.line(2, &format!("the parser can {}", example.moves.join(", or ")))?;
        self.line(1, moral(example))?;
        let input = Input::from(example.graph.clone());
        for (derivation, taken) in
            example.derivations.iter().zip(&example.moves).filter(|_| example.is_ambiguous())
        {
            self.line(2, &format!("after {taken}:"))?;
            write_outline(self.out, derivation, self.grammar, &input, palette(), 3)?;
        }
        Ok(())
    }
}
