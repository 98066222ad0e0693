//! Lengauer and Tarjan, *A Fast Algorithm for Finding Dominators in a Flowgraph*, in the simple
//! form, with path compression alone. Lines play no part.

use super::digraph::{Digraph, Search, Side};
use crate::NodeId;

/// Vertex 0 stands above the roots. The others are the nodes, in the search's preorder.
pub(super) struct Dominators {
    pub search: Search,
    immediate: Vec<usize>,
    /// Each vertex's subtree of the dominator tree, as a range in that tree's preorder.
    subtrees: Vec<std::ops::Range<usize>>,
}

impl Dominators {
    /// Backwards they are the post-dominators.
    pub fn new(digraph: &Digraph, roots: &[NodeId], side: Side) -> Self {
        let search = digraph.search(roots, side, &|arc| !arc.is_line);
        let vertex = |node: NodeId| search.number(node).map(|number| number + 1);
        let count = search.preorder.len() + 1;
        let mut semi: Vec<usize> = (0..count).collect();
        let mut is_root = vec![false; count];
        roots.iter().filter_map(|&root| vertex(root)).for_each(|root| is_root[root] = true);
        let mut forest =
            Forest { above: vec![None; count], least: (0..count).collect(), path: Vec::new() };
        // Each bucket is a list through `next`, which ends at 0.
        let (mut immediate, mut buckets, mut next) =
            (vec![0; count], vec![0; count], vec![0; count]);
        for own in (1..count).rev() {
            let (node, parent) = search.preorder[own - 1];
            let (parent, arcs) =
                (parent.and_then(vertex).unwrap_or(0), digraph.arcs(node, side.opposite()));
            semi[own] = if is_root[own] { 0 } else { parent };
            // A node's only arc comes from its parent.
            for arc in if arcs.len() > 1 { arcs } else { &[] } {
                if !arc.is_line
                    && let Some(before) = vertex(arc.other)
                {
                    semi[own] = semi[own].min(semi[forest.eval(before, &semi)]);
                }
            }
            match semi[own] == parent {
                true => immediate[own] = parent,
                false => next[own] = std::mem::replace(&mut buckets[semi[own]], own),
            }
            forest.above[own] = Some(parent);
            while let below @ 1.. = buckets[parent] {
                let least = forest.eval(below, &semi);
                immediate[below] = if semi[least] < semi[below] { least } else { parent };
                buckets[parent] = next[below];
            }
        }
        for own in 1..count {
            if immediate[own] != semi[own] {
                immediate[own] = immediate[immediate[own]];
            }
        }
        let mut sizes = vec![1; count];
        (1..count).rev().for_each(|own| sizes[immediate[own]] += sizes[own]);
        let mut subtrees = vec![0..1; count];
        for own in 1..count {
            let start = subtrees[immediate[own]].end;
            subtrees[immediate[own]].end += sizes[own];
            subtrees[own] = start..start + 1;
        }
        Self { search, immediate, subtrees }
    }

    /// Whether every path from a root to `below` passes `above`, and there is one.
    pub fn dominates(&self, above: NodeId, below: NodeId) -> bool {
        let subtree = |node| Some(&self.subtrees[self.search.number(node)? + 1]);
        subtree(above).zip(subtree(below)).is_some_and(|(a, b)| a.contains(&b.start))
    }

    /// The nodes in the preorder of the dominator tree.
    pub fn preorder(&self) -> Vec<NodeId> {
        let mut nodes = vec![NodeId::new(0); self.search.preorder.len()];
        for (&(node, _), subtree) in self.search.preorder.iter().zip(&self.subtrees[1..]) {
            nodes[subtree.start - 1] = node;
        }
        nodes
    }

    /// The last node that every path from a root passes before this one.
    pub fn immediate(&self, node: NodeId) -> Option<NodeId> {
        let vertex = self.immediate[self.search.number(node)? + 1];
        Some(self.search.preorder[vertex.checked_sub(1)?].0)
    }
}

/// The part of the search tree that is done.
struct Forest {
    above: Vec<Option<usize>>,
    /// The vertex with the least semidominator on the path that `above` cuts short.
    least: Vec<usize>,
    path: Vec<(usize, usize)>,
}

impl Forest {
    fn eval(&mut self, vertex: usize, semi: &[usize]) -> usize {
        let mut at = vertex;
        while let Some(above) = self.above[at].filter(|&above| self.above[above].is_some()) {
            self.path.push((at, above));
            at = above;
        }
        while let Some((at, above)) = self.path.pop() {
            if semi[self.least[above]] < semi[self.least[at]] {
                self.least[at] = self.least[above];
            }
            self.above[at] = self.above[above];
        }
        self.least[vertex]
    }
}
