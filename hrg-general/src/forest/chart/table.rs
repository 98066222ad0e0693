//! The chart's entries, each stored once under its key, with the ways in which it came about.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};
use hrg_core::{NodeId, RuleId, SymbolId};

use super::cover::Run;
use super::waits::Wait;

hrg_core::id!(pub(in crate::forest) EntryId(u32));

/// Stands for a node that nothing has been attached to yet, or that has been made.
pub(in crate::forest) const FREE: NodeId = NodeId::new(u32::MAX as usize);

/// What an entry is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::forest) enum Head {
    /// An input edge, or what a nonterminal derives. It has the nodes of a literal.
    Span(SymbolId),
    /// A rule, matched up to this move of its plan. It has the nodes of the rule.
    Item(RuleId, u16),
    /// The node that was tried for a free one, or none where a rule has nothing to match.
    Choice,
}

/// All that the rest of a derivation can tell of an entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Key<'a> {
    pub head: Head,
    pub nodes: &'a [NodeId],
    pub cover: &'a [Run],
    pub waits: &'a [Wait],
}

/// An item, and what it was joined with.
pub(in crate::forest) type Origin = [EntryId; 2];

/// The end of a list of origins.
const END: u32 = u32::MAX;

struct Entry {
    head: Head,
    /// Where its nodes, runs and waits start.
    starts: [u32; 3],
    edges: u32,
    last_origin: u32,
}

#[derive(Default)]
struct Keys {
    entries: Vec<Entry>,
    nodes: Vec<NodeId>,
    runs: Vec<Run>,
    waits: Vec<Wait>,
}

impl Keys {
    #[inline]
    fn ends(&self) -> [u32; 3] {
        [self.nodes.len(), self.runs.len(), self.waits.len()].map(|length| length as u32)
    }

    #[inline]
    fn get(&self, id: EntryId) -> Key<'_> {
        let Entry { head, starts, .. } = self.entries[id.index()];
        let ends = self.entries.get(id.index() + 1).map_or_else(|| self.ends(), |next| next.starts);
        let range = |at: usize| starts[at] as usize..ends[at] as usize;
        let (nodes, cover) = (&self.nodes[range(0)], &self.runs[range(1)]);
        Key { head, nodes, cover, waits: &self.waits[range(2)] }
    }
}

#[derive(Default)]
pub(in crate::forest) struct Table {
    keys: Keys,
    /// Each entry with a part of its hash, which spares most looks at its key.
    ids: HashTable<(EntryId, u32)>,
    hasher: DefaultHashBuilder,
    /// Each origin, and the one before it of the same entry.
    origins: Vec<(Origin, u32)>,
}

impl Table {
    pub fn len(&self) -> usize {
        self.keys.entries.len()
    }

    #[inline]
    pub(super) fn key(&self, id: EntryId) -> Key<'_> {
        self.keys.get(id)
    }

    pub fn head(&self, id: EntryId) -> Head {
        self.keys.entries[id.index()].head
    }

    pub fn nodes(&self, id: EntryId) -> &[NodeId] {
        self.key(id).nodes
    }

    /// How many edges it derives.
    #[inline]
    pub fn edges(&self, id: EntryId) -> u32 {
        self.keys.entries[id.index()].edges
    }

    /// The entry with this key, and whether it is new.
    #[inline]
    pub(super) fn intern(&mut self, key: Key<'_>, edges: u32) -> (EntryId, bool) {
        let hash = self.hasher.hash_one(key) as u32;
        let widen = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        let keys = &mut self.keys;
        let is_same = |&(id, other): &(EntryId, u32)| other == hash && keys.get(id) == key;
        if let Some(&(id, _)) = self.ids.find(widen(hash), is_same) {
            return (id, false);
        }
        let id = EntryId::new(keys.entries.len());
        keys.entries.push(Entry { head: key.head, starts: keys.ends(), edges, last_origin: END });
        keys.nodes.extend_from_slice(key.nodes);
        keys.runs.extend_from_slice(key.cover);
        keys.waits.extend_from_slice(key.waits);
        self.ids.insert_unique(widen(hash), (id, hash), |&(_, hash)| widen(hash));
        (id, true)
    }

    #[inline]
    pub(super) fn add_origin(&mut self, id: EntryId, origin: Origin) {
        let last = &mut self.keys.entries[id.index()].last_origin;
        self.origins.push((origin, *last));
        *last = self.origins.len() as u32 - 1;
    }

    pub fn origins(&self, id: EntryId) -> impl Iterator<Item = Origin> + '_ {
        let link = |at: u32| self.origins.get(at as usize);
        let last = link(self.keys.entries[id.index()].last_origin);
        std::iter::successors(last, move |&&(_, before)| link(before)).map(|&(origin, _)| origin)
    }

    pub fn memory(&self) -> usize {
        let Keys { entries, nodes, runs, waits } = &self.keys;
        size_of_val(&entries[..])
            + size_of_val(&nodes[..])
            + size_of_val(&runs[..])
            + size_of_val(&waits[..])
            + size_of_val(&self.origins[..])
            + self.ids.allocation_size()
    }

    /// Whether its positions are about to outgrow their 32 bits.
    pub(super) fn is_full(&self) -> bool {
        let counts = [self.len(), self.origins.len(), self.keys.nodes.len()];
        let lengths = counts.into_iter().chain([self.keys.runs.len(), self.keys.waits.len()]);
        lengths.max() > Some(i32::MAX as usize)
    }
}
