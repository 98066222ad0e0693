//! What stands before a diagram's statements: front matter, the kind of diagram, its direction.

use hrg_core::Diagnostic;

use super::cursor::Cursor;
use super::yaml;
use crate::text::tidy;
use crate::{Finding, Kind};

/// The kinds by which a file with no extension is known for Mermaid, besides those that end in
/// `Diagram` or `-beta`.
const OTHER_KINDS: &str = "journey gantt pie quadrantChart requirement gitGraph mindmap timeline \
    zenuml sankey xychart block packet kanban architecture radar treemap ishikawa eventmodeling \
    venn wardley info agentflow cynefin railroad treeView usecase json yaml \
    C4Context C4Container C4Component C4Dynamic C4Deployment";

#[derive(Default)]
pub(super) struct Header<'a> {
    pub title: String,
    /// What is wrong with the front matter.
    pub fault: Option<Diagnostic>,
    pub word: &'a str,
    pub kind: Option<Kind>,
    /// Whether what stands in place of a kind is a flowchart or a state diagram with a slip.
    is_slip: bool,
}

impl<'a> Header<'a> {
    /// Passes the word that tells the kind of diagram, or stops before a word that does not.
    pub fn read(cursor: &mut Cursor<'a>) -> Self {
        let (mut this, whole) = (Self::default(), cursor.rest);
        // In MyST, the options of the directive may come before Mermaid's own front matter.
        while let Some(matter) = front_matter(cursor) {
            match yaml::entries(matter.rest) {
                Ok(entries) => this.title = tidy(entries.get("title").unwrap_or_default()),
                Err(why) => {
                    let message = format!("Mermaid will refuse this front matter: {why}");
                    this.fault = Some(Diagnostic::new(message).at(matter.at..matter.at));
                }
            }
        }
        this.word = cursor.clone().take_while(|c| !c.is_whitespace() && !";:%".contains(c));
        let stem = this.word.trim_end_matches("-v2");
        this.kind = match stem {
            "flowchart" | "flowchart-elk" | "graph" | "swimlane" | "swimlane-beta" => {
                Some(Kind::Flowchart)
            }
            "stateDiagram" => Some(Kind::StateMachine),
            _ if is_misspelt(stem) => None,
            _ if stem.ends_with("-beta") || stem.ends_with("Diagram") => Some(Kind::Other),
            _ => OTHER_KINDS.split(' ').any(|known| known == stem).then_some(Kind::Other),
        };
        // With the first line forgotten, or taken in by a directive, there are still the arrows.
        let has_arrows = || ["-->", "==>", ".->"].iter().any(|arrow| whole.contains(arrow));
        let is_statement = || {
            let line = cursor.clone().take_line();
            matches!(stem, "" | "subgraph" | "direction" | "state" | "classDef")
                || line.contains(['[', '(', '{', '>']) && stem.starts_with(char::is_alphanumeric)
                || stem == "[*]"
        };
        this.is_slip = this.kind.is_none() && (is_misspelt(stem) || is_statement() && has_arrows());
        cursor.take(this.kind.map_or(0, |_| this.word.len()));
        this
    }

    /// Any kind that is not known is another one. `None` is a slip, which must not be passed over.
    pub fn likely_kind(&self) -> Option<Kind> {
        self.kind.or((!self.is_slip).then_some(Kind::Other))
    }
}

fn is_misspelt(word: &str) -> bool {
    let word = word.to_lowercase();
    ["flowchart", "graph", "statediagram", "statediagram-v2"].iter().any(|known| {
        word.len().abs_diff(known.len()) <= 2 && strsim::osa_distance(&word, known) <= 2
    })
}

/// Passes blanks, and any YAML between two lines `---` that are indented alike.
fn front_matter<'a>(cursor: &mut Cursor<'a>) -> Option<Cursor<'a>> {
    let before = cursor.clone();
    cursor.skip_blanks();
    let skipped = &before.rest[..cursor.at - before.at];
    let indent = skipped.len() - skipped.trim_end_matches([' ', '\t']).len();
    let mut ahead = cursor.clone();
    (ahead.take_line().trim() == "---").then_some(())?;
    let inside = ahead.clone();
    while ahead.eat("\n") {
        let length = ahead.at - inside.at;
        let line = ahead.take_line().trim_end();
        if line.trim_start() == "---" && line.len() <= indent + 3 {
            *cursor = ahead;
            return Some(Cursor::new(&inside.rest[..length], inside.at));
        }
    }
    None
}

/// Passes a direction, and tells whether it is sideways.
pub(super) fn direction(cursor: &mut Cursor<'_>) -> Option<bool> {
    cursor.skip_spaces();
    let word = cursor.clone().take_while(|c| !c.is_whitespace() && c != ';' && c != '%');
    let sideways = matches!(word, "LR" | "RL" | "<" | ">");
    (sideways || matches!(word, "TB" | "TD" | "BT" | "BR" | "^" | "v")).then(|| {
        cursor.take(word.len());
        sideways
    })
}

/// A warning if a statement has words such as `direction LR` in it, at which Mermaid drops its line.
pub(super) fn false_direction(
    start: &Cursor<'_>,
    end: usize,
    directions: &[&str],
) -> Option<Finding> {
    let text = &start.rest[..end - start.at];
    let mut words = memchr::memmem::find_iter(text.as_bytes(), "direction").filter(|&at| at > 0);
    let at = words.find(|&at| {
        let rest = &text[at + "direction".len()..];
        let word = rest.trim_start();
        word.len() < rest.len() && directions.iter().any(|it| word.starts_with(it))
    })?;
    let warning = Diagnostic::new("Mermaid takes this line for a direction, and draws none of it");
    let help = "it is read here as it is written; reword it, or put a `#32;` for the space";
    Some(Finding::warning("undrawn-line", warning.at(start.at + at..end).help(help)))
}

/// Passes the rest of a flowchart's first line, and tells whether it flows sideways.
pub(super) fn flowchart(cursor: &mut Cursor<'_>) -> Result<bool, Diagnostic> {
    match direction(cursor) {
        None if !cursor.rest.is_empty() && !cursor.rest.starts_with(['\n', ';', '%']) => {
            Err(cursor.unexpected("a direction").help("the directions are TD, TB, BT, LR and RL"))
        }
        sideways => Ok(sideways.unwrap_or_default()),
    }
}
