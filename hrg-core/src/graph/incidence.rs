//! The edges at each node of a graph.

use crate::{EdgeId, Graph, Lists, NodeId};

impl Graph {
    /// The edges at each node. An edge is listed once for each of its tentacles, and at the further
    /// nodes of its other way.
    pub fn incidence(&self) -> Lists<EdgeId> {
        Lists::new(self.node_count(), || {
            let written = self.labelled_edges().flat_map(|(edge, _, attached)| {
                attached.iter().map(move |node| (node.index(), edge))
            });
            written.chain(self.undirected().iter().flat_map(|(edge, other_way)| {
                let further = other_way.iter().filter(|node| !self.attached(*edge).contains(node));
                further.map(|node| (node.index(), *edge))
            }))
        })
    }

    /// The nodes that no edge touches, in any of its ways.
    pub fn bare_nodes(&self) -> impl DoubleEndedIterator<Item = NodeId> + use<> {
        let mut is_bare = vec![true; self.node_count()];
        let others = self.undirected.iter().flat_map(|(_, other_way)| other_way);
        self.attached.iter().chain(others).for_each(|node| is_bare[node.index()] = false);
        self.nodes().filter(move |node| is_bare[node.index()])
    }

    /// Whether the two ways of an undirected edge have different nodes, as between two boxes.
    pub fn is_unsettled(&self, edge: EdgeId) -> bool {
        self.other_way(edge).is_some_and(|other| !other.iter().rev().eq(self.attached(edge)))
    }
}
