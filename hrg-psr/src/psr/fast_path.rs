//! Makes moves for as long as they are of the usual kind, which the [`FastTables`] hold.

use std::hint::select_unpredictable;

use hrg_core::{EdgeId, NodeId};

use super::fast_tables::{Cell, DEFAULT, FastTables};
use super::index::Entry;
use super::record::Record;
use super::rest::{HUB, Read};
use super::run::Run;
use super::stack::Stack;
use super::tables::Move;
use crate::generator::StateId;
use hrg_core::shapes::TentacleId;

const NOWHERE: NodeId = NodeId::new(u32::MAX as usize);

impl<R: Record> Run<'_, R> {
    /// Makes up to `moves` moves, and tells how many are left of those. `anchor` is that of the
    /// top state. With no `FRAMES` it is the cursor, and the parameters are left as they are.
    #[inline(never)]
    pub(super) fn fast_path<const FRAMES: bool>(
        &mut self,
        fast: &FastTables,
        outer: &mut Stack<'_>,
        anchor: &mut NodeId,
        mut moves: usize,
    ) -> usize {
        let (index, read) = (&mut *self.rest.index, &mut *self.rest.read);
        let (mut stack, mut node) = (outer.reborrow(), *anchor);
        let tentacle = TentacleId::new(fast.no_edge);
        let no_edge = Entry { edge: EdgeId::new(0), tentacle, other: NOWHERE };
        // `ahead` holds in any state while `known` is the anchor, as it has no other edge.
        let (mut ahead, mut known, mut looks, mut is_first) = (no_edge, NOWHERE, true, false);
        // The moves at the end of the input are not in the tables.
        let unread = self.rest.input.graph.edge_count() - read.edge_count;
        let mut left = unread;
        while moves > 0 && left > 0 {
            if looks && node != known {
                let is_unread = |entry: &Entry| !read.nodes.contains(entry.other.index());
                let cell = |entry: &Entry| fast.cell(stack.state, entry.tentacle.index());
                let is_sure =
                    |cell: &Cell| matches!(cell, Cell::Shift { rank: 0, is_free: true, .. });
                (ahead, known, is_first) = match index.at(node) {
                    [] => (no_edge, node, false),
                    [first, more @ ..]
                        if is_unread(first)
                            && (FRAMES && is_sure(cell(first)) || more.is_empty()) =>
                    {
                        (
                            *first,
                            select_unpredictable(more.is_empty(), node, NOWHERE),
                            self.may_wear,
                        )
                    }
                    entries if entries.len() > HUB => break,
                    entries => {
                        let best = choose(entries, fast, stack.state, read);
                        match best.map(cell) {
                            Some(Cell::Shift { is_free: false, .. }) if self.is_conclusive => break,
                            _ => (*best.unwrap_or(&no_edge), NOWHERE, false),
                        }
                    }
                };
            }
            match fast.cell(stack.state, ahead.tentacle.index()) {
                Cell::Shift { hop, leads, .. } => {
                    read.edges.insert(ahead.edge.index());
                    read.nodes.insert(ahead.other.index());
                    if FRAMES && is_first {
                        index.drop_first(node);
                    }
                    let pair = if *leads { [node, ahead.other] } else { [ahead.other, node] };
                    node = if FRAMES { stack.fill(hop, pair) } else { ahead.other };
                    stack.enter(hop.target);
                    (left, known, looks) = (left - 1, NOWHERE, hop.looks);
                    if R::KEEPS_MOVES {
                        self.record.shift(ahead.edge, (hop.target, stack.params()));
                    }
                }
                &Cell::Reduce { id, length, ref attached, lhs, .. } => {
                    let Some(hop) = fast.goto(stack.state_below(length.into()), lhs) else {
                        break;
                    };
                    let reduction =
                        match R::KEEPS_MOVES.then(|| &self.rest.tables.moves[id.index()]) {
                            Some(Move::Reduce(reduction)) => Some(reduction),
                            _ => None,
                        };
                    reduction.into_iter().for_each(|reduction| stack.take(&reduction.nodes));
                    let literal = FRAMES.then(|| stack.some(attached));
                    stack.pop(length.into());
                    node = literal.map_or(node, |literal| stack.fill(hop, literal));
                    stack.enter(hop.target);
                    looks = hop.looks;
                    if let Some(reduction) = reduction {
                        let nodes = &stack.at_hand[..reduction.node_count];
                        self.record.reduce(
                            reduction.rule,
                            nodes,
                            Some((hop.target, stack.params())),
                        );
                    }
                }
                Cell::Other => break,
            }
            moves -= 1;
        }
        // Each of these shifts has read one node.
        read.node_count += unread - left;
        read.edge_count += unread - left;
        let depth = stack.depth;
        outer.go_to(depth);
        *anchor = node;
        moves
    }
}

/// The first edge to an unread node of those that announce the first move.
#[inline(never)]
fn choose<'a>(
    entries: &'a [Entry],
    fast: &FastTables,
    state: StateId,
    read: &Read,
) -> Option<&'a Entry> {
    let unread = entries.iter().filter(|entry| !read.nodes.contains(entry.other.index()));
    let ranked = unread.map(|entry| (fast.cell(state, entry.tentacle.index()).rank(), entry));
    ranked
        .filter(|&(rank, _)| rank != DEFAULT)
        .min_by_key(|&(rank, _)| rank)
        .map(|(_, entry)| entry)
}
