//! What is simply wrong: a graph breaks a fact that holds of every member. Each is a proof.

mod connected;
mod degrees;

use std::sync::Arc;

use hrg_core::{EdgeId, Expected, Fault, Graph, HANDFUL, Place, Rejection, SymbolId, side_by_side};
use itertools::Itertools;

use connected::{disconnected, members_are_connected};
pub(crate) use degrees::{Degrees, all_degrees, fits, misfit, start_roles};
use degrees::{degree_fault, overflows};
use hrg_core::shapes::Input;
use hrg_core::shapes::{Interval, ShapedGrammar};

/// What holds of every member of a grammar.
#[derive(Debug)]
pub(crate) struct Facts {
    shaped: Arc<ShapedGrammar>,
    is_connected: bool,
}

impl Facts {
    pub fn new(shaped: Arc<ShapedGrammar>) -> Self {
        let grammar = &shaped.grammar;
        Self { is_connected: !grammar.is_contextual() && members_are_connected(grammar), shaped }
    }

    /// The edges that no rule makes, as a fault for each label. The engines rely on there being none.
    pub fn foreign_edge(input: &Input<'_>) -> Option<Rejection> {
        let graph = input.graph;
        let mut known = 0;
        input.for_each_way(|_| known += 1);
        if known == graph.edge_count() + graph.undirected().len() {
            return None;
        }
        let is_foreign = |&edge: &EdgeId| input.ways_of(edge).next().is_none();
        let mut by_label = vec![Vec::new(); graph.labels().len()];
        for edge in graph.edges().filter(is_foreign) {
            let edges = &mut by_label[graph.label(edge).index()];
            edges.extend((edges.len() < HANDFUL).then_some(edge));
        }
        let terminals = input.grammar.terminals_of(graph);
        let labels = by_label.into_iter().zip(terminals).filter(|(edges, _)| !edges.is_empty());
        Rejection::of_all(labels.sorted_by_key(|(edges, _)| edges[0]).map(|(edges, terminal)| {
            let fault = if terminal.is_some() { Fault::Loop } else { Fault::UnknownLabel };
            Rejection::on_edges(fault, edges, graph)
        }))
    }

    /// The first kind of fact that the graph breaks, in linear time. The others may follow from it.
    pub fn refute(&self, graph: &Graph) -> Option<Rejection> {
        let (input, tentacles) = (&self.shaped.input(graph), self.shaped.tentacles());
        let pieces = || self.is_connected.then(|| disconnected(input.graph)).flatten();
        let counts = || self.count_fault(input).or_else(|| degree_fault(input, tentacles));
        Self::foreign_edge(input).or_else(|| {
            let (counts, pieces) = side_by_side(input.graph.edge_count(), counts, pieces);
            pieces.or(counts)
        })
    }

    /// Whether the graph has too much of something, so that no additions make it a member.
    pub fn has_excess(&self, graph: &Graph) -> bool {
        let (input, tentacles) = (&self.shaped.input(graph), self.shaped.tentacles());
        let found = terminal_counts(input);
        let is_over = |&(terminal, count): &(SymbolId, Interval)| {
            count.is_exceeded_by(found[terminal.index()])
        };
        Self::foreign_edge(input).is_some()
            || tentacles.edges.iter().any(is_over)
            || overflows(input, tentacles)
    }

    fn count_fault(&self, input: &Input<'_>) -> Option<Rejection> {
        self.shaped.tentacles().edges.first()?;
        let found = terminal_counts(input);
        let &(terminal, count) = self
            .shaped
            .tentacles()
            .edges
            .iter()
            .find(|(t, count)| !count.admits(found[t.index()]))?;
        Some(miscount(input, terminal, count, found[terminal.index()]))
    }
}

/// How many edges there are with each symbol.
fn terminal_counts(Input { grammar, graph, .. }: &Input<'_>) -> Vec<usize> {
    let (terminals, mut found) = (grammar.terminals_of(graph), vec![0; grammar.symbols().len()]);
    let of_edges = graph.edges().filter_map(|edge| terminals[graph.label(edge).index()]);
    of_edges.for_each(|terminal| found[terminal.index()] += 1);
    found
}

/// The fault of a graph with `found` edges of a terminal. `input` need only have some of them.
pub(crate) fn miscount(
    input: &Input<'_>,
    terminal: SymbolId,
    count: Interval,
    found: usize,
) -> Rejection {
    let (graph, terminals) = (input.graph, input.grammar.terminals_of(input.graph));
    let is_short = found < usize::from(count.least);
    let bound = usize::from(if is_short { count.least } else { count.most });
    let edges =
        graph.edges().filter(|&edge| terminals[graph.label(edge).index()] == Some(terminal));
    let missing = Expected::new(terminal, vec![Place::Any; input.grammar[terminal].arity()]);
    Rejection::on_edges(
        Fault::Count { terminal, found, bound },
        edges.take(HANDFUL).collect(),
        graph,
    )
    .expecting(is_short.then_some(missing))
}
