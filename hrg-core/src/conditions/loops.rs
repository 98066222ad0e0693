//! Finds the joins that are not nested with the loops that they lie on.

use super::digraph::{Components, Digraph, Side};
use super::dominators::Dominators;
use crate::{Budget, Limit, NodeId};

/// Those of `joins` that lie on a cycle which avoids their immediate dominator. Backwards they are splits.
///
/// Such a cycle stays below that node in the tree. It may leave the subtree of a child anywhere, and
/// enters it only at the child. So it shows as a cycle among the children.
pub(super) fn on_short_cycles(
    digraph: &Digraph,
    side: Side,
    tree: &Dominators,
    mut joins: Vec<NodeId>,
) -> Vec<NodeId> {
    let (preorder, mut depths) = (tree.preorder(), vec![0; digraph.node_count()]);
    for &node in &preorder {
        depths[node.index()] = tree.immediate(node).map_or(0, |above| depths[above.index()] + 1);
    }
    let (mut path, mut arcs) = (Vec::new(), Vec::new());
    for &tail in &preorder {
        path.truncate(depths[tail.index()]);
        path.push(tail);
        for arc in digraph.arcs(tail, side) {
            if !arc.is_line
                && let Some(&sibling) = path.get(depths[arc.other.index()])
            {
                arcs.push([sibling, arc.other]);
            }
        }
    }
    let siblings = Digraph::of_arrows(digraph.node_count(), arcs.into_iter());
    let components = siblings.components(&|_| true);
    joins.retain(|&join| is_on_cycle(&siblings, &components, join));
    joins
}

/// Each join on a cycle that does not post-dominate some node between its immediate dominator and
/// itself, after that node.
pub(super) fn leaks(
    digraph: &Digraph,
    [forwards, backwards]: [&Dominators; 2],
    joins: &[NodeId],
    budget: &mut Budget,
) -> Result<Vec<[NodeId; 2]>, Limit> {
    let (mut leaks, mut seen_by) = (Vec::new(), vec![None; digraph.node_count()]);
    for &join in joins {
        let Some(split) = forwards.immediate(join) else { continue };
        let is_open = backwards.search.reaches(join) && !backwards.dominates(join, split);
        let mut pending = Vec::from_iter(is_open.then_some(join));
        while let Some(node) = pending.pop() {
            budget.spend(1 + digraph.arcs(node, Side::In).len())?;
            if !backwards.dominates(join, node) {
                leaks.push([node, join]);
                break;
            }
            let tails = digraph.arrows(node, Side::In).map(|arc| arc.other);
            let tails = tails.filter(|&tail| tail != split && forwards.search.reaches(tail));
            pending.extend(tails.filter(|tail| seen_by[tail.index()].replace(join) != Some(join)));
        }
    }
    if !leaks.is_empty() {
        let components = digraph.components(&|arc| !arc.is_line);
        leaks.retain(|&[_, join]| is_on_cycle(digraph, &components, join));
    }
    Ok(leaks)
}

fn is_on_cycle(digraph: &Digraph, components: &Components, node: NodeId) -> bool {
    digraph.arrows(node, Side::Out).any(|arc| components.are_joined(arc.other, node))
}
