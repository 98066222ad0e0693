//! What helps an editor's user with a graph that is rejected.

use crate::common::{NOT_PSR, PSR, member, shipped};
use hrg_engine::{GraphBuilder, Options};
use itertools::Itertools;

#[test]
fn the_suggestions_include_whichever_edge_is_missing() {
    for name in PSR.into_iter().chain(NOT_PSR) {
        let (parser, mut rejected) = (shipped(name), 0);
        let whole = member(&parser, if name == "nassi-shneiderman" { 4 } else { 8 }, 3);
        let label = |edge| whole.label_name(whole.label(edge));
        for missing in whole.edges() {
            let mut builder = GraphBuilder::new();
            whole.nodes().for_each(|_| _ = builder.unnamed_node());
            for edge in whole.edges().filter(|&edge| edge != missing) {
                builder.edge(label(edge), whole.attached(edge));
            }
            let graph = builder.finish();
            let outcome = parser.parse(&graph);
            let Some(rejection) = outcome.rejection() else { continue };
            let terminal = parser.grammar().symbol(label(missing)).unwrap();
            let nodes = whole.attached(missing).iter().copied().map(Some).collect_vec();
            let mut suggestions =
                parser.suggestions(&graph, rejection, &Options::default()).map(Result::unwrap);
            assert!(
                suggestions.any(|found| (found.terminal, &found.nodes) == (terminal, &nodes)),
                "{name}"
            );
            rejected += 1;
        }
        assert!(rejected > 0, "{name}");
    }
}
