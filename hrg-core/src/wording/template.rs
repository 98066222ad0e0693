//! The sentences that a grammar supplies under `messages:`.

use itertools::Itertools;

use super::Wording;
use crate::english::listed;
use crate::{ConditionId, Diagnostic, Fault, Grammar, HANDFUL};

/// The key of the message for each fault of the rules whose kind has none.
pub(crate) const OTHER: &str = "other";

#[derive(Clone, Copy)]
enum Piece<'a> {
    Text(&'a str),
    /// `{}`
    Nodes,
    /// `{1}`, counted from 0.
    Node(usize),
    Cycle,
    Count,
    Fault,
}

fn pieces(template: &str) -> Result<Vec<Piece<'_>>, Diagnostic> {
    let (mut pieces, mut rest) = (Vec::new(), template);
    while let Some(open) = rest.find(['{', '}']) {
        pieces.push(Piece::Text(&rest[..open]));
        rest = &rest[open..];
        let is_doubled = rest.starts_with("{{") || rest.starts_with("}}");
        let end = if is_doubled { 2 } else { rest.find('}').map_or(1, |close| close + 1) };
        pieces.push(match &rest[..end] {
            _ if is_doubled => Piece::Text(&rest[..1]),
            "{}" => Piece::Nodes,
            "{1}" => Piece::Node(0),
            "{2}" => Piece::Node(1),
            "{cycle}" => Piece::Cycle,
            "{count}" => Piece::Count,
            "{fault}" => Piece::Fault,
            other => {
                let start = template.len() - rest.len();
                let error = Diagnostic::new(format!("`{other}` stands for nothing in a message"));
                let help = "there are {}, {1}, {2}, {cycle}, {count} and {fault}; {{ is a brace";
                return Err(error.at(start..start + end).help(help));
            }
        });
        rest = &rest[end..];
    }
    pieces.push(Piece::Text(rest));
    Ok(pieces)
}

pub(crate) fn check_template(template: &str) -> Result<(), Diagnostic> {
    pieces(template).map(drop)
}

impl Grammar {
    /// The grammar's sentence for a condition, said of no place in particular.
    pub fn condition_summary(&self, condition: ConditionId) -> Option<String> {
        let fill = |piece| match piece {
            Piece::Text(text) => text,
            _ => "…",
        };
        let template = self.messages.get(self.condition_name(condition))?;
        Some(pieces(template).ok()?.into_iter().map(fill).collect())
    }
}

impl Wording<'_> {
    /// `None` if the grammar has no sentence for the fault, or one that asks for more than is known.
    pub(super) fn supplied(&self) -> Option<String> {
        let (fault, messages) = (self.rejection.fault, &self.grammar.messages);
        let is_taken = self.grammar.conditions.iter().any(|other| other.name == fault.kind());
        let of_kind = messages.get(fault.kind()).filter(|_| !is_taken);
        let template = match fault {
            Fault::Condition { condition, .. } => {
                messages.get(self.grammar.condition_name(condition))
            }
            // These are faults of the reading, of which a sentence about structure would be untrue.
            Fault::Empty | Fault::UnknownLabel => of_kind,
            _ if fault.is_at_port() => of_kind,
            _ => of_kind.or_else(|| messages.get(OTHER)),
        };
        let nodes = &self.rejection.nodes;
        let fill = |piece| match piece {
            Piece::Text(text) => Some(text.to_owned()),
            Piece::Nodes => nodes.first().map(|_| self.titles()),
            Piece::Node(at) => nodes.get(at).map(|&node| self.names.node_title(node)),
            Piece::Cycle => nodes.first().map(|_| self.cycle()),
            Piece::Count => match fault {
                Fault::Condition { found, .. }
                | Fault::Count { found, .. }
                | Fault::Degree { found, .. }
                | Fault::OpenPort { found, .. }
                | Fault::CrowdedPort { found, .. }
                | Fault::Disconnected { pieces: found }
                | Fault::SeveralStarts { count: found } => Some(match found {
                    0 => "no".to_owned(),
                    1 => "one".to_owned(),
                    _ => found.to_string(),
                }),
                _ => None,
            },
            Piece::Fault => Some(self.message()),
        };
        pieces(template?).ok()?.into_iter().map(fill).collect()
    }

    fn titles(&self) -> String {
        listed(self.rejection.nodes.iter().map(|&node| self.names.node_title(node)), "and")
    }

    /// The blamed nodes in their order, and the first again.
    pub(super) fn cycle(&self) -> String {
        let nodes = &self.rejection.nodes;
        let titles = nodes.iter().map(|&node| self.names.node_title(node));
        let mut titles = titles.dedup().collect_vec();
        if titles.len() == 1 || titles.first() != titles.last() {
            titles.extend(titles.first().cloned());
        }
        if titles.len() > 2 * HANDFUL + 1 {
            let hidden = HANDFUL..titles.len() - HANDFUL;
            titles.splice(hidden.clone(), [format!("({} more)", hidden.len())]);
        }
        titles.join(" -> ")
    }
}
