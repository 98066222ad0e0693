//! The grammars in `grammars/examples`, which were written with no thought for the engines.

use std::fmt::Write;

use crate::common::{example, glance, member, mutant, shipped};
use fastrand::Rng;
use hrg_core::Budget;
use hrg_engine::{Fault, Graph, Options, Parser, Rejection, Scratch, Verdict};
use hrg_general::ChartParser;

const FOLDING: [&str; 18] = [
    "annotated",
    "blocks",
    "breaks",
    "cacti",
    "circuits",
    "early-ends",
    "halin",
    "ladders",
    "lambda-terms",
    "molecules",
    "organisations",
    "outerplanar",
    "rna",
    "sequence-charts",
    "nested-states",
    "switches",
    "threaded-trees",
    "workflow-nets",
];
/// Folds are slow on these, so their members are left to the descent.
const DESCENDING: [&str; 3] = ["handlers", "partial-2-trees", "pipelines"];
const CONTEXTUAL: [&str; 4] = ["acyclic", "gotos", "linked-trees", "rooted"];

/// `None` for a member. The memory is too little for a chart of a large graph.
fn fault(parser: &Parser, graph: &Graph) -> Option<Rejection> {
    let mut options = Options::default();
    options.limits.memory = 24 << 20;
    match parser.parse_with(graph, &options, &mut Scratch::default()).verdict {
        Verdict::Accepted(derivation) => {
            derivation.verify(parser.grammar(), graph).map(|()| None).unwrap()
        }
        Verdict::Rejected(rejection) => Some(rejection),
        Verdict::Undecided(doubt) => panic!("{doubt}\n{}\n{graph}", parser.grammar().to_ron()),
    }
}

fn names(graph: &Graph, rejection: &Rejection) -> Vec<String> {
    let mut names: Vec<_> =
        rejection.nodes.iter().map(|&node| graph.node_name(node).into()).collect();
    names.sort();
    names
}

#[test]
fn members_are_accepted() {
    for name in FOLDING.into_iter().chain(CONTEXTUAL).chain(DESCENDING) {
        let parser = example(name);
        for (edges, seed) in [20, 80, 500].into_iter().cycle().zip(0..6) {
            assert_eq!(fault(&parser, &member(&parser, edges, seed)), None, "{name}, seed {seed}");
        }
    }
}

#[test]
fn near_misses_get_the_verdict_of_the_chart() {
    let (mut rng, mut rejected) = (Rng::with_seed(1), 0);
    for (names, edges) in [(&FOLDING[..], 30), (&DESCENDING, 12), (&CONTEXTUAL, 6)] {
        for parser in names.iter().map(|name| example(name)) {
            let (grammar, chart) = (parser.grammar(), ChartParser::new(parser.grammar()));
            for seed in 0..25 {
                let graph = mutant(&member(&parser, edges, seed), &mut rng);
                let found = chart.derive(grammar, &graph, &mut Budget::unlimited()).unwrap();
                assert_eq!(
                    fault(&parser, &graph).is_none(),
                    found.is_some(),
                    "{}\n{graph}",
                    grammar.to_ron()
                );
                let glance = parser.reparse(&graph, &glance(), &mut Scratch::default());
                assert_eq!(glance.derivation().is_some(), found.is_some(), "{graph}");
                rejected += usize::from(found.is_none());
            }
        }
    }
    assert!(rejected > 100, "{rejected}");
}

#[test]
fn a_block_with_thousands_of_arms_is_decided() {
    let block = |join: &str, more: &str| -> Graph {
        let mut text =
            format!("start(s) flow(s, a) and_split(a) {join}(b) flow(b, e) end(e) {more}");
        (0..2000).for_each(|arm| write!(text, " flow(a, t{arm}) flow(t{arm}, b)").unwrap());
        text.parse().unwrap()
    };
    let parser = example("blocks");
    assert_eq!(fault(&parser, &block("and_join", "")), None);
    assert!(fault(&parser, &block("xor_join", "")).is_some());
    assert!(fault(&parser, &block("and_join", "flow(t1, t2)")).is_some());
}

#[test]
fn the_cycle_is_blamed_in_a_large_graph_that_has_no_other_fault() {
    let path: String =
        (0..3000).map(|at| format!("e(n{at}, n{}) e(n0, n{}) ", at + 1, at + 1)).collect();
    for (name, root, kind) in
        [("rooted", "root(n0)", Fault::Unreached), ("acyclic", "", Fault::Cycle)]
    {
        let (parser, sound) = (example(name), format!("{root} {path}"));
        assert_eq!(fault(&parser, &sound.parse().unwrap()), None, "{name}");
        let graph = format!("{sound} e(a, b) e(b, c) e(c, a) e(c, d) e(d, n7)").parse().unwrap();
        let rejection = fault(&parser, &graph).unwrap();
        assert_eq!((rejection.fault, names(&graph, &rejection).join("")), (kind, "abc".into()));
    }
}

#[test]
fn the_forecast_tells_which_grammars_fold() {
    for name in ["annotated", "halin", "sequence-charts"].into_iter().chain(CONTEXTUAL) {
        assert!(example(name).forecast(&Default::default()).unwrap().complete, "{name}");
    }
    for name in FOLDING {
        let forecast = example(name).forecast(&Default::default()).unwrap();
        assert!(forecast.linear || forecast.complete, "{name}");
    }
    for name in ["flow", "structured", "state-machines", "dags"] {
        assert!(shipped(name).forecast(&Default::default()).unwrap().complete, "{name}");
    }
    assert!(!example("handlers").forecast(&Default::default()).unwrap().complete);
}

#[test]
fn a_long_search_for_start_nodes_gives_way_to_folding() {
    let parser = example("halin");
    let mut lines: Vec<_> =
        member(&parser, 20_000, 1).to_string().lines().map(str::to_owned).collect();
    Rng::with_seed(1).shuffle(&mut lines);
    let outcome = parser.parse(&lines.join("\n").parse().unwrap());
    assert!(
        matches!(outcome.verdict, Verdict::Accepted(_))
            && outcome.engine == hrg_engine::Engine::General
    );
}
