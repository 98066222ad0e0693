//! What messages call the nodes and edges of a graph.

use crate::{EdgeId, Graph, NodeId, Quoted, Reading};

/// A graph together with its user's words for it.
pub trait Names {
    /// The graph.
    fn graph(&self) -> &Graph;

    /// How the graph was read off a diagram, if it was. Messages then speak of boxes and arrows.
    fn reading(&self) -> Option<Reading> {
        None
    }

    /// A node with its noun, such as `node a`.
    fn node_phrase(&self, node: NodeId) -> String {
        format!("node {}", Quoted(&self.graph().node_name(node)))
    }

    /// An edge with its noun, such as `edge e(a, b)`.
    fn edge_phrase(&self, edge: EdgeId) -> String {
        format!("edge {}", self.graph().show_edge(edge))
    }
}

impl Names for Graph {
    fn graph(&self) -> &Graph {
        self
    }
}
