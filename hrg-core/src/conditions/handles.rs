//! Finds the splits and joins that are the ends of two paths with nothing else in common.
//!
//! That takes the dominators from each split. So the graph is contracted first, as far as that
//! loses no such pair, and of one that is well nested nothing is left.

use hashbrown::HashSet;
use smallvec::SmallVec;

use super::digraph::{Digraph, Side};
use super::dominators::Dominators;
use crate::{Budget, Limit, NodeId};

/// A split and a join.
type Pair = [NodeId; 2];

/// The pairs, some of them twice.
pub(super) fn handles(
    digraph: &Digraph,
    [splits, joins]: [&[NodeId]; 2],
    budget: &mut Budget,
) -> Result<Vec<Pair>, Limit> {
    let mut kernel = Kernel::new(digraph, [splits, joins]);
    let mut pending: Vec<NodeId> = digraph.nodes().collect();
    while let Some(node) = pending.pop() {
        let before = pending.len();
        kernel.contract(node, &mut pending);
        budget.spend(1 + pending.len() - before)?;
    }
    let [splits, joins] = [(splits, Side::Out), (joins, Side::In)].map(|(nodes, side)| {
        nodes.iter().copied().filter(|&node| kernel.is_end(node, side)).collect::<Vec<_>>()
    });
    let left = Digraph::of_arrows(digraph.node_count(), kernel.arcs.iter().copied());
    kernel.pairs.extend(by_dominators(&left, [&splits, &joins], budget)?);
    Ok(kernel.pairs)
}

fn by_dominators(
    digraph: &Digraph,
    [splits, joins]: [&[NodeId]; 2],
    budget: &mut Budget,
) -> Result<Vec<Pair>, Limit> {
    let mut pairs = Vec::new();
    for &split in splits.iter().filter(|_| !joins.is_empty()) {
        let dominators = Dominators::new(digraph, &[split]);
        budget.spend(dominators.search.preorder.len() + joins.len())?;
        let is_paired = |&&join: &&NodeId| {
            let tails = digraph.arrows(join, Side::In).map(|arc| arc.other);
            let is_before =
                |&tail: &_| dominators.search.reaches(tail) && !dominators.dominates(join, tail);
            dominators.immediate(join) == Some(split) && tails.filter(is_before).count() > 1
        };
        pairs.extend(joins.iter().filter(is_paired).map(|&join| [split, join]));
    }
    Ok(pairs)
}

/// The arcs on one side of a node.
#[derive(Clone, Default)]
struct Fan {
    /// Their other ends, and some nodes that have been contracted.
    others: SmallVec<[NodeId; 4]>,
    degree: u32,
    /// Whether the two paths of a pair that is not yet found may be among them.
    is_end: bool,
}

/// A graph with no loops and no parallel arcs, and the pairs that were found on the way to it.
struct Kernel {
    arcs: HashSet<Pair>,
    fans: Vec<[Fan; 2]>,
    pairs: Vec<Pair>,
}

impl Kernel {
    fn new(digraph: &Digraph, ends: [&[NodeId]; 2]) -> Self {
        let fans = vec![Default::default(); digraph.node_count()];
        let arcs = HashSet::with_capacity(2 * digraph.node_count());
        let mut kernel = Self { arcs, fans, pairs: Vec::new() };
        for (nodes, side) in ends.into_iter().zip([Side::Out, Side::In]) {
            nodes.iter().for_each(|&node| kernel.fan(node, side).is_end = true);
        }
        for node in digraph.nodes() {
            digraph.arrows(node, Side::Out).for_each(|arc| kernel.add([node, arc.other]));
        }
        kernel
    }

    fn fan(&mut self, node: NodeId, side: Side) -> &mut Fan {
        &mut self.fans[node.index()][side as usize]
    }

    fn is_end(&mut self, node: NodeId, side: Side) -> bool {
        let fan = self.fan(node, side);
        // The arcs that it may yet take over from another node have that node in common.
        fan.is_end &= fan.degree > 1;
        fan.is_end
    }

    fn add(&mut self, [tail, head]: Pair) {
        if tail != head && self.arcs.insert([tail, head]) {
            for (node, side, other) in [(tail, Side::Out, head), (head, Side::In, tail)] {
                self.fan(node, side).others.push(other);
                self.fan(node, side).degree += 1;
            }
        } else if tail != head
            && self.fan(tail, Side::Out).is_end
            && self.fan(head, Side::In).is_end
        {
            self.pairs.push([tail, head]);
        }
    }

    /// Removes the arcs on one side of a node, and gives their other ends.
    fn take(&mut self, node: NodeId, side: Side) -> SmallVec<[NodeId; 4]> {
        let mut others = std::mem::take(self.fan(node, side)).others;
        others.retain(|other| self.arcs.remove(&arc(node, side, *other)));
        others.iter().for_each(|&other| self.fan(other, side.opposite()).degree -= 1);
        others
    }

    /// A node with one arc on some side is on a path only together with that arc's other end, and
    /// hands its arcs to it. Adds the nodes that have changed to `pending`.
    fn contract(&mut self, node: NodeId, pending: &mut Vec<NodeId>) {
        for (narrow, wide) in [(Side::In, Side::Out), (Side::Out, Side::In)] {
            if self.fan(node, narrow).degree > 1 || self.is_end(node, wide) {
                continue;
            }
            let others = &mut self.fans[node.index()][narrow as usize].others;
            others.retain(|other| self.arcs.contains(&arc(node, narrow, *other)));
            let heir = others.first().copied();
            if heir.is_some_and(|heir| self.is_end(heir, wide)) && self.fan(node, wide).degree > 1 {
                continue;
            }
            pending.extend(self.take(node, narrow));
            for other in self.take(node, wide) {
                heir.into_iter().for_each(|heir| self.add(arc(heir, wide, other)));
                pending.push(other);
            }
        }
    }
}

fn arc(node: NodeId, side: Side, other: NodeId) -> Pair {
    if side == Side::Out { [node, other] } else { [other, node] }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn contraction_loses_no_pair_and_makes_none() {
        let (mut rng, mut found) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..5000 {
            let count = rng.usize(1..12);
            let arcs = (0..rng.usize(..2 * count))
                .map(|_| [(); 2].map(|()| NodeId::new(rng.usize(..count))));
            let digraph = Digraph::of_arrows(count, arcs);
            let [splits, joins] =
                [(); 2].map(|()| digraph.nodes().filter(|_| rng.bool()).collect::<Vec<_>>());
            let [quick, plain] = [handles, by_dominators].map(|find| {
                BTreeSet::from_iter(
                    find(&digraph, [&splits, &joins], &mut Budget::unlimited()).unwrap(),
                )
            });
            assert_eq!(quick, plain);
            found += plain.len();
        }
        assert!(found > 1000, "{found}");
    }

    #[test]
    fn a_long_chain_of_blocks_takes_linear_work() {
        let block =
            |at: usize| [[0, 1], [0, 2], [1, 3], [2, 3], [3, 4]].map(|arc| arc.map(|end| at + end));
        let arcs = (0..10_000).step_by(4).flat_map(block).map(|arc| arc.map(NodeId::new));
        let digraph = Digraph::of_arrows(10_001, arcs);
        let all: Vec<_> = digraph.nodes().collect();
        let pairs =
            Budget::unlimited().within(100_000, |budget| handles(&digraph, [&all, &all], budget));
        assert_eq!(pairs.unwrap().unwrap().len(), 2500);
    }
}
