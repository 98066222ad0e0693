//! A graph whose keys survive edits.

use std::fmt;
use std::sync::Arc;

use hashbrown::HashMap;
use hrg_core::{Graph, GraphBuilder, NodeId, id};
use slotmap::{Key, SlotMap};
use smallvec::SmallVec;

slotmap::new_key_type! {
    /// A node of an [`EditableGraph`]. Once the node is removed, its key matches no other.
    pub struct NodeKey;
    /// An edge of an [`EditableGraph`]. Once the edge is removed, its key matches no other.
    pub struct EdgeKey;
}

id! {
    /// A name with a number of nodes.
    LabelKey(u32)
}

/// An edit that could not be made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EditError {
    /// The graph has no such node.
    NoSuchNode(NodeKey),
    /// The graph has no such edge.
    NoSuchEdge(EdgeKey),
}

impl fmt::Display for EditError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoSuchNode(node) => write!(f, "the graph has no node {:?}", node.data()),
            Self::NoSuchEdge(edge) => write!(f, "the graph has no edge {:?}", edge.data()),
        }
    }
}

impl std::error::Error for EditError {}

#[derive(Clone, Debug)]
struct Edge<E> {
    label: LabelKey,
    nodes: SmallVec<[NodeKey; 2]>,
    other_way: Option<Box<[NodeKey; 2]>>,
    data: E,
}

/// A graph whose nodes carry an `N` and whose edges carry an `E`. See the [module](super).
#[derive(Clone, Debug)]
pub struct EditableGraph<N = (), E = ()> {
    nodes: SlotMap<NodeKey, N>,
    edges: SlotMap<EdgeKey, Edge<E>>,
    labels: Vec<(String, usize)>,
    label_keys: HashMap<(String, usize), LabelKey>,
}

/// The graph at one moment, with the key of each of its nodes and edges.
#[derive(Debug)]
pub(super) struct Snapshot {
    pub graph: Graph,
    pub nodes: Vec<NodeKey>,
    pub edges: Vec<EdgeKey>,
}

impl<N, E> Default for EditableGraph<N, E> {
    fn default() -> Self {
        Self {
            nodes: SlotMap::with_key(),
            edges: SlotMap::with_key(),
            labels: Vec::new(),
            label_keys: HashMap::new(),
        }
    }
}

impl<N, E> EditableGraph<N, E> {
    /// The empty graph.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a node.
    pub fn add_node(&mut self, data: N) -> NodeKey {
        self.nodes.insert(data)
    }

    /// Adds an edge.
    pub fn add_edge(
        &mut self,
        label: &str,
        nodes: &[NodeKey],
        data: E,
    ) -> Result<EdgeKey, EditError> {
        self.check(nodes)?;
        let label = self.label_key(label, nodes.len());
        Ok(self.edges.insert(Edge { label, nodes: nodes.into(), other_way: None, data }))
    }

    /// Adds one binary edge that a derivation may read in either of two ways: for a plain line,
    /// `[a, b]` and `[b, a]`.
    pub fn add_undirected_edge(
        &mut self,
        label: &str,
        ways: [[NodeKey; 2]; 2],
        data: E,
    ) -> Result<EdgeKey, EditError> {
        self.check(&ways[1])?;
        let edge = self.add_edge(label, &ways[0], data)?;
        self.edges[edge].other_way = Some(Box::new(ways[1]));
        Ok(edge)
    }

    /// Gives an edge another label and other nodes, in one direction. It keeps its key and its data.
    pub fn change_edge(
        &mut self,
        edge: EdgeKey,
        label: &str,
        nodes: &[NodeKey],
    ) -> Result<(), EditError> {
        self.check(nodes)?;
        let label = self.label_key(label, nodes.len());
        let edge = self.edges.get_mut(edge).ok_or(EditError::NoSuchEdge(edge))?;
        (edge.label, edge.nodes, edge.other_way) = (label, nodes.into(), None);
        Ok(())
    }

    /// Removes an edge, and leaves its nodes.
    pub fn remove_edge(&mut self, edge: EdgeKey) -> Option<E> {
        Some(self.edges.remove(edge)?.data)
    }

    /// Removes a node with all its edges, in time linear in the size of the graph.
    pub fn remove_node(&mut self, node: NodeKey) -> Option<N> {
        let data = self.nodes.remove(node)?;
        self.edges.retain(|_, edge| {
            !edge
                .nodes
                .iter()
                .chain(edge.other_way.iter().flat_map(|way| &way[..]))
                .any(|&n| n == node)
        });
        Some(data)
    }

    /// Its nodes.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = NodeKey> + '_ {
        self.nodes.keys()
    }

    /// Its edges.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = EdgeKey> + '_ {
        self.edges.keys()
    }

    /// The data of a node.
    pub fn node(&self, node: NodeKey) -> Option<&N> {
        self.nodes.get(node)
    }

    /// The data of a node, to change.
    pub fn node_mut(&mut self, node: NodeKey) -> Option<&mut N> {
        self.nodes.get_mut(node)
    }

    /// The data of an edge.
    pub fn edge(&self, edge: EdgeKey) -> Option<&E> {
        Some(&self.edges.get(edge)?.data)
    }

    /// The data of an edge, to change.
    pub fn edge_mut(&mut self, edge: EdgeKey) -> Option<&mut E> {
        Some(&mut self.edges.get_mut(edge)?.data)
    }

    /// The label of an edge.
    pub fn label(&self, edge: EdgeKey) -> Option<&str> {
        Some(&self.labels[self.edges.get(edge)?.label.index()].0)
    }

    /// The nodes of an edge.
    pub fn attached(&self, edge: EdgeKey) -> Option<&[NodeKey]> {
        Some(&self.edges.get(edge)?.nodes)
    }

    fn check(&self, nodes: &[NodeKey]) -> Result<(), EditError> {
        nodes
            .iter()
            .find(|&&node| !self.nodes.contains_key(node))
            .map_or(Ok(()), |&node| Err(EditError::NoSuchNode(node)))
    }

    fn label_key(&mut self, name: &str, arity: usize) -> LabelKey {
        *self.label_keys.entry((name.to_owned(), arity)).or_insert_with_key(|label| {
            self.labels.push(label.clone());
            LabelKey::new(self.labels.len() - 1)
        })
    }

    pub(super) fn snapshot(&self) -> Arc<Snapshot> {
        let mut builder = GraphBuilder::with_capacity(0, self.edges.len());
        let labels: Vec<_> =
            self.labels.iter().map(|(name, arity)| builder.label(name, *arity)).collect();
        // The low half of a key is its slot, which no other node that is there has.
        let slot = |node: &NodeKey| node.data().as_ffi() as u32 as usize;
        let nodes: Vec<NodeKey> = self.nodes.keys().collect();
        let mut ids = vec![NodeId::new(0); nodes.iter().map(slot).max().map_or(0, |last| last + 1)];
        nodes.iter().for_each(|node| ids[slot(node)] = builder.unnamed_node());
        let (id, mut edges) =
            (|node: &NodeKey| ids[slot(node)], Vec::with_capacity(self.edges.len()));
        for (key, edge) in &self.edges {
            let label = edge.label.index();
            match (&edge.nodes[..], &edge.other_way) {
                ([from, to], None) => builder.labelled_edge(labels[label], &[id(from), id(to)]),
                ([from, to], Some(other)) => builder.undirected_edge(
                    &self.labels[label].0,
                    [id(from), id(to)],
                    other.each_ref().map(id),
                ),
                (nodes, _) => builder.labelled_edge(
                    labels[label],
                    &nodes.iter().map(id).collect::<SmallVec<[_; 8]>>(),
                ),
            };
            edges.push(key);
        }
        Arc::new(Snapshot { graph: builder.finish(), nodes, edges })
    }
}
