//! Building a graph in code.

use hashbrown::HashMap;
use smallvec::SmallVec;

use super::interner::{Interner, Keys};
use crate::{EdgeId, Graph, LabelId, NodeId, side_by_side};

/// Builds a [`Graph`] node by node and edge by edge.
///
/// ```
/// let mut builder = hrg_core::GraphBuilder::new();
/// let nodes = [builder.node("a"), builder.node("b")];
/// builder.edge("e", &nodes);
/// assert_eq!(builder.finish().to_string(), "e(a, b)\n");
/// ```
#[derive(Debug)]
pub struct GraphBuilder {
    pub(super) graph: Graph,
    interner: Interner,
    /// The labels with each name, which differ in arity.
    labels: HashMap<String, Vec<LabelId>>,
}

impl Default for GraphBuilder {
    fn default() -> Self {
        Self::new()
    }
}

/// Goes on from a graph. [`GraphBuilder::node`] does not find the nodes that it has.
impl From<Graph> for GraphBuilder {
    fn from(graph: Graph) -> Self {
        let mut builder = Self::new();
        for label in graph.labels() {
            builder.labels.entry_ref(graph.label_name(label)).or_default().push(label);
        }
        Self { graph, ..builder }
    }
}

impl GraphBuilder {
    /// Starts with the empty graph.
    pub fn new() -> Self {
        Self::with_capacity(0, 0)
    }

    /// Makes room for this many named nodes and binary edges.
    pub fn with_capacity(nodes: usize, edges: usize) -> Self {
        let mut graph = Graph::default();
        graph.edge_labels.reserve(edges);
        graph.starts.reserve(edges);
        graph.attached.reserve(2 * edges);
        Self { graph, interner: Interner::new(Keys::default(), nodes), labels: HashMap::new() }
    }

    /// The node with this name, which is added if it is new.
    pub fn node(&mut self, name: &str) -> NodeId {
        let names = &mut self.graph.node_names;
        (names.len()..self.graph.node_count).for_each(|number| names.push(&number.to_string()));
        let index = self.interner.intern(self.interner.keys.of(name), || name, names);
        self.graph.node_count = names.len();
        NodeId::new(index)
    }

    /// Adds a node whose name no other has. That is not checked, and [`Self::node`] never finds it.
    pub fn distinct_node(&mut self, name: &str) -> NodeId {
        let names = &mut self.graph.node_names;
        (names.len()..self.graph.node_count).for_each(|number| names.push(&number.to_string()));
        names.push(name);
        self.unnamed_node()
    }

    /// Adds a node with no name. It is displayed as its number, and [`Self::node`] never finds it.
    #[inline]
    pub fn unnamed_node(&mut self) -> NodeId {
        self.graph.node_count += 1;
        NodeId::new(self.graph.node_count - 1)
    }

    /// The label with this name and arity, which is added if it is new.
    pub fn label(&mut self, name: &str, arity: usize) -> LabelId {
        let labels = &mut self.graph.labels;
        let namesakes = self.labels.entry_ref(name).or_default();
        namesakes.iter().copied().find(|label| labels[label.index()].1 == arity).unwrap_or_else(
            || {
                labels.push((name.to_owned(), arity));
                namesakes.push(LabelId::new(labels.len() - 1));
                LabelId::new(labels.len() - 1)
            },
        )
    }

    /// Adds an edge.
    ///
    /// # Panics
    /// If a node is not one of this builder's.
    pub fn edge(&mut self, label: &str, nodes: &[NodeId]) -> EdgeId {
        // Most edges have the label of the one before.
        let is_it = |&last: &LabelId| {
            self.graph.label_arity(last) == nodes.len() && self.graph.label_name(last) == label
        };
        let last = self.graph.edge_labels.last().copied().filter(is_it);
        let label = last.unwrap_or_else(|| self.label(label, nodes.len()));
        self.labelled_edge(label, nodes)
    }

    /// Adds an edge without looking its label up.
    ///
    /// # Panics
    /// If a node is not one of this builder's, or the label has another arity.
    #[inline(always)]
    pub fn labelled_edge(&mut self, label: LabelId, nodes: &[NodeId]) -> EdgeId {
        let graph = &mut self.graph;
        assert_eq!(graph.label_arity(label), nodes.len(), "the label has another arity");
        assert!(nodes.iter().all(|node| node.index() < graph.node_count), "a foreign node");
        graph.attached.extend_from_slice(nodes);
        graph.starts.push(graph.attached.len() as u32);
        graph.edge_labels.push(label);
        EdgeId::new(graph.edge_count() - 1)
    }

    /// Adds a path with these labels, through new nodes with no names. For the hrg crates only.
    ///
    /// # Panics
    /// If the builder has a label that is not binary.
    #[doc(hidden)]
    pub fn path(&mut self, along: impl ExactSizeIterator<Item = LabelId> + Send) {
        let Graph { node_count, labels, edge_labels, starts, attached, .. } = &mut self.graph;
        assert!(labels.iter().all(|&(_, arity)| arity == 2), "a label has another arity");
        let (first, tentacles, length) = (*node_count, attached.len(), along.len());
        let nodes = (first..first + length).flat_map(|from| [from, from + 1].map(NodeId::new));
        side_by_side(
            length,
            || attached.extend(nodes),
            || {
                edge_labels.extend(along);
                starts.extend((1..length + 1).map(|edges| (tentacles + 2 * edges) as u32));
            },
        );
        *node_count += length + 1;
    }

    /// Adds one binary edge that a derivation may read in either of two ways.
    ///
    /// A plain line has the ways `[a, b]` and `[b, a]`. Between boxes that have an entry and an
    /// exit, the two ways join different nodes.
    ///
    /// # Panics
    /// If a node is not one of this builder's.
    pub fn undirected_edge(&mut self, label: &str, way: [NodeId; 2], other: [NodeId; 2]) -> EdgeId {
        assert!(other.iter().all(|node| node.index() < self.graph.node_count), "a foreign node");
        let edge = self.edge(label, &way);
        if way != other {
            self.graph.undirected.push((edge, other));
        }
        edge
    }

    /// Adds an edge of another graph, in all its ways, with this label and on the images of its
    /// nodes. For the hrg crates only.
    #[doc(hidden)]
    pub fn copy_edge(
        &mut self,
        label: &str,
        (graph, edge): (&Graph, EdgeId),
        image: impl Fn(NodeId) -> NodeId,
    ) -> EdgeId {
        match (graph.attached(edge), graph.other_way(edge)) {
            (&[a, b], Some(&[c, d])) => {
                self.undirected_edge(label, [a, b].map(&image), [c, d].map(image))
            }
            (nodes, _) => {
                self.edge(label, &nodes.iter().copied().map(image).collect::<SmallVec<[_; 8]>>())
            }
        }
    }

    /// The graph so far.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The graph.
    pub fn finish(self) -> Graph {
        self.graph
    }
}
