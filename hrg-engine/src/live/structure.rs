//! One version of a graph that is being edited, without its user's data.

use std::sync::Arc;

use hashbrown::HashMap;
use hrg_core::{Graph, GraphBuilder, LabelId, NodeId};
use slotmap::Key;
use smallvec::SmallVec;

use super::trie::Trie;

slotmap::new_key_type! {
    /// A node of an [`EditableGraph`](super::EditableGraph). Once the node is removed, its
    /// key matches no other.
    pub struct NodeKey;
    /// An edge of an [`EditableGraph`](super::EditableGraph). Once the edge is removed, its
    /// key matches no other.
    pub struct EdgeKey;
}

/// The low half of a key, which nothing else that is there has.
pub(crate) fn slot(key: impl Key) -> usize {
    key.data().as_ffi() as u32 as usize
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Edge {
    pub key: EdgeKey,
    pub label: Arc<str>,
    pub nodes: SmallVec<[NodeKey; 2]>,
    pub other_way: Option<Box<[NodeKey; 2]>>,
}

impl Edge {
    /// The nodes of both its ways.
    pub fn tentacles(&self) -> impl Iterator<Item = NodeKey> + '_ {
        self.nodes.iter().chain(self.other_way.iter().flat_map(|way| &way[..])).copied()
    }
}

/// The nodes and edges by their [`slot`]s. A clone costs nothing, and outlives later edits.
#[derive(Clone, Debug, Default)]
pub(crate) struct Structure {
    pub nodes: Trie<NodeKey>,
    pub edges: Trie<Edge>,
}

/// A graph, or a part of one, at one moment.
#[derive(Debug)]
#[non_exhaustive]
pub struct Snapshot {
    /// The graph.
    pub graph: Graph,
    /// The key of each of its nodes.
    pub nodes: Vec<NodeKey>,
    /// The key of each of its edges.
    pub edges: Vec<EdgeKey>,
}

/// Makes the [excerpt](Structure::excerpt) with these nodes and edges.
pub(crate) type Excerpt<'a> = dyn Fn(&[NodeKey], &[EdgeKey]) -> Snapshot + 'a;

impl Structure {
    pub fn edge(&self, key: EdgeKey) -> Option<&Edge> {
        self.edges.get(slot(key)).filter(|edge| edge.key == key)
    }

    /// All of it. `add_node` adds a new node for a key.
    pub fn snapshot(
        &self,
        mut add_node: impl FnMut(&mut GraphBuilder, NodeKey) -> NodeId,
    ) -> Snapshot {
        let (mut draft, mut ids) = (Draft::default(), Vec::new());
        self.nodes.for_each(|&node| {
            // The slots between two nodes are vacant, so it does not matter what they get.
            ids.resize(slot(node) + 1, add_node(&mut draft.builder, node));
            draft.nodes.push(node);
        });
        self.edges.for_each(|edge| draft.add_edge(edge, |node| ids[slot(node)]));
        draft.finish()
    }

    /// These nodes, in their order, and these edges with their nodes.
    pub fn excerpt(
        &self,
        nodes: &[NodeKey],
        edges: &[EdgeKey],
        add_node: impl Fn(&mut GraphBuilder, NodeKey) -> NodeId,
    ) -> Snapshot {
        let (mut draft, mut ids) = (Draft::default(), HashMap::new());
        let edges = edges.iter().filter_map(|&edge| self.edge(edge));
        for node in nodes.iter().copied().chain(edges.clone().flat_map(Edge::tentacles)) {
            ids.entry(node).or_insert_with(|| {
                draft.nodes.push(node);
                add_node(&mut draft.builder, node)
            });
        }
        edges.for_each(|edge| draft.add_edge(edge, |node| ids[&node]));
        draft.finish()
    }
}

#[derive(Default)]
struct Draft {
    builder: GraphBuilder,
    nodes: Vec<NodeKey>,
    edges: Vec<EdgeKey>,
    /// By the address of the name, which the edges share, and the number of nodes.
    labels: HashMap<(*const u8, usize), LabelId>,
}

impl Draft {
    fn add_edge(&mut self, edge: &Edge, id: impl Fn(NodeKey) -> NodeId) {
        let (builder, arity) = (&mut self.builder, edge.nodes.len());
        let label = self.labels.entry((edge.label.as_ptr(), arity));
        let label = *label.or_insert_with(|| builder.label(&edge.label, arity));
        match (&edge.nodes[..], &edge.other_way) {
            (&[from, to], None) => builder.labelled_edge(label, &[id(from), id(to)]),
            (&[from, to], Some(other)) => {
                builder.undirected_edge(&edge.label, [id(from), id(to)], other.map(id))
            }
            (nodes, _) => {
                let nodes: SmallVec<[_; 8]> = nodes.iter().copied().map(id).collect();
                builder.labelled_edge(label, &nodes)
            }
        };
        self.edges.push(edge.key);
    }

    fn finish(self) -> Snapshot {
        Snapshot { graph: self.builder.finish(), nodes: self.nodes, edges: self.edges }
    }
}
