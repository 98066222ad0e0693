//! PENMAN's tokens. None reaches over the end of a line.

use hrg_core::Span;

use crate::roles::is_in_symbol;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sort {
    Comment,
    Open,
    Close,
    Slash,
    Role,
    Symbol,
    String,
    Alignment,
    /// A string that is not closed on its line.
    Unclosed,
}

pub(super) struct Token<'a> {
    pub sort: Sort,
    pub text: &'a str,
    pub span: Span,
}

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    rest: &'a str,
    /// Where `rest` ends in the file.
    end: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, place: Span) -> Self {
        Self { end: place.end, rest: &text[place] }
    }
}

impl<'a> Iterator for Lexer<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        let rest =
            self.rest.trim_start_matches([' ', '\t', '\r', '\n', '\x0b', '\x0c', '\u{feff}']);
        let run =
            |from: usize| rest[from..].find(|c| !is_in_symbol(c)).map_or(rest.len(), |n| from + n);
        let (sort, length) = match rest.chars().next()? {
            '#' => (Sort::Comment, rest.find('\n').unwrap_or(rest.len())),
            '(' => (Sort::Open, 1),
            ')' => (Sort::Close, 1),
            '/' => (Sort::Slash, 1),
            ':' => (Sort::Role, run(1)),
            '~' => (Sort::Alignment, run(1)),
            '"' => string(rest),
            _ => (Sort::Symbol, run(0)),
        };
        let (text, start) = (&rest[..length], self.end - rest.len());
        self.rest = &rest[length..];
        Some(Token { sort, text, span: start..start + length })
    }
}

fn string(text: &str) -> (Sort, usize) {
    let mut is_escaped = false;
    for (at, byte) in text.bytes().enumerate().skip(1) {
        match byte {
            b'\n' => return (Sort::Unclosed, at),
            b'"' if !is_escaped => return (Sort::String, at + 1),
            _ => is_escaped = byte == b'\\' && !is_escaped,
        }
    }
    (Sort::Unclosed, text.len())
}
