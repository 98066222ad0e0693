//! Whether all members of a grammar are connected, and whether a graph is.

use hrg_core::{Fault, Grammar, Graph, HANDFUL, NodeId, Rejection};
use itertools::Itertools;
use petgraph::unionfind::UnionFind;

/// By induction on derivations. Assume that each nonterminal connects all its nodes, and weaken
/// that until every rule bears it out. Then each inner node must hang on an attached one.
pub(super) fn members_are_connected(grammar: &Grammar) -> bool {
    // For each position of each symbol, the first position that it is always connected to.
    let mut groups: Vec<Vec<usize>> =
        grammar.symbols().map(|symbol| vec![0; grammar[symbol].arity()]).collect();
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for rule in grammar.rules().rev().map(|rule| &grammar[rule]) {
            let mut pieces = UnionFind::<usize>::new(rule.nodes().len());
            for literal in rule.rhs() {
                if literal.nodes.is_empty() && !grammar.is_terminal(literal.symbol) {
                    return false;
                }
                for (node, &first) in literal.nodes.iter().zip(&groups[literal.symbol.index()]) {
                    pieces.union(node.index(), literal.nodes[first].index());
                }
            }
            let (old, arity) = (&mut groups[rule.lhs().symbol.index()], rule.lhs().nodes.len());
            if !rule
                .inner_nodes()
                .all(|node| (0..arity.max(1)).any(|at| pieces.equiv(at, node.index())))
            {
                return false;
            }
            let first = |at| {
                (0..at)
                    .find(|&other| old[other] == old[at] && pieces.equiv(other, at))
                    .unwrap_or(at)
            };
            let new: Vec<usize> = (0..arity).map(first).collect();
            changed |= std::mem::replace(old, new) != *old;
        }
    }
    true
}

/// Blames the first node of each of the smallest pieces and of the largest, and edges of the former.
pub(super) fn disconnected(graph: &Graph) -> Option<Rejection> {
    let mut union = UnionFind::<u32>::new(graph.node_count());
    let mut pieces = graph.node_count();
    let mut connect = |nodes: &[NodeId]| {
        for pair in nodes.windows(2) {
            pieces -= usize::from(union.union(pair[0].index() as u32, pair[1].index() as u32));
        }
    };
    graph.labelled_edges().for_each(|(_, _, nodes)| connect(nodes));
    graph.undirected().iter().for_each(|(_, nodes)| connect(nodes));
    if pieces < 2 {
        return None;
    }
    let piece = union.into_labeling();
    let mut sizes = vec![0u32; piece.len()];
    piece.iter().for_each(|&piece| sizes[piece as usize] += 1);
    let mut firsts = graph
        .nodes()
        .filter_map(|node| {
            Some((
                std::num::NonZero::new(std::mem::take(&mut sizes[piece[node.index()] as usize]))?,
                node,
            ))
        })
        .collect_vec();
    firsts.sort_by_key(|&(size, node)| (size, std::cmp::Reverse(node)));
    let largest = firsts.pop().map(|(_, node)| node);
    let smallest = firsts.iter().map(|&(_, node)| node).take(HANDFUL - 1).sorted().collect_vec();
    let is_apart =
        |node: &NodeId| smallest.iter().any(|first| piece[first.index()] == piece[node.index()]);
    let edges = graph.edges().filter(|&edge| graph.attached(edge).first().is_some_and(is_apart));
    let edges = edges.take(HANDFUL / 2).collect();
    Some(Rejection::new(
        Fault::Disconnected { pieces },
        edges,
        smallest.into_iter().chain(largest).collect(),
    ))
}
