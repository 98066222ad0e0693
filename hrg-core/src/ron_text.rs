//! RON text, with errors that point into it.

use ron::Error;
use serde::Deserialize;

use crate::Diagnostic;
use crate::english::closest;

/// Reads a value. An error with no better help has `form`, which says how the file is written.
pub fn read_ron<'a, T: Deserialize<'a>>(text: &'a str, form: &str) -> Result<T, Diagnostic> {
    let unmarked = text.trim_start_matches('\u{feff}');
    ron::from_str(unmarked).map_err(|error| {
        let at = text.len() - unmarked.len() + offset(unmarked, error.span.end);
        match &error.code {
            Error::NoSuchStructField { expected, found, .. } => {
                unknown("field", found, expected, at)
            }
            Error::NoSuchEnumVariant { expected, found, .. } => {
                unknown("choice", found, expected, at)
            }
            Error::ExpectedNamedStructLike(_)
                if text[at..].starts_with('{') && !text[..at].trim().is_empty() =>
            {
                let help = "fields go in `( )`; only entries with quoted names go in `{ }`";
                Diagnostic::new("expected `(`").at(at..at + 1).help(help)
            }
            other => {
                let mut message = other.to_string();
                if let Some(first) = message.get_mut(..1) {
                    first.make_ascii_lowercase();
                }
                Diagnostic::new(message).at(at..at).help(form)
            }
        }
    })
}

/// The error for a name that ends at `end`.
fn unknown(kind: &str, name: &str, known: &[&str], end: usize) -> Diagnostic {
    let help = match closest(name, known.iter().copied(), 2) {
        Some(meant) => format!("did you mean `{meant}`?"),
        None => format!("the {kind}s here are {}", known.join(", ")),
    };
    let span = end.saturating_sub(name.len())..end;
    Diagnostic::new(format!("there is no {kind} `{name}` here")).at(span).help(help)
}

fn offset(text: &str, position: ron::error::Position) -> usize {
    let line: usize =
        text.split_inclusive('\n').take(position.line.saturating_sub(1)).map(str::len).sum();
    let column = text[line..].char_indices().nth(position.col.saturating_sub(1));
    column.map_or(text.len(), |(column, _)| line + column)
}
