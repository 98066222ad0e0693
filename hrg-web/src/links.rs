//! What the JSON of a tree does not tell, and `js/tree.ts` needs to answer as Rust's tree does.

use hrg::Report;
use hrg::json::Naming;
use hrg::outline::Row;
use hrg::tree::{Part, Step};
use serde::Serialize;

/// What a `Tree` is made from, beside the JSON. Its shape may change with any version.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Links<'a, N, E> {
    /// For each node of the graph, the caller's id of its box, or else of the node.
    nodes: Vec<N>,
    /// For each node, the port that it is.
    ports: Vec<Option<String>>,
    /// The caller's id of each edge.
    edges: Vec<E>,
    /// The name of each part before those of its own parts, which `null` ends. JSON gathers the
    /// parts by their names, and so loses their order in a repetition such as `(A(x) B(x))*`.
    order: Vec<Option<&'a str>>,
    /// Each box with its step. Steps are counted along a walk.
    homes: Vec<(N, usize)>,
    /// The step of each row of the outline.
    rows: Vec<usize>,
}

pub fn of<'a, T: Naming>(
    report: &Report<'_>,
    roots: &[Step<'a>],
    rows: &[Row],
    names: &T,
) -> Links<'a, T::Node, T::Edge> {
    let (graph, drawn) = (report.input().graph(), report.input().drawn());
    let numbers: Vec<_> = roots.iter().flat_map(|root| root.walk()).map(Step::number).collect();
    let position = |number: usize| numbers.partition_point(|&other| other < number);
    let home = |id: &str| Some(position(report.find(id)?.number()));
    let box_of = |node| drawn.node(node).element().map(|it| it.id());
    let own = |node| box_of(node).map_or_else(|| names.node(node), |id| names.r#box(id));

    let of_nodes = graph.nodes().filter_map(|node| {
        let step = box_of(node).map_or_else(|| home(&graph.node_name(node)), home)?;
        Some((own(node), step))
    });
    // Where a box is an edge, it may have no node of its own.
    let of_edges = graph.edges().filter_map(|edge| {
        let id = drawn.edge(edge).element()?.id();
        home(id).map(|step| (names.r#box(id), step))
    });
    Links {
        nodes: graph.nodes().map(own).collect(),
        ports: graph.nodes().map(|node| drawn.port(node)).collect(),
        edges: graph.edges().map(|edge| names.edge(edge)).collect(),
        order: order(roots),
        homes: of_nodes.chain(of_edges).collect(),
        rows: rows.iter().map(|row| position(row.step)).collect(),
    }
}

fn order<'a>(roots: &[Step<'a>]) -> Vec<Option<&'a str>> {
    let mut pending: Vec<_> = roots.iter().rev().map(|&it| Some(("", Part::Step(it)))).collect();
    let mut order = Vec::new();
    while let Some(next) = pending.pop() {
        order.push(next.map(|(name, _)| name));
        let first = pending.len();
        match next {
            Some((_, Part::Step(step))) => pending.extend(step.parts().map(Some).chain([None])),
            Some((_, Part::Group(group))) => pending.extend(group.parts().map(Some).chain([None])),
            _ => {}
        }
        pending[first..].reverse();
    }
    order
}
