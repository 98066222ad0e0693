//! Finds the splits and joins that are the ends of two paths with nothing else in common.
//!
//! That takes the dominators from each split. So the graph is contracted first, as far as that
//! loses no such pair, and of one that is well nested nothing is left.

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
    if splits.is_empty() || joins.is_empty() {
        return Ok(Vec::new());
    }
    let mut kernel = Kernel::new(digraph, [splits, joins], budget)?;
    let mut pending: Vec<NodeId> = digraph.nodes().collect();
    while let Some(node) = pending.pop() {
        kernel.contract(node, &mut pending, budget)?;
    }
    let [splits, joins] = [(splits, Side::Out), (joins, Side::In)].map(|(nodes, side)| {
        nodes.iter().copied().filter(|&node| kernel.is_end(node, side)).collect::<Vec<_>>()
    });
    if !splits.is_empty() && !joins.is_empty() {
        let arrows = kernel.links.iter().filter(|link| link.is_there).map(|link| link.ends);
        let left = Digraph::of_arrows(digraph.node_count(), arrows);
        kernel.pairs.extend(by_dominators(&left, [&splits, &joins], budget)?);
    }
    Ok(kernel.pairs)
}

fn by_dominators(
    digraph: &Digraph,
    [splits, joins]: [&[NodeId]; 2],
    budget: &mut Budget,
) -> Result<Vec<Pair>, Limit> {
    let mut pairs = Vec::new();
    for &split in splits {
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

crate::id!(LinkId(u32));

/// An arc of the kernel. It is in the list of its tail and in that of its head, and leaves each when
/// that is next walked after its removal.
struct Link {
    ends: Pair,
    next: [Option<LinkId>; 2],
    is_there: bool,
}

/// The arcs on one side of a node.
#[derive(Clone, Copy, Default)]
struct Fan {
    first: Option<LinkId>,
    degree: u32,
    /// Whether the two paths of a pair that is not yet found may be among them.
    is_end: bool,
}

/// A graph with no loops and no parallel arcs, and the pairs that were found on the way to it.
struct Kernel {
    links: Vec<Link>,
    fans: Vec<[Fan; 2]>,
    pairs: Vec<Pair>,
}

impl Kernel {
    fn new(digraph: &Digraph, ends: [&[NodeId]; 2], budget: &mut Budget) -> Result<Self, Limit> {
        let fans = vec![Default::default(); digraph.node_count()];
        let links = Vec::with_capacity(3 * digraph.node_count());
        let mut kernel = Self { links, fans, pairs: Vec::new() };
        for (nodes, side) in ends.into_iter().zip([Side::Out, Side::In]) {
            nodes.iter().for_each(|&node| kernel.fan(node, side).is_end = true);
        }
        for node in digraph.nodes() {
            for arc in digraph.arrows(node, Side::Out) {
                kernel.add([node, arc.other], budget)?;
            }
        }
        Ok(kernel)
    }

    #[inline(always)]
    fn fan(&mut self, node: NodeId, side: Side) -> &mut Fan {
        &mut self.fans[node.index()][side as usize]
    }

    #[inline(always)]
    fn is_end(&mut self, node: NodeId, side: Side) -> bool {
        let fan = self.fan(node, side);
        // The arcs that it may yet take over from another node have that node in common.
        fan.is_end &= fan.degree > 1;
        fan.is_end
    }

    /// The first arc of a list that is still there.
    fn first(&mut self, node: NodeId, side: Side) -> Option<LinkId> {
        let first = self.fan(node, side).first;
        self.fan(node, side).first = self.skip_removed(first, side);
        self.fan(node, side).first
    }

    #[inline(always)]
    fn skip_removed(&self, mut at: Option<LinkId>, side: Side) -> Option<LinkId> {
        while let Some(link) = at.map(|id| &self.links[id.index()])
            && !link.is_there
        {
            at = link.next[side as usize];
        }
        at
    }

    /// It walks the shorter of the two lists.
    fn has(&mut self, ends: Pair, budget: &mut Budget) -> Result<bool, Limit> {
        let is_shorter = self.fan(ends[0], Side::Out).degree < self.fan(ends[1], Side::In).degree;
        let side = if is_shorter { Side::Out } else { Side::In };
        let mut at = self.first(ends[side as usize], side);
        while let Some(id) = at
            && self.links[id.index()].ends != ends
        {
            budget.spend(1)?;
            at = self.skip_removed(self.links[id.index()].next[side as usize], side);
            self.links[id.index()].next[side as usize] = at;
        }
        Ok(at.is_some())
    }

    fn add(&mut self, ends @ [tail, head]: Pair, budget: &mut Budget) -> Result<(), Limit> {
        if tail == head {
            return Ok(());
        }
        if !self.has(ends, budget)? {
            let id = LinkId::new(self.links.len());
            let mut enter = |node, side| {
                self.fan(node, side).degree += 1;
                self.fan(node, side).first.replace(id)
            };
            let next = [enter(tail, Side::Out), enter(head, Side::In)];
            self.links.push(Link { ends, next, is_there: true });
        } else if self.fan(tail, Side::Out).is_end && self.fan(head, Side::In).is_end {
            self.pairs.push(ends);
        }
        budget.spend(1)
    }

    /// Removes an arc on one side of a node, and gives its other end.
    fn take(&mut self, node: NodeId, side: Side) -> Option<NodeId> {
        let id = self.first(node, side)?;
        let Link { ends, is_there, .. } = &mut self.links[id.index()];
        let other = ends[side.opposite() as usize];
        *is_there = false;
        self.fan(node, side).degree -= 1;
        self.fan(other, side.opposite()).degree -= 1;
        Some(other)
    }

    /// A node with one arc on some side is on a path only together with that arc's other end, and
    /// hands its arcs to it. Adds the nodes that have changed to `pending`.
    fn contract(
        &mut self,
        node: NodeId,
        pending: &mut Vec<NodeId>,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        for narrow in [Side::In, Side::Out] {
            let wide = narrow.opposite();
            if self.fan(node, narrow).degree > 1 || self.is_end(node, wide) {
                continue;
            }
            let heir =
                self.first(node, narrow).map(|id| self.links[id.index()].ends[wide as usize]);
            if heir.is_some_and(|heir| self.is_end(heir, wide)) && self.fan(node, wide).degree > 1 {
                continue;
            }
            pending.extend(self.take(node, narrow));
            while let Some(other) = self.take(node, wide) {
                if let Some(heir) = heir {
                    self.add(
                        if wide == Side::Out { [heir, other] } else { [other, heir] },
                        budget,
                    )?;
                }
                pending.push(other);
            }
            break;
        }
        budget.spend(1)
    }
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
