//! From and to petgraph.

use std::any::Any;
use std::sync::Arc;

use hrg_core::{EdgeId, NodeId};
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{EdgeRef, GraphProp, IntoEdgeReferences, IntoNodeIdentifiers, NodeIndexable};

use crate::input::Input;
use crate::live::GraphEdit;

/// A node of [`Input::to_petgraph`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Vertex {
    /// A node.
    Node(NodeId),
    /// An edge that is not binary.
    Edge(EdgeId),
}

/// An edge of [`Input::to_petgraph`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Link {
    /// A binary edge.
    Edge(EdgeId),
    /// From an edge that is not binary to its node at this position.
    Tentacle(usize),
}

impl GraphEdit {
    /// The edit that adds any of petgraph's graphs. A node is named by its index, and each node and
    /// edge has its id there as its payload. The edges of an undirected graph match either way.
    ///
    /// ```
    /// use petgraph::graph::{DiGraph, NodeIndex};
    ///
    /// let source = DiGraph::<(), ()>::from_edges([(1, 0), (1, 2)]);
    /// let parser = hrg::Parser::shipped("bare-trees")?;
    /// let mut live = parser.live_graph(Default::default(), Default::default())?;
    /// live.apply(hrg::GraphEdit::from_petgraph(&source, |_| "e"))?;
    /// let report = live.report()?;
    /// let (_, root) = report.tree().unwrap().nodes().next().unwrap();
    /// assert_eq!(root.payload::<NodeIndex>(), Some(&NodeIndex::new(1)));
    /// # Ok::<(), hrg::Problem>(())
    /// ```
    pub fn from_petgraph<G, L>(source: G, mut label: impl FnMut(G::EdgeRef) -> L) -> Self
    where
        G: IntoNodeIdentifiers + IntoEdgeReferences + NodeIndexable + GraphProp,
        G::NodeId: Any + Send + Sync,
        G::EdgeId: Any + Send + Sync,
        L: AsRef<str>,
    {
        let (mut edit, name) = (Self::new(), |node| source.to_index(node).to_string());
        source.node_identifiers().for_each(|node| _ = edit.add_node_with(&name(node), node));
        for edge in source.edge_references() {
            let (from, to, label) = (&*name(edge.source()), &*name(edge.target()), label(edge));
            match source.is_directed() {
                true => edit.add_edge(label.as_ref(), &[from, to]),
                false => edit.add_undirected_edge(label.as_ref(), [[from, to], [to, from]]),
            };
            edit.load_last_edge(Arc::new(edge.id()));
        }
        edit
    }
}

impl Input {
    /// Its graph, for petgraph's algorithms. Each node keeps its index, and an undirected edge goes
    /// the first of its ways.
    pub fn to_petgraph(&self) -> DiGraph<Vertex, Link> {
        let (graph, mut target) = (self.graph(), DiGraph::new());
        let index = |node: NodeId| NodeIndex::new(node.index());
        graph.nodes().for_each(|node| _ = target.add_node(Vertex::Node(node)));
        for edge in graph.edges() {
            match graph.attached(edge) {
                &[from, to] => _ = target.add_edge(index(from), index(to), Link::Edge(edge)),
                nodes => {
                    let own = target.add_node(Vertex::Edge(edge));
                    for (position, &node) in nodes.iter().enumerate() {
                        target.add_edge(own, index(node), Link::Tentacle(position));
                    }
                }
            }
        }
        target
    }
}
