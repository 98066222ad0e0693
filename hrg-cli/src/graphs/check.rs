//! The analysis of a graph grammar, as text.

use std::cmp::Reverse;
use std::io::Write;

use hrg::check::{Analysis, Conflict, StateInfo};
use hrg::outline;
use hrg::text::counted;
use hrg::text::{Tone, visible};
use hrg::{Grammar, Input, Limit, Limits, Parser, Problem, Source, json};
use itertools::Itertools;

use super::html;
use super::phrases::{clashes, moral, overview, title};
use crate::args::CheckArgs;
use crate::console::palette;
use crate::files;
use crate::status::Status;
use crate::watchdog::overrun;

pub fn check(
    args: &CheckArgs,
    parser: &Parser,
    limits: &Limits,
    out: &mut dyn Write,
) -> Result<Status, Problem> {
    let (whole, source) = (parser.grammar()?, parser.source());
    let names = args
        .start_nodes
        .as_ref()
        .map(|names| names.split(',').map(str::trim).filter(|name| !name.is_empty()).collect_vec());
    let report = match parser.check(names.as_deref(), limits) {
        Ok(report) => report,
        Err(problem) => {
            match problem.diagnostic().limit {
                Some(limit @ Limit::Time(_)) => {
                    return Err(overrun(limit, "analysing the grammar"));
                }
                Some(_) if !args.json => {
                    writeln!(out, "{}: {}", visible(source.name()), counts(whole))?;
                }
                _ => {}
            }
            return Err(problem);
        }
    };
    let grammar = report.grammar();
    if let Some(path) = &args.html {
        let part = if report.is_excerpt() { "An excerpt of " } else { "" };
        files::write(path, &html::page(&report, grammar, &format!("{part}{}", source.name())))?;
    }
    if args.json {
        json::write_line(out, &report.to_json())?;
    } else {
        let is_brief = !args.all && (report.is_excerpt() || is_long(&report));
        let mut text = Text { out, report: &report, grammar, source, is_brief };
        text.head(report.is_excerpt().then_some(whole))?;
        text.write(args.states, args.all || !report.has_expected_conflicts())?;
    }
    Ok(match report.has_expected_conflicts() {
        true => Status::Success,
        // The conflicts of an excerpt tell nothing of how many the whole has.
        false if report.is_excerpt() && whole.expected_conflicts() > 0 => Status::Undecided,
        false => Status::Failure,
    })
}

fn rule_count(grammar: &Grammar) -> String {
    match (grammar.written_rules().len(), grammar.rules().len()) {
        (written, plain) if written == plain => counted(plain, "rule"),
        (written, plain) => format!("{}, which stand for {plain}", counted(written, "rule")),
    }
}

fn counts(grammar: &Grammar) -> String {
    let terminals = grammar.terminals().count();
    let nonterminals = counted(grammar.symbols().len() - terminals, "nonterminal");
    format!("{}, {nonterminals}, {}", rule_count(grammar), counted(terminals, "terminal"))
}

/// Whether its conflicts would take too many lines.
fn is_long(report: &Analysis<'_>) -> bool {
    /// About those for a conflict's heading, clashes and example.
    const FRAME: usize = 15;
    let lines = |conflict: &Conflict| {
        let triggers = &report.states[conflict.state.index()].triggers;
        FRAME + conflict.triggers.iter().map(|&at| 1 + triggers[at].items.len()).sum::<usize>()
    };
    report.conflicts.iter().map(lines).sum::<usize>() > Text::LINES
}

struct Text<'a> {
    out: &'a mut dyn Write,
    report: &'a Analysis<'a>,
    grammar: &'a Grammar,
    source: &'a Source,
    /// Whether only the first few of each kind are shown.
    is_brief: bool,
}

impl Text<'_> {
    /// More lines than anyone reads.
    const LINES: usize = 400;
    /// So many clashes of one conflict are shown.
    const CLASHES: usize = 6;
    /// In a brief text, so many conflicts, and so many of the triggers, items and clashes of each.
    const FEW: usize = 3;

    /// Writes each of the first few, or of all, and then how many are left.
    fn some<T>(
        &mut self,
        (all, most): (&[T], usize),
        indent: usize,
        mut write: impl FnMut(&mut Self, &T) -> Result<(), Problem>,
    ) -> Result<(), Problem> {
        all.iter().take(most).try_for_each(|one| write(self, one))?;
        match all.len().saturating_sub(most) {
            0 => Ok(()),
            rest => self.line(indent, &format!("and {rest} more")),
        }
    }

    fn few(&self) -> usize {
        if self.is_brief { Self::FEW } else { usize::MAX }
    }

    fn line(&mut self, indent: usize, text: &str) -> Result<(), Problem> {
        Ok(writeln!(self.out, "{:1$}{2}", "", 2 * indent, visible(text))?)
    }

    fn heading(&mut self, tone: Tone, text: &str) -> Result<(), Problem> {
        Ok(writeln!(self.out, "\n{}", palette().paint(tone, text))?)
    }

    /// `whole` is the grammar of which this one is an excerpt, if it is.
    fn head(&mut self, whole: Option<&Grammar>) -> Result<(), Problem> {
        let (name, rules) = (self.source.name(), rule_count(self.grammar));
        let Some(whole) = whole else { return self.line(0, &format!("{name}: {rules}")) };
        self.line(0, &format!("{name}: {}", counts(whole)))?;
        self.line(
            0,
            "its automaton is too large for --max-states; raise that to see all its conflicts",
        )?;
        self.heading(
            Tone::Strong,
            &format!(
                "an excerpt of {rules}, the heaviest of each nonterminal, is ambiguous already:"
            ),
        )
    }

    fn write(&mut self, with_states: bool, with_conflicts: bool) -> Result<(), Problem> {
        let report = self.report;
        overview(report).iter().try_for_each(|line| self.line(0, line))?;
        for (state, number) in report.states.iter().zip(0..).filter(|_| with_states) {
            self.heading(Tone::Strong, &format!("Q{number}({})", state.params.join(", ")))?;
            self.state(state)?;
        }
        let with_conflicts = with_conflicts && !report.conflicts.is_empty();
        if with_conflicts {
            self.conflicts()?;
        }
        if with_states || with_conflicts {
            self.line(0, "")?;
        }
        self.ambiguity(with_conflicts)?;
        let tally = report.tally().map(|tally| tally + ": ");
        self.line(0, &format!("{}{}", tally.unwrap_or_default(), report.forecast))
    }

    fn ambiguity(&mut self, with_conflicts: bool) -> Result<(), Problem> {
        let report = self.report;
        if let Some(cycle) = &report.idle_cycle {
            self.line(0, &cycle.message())?;
            cycle.illustration().iter().try_for_each(|example| self.line(1, example))?;
        }
        let Some(trees) = &report.two_trees else { return Ok(()) };
        self.line(0, &trees.message())?;
        let mut examples = report.conflicts.iter().flat_map(|conflict| &conflict.example);
        let is_shown = with_conflicts
            && examples
                .any(|it| it.is_ambiguous() && it.graph.one_line() == trees.example.one_line());
        let (input, whole) = (Input::from(trees.example.clone()), report.parser().grammar()?);
        for (derivation, heading) in
            trees.derivations.iter().zip(["either", "or"]).filter(|_| !is_shown)
        {
            self.line(1, heading)?;
            outline::write(self.out, outline::rows(derivation, whole, &input), palette(), 2)?;
        }
        self.line(1, &format!("help: {}", trees.help()))
    }

    fn conflicts(&mut self) -> Result<(), Problem> {
        let report = self.report;
        let mut conflicts = report.conflicts.iter().zip(1..).collect_vec();
        if self.is_brief {
            let kinds =
                report.conflicts.iter().map(|conflict| conflict.kind).sorted().dedup_with_count();
            self.line(
                0,
                &format!("conflicts: {}", kinds.map(|(n, kind)| format!("{n} {kind}")).join(", ")),
            )?;
            conflicts.sort_by_key(|(conflict, _)| Reverse(conflict.other_states.len()));
        }
        for (conflict, number) in conflicts.into_iter().take(self.few()) {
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
        if self.is_brief {
            self.heading(Tone::Strong, "those are the causes in the most states; --all, --json and --html have all in full")?;
        }
        if let Some(ron) = &report.reordered_text {
            self.heading(Tone::Good, "with its right-hand sides in this order the grammar has no conflicts, and `hrg parse` uses it:")?;
            let most = if self.is_brief { Self::LINES } else { usize::MAX };
            self.some((&ron.lines().collect_vec(), most), 0, |text, line| text.line(0, line))?;
        }
        Ok(())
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
        let few = self.few();
        self.some((&conflict.triggers, few), 1, |text, &at| {
            text.line(1, &title(&state.triggers[at]))?;
            text.some((&state.triggers[at].items, few), 2, |text, &at| text.item(2, state, at))
        })?;
        let shown = conflict.triggers.iter().take(few);
        let items = shown.flat_map(|&at| state.triggers[at].items.iter().take(few));
        for item in items.map(|&at| &state.items[at]).unique_by(|item| &item.rule) {
            if let Some(written) = &item.written {
                self.line(1, &format!("rule {} is written {written}", item.rule))?;
            }
        }
        self.line(1, "what clashes:")?;
        let clashes = clashes(conflict, state, few);
        self.some((&clashes, few.min(Self::CLASHES)), 2, |text, clash| text.line(2, clash))?;
        let Some(example) = &conflict.example else { return Ok(()) };
        self.line(1, &format!("example: {}", example.graph.one_line()))?;
        self.line(2, &format!("with the stack {}", example.stack))?;
        self.line(2, &format!("the parser can {}", example.moves.join(", or ")))?;
        self.line(1, moral(example))?;
        let input = Input::from(example.graph.clone());
        for (derivation, taken) in
            example.derivations.iter().zip(&example.moves).filter(|_| example.is_ambiguous())
        {
            self.line(2, &format!("after {taken}:"))?;
            outline::write(
                self.out,
                outline::rows(derivation, self.grammar, &input),
                palette(),
                3,
            )?;
        }
        Ok(())
    }
}
