//! Finds the spans that fit an item, and the items that fit a span.
//!
//! Either may have free nodes, so entries are grouped by the positions that they have bound, and a
//! group is hashed on the positions that it shares with whatever asks.

use std::hash::{BuildHasher, Hash, Hasher};

use hashbrown::{DefaultHashBuilder, HashMap};
use hrg_core::NodeId;

use super::table::{EntryId, FREE};

/// A set of positions. Those that do not fit are left to the join to compare.
type Positions = u64;

/// The spans of one symbol, or the items that wait for it, each with its nodes for that symbol.
#[derive(Default)]
pub(super) struct Index {
    groups: Vec<Group>,
    hasher: DefaultHashBuilder,
}

struct Group {
    bound: Positions,
    entries: Vec<EntryId>,
    nodes: Vec<NodeId>,
    views: Vec<View>,
}

/// The first entries of a group, in lists by the hash of some of their nodes.
#[derive(Default)]
struct View {
    on: Positions,
    last: HashMap<u32, u32>,
    before: Vec<u32>,
}

const END: u32 = u32::MAX;

fn bound(nodes: &[NodeId]) -> Positions {
    let positions = nodes.iter().zip(0..Positions::BITS).filter(|&(&node, _)| node != FREE);
    positions.fold(0, |set, (_, position)| set | 1 << position)
}

/// The first element that `is_it`, which is `new` if need be.
fn find_or_push<T>(all: &mut Vec<T>, is_it: impl Fn(&T) -> bool, new: impl Fn() -> T) -> &mut T {
    let at = all.iter().position(is_it).unwrap_or_else(|| {
        all.push(new());
        all.len() - 1
    });
    &mut all[at]
}

impl Index {
    /// About the bytes for an entry with this many nodes, in two views.
    pub fn cost(arity: usize) -> usize {
        size_of::<u32>() * (arity + 9)
    }

    pub fn insert(&mut self, entry: EntryId, nodes: &[NodeId]) {
        let bound = bound(nodes);
        let new = || Group { bound, entries: Vec::new(), nodes: Vec::new(), views: Vec::new() };
        let group = find_or_push(&mut self.groups, |group| group.bound == bound, new);
        group.entries.push(entry);
        group.nodes.extend_from_slice(nodes);
    }

    /// Adds to `found` every entry that agrees with `nodes` where both are bound, and few others.
    pub fn find(&mut self, nodes: &[NodeId], found: &mut Vec<EntryId>) {
        let asked = bound(nodes);
        for group in &mut self.groups {
            let on = group.bound & asked;
            if on == 0 {
                found.extend_from_slice(&group.entries);
                continue;
            }
            let hash = |nodes: &[NodeId]| {
                let mut hasher = self.hasher.build_hasher();
                let shared =
                    nodes.iter().zip(0..Positions::BITS).filter(|(_, at)| on >> at & 1 == 1);
                shared.for_each(|(node, _)| node.hash(&mut hasher));
                hasher.finish() as u32
            };
            let new = || View { on, ..View::default() };
            let view = find_or_push(&mut group.views, |view| view.on == on, new);
            for at in view.before.len()..group.entries.len() {
                let key = hash(&group.nodes[at * nodes.len()..][..nodes.len()]);
                view.before.push(view.last.insert(key, at as u32).unwrap_or(END));
            }
            let mut at = view.last.get(&hash(nodes)).copied().unwrap_or(END);
            while at != END {
                found.push(group.entries[at as usize]);
                at = view.before[at as usize];
            }
        }
    }
}
