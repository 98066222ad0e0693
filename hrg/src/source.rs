//! A text, places in it, and excerpts from it.

use std::fmt;
use std::sync::{Arc, OnceLock};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use hrg_core::Span;
use itertools::Itertools;
use serde::Serialize;

use crate::style::{Palette, visible};

/// So many bytes of a long line are shown on either side of a place.
const CONTEXT: usize = 70;

/// A decoded text with its name. Its clones share it.
#[derive(Clone)]
pub struct Source(Arc<Shared>);

struct Shared {
    name: String,
    text: String,
    line_ends: OnceLock<Vec<usize>>,
}

/// Lines and columns count from 1, columns in code points. The end is just past the last one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[allow(missing_docs)]
pub struct Range {
    pub line: usize,
    pub column: usize,
    pub end_line: usize,
    pub end_column: usize,
}

impl Source {
    /// A text whose lines end in `\n`. The extension of its name may tell its format.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self(Arc::new(Shared { name: name.into(), text: text.into(), line_ends: OnceLock::new() }))
    }

    /// Its name, as the user gave it.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The text, to which spans refer.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    fn line_ends(&self) -> &[usize] {
        let all = || memchr::memchr_iter(b'\n', self.text().as_bytes()).collect();
        self.0.line_ends.get_or_init(all)
    }

    /// The number of the line that an offset is in, from 1.
    pub fn line(&self, offset: usize) -> usize {
        self.line_ends().partition_point(|&end| end < offset) + 1
    }

    /// The line with this number, without its end.
    fn line_span(&self, line: usize) -> Span {
        let ends = self.line_ends();
        let start = line.checked_sub(2).map_or(0, |before| ends[before] + 1);
        start..ends.get(line - 1).copied().unwrap_or(self.text().len())
    }

    /// The lines and columns of a span.
    pub fn range(&self, span: &Span) -> Range {
        let [(line, column), (end_line, end_column)] = [span.start, span.end].map(|offset| {
            let offset = self.text().floor_char_boundary(offset);
            let line = self.line(offset);
            (line, self.text()[self.line_span(line).start..offset].chars().count() + 1)
        });
        Range { line, column, end_line, end_column }
    }

    /// The place of the first span, and then the lines of all, each underlined and labelled.
    pub(crate) fn excerpt(&self, marks: &[(Span, String)], palette: Palette) -> String {
        let text = self.text();
        let marks = marks.iter().sorted_by_key(|(span, _)| span.start).dedup().collect_vec();
        let Some(first) = marks.first().map(|(span, _)| self.range(span)) else {
            return String::new();
        };
        // The renderer is given these windows alone, since a file or a line may be huge.
        let windows = marks.iter().chunk_by(|(span, _)| self.window(span.start));
        let snippets = windows.into_iter().map(|((line, shown), marks)| {
            let whole = self.line_span(line);
            let cut = |is_cut| if is_cut { "…" } else { "" };
            let (before, after) = (cut(shown.start > whole.start), cut(shown.end < whole.end));
            let moved = |offset: usize| {
                let offset = text.floor_char_boundary(offset).clamp(shown.start, shown.end);
                before.len() + visible(&text[shown.start..offset]).len()
            };
            let annotations = marks.map(|(span, label)| {
                let label = Some(visible(label)).filter(|label| !label.is_empty());
                AnnotationKind::Primary.span(moved(span.start)..moved(span.end)).label(label)
            });
            Snippet::source(format!("{before}{}{after}", visible(&text[shown.clone()])))
                .line_start(line)
                .annotations(annotations)
        });
        let origin = Origin::path(visible(self.name())).line(first.line).char_column(first.column);
        let group = Group::with_level(Level::ERROR).element(origin).elements(snippets);
        let renderer = if palette.has_colour { Renderer::styled() } else { Renderer::plain() };
        let rendered = renderer.term_width(8 * CONTEXT).render(&[group]);
        let lines = rendered.lines().filter(|line| !["|", ":::"].contains(&line.trim()));
        lines.map(|line| format!(" {}\n", line.trim_end())).collect()
    }

    /// The line of an offset, and the part of it to show.
    fn window(&self, offset: usize) -> (usize, Span) {
        let (text, line) = (self.text(), self.line(offset));
        let whole = self.line_span(line);
        if whole.len() <= 2 * CONTEXT {
            return (line, whole);
        }
        let from = text.floor_char_boundary(offset.min(whole.end).saturating_sub(CONTEXT));
        (line, from.max(whole.start)..text.floor_char_boundary(offset + CONTEXT).min(whole.end))
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Source").field("name", &self.name()).finish_non_exhaustive()
    }
}
