//! `hrg test`

use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};

use hrg::testing::{Coverage, snapshot};
use hrg::text::{Tone, counted, visible};
use hrg::{Format, Limits, Parser, Problem, Session, Source, Verdict};
use itertools::Itertools;
use similar::{ChangeTag, TextDiff};

use crate::args::{self, TestArgs, advised};
use crate::console::{palette, warn};
use crate::files;
use crate::parse::folder::{Target, is_diagram, is_graph, walk_with};
use crate::status::Status;

const EXTENSION: &str = "expected";

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    Agreed,
    Updated,
    Differed,
    /// It has no expected file.
    New,
    Unreadable,
    Undecided,
}

impl Outcome {
    fn word_and_status(self) -> (&'static str, Status) {
        match self {
            Self::Agreed => ("as expected", Status::Success),
            Self::Updated => ("updated", Status::Success),
            Self::Differed => ("different", Status::Failure),
            Self::New => ("new", Status::Failure),
            Self::Unreadable => ("unreadable", Status::BadInput),
            Self::Undecided => ("undecided", Status::Undecided),
        }
    }
}

pub fn test(args: &TestArgs, limits: &Limits, out: &mut dyn Write) -> Result<Status, Problem> {
    let parser = files::grammar(&args.grammar, limits)?;
    let mut options = args::options(limits);
    (options.early_tree, options.no_help) = (true, true);
    let (session, coverage) = (parser.session(options)?, parser.grammar().ok().map(Coverage::new));
    let mut tester = Tester { parser: &parser, session, coverage, updates: args.update, out };
    let mut outcomes = BTreeMap::new();
    for example in examples(&args.paths, &tester)? {
        let outcome = tester.test(&example).unwrap_or_else(|problem| {
            let is_undecided = problem.verdict() == Verdict::Undecided;
            warn(&[advised(problem)]);
            if is_undecided { Outcome::Undecided } else { Outcome::Unreadable }
        });
        *outcomes.entry(outcome).or_default() += 1;
    }
    tester.sum_up(&outcomes)?;
    Ok(outcomes.keys().map(|it| it.word_and_status().1).max().unwrap_or(Status::Success))
}

fn is_expected(path: &Path) -> bool {
    path.extension().is_some_and(|end| end == EXTENSION)
}

/// An expected file, which `examples/*` also names, stands for its input. So one whose input is
/// gone does not pass unnoticed.
fn examples(paths: &[PathBuf], tester: &Tester<'_>) -> Result<Vec<PathBuf>, Problem> {
    let is_input = |path: &Path| match Format::detect(Some(&path.to_string_lossy()), &[]) {
        _ if tester.parser.strings().is_some() => {
            is_graph(path) || path.extension().is_some_and(|end| end == "txt")
        }
        Some(Format::Markdown) => {
            !tester.parser.read_found(path, tester.session.options()).pages.is_empty()
        }
        _ => is_diagram(path) || is_graph(path),
    };
    let mut found = Vec::new();
    for path in paths {
        let targets = match path.is_dir() {
            _ if path == "-" => return Err(Problem::new("standard input has no expected file")),
            true => walk_with(path, |it| is_expected(it) || is_input(it)),
            false => vec![Target::Named(path.clone())],
        };
        for target in targets {
            match target {
                Target::Unreadable(_, problem) => return Err(problem),
                _ if is_expected(target.path()) => found.push(target.path().with_extension("")),
                _ => found.push(target.path().to_owned()),
            }
        }
    }
    match found.is_empty() {
        true => Err(Problem::new("there is no example to test").help("put inputs in the folder")),
        false => Ok(found.into_iter().unique().collect()),
    }
}

struct Tester<'a> {
    parser: &'a Parser,
    session: Session<'a>,
    coverage: Option<Coverage<'a>>,
    updates: bool,
    out: &'a mut dyn Write,
}

impl Tester<'_> {
    fn test(&mut self, input: &Path) -> Result<Outcome, Problem> {
        let Some(actual) = self.answer(input)? else { return Ok(Outcome::Undecided) };
        let file = input.with_added_extension(EXTENSION);
        let limits = &self.session.options().limits;
        let stored = file.exists().then(|| Source::read(&file, limits)).transpose()?;
        let expected = stored.as_ref().map_or(String::new(), |it| tidy(it.text()));
        let (outcome, tone, what) = match stored {
            Some(_) if expected == tidy(&actual) => return Ok(Outcome::Agreed),
            _ if self.updates => {
                files::write(&file, &actual)?;
                (Outcome::Updated, Tone::Good, "wrote")
            }
            Some(_) => (Outcome::Differed, Tone::Bad, "differs from"),
            None => (Outcome::New, Tone::Bad, "has no"),
        };
        let heading = format!("{}: {what} {}", input.display(), file.display());
        writeln!(self.out, "{}", palette().paint(tone, &heading))?;
        self.write_difference(&expected, &tidy(&actual))?;
        Ok(outcome)
    }

    /// The snapshots of all pages. If one is undecided there is nothing to compare or to store.
    fn answer(&mut self, input: &Path) -> Result<Option<String>, Problem> {
        let mut text = String::new();
        self.session.start_clock();
        for page in self.parser.read_pages(input, self.session.options()) {
            let page = page?;
            let report = self.session.parse(&page)?;
            if report.verdict() == Verdict::Undecided {
                report.write_verdict(self.out, palette())?;
                return Ok(None);
            }
            text += &snapshot(&report);
            self.coverage.iter_mut().for_each(|coverage| coverage.add(&report));
            self.session.start_clock();
        }
        Ok(Some(text))
    }

    fn write_difference(&mut self, expected: &str, actual: &str) -> Result<(), Problem> {
        let mut config = TextDiff::configure();
        self.session.options().limits.time.map(|time| config.timeout(time));
        let difference = config.diff_lines(expected, actual);
        for (number, hunk) in difference.grouped_ops(2).iter().enumerate() {
            if number > 0 {
                writeln!(self.out, "  ...")?;
            }
            for change in hunk.iter().flat_map(|op| difference.iter_changes(op)) {
                let line = format!("{} {}", change.tag(), change.value().trim_end());
                match change.tag() {
                    ChangeTag::Equal => writeln!(self.out, "{}", visible(&line))?,
                    ChangeTag::Delete => {
                        writeln!(self.out, "{}", palette().paint(Tone::Bad, &line))?
                    }
                    ChangeTag::Insert => {
                        writeln!(self.out, "{}", palette().paint(Tone::Good, &line))?
                    }
                }
            }
        }
        Ok(())
    }

    fn sum_up(&mut self, outcomes: &BTreeMap<Outcome, usize>) -> Result<(), Problem> {
        if let Some(coverage) = &self.coverage {
            let missed = [
                ("rules that no accepted example uses", coverage.missed_rules()),
                ("conditions that no example breaks", coverage.missed_conditions()),
            ];
            for (what, names) in missed.iter().filter(|(_, names)| !names.is_empty()) {
                writeln!(self.out, "{what}: {}", visible(&names.join(", ")))?;
            }
        }
        let counts =
            outcomes.iter().map(|(it, count)| format!("{count} {}", it.word_and_status().0));
        let is_stale = outcomes.keys().any(|it| it.word_and_status().1 == Status::Failure);
        let advice = if is_stale { "; if that is right, --update stores it" } else { "" };
        let all = counted(outcomes.values().sum(), "example");
        Ok(writeln!(self.out, "{all}: {}{advice}", counts.format(", "))?)
    }
}

/// Without the blanks at the ends of lines and of the text, which editors add and remove.
fn tidy(text: &str) -> String {
    text.trim_end().lines().flat_map(|line| [line.trim_end(), "\n"]).collect()
}
