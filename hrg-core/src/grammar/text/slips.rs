//! The commonest slips in RON. A reader for RON stops at the first, and often blames a later place.

use std::borrow::Cow;

use super::tokens::{Kind, Token, tokens};
use crate::{Diagnostic, Span};

/// So many are mended in one text, since each takes another reading.
const MOST: usize = 20;

struct Slip {
    error: Diagnostic,
    /// What to put where, so that the reading can go on. It has the same length, so no place moves.
    mend: Option<(Span, String)>,
}

/// Reads a text, and reads on after each slip as if that were mended. The slips go into `errors`,
/// and with them the error that ends the reading, if one does.
pub(in crate::grammar) fn read_past_slips<T>(
    text: &str,
    errors: &mut Vec<Diagnostic>,
    read: impl Fn(&str) -> Result<T, Diagnostic>,
) -> Option<T> {
    let mut text = Cow::from(text);
    for _ in 0..MOST {
        let error = match read(&text) {
            Ok(value) => return Some(value),
            Err(error) => error,
        };
        let start = |error: &Diagnostic| error.span.as_ref().map(|span| span.start);
        let slip = first_slip(&text).filter(|slip| start(&slip.error) <= start(&error));
        let Slip { error, mend } = slip.unwrap_or(Slip { error, mend: None });
        errors.push(error);
        let (span, mended) = mend?;
        text.to_mut().replace_range(span, &mended);
    }
    None
}

fn first_slip(text: &str) -> Option<Slip> {
    let is_blank = |at: usize| text.as_bytes().get(at).is_some_and(u8::is_ascii_whitespace);
    let (mut last, mut open): (Option<Token>, Vec<usize>) = Default::default();
    let found = tokens(text).filter(|token| token.kind != Kind::Comment).find_map(|token| {
        let Span { start, end } = token.span;
        let before = last.replace(token.clone());
        let (error, mend) = match token.kind {
            Kind::Hash => (
                Diagnostic::new("`#` starts no comment here")
                    .at(start..start + 1)
                    .help("a comment starts with `//`, and only inside a rule with `#`"),
                Some((start..end, " ".repeat(end - start))),
            ),
            Kind::Unclosed => (
                Diagnostic::new("this string lacks its closing quote")
                    .at(start..end)
                    .help("add `\"` at its end"),
                (text[end..].starts_with([',', ':']) && is_blank(end + 1))
                    .then(|| (end..end + 2, format!("\"{}", &text[end..=end]))),
            ),
            Kind::Unopened => (
                Diagnostic::new("this string lacks its opening quote")
                    .at(start..end)
                    .help("add `\"` at its start"),
                start.checked_sub(1).filter(|&at| is_blank(at)).map(|at| (at..start, "\"".into())),
            ),
            Kind::String | Kind::Bare => {
                let ends_value = |it: &Token| {
                    matches!(it.kind, Kind::String | Kind::Bare | Kind::Mark(')' | ']' | '}'))
                };
                let gap = before.filter(ends_value)?.span.end;
                // After a name it is the colon that is missing, which the reader says well.
                text[end..].trim_start().starts_with(':').then_some(())?;
                (
                    Diagnostic::new("a comma is missing here").at(gap..gap).help("add `,`"),
                    is_blank(gap).then(|| (gap..gap + 1, ",".into())),
                )
            }
            Kind::Mark('\'') => {
                let line = text[end..].lines().next()?;
                let inside = &line[..line.find('\'')?];
                let span = start..end + inside.len() + 1;
                let error = Diagnostic::new("a string takes double quotes").at(span.clone());
                (error, (!inside.contains('"')).then(|| (span, format!("\"{inside}\""))))
            }
            Kind::Mark('(' | '[' | '{') => {
                open.push(start);
                return None;
            }
            Kind::Mark(mark @ (')' | ']' | '}')) => {
                (unclosed(text, open.pop().filter(|&at| closing(text, at) != mark)?), None)
            }
            _ => return None,
        };
        Some(Slip { error, mend })
    });
    found.or_else(|| Some(Slip { error: unclosed(text, open.pop()?), mend: None }))
}

/// The bracket that closes the one at this place.
fn closing(text: &str, at: usize) -> char {
    match text.as_bytes()[at] {
        b'(' => ')',
        b'[' => ']',
        _ => '}',
    }
}

fn unclosed(text: &str, at: usize) -> Diagnostic {
    Diagnostic::new(format!("this `{}` is not closed", &text[at..=at]))
        .at(at..at + 1)
        .help(format!("add `{}`", closing(text, at)))
}
