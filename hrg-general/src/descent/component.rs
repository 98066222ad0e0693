//! The components that a graph falls into at its open nodes.

use hrg_core::{EdgeId, NodeId};
use itertools::Itertools;

use super::bounds::Counts;

/// Where an edge meets an open node.
#[derive(Clone, Copy)]
pub struct Tentacle {
    pub node: NodeId,
    pub edge: EdgeId,
    pub kind: u8,
}

/// Tells a component from all others that have the same open nodes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Anchor {
    /// The least edge of its border, or if it has none its least edge.
    Edge(EdgeId),
    /// The component is one node with no edge.
    Node(NodeId),
}

/// Edges and closed nodes that hang together. They are not listed, so a large one is cheap to keep.
pub struct Component {
    pub anchor: Anchor,
    /// Its tentacles at open nodes. Those of one node stand together.
    pub border: Vec<Tentacle>,
    /// Row 0 of its [`Counts`].
    pub counts: Counts,
    /// The sum of its edges' colours.
    pub colour: u64,
}

impl Component {
    pub fn size(&self) -> usize {
        self.counts.iter().sum::<u32>() as usize
    }

    pub fn has_closed_node(&self) -> bool {
        self.counts[0] > 0
    }

    pub fn edges_at(&self, node: NodeId) -> impl Iterator<Item = EdgeId> {
        self.border.iter().filter(move |it| it.node == node).map(|tentacle| tentacle.edge)
    }

    pub fn open_nodes(&self) -> impl Iterator<Item = NodeId> + Clone {
        self.border.iter().map(|tentacle| tentacle.node).dedup()
    }
}
