//! A box with another diagram drawn in it: `mermaid id["Title"] {`, that diagram, and `}`.

use hrg_core::Diagnostic;

use super::cursor::{Cursor, unclosed};
use super::vertex::{self, Vertex};

/// Whether the word `mermaid` that the cursor has passed begins such a box.
pub(super) fn opens(cursor: &Cursor<'_>) -> bool {
    let line = cursor.clone().take_line();
    line.trim_end().ends_with('{') && !vertex::id(&mut cursor.clone()).is_empty()
}

/// The box, and a note that the diagram in it is not read.
pub(super) fn read<'a>(cursor: &mut Cursor<'a>) -> Result<(Vertex<'a>, Diagnostic), Diagnostic> {
    let start = cursor.at;
    let mut vertex = Vertex { id: vertex::id(cursor), ..Vertex::default() };
    if cursor.eat("[") {
        vertex.text = Some(vertex::enclosed(cursor, &[("]", ())])?.0);
    }
    vertex.span = cursor.since(start);
    cursor.skip_spaces();
    if cursor.clone().take_line().trim_end() != "{" {
        return Err(cursor.unexpected("`{` and the end of the line"));
    }
    let (brace, mut depth) = (cursor.at..cursor.at + 1, 0);
    // As in Mermaid, only a brace at the start or the end of a line counts.
    loop {
        let line = cursor.take_line().trim_end();
        depth += usize::from(line.ends_with('{') && line.matches('"').count().is_multiple_of(2));
        cursor.skip_blanks();
        if cursor.rest.is_empty() {
            return Err(unclosed("`{`", brace));
        }
        depth -= usize::from(cursor.eat("}"));
        if depth == 0 {
            let note =
                Diagnostic::new("left out the diagram inside this box").at(vertex.span.clone());
            return Ok((vertex, note));
        }
    }
}
