//! The editor's names for files and for places in them.

use std::path::{Path, PathBuf};

use hrg::{Range, Source, Span};
use lsp_types::{Position, Uri};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~').remove(b':');

/// `None` for a text that is no file, such as one that was never saved.
pub fn path_of(uri: &Uri) -> Option<PathBuf> {
    uri.scheme().filter(|scheme| scheme.eq_lowercase("file"))?;
    let path = percent_decode_str(uri.path().as_str()).decode_utf8().ok()?;
    Some(if cfg!(windows) { path.trim_start_matches('/') } else { &path }.into())
}

pub fn uri_of(path: &Path) -> Option<Uri> {
    let path = path.to_str().filter(|_| path.is_absolute())?;
    let path = match cfg!(windows) {
        true => format!("/{}", path.trim_start_matches(r"\\?\").replace('\\', "/")),
        false => path.to_owned(),
    };
    format!("file://{}", utf8_percent_encode(&path, ESCAPED)).parse().ok()
}

/// With `\n` for each line end, which moves no position.
pub fn with_line_feeds(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// The lines of a text. The protocol counts a column in the units of UTF-16.
pub struct Lines<'a> {
    source: &'a Source,
    starts: Vec<usize>,
}

impl<'a> Lines<'a> {
    pub fn of(source: &'a Source) -> Self {
        let later = source.text().match_indices('\n').map(|(at, _)| at + 1);
        Self { source, starts: [0].into_iter().chain(later).collect() }
    }

    /// Where a line begins, and its text. Past the end it is empty.
    fn line(&self, number: usize) -> (usize, &'a str) {
        let text = self.source.text();
        let start = self.starts.get(number).copied().unwrap_or(text.len());
        (start, &text[start..self.starts.get(number + 1).map_or(text.len(), |next| next - 1)])
    }

    /// A position past the end of its line stands for that end.
    pub fn offset(&self, position: Position) -> usize {
        let ((start, line), mut units) = (self.line(position.line as usize), 0);
        let is_past = |c: char| {
            units += c.len_utf16();
            units > position.character as usize
        };
        start + line.find(is_past).unwrap_or(line.len())
    }

    pub fn range(&self, range: Range) -> lsp_types::Range {
        let position = |line: usize, column: usize| {
            let before = self.line(line - 1).1.chars().take(column - 1);
            Position::new(line as u32 - 1, before.map(char::len_utf16).sum::<usize>() as u32)
        };
        lsp_types::Range::new(
            position(range.line, range.column),
            position(range.end_line, range.end_column),
        )
    }

    pub fn span(&self, span: &Span) -> lsp_types::Range {
        self.range(self.source.range(span))
    }
}
