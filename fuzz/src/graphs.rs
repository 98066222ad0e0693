//! `.graph` and `.ron` text: what is read can be written, and reads back the same.

use hrg_core::{Grammar, Graph};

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
    }
}
