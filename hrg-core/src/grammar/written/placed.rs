//! Strings that know where they stand.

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
    let near = known.filter(|known| known.len().max(name.text.len()) < 64);
    match near.map(|known| (strsim::osa_distance(known, &name.text), known)).min() {
        Some((..=2, closest)) => error.help(format!("did you mean `{closest}`?")),
        _ => error,
    }
}
