//! Exit codes, and whatever keeps a command from giving its result.

use std::io;

use hrg_core::{Diagnostic, Limit};

use crate::args::advice;
use crate::source::Source;
use crate::style::{Palette, Tone, visible};

/// An exit code. That of several inputs is the highest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    /// Accepted, or no conflicts.
    Success = 0,
    /// Rejected, or conflicts.
    Failure = 1,
    BadInput = 2,
    Undecided = 3,
}

#[derive(Debug)]
pub struct Problem(Box<Details>);

#[derive(Debug)]
struct Details {
    status: Status,
    message: String,
    help: Option<String>,
    /// The file, with the line and the column if there are any.
    place: Option<String>,
    excerpt: String,
}

impl Problem {
    /// Bad input or usage that has no place in a file.
    pub fn new(message: impl Into<String>) -> Self {
        let (status, message) = (Status::BadInput, message.into());
        Self(Box::new(Details { status, message, help: None, place: None, excerpt: String::new() }))
    }

    pub fn in_source(source: &Source, diagnostic: &Diagnostic) -> Self {
        let mut problem = diagnostic.limit.map_or_else(|| Self::new(""), Self::from);
        let details = &mut *problem.0;
        details.message.clone_from(&diagnostic.message);
        details.help = details.help.take().or_else(|| diagnostic.help.clone());
        details.place = Some(source.place(diagnostic.span.as_ref()));
        details.excerpt =
            source.excerpt(diagnostic.span.iter().map(|span| (span.clone(), String::new())));
        problem
    }

    #[must_use]
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    pub fn status(&self) -> Status {
        self.0.status
    }

    /// All of it on one line.
    pub fn summary(&self) -> String {
        let Details { message, help, place, .. } = &*self.0;
        let place = place.as_ref().map(|place| format!("{place}: ")).unwrap_or_default();
        format!(
            "{place}{message}{}",
            help.as_ref().map(|help| format!("; {help}")).unwrap_or_default()
        )
    }

    /// For standard error, under a heading such as `error` or `warning`.
    pub fn render(&self, heading: &str, tone: Tone) -> String {
        let (Details { message, help, place, excerpt, .. }, palette) =
            (&*self.0, Palette::stderr());
        let mut text =
            format!("{}: {}\n", palette.paint(tone, heading), palette.paint(Tone::Strong, message));
        text.extend(place.iter().map(|place| format!("  --> {}\n{excerpt}", visible(place))));
        text.extend(help.iter().map(|help| format!("  help: {}\n", visible(help))));
        text
    }
}

impl From<Limit> for Problem {
    fn from(limit: Limit) -> Self {
        let mut problem = Self::new(limit.to_string());
        (problem.0.status, problem.0.help) = (Status::Undecided, advice(limit));
        problem
    }
}

/// A failure to write the result.
impl From<io::Error> for Problem {
    fn from(error: io::Error) -> Self {
        Self::new(format!("cannot write the result: {error}"))
    }
}

impl From<serde_json::Error> for Problem {
    fn from(error: serde_json::Error) -> Self {
        io::Error::from(error).into()
    }
}
