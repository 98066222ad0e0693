//! Finds the spans that fit an item, and the items that fit a span.
//!
//! Either may have free nodes, so entries are grouped by the positions that they have bound, and a
//! group is hashed on the positions that it shares with whatever asks.

use std::hash::{BuildHasher, Hash, Hasher};

use hashbrown::{DefaultHashBuilder, HashMap};
use hrg_core::NodeId;

use super::table::{EntryId, FREE, Table};
use super::tokens::Tokens;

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
    links: Vec<Link>,
}

struct Link {
    entry: EntryId,
    before: u32,
    /// Which tentacles it covers at those nodes. At a hub most pairs clash, and this tells at once.
    tentacles: u64,
}

const END: u32 = u32::MAX;

fn bound(nodes: &[NodeId]) -> Positions {
    let positions = nodes.iter().zip(0..Positions::BITS).filter(|&(&node, _)| node != FREE);
    positions.fold(0, |set, (_, position)| set | 1 << position)
}

fn at_positions(nodes: &[NodeId], set: Positions) -> impl Iterator<Item = NodeId> {
    let all = nodes.iter().zip(0..Positions::BITS);
    all.filter(move |(_, position)| set >> position & 1 == 1).map(|(&node, _)| node)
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
        size_of::<u32>() * (arity + 7) + 2 * size_of::<Link>()
    }

    pub fn insert(&mut self, entry: EntryId, nodes: &[NodeId]) {
        let bound = bound(nodes);
        let new = || Group { bound, entries: Vec::new(), nodes: Vec::new(), views: Vec::new() };
        let group = find_or_push(&mut self.groups, |group| group.bound == bound, new);
        group.entries.push(entry);
        group.nodes.extend_from_slice(nodes);
    }

    /// Adds to `found` every entry that agrees with the asker's `nodes` where both are bound and
    /// has other tentacles there, and few others. Returns how many it looked at.
    pub fn find(
        &mut self,
        (asker, nodes): (EntryId, &[NodeId]),
        (table, tokens): (&Table, &Tokens),
        found: &mut Vec<EntryId>,
    ) -> usize {
        let (asked, mut work) = (bound(nodes), 0);
        for group in &mut self.groups {
            let on = group.bound & asked;
            if on == 0 {
                found.extend_from_slice(&group.entries);
                continue;
            }
            let hash = |nodes| {
                let mut hasher = self.hasher.build_hasher();
                at_positions(nodes, on).for_each(|node| node.hash(&mut hasher));
                hasher.finish() as u32
            };
            let bits = |entry, nodes| tokens.bits(at_positions(nodes, on), table.key(entry).cover);
            let new = || View { on, ..View::default() };
            let view = find_or_push(&mut group.views, |view| view.on == on, new);
            for at in view.links.len()..group.entries.len() {
                let (entry, nodes) =
                    (group.entries[at], &group.nodes[at * nodes.len()..][..nodes.len()]);
                let before = view.last.insert(hash(nodes), at as u32).unwrap_or(END);
                view.links.push(Link { entry, before, tentacles: bits(entry, nodes) });
            }
            let Some(mut at) = view.last.get(&hash(nodes)).copied() else { continue };
            let taken = bits(asker, nodes);
            while let Some(link) = view.links.get(at as usize) {
                if link.tentacles & taken == 0 {
                    found.push(link.entry);
                }
                (at, work) = (link.before, work + 1);
            }
        }
        work
    }
}
