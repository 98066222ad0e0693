//! Says where a run ended.

use hrg_core::{EdgeId, Expected, Fault, Graph, HANDFUL, NodeId, Place, Rejection};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use super::rest::Rest;
use super::run::End;
use super::tables::Move;
use crate::generator::{Seen, StateId};

pub(super) fn blame(end: End, rest: &Rest<'_>) -> Rejection {
    match end {
        End::Stuck(state, params) => stuck(state, &params, rest),
        End::LeftOver | End::Accepted => left_over(rest),
    }
}

fn stuck(state: StateId, params: &[NodeId], rest: &Rest<'_>) -> Rejection {
    let input = rest.input;
    let place = |seen: &Seen| match seen {
        Seen::Param(param) => Place::Node(params[param.index()]),
        Seen::Read => Place::Any,
        Seen::Unread => Place::New,
    };
    let moves = &rest.tables.moves[rest.tables.rows[state.index()].moves.clone()];
    let shifts = moves.iter().filter_map(|candidate| match candidate {
        Move::Shift(shift) => Some(&shift.goto.literal),
        Move::Reduce(_) => None,
    });
    let expected = shifts.map(|literal| {
        Expected::new(input.shapes[literal.shape].symbol, literal.nodes.iter().map(place).collect())
    });
    let expected: Vec<Expected> = expected.collect();
    let is_named =
        |&node: &NodeId| expected.iter().any(|edge| edge.nodes.contains(&Place::Node(node)));
    let mut nodes: Vec<NodeId> = params.iter().copied().filter(is_named).collect();
    if nodes.is_empty() {
        nodes = params.to_vec();
    }
    let touches =
        |&edge: &EdgeId| input.graph.ways(edge).flatten().any(|node| nodes.contains(node));
    let (read, unread): (Vec<_>, Vec<_>) = input
        .graph
        .edges()
        .filter(touches)
        .partition(|edge| rest.read.edges.contains(edge.index()));
    let (fault, mut edges) =
        if unread.is_empty() { (Fault::Incomplete, read) } else { (Fault::Unexpected, unread) };
    edges.truncate(HANDFUL);
    Rejection::new(fault, edges, nodes).expecting(expected)
}

/// Of the unread edges, the first of those that are tied most closely to what did parse.
fn left_over(rest: &Rest<'_>) -> Rejection {
    let (graph, read) = (rest.input.graph, &rest.read);
    let is_read = |node: &NodeId| read.nodes.contains(node.index());
    let unread = || graph.edges().filter(|edge| !read.edges.contains(edge.index()));
    let ties = |&edge: &EdgeId| graph.attached(edge).iter().filter(|node| is_read(node)).count();
    let Some(most) = unread().map(|edge| ties(&edge)).max() else {
        let nodes = graph.nodes().filter(|node| !is_read(node)).take(HANDFUL);
        return Rejection::new(Fault::LeftOver, Vec::new(), nodes.collect());
    };
    let edges: Vec<EdgeId> = unread().filter(|edge| ties(edge) == most).take(HANDFUL / 2).collect();
    Rejection::on_edges(Fault::LeftOver, edges, graph)
}

/// A start is mostly a node that no edge enters, so a loop is where to look for it.
pub(super) fn no_start(graph: &Graph) -> Rejection {
    let arrows = || {
        graph
            .labelled_edges()
            .filter_map(|(edge, _, nodes)| Some((edge, *nodes.first()?, *nodes.get(1)?)))
    };
    let digraph = DiGraph::<(), ()>::from_edges(
        arrows().map(|(_, from, to)| (from.index() as u32, to.index() as u32)),
    );
    let mut in_loop = vec![false; graph.node_count()];
    let first = kosaraju_scc(&digraph).into_iter().rfind(|nodes| nodes.len() > 1);
    first.iter().flatten().for_each(|node| in_loop[node.index()] = true);
    let edges = arrows().filter(|(_, from, to)| in_loop[from.index()] && in_loop[to.index()]);
    Rejection::on_edges(Fault::NoStart, edges.map(|(edge, ..)| edge).take(HANDFUL).collect(), graph)
}
