//! The edges of a graph by their labels, and the nodes that they mark.

use hashbrown::HashSet;

use super::digraph::Side;
use crate::{EdgeId, Graph, NodeId};

pub(super) struct Marks<'a> {
    graph: &'a Graph,
    by_label: Vec<Vec<EdgeId>>,
    /// Whether a box is an edge. Then it is marked at its entry, or for the arrows that leave it at
    /// its exit.
    has_ports: bool,
}

impl<'a> Marks<'a> {
    pub fn new(graph: &'a Graph, has_ports: bool) -> Self {
        let mut by_label = vec![Vec::new(); graph.labels().len()];
        for edge in graph.edges() {
            by_label[graph.label(edge).index()].push(edge);
        }
        Self { graph, by_label, has_ports }
    }

    /// For each label of the graph, whether it has one of these names.
    pub fn among(&self, names: &[String]) -> Vec<bool> {
        let names: HashSet<&str> = names.iter().map(String::as_str).collect();
        self.graph.labels().map(|label| names.contains(self.graph.label_name(label))).collect()
    }

    pub fn has_any(&self, labels: &[String]) -> bool {
        self.by_label.iter().zip(self.among(labels)).any(|(own, is)| is && !own.is_empty())
    }

    /// Label by label.
    pub fn edges(&self, labels: &[String]) -> Vec<EdgeId> {
        let mut edges = Vec::new();
        for (own, _) in self.by_label.iter().zip(self.among(labels)).filter(|(_, is)| *is) {
            edges.extend_from_slice(own);
        }
        edges
    }

    /// A node comes once for each of its marks.
    pub fn nodes(&self, labels: &[String], side: Side) -> Vec<NodeId> {
        let is_exit = side == Side::Out && self.has_ports;
        let nodes = self.edges(labels).into_iter().map(|edge| self.graph.attached(edge));
        nodes.filter_map(|all| if is_exit { all.last() } else { all.first() }).copied().collect()
    }
}
