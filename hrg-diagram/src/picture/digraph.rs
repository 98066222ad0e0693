//! Any directed graph, such as an automaton or a parse forest.

use hrg_core::english::counted;

use super::label::{Font, Label};
use super::outline::Outline;
use super::scene::{Figure, Link, Scene};
use super::{Mark, Picture};
use crate::layout::VertexId;

/// A node of a [`Digraph`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DigraphNode(VertexId);

/// A directed graph whose nodes and edges have texts of several lines.
///
/// The first node that no edge enters comes first, and the edges that leave a node keep their
/// order unless another crosses fewer.
///
/// ```
/// use hrg_diagram::picture::{Digraph, Mark};
///
/// let mut automaton = Digraph::sideways();
/// let start = automaton.node("Q0\nZ() -> . root(x) T(x)", None);
/// let next = automaton.node("Q1\nZ() -> root(x) . T(x)", Some(Mark::Fault));
/// automaton.edge(start, next, "root(a)", None);
/// assert!(automaton.picture().to_string().contains("Z() -&gt; root(x) . T(x)"));
/// ```
#[derive(Clone)]
pub struct Digraph(Scene);

impl Digraph {
    /// An empty graph whose edges will lead down.
    pub fn downward() -> Self {
        Self(Scene::new(false))
    }

    /// An empty graph whose edges will lead to the right.
    pub fn sideways() -> Self {
        Self(Scene::new(true))
    }

    /// Adds a box. Its text is monospaced and flush left.
    pub fn node(&mut self, text: &str, mark: Option<Mark>) -> DigraphNode {
        let label = Label::wrapped(text, Font::Code, 90, 40);
        DigraphNode(self.0.add_figure(Figure {
            label,
            mark,
            outline: Outline::Rounded,
            ..Figure::default()
        }))
    }

    /// Adds a small circle, such as a forest has for each alternative.
    pub fn junction(&mut self, text: &str, mark: Option<Mark>) -> DigraphNode {
        DigraphNode(self.0.add_figure(Figure { mark, ..Figure::new(text, Outline::Node) }))
    }

    /// Adds an arrow between two of its nodes. The text may be empty.
    pub fn edge(&mut self, from: DigraphNode, to: DigraphNode, text: &str, mark: Option<Mark>) {
        let label = Label::wrapped(text, Font::Small, 40, 12);
        self.0.add_link(Link { label, mark, ..Link::new([from.0, to.0], "", true) });
    }

    /// Lays it out and draws it.
    ///
    /// # Panics
    /// If an edge was given a node of another graph.
    pub fn picture(&self) -> Picture {
        let (nodes, edges) =
            (counted(self.0.figures.len(), "node"), counted(self.0.links.len(), "edge"));
        match self.0.paint() {
            Some(canvas) => Picture::new(canvas, "", None),
            None => Picture::too_large(&format!("{nodes} and {edges}"), ""),
        }
    }
}

impl std::fmt::Debug for Digraph {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Digraph").finish_non_exhaustive()
    }
}
