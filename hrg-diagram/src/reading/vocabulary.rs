//! What a grammar's reading can make of any diagram, for checking the grammar itself.

use hrg_core::english::closest;
use hrg_core::{Grammar, Labels, Reading};
use itertools::Itertools;

use super::labels::folded;
use crate::{Stroke, shape};

/// The line styles, by their usual names.
pub const STYLES: [&str; 5] = ["solid", "dashed", "dotted", "bold", "invisible"];

/// Whether some line style has this name.
pub fn is_style(name: &str) -> bool {
    Stroke::named(&folded(name)).is_some()
}

/// If no known shape has this name, one whose name differs in a letter.
pub fn near_shape(name: &str) -> Option<&'static str> {
    let name = name.trim().to_lowercase();
    let is_unknown = name.len() > 3 && shape::known_names().all(|known| known != name);
    closest(&name, shape::known_names(), 1).filter(|_| is_unknown)
}

/// The terminals that a grammar's `labels` give to boxes and arrows.
pub fn given_labels(labels: &Labels) -> impl Iterator<Item = &str> + Clone {
    of_boxes(labels).chain(marks(labels)).chain(of_arrows(labels)).filter(|it| !it.is_empty())
}

/// Whether the reading can give a diagram an edge with this label and so many nodes. In doubt it
/// can, and a grammar that says nothing of diagrams is for any graph.
pub fn can_produce(grammar: &Grammar, label: &str, arity: usize) -> bool {
    let labels = grammar.labels();
    let is_box = of_boxes(labels).any(|it| it == label);
    let is_mark = marks(labels).any(|it| it == label);
    let is_arrow = of_arrows(labels).any(|it| it == label);
    let is_default = |default: &str, own: &str| own.is_empty() && label == default;
    let has_concepts = labels.kinds.contains(&hrg_core::Notation::Penman);
    match (grammar.reading(), arity) {
        _ if label == labels.inside => true,
        (Reading::Ports, 2) => is_arrow || is_box_or_wire(grammar, label),
        (Reading::Arrows, _) if has_concepts && labels.arrow.is_empty() => true,
        // Where no box is told from another, the marks come from a graph's text, or from PENMAN.
        (Reading::Arrows, 1) => is_box || is_mark || of_boxes(labels).next().is_none(),
        // With no terminal for all other arrows, an arrow goes by its text.
        (Reading::Arrows, 2) => is_arrow || labels.arrow.is_empty(),
        (Reading::Boxes, 1) => is_mark || is_default("start", &labels.start),
        (Reading::Boxes, 2) => {
            is_box || is_arrow || label == "box" || is_default("arrow", &labels.arrow)
        }
        (Reading::Successors, _) => {
            let by_exits = ["end", "act", "pred"].get(arity.wrapping_sub(1)).unwrap_or(&"switch");
            let is_begin = label == labels.start || is_default("begin", &labels.start);
            is_box || label == *by_exits || is_begin && arity == 1
        }
        _ => true,
    }
}

/// Under `Ports` any box goes by its class. An arrow goes by its port, or is the one kind left.
fn is_box_or_wire(grammar: &Grammar, label: &str) -> bool {
    let ports = grammar.ports();
    let given = ports.boxes().flat_map(|(_, ports)| ports).filter_map(|it| it.gives).collect_vec();
    let plain = ports.arrows().iter().filter(|it| !given.contains(it));
    plain.clone().count() == 1 || plain.map(|&it| grammar[it].name()).all(|name| name != label)
}

fn of_boxes(labels: &Labels) -> impl Iterator<Item = &str> + Clone {
    let keyed = [&labels.classes, &labels.data, &labels.boxes, &labels.shapes];
    keyed.into_iter().flat_map(|it| it.values()).map(String::as_str)
}

fn marks(labels: &Labels) -> impl Iterator<Item = &str> + Clone {
    let Labels { start, starts, ends, .. } = labels;
    [start, &starts.label, &starts.guessed, &ends.label, &ends.guessed]
        .into_iter()
        .map(String::as_str)
}

fn of_arrows(labels: &Labels) -> impl Iterator<Item = &str> + Clone {
    let keyed = [&labels.classes, &labels.data, &labels.texts, &labels.styles]
        .into_iter()
        .flat_map(|it| it.values());
    keyed.chain([&labels.arrow, &labels.inside]).map(String::as_str)
}
