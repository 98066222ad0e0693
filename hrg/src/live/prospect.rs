//! What would come of an arrow that is yet to be drawn.

use hrg_core::{Graph, GraphBuilder, Reading};
use hrg_diagram::{DrawnGraph, Role};
use serde::Serialize;

/// What one more arrow would make of a diagram.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
pub enum Prospect {
    /// It would be accepted.
    Accepted,
    /// It would not, but further boxes and arrows may mend it.
    Open,
    /// It is proven that no further boxes and arrows would.
    DeadEnd,
}

/// What follows if a port cannot be told. Only one that is unclear may yet become clear.
pub(super) fn of_findings(drawn: &DrawnGraph) -> Option<Prospect> {
    let mut faults = drawn.diagram()?.findings().iter().filter(|it| it.is_fault).peekable();
    faults.peek()?;
    Some(if faults.all(|it| it.name == "unclear_port") {
        Prospect::Open
    } else {
        Prospect::DeadEnd
    })
}

/// The part of a diagram's graph that stays when boxes and arrows are added. Marks may move, and in
/// other readings a box's edge depends on its arrows.
pub(super) fn lasting(drawn: &DrawnGraph) -> Option<Graph> {
    matches!(drawn.reading()?, Reading::Arrows | Reading::Boxes | Reading::Ports).then_some(())?;
    let (graph, mut builder) = (drawn.graph(), GraphBuilder::new());
    graph.nodes().for_each(|_| _ = builder.unnamed_node());
    for edge in graph.edges().filter(|&edge| drawn.edge(edge).role() == Role::Itself) {
        builder.copy_edge(graph.label_name(graph.label(edge)), (graph, edge), |node| node);
    }
    Some(builder.finish())
}
