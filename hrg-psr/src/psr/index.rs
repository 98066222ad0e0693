//! Each node's tentacles.
//!
//! On a large graph each visit to a node misses the cache. Most nodes have one tentacle that the
//! parser looks at, so that one is kept in the node's own slot, which saves a second miss.

use hrg_core::{EdgeId, NodeId, prefetch};

use crate::input::Input;
use crate::shape::TentacleId;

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

#[derive(Clone, Copy, Debug)]
enum Slot {
    None,
    One(Entry),
    Many { start: u32, len: u32 },
}

#[derive(Debug, Default)]
pub(super) struct Index {
    slots: Vec<Slot>,
    entries: Vec<Entry>,
    /// The entries of the nodes that have many, on their way to `entries`.
    spilled: Vec<(NodeId, Entry)>,
}

impl Index {
    /// Lists the tentacles that `is_indexed` names, each node's in the order of the file.
    pub fn build(&mut self, input: &Input<'_>, is_indexed: &[bool]) {
        let (Self { slots, entries, spilled }, graph) = (self, input.graph);
        slots.clear();
        slots.resize(graph.node_count(), Slot::None);
        spilled.clear();
        let slots = &mut slots[..];
        input.for_each_way(
            #[inline(always)]
            |way| {
                let first = input.shapes.tentacle(way.shape, 0).index();
                for (position, &node) in way.nodes.iter().enumerate() {
                    if !is_indexed[first + position] {
                        continue;
                    }
                    if let Some(later) = graph.peek(way.edge, AHEAD, position) {
                        prefetch(slots, later.index());
                    }
                    let other = way.nodes[way.nodes.len() - 1 - position];
                    let entry = Entry {
                        edge: way.edge,
                        tentacle: TentacleId::new(first + position),
                        other,
                    };
                    match &mut slots[node.index()] {
                        slot @ Slot::None => *slot = Slot::One(entry),
                        &mut Slot::One(only) => {
                            spilled.extend([(node, only), (node, entry)]);
                            slots[node.index()] = Slot::Many { start: 0, len: 2 };
                        }
                        Slot::Many { len, .. } => {
                            spilled.push((node, entry));
                            *len += 1;
                        }
                    }
                }
            },
        );
        let Some(&(_, filler)) = spilled.first() else { return };
        let mut end = 0;
        for slot in slots.iter_mut() {
            if let Slot::Many { start, len } = slot {
                end += *len;
                *start = end;
            }
        }
        entries.resize(spilled.len(), filler);
        for (at, &(node, entry)) in spilled.iter().enumerate().rev() {
            prefetch(slots, spilled[at.saturating_sub(AHEAD)].0.index());
            if let Slot::Many { start, .. } = &mut slots[node.index()] {
                *start -= 1;
                entries[*start as usize] = entry;
            }
        }
    }

    #[inline(always)]
    pub fn at(&self, node: NodeId) -> &[Entry] {
        match &self.slots[node.index()] {
            Slot::None => &[],
            Slot::One(entry) => std::slice::from_ref(entry),
            &Slot::Many { start, len } => &self.entries[start as usize..][..len as usize],
        }
    }

    /// Hints that the parser may come to this node soon.
    #[inline(always)]
    pub fn expect(&self, node: NodeId) {
        prefetch(&self.slots, node.index());
    }

    /// The same for where it would go from there.
    #[inline(always)]
    pub fn expect_beyond(&self, node: NodeId) {
        match self.slots[node.index()] {
            Slot::None => {}
            Slot::One(entry) => self.expect(entry.other),
            Slot::Many { start, .. } => prefetch(&self.entries, start as usize),
        }
    }
}
