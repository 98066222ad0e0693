//! What a drawing shows and its graph does not: texts, shapes and classes.

use serde::{Deserialize, Serialize};

use crate::{EdgeId, Graph, GraphBuilder, Look, Names};

/// An entry of a grammar's `traits:`. It holds of whatever has one of the texts, shapes or classes.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) enum Trait {
    Boxes {
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        texts: Vec<String>,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        shapes: Vec<String>,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        classes: Vec<String>,
    },
    Arrows {
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        texts: Vec<String>,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        classes: Vec<String>,
    },
}

/// A trait, spelled as it is compared.
struct Test<'a> {
    label: &'a str,
    is_of_boxes: bool,
    texts: Vec<String>,
    shapes: Vec<String>,
    classes: &'a [String],
}

impl<'a> Test<'a> {
    fn new((label, definition): &'a (String, Trait), names: &dyn Names) -> Self {
        let (is_of_boxes, texts, shapes, classes) = match definition {
            Trait::Boxes { texts, shapes, classes } => (true, texts, &shapes[..], classes),
            Trait::Arrows { texts, classes } => (false, texts, &[][..], classes),
        };
        let texts = texts.iter().map(|pattern| pattern.to_lowercase()).collect();
        let shapes = shapes.iter().map(|shape| names.shape_name(shape)).collect();
        Self { label, is_of_boxes, texts, shapes, classes }
    }

    fn passes(&self, look: &Look<'_>, text: &str) -> bool {
        let has_class = |name: &String| look.classes().any(|it| it.eq_ignore_ascii_case(name));
        self.is_of_boxes == look.is_box
            && (self.texts.iter().any(|pattern| matches(pattern, text))
                || self.shapes.iter().any(|shape| shape == look.shape)
                || self.classes.iter().any(has_class))
    }
}

/// The graph with one more edge for each trait of a box or an arrow, so that conditions can take
/// traits for labels. With it, the edge that each new one repeats.
pub(super) fn with_traits(
    names: &dyn Names,
    traits: &[(String, Trait)],
) -> (Graph, Vec<Option<EdgeId>>) {
    let tests: Vec<Test<'_>> = traits.iter().map(|it| Test::new(it, names)).collect();
    let graph = names.graph();
    let (mut builder, mut originals) = (GraphBuilder::from(graph.clone()), Vec::new());
    let mut add = |look: Option<Look<'_>>, nodes: &[_], original: Option<EdgeId>| {
        let Some(look) = look else { return };
        let text = plain(look.text);
        for test in tests.iter().filter(|test| test.passes(&look, &text)) {
            match (nodes, original.and_then(|edge| graph.other_way(edge))) {
                (&[a, b], Some(&[c, d])) => builder.undirected_edge(test.label, [a, b], [c, d]),
                _ => builder.edge(test.label, nodes),
            };
            originals.push(original);
        }
    };
    graph.nodes().for_each(|node| add(names.node_look(node), &[node], None));
    graph.edges().for_each(|edge| add(names.edge_look(edge), graph.attached(edge), Some(edge)));
    (builder.finish(), originals)
}

/// On one line and in lower case, without the icons that may stand before it.
pub(super) fn plain(text: &str) -> String {
    let words = text.trim_start_matches(|c: char| !c.is_alphanumeric());
    (if words.is_empty() { text } else { words }).to_lowercase().replace('\n', " ")
}

/// In a pattern, `*` stands for any text.
fn matches(pattern: &str, text: &str) -> bool {
    let Some((first, others)) = pattern.split_once('*') else { return pattern == text };
    let (middle, last) = others.rsplit_once('*').unwrap_or(("", others));
    let inner = text.strip_prefix(first).and_then(|rest| rest.strip_suffix(last));
    let after = |rest, part| str::split_once(rest, part).map(|(_, after)| after);
    inner.and_then(|inner| middle.split('*').try_fold(inner, after)).is_some()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_star_stands_for_any_text() {
        for (pattern, text, is_match) in [
            ("", "", true),
            ("", "a", false),
            ("*?", "paid?", true),
            ("*?", "paid? yes", false),
            ("a*a", "a", false),
            ("a*b*c*d", "a-b-c-d", true),
            ("a*b*c*d", "a-c-b-d", false),
        ] {
            assert_eq!(matches(pattern, text), is_match, "{pattern} on {text}");
        }
    }
}
