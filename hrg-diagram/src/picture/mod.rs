//! SVG pictures of diagrams, derivations, faults, rules and automata.
//!
//! A [`Picture`] has no ids, style sheets, scripts or links, so any number can stand in one HTML
//! page. Whatever a user wrote is in it as text.
//!
//! ```
//! use hrg_diagram::{DrawnGraph, picture};
//!
//! let drawn = DrawnGraph::from("e(a, b) e(b, a)".parse::<hrg_core::Graph>()?);
//! let blamed: Vec<_> = drawn.graph().edges().skip(1).collect();
//! let svg = picture::fault(&drawn, &blamed, &[], "this edge closes a cycle").to_string();
//! assert!(svg.starts_with("<svg") && svg.contains("this edge closes a cycle"));
//! # Ok::<(), hrg_core::Diagnostic>(())
//! ```

mod blocks;
mod digraph;
mod groups;
mod label;
mod mark;
mod outline;
mod paint;
mod placed;
mod ports;
mod regions;
mod rules;
mod scene;
mod svg;
mod view;

use std::fmt;

pub use digraph::{Digraph, DigraphNode};
use hashbrown::HashSet;
use hrg_core::{EdgeId, FlatTree, Grammar, NodeId};
pub use mark::Mark;
pub use rules::rule;
use svg::Canvas;
pub use svg::escaped;
use view::View;

use crate::DrawnGraph;

/// An `<svg>` element, which it displays as.
#[derive(Clone, Debug)]
pub struct Picture {
    svg: String,
    omission: Option<String>,
}

impl Picture {
    /// What had to be left out for its size. The picture says so too.
    pub fn omission(&self) -> Option<&str> {
        self.omission.as_deref()
    }

    fn new(mut canvas: Canvas, caption: &str, omission: Option<String>) -> Self {
        canvas.caption(caption, svg::INK);
        canvas.caption(omission.as_deref().unwrap_or_default(), svg::FAINT);
        Self { svg: canvas.finish(), omission }
    }

    fn too_large(what: &str, caption: &str) -> Self {
        Self::new(Canvas::default(), caption, Some(format!("{what} are too many to draw")))
    }
}

impl fmt::Display for Picture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.svg)
    }
}

/// A diagram or a graph, with a region around what each rule derives.
///
/// The steps of a list share one region, and a step that derives a single box has none.
///
/// # Panics
/// If the tree is not one of this graph by this grammar.
pub fn tree(drawn: &DrawnGraph, grammar: &Grammar, tree: &FlatTree) -> Picture {
    let view = View::new(drawn);
    let drawing = view.whole().and_then(|mut shown| {
        // The author's groups and the rules' regions need not nest in each other.
        let has_groups = shown.scene.regions.len() > 1;
        let omission =
            (!has_groups).then(|| regions::add(&mut shown, &view, grammar, tree)).flatten();
        Some(Picture::new(shown.paint()?, "", omission))
    });
    drawing.unwrap_or_else(|| Picture::too_large(&view.extent(), ""))
}

/// A diagram or a graph with the blamed edges and nodes in red, and `message` below it.
///
/// Of one that is too large, it shows the neighbourhood of the fault.
///
/// # Panics
/// If an edge or a node is not one of this graph.
pub fn fault(drawn: &DrawnGraph, edges: &[EdgeId], nodes: &[NodeId], message: &str) -> Picture {
    let edges: Vec<_> = edges.iter().map(|&edge| (edge, Mark::Fault)).collect();
    let nodes: Vec<_> = nodes.iter().map(|&node| (node, Mark::Fault)).collect();
    graph(drawn, &edges, &nodes, message)
}

/// A diagram as its author drew it, or a graph as [`rule`] draws one, with marks and a caption.
///
/// Of one that is too large, it shows the neighbourhood of the marks.
///
/// # Panics
/// If an edge or a node is not one of this graph.
pub fn graph(
    drawn: &DrawnGraph,
    edges: &[(EdgeId, Mark)],
    nodes: &[(NodeId, Mark)],
    caption: &str,
) -> Picture {
    let view = View::new(drawn);
    // A fault at a port blames its box's edge too. A condition only has a port stand for its box.
    let parts: HashSet<_> = edges.iter().map(|&(edge, _)| drawn.edge(edge).part()).collect();
    let ports = nodes.iter().filter(|&&(node, _)| parts.contains(&drawn.node(node).part()));
    let edges = edges.iter().map(|&(edge, mark)| (view.of_edge(edge), mark));
    let marks: Vec<_> =
        edges.chain(nodes.iter().map(|&(node, mark)| (view.of_node(node), mark))).collect();
    let paint = |mut shown: view::Shown| {
        marks.iter().for_each(|&(item, mark)| shown.mark(item, mark));
        ports.clone().for_each(|&(node, mark)| shown.mark_port(node, mark));
        shown.paint()
    };
    if let Some(canvas) = view.whole().and_then(paint) {
        return Picture::new(canvas, caption, None);
    }
    match view.near(marks.iter().map(|&(item, _)| item)).and_then(paint) {
        Some(canvas) => {
            let omission = format!(
                "of {}, only those near the marks are drawn; the rest joins at the dashed outlines",
                view.extent()
            );
            Picture::new(canvas, caption, Some(omission))
        }
        None => Picture::too_large(&view.extent(), caption),
    }
}
