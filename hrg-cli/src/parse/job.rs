//! Answers for some files, in the form that was asked for.

use std::io::{self, Write};
use std::path::Path;

use hrg::text::visible;
use hrg::{Found, Input, Limit, Limits, Parser, Problem, Report, Session, Severity, Verdict, json};
use itertools::Itertools;

use super::folder::Target;
use super::sarif;
use super::sink::{Sink, Tally};
use super::timed::print_within;
use crate::args::{FormatArgs, advised};
use crate::console::{palette, rendered, say};
use crate::files;
use crate::progress::with_bar;
use crate::watchdog::overrun;

/// What is printed and written.
pub struct Output<'a> {
    pub formats: &'a FormatArgs,
    pub quiet: bool,
    pub svg: Option<&'a Path>,
    /// Whether only verdicts and findings are printed, and then a summary.
    pub is_survey: bool,
    /// Whether even a survey has the trees.
    pub shows_trees: bool,
}

pub struct Job<'a> {
    pub output: Output<'a>,
    pub parsers: &'a [&'a Parser],
    /// The files that were read besides the inputs, which no output may replace either.
    pub also_read: &'a [&'a Path],
}

impl Job<'_> {
    /// `sessions` has one for each parser.
    pub fn run(
        &self,
        targets: &[Target],
        mut sessions: Vec<Session<'_>>,
        out: &mut dyn Write,
    ) -> Result<Tally, Problem> {
        let Output { formats: FormatArgs { json, sarif }, svg, .. } = self.output;
        if *json && *sarif == Some(None) {
            let problem = Problem::new("--json and --sarif would both print their result");
            return Err(problem.help("--sarif=FILE writes it to a file"));
        }
        if svg.is_some_and(|it| it == "-") && (*json || *sarif == Some(None)) {
            let problem = Problem::new("the picture and the answer would both be printed");
            return Err(problem.help("--svg FILE writes the picture to a file"));
        }
        let svg = svg.filter(|&it| it != "-");
        let inputs = targets.iter().map(Target::path).chain(self.also_read.iter().copied());
        files::keep_apart(svg.into_iter().chain(sarif.iter().flatten().map(|it| &**it)), inputs)?;
        let mut sink = Sink { out, warn: &mut say, tally: Tally::default() };
        match targets {
            [Target::Named(only)] => self.only_file(only, &mut sessions[0], &mut sink)?,
            all => sink.in_order(all, &sessions, |own, it, sink| self.file(it, own, sink))?,
        }
        self.finish(&mut sink)?;
        Ok(sink.tally)
    }

    /// One of several files. Its reading counts towards the time of its first page.
    fn file(
        &self,
        target: &Target,
        sessions: &mut [Session<'_>],
        sink: &mut Sink<'_>,
    ) -> io::Result<()> {
        sessions.iter_mut().for_each(Session::start_clock);
        let options = sessions[0].options();
        let for_first = |pages: Vec<_>| pages.into_iter().map(|page| (0, page)).collect_vec();
        let pages = match target {
            Target::Named(path) => for_first(self.parsers[0].read_pages(path, options)),
            Target::Found(path, own) => {
                let parsers = own.iter().map(|&at| self.parsers[at]).collect_vec();
                let found = Found::read(path, &parsers, options);
                sink.tally.passed_over += found.passed_over;
                found.parsers.into_iter().map(|at| own[at]).zip(found.pages).collect()
            }
            Target::Unreadable(_, problem) => for_first(vec![Err(problem.clone())]),
        };
        for (parser, page) in &pages {
            self.page(target.path(), page, &mut sessions[*parser], sink)?;
            sessions.iter_mut().for_each(Session::start_clock);
        }
        Ok(())
    }

    /// One file has the cores, and the progress bar, to itself.
    fn only_file(
        &self,
        path: &Path,
        session: &mut Session<'_>,
        sink: &mut Sink<'_>,
    ) -> Result<(), Problem> {
        session.start_clock();
        let progress = &session.options().limits.progress.clone();
        let mut pages = with_bar(progress.as_ref().filter(|_| path != "-"), "reading", || {
            self.parsers[0].read_pages(path, session.options())
        });
        pages.retain(|page| !self.skips(page, sink));
        match &pages[..] {
            [Ok(only)] => {
                let report = with_bar(progress.as_ref(), "parsing", || session.parse(only));
                let report = report.and_then(|report| self.draw(&report, sink).map(|()| report));
                self.answer(path, report.as_ref(), &session.options().limits, sink)?;
            }
            all @ [_, _, ..] if self.output.svg.is_some() => {
                self.drawing_one(path, all, session, sink)?;
            }
            all => sink.in_order(all, session, |session, page, sink| {
                session.start_clock();
                self.page(path, page, session, sink)
            })?,
        }
        Ok(())
    }

    /// Answers each page, and draws the first that is not accepted, or else the first.
    fn drawing_one(
        &self,
        path: &Path,
        pages: &[Result<Input, Problem>],
        session: &mut Session<'_>,
        sink: &mut Sink<'_>,
    ) -> Result<(), Problem> {
        let mut drawn: Option<Report<'_>> = None;
        let is_accepted = |report: &Report<'_>| report.verdict() == Verdict::Accepted;
        for page in pages {
            session.start_clock();
            let report = parsed(page, session);
            self.answer(path, report.as_ref(), &session.options().limits, sink)?;
            drawn = drawn.into_iter().chain(report).min_by_key(is_accepted);
        }
        let Some(report) = drawn else { return Ok(()) };
        let note = Problem::note(format!("drew {}", report.input().title()));
        (sink.warn)(&rendered(&[note.help("pick another with --page")]));
        self.draw(&report, sink)
    }

    fn page(
        &self,
        path: &Path,
        page: &Result<Input, Problem>,
        session: &mut Session<'_>,
        sink: &mut Sink<'_>,
    ) -> io::Result<()> {
        if self.skips(page, sink) {
            return Ok(());
        }
        self.answer(path, parsed(page, session).as_ref(), &session.options().limits, sink)
    }

    /// Whether a page is a mere picture, or asks to be passed over. Then it is counted, or else noted.
    fn skips(&self, page: &Result<Input, Problem>, sink: &mut Sink<'_>) -> bool {
        let Some(input) = page.as_ref().ok().filter(|it| it.is_skipped() || it.is_mere_picture())
        else {
            return false;
        };
        sink.tally.skipped += 1;
        if !self.output.is_survey {
            let why = if input.is_skipped() { "says `hrg: skip`" } else { "has no arrows" };
            let note = format!("passed over {}, which {why}", input.title());
            (sink.warn)(&rendered(&[Problem::note(note)]));
        }
        true
    }

    /// A problem with one input is reported in its place, and the others are still parsed.
    fn answer(
        &self,
        path: &Path,
        report: Result<&Report<'_>, &Problem>,
        limits: &Limits,
        sink: &mut Sink<'_>,
    ) -> io::Result<()> {
        let verdict = report.map_or_else(Problem::verdict, Report::verdict);
        sink.tally.count(verdict);
        let report = report.map_err(|problem| advised(problem.clone()));
        if self.output.formats.sarif.is_some() {
            sink.tally.results.extend(match &report {
                Ok(report) => sarif::of_report(report),
                Err(problem) => Vec::from_iter(sarif::of_problem(problem, &path.to_string_lossy())),
            });
        }
        match report {
            Ok(report) => self.write(report, limits, sink),
            Err(problem) => {
                (sink.warn)(&rendered(std::slice::from_ref(&problem)));
                match self.output.formats.json {
                    true => json::write_line(sink.out, &problem.to_json(&path.to_string_lossy())),
                    false => Ok(()),
                }
            }
        }
    }

    fn write(&self, report: &Report<'_>, limits: &Limits, sink: &mut Sink<'_>) -> io::Result<()> {
        let Output { formats: FormatArgs { json, sarif }, quiet, is_survey, .. } = self.output;
        let mut remarks = report.remarks();
        let doubts = remarks.iter().filter(|it| it.severity() == Severity::Warning).count();
        sink.tally.warnings += doubts + report.warnings().len();
        // Among the answers on many files, notes would bury what has to be mended.
        remarks.retain(|it| !is_survey || it.severity() == Severity::Warning);
        (sink.warn)(&rendered(&remarks));
        let is_whole = print_within(limits.time_left(), sink.out, |out| match report.reason() {
            _ if *sarif == Some(None) => Ok(()),
            _ if *json => json::write_line(out, report),
            Some(reason) if quiet && report.verdict() == Verdict::Undecided => {
                let line = format!("{}: undecided: {}", report.input().title(), reason.message);
                (sink.warn)(&format!("{}\n", visible(&line)));
                Ok(())
            }
            _ if self.output.svg.is_some_and(|it| it == "-") => Ok(()),
            _ if quiet => report.write_figures(out),
            _ if is_survey && !self.output.shows_trees => report.write_verdict(out, palette()),
            _ => report.write_text(out, palette()),
        })?;
        if let Some(limit) = limits.time.filter(|_| !is_whole).map(Limit::Time) {
            let (title, verdict) = (report.input().title(), report.verdict());
            let error =
                overrun(limit, &format!("printing the answer on {title}, which is {verdict}"));
            (sink.warn)(&rendered(&[error]));
            sink.tally.is_cut_short = true;
        }
        Ok(())
    }

    /// Writes what is about all inputs together.
    fn finish(&self, sink: &mut Sink<'_>) -> Result<(), Problem> {
        let Output { formats: FormatArgs { json, sarif }, quiet, is_survey, .. } = self.output;
        if let Some(file) = sarif {
            let grammars = self.parsers.iter().filter_map(|it| it.grammar().ok()).collect_vec();
            let (log, left_out) = sarif::log(std::mem::take(&mut sink.tally.results), &grammars);
            if left_out > 0 {
                let note = format!(
                    "the SARIF log lacks the last {left_out} results, which GitHub would not show"
                );
                (sink.warn)(&rendered(&[Problem::note(note)]));
            }
            let log = format!("{log:#}\n");
            match file {
                Some(path) => files::write(path, &log)?,
                None => sink.out.write_all(log.as_bytes())?,
            }
        }
        match is_survey && !quiet {
            true if *json || *sarif == Some(None) => (sink.warn)(&format!("{}\n", sink.tally)),
            true => writeln!(sink.out, "{}", sink.tally)?,
            false => {}
        }
        Ok(())
    }

    fn draw(&self, report: &Report<'_>, sink: &mut Sink<'_>) -> Result<(), Problem> {
        let Some(path) = self.output.svg else { return Ok(()) };
        let picture = report.picture(true);
        (sink.warn)(&rendered(picture.omission().map(Problem::note).as_slice()));
        match path == "-" {
            true => Ok(write!(sink.out, "{picture}")?),
            false => files::write(path, &picture.to_string()),
        }
    }
}

fn parsed<'a, 'p: 'a>(
    page: &'a Result<Input, Problem>,
    session: &mut Session<'p>,
) -> Result<Report<'a>, Problem> {
    session.parse(page.as_ref().map_err(Problem::clone)?)
}
