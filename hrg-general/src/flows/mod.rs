//! Puts sequences, branches and loops into the derivation of a flow of control.
//!
//! The derivation comes from the grammar's [`Skeleton`], in which each arrow either makes its box or
//! is a jump. It is taken apart into [`units`], one for each box. [`nesting`] finds their dominators
//! and natural loops, [`layout`] gives each its place, and [`emit`] writes the derivation by the
//! whole grammar. The layout only proposes: any layout is a derivation, if the grammar has jumps.

mod emit;
mod layout;
mod nesting;
mod units;

use hrg_core::{Derivation, FlowRole, Grammar, Graph, GraphBuilder, Lists, NodeId, Skeleton};

use layout::Layout;
use nesting::Nesting;
use units::Units;

/// The derivation by the whole grammar, with as few jumps as it can find. It is verified.
///
/// `None` if the graph needs a jump that the grammar lacks. There may then be another derivation.
pub fn structure(
    derivation: &Derivation,
    skeleton: &Skeleton,
    whole: &Grammar,
    graph: &Graph,
) -> Option<Derivation> {
    let units = Units::new(derivation, skeleton, graph.node_count());
    let has_loops = whole.rules().any(|rule| whole[rule].role() == Some(FlowRole::Loop));
    let layout = Layout::new(&units, &Nesting::new(&units, has_loops));
    let is_sound = |found: &Derivation| found.verify(whole, graph).is_ok();
    let structured = emit::emit(derivation, skeleton, whole, &units, &layout).filter(is_sound);
    // A context node of the grammar's own may be one that a sequence hands down, and no step has
    // a node twice.
    structured.or_else(|| skeleton.lift(derivation).filter(is_sound))
}

/// The graph with the mark of [`Skeleton::with_orphans`] on each node to which no path of arrows
/// leads from a root. `None` if there is no such node.
pub fn mark_orphans(graph: &Graph, skeleton: &Skeleton) -> Option<Graph> {
    let (terminals, marks) = (skeleton.grammar.terminals_of(graph), skeleton.root_marks());
    let edges = || {
        let all = graph.labelled_edges().filter(|it| graph.other_way(it.0).is_none());
        all.filter_map(|(_, label, nodes)| Some((terminals[label.index()]?, nodes)))
    };
    let arrows = || edges().filter(|it| skeleton.is_arrow[it.0.index()]);
    let heads = Lists::new(graph.node_count(), || arrows().map(|(_, it)| (it[0].index(), it[1])));
    let roots = edges().filter(|it| marks.contains(&it.0));
    let mut pending: Vec<NodeId> = roots.map(|(_, nodes)| nodes[0]).collect();
    let mut is_reached = vec![false; graph.node_count()];
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut is_reached[node.index()], true) {
            pending.extend(heads.get(node.index()));
        }
    }
    is_reached.contains(&false).then(|| {
        let mut marked = GraphBuilder::from(graph.clone());
        let orphans = graph.nodes().filter(|node| !is_reached[node.index()]);
        orphans.for_each(|node| _ = marked.edge(Skeleton::ORPHAN, &[node]));
        marked.finish()
    })
}
