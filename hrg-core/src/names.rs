//! What messages call the nodes and edges of a graph.

use crate::{EdgeId, Grammar, Graph, Mend, NodeId, Quoted, Reading};

/// What a drawing shows of a box or an arrow.
#[derive(Clone, Copy, Debug)]
pub struct Look<'a> {
    /// Whether it is a box.
    pub is_box: bool,
    /// Tells it from the other boxes, or arrows. One arrow may stand for several edges.
    pub number: usize,
    /// Its id in the file.
    pub id: &'a str,
    /// Its text.
    pub text: &'a str,
    /// The shape of a box.
    pub shape: &'a str,
    /// Its classes, with spaces or commas between them.
    pub classes: &'a str,
}

impl Look<'_> {
    pub(crate) fn classes(&self) -> impl Iterator<Item = &str> {
        self.classes.split([' ', ','])
    }
}

/// A graph together with its user's words for it.
pub trait Names {
    /// The graph.
    fn graph(&self) -> &Graph;

    /// How the graph was read off a diagram, if it was. Messages then speak of boxes and arrows.
    fn reading(&self) -> Option<Reading> {
        None
    }

    /// The box that a node is, if it is one.
    fn node_look(&self, _node: NodeId) -> Option<Look<'_>> {
        None
    }

    /// The box or the arrow that an edge is, if it is one.
    fn edge_look(&self, _edge: EdgeId) -> Option<Look<'_>> {
        None
    }

    /// Where the box of a node lies, if the drawing tells: to the right, and downwards.
    fn position(&self, _node: NodeId) -> Option<[f64; 2]> {
        None
    }

    /// What a [`Look`] calls the shape that has this name in some format.
    fn shape_name(&self, name: &str) -> String {
        name.to_owned()
    }

    /// Whether an edge is the mark that the reading put on the box at which a diagram starts.
    fn marks_start(&self, _edge: EdgeId) -> bool {
        false
    }

    /// Whether the author can make a change, and nothing else in the graph would change with it.
    fn allows(&self, _mend: &Mend, _grammar: &Grammar) -> bool {
        true
    }

    /// A node's bare name, as it stands in a literal.
    fn node_word(&self, node: NodeId) -> String {
        Quoted(&self.graph().node_name(node)).to_string()
    }

    /// What its author calls a node, with no noun: a box's text in quotes, or else its name.
    fn node_title(&self, node: NodeId) -> String {
        self.node_word(node)
    }

    /// A node with its noun, such as `node a`.
    fn node_phrase(&self, node: NodeId) -> String {
        format!("node {}", self.node_word(node))
    }

    /// An edge with its noun, such as `edge e(a, b)`.
    fn edge_phrase(&self, edge: EdgeId) -> String {
        let graph = self.graph();
        let nodes: Vec<_> = graph.attached(edge).iter().map(|&node| self.node_word(node)).collect();
        format!("edge {}({})", Quoted(graph.label_name(graph.label(edge))), nodes.join(", "))
    }
}

impl Names for Graph {
    fn graph(&self) -> &Graph {
        self
    }
}
