//! `.graph` and `.ron` text: what is read can be written, and reads back the same.

use hrg_core::{Budget, Grammar, Graph, GraphBuilder};

use crate::{limits, read};

pub fn graph(bytes: &[u8]) {
    if let Some(graph) = read(bytes, |text| Graph::from_text(text, &limits())) {
        assert_reads_back(&graph);
    }
}

pub(crate) fn assert_reads_back(graph: &Graph) {
    let text = graph.to_string();
    let again: Graph = text.parse().unwrap_or_else(|error| panic!("{error} in {text}"));
    assert_eq!(again.node_count(), graph.node_count(), "{text}");
    assert_eq!(again.to_string(), text);
}

pub fn grammar(bytes: &[u8]) {
    if let Some(grammar) = read(bytes, Grammar::from_ron) {
        let text = grammar.to_ron();
        let again = Grammar::from_ron(&text).unwrap_or_else(|error| panic!("{error} in {text}"));
        assert_eq!(again.to_ron(), text);
        let (graph, budget) = (graph_from(bytes, &grammar), &mut Budget::new(&limits()));
        for fault in grammar.explained_conditions(&graph, budget).unwrap_or_default() {
            _ = fault.message(&grammar, &graph);
        }
    }
}

/// A small graph with the grammar's terminals, which each of these bytes changes.
fn graph_from(bytes: &[u8], grammar: &Grammar) -> Graph {
    let mix =
        |hash: u64, byte: u8| (hash.rotate_left(5) ^ u64::from(byte)).wrapping_mul(0x9E37_79B9);
    let mut hash = bytes.iter().copied().fold(1, mix);
    let mut below = |bound: usize| {
        hash = mix(hash, 1);
        (hash >> 32) as usize % bound
    };
    let (terminals, mut builder) = (Vec::from_iter(grammar.terminals()), GraphBuilder::new());
    let nodes = Vec::from_iter((0..=below(8)).map(|_| builder.unnamed_node()));
    for _ in (0..below(32)).filter(|_| !terminals.is_empty()) {
        let terminal = &grammar[terminals[below(terminals.len())]];
        let ends = Vec::from_iter((0..terminal.arity()).map(|_| nodes[below(nodes.len())]));
        match ends[..] {
            [a, b] if below(10) == 0 => builder.undirected_edge(terminal.name(), [a, b], [b, a]),
            _ => builder.edge(terminal.name(), &ends),
        };
    }
    builder.finish()
}
