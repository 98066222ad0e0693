//! Errors and warnings that point into a text.

use std::fmt;

use crate::Limit;

/// A range of bytes in a [decoded](crate::decode) text.
pub type Span = std::ops::Range<usize>;

/// What is wrong with a text, or doubtful in it, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// One sentence, with no full stop.
    pub message: String,
    /// The place, unless it is the text as a whole.
    pub span: Option<Span>,
    /// What to do about it.
    pub help: Option<String>,
    /// Set if the text may be sound, and was only too much for this limit.
    pub limit: Option<Limit>,
}

impl Diagnostic {
    /// A message about the text as a whole.
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), span: None, help: None, limit: None }
    }

    /// Points it at a place.
    #[must_use]
    pub fn at(mut self, span: impl Into<Option<Span>>) -> Self {
        self.span = span.into();
        self
    }

    /// Adds what to do about it.
    #[must_use]
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    /// The line and the column, in characters and from 1, at which it starts in `text`.
    pub fn position(&self, text: &str) -> Option<(usize, usize)> {
        let before = &text[..text.floor_char_boundary(self.span.as_ref()?.start)];
        let line_start = before.rfind('\n').map_or(0, |at| at + 1);
        let line = memchr::memchr_iter(b'\n', before.as_bytes()).count();
        Some((line + 1, before[line_start..].chars().count() + 1))
    }
}

impl From<Limit> for Diagnostic {
    fn from(limit: Limit) -> Self {
        Self { limit: Some(limit), ..Self::new(limit.to_string()) }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        self.help.iter().try_for_each(|help| write!(f, "; {help}"))
    }
}

impl std::error::Error for Diagnostic {}
