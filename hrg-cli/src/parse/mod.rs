//! `hrg parse`

mod folder;
mod sarif;
mod sink;
mod timed;

use std::io::{self, Write};
use std::path::Path;

use folder::Target;
use hrg::text::visible;
use hrg::{Input, Limit, Limits, Parser, Problem, Report, Session, Verdict, json};
use sink::{Sink, Tally};
use timed::print_within;

use crate::args::{ParseArgs, advised};
use crate::console::{palette, rendered, say};
use crate::files;
use crate::progress::with_bar;
use crate::status::Status;
use crate::watchdog::{overrun, watched};

pub fn parse(args: &ParseArgs, limits: &Limits, out: &mut dyn Write) -> Result<Status, Problem> {
    let parser = files::grammar(&args.grammar, limits)?;
    if parser.strings().is_none() {
        args.strings.refuse()?;
    }
    if args.json && args.sarif == Some(None) {
        let problem = Problem::new("--json and --sarif would both print their result");
        return Err(problem.help("--sarif=FILE writes it to a file"));
    }
    let is_walked = |path: &Path| parser.strings().is_none() && path.is_dir();
    let has_folder = args.inputs.iter().any(|path| is_walked(path));
    let session = || parser.session(args.options(limits));
    let is_quick = parser.strings().is_none() && args.engine == "auto";
    let mut session =
        if is_quick { session() } else { watched("analysing the grammar", limits, session) }?;
    let job = Job { args, parser: &parser, has_folder };
    let mut sink = Sink { out, warn: &mut say, tally: Tally::default() };
    match &args.inputs[..] {
        [only] if !has_folder => job.only_file(only, &mut session, &mut sink)?,
        _ if args.svg.is_some() => {
            return Err(Problem::new("--svg draws one input, and there are several"));
        }
        all if all.iter().filter(|input| input.as_os_str() == "-").count() > 1 => {
            return Err(Problem::new("standard input can be read only once"));
        }
        all => {
            let targets = all.iter().flat_map(|path| match is_walked(path) {
                true => folder::walk(path),
                false => vec![Target::Named(path.clone())],
            });
            let work = |session: &mut Session<'_>, target: &Target, sink: &mut Sink<'_>| {
                job.file(target, session, sink)
            };
            sink.in_order(&targets.collect::<Vec<_>>(), &session, work)?;
        }
    }
    job.finish(&mut sink)?;
    Ok(sink.tally.status())
}

struct Job<'a> {
    args: &'a ParseArgs,
    parser: &'a Parser,
    has_folder: bool,
}

impl Job<'_> {
    /// One of several files. Its reading counts towards the time of its first page.
    fn file(
        &self,
        target: &Target,
        session: &mut Session<'_>,
        sink: &mut Sink<'_>,
    ) -> io::Result<()> {
        session.start_clock();
        let (path, pages) = match target {
            Target::Named(path) => (path, self.parser.read_pages(path, session.options())),
            Target::Found(path) => {
                let found = self.parser.read_found(path, session.options());
                sink.tally.passed_over += found.passed_over;
                (path, found.pages)
            }
            Target::Unreadable(path, problem) => (path, vec![Err(problem.clone())]),
        };
        pages.iter().try_for_each(|page| {
            self.page(path, page, session, sink).map(|()| session.start_clock())
        })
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
        let pages = with_bar(progress.as_ref().filter(|_| path != "-"), "reading", || {
            self.parser.read_pages(path, session.options())
        });
        match &pages[..] {
            [Ok(only)] => {
                self.remark(only, sink);
                let report = with_bar(progress.as_ref(), "parsing", || session.parse(only));
                let report = report.and_then(|report| self.draw(&report, sink).map(|()| report));
                self.answer(path, report.as_ref(), &session.options().limits, sink)?;
            }
            all @ [_, _, ..] if self.args.svg.is_some() => {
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
            let report = self.parsed(page, session, sink);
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
        let report = self.parsed(page, session, sink);
        self.answer(path, report.as_ref(), &session.options().limits, sink)
    }

    fn parsed<'a, 'p: 'a>(
        &self,
        page: &'a Result<Input, Problem>,
        session: &mut Session<'p>,
        sink: &mut Sink<'_>,
    ) -> Result<Report<'a>, Problem> {
        let input = page.as_ref().map_err(Problem::clone)?;
        self.remark(input, sink);
        session.parse(input)
    }

    /// Says what an input's reader has to say.
    fn remark(&self, input: &Input, sink: &mut Sink<'_>) {
        let remarks = input.remarks();
        (sink.warn)(&rendered(&remarks));
        if self.args.sarif.is_some() {
            sink.tally
                .results
                .extend(remarks.iter().filter_map(|it| sarif::of_problem(it, input.name())));
        }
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
        if self.args.sarif.is_some() {
            sink.tally.results.extend(match &report {
                Ok(report) => sarif::of_report(report),
                Err(problem) => Vec::from_iter(sarif::of_problem(problem, &path.to_string_lossy())),
            });
        }
        match report {
            Ok(report) => self.write(report, limits, sink),
            Err(problem) => {
                (sink.warn)(&rendered(std::slice::from_ref(&problem)));
                match self.args.json {
                    true => json::write_line(sink.out, &problem.to_json(&path.to_string_lossy())),
                    false => Ok(()),
                }
            }
        }
    }

    fn write(&self, report: &Report<'_>, limits: &Limits, sink: &mut Sink<'_>) -> io::Result<()> {
        (sink.warn)(&rendered(report.notes()));
        let is_whole = print_within(limits.time_left(), sink.out, |out| match report.reason() {
            _ if self.args.sarif == Some(None) => Ok(()),
            _ if self.args.json => json::write_line(out, report),
            Some(reason) if self.args.quiet && report.verdict() == Verdict::Undecided => {
                let line = format!("{}: undecided: {}", report.input().title(), reason.message);
                (sink.warn)(&format!("{}\n", visible(&line)));
                Ok(())
            }
            _ if self.args.quiet => report.write_figures(out),
            _ if self.has_folder => report.write_verdict(out, palette()),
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
        let ParseArgs { json, quiet, sarif, .. } = self.args;
        if let Some(file) = sarif {
            let log = format!("{:#}\n", sarif::log(std::mem::take(&mut sink.tally.results)));
            match file {
                Some(path) => files::write(path, &log)?,
                None => sink.out.write_all(log.as_bytes())?,
            }
        }
        match self.has_folder && !quiet {
            true if *json || *sarif == Some(None) => (sink.warn)(&format!("{}\n", sink.tally)),
            true => writeln!(sink.out, "{}", sink.tally)?,
            false => {}
        }
        Ok(())
    }

    fn draw(&self, report: &Report<'_>, sink: &mut Sink<'_>) -> Result<(), Problem> {
        let Some(path) = &self.args.svg else { return Ok(()) };
        let picture = report.picture(true);
        (sink.warn)(&rendered(picture.omission().map(Problem::note).as_slice()));
        files::write(path, &picture.to_string())
    }
}
