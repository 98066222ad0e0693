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

    /// The text up to the end of the line, or to a semicolon that is in no string and no entity.
    pub fn take_statement(&mut self) -> &'a str {
        let (mut in_string, mut entity) = (false, None);
        let ends_it = |&(at, c): &(usize, char)| {
            let name = entity.map(|start| &self.rest[start..at]);
            entity = match c {
                '#' | '&' => Some(at + 1),
                _ => entity.filter(|_| c.is_alphanumeric()),
            };
            in_string ^= c == '"';
            let is_entity =
                |name: &str| name.parse::<u32>().is_ok() || crate::markup::entity(name).is_some();
            c == '\n' || (c == ';' && !in_string && !name.is_some_and(is_entity))
        };
        let end = self.rest.char_indices().find(ends_it).map(|(at, _)| at);
        self.take(end.unwrap_or(self.rest.len()))
    }

    /// The statement after a semicolon, if one comes next.
    pub fn take_statement_after(&mut self) -> &'a str {
        if self.eat(";") { self.take_statement() } else { "" }
    }

    /// What follows the word `class`: ids with commas between them, and then classes.
    pub fn take_ids_and_classes(&mut self) -> (impl Iterator<Item = &'a str> + use<'a>, &'a str) {
        let all = self.take_while(|c| c != ';' && c != '\n');
        let all = all.split("%%").next().unwrap_or_default().trim();
        let mut length = 0;
        for piece in all.split_inclusive(',') {
            match piece.trim_end_matches(',').trim().split_once(char::is_whitespace) {
                Some((id, _)) => {
                    length += piece.len() - piece.trim_start().len() + id.len();
                    break;
                }
                None => length += piece.len(),
            }
        }
        (all[..length].split(',').map(str::trim), all[length..].trim())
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

    /// A directive such as `%%{init: {}}%%`. As in Mermaid, one that is never closed runs to the end.
    pub fn take_directive(&mut self) -> Option<&'a str> {
        let name = self.rest.strip_prefix("%%{")?.trim_start();
        name.starts_with(|c: char| c.is_ascii_alphanumeric() || c == '_').then_some(())?;
        Some(self.take(self.rest.find("}%%").map_or(self.rest.len(), |at| at + 3)))
    }

    /// Passes white space, comments and directives.
    pub fn skip_blanks(&mut self) {
        loop {
            self.take_while(|c| c.is_whitespace() || c == '\u{feff}');
            if !self.rest.starts_with("%%") {
                return;
            } else if self.take_directive().is_none() {
                self.take_line();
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
