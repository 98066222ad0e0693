//! RON text, with errors that point into it.

use serde::Deserialize;

use crate::Diagnostic;

/// Reads a value. An error has `form`, which says how the file is written, as its help.
pub fn read_ron<'a, T: Deserialize<'a>>(text: &'a str, form: &str) -> Result<T, Diagnostic> {
    let unmarked = text.trim_start_matches('\u{feff}');
    ron::from_str(unmarked).map_err(|error| {
        let at = text.len() - unmarked.len() + offset(unmarked, error.span.end);
        let mut message = error.code.to_string();
        if let Some(first) = message.get_mut(..1) {
            first.make_ascii_lowercase();
        }
        Diagnostic::new(message).at(at..at).help(form)
    })
}

fn offset(text: &str, position: ron::error::Position) -> usize {
    let line: usize =
        text.split_inclusive('\n').take(position.line.saturating_sub(1)).map(str::len).sum();
    let column = text[line..].char_indices().nth(position.col.saturating_sub(1));
    column.map_or(text.len(), |(column, _)| line + column)
}
