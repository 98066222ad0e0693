//! Where the paths of a graph begin, and which parts they hold together.

use petgraph::unionfind::UnionFind;

use super::digraph::{Digraph, Side};
use crate::NodeId;

/// The fewest nodes from which paths lead to all of `order`. Of several that would do as well, it
/// takes the one that comes first there.
pub fn roots(
    node_count: usize,
    arrows: impl Iterator<Item = [NodeId; 2]>,
    order: &[NodeId],
) -> Vec<NodeId> {
    Digraph::of_arrows(node_count, arrows).roots(order)
}

impl Digraph {
    /// Nothing leads into the tree that a depth-first search finishes last, so its root is needed.
    /// The same holds of the trees that are left once all that this root reaches is gone.
    pub fn roots(&self, order: &[NodeId]) -> Vec<NodeId> {
        let search = self.search(order, Side::Out, &|_| true);
        let tops = search.preorder.iter().filter(|(_, parent)| parent.is_none());
        let tops: Vec<NodeId> = tops.map(|&(node, _)| node).rev().collect();
        let search = self.search(&tops, Side::Out, &|_| true);
        let roots = search.preorder.iter().filter(|(_, parent)| parent.is_none());
        roots.map(|&(node, _)| node).rev().collect()
    }

    /// For each node, a number that it shares with those that arcs join it to, in any direction.
    pub fn pieces(&self) -> Vec<usize> {
        let mut pieces = UnionFind::new(self.node_count());
        for node in self.nodes() {
            for arc in self.arcs(node, Side::Out) {
                pieces.union(node.index(), arc.other.index());
            }
        }
        pieces.into_labeling()
    }
}
