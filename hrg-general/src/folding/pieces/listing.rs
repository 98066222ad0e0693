//! Lists some tentacles of the input's edges node by node, and counts those that are not folded.

use hrg_core::{Lists, NodeId};

use super::PieceId;
use crate::folding::logic::Kind;

#[derive(Clone, Copy, Debug)]
struct Entry {
    kind: Kind,
    piece: PieceId,
    /// In the first entry of a kind: how many are not folded, and how many pieces are given up.
    unfolded: u32,
    passed: u32,
}

#[derive(Debug)]
pub struct Listing {
    /// Node by node, in the order of their kinds.
    entries: Lists<Entry>,
}

impl Listing {
    /// From each tentacle with the piece of its edge.
    pub fn new(
        nodes: usize,
        tentacles: impl Iterator<Item = (NodeId, Kind, PieceId)> + Clone,
    ) -> Self {
        let entry = |(node, kind, piece): (NodeId, _, _)| {
            (node.index(), Entry { kind, piece, unfolded: 0, passed: 0 })
        };
        let mut entries = Lists::new(nodes, || tentacles.clone().map(entry));
        for node in 0..nodes {
            let range = entries.range(node);
            let at_node = &mut entries.items[range];
            at_node.sort_unstable_by_key(|entry| (entry.kind, entry.piece));
            for alike in at_node.chunk_by_mut(|a, b| a.kind == b.kind) {
                alike[0].unfolded = alike.len() as u32;
            }
        }
        Self { entries }
    }

    pub fn memory(&self) -> usize {
        self.entries.memory()
    }

    #[inline]
    fn first(&self, node: NodeId, kind: Kind) -> Option<usize> {
        let at_node = self.entries.get(node.index());
        let at = at_node.partition_point(|entry| entry.kind < kind);
        (at_node.get(at)?.kind == kind).then(|| self.entries.range(node.index()).start + at)
    }

    #[inline]
    pub fn unfolded(&self, node: NodeId, kind: Kind) -> u32 {
        self.first(node, kind).map_or(0, |at| self.entries.items[at].unfolded)
    }

    #[inline]
    pub fn fold(&mut self, node: NodeId, kind: Kind) {
        self.first(node, kind).into_iter().for_each(|at| self.entries.items[at].unfolded -= 1);
    }

    /// The pieces of the edges that have such a tentacle. Those that `is_gone` are not met again.
    pub fn pieces(
        &mut self,
        node: NodeId,
        kind: Kind,
        is_gone: impl Fn(PieceId) -> bool,
    ) -> impl Iterator<Item = PieceId> {
        let end = self.entries.range(node.index()).end;
        let all = self.first(node, kind).map_or(&mut [][..], |at| &mut self.entries.items[at..end]);
        let mut passed = all.first().map_or(0, |first| first.passed as usize);
        while all.get(passed).is_some_and(|entry| entry.kind == kind && is_gone(entry.piece)) {
            passed += 1;
            all[0].passed += 1;
        }
        all[passed..].iter().take_while(move |entry| entry.kind == kind).map(|entry| entry.piece)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tentacles_are_counted_by_node_and_kind() {
        let tentacle =
            |(node, kind, piece)| (NodeId::new(node), Kind::new(kind), PieceId::new(piece));
        let all = [(1, 5, 0), (0, 5, 0), (1, 2, 1), (1, 5, 2), (1, 5, 3)].map(tentacle);
        let (mut listing, (node, kind, first)) = (Listing::new(2, all.into_iter()), all[0]);
        listing.fold(node, kind);
        assert_eq!([5, 2, 3].map(|kind| listing.unfolded(node, Kind::new(kind))), [2, 1, 0]);
        let left = listing.pieces(node, kind, |piece| piece == first).map(PieceId::index);
        assert_eq!(Vec::from_iter(left), [2, 3]);
    }
}
