//! Graphs as DOT text.
//!
//! DOT has no hyperedges, so one becomes a box marked `hrg="edge"` with a numbered arrow to each of
//! its nodes. `hrg=line` marks an undirected edge, and `hrg_name` holds, percent-encoded, a name
//! that DOT cannot spell.

use std::fmt::Write;

use hrg_core::{Diagnostic, EdgeId, Graph, NodeId};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use crate::text::tidy;
use crate::{ArrowId, Diagram};

/// DOT text that Graphviz can draw, and that reads back as the same graph.
///
/// ```
/// let dot = hrg_diagram::to_dot(&"knows(a, b)".parse()?);
/// assert!(dot.contains(r#""a" -> "b" [label="knows"]"#));
/// # Ok::<(), hrg_core::Diagnostic>(())
/// ```
pub fn to_dot(graph: &Graph) -> String {
    // An empty text reads as `e`, unless a hyperedge shows that the file is to be taken verbatim.
    let is_arrow = |edge: EdgeId| match (graph.attached(edge), graph.other_way(edge)) {
        _ if graph.label_name(graph.label(edge)).is_empty() => false,
        (&[a, b], Some(other)) => other == [b, a],
        (nodes, _) => nodes.len() == 2,
    };
    let all_lines = graph.edge_count() > 0
        && graph.edges().all(|edge| is_arrow(edge) && graph.other_way(edge).is_some());
    // The ids that are made up here begin with `#`, and no node's own does.
    let is_spelt = |name: &str| !name.contains(|c: char| "\\&".contains(c) || c.is_control());
    let id = |node: NodeId| match graph.node_name(node) {
        name if is_spelt(&name) && !name.starts_with('#') => quoted(&name),
        _ => format!("\"#n{}\"", node.index()),
    };

    let mut dot = String::from(if all_lines { "graph {\n" } else { "digraph {\n" });
    for node in graph.nodes() {
        _ = match (id(node), graph.node_name(node)) {
            (id, name) if id.starts_with("\"#") => {
                writeln!(dot, "  {id} [{}];", label(&name, true))
            }
            (id, _) => writeln!(dot, "  {id};"),
        };
    }
    for edge in graph.edges() {
        let name = graph.label_name(graph.label(edge));
        let label = label(name, !is_spelt(name) || tidy(name) != name);
        let is_line = graph.other_way(edge).is_some();
        if is_arrow(edge) {
            let [tail, head] = [0, 1].map(|end| id(graph.attached(edge)[end]));
            let sign = if all_lines { "--" } else { "->" };
            let mark = if is_line && !all_lines { ", dir=none, hrg=line" } else { "" };
            _ = writeln!(dot, "  {tail} {sign} {head} [{label}{mark}];");
        } else {
            let (own, mark) = (edge.index(), if is_line { "line" } else { "edge" });
            _ = writeln!(dot, "  \"#e{own}\" [{label}, shape=box, hrg=\"{mark}\"];");
            for (at, &node) in graph.ways(edge).flatten().enumerate() {
                _ = writeln!(dot, "  \"#e{own}\" -> {} [label={}, dir=none];", id(node), at + 1);
            }
        }
    }
    dot + "}\n"
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\\\""))
}

fn label(name: &str, exact: bool) -> String {
    let shown = name.replace('\\', "\\\\").replace('&', "&amp;").replace(char::is_control, " ");
    let mut label = format!("label={}", quoted(&shown));
    if exact {
        _ = write!(label, ", hrg_name=\"{}\"", utf8_percent_encode(name, NON_ALPHANUMERIC));
    }
    label
}

/// Undoes the writing of hyperedges: each box that stands for one gives it its text, and goes.
pub(super) fn fold_hyperedges(
    diagram: &mut Diagram,
    hyperedges: &[Option<ArrowId>],
) -> Result<(), Diagnostic> {
    for (element, hyperedge) in diagram.boxes.iter_mut().zip(hyperedges) {
        if let Some(arrow) = hyperedge {
            diagram.arrows[arrow.index()].element = std::mem::take(element);
        }
    }
    let is_kept: Vec<_> = hyperedges.iter().map(Option::is_none).collect();
    for arrow in &diagram.arrows {
        let fault = |message| Err(Diagnostic::new(message).at(arrow.element.span()));
        if !arrow.directed && ![2, 4].contains(&arrow.ends.len()) {
            return fault("a box marked `hrg=line` needs two or four arrows");
        } else if arrow.ends.iter().any(|end| !is_kept[end.index()]) {
            return fault("this arrow ends at a hyperedge");
        }
    }
    diagram.retain_boxes(&is_kept);
    diagram.verbatim = true;
    Ok(())
}
