//! A fenced block of a Markdown text.

use super::cursor::Cursor;

/// The directives that show their content as it is written.
const LITERAL: [&str; 7] =
    ["code", "code-block", "code-cell", "sourcecode", "literalinclude", "raw", "eval-rst"];

#[derive(Default)]
pub(super) struct Block {
    /// The last heading above it.
    pub heading: String,
    /// Its lines, with spaces for the marks of a block quote, so that every place stays the same.
    pub text: String,
    pub start: usize,
}

impl Block {
    pub fn at(start: usize) -> Self {
        Self { start, ..Self::default() }
    }

    /// At its diagram, which in MyST follows options such as `:caption: Steps`.
    pub fn cursor(&self) -> Cursor<'_> {
        let mut cursor = Cursor::new(&self.text, self.start);
        while cursor.rest.trim_start().starts_with(':') {
            cursor.take_while(char::is_whitespace);
            cursor.take_line();
        }
        cursor
    }

    pub fn push(&mut self, text: &str, at: usize) {
        let gap = at.saturating_sub(self.start + self.text.len());
        self.text.extend(std::iter::repeat_n(" ", gap).chain([text]));
    }
}

/// What a fence holds, by the words after its marks.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Content {
    Mermaid,
    Markdown,
    Code,
}

impl Content {
    pub fn of(info: &str) -> Self {
        let mut words = info.split(|c: char| !c.is_alphanumeric() && c != '-');
        match &*words.find(|word| !word.is_empty()).unwrap_or_default().to_lowercase() {
            "mermaid" | "mermaid-example" | "mmd" => Self::Mermaid,
            name if info.starts_with(&format!("{{{name}}}")) && !LITERAL.contains(&name) => {
                Self::Markdown
            }
            _ => Self::Code,
        }
    }
}
