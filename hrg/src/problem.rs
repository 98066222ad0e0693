//! Errors, warnings and notes, with the text that they point into.

use std::{fmt, io};

use hrg_core::{Diagnostic, Limit};
use itertools::Itertools;

use crate::source::{Range, Source};
use crate::style::{Palette, Tone, visible};
use crate::verdict::Verdict;

/// Whether a [`Problem`] stops the work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// It does.
    Error,
    /// Something is legal, and probably a mistake.
    Warning,
    /// Something was chosen or left out.
    Note,
}

/// What is wrong with a grammar, an input or a request, or is worth a remark.
///
/// It displays on one line. [`Self::render`] adds the lines that it points at.
#[derive(Clone, Debug)]
pub struct Problem(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    severity: Severity,
    diagnostic: Diagnostic,
    source: Option<Source>,
    page: Option<String>,
    /// The later errors in the same text.
    others: Vec<Problem>,
}

impl Source {
    /// An error in this text.
    pub fn error(&self, diagnostic: &Diagnostic) -> Problem {
        let mut problem = Problem::from(diagnostic.clone());
        problem.0.source = Some(self.clone());
        problem
    }

    /// Several errors in this text, of which there is at least one.
    pub(crate) fn errors(&self, all: &[Diagnostic]) -> Problem {
        let mut first = self.error(&all[0]);
        first.0.others = all[1..].iter().map(|it| self.error(it)).collect();
        first
    }
}

impl Problem {
    /// An error that has no place in a file.
    pub fn new(message: impl Into<String>) -> Self {
        Diagnostic::new(message).into()
    }

    /// A note that has no place in a file.
    pub fn note(message: impl Into<String>) -> Self {
        Self::new(message).with_severity(Severity::Note)
    }

    /// Sets what to do about it.
    #[must_use]
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.0.diagnostic.help = Some(help.into());
        self
    }

    /// Says which of several inputs it is about.
    #[must_use]
    pub fn about(mut self, input: &str) -> Self {
        self.0.diagnostic.message.insert_str(0, &format!("{input}: "));
        self
    }

    /// Makes it a warning or a note.
    #[must_use]
    pub fn with_severity(mut self, severity: Severity) -> Self {
        self.0.severity = severity;
        self
    }

    #[cfg(feature = "diagrams")]
    pub(crate) fn on_page(mut self, page: Option<String>) -> Self {
        self.0.page = page;
        self
    }

    /// The page that could not be read, if each page of the file gets an answer of its own.
    pub fn page(&self) -> Option<&str> {
        self.0.page.as_deref()
    }

    /// Whether it is an error, a warning or a note.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// What JSON and SARIF call its kind.
    pub fn name(&self) -> &'static str {
        match (self.severity(), self.verdict()) {
            (Severity::Error, Verdict::Undecided) => "undecided",
            (Severity::Error, _) => "unreadable",
            (Severity::Warning, _) => "doubtful",
            (Severity::Note, _) => "note",
        }
    }

    /// Its message, its help, and the limit that was reached if that is all that is wrong.
    pub fn diagnostic(&self) -> &Diagnostic {
        &self.0.diagnostic
    }

    /// It and the later errors in the same grammar.
    pub fn all(&self) -> impl Iterator<Item = &Self> {
        std::iter::once(self).chain(&self.0.others)
    }

    /// The text that it is about.
    pub fn file(&self) -> Option<&Source> {
        self.0.source.as_ref()
    }

    /// Where it is in that text.
    pub fn range(&self) -> Option<Range> {
        Some(self.file()?.range(self.0.diagnostic.span.as_ref()?))
    }

    /// [`Verdict::Undecided`] at a limit, or else [`Verdict::Error`].
    pub fn verdict(&self) -> Verdict {
        if self.0.diagnostic.limit.is_some() { Verdict::Undecided } else { Verdict::Error }
    }

    /// All of it, on several lines, as a compiler would print it, and then the later errors.
    pub fn render(&self, palette: Palette) -> String {
        let Details { severity, diagnostic, source, .. } = &*self.0;
        let tone = if *severity == Severity::Error { Tone::Bad } else { Tone::Doubtful };
        let heading = palette.paint(tone, &severity.to_string());
        let mut text = format!("{heading}: {}\n", palette.paint(Tone::Strong, &diagnostic.message));
        text.extend(source.iter().map(|source| match diagnostic.span.clone() {
            Some(span) => source.excerpt(&[(span, String::new())], palette),
            None => format!("  --> {}\n", visible(source.name())),
        }));
        text.extend(diagnostic.help.iter().map(|help| format!("  help: {}\n", visible(help))));
        text + &remarks(&self.0.others, palette)
    }
}

/// The first few warnings or notes of each run of them, [rendered](Problem::render).
pub fn remarks(all: &[Problem], palette: Palette) -> String {
    const SHOWN: usize = 20;
    let run = |run: &[Problem]| {
        let shown = run.iter().take(SHOWN).map(|remark| remark.render(palette));
        let more = run
            .get(SHOWN)
            .map(|next| format!("{}: and {} more\n", next.severity(), run.len() - SHOWN));
        shown.chain(more).join("")
    };
    all.chunk_by(|a, b| a.severity() == b.severity()).map(run).collect()
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Note => "note",
        })
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.file().map(Source::name), self.range()) {
            (Some(name), Some(Range { line, column, .. })) => {
                write!(f, "{name}:{line}:{column}: ")?
            }
            (Some(name), None) => write!(f, "{name}: ")?,
            (None, _) => {}
        }
        self.0.diagnostic.fmt(f)
    }
}

impl std::error::Error for Problem {}

impl From<Diagnostic> for Problem {
    fn from(diagnostic: Diagnostic) -> Self {
        let (source, page, others) = Default::default();
        Self(Box::new(Details { severity: Severity::Error, diagnostic, source, page, others }))
    }
}

impl From<Limit> for Problem {
    fn from(limit: Limit) -> Self {
        Diagnostic::from(limit).into()
    }
}

impl From<hrg_engine::CheckError> for Problem {
    fn from(error: hrg_engine::CheckError) -> Self {
        match error {
            hrg_engine::CheckError::Limit(limit) => limit.into(),
            _ => Self::new(error.to_string()),
        }
    }
}

/// A failure to write a result.
impl From<io::Error> for Problem {
    fn from(error: io::Error) -> Self {
        Self::new(format!("cannot write the result: {error}"))
    }
}
