//! Lists some tentacles of the input's edges node by node, and counts those that are not folded.

use hrg_core::NodeId;

use super::PieceId;
use crate::reduction::logic::Kind;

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
    entries: Vec<Entry>,
    starts: Vec<u32>,
}

impl Listing {
    /// From each tentacle with the piece of its edge.
    pub fn new(
        nodes: usize,
        tentacles: impl Iterator<Item = (NodeId, Kind, PieceId)> + Clone,
    ) -> Self {
        let mut starts = vec![0; nodes + 1];
        tentacles.clone().for_each(|(node, ..)| starts[node.index()] += 1);
        (0..nodes).for_each(|node| starts[node + 1] += starts[node]);
        let blank = Entry { kind: Kind::new(0), piece: PieceId::new(0), unfolded: 0, passed: 0 };
        let mut entries = vec![blank; starts[nodes] as usize];
        tentacles.for_each(|(node, kind, piece)| {
            starts[node.index()] -= 1;
            entries[starts[node.index()] as usize] = Entry { kind, piece, ..blank };
        });
        for ends in starts.windows(2) {
            let at_node = &mut entries[ends[0] as usize..ends[1] as usize];
            at_node.sort_unstable_by_key(|entry| (entry.kind, entry.piece));
            for alike in at_node.chunk_by_mut(|a, b| a.kind == b.kind) {
                alike[0].unfolded = alike.len() as u32;
            }
        }
        Self { entries, starts }
    }

    pub fn memory(&self) -> usize {
        size_of_val(&self.entries[..]) + size_of_val(&self.starts[..])
    }

    #[inline]
    fn first(&self, node: NodeId, kind: Kind) -> Option<usize> {
        let [start, end] = [0, 1].map(|step| self.starts[node.index() + step] as usize);
        let at = start + self.entries[start..end].partition_point(|entry| entry.kind < kind);
        (at < end && self.entries[at].kind == kind).then_some(at)
    }

    #[inline]
    pub fn unfolded(&self, node: NodeId, kind: Kind) -> u32 {
        self.first(node, kind).map_or(0, |at| self.entries[at].unfolded)
    }

    #[inline]
    pub fn fold(&mut self, node: NodeId, kind: Kind) {
        self.first(node, kind).into_iter().for_each(|at| self.entries[at].unfolded -= 1);
    }

    /// The pieces of the edges that have such a tentacle. Those that `is_gone` are not met again.
    pub fn pieces(
        &mut self,
        node: NodeId,
        kind: Kind,
        is_gone: impl Fn(PieceId) -> bool,
    ) -> impl Iterator<Item = PieceId> {
        let end = self.starts[node.index() + 1] as usize;
        let all = self.first(node, kind).map_or(&mut [][..], |at| &mut self.entries[at..end]);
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
