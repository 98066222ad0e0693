//! The text of an input, and excerpts from it.

use std::fmt::Write;
use std::path::Path;
use std::sync::OnceLock;

use hrg_core::{Diagnostic, Limits, Span};
use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

use crate::console::say;
use crate::files;
use crate::problem::Problem;
use crate::shipped::Shipped;
use crate::style::{Tone, visible};

/// So many bytes of a long line are shown on either side of a place.
const CONTEXT: usize = 70;

/// A decoded text, to which spans refer.
#[derive(Debug)]
pub struct Source {
    /// As the user gave it.
    pub name: String,
    pub text: String,
    line_ends: OnceLock<Vec<usize>>,
}

impl Source {
    pub fn new(name: impl Into<String>, text: String) -> Self {
        Self { name: name.into(), text, line_ends: OnceLock::new() }
    }

    /// Reads a file, or standard input for `-`.
    pub fn read(path: &Path, limits: &Limits) -> Result<Self, Problem> {
        Self::decode(path, files::read(path, limits)?)
    }

    pub fn decode(path: &Path, bytes: Vec<u8>) -> Result<Self, Problem> {
        let name = path.to_string_lossy();
        match hrg_core::decode_with_note(bytes, None) {
            Ok((text, note)) => {
                let source = Self::new(name, text);
                say(&source.remarks("note", note.as_slice()));
                Ok(source)
            }
            Err(fault) => Err(Self::new(name, fault.0).error(&fault.1)),
        }
    }

    /// Reads a grammar's file or, if there is none, the shipped grammar with that name.
    pub fn grammar(path: &Path, limits: &Limits) -> Result<Self, Problem> {
        let name = path.to_string_lossy();
        match Shipped::find(&name) {
            Some(shipped) if !path.is_file() => {
                Ok(Self::new(shipped.file, shipped.text.to_owned()))
            }
            _ if path.exists() || name == "-" => Self::read(path, limits),
            _ => Self::read(path, limits)
                .map_err(|problem| problem.help(crate::shipped::advice(&name))),
        }
    }

    pub fn error(&self, diagnostic: &Diagnostic) -> Problem {
        Problem::in_source(self, diagnostic)
    }

    /// The first few of these warnings or notes, for standard error.
    pub fn remarks(&self, heading: &str, diagnostics: &[Diagnostic]) -> String {
        const SHOWN: usize = 20;
        let shown = diagnostics
            .iter()
            .take(SHOWN)
            .map(|remark| self.error(remark).render(heading, Tone::Doubtful));
        let more = (diagnostics.len() > SHOWN)
            .then(|| format!("{heading}: and {} more\n", diagnostics.len() - SHOWN));
        shown.chain(more).collect()
    }

    /// The number of the line that an offset is in, from 1.
    pub fn line(&self, offset: usize) -> usize {
        let ends = self
            .line_ends
            .get_or_init(|| memchr::memchr_iter(b'\n', self.text.as_bytes()).collect());
        ends.partition_point(|&end| end < offset) + 1
    }

    /// The line and the column at which a span starts, from 1.
    pub fn position(&self, span: &Span) -> (usize, usize) {
        Diagnostic::new("").at(span.clone()).position(&self.text).unwrap_or((1, 1))
    }

    /// `file:line:column`, or just the file.
    pub fn place(&self, span: Option<&Span>) -> String {
        let position = span.map(|span| self.position(span));
        position.map_or_else(
            || self.name.clone(),
            |(line, column)| format!("{}:{line}:{column}", self.name),
        )
    }

    /// The source lines of these spans, each underlined and labelled.
    pub fn excerpt(&self, marks: impl IntoIterator<Item = (Span, String)>) -> String {
        let text = &self.text;
        let marks = marks.into_iter().sorted_by_key(|(span, _)| span.start).dedup().collect_vec();
        let (mut excerpt, mut last_shown) = (String::new(), None);
        let width =
            marks.last().map_or(0, |(span, _)| self.position(span).0.to_string().len()).max(3);
        for (span, label) in marks {
            let start = text.floor_char_boundary(span.start);
            let line_start = text[..start].rfind('\n').map_or(0, |at| at + 1);
            let line_end = text[start..].find('\n').map_or(text.len(), |at| start + at);
            let context = if line_end - line_start <= 2 * CONTEXT { 2 * CONTEXT } else { CONTEXT };
            let from = text.floor_char_boundary(start.saturating_sub(context)).max(line_start);
            let to = text.floor_char_boundary(start + context).min(line_end);
            let cut = |is_cut| if is_cut { "…" } else { "" };
            let before = format!("{}{}", cut(from > line_start), visible(&text[from..start]));
            if last_shown.replace((from, to)) != Some((from, to)) {
                let (line, rest) = (self.position(&span).0, visible(&text[start..to]));
                _ = writeln!(excerpt, "{line:width$} | {before}{rest}{}", cut(to < line_end));
            }
            let marked = visible(&text[start..text.floor_char_boundary(span.end).clamp(start, to)])
                .width()
                .max(1);
            let underline =
                format!("{}{} {}", " ".repeat(before.width()), "^".repeat(marked), visible(&label));
            _ = writeln!(excerpt, "{:width$} | {}", "", underline.trim_end());
        }
        excerpt
    }
}
