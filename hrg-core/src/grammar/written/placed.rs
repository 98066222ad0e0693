//! Strings that know where they stand.

use crate::english::closest;
use crate::{Diagnostic, Span};

/// A string in a grammar, with its place in the file if there is one.
#[derive(Clone, Debug)]
pub(in crate::grammar) struct Placed {
    pub text: String,
    pub span: Option<Span>,
}

impl Placed {
    pub fn nowhere(text: &str) -> Self {
        Self { text: text.to_owned(), span: None }
    }

    /// The place of a part of the string; that of the whole if escapes have shifted its offsets.
    pub fn part(&self, part: Span) -> Option<Span> {
        let whole = self.span.clone()?;
        let is_verbatim = whole.len() == self.text.len();
        Some(if is_verbatim { whole.start + part.start..whole.start + part.end } else { whole })
    }

    /// Moves an error from its place in the string to that in the file.
    pub fn locate(&self, error: Diagnostic) -> Diagnostic {
        let span = error.span.clone().map_or(self.span.clone(), |span| self.part(span));
        error.at(span)
    }

    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(message).at(self.span.clone())
    }
}

/// The error for a name that is none of the `known` ones of its kind.
pub(in crate::grammar) fn unknown<'a>(
    kind: &str,
    name: &Placed,
    known: impl Iterator<Item = &'a str>,
) -> Diagnostic {
    let error = name.error(format!("there is no {kind} `{}`", name.text));
    match closest(&name.text, known, 2) {
        Some(closest) => error.help(format!("did you mean `{closest}`?")),
        None => error,
    }
}
