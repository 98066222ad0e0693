//! Terminal graphs, on dense ids and flat arrays.

mod builder;
mod incidence;
mod interner;
mod numbering;
mod read;
mod write;

use std::borrow::Cow;

pub use builder::GraphBuilder;
use interner::Names;

use crate::{EdgeId, LabelId, NodeId, prefetch};

/// A set of nodes and a multiset of labelled edges.
///
/// ```
/// let graph: hrg_core::Graph = "root(1) e(1, 2), lonely".parse()?;
/// let edge = graph.edges().last().unwrap();
/// assert_eq!(graph.show_edge(edge).to_string(), "e(1, 2)");
/// assert_eq!(graph.node_count(), 3);
/// # Ok::<(), hrg_core::Diagnostic>(())
/// ```
#[derive(Clone, Debug)]
pub struct Graph {
    node_count: usize,
    /// The nodes past these are known by their numbers.
    node_names: Names,
    /// Each label's name and arity.
    labels: Vec<(String, usize)>,
    edge_labels: Vec<LabelId>,
    /// Edge `i` is attached to `attached[starts[i]..starts[i + 1]]`.
    starts: Vec<u32>,
    attached: Vec<NodeId>,
    /// The other way of each undirected edge, sorted by edge.
    undirected: Vec<(EdgeId, [NodeId; 2])>,
}

impl Default for Graph {
    fn default() -> Self {
        Self {
            node_count: 0,
            node_names: Names::default(),
            labels: Vec::new(),
            edge_labels: Vec::new(),
            starts: vec![0],
            attached: Vec::new(),
            undirected: Vec::new(),
        }
    }
}

impl Graph {
    /// How many nodes it has, isolated ones included.
    #[inline]
    pub fn node_count(&self) -> usize {
        self.node_count
    }

    /// How many edges it has.
    #[inline]
    pub fn edge_count(&self) -> usize {
        self.edge_labels.len()
    }

    /// Its nodes, in the order of their first mention.
    pub fn nodes(
        &self,
    ) -> impl ExactSizeIterator<Item = NodeId> + DoubleEndedIterator + Clone + use<> {
        NodeId::first(self.node_count())
    }

    /// Its edges, in the order of the file.
    pub fn edges(
        &self,
    ) -> impl ExactSizeIterator<Item = EdgeId> + DoubleEndedIterator + Clone + use<> {
        EdgeId::first(self.edge_count())
    }

    /// Its labels.
    pub fn labels(&self) -> impl ExactSizeIterator<Item = LabelId> + use<> {
        LabelId::first(self.labels.len())
    }

    /// The name of a node, or its number if it was given none.
    pub fn node_name(&self, node: NodeId) -> Cow<'_, str> {
        match self.node_names.get(node.index()) {
            Some(name) => name.into(),
            None => node.index().to_string().into(),
        }
    }

    /// The name of a label.
    pub fn label_name(&self, label: LabelId) -> &str {
        &self.labels[label.index()].0
    }

    /// How many nodes an edge with this label has.
    pub fn label_arity(&self, label: LabelId) -> usize {
        self.labels[label.index()].1
    }

    /// The label of an edge.
    #[inline]
    pub fn label(&self, edge: EdgeId) -> LabelId {
        self.edge_labels[edge.index()]
    }

    /// The nodes of an edge, in order.
    #[inline(always)]
    pub fn attached(&self, edge: EdgeId) -> &[NodeId] {
        &self.attached[self.starts[edge.index()] as usize..self.starts[edge.index() + 1] as usize]
    }

    /// A node of the edge `ahead` edges after this one, to prefetch for. For the hrg crates only.
    #[doc(hidden)]
    #[inline]
    pub fn peek(&self, edge: EdgeId, ahead: usize, position: usize) -> Option<NodeId> {
        self.attached.get(*self.starts.get(edge.index() + ahead)? as usize + position).copied()
    }

    /// Starts to load the labels and nodes of these edges, so that the cache misses overlap. For
    /// the hrg crates only.
    #[doc(hidden)]
    #[inline]
    pub fn warm(&self, edges: impl Iterator<Item = EdgeId> + Clone) {
        for edge in edges.clone() {
            prefetch(&self.starts, edge.index());
            prefetch(&self.edge_labels, edge.index());
        }
        for &start in edges.filter_map(|edge| self.starts.get(edge.index())) {
            prefetch(&self.attached, start as usize);
        }
    }

    /// Each edge with its label and its nodes. This is quicker than asking for them one by one.
    #[inline]
    pub fn labelled_edges(&self) -> impl Iterator<Item = (EdgeId, LabelId, &[NodeId])> {
        let nodes = self
            .starts
            .array_windows()
            .map(|&[start, end]| &self.attached[start as usize..end as usize]);
        let edges = self.edge_labels.iter().zip(nodes).enumerate();
        edges.map(|(edge, (&label, nodes))| (EdgeId::new(edge), label, nodes))
    }

    /// The undirected edges, in order, each with the nodes that it has when read the other way.
    pub fn undirected(&self) -> &[(EdgeId, [NodeId; 2])] {
        &self.undirected
    }

    /// The nodes that `edge` has when read the other way, if it is undirected.
    #[inline(always)]
    pub fn other_way(&self, edge: EdgeId) -> Option<&[NodeId]> {
        if self.undirected.is_empty() { None } else { self.find_other_way(edge) }
    }

    fn find_other_way(&self, edge: EdgeId) -> Option<&[NodeId]> {
        let at = self.undirected.binary_search_by_key(&edge, |&(edge, _)| edge).ok()?;
        Some(&self.undirected[at].1)
    }

    /// Each way to read an edge: one, or two if it is undirected.
    pub fn ways(&self, edge: EdgeId) -> impl Iterator<Item = &[NodeId]> + Clone {
        std::iter::once(self.attached(edge)).chain(self.other_way(edge))
    }
}

/// Whether a node comes twice among those of an edge. For the hrg crates only.
#[inline(always)]
pub fn repeats(nodes: &[NodeId]) -> bool {
    match *nodes {
        [a, b] => a == b,
        [a, b, c] => (a == b) | (a == c) | (b == c),
        [a, b, c, d] => (a == b) | (a == c) | (a == d) | (b == c) | (b == d) | (c == d),
        _ => (1..nodes.len()).any(|at| nodes[..at].contains(&nodes[at])),
    }
}
