//! From and to petgraph.

use hashbrown::HashMap;
use petgraph::graph::DiGraph;
use petgraph::visit::{EdgeRef, GraphProp, IntoEdgeReferences, IntoNodeIdentifiers};
use slotmap::SecondaryMap;
use std::hash::Hash;

use super::graph::EditableGraph;
use crate::live::{EdgeKey, NodeKey};

/// A node of [`EditableGraph::to_petgraph`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Vertex {
    /// A node.
    Node(NodeKey),
    /// An edge that is not binary.
    Edge(EdgeKey),
}

/// An edge of [`EditableGraph::to_petgraph`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arc {
    /// A binary edge.
    Edge(EdgeKey),
    /// From an edge that is not binary to its node at this position.
    Tentacle(usize),
}

impl<N: Copy + Eq + Hash, E> EditableGraph<N, E> {
    /// Copies any of petgraph's graphs. Each node and edge carries its id there as its data, and the
    /// edges of an undirected graph match in either direction.
    ///
    /// ```
    /// let source = petgraph::graph::DiGraph::<(), ()>::from_edges([(0, 1), (0, 2)]);
    /// let graph = hrg_engine::editor::EditableGraph::from_petgraph(&source, |_| "e");
    /// assert_eq!(graph.to_petgraph().edge_count(), 2);
    /// ```
    pub fn from_petgraph<G, L: AsRef<str>>(
        source: G,
        mut label: impl FnMut(G::EdgeRef) -> L,
    ) -> Self
    where
        G: IntoNodeIdentifiers + IntoEdgeReferences + GraphProp<NodeId = N, EdgeId = E>,
    {
        let mut graph = Self::new();
        let keys: HashMap<N, NodeKey> =
            source.node_identifiers().map(|id| (id, graph.add_node(id))).collect();
        for edge in source.edge_references() {
            let (from, to, label) = (keys[&edge.source()], keys[&edge.target()], label(edge));
            let added = match source.is_directed() {
                true => graph.add_edge(label.as_ref(), &[from, to], edge.id()),
                false => {
                    graph.add_undirected_edge(label.as_ref(), [[from, to], [to, from]], edge.id())
                }
            };
            debug_assert!(added.is_ok(), "its nodes were just added");
        }
        graph
    }
}

impl<N, E> EditableGraph<N, E> {
    /// The graph for petgraph's algorithms. An undirected edge goes the first of its ways.
    pub fn to_petgraph(&self) -> DiGraph<Vertex, Arc> {
        let mut target = DiGraph::new();
        let ids: SecondaryMap<_, _> =
            self.nodes().map(|node| (node, target.add_node(Vertex::Node(node)))).collect();
        for edge in self.edges() {
            match self.attached(edge).unwrap_or_default() {
                &[from, to] => drop(target.add_edge(ids[from], ids[to], Arc::Edge(edge))),
                nodes => {
                    let own = target.add_node(Vertex::Edge(edge));
                    for (position, &node) in nodes.iter().enumerate() {
                        target.add_edge(own, ids[node], Arc::Tentacle(position));
                    }
                }
            }
        }
        target
    }
}
