//! Cuts any text into the tokens of RON. It never fails, and a lost quote spoils only its own line.

use crate::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// Also an attribute, such as `#![enable(..)]`.
    Comment,
    /// From `#` to the end of the line, which is a comment in other languages.
    Hash,
    String,
    /// A string that lacks its closing quote.
    Unclosed,
    /// A string that lacks its opening quote.
    Unopened,
    /// A field, a variant or a number.
    Bare,
    Mark(char),
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Span,
}

impl Token {
    pub fn is_comment(&self) -> bool {
        matches!(self.kind, Kind::Comment | Kind::Hash)
    }

    /// The place of what is inside its quotes, if it is a string.
    pub fn inside(&self, text: &str) -> Option<Span> {
        let (Span { start, end }, own) = (self.span.clone(), &text[self.span.clone()]);
        match self.kind {
            Kind::String => Some(start + own.find('"')? + 1..start + own.rfind('"')?),
            Kind::Unclosed => Some(start + 1..end),
            Kind::Unopened => Some(start..end - 1),
            _ => None,
        }
    }
}

pub(super) fn tokens(text: &str) -> impl Iterator<Item = Token> + '_ {
    let mut at = 0;
    std::iter::from_fn(move || {
        let rest = text[at..].trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        let (kind, length) = first(rest)?;
        let start = text.len() - rest.len();
        at = start + length;
        Some(Token { kind, span: start..at })
    })
}

/// The kind and the length of the token that a text begins with.
fn first(text: &str) -> Option<(Kind, usize)> {
    let line = || text.find('\n').unwrap_or(text.len());
    let is_bare = |c: char| c.is_alphanumeric() || "_.".contains(c);
    Some(match text.chars().next()? {
        '/' if text.starts_with("//") => (Kind::Comment, line()),
        '/' if text.starts_with("/*") => (Kind::Comment, block_comment(text)),
        '#' if text.starts_with("#![") => {
            (Kind::Comment, text.find(']').map_or(text.len(), |end| end + 1))
        }
        '#' => (Kind::Hash, line()),
        '"' => string(text),
        'r' if let Some(length) = raw_string(text) => (Kind::String, length),
        // An escaped quote opens no string.
        '\\' if text.starts_with("\\\"") => (Kind::Mark('\\'), 2),
        first if is_bare(first) => {
            let end = text.find(|c| !is_bare(c) && !"+-".contains(c)).unwrap_or(text.len());
            if text[end..].starts_with('"') { (Kind::Unopened, end + 1) } else { (Kind::Bare, end) }
        }
        mark => (Kind::Mark(mark), mark.len_utf8()),
    })
}

/// Block comments nest.
fn block_comment(text: &str) -> usize {
    let (mut depth, mut at) = (1, 2);
    while depth > 0 && at < text.len() {
        (depth, at) = match text.as_bytes()[at..] {
            [b'/', b'*', ..] => (depth + 1, at + 2),
            [b'*', b'/', ..] => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    at
}

/// One that is not closed ends with the last quote of the text.
fn raw_string(text: &str) -> Option<usize> {
    let inside = text[1..].trim_start_matches('#').strip_prefix('"')?;
    let opening = text.len() - inside.len();
    let closing = format!("\"{}", &text[1..opening - 1]);
    let closed = inside.find(&closing).map(|end| end + closing.len());
    Some(opening + closed.or_else(|| Some(inside.rfind('"')? + 1))?)
}

/// A quote that text follows at once opens the next string. Then this one lacks its own, and is
/// taken to end with its first line.
fn string(text: &str) -> (Kind, usize) {
    let mut is_escaped = true;
    let closing = text.find(|c| {
        let closes = c == '"' && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        closes
    });
    let is_text = |c: char| !c.is_whitespace() && !",:)]}/#".contains(c);
    match closing {
        Some(end) if !text[end + 1..].starts_with(is_text) => (Kind::String, end + 1),
        _ => {
            let line = text[..closing.unwrap_or(text.len())].lines().next().unwrap_or(text);
            let line = line.trim_end();
            (Kind::Unclosed, line.strip_suffix([',', ':']).unwrap_or(line).len())
        }
    }
}
