//! Follows what a node waits for, back to the cause.

use hrg_core::{EdgeId, Graph, NodeId};

/// The cycle that the walk runs into, from the awaited to the waiting, or else the node that waits
/// for nothing. `awaited` tells the edge by which a node waits, and for which node.
pub fn walk_back(
    graph: &Graph,
    mut node: NodeId,
    awaited: impl Fn(NodeId) -> Option<(EdgeId, NodeId)>,
) -> Result<Vec<(EdgeId, NodeId)>, NodeId> {
    let (mut path, mut is_passed) = (Vec::new(), vec![false; graph.node_count()]);
    while !std::mem::replace(&mut is_passed[node.index()], true) {
        let (edge, before) = awaited(node).ok_or(node)?;
        path.push((edge, node));
        node = before;
    }
    let mut cycle: Vec<_> = path.into_iter().skip_while(|&(_, passed)| passed != node).collect();
    cycle.reverse();
    Ok(cycle)
}
