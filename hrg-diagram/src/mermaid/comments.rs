//! What stands behind `%%`: directives to hrg, and Mermaid's own.

use hrg_core::Diagnostic;

use super::cursor::Cursor;
use crate::Finding;
use crate::directives::Directives;

/// The directives to hrg, and a finding on the first `%%{` that takes in more than its author meant.
pub(super) fn read(mut cursor: Cursor<'_>) -> (Directives, Option<Finding>) {
    let (mut directives, mut finding) = (Directives::default(), None);
    while let Some(at) = memchr::memmem::find(cursor.rest.as_bytes(), b"%%") {
        let before = cursor.take(at).rsplit('\n').next().unwrap_or_default();
        let start = cursor.at;
        if before.matches('"').count() % 2 == 1 {
            cursor.take_line();
        } else if let Some(text) = cursor.take_directive() {
            let is_open = !text.ends_with("}%%") || text[3..].contains("%%{");
            finding = finding.or_else(|| is_open.then(|| open_directive(text, start)));
        } else {
            directives.read(cursor.take_line(), start);
        }
    }
    (directives, finding)
}

fn open_directive(text: &str, start: usize) -> Finding {
    let message = "this directive is never closed, so Mermaid does not draw the lines after it";
    let diagnostic = Diagnostic::new(message).at(start..start + 3).help("end it with `}%%`");
    match ["-->", "==>", ".->"].iter().any(|arrow| text.contains(arrow)) {
        true => Finding::fault("open-directive", diagnostic),
        false => Finding::warning("open-directive", diagnostic),
    }
}
