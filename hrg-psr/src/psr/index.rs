//! Each node's tentacles.
//!
//! On a large graph each visit to a node misses the cache. Most nodes have one tentacle that the
//! parser looks at, so that one is kept in the node's own slot, which saves a second miss.

use std::hint::select_unpredictable;
use std::mem::MaybeUninit;

use hrg_core::{EdgeId, NodeId, is_shared, prefetch, side_by_side};

use hrg_core::shapes::Input;
use hrg_core::shapes::TentacleId;

/// How many items ahead a loop prefetches.
const AHEAD: usize = 16;

/// A tentacle of an edge. That of a binary edge is enough to match it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub edge: EdgeId,
    pub tentacle: TentacleId,
    /// The other node, if the edge is binary.
    pub other: NodeId,
}

/// A node's only entry. Or it has the tentacle [`MANY`], and tells how many entries there are and
/// where they start.
#[derive(Clone, Copy, Debug)]
struct Slot(Entry);

const MANY: TentacleId = TentacleId::new(u32::MAX as usize);

impl Slot {
    const EMPTY: Self = Self::many(0, 0);

    #[inline(always)]
    const fn many(start: usize, len: usize) -> Self {
        Self(Entry { edge: EdgeId::new(start), tentacle: MANY, other: NodeId::new(len) })
    }

    /// Whether it has many, and if so their start and their number. Which it is cannot be predicted,
    /// so nothing here branches on it.
    #[inline(always)]
    fn range(self) -> (bool, usize, usize) {
        let (is_many, Entry { edge, other, .. }) = (self.0.tentacle == MANY, self.0);
        let if_many = |number| select_unpredictable(is_many, number, 0);
        (is_many, if_many(edge.index()), if_many(other.index()))
    }
}

#[derive(Debug, Default)]
pub(super) struct Index {
    slots: Vec<Slot>,
    entries: Vec<Entry>,
    /// The entries of the nodes that have many, on their way to `entries`.
    spilled: Vec<(NodeId, Entry)>,
    /// Whether an entry has been dropped.
    pub is_worn: bool,
}

impl Index {
    /// Has both cores ask for the pages of the slots, which takes longer than to fill them.
    pub fn reserve(&mut self, nodes: usize) {
        const A_PAGE: usize = 4096 / size_of::<Slot>();
        self.slots.clear();
        if self.slots.capacity() < nodes && is_shared(nodes) {
            self.slots.reserve(nodes);
            let (low, high) = self.slots.spare_capacity_mut()[..nodes].split_at_mut(nodes / 2);
            let touch = |half: &mut [MaybeUninit<Slot>]| {
                half.iter_mut().step_by(A_PAGE).for_each(|slot| _ = slot.write(Slot::EMPTY));
            };
            side_by_side(nodes, || touch(low), || touch(high));
        }
    }

    /// Lists the tentacles that `is_indexed` names, each node's in the order of the file.
    pub fn build(&mut self, input: &Input<'_>, is_indexed: &[bool]) {
        self.is_worn = false;
        let (Self { slots, entries, spilled, .. }, graph) = (self, input.graph);
        slots.clear();
        slots.resize(graph.node_count(), Slot::EMPTY);
        entries.clear();
        spilled.clear();
        spilled.reserve(graph.edge_count());
        let slots = &mut slots[..];
        input.for_each_tentacle(
            |tentacle| {
                is_indexed[tentacle.index()].then(|| (tentacle, input.shapes.parts(tentacle).1))
            },
            #[inline(always)]
            |edge, tentacle, [node, other]| {
                let Some((tentacle, position)) = tentacle else { return };
                if let Some(later) = graph.peek(edge, AHEAD, position) {
                    prefetch(slots, later.index());
                }
                let (entry, slot) = (Entry { edge, tentacle, other }, &mut slots[node.index()]);
                let (is_many, _, len) = slot.range();
                if is_many && len == 0 {
                    return *slot = Slot(entry);
                }
                spilled.push((node, slot.0));
                spilled.truncate(spilled.len() - usize::from(is_many));
                spilled.push((node, entry));
                *slot = Slot::many(0, len.max(1) + 1);
            },
        );
        let Some(&(_, filler)) = spilled.first() else { return };
        let mut end = 0;
        for slot in slots.iter_mut() {
            let (is_many, _, len) = slot.range();
            end += len;
            slot.0.edge = select_unpredictable(is_many, EdgeId::new(end), slot.0.edge);
        }
        entries.resize(spilled.len(), filler);
        for (at, &(node, entry)) in spilled.iter().enumerate().rev() {
            prefetch(slots, spilled[at.saturating_sub(AHEAD)].0.index());
            let (_, end, len) = slots[node.index()].range();
            slots[node.index()] = Slot::many(end - 1, len);
            entries[end - 1] = entry;
        }
    }

    #[inline(always)]
    pub fn at(&self, node: NodeId) -> &[Entry] {
        let slot = &self.slots[node.index()];
        let (is_many, start, len) = slot.range();
        select_unpredictable(
            is_many,
            &self.entries[start..start + len],
            std::slice::from_ref(&slot.0),
        )
    }

    /// Hints that the parser may come to this node soon.
    #[inline(always)]
    pub fn expect(&self, node: NodeId) {
        prefetch(&self.slots, node.index());
    }

    /// Drops a node's first entry, which is read. The parser will come back for the others, so this
    /// starts to load where they lead.
    #[inline(always)]
    pub fn drop_first(&mut self, node: NodeId) {
        self.is_worn = true;
        let slot = &mut self.slots[node.index()];
        let (_, start, len) = slot.range();
        let left = len.saturating_sub(1);
        *slot = Slot::many(start + left.min(1), left);
        let Some(entries @ [_, ..]) = self.entries.get(start..) else { return };
        // It costs less to load something twice, or in vain, than to mispredict.
        let other = |ahead: usize| entries[ahead.min(left)].other;
        (0..3).for_each(|ahead| self.expect(other(ahead)));
        let next = self.slots[other(1).index()];
        prefetch(&self.entries, next.range().1);
        self.expect(next.0.other);
    }
}
