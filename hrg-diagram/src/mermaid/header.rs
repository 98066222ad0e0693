//! What stands before a flowchart's statements: front matter, the kind of diagram, its direction.

use hrg_core::Diagnostic;

use super::cursor::Cursor;

const OTHER_KINDS: &str = "sequenceDiagram classDiagram stateDiagram erDiagram journey gantt pie \
    quadrantChart requirementDiagram gitGraph mindmap timeline zenuml sankey xychart block packet \
    kanban architecture radar treemap C4Context C4Container C4Component C4Dynamic C4Deployment";

pub(super) fn is_flowchart(kind: &str) -> bool {
    matches!(kind, "flowchart" | "flowchart-elk" | "graph")
}

fn front_matter<'a>(cursor: &mut Cursor<'a>) -> &'a str {
    cursor.skip_blanks();
    let mut lines = cursor.rest.split_inclusive('\n');
    let mut length = match lines.next() {
        Some(line) if line.trim() == "---" => line.len(),
        _ => return "",
    };
    for line in lines {
        length += line.len();
        if line.trim() == "---" {
            return cursor.take(length);
        }
    }
    ""
}

pub(super) fn title(cursor: &Cursor<'_>) -> Option<String> {
    let mut lines = front_matter(&mut cursor.clone()).lines();
    let title = lines.find_map(|line| line.trim_start().strip_prefix("title:"))?;
    Some(title.trim().trim_matches(['"', '\'']).to_owned())
}

/// Passes the word that tells the kind of diagram, or stops before a word that does not.
pub(super) fn kind<'a>(cursor: &mut Cursor<'a>) -> Option<&'a str> {
    front_matter(cursor);
    cursor.skip_blanks();
    let word = cursor.clone().take_while(|c| !c.is_whitespace() && c != ';' && c != ':');
    let stem = word.trim_end_matches("-beta").trim_end_matches("-v2");
    (is_flowchart(word) || OTHER_KINDS.split(' ').any(|known| known == stem))
        .then(|| cursor.take(word.len()))
}

/// Passes a direction, and tells whether it is sideways.
pub(super) fn direction(cursor: &mut Cursor<'_>) -> Option<bool> {
    cursor.skip_spaces();
    let word = cursor.clone().take_while(|c| !c.is_whitespace() && c != ';');
    let sideways = matches!(word, "LR" | "RL" | "<" | ">");
    (sideways || matches!(word, "TB" | "TD" | "BT" | "BR" | "^" | "v")).then(|| {
        cursor.take(word.len());
        sideways
    })
}

/// Passes the header of a flowchart, and tells whether it flows sideways.
pub(super) fn flowchart(cursor: &mut Cursor<'_>) -> Result<bool, Diagnostic> {
    let Some(kind) = kind(cursor) else {
        let help = "a Mermaid flowchart begins with a line such as `flowchart TD`";
        return Err(cursor.unexpected("`flowchart` or `graph`").help(help));
    };
    if !is_flowchart(kind) {
        return Err(Diagnostic::new(format!("this is a Mermaid `{kind}`, not a flowchart"))
            .at(cursor.since(cursor.at - kind.len()))
            .help("of Mermaid's diagrams, only `flowchart` and `graph` can be read"));
    }
    match direction(cursor) {
        None if !cursor.rest.is_empty() && !cursor.rest.starts_with(['\n', ';', '%']) => {
            Err(cursor.unexpected("a direction").help("the directions are TD, TB, BT, LR and RL"))
        }
        sideways => Ok(sideways.unwrap_or_default()),
    }
}
