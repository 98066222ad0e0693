//! A place in Mermaid text.

use hrg_core::{Diagnostic, Span};

use crate::text::brief;

#[derive(Clone)]
pub(super) struct Cursor<'a> {
    pub rest: &'a str,
    /// Where `rest` begins in the file.
    pub at: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, at: usize) -> Self {
        Self { rest: text, at }
    }

    pub fn take(&mut self, bytes: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(bytes);
        self.at += bytes;
        taken
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        self.take(self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len()))
    }

    pub fn take_line(&mut self) -> &'a str {
        self.take_while(|c| c != '\n')
    }

    /// The text before `end`, which is passed too.
    pub fn take_until(&mut self, end: &str) -> Option<&'a str> {
        let before = self.take(self.rest.find(end)?);
        self.take(end.len());
        Some(before)
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.rest.starts_with(text);
        self.take(if found { text.len() } else { 0 });
        found
    }

    pub fn eat_any(&mut self, signs: &str) -> Option<char> {
        let sign = self.rest.chars().next().filter(|&sign| signs.contains(sign))?;
        self.take(sign.len_utf8());
        Some(sign)
    }

    /// Passes white space within the line.
    pub fn skip_spaces(&mut self) {
        self.take_while(|c| c.is_whitespace() && c != '\n');
    }

    /// Passes white space, comments and directives.
    pub fn skip_blanks(&mut self) {
        loop {
            self.take_while(|c| c.is_whitespace() || c == '\u{feff}');
            if self.eat("%%{") {
                // As in Mermaid, a directive that is never closed runs to the end.
                _ = self.take_until("}%%").unwrap_or_else(|| self.take(self.rest.len()));
            } else if self.eat("%%") {
                self.take_line();
            } else {
                return;
            }
        }
    }

    pub fn since(&self, start: usize) -> Span {
        start..self.at
    }

    pub fn unexpected(&self, expected: &str) -> Diagnostic {
        let word = self.rest.split(char::is_whitespace).next().unwrap_or_default();
        let found = match word {
            _ if self.rest.trim().is_empty() => "the end of the diagram".to_owned(),
            "" if self.rest.starts_with(['\n', '\r']) => "the end of the line".to_owned(),
            "" => "a space".to_owned(),
            _ => format!("`{}`", brief(word)),
        };
        Diagnostic::new(format!("expected {expected}, found {found}"))
            .at(self.at..self.at + word.len())
    }
}

pub(super) fn unclosed(what: &str, span: Span) -> Diagnostic {
    Diagnostic::new(format!("this {what} is never closed")).at(span)
}
