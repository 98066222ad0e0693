//! Each node's tentacles, in one flat array.

use hrg_core::{EdgeId, NodeId};

use crate::input::{Input, Way};
use crate::shape::TentacleId;

/// A tentacle of an edge. That of a binary edge is enough to match it, with no further cache miss.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub edge: EdgeId,
    pub tentacle: TentacleId,
    /// The other node, if the edge is binary.
    pub other: NodeId,
}

#[derive(Debug, Default)]
pub(super) struct Index {
    /// Where each node's entries begin.
    starts: Vec<u32>,
    entries: Vec<Entry>,
}

impl Index {
    /// Lists the tentacles that `is_indexed` names, each node's in the order of the file.
    pub fn build(&mut self, input: &Input<'_>, is_indexed: &[bool]) {
        let Self { starts, entries } = self;
        starts.clear();
        starts.resize(input.graph.node_count() + 1, 0);
        input.ways().for_each(|way| {
            each_entry(input, way, is_indexed, |node, _| starts[node.index()] += 1);
        });
        let mut total = 0;
        for start in starts.iter_mut() {
            total += *start;
            *start = total;
        }
        let (edge, tentacle, other) = (EdgeId::new(0), TentacleId::new(0), NodeId::new(0));
        entries.resize(total as usize, Entry { edge, tentacle, other });
        input.ways().rev().for_each(|way| {
            each_entry(input, way, is_indexed, |node, entry| {
                starts[node.index()] -= 1;
                entries[starts[node.index()] as usize] = entry;
            });
        });
    }

    #[inline]
    pub fn at(&self, node: NodeId) -> &[Entry] {
        &self.entries[self.starts[node.index()] as usize..self.starts[node.index() + 1] as usize]
    }
}

#[inline(always)]
fn each_entry(
    input: &Input<'_>,
    way: Way<'_>,
    is_indexed: &[bool],
    mut add: impl FnMut(NodeId, Entry),
) {
    for (position, &node) in way.nodes.iter().enumerate() {
        let tentacle = input.shapes.tentacle(way.shape, position);
        if is_indexed[tentacle.index()] {
            let other = way.nodes[way.nodes.len() - 1 - position];
            add(node, Entry { edge: way.edge, tentacle, other });
        }
    }
}
