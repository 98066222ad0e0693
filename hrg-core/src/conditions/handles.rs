//! Finds the splits and joins that are the ends of two paths with nothing else in common.
//!
//! That takes the dominators from each split. So the graph is contracted first, as far as that
//! loses no such pair, and of one that is well nested nothing is left.

use super::digraph::{Digraph, Side};
use super::dominators::Dominators;
use crate::{Budget, Limit, NodeId};

/// So many arcs may be handed even to a node that has fewer.
const FEW_ARCS: u32 = 4;

/// A split and a join.
type Pair = [NodeId; 2];

/// Each join that is in a pair, with one or more of its splits, the first among them. A path may go on from the first nodes of `circuit` to the others.
pub(super) fn handles(
    digraph: &Digraph,
    [splits, joins]: [&[NodeId]; 2],
    circuit: [&[NodeId]; 2],
    budget: &mut Budget,
) -> Result<Vec<Pair>, Limit> {
    if splits.is_empty() || joins.is_empty() {
        return Ok(Vec::new());
    }
    let mut kernel = Kernel::new(digraph, [splits, joins], circuit, budget)?;
    let mut pending: Vec<NodeId> = NodeId::first(kernel.fans.len()).collect();
    while let Some(node) = pending.pop() {
        kernel.contract(node, &mut pending, budget)?;
    }
    kernel.finish(budget)
}

/// Each join with the first of its splits. It searches from the splits or from the joins, whichever are fewer.
fn by_dominators(
    digraph: &Digraph,
    [splits, joins]: [&[NodeId]; 2],
    budget: &mut Budget,
) -> Result<Vec<Pair>, Limit> {
    let (side, roots, others) = match splits.len() <= joins.len() {
        true => (Side::Out, splits, joins),
        false => (Side::In, joins, splits),
    };
    let mut firsts: Vec<Option<NodeId>> = vec![None; digraph.node_count()];
    for &root in roots {
        let dominators = Dominators::new(digraph, &[root], side);
        budget.spend(digraph.node_count())?;
        let is_paired = |&&other: &&NodeId| {
            let tails = digraph.arrows(other, side.opposite()).map(|arc| arc.other);
            let is_before =
                |&tail: &_| dominators.search.reaches(tail) && !dominators.dominates(other, tail);
            dominators.immediate(other) == Some(root) && tails.filter(is_before).count() > 1
        };
        for [split, join] in others.iter().filter(is_paired).map(|&other| arc(root, side, other)) {
            firsts[join.index()] = Some(firsts[join.index()].map_or(split, |it| it.min(split)));
        }
    }
    Ok(joins.iter().filter_map(|&join| Some([firsts[join.index()]?, join])).collect())
}

/// The ends of an arc on one side of a node.
fn arc(node: NodeId, side: Side, other: NodeId) -> Pair {
    if side == Side::Out { [node, other] } else { [other, node] }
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
    fn new(
        digraph: &Digraph,
        marked: [&[NodeId]; 2],
        [ends, starts]: [&[NodeId]; 2],
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        // One more node closes the circuit.
        let fans = vec![Default::default(); digraph.node_count() + 1];
        let links = Vec::with_capacity(3 * digraph.node_count());
        let mut kernel = Self { links, fans, pairs: Vec::new() };
        for (nodes, side) in marked.into_iter().zip([Side::Out, Side::In]) {
            nodes.iter().for_each(|&node| kernel.fan(node, side).is_end = true);
        }
        let mut is_on_circuit = vec![false; digraph.node_count()];
        ends.iter().chain(starts).for_each(|node| is_on_circuit[node.index()] = true);
        // Most nodes only pass a path on. Each of these has one way in, and so is skipped once.
        let onward = |node| match (digraph.arcs(node, Side::In), digraph.arcs(node, Side::Out)) {
            ([before], [after]) if !before.is_line && !after.is_line => Some(after.other),
            _ => None,
        };
        let onward = |node: NodeId| onward(node).filter(|_| !is_on_circuit[node.index()]);
        let mut last_tails = vec![None; digraph.node_count()];
        for tail in digraph.nodes().filter(|&node| onward(node).is_none()) {
            for arc in digraph.arcs(tail, Side::Out).iter().filter(|arc| !arc.is_line) {
                let mut head = arc.other;
                while let Some(next) = onward(head) {
                    head = next;
                }
                let is_known = last_tails[head.index()].replace(tail) == Some(tail);
                kernel.enter([tail, head], is_known);
            }
        }
        let circuit = NodeId::new(digraph.node_count());
        ends.iter().try_for_each(|&end| kernel.add([end, circuit], budget))?;
        starts.iter().try_for_each(|&start| kernel.add([circuit, start], budget))?;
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
    #[inline(always)]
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

    fn add(&mut self, ends: Pair, budget: &mut Budget) -> Result<(), Limit> {
        let is_known = self.has(ends, budget)?;
        self.enter(ends, is_known);
        budget.hold(size_of::<Link>() * self.links.capacity())?;
        budget.spend(1)
    }

    #[inline(always)]
    fn enter(&mut self, ends @ [tail, head]: Pair, is_known: bool) {
        if tail == head {
            return;
        }
        if !is_known {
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
        if self.fan(node, Side::In).degree + self.fan(node, Side::Out).degree == 0 {
            return Ok(());
        }
        for &narrow in &[Side::In, Side::Out] {
            let wide = narrow.opposite();
            if self.fan(node, narrow).degree > 1 || self.is_end(node, wide) {
                continue;
            }
            let heir =
                self.first(node, narrow).map(|id| self.links[id.index()].ends[wide as usize]);
            if heir.is_some_and(|heir| self.is_end(heir, wide)) && self.fan(node, wide).degree > 1 {
                continue;
            }
            // Along a chain, a growing heap of arcs would be handed on from each node to the next.
            let handed = self.fan(node, wide).degree;
            if heir.is_some_and(|heir| handed > self.fan(heir, wide).degree.max(FEW_ARCS)) {
                continue;
            }
            pending.extend(self.take(node, narrow));
            while let Some(other) = self.take(node, wide) {
                if let Some(heir) = heir {
                    self.add(arc(heir, wide, other), budget)?;
                }
                pending.push(other);
            }
            break;
        }
        budget.spend(1)
    }

    /// All pairs, with those of what is left.
    fn finish(mut self, budget: &mut Budget) -> Result<Vec<Pair>, Limit> {
        let has_arc = |node: &NodeId| self.fans[node.index()].iter().any(|fan| fan.degree > 0);
        let left: Vec<NodeId> = NodeId::first(self.fans.len()).filter(has_arc).collect();
        let [splits, joins] = [Side::Out, Side::In].map(|side| {
            let numbers = NodeId::first(left.len());
            numbers.filter(|number| self.is_end(left[number.index()], side)).collect::<Vec<_>>()
        });
        if !splits.is_empty() && !joins.is_empty() {
            let number = |node| NodeId::new(left.partition_point(|&other| other < node));
            let links = self.links.iter().filter(|link| link.is_there);
            let digraph = Digraph::of_arrows(left.len(), links.map(|link| link.ends.map(number)));
            let pairs = by_dominators(&digraph, [&splits, &joins], budget)?;
            self.pairs.extend(pairs.iter().map(|pair| pair.map(|number| left[number.index()])));
        }
        Ok(self.pairs)
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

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
            let (ends, budget) = ([&*splits, &*joins], &mut Budget::unlimited());
            let [quick, plain] =
                [handles(&digraph, ends, [&[]; 2], budget), by_dominators(&digraph, ends, budget)]
                    .map(|pairs| {
                        pairs.unwrap().into_iter().sorted().unique_by(|pair| pair[1]).collect_vec()
                    });
            assert_eq!(quick, plain);
            found += plain.len();
        }
        assert!(found > 1000, "{found}");
    }

    /// Each check fails into a rung of a second chain. One block follows.
    #[test]
    fn a_ladder_takes_linear_work() {
        let rung = |at: usize| [[0, 1], [0, 2], [1, 3]].map(|arc| arc.map(|end| at + end));
        let block = [[0, 2], [0, 3], [2, 4], [3, 4]].map(|arc| arc.map(|end| 20_000 + end));
        let arcs = (0..20_000).step_by(2).flat_map(rung).chain(block);
        let digraph = Digraph::of_arrows(20_005, arcs.map(|arc| arc.map(NodeId::new)));
        let checks = (0..20_000).step_by(2).map(NodeId::new).collect_vec();
        let [start, rungs_end, fork, join] = [0, 20_001, 20_000, 20_004].map(NodeId::new);
        for (splits, expected) in [(&*checks, vec![]), (&[fork], vec![[fork, join]])] {
            let search = |budget: &mut _| {
                handles(&digraph, [splits, &[join]], [&[rungs_end, join], &[start]], budget)
            };
            assert_eq!(Budget::unlimited().within(1_000_000, search).unwrap(), Some(expected));
        }
    }

    #[test]
    fn a_long_chain_of_blocks_takes_linear_work() {
        let block =
            |at: usize| [[0, 1], [0, 2], [1, 3], [2, 3], [3, 4]].map(|arc| arc.map(|end| at + end));
        let arcs = (0..10_000).step_by(4).flat_map(block).map(|arc| arc.map(NodeId::new));
        let digraph = Digraph::of_arrows(10_001, arcs);
        let all: Vec<_> = digraph.nodes().collect();
        let pairs = Budget::unlimited()
            .within(100_000, |budget| handles(&digraph, [&all, &all], [&[]; 2], budget));
        assert_eq!(pairs.unwrap().unwrap().len(), 2500);
    }
}
