//! How a graph differs from an earlier version, and which steps of that one's derivation outlast it.

use std::hash::Hash;

use hashbrown::HashMap;
use hrg_core::{Derivation, EdgeId, Grammar, Graph, NodeId};
use smallvec::SmallVec;

pub struct Change {
    /// What has become of each old node and edge.
    pub nodes: Vec<Option<NodeId>>,
    pub edges: Vec<Option<EdgeId>>,
    pub added: Vec<EdgeId>,
    /// For each new node, whether an added edge has it.
    is_touched: Vec<bool>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    Dissolved,
    /// The top of a largest subtree that is kept, or a step below one.
    Top,
    Below,
}

impl Change {
    pub fn new<'g>(old: &'g Graph, new: &'g Graph) -> Self {
        let name = |graph: &'g Graph| move |at| Some(graph.node_name(NodeId::new(at)));
        let nodes = pair_up([old.node_count(), new.node_count()], [&name(old), &name(new)]);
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
        let edges = pair_up([old.edge_count(), new.edge_count()], [&old_edge, &new_edge]);
        let edges: Vec<_> = edges.into_iter().map(|edge| edge.map(EdgeId::new)).collect();
        let mut is_old = vec![false; new.edge_count()];
        edges.iter().flatten().for_each(|edge| is_old[edge.index()] = true);
        let added: Vec<_> = new.edges().filter(|edge| !is_old[edge.index()]).collect();
        let mut is_touched = vec![false; new.node_count()];
        added
            .iter()
            .flat_map(|&edge| new.attached(edge))
            .for_each(|node| is_touched[node.index()] = true);
        Self { nodes, edges, added, is_touched }
    }

    /// A subtree is kept if it has edges, all of them are still there, and no other has a node that it makes.
    pub fn fates(&self, grammar: &Grammar, derivation: &Derivation) -> Vec<Fate> {
        // For each step that is intact, whether it has an edge.
        let mut intact: Vec<Option<bool>> = Vec::with_capacity(derivation.steps().len());
        for step in derivation.steps().map(|id| derivation.step(id, grammar)) {
            let mut made =
                grammar[step.rule()].inner_nodes().map(|at| self.nodes[step.node(at).index()]);
            let is_intact = step.edges().all(|edge| self.edges[edge.index()].is_some())
                && step.nodes().all(|node| self.nodes[node.index()].is_some())
                && made.all(|node| node.is_some_and(|node| !self.is_touched[node.index()]));
            let own = is_intact.then(|| step.edges().len() > 0);
            intact
                .push(step.children().fold(own, |any, child| Some(any? | intact[child.index()]?)));
        }
        let fate =
            |intact: &Option<bool>| if *intact == Some(true) { Fate::Top } else { Fate::Dissolved };
        let mut fates: Vec<_> = intact.iter().map(fate).collect();
        for id in derivation.steps().rev() {
            if fates[id.index()] != Fate::Dissolved {
                derivation
                    .step(id, grammar)
                    .children()
                    .for_each(|child| fates[child.index()] = Fate::Below);
            }
        }
        fates
    }
}

/// For each old item, a new one of its own with the same key. Most keep their order, and so need
/// no hashing.
fn pair_up<K: Eq + Hash>(
    [old_count, new_count]: [usize; 2],
    [old, new]: [&dyn Fn(usize) -> Option<K>; 2],
) -> Vec<Option<usize>> {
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
    pairs
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    #[test]
    fn as_many_items_as_can_be_are_paired_and_each_once() {
        let words = (0..5).flat_map(|n| vec![0..3u8; n].into_iter().multi_cartesian_product());
        for (old, new) in words.clone().cartesian_product(words) {
            let pairs = pair_up([old.len(), new.len()], [&|at| Some(old[at]), &|at| Some(new[at])]);
            let count = |word: &[u8], key| word.iter().filter(|&&it| it == key).count();
            let most: usize = (0..3).map(|key| count(&old, key).min(count(&new, key))).sum();
            assert_eq!(pairs.iter().flatten().unique().count(), most, "{old:?} {new:?}");
            assert_eq!(pairs.iter().flatten().count(), most);
            assert!(pairs.iter().zip(&old).all(|(at, &key)| at.is_none_or(|at| new[at] == key)));
        }
    }
}
