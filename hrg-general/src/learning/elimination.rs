//! An order in which to remove a graph's nodes, which stands for a tree decomposition: a node's bag
//! holds its neighbours at that time, and removing it joins them all.
//!
//! The least width is NP-hard to find. This is the usual heuristic, which takes the node that adds
//! the fewest new pairs of neighbours (Bodlaender and Koster, *Treewidth computations I*, 2010).

use std::cmp::Reverse;
use std::collections::BTreeSet;

use hashbrown::HashSet;
use hrg_core::{Budget, Graph, Limit, NodeId};
use itertools::Itertools;

/// Counting new pairs is quadratic in the neighbours, so a node with more waits for all others.
const COUNTED: usize = 16;

/// The least comes first. The first node, which is a sentence's top, comes last.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Cost {
    is_top: bool,
    fill: usize,
    degree: usize,
    node: Reverse<NodeId>,
}

/// The order, unless some node would have more than `widest` neighbours.
pub(super) fn order(
    graph: &Graph,
    widest: usize,
    budget: &mut Budget,
) -> Result<Option<Vec<NodeId>>, Limit> {
    let mut near = Neighbours { of: vec![HashSet::new(); graph.node_count()], pairs: 0 };
    for edge in graph.edges() {
        let nodes = graph.attached(edge).iter().copied().unique().collect_vec();
        if nodes.len() > widest + 1 {
            return Ok(None);
        }
        near.join(&nodes, budget)?;
    }
    let mut costs = graph.nodes().map(|node| near.cost(node)).collect_vec();
    let mut queue: BTreeSet<Cost> = costs.iter().copied().collect();
    let mut order = Vec::with_capacity(graph.node_count());
    while let Some(Cost { node: Reverse(node), degree, .. }) = queue.pop_first() {
        if degree > widest {
            return Ok(None);
        }
        let bag = Vec::from_iter(std::mem::take(&mut near.of[node.index()]));
        bag.iter().for_each(|other| _ = near.of[other.index()].remove(&node));
        near.join(&bag, budget)?;
        for &other in &bag {
            queue.remove(&costs[other.index()]);
            costs[other.index()] = near.cost(other);
            queue.insert(costs[other.index()]);
        }
        order.push(node);
    }
    Ok(Some(order))
}

struct Neighbours {
    of: Vec<HashSet<NodeId>>,
    pairs: usize,
}

impl Neighbours {
    fn join(&mut self, nodes: &[NodeId], budget: &mut Budget) -> Result<(), Limit> {
        for (&a, &b) in nodes.iter().tuple_combinations() {
            self.of[a.index()].insert(b);
            self.pairs += usize::from(self.of[b.index()].insert(a));
        }
        budget.hold(size_of_val(&self.of[..]) + 4 * self.pairs * size_of::<NodeId>())?;
        budget.spend(1 + nodes.len().pow(2))
    }

    fn cost(&self, node: NodeId) -> Cost {
        let own = &self.of[node.index()];
        let is_new = |(a, b): &(&NodeId, &NodeId)| !self.of[a.index()].contains(*b);
        let fill = (own.len() <= COUNTED).then(|| own.iter().tuple_combinations().filter(is_new));
        let fill = fill.map_or(usize::MAX, Iterator::count);
        Cost { is_top: node.index() == 0, fill, degree: own.len(), node: Reverse(node) }
    }
}
