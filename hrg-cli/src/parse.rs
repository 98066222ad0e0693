//! `hrg parse`

use std::io::{self, Write};
use std::path::Path;

use hrg::text::visible;
use hrg::{Input, Limits, Parser, Problem, Report, Session, Verdict, json, parallel};

use crate::args::{ParseArgs, advised};
use crate::console::{palette, rendered, say};
use crate::files;
use crate::progress::with_bar;
use crate::status::Status;

pub fn parse(args: &ParseArgs, limits: &Limits, out: &mut dyn Write) -> Result<Status, Problem> {
    let parser = files::grammar(&args.grammar, limits)?;
    if parser.strings().is_none() {
        args.strings.refuse()?;
    }
    let mut session = parser.session(args.options(limits))?;
    let job = Job { args, parser: &parser };
    let mut sink = Sink { out, warn: &mut say, status: Status::Success };
    match &args.inputs[..] {
        [only] => job.only_file(only, &mut session, &mut sink)?,
        _ if args.svg.is_some() => {
            return Err(Problem::new("--svg draws one input, and there are several"));
        }
        all if all.iter().filter(|input| input.as_os_str() == "-").count() > 1 => {
            return Err(Problem::new("standard input can be read only once"));
        }
        all => sink.in_order(all, &session, |session, path, sink| {
            let pages = parser.read_pages(path, session.options());
            pages.iter().try_for_each(|page| job.page(path, page, session, sink))
        })?,
    }
    Ok(sink.status)
}

/// Parses a page, after saying what its reader has to say.
fn parsed<'a, 'p: 'a>(
    page: &'a Result<Input, Problem>,
    session: &mut Session<'p>,
    sink: &mut Sink<'_>,
) -> Result<Report<'a>, Problem> {
    let input = page.as_ref().map_err(Problem::clone)?;
    (sink.warn)(&rendered(&input.remarks()));
    session.parse(input)
}

/// Where answers go, and their warnings.
struct Sink<'a> {
    out: &'a mut dyn Write,
    warn: &'a mut dyn FnMut(&str),
    status: Status,
}

impl Sink<'_> {
    /// Works on the items in parallel, as if each wrote here in its turn.
    fn in_order<'p, Item: Sync>(
        &mut self,
        items: &[Item],
        session: &Session<'p>,
        work: impl Fn(&mut Session<'p>, &Item, &mut Sink<'_>) -> io::Result<()> + Sync,
    ) -> io::Result<()> {
        let buffered = |session: &mut Session<'p>, item: &Item| {
            let (mut out, mut warnings) = (Vec::new(), String::new());
            let warn = &mut |text: &str| warnings += text;
            let mut sink = Sink { out: &mut out, warn, status: Status::Success };
            let status = work(session, item, &mut sink).map(|()| sink.status);
            (status, out, warnings)
        };
        parallel::in_order(items, session, buffered, |(status, out, warnings)| {
            self.status = self.status.max(status?);
            (self.warn)(&warnings);
            self.out.write_all(&out).and_then(|()| self.out.flush())
        })
    }
}

struct Job<'a> {
    args: &'a ParseArgs,
    parser: &'a Parser,
}

impl Job<'_> {
    /// One file has the cores, and the progress bar, to itself.
    fn only_file(
        &self,
        path: &Path,
        session: &mut Session<'_>,
        sink: &mut Sink<'_>,
    ) -> Result<(), Problem> {
        let progress = &session.options().limits.progress.clone();
        let pages = with_bar(progress.as_ref().filter(|_| path != "-"), "reading", || {
            self.parser.read_pages(path, session.options())
        });
        match &pages[..] {
            [Ok(only)] => {
                (sink.warn)(&rendered(&only.remarks()));
                let report = with_bar(progress.as_ref(), "parsing", || session.parse(only));
                let report = report.and_then(|report| self.draw(&report, sink).map(|()| report));
                self.answer(path, report.as_ref(), sink)?;
            }
            all @ [_, _, ..] if self.args.svg.is_some() => {
                self.drawing_one(path, all, session, sink)?;
            }
            all => sink.in_order(all, session, |session, page, sink| {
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
            let report = parsed(page, session, sink);
            self.answer(path, report.as_ref(), sink)?;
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
        let report = parsed(page, session, sink);
        self.answer(path, report.as_ref(), sink)
    }

    /// A problem with one input is reported in its place, and the others are still parsed.
    fn answer(
        &self,
        path: &Path,
        report: Result<&Report<'_>, &Problem>,
        sink: &mut Sink<'_>,
    ) -> io::Result<()> {
        let verdict = report.map_or_else(Problem::verdict, Report::verdict);
        sink.status = sink.status.max(verdict.into());
        match report.map_err(|problem| advised(problem.clone())) {
            Ok(report) => self.write(report, sink),
            Err(problem) => {
                (sink.warn)(&rendered(std::slice::from_ref(&problem)));
                match self.args.json {
                    true => json::write_line(sink.out, &problem.to_json(&path.to_string_lossy())),
                    false => Ok(()),
                }
            }
        }
    }

    fn write(&self, report: &Report<'_>, sink: &mut Sink<'_>) -> io::Result<()> {
        (sink.warn)(&rendered(report.notes()));
        match report.reason() {
            _ if self.args.json => json::write_line(sink.out, report),
            Some(reason) if self.args.quiet && report.verdict() == Verdict::Undecided => {
                let line = format!("{}: undecided: {}", report.input().title(), reason.message);
                (sink.warn)(&format!("{}\n", visible(&line)));
                Ok(())
            }
            _ if self.args.quiet => report.write_figures(sink.out),
            _ => report.write_text(sink.out, palette()),
        }
    }

    fn draw(&self, report: &Report<'_>, sink: &mut Sink<'_>) -> Result<(), Problem> {
        let Some(path) = &self.args.svg else { return Ok(()) };
        let picture = report.picture(true);
        (sink.warn)(&rendered(picture.omission().map(Problem::note).as_slice()));
        files::write(path, &picture.to_string())
    }
}
