//! The notation that graphs and the two sides of a rule share: `label(node, ...)` and bare nodes.

use std::borrow::Cow;
use std::fmt;

use crate::{Diagnostic, Span};

/// A name as it stands in the text, with its quotes if it has any.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Name {
    pub start: usize,
    pub end: usize,
}

impl Name {
    pub fn span(self) -> Span {
        self.start..self.end
    }

    #[inline]
    pub fn is_quoted(self, text: &str) -> bool {
        matches!(text.as_bytes()[self.start], b'"' | b'\'')
    }

    /// The name itself. Inside quotes, a doubled quote stands for one.
    #[inline(always)]
    pub fn text(self, text: &str) -> Cow<'_, str> {
        if self.is_quoted(text) { self.unquoted(text) } else { Cow::Borrowed(&text[self.span()]) }
    }

    fn unquoted(self, text: &str) -> Cow<'_, str> {
        let (quote, inner) = (&text[self.start..][..1], &text[self.start + 1..self.end - 1]);
        if inner.contains(quote) {
            inner.replace(&quote.repeat(2), quote).into()
        } else {
            inner.into()
        }
    }
}

pub(crate) enum Item {
    /// An edge with this label. Its nodes were appended to the caller's list.
    Edge(Name),
    Node(Name),
    /// `->`, between the sides of a rule.
    Arrow(Span),
    /// `|`, between the two ways of an undirected edge.
    Or(Span),
}

#[derive(Clone)]
pub(crate) struct Scanner<'a> {
    text: &'a str,
    at: usize,
}

/// How many ASCII letters, digits and `_` these bytes begin with. It looks at all eight at once,
/// since a loop would mispredict the end of most names.
#[inline(always)]
fn name_bytes(bytes: [u8; 8]) -> usize {
    const ONES: u64 = u64::MAX / 255;
    let (word, top) = (u64::from_le_bytes(bytes), 0x80 * ONES);
    // The top bit of each byte tells.
    let within = |low: u64, first: u8, last: u8| {
        (low + u64::from(0x80 - first) * ONES) & !(low + u64::from(0x7F - last) * ONES)
    };
    let low = word & !top;
    let fits =
        within(low, b'0', b'9') | within(low, b'_', b'_') | within(low | (0x20 * ONES), b'a', b'z');
    ((!fits | word) & top).trailing_zeros() as usize / 8
}

/// Combining marks count, since they are part of the letters of many scripts.
fn is_name_char(c: char) -> bool {
    c.is_alphanumeric() || unicode_ident::is_xid_continue(c)
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0 }
    }

    /// The end of the last edge.
    pub fn position(&self) -> usize {
        self.at
    }

    #[inline(always)]
    pub fn next(&mut self, nodes: &mut Vec<Name>) -> Result<Option<Item>, Box<Diagnostic>> {
        self.skip_separators();
        let Some(name) = self.name()? else { return self.punctuation() };
        if self.skip_blanks() != Some(b'(') {
            return Ok(Some(Item::Node(name)));
        }
        let open = self.at;
        self.at += 1;
        let mut closing = self.skip_blanks() == Some(b')');
        while !closing {
            if nodes.len() == nodes.capacity() {
                self.check_arity(nodes.len(), open)?;
            }
            nodes.push(self.name()?.ok_or_else(|| self.not_a_node(open))?);
            match self.skip_blanks() {
                Some(b',') => {
                    self.at += 1;
                    self.skip_blanks();
                }
                next => closing = next == Some(b')'),
            }
        }
        self.at += 1;
        Ok(Some(Item::Edge(name)))
    }

    /// Stops an edge that never ends before its names fill the memory.
    #[cold]
    fn check_arity(&self, names: usize, open: usize) -> Result<(), Box<Diagnostic>> {
        if names < 1 << 20 {
            return Ok(());
        }
        Err(Diagnostic::new("this edge has more than a million nodes").at(open..open + 1).into())
    }

    #[inline(always)]
    fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    /// Passes blanks and commas, and returns the byte after them.
    #[inline(always)]
    pub fn skip_separators(&mut self) -> Option<u8> {
        while self.skip_blanks()? == b',' {
            self.at += 1;
        }
        self.peek()
    }

    /// Passes blanks, and then `token` if that is next.
    pub fn eat(&mut self, token: &str) -> bool {
        self.skip_blanks();
        let is_next = self.text[self.at..].starts_with(token);
        self.at += if is_next { token.len() } else { 0 };
        is_next
    }

    /// The names from `{` to `}`.
    pub fn set(&mut self) -> Result<Vec<Name>, Box<Diagnostic>> {
        self.eat("{");
        let mut names = Vec::new();
        while self.skip_separators() != Some(b'}') {
            names.push(self.name()?.ok_or_else(|| self.unexpected("a label or `}`"))?);
        }
        self.at += 1;
        Ok(names)
    }

    /// Passes white space and comments, and returns the byte after them.
    #[inline(always)]
    pub fn skip_blanks(&mut self) -> Option<u8> {
        loop {
            match self.peek()? {
                b' ' | b'\n' => self.at += 1,
                byte @ b'$'..=b'~' => return Some(byte),
                _ if self.skip_rare_blank() => {}
                byte => return Some(byte),
            }
        }
    }

    #[inline(never)]
    fn skip_rare_blank(&mut self) -> bool {
        let rest = &self.text[self.at..];
        let length = match rest.chars().next() {
            Some('#') => rest.find(['\n', '\r']).unwrap_or(rest.len()),
            Some(c) if c.is_whitespace() || c == '\u{feff}' => c.len_utf8(),
            _ => 0,
        };
        self.at += length;
        length > 0
    }

    #[inline(always)]
    pub fn name(&mut self) -> Result<Option<Name>, Box<Diagnostic>> {
        let start = self.at;
        loop {
            let rest = &self.text.as_bytes()[self.at..];
            let padded = || std::array::from_fn(|at| rest.get(at).copied().unwrap_or(0));
            let length = name_bytes(rest.first_chunk().copied().unwrap_or_else(padded));
            self.at += length;
            if length < 8 {
                break;
            }
        }
        if self.at == start || self.peek().is_some_and(|byte| !byte.is_ascii()) {
            self.rare_name(start)?;
        }
        Ok((self.at > start).then_some(Name { start, end: self.at }))
    }

    #[inline(never)]
    fn rare_name(&mut self, start: usize) -> Result<(), Box<Diagnostic>> {
        let Some(quote @ (b'"' | b'\'')) = self.peek() else {
            let rest = &self.text[self.at..];
            self.at += rest.find(|c| !is_name_char(c)).unwrap_or(rest.len());
            return Ok(());
        };
        while self.peek() == Some(quote) {
            let inside = memchr::memchr(quote, &self.text.as_bytes()[self.at + 1..]);
            let unclosed = || Diagnostic::new("this quote is never closed").at(start..start + 1);
            self.at += inside.ok_or_else(unclosed)? + 2;
        }
        Ok(())
    }

    #[cold]
    fn punctuation(&mut self) -> Result<Option<Item>, Box<Diagnostic>> {
        let start = self.at;
        match self.text.as_bytes()[start..] {
            [] => Ok(None),
            [b'-', b'>', ..] => {
                self.at += 2;
                Ok(Some(Item::Arrow(start..self.at)))
            }
            [b'|', ..] => {
                self.at += 1;
                Ok(Some(Item::Or(start..self.at)))
            }
            _ => Err(self.unexpected("an edge such as `e(a, b)`, or a node")),
        }
    }

    #[cold]
    pub fn not_a_node(&self, open: usize) -> Box<Diagnostic> {
        match self.peek() {
            None | Some(b'(') => {
                Diagnostic::new("this `(` is not closed").at(open..open + 1).help("add `)`").into()
            }
            _ => self.unexpected("the name of a node"),
        }
    }

    pub fn unexpected(&self, expected: &str) -> Box<Diagnostic> {
        let Some(found) = self.text[self.at..].chars().next() else {
            return Diagnostic::new(format!("expected {expected}")).at(self.at..self.at).into();
        };
        let error =
            Diagnostic::new(format!("expected {expected}, found `{}`", found.escape_debug()))
                .at(self.at..self.at + found.len_utf8());
        Box::new(match found {
            '(' | ')' | ',' => error,
            '/' | ';' | '%' => error.help("a comment starts with `#`; white space separates edges"),
            _ => error.help("put a name in quotes if it has more than letters, digits and `_`"),
        })
    }
}

/// Displays a name as a `.graph` file needs it: in quotes, unless it can do without.
///
/// ```
/// assert_eq!(hrg_core::Quoted("read n").to_string(), r#""read n""#);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Quoted<'a>(pub &'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            name if !name.is_empty() && name.chars().all(is_name_char) => f.write_str(name),
            name if !name.contains('"') => write!(f, "\"{name}\""),
            name => write!(f, "'{}'", name.replace('\'', "''")),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_byte_in_each_place_ends_a_name_or_does_not() {
        for (byte, at) in (0..=255u8).flat_map(|byte| (0..8).map(move |at| (byte, at))) {
            let mut bytes = *b"aZ09_zAy";
            bytes[at] = byte;
            let goes_on = byte.is_ascii_alphanumeric() || byte == b'_';
            assert_eq!(name_bytes(bytes), if goes_on { 8 } else { at }, "{bytes:?}");
        }
    }
}
