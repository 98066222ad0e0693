//! A mend in its user's words.

use itertools::Itertools;

use super::arrow_noun;
use crate::{Grammar, Mend, Names, NodeId, Quoted, SymbolId};

impl Mend {
    /// A phrase that starts with `with` or `without`, such as `with an arrow from "a" to "b"`.
    pub fn describe(&self, grammar: &Grammar, names: &dyn Names) -> String {
        match *self {
            Self::Add { terminal, ref nodes, mark } => {
                let new = mark.map_or("box", |mark| noun(grammar, mark));
                let end = |node: Option<NodeId>| {
                    node.map_or_else(|| format!("a new {new}"), |node| names.node_title(node))
                };
                match (names.reading(), &nodes[..]) {
                    (Some(reading), &[from, to]) if grammar.is_arrow(terminal, reading) => {
                        let arrow = indefinite(&arrow_noun(grammar, terminal, reading));
                        format!("with {arrow} from {} to {}", end(from), end(to))
                    }
                    _ => {
                        let word = |node: &Option<NodeId>| {
                            node.map_or("-".to_owned(), |node| names.node_word(node))
                        };
                        let label = Quoted(grammar[terminal].name());
                        let new = match (nodes.contains(&None), mark) {
                            (false, _) => String::new(),
                            (true, None) => ", where - is a new node,".to_owned(),
                            (true, Some(_)) => format!(", where - is a new {new},"),
                        };
                        format!("with edge {label}({}){new}", nodes.iter().map(word).join(", "))
                    }
                }
            }
            Self::Relabel { edge, terminal } => {
                let label = grammar[terminal].name();
                let noun = grammar.nouns.get(label);
                let part = match *names.graph().attached(edge) {
                    [node] if names.reading().is_some() || noun.is_some() => names.node_title(node),
                    _ => names.edge_phrase(edge),
                };
                match noun {
                    Some(noun) => format!("with {part} as {}", indefinite(noun)),
                    None => format!("with {part} labelled `{}`", Quoted(label)),
                }
            }
            Self::Remove { edge } => format!("without {}", names.edge_phrase(edge)),
        }
    }
}

fn noun(grammar: &Grammar, terminal: SymbolId) -> &str {
    let label = grammar[terminal].name();
    grammar.nouns.get(label).map_or(label, |noun| noun)
}

pub(super) fn indefinite(noun: &str) -> String {
    format!("{} {noun}", if noun.starts_with(['a', 'e', 'i', 'o', 'u']) { "an" } else { "a" })
}
