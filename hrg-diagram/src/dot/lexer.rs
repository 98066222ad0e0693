//! DOT's tokens.

use std::borrow::Cow;

use hrg_core::{Diagnostic, Span};

use crate::directives::Directives;
use crate::text::brief;

const KEYWORDS: [&str; 6] = ["node", "edge", "graph", "digraph", "subgraph", "strict"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    /// A number that runs into what follows, as in `2nd`.
    CutNumber,
    Html,
    Keyword(&'static str),
    Arrow {
        directed: bool,
    },
    Sign(char),
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: Cow<'a, str>,
    pub span: Span,
}

impl Token<'_> {
    pub fn is_name(&self) -> bool {
        matches!(self.kind, Kind::Name | Kind::CutNumber | Kind::Html)
    }

    pub fn unexpected(&self, expected: &str) -> Diagnostic {
        let found = match self.kind {
            Kind::End => "the end of the file".to_owned(),
            _ => format!("`{}`", brief(&self.text)),
        };
        let error = Diagnostic::new(format!("expected {expected}, found {found}"));
        match self.kind {
            Kind::Keyword(_) => error.help("to use a keyword as a name, put it in double quotes"),
            Kind::Sign(sign) if !"{}[];,=".contains(sign) => {
                error.help("a name with such a character needs double quotes")
            }
            _ => error,
        }
        .at(self.span.clone())
    }
}

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    text: &'a str,
    at: usize,
    peeked: Option<Token<'a>>,
    /// Those in the comments that it has passed.
    pub directives: Directives,
}

fn is_letter(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || byte == b'_' || !byte.is_ascii()
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, at: usize) -> Self {
        Self { text, at, peeked: None, directives: Directives::default() }
    }

    pub fn next(&mut self) -> Result<Token<'a>, Diagnostic> {
        self.peeked.take().map_or_else(|| self.scan(), Ok)
    }

    pub fn peek(&mut self) -> Result<&Token<'a>, Diagnostic> {
        let token = self.next()?;
        Ok(self.peeked.insert(token))
    }

    pub fn eat(&mut self, kind: Kind) -> Result<bool, Diagnostic> {
        let found = self.peek()?.kind == kind;
        self.peeked.take_if(|_| found);
        Ok(found)
    }

    pub fn name(&mut self, expected: &str) -> Result<Token<'a>, Diagnostic> {
        let token = self.next()?;
        if token.is_name() { Ok(token) } else { Err(token.unexpected(expected)) }
    }

    /// Where the last token that it has scanned ends.
    pub fn position(&self) -> usize {
        self.at
    }

    /// Passes the comments at the end of the file, if nothing else is left.
    pub fn pass_last_comments(&mut self) {
        if Self::new(self.text, self.at).next().is_ok_and(|token| token.kind == Kind::End) {
            _ = self.skip_blanks();
        }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn skip_while(&mut self, wanted: impl Fn(u8) -> bool) {
        self.at += self.rest().bytes().take_while(|&byte| wanted(byte)).count();
    }

    fn unclosed(&self, what: &str) -> Diagnostic {
        Diagnostic::new(format!("this {what} is never closed")).at(self.at..self.at + 1)
    }

    fn skip_blanks(&mut self) -> Result<(), Diagnostic> {
        loop {
            self.skip_while(|byte| byte.is_ascii_whitespace());
            let start = self.at;
            match self.rest().as_bytes() {
                [b'#', ..] | [b'/', b'/', ..] => self.skip_while(|byte| byte != b'\n'),
                [b'/', b'*', ..] => {
                    let end = self.rest()[2..].find("*/");
                    self.at += end.ok_or_else(|| self.unclosed("comment"))? + 4;
                }
                [0xef, 0xbb, 0xbf, ..] => self.at += 3,
                _ => return Ok(()),
            }
            self.directives.read(&self.text[start..self.at], start);
        }
    }

    fn scan(&mut self) -> Result<Token<'a>, Diagnostic> {
        self.skip_blanks()?;
        let start = self.at;
        let kind = match *self.rest().as_bytes() {
            [] => Kind::End,
            [b'"' | b'<', ..] => return self.strings(),
            [b'-', second @ (b'>' | b'-'), ..] => {
                self.at += 2;
                Kind::Arrow { directed: second == b'>' }
            }
            [b'0'..=b'9', ..] | [b'-' | b'.', b'0'..=b'9', ..] | [b'-', b'.', b'0'..=b'9', ..] => {
                self.number()
            }
            [first, ..] if is_letter(first) => {
                self.skip_while(|byte| is_letter(byte) || byte.is_ascii_digit());
                let word = &self.text[start..self.at];
                let keyword = KEYWORDS.into_iter().find(|known| known.eq_ignore_ascii_case(word));
                keyword.map_or(Kind::Name, Kind::Keyword)
            }
            [sign, ..] => {
                self.at += 1;
                Kind::Sign(sign.into())
            }
        };
        Ok(Token { kind, text: self.text[start..self.at].into(), span: start..self.at })
    }

    fn number(&mut self) -> Kind {
        for mark in ['-', '.'] {
            self.at += usize::from(self.rest().starts_with(mark));
            self.skip_while(|byte| byte.is_ascii_digit());
        }
        let runs_on = self.rest().bytes().next().is_some_and(|b| is_letter(b) || b == b'.');
        if runs_on { Kind::CutNumber } else { Kind::Name }
    }

    /// One string, or several that are joined by `+`.
    fn strings(&mut self) -> Result<Token<'a>, Diagnostic> {
        let kind = if self.rest().starts_with('<') { Kind::Html } else { Kind::Name };
        let start = self.at;
        let mut token = Token { kind, text: self.string()?, span: start..self.at };
        loop {
            self.skip_blanks()?;
            if !self.rest().starts_with('+') {
                return Ok(token);
            }
            let plus = self.at..self.at + 1;
            self.at += 1;
            self.skip_blanks()?;
            if !self.rest().starts_with(['"', '<']) {
                return Err(Diagnostic::new("expected a quoted string after `+`").at(plus));
            }
            token.text.to_mut().push_str(&self.string()?);
            (token.kind, token.span.end) = (Kind::Name, self.at);
        }
    }

    fn string(&mut self) -> Result<Cow<'a, str>, Diagnostic> {
        let rest = self.rest();
        if rest.starts_with('<') {
            let mut depth = 0isize;
            let end = rest.bytes().position(|byte| {
                depth += isize::from(byte == b'<') - isize::from(byte == b'>');
                depth == 0
            });
            let end = end.ok_or_else(|| self.unclosed("HTML string"))?;
            self.at += end + 1;
            return Ok(rest[1..end].into());
        }
        let (mut text, mut copied, mut at) = (String::new(), 1, 1);
        loop {
            let next = memchr::memchr2(b'"', b'\\', &rest.as_bytes()[at..]);
            at += next.ok_or_else(|| self.unclosed("string"))?;
            let (length, meaning) = match rest.as_bytes()[at..] {
                [b'"', ..] => break,
                [_, b'"', ..] => (2, "\""),
                [_, b'\n', ..] => (2, ""),
                [_, b'\r', b'\n', ..] => (3, ""),
                [_, b'\\', ..] => (2, "\\\\"),
                _ => (1, "\\"),
            };
            text.extend([&rest[copied..at], meaning]);
            at += length;
            copied = at;
        }
        self.at += at + 1;
        Ok(if copied == 1 { rest[1..at].into() } else { (text + &rest[copied..at]).into() })
    }
}
