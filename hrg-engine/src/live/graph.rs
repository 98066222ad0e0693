//! A graph whose keys survive edits.

use std::fmt;
use std::sync::Arc;

use hashbrown::HashSet;
use hrg_core::shapes::ShapedGrammar;
use hrg_core::{GraphBuilder, NodeId, Rejection};
use slotmap::{Key, SlotMap};
use smallvec::SmallVec;

use super::structure::{Edge, EdgeKey, NodeKey, Snapshot, Structure, slot};
use super::tracker::Tracker;

/// An edit that could not be made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EditError {
    /// The graph has no such node.
    NoSuchNode(NodeKey),
}

impl fmt::Display for EditError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self::NoSuchNode(node) = self;
        write!(f, "the graph has no node {:?}", node.data())
    }
}

impl std::error::Error for EditError {}

#[derive(Clone, Debug)]
struct NodeEntry<N> {
    data: N,
    /// Each edge, with which of its tentacles is here.
    incident: SmallVec<[(EdgeKey, u32); 2]>,
}

#[derive(Clone, Debug)]
struct EdgeEntry<E> {
    data: E,
    /// For each tentacle, where it stands among those of its node.
    places: SmallVec<[u32; 4]>,
}

/// A graph whose nodes carry an `N` and whose edges carry an `E`.
#[derive(Clone, Debug)]
pub struct EditableGraph<N = (), E = ()> {
    nodes: SlotMap<NodeKey, NodeEntry<N>>,
    edges: SlotMap<EdgeKey, EdgeEntry<E>>,
    pub(crate) structure: Structure,
    labels: HashSet<Arc<str>>,
}

impl<N, E> Default for EditableGraph<N, E> {
    fn default() -> Self {
        let (nodes, edges, structure, labels) = Default::default();
        Self { nodes, edges, structure, labels }
    }
}

impl<N, E> EditableGraph<N, E> {
    /// The empty graph.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a node.
    pub fn add_node(&mut self, data: N) -> NodeKey {
        let node = self.nodes.insert(NodeEntry { data, incident: SmallVec::new() });
        self.structure.nodes.set(slot(node), Some(node));
        node
    }

    /// Adds an edge.
    pub fn add_edge(
        &mut self,
        label: &str,
        nodes: &[NodeKey],
        data: E,
    ) -> Result<EdgeKey, EditError> {
        self.check(nodes)?;
        let edge = self.edges.insert(EdgeEntry { data, places: SmallVec::new() });
        self.attach(edge, label, nodes, None);
        Ok(edge)
    }

    /// Adds one binary edge that a derivation may read in either of two ways: for a plain line,
    /// `[a, b]` and `[b, a]`.
    pub fn add_undirected_edge(
        &mut self,
        label: &str,
        ways: [[NodeKey; 2]; 2],
        data: E,
    ) -> Result<EdgeKey, EditError> {
        self.check(&ways[1]).and(self.check(&ways[0]))?;
        let edge = self.edges.insert(EdgeEntry { data, places: SmallVec::new() });
        self.attach(edge, label, &ways[0], Some(ways[1]).filter(|other| *other != ways[0]));
        Ok(edge)
    }

    /// Removes an edge, and leaves its nodes.
    pub fn remove_edge(&mut self, edge: EdgeKey) -> Option<E> {
        self.detach(edge)?;
        Some(self.edges.remove(edge)?.data)
    }

    /// Removes a node with all its edges.
    pub fn remove_node(&mut self, node: NodeKey) -> Option<N> {
        while let Some(&(edge, _)) = self.nodes.get(node)?.incident.last() {
            self.remove_edge(edge);
        }
        self.structure.nodes.set(slot(node), None);
        Some(self.nodes.remove(node)?.data)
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
        Some(&self.nodes.get(node)?.data)
    }

    /// The data of an edge.
    pub fn edge(&self, edge: EdgeKey) -> Option<&E> {
        Some(&self.edges.get(edge)?.data)
    }

    /// The label of an edge.
    pub fn label(&self, edge: EdgeKey) -> Option<&str> {
        Some(&self.structure.edge(edge)?.label)
    }

    /// The nodes of an edge.
    pub fn attached(&self, edge: EdgeKey) -> Option<&[NodeKey]> {
        Some(&self.structure.edge(edge)?.nodes)
    }

    /// The nodes that an edge has when read the other way, if it is undirected.
    pub fn other_way(&self, edge: EdgeKey) -> Option<[NodeKey; 2]> {
        self.structure.edge(edge)?.other_way.as_deref().copied()
    }

    /// The edges at a node, each once for every tentacle that it has there.
    pub fn incident(&self, node: NodeKey) -> impl ExactSizeIterator<Item = EdgeKey> + '_ {
        self.nodes.get(node).map_or(&[][..], |node| &node.incident).iter().map(|&(edge, _)| edge)
    }

    /// The graph as it is now. `add_node` adds a new node to it, given the data of one.
    pub fn snapshot(&self, mut add_node: impl FnMut(&mut GraphBuilder, &N) -> NodeId) -> Snapshot {
        self.structure.snapshot(|builder, node| add_node(builder, &self.nodes[node].data))
    }

    /// The fault that a tracker has at hand, in the part of the graph that shows it.
    pub(crate) fn nearby_fault(
        &self,
        tracker: &Tracker,
        shaped: &ShapedGrammar,
        add_node: impl Fn(&mut GraphBuilder, &N) -> NodeId,
    ) -> (Snapshot, Rejection) {
        /// So many of a blamed node's edges are looked at.
        const MOST: usize = 64;
        let incident = |node| self.incident(node).take(MOST).collect();
        let add_node = |builder: &mut GraphBuilder, node| match self.node(node) {
            Some(data) => add_node(builder, data),
            None => builder.unnamed_node(),
        };
        let excerpt = |nodes: &[_], edges: &[_]| self.structure.excerpt(nodes, edges, add_node);
        tracker.fault(&incident, &excerpt, shaped)
    }

    fn check(&self, nodes: &[NodeKey]) -> Result<(), EditError> {
        nodes
            .iter()
            .find(|&&node| !self.nodes.contains_key(node))
            .map_or(Ok(()), |&node| Err(EditError::NoSuchNode(node)))
    }

    fn attach(
        &mut self,
        key: EdgeKey,
        label: &str,
        nodes: &[NodeKey],
        other: Option<[NodeKey; 2]>,
    ) {
        let label = self.shared_label(label);
        let edge = Edge { key, label, nodes: nodes.into(), other_way: other.map(Box::new) };
        for (node, tentacle) in edge.tentacles().zip(0..) {
            let incident = &mut self.nodes[node].incident;
            self.edges[key].places.push(incident.len() as u32);
            incident.push((key, tentacle));
        }
        self.structure.edges.set(slot(key), Some(edge));
    }

    fn detach(&mut self, key: EdgeKey) -> Option<()> {
        for (tentacle, node) in self.structure.edge(key)?.tentacles().enumerate() {
            let (incident, place) =
                (&mut self.nodes[node].incident, self.edges[key].places[tentacle]);
            incident.swap_remove(place as usize);
            if let Some(&(moved, tentacle)) = incident.get(place as usize) {
                self.edges[moved].places[tentacle as usize] = place;
            }
        }
        self.edges[key].places.clear();
        self.structure.edges.set(slot(key), None);
        Some(())
    }

    fn shared_label(&mut self, name: &str) -> Arc<str> {
        if let Some(label) = self.labels.get(name) {
            return label.clone();
        }
        // Labels that no edge has any more make room, before the table would grow.
        if self.labels.len() == self.labels.capacity() {
            self.labels.retain(|label| Arc::strong_count(label) > 1);
            self.labels.shrink_to(0);
            self.labels.reserve(self.labels.len());
        }
        self.labels.get_or_insert(name.into()).clone()
    }
}
