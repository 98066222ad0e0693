//! The rewrites that were applied to a graph, in order.

use hrg_core::{EdgeId, NodeId};
use itertools::Itertools;
use petgraph::unionfind::UnionFind;

use super::rewrite::{Rewrite, RewriteId, Rewrites};
use super::store::Store;
use hrg_core::Fragment;

#[derive(Clone, Copy, Debug)]
struct Entry {
    id: RewriteId,
    /// Where the images of its old form begin.
    nodes: u32,
    edges: u32,
    first_added: EdgeId,
}

#[derive(Debug, Default)]
pub(super) struct Log {
    entries: Vec<Entry>,
    nodes: Vec<NodeId>,
    edges: Vec<EdgeId>,
}

/// One rewrite as it was applied.
#[derive(Clone, Copy)]
pub(super) struct Applied<'a> {
    pub id: RewriteId,
    pub rewrite: &'a Rewrite,
    /// The images of its old form.
    pub nodes: &'a [NodeId],
    pub edges: &'a [EdgeId],
    /// The index of the first edge that it added.
    pub first: usize,
}

impl Log {
    pub fn clear(&mut self) {
        self.entries.clear();
        self.nodes.clear();
        self.edges.clear();
    }

    #[inline]
    pub fn push(&mut self, id: RewriteId, nodes: &[NodeId], edges: &[EdgeId], first_added: EdgeId) {
        self.entries.push(Entry {
            id,
            nodes: self.nodes.len() as u32,
            edges: self.edges.len() as u32,
            first_added,
        });
        self.nodes.extend_from_slice(nodes);
        self.edges.extend_from_slice(edges);
    }

    fn applied<'a>(&'a self, entry: &Entry, rewrites: &'a Rewrites) -> Applied<'a> {
        let rewrite = &rewrites.all[entry.id.index()];
        Applied {
            id: entry.id,
            rewrite,
            nodes: &self.nodes[entry.nodes as usize..][..rewrite.old.node_count],
            edges: &self.edges[entry.edges as usize..][..rewrite.old.edges.len()],
            first: entry.first_added.index(),
        }
    }

    pub fn entries<'a>(
        &'a self,
        rewrites: &'a Rewrites,
    ) -> impl DoubleEndedIterator<Item = Applied<'a>> + ExactSizeIterator {
        self.entries.iter().map(|entry| self.applied(entry, rewrites))
    }

    /// An input edge that an edge of the store stands for, attached to this one of its nodes.
    pub fn origin(
        &self,
        mut edge: EdgeId,
        node: Option<NodeId>,
        store: &Store,
        rewrites: &Rewrites,
    ) -> EdgeId {
        while let Some(entry) =
            self.entries[..self.entries.partition_point(|entry| entry.first_added <= edge)].last()
        {
            let likeness = |&&old: &&EdgeId| {
                let is_there = node.is_some_and(|node| store.attached(old).contains(&node));
                (is_there, store.edges[old.index()].symbol == store.edges[edge.index()].symbol)
            };
            let olds = self.applied(entry, rewrites).edges;
            edge = olds.iter().rev().max_by_key(likeness).copied().unwrap_or(olds[0]);
        }
        edge
    }

    /// The groups of the first `input` edges of the store that rewrites have put together.
    pub fn parts(&self, input: usize, store: &Store, rewrites: &Rewrites) -> Vec<Fragment> {
        let mut groups = UnionFind::<usize>::new(store.edges.len());
        let mut symbols = vec![None; store.edges.len()];
        for Applied { rewrite, edges, first, .. } in self.entries(rewrites) {
            for other in
                edges.iter().map(|edge| edge.index()).chain(first..first + rewrite.new.edges.len())
            {
                groups.union(edges[0].index(), other);
            }
            symbols[groups.find_mut(edges[0].index())] = Some(rewrite.symbol);
        }
        let grouped = EdgeId::first(input).into_group_map_by(|edge| groups.find_mut(edge.index()));
        let parts = grouped
            .into_iter()
            .filter_map(|(group, edges)| Some(Fragment::new(symbols[group]?, edges)));
        parts.sorted_by_key(|part| part.edges[0]).collect()
    }
}
