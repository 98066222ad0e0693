//! The edges at each node of a graph.

use crate::{EdgeId, Graph, Lists};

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

    /// Whether the two ways of an undirected edge have different nodes, as between two boxes.
    pub fn is_unsettled(&self, edge: EdgeId) -> bool {
        self.other_way(edge).is_some_and(|other| !other.iter().rev().eq(self.attached(edge)))
    }
}
