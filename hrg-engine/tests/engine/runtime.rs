//! The PSR runtime on graphs that are deep, wide or without a start, and its rejections.

use crate::common::{decide, member, parser, shipped};
use hrg_engine::{Cancel, Doubt, Engine, Graph, Limit, Options, Parser, Scratch, Verdict};
use itertools::Itertools;

fn graph(edges: impl Iterator<Item = String>) -> Graph {
    edges.collect_vec().join(" ").parse().unwrap()
}

#[test]
fn depth_and_width_are_no_trouble() {
    let trees = shipped("bare-trees");
    for parent in [|node| node - 1, |_| 0] {
        let tree = graph((1..200_000).map(|node| format!("e({}, {node})", parent(node))));
        assert_eq!(decide(&trees, &tree, Engine::Psr), Some(true));
    }
}

#[test]
fn on_a_ring_each_start_is_tried() {
    // A ring of `a b` pairs that ends in one `a a`; nothing local tells where it starts.
    let ring = parser(&[
        "Z() -> a(x, y) R(y, x)",
        "R(x, y) -> a(x, y)",
        "R(x, y) -> b(x, u) a(u, v) R(v, y)",
    ]);
    let spelled = |word: &str| {
        graph(
            word.char_indices()
                .map(|(at, label)| format!("{label}({at}, {})", (at + 1) % word.len())),
        )
    };
    for (word, is_member) in
        [("baaaba", true), ("aababa", true), ("baabaa", false), ("bababa", false)]
    {
        assert_eq!(decide(&ring, &spelled(word), Engine::Psr), Some(is_member), "{word}");
    }
}

#[test]
fn hubs_and_unanchored_edges_are_found() {
    for rules in [
        &[
            "Z() -> hub(x, y) S(x, y) F(x, y)",
            "S(x, y) ->",
            "S(x, y) -> S(x, y) e(x, y)",
            "F(x, y) ->",
            "F(x, y) -> F(x, y) f(x, y, z)",
        ][..],
        &["Z() -> root(x) T(x) Z()", "Z() ->", "T(y) -> T(y) e(y, z) T(z)", "T(y) ->"],
        &["Z() -> root(x) T(x)", "T(y) -> e(y, z) T(z) T(y)", "T(y) -> e(y, y)"],
    ] {
        let parser = parser(rules);
        assert_eq!(
            decide(&parser, &member(&parser, 5000, 1), Engine::Psr),
            Some(true),
            "{rules:?}"
        );
    }
}

#[test]
fn every_order_of_a_psr_grammar_is_mended() {
    for name in ["palindromes", "anbncn", "arithmetic", "nassi-shneiderman", "persuade", "trees"] {
        let (original, mut rng) = (shipped(name), fastrand::Rng::with_seed(4));
        for seed in 0..6 {
            let mut orders = original
                .grammar()
                .rules()
                .map(|rule| (0..original.grammar()[rule].rhs().len()).collect_vec())
                .collect_vec();
            orders.iter_mut().for_each(|order| rng.shuffle(order));
            let shuffled = Parser::new(original.grammar().reordered(|rule| &orders[rule.index()]));
            assert!(
                shuffled.supports(Engine::Psr, &Default::default()).unwrap(),
                "{}",
                shuffled.grammar().to_ron()
            );
            assert_eq!(decide(&shuffled, &member(&original, 30, seed), Engine::Auto), Some(true));
        }
    }
}

#[test]
fn what_is_simply_wrong_is_said_plainly() {
    for (grammar, text, message) in [
        ("trees", "", "the graph is empty"),
        (
            "bare-trees",
            "e(1, 2) e(2, 1) e(2, 3)",
            "the graph has no start: there is a loop through node 1 and node 2",
        ),
        (
            "trees",
            "root(1) f(1, 2)",
            "the grammar lacks the label `f` of edge f(1, 2); it has `root` and `e`",
        ),
        (
            "trees",
            "root(1) e(1, 2, 3)",
            "edge e(1, 2, 3) has 3 nodes, and `e` has 2 in the grammar",
        ),
        ("trees", "root(1) e(1, 1)", "the grammar has no such loop as edge e(1, 1)"),
        ("trees", "e(1, 2)", "the graph has no `root` edge, and the grammar needs at least 1"),
        (
            "trees",
            "root(1) e(1, 2) root(2)",
            "the graph has 2 `root` edges, and the grammar allows at most 1: edge root(1) and edge root(2)",
        ),
        (
            "trees",
            "root(1) e(1, 2) lonely",
            "the graph falls into 2 pieces that are not connected: nothing joins node lonely to node 1",
        ),
        (
            "bare-trees",
            "e(1, 2) e(1, 3) e(2, 4) e(3, 4)",
            "2 `e` edges enter node 4, and the grammar allows at most 1",
        ),
        (
            "series-parallel",
            "e(1, 3) e(2, 3)",
            "several starts: no `e` edge enters node 1 or node 2, and the grammar allows only 1 such",
        ),
        (
            "arithmetic",
            "open(0, 1) n(1, 2)",
            "something is missing at node 2: expected plus(2, -) or close(2, -)",
        ),
        (
            "arithmetic",
            "n(0, 1) close(1, 2)",
            "the rest of the graph has no place for edge close(1, 2)",
        ),
        (
            "series-parallel",
            "e(s, a) e(s, b) e(a, b) e(a, t) e(b, t)",
            "the paths that split at node s and node a cross on their way to node b and node t, which no rule of the grammar allows",
        ),
    ] {
        let (parser, graph) = (shipped(grammar), text.parse().unwrap());
        assert_eq!(
            parser.parse(&graph).rejection().unwrap().message(parser.grammar(), &graph),
            message
        );
    }
}

#[test]
fn a_deadline_or_another_thread_stops_every_engine() {
    let (parser, cancel) = (shipped("trees"), Cancel::default());
    let (tree, mut options) = (member(&parser, 100, 1), Options::default());
    let remote = cancel.clone();
    std::thread::spawn(move || remote.cancel()).join().unwrap();
    for engine in [Engine::Auto, Engine::General, Engine::Naive, Engine::Assisted] {
        options.engine = engine;
        let no_time = std::time::Duration::ZERO;
        for (time, cancel, limit) in [
            (None, Some(cancel.clone()), Limit::Cancelled),
            (Some(no_time), None, Limit::Time(no_time)),
        ] {
            (options.limits.time, options.limits.cancel) = (time, cancel);
            assert_eq!(
                parser.parse_with(&tree, &options, &mut Scratch::default()).verdict,
                Verdict::Undecided(Doubt::Limit(limit))
            );
        }
    }
}
