//! How a graph differs from an earlier version.

use std::hash::Hash;

use hashbrown::HashMap;
use hrg_core::{EdgeId, Graph, NodeId};
use itertools::Itertools;
use smallvec::SmallVec;

pub struct Change {
    /// What has become of each old node and edge.
    pub nodes: Vec<Option<NodeId>>,
    pub edges: Vec<Option<EdgeId>>,
    pub added_nodes: Vec<NodeId>,
    pub added_edges: Vec<EdgeId>,
    /// For each new node, whether it has gained an edge, and whether it has gained or lost one.
    pub has_gained: Vec<bool>,
    pub is_touched: Vec<bool>,
}

impl Change {
    pub fn none(graph: &Graph) -> Self {
        let (nodes, edges) = (graph.nodes().map(Some).collect(), graph.edges().map(Some).collect());
        let (added_nodes, added_edges, has_gained, is_touched) = Default::default();
        Self { nodes, edges, added_nodes, added_edges, has_gained, is_touched }
    }

    pub fn new<'g>(old: &'g Graph, new: &'g Graph) -> Self {
        let name = |graph: &'g Graph| move |at| Some(graph.node_name(NodeId::new(at)));
        let (nodes, added_nodes) =
            pair_up([old.node_count(), new.node_count()], name(old), name(new));
        let nodes: Vec<_> = nodes.into_iter().map(|node| node.map(NodeId::new)).collect();
        let by_name: HashMap<_, _> =
            new.labels().map(|it| ((new.label_name(it), new.label_arity(it)), it)).collect();
        let labels: Vec<_> = old
            .labels()
            .map(|it| by_name.get(&(old.label_name(it), old.label_arity(it))))
            .collect();
        let old_edge = |at| {
            let (edge, mut attached) = (EdgeId::new(at), SmallVec::<[_; 4]>::new());
            for node in old.attached(edge) {
                attached.push(nodes[node.index()]?);
            }
            Some((*labels[old.label(edge).index()]?, attached))
        };
        let new_edge = |at| {
            let edge = EdgeId::new(at);
            Some((new.label(edge), SmallVec::from_slice(new.attached(edge))))
        };
        let (edges, added_edges) =
            pair_up([old.edge_count(), new.edge_count()], old_edge, new_edge);
        let edges: Vec<_> = edges.into_iter().map(|edge| edge.map(EdgeId::new)).collect();
        let added_edges: Vec<_> = added_edges.into_iter().map(EdgeId::new).collect();

        let mut has_gained = vec![false; new.node_count()];
        for node in added_edges.iter().flat_map(|&edge| new.ways(edge).flatten()) {
            has_gained[node.index()] = true;
        }
        let mut is_touched = has_gained.clone();
        for edge in old.edges().filter(|edge| edges[edge.index()].is_none()) {
            let kept = old.ways(edge).flatten().filter_map(|node| nodes[node.index()]);
            kept.for_each(|node| is_touched[node.index()] = true);
        }
        let added_nodes = added_nodes.into_iter().map(NodeId::new).collect();
        Self { nodes, edges, added_nodes, added_edges, has_gained, is_touched }
    }
}

/// For each old item, a new one of its own with the same key; and the new ones that are left. Most
/// keep their order, and so need no hashing.
fn pair_up<K: Eq + Hash>(
    [old_count, new_count]: [usize; 2],
    old: impl Fn(usize) -> Option<K>,
    new: impl Fn(usize) -> Option<K>,
) -> (Vec<Option<usize>>, Vec<usize>) {
    let same = |a: usize, b: usize| a < old_count && b < new_count && old(a) == new(b);
    let (mut pairs, mut next, mut passed) = (Vec::with_capacity(old_count), 0, Vec::new());
    for at in 0..old_count {
        let found = (next..next + 2).find(|&other| same(at, other));
        let is_replaced = found.is_none() && !same(at + 1, next) && next < new_count;
        let resumed = found.unwrap_or(next + usize::from(is_replaced));
        passed.extend(next..resumed);
        next = resumed + usize::from(found.is_some());
        pairs.push(found);
    }
    let mut left: HashMap<_, Vec<usize>> = HashMap::new();
    for at in passed.into_iter().chain(next..new_count).rev() {
        left.entry(new(at)).or_default().push(at);
    }
    for (at, pair) in pairs.iter_mut().enumerate().filter(|(_, pair)| pair.is_none()) {
        *pair = left.get_mut(&old(at)).and_then(Vec::pop);
    }
    (pairs, left.into_values().flatten().sorted_unstable().collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn as_many_items_as_can_be_are_paired_and_each_once() {
        let words = (0..5).flat_map(|n| vec![0..3u8; n].into_iter().multi_cartesian_product());
        for (old, new) in words.clone().cartesian_product(words) {
            let (pairs, left) =
                pair_up([old.len(), new.len()], |at| Some(old[at]), |at| Some(new[at]));
            let all = pairs.iter().flatten().chain(&left).copied().sorted();
            assert!(all.eq(0..new.len()), "{old:?} {new:?}");
            let count = |word: &[u8], key| word.iter().filter(|&&it| it == key).count();
            let most: usize = (0..3).map(|key| count(&old, key).min(count(&new, key))).sum();
            assert_eq!(pairs.iter().flatten().unique().count(), most, "{old:?} {new:?}");
            assert_eq!(pairs.iter().flatten().count(), most);
            assert!(pairs.iter().zip(&old).all(|(at, &key)| at.is_none_or(|at| new[at] == key)));
        }
    }
}
