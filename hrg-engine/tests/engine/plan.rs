//! Which route answers, and that nothing but the input decides it.

use fastrand::Rng;
use hrg_core::Budget;
use hrg_engine::{Engine, Graph, Limits, Outcome, Parser, Route};
use itertools::Itertools;

use crate::common::{example, member, mutant, parse_on, parser, shipped};

#[test]
fn each_kind_of_grammar_takes_its_route() {
    for (parser, edges, route) in [
        (shipped("trees"), 100, "psr"),
        (shipped("series-parallel"), 10, "chart"),
        (shipped("series-parallel"), 3000, "folding"),
        (example("partial-2-trees"), 500, "descent"),
        (example("rooted"), 1000, "greedy, on the cut graph"),
        (parser(&["Z() -> root(x) T(x)", "T(x) -> (e(x, y) T(y) | f(x))*"]), 1000, "greedy"),
    ] {
        let outcome = parser.parse(&member(&parser, edges, 1));
        assert_eq!((outcome.derivation().is_some(), &*outcome.stats.to_string()), (true, route));
    }
    for (name, text, route) in [
        ("trees", "root(1) e(1, 2) e(3, 2)", Route::Facts),
        ("arithmetic", "open(0, 1) n(1, 2)", Route::Psr),
        ("series-parallel", "e(s, a) e(s, b) e(a, b) e(a, t) e(b, t)", Route::Chart),
    ] {
        let outcome = shipped(name).parse(&text.parse().unwrap());
        assert_eq!((outcome.rejection().is_some(), outcome.stats.route), (true, route), "{name}");
    }
}

#[test]
fn lines_between_boxes_that_are_written_as_meant_cost_no_more_than_arrows() {
    let line =
        |at: usize| format!("box(i{at}, o{at}) arrow(o{at}, i{0}) | arrow(o{0}, i{at}) ", at + 1);
    let graph =
        format!("start(i0) {} box(i200, o200)", (0..200).map(line).join("")).parse().unwrap();
    assert!(
        parse_on(2_000_000, &shipped("drawn-flowcharts"), &graph, Engine::Auto)
            .derivation()
            .is_some()
    );
}

#[test]
fn one_parse_finds_the_edge_that_is_missing() {
    let parser =
        parser(&["Z() -> L(x, x)", "L(x, y) -> e(x, y)", "L(x, y) -> e(x, m) L(m, n) f(n, y)"]);
    let nested = |at: usize| format!("e(a{at}, a{0}) f(b{0}, b{at}) ", at + 1);
    let graph: Graph =
        format!("e(a0, a1) f(b1, a0) {}", (1..40).map(nested).join("")).parse().unwrap();
    let grammar = parser.grammar();
    let found = hrg_general::Completer::new(grammar).unwrap().missing(
        grammar,
        &graph,
        &mut Budget::unlimited(),
    );
    assert_eq!(found.unwrap().unwrap().describe(grammar, &graph), "with edge e(a40, b40)");
}

/// No form has room for this rule, so nothing folds.
#[test]
fn the_chart_gets_longer_turns_until_it_rejects() {
    let wide = format!(
        "Z() -> W({0}); W({0}) -> e(x0, x1)",
        (0..12).map(|at| format!("x{at}")).join(", ")
    );
    let rules = format!("Z() -> G(x, y); G(x, y) -> e(x, y); G(x, y) -> G(x, z) G(z, y); {wide}");
    let edges = |of: &str| (0..90).map(|at| format!("e({of}{at}, {of}{}) ", at + 1)).join("");
    let graph = format!("{} {} e(b90, b0)", edges("a"), edges("b")).parse().unwrap();
    let outcome =
        parse_on(20_000_000, &parser(&rules.split(';').collect_vec()), &graph, Engine::General);
    assert_eq!((outcome.rejection().is_some(), outcome.stats.route), (true, Route::Chart));
    assert!(outcome.stats.work.iter().any(|&(route, _)| route == Route::Descent));
}

/// One parser has seen the other graphs, in another order, and is shared by two threads. An outcome
/// has the work of each attempt, so that must be the same too.
fn assert_history_does_not_matter(new_parser: impl Fn() -> Parser, graphs: &[Graph]) {
    let parse = |parser: &Parser, graph| parse_on(2_000_000, parser, graph, Engine::Auto);
    let alone: Vec<Outcome> = graphs.iter().map(|graph| parse(&new_parser(), graph)).collect();
    let used = new_parser();
    used.prepare(&Limits::default()).unwrap();
    let again = || {
        for (graph, alone) in graphs.iter().zip(&alone).rev() {
            let outcome = parse(&used, graph);
            assert_eq!(outcome.stats, alone.stats, "{}", used.grammar().to_ron());
            assert!(outcome == *alone, "{}\n{graph}", used.grammar().to_ron());
        }
    };
    again();
    std::thread::scope(|scope| [again; 2].map(|again| drop(scope.spawn(again))));
}

#[test]
fn no_example_grammar_answers_by_what_it_has_parsed_before() {
    let files =
        std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../grammars/examples")).unwrap();
    let names = files.map(|file| file.unwrap().file_name().into_string().unwrap());
    let names = names.filter_map(|name| Some(name.strip_suffix(".ron")?.to_owned())).collect_vec();
    assert!(names.len() > 20, "{names:?}");
    for name in &names {
        let (parser, mut rng) = (example(name), Rng::with_seed(1));
        let members = [(12, 0), (100, 1), (100, 2), (400, 3)]
            .map(|(edges, seed)| member(&parser, edges, seed));
        let misses = members[..3].iter().map(|member| mutant(member, &mut rng)).collect_vec();
        assert_history_does_not_matter(
            || Parser::new(parser.grammar().clone()),
            &[&members[..], &misses].concat(),
        );
    }
}

/// Its stretches are folded on two cores, which make only the joins that are paid for.
#[test]
fn a_large_graph_is_folded_the_same_way_every_time() {
    let graphs =
        [(70_000, 1), (3000, 2)].map(|(edges, seed)| member(&shipped("flowcharts"), edges, seed));
    assert_history_does_not_matter(|| shipped("flowcharts"), &graphs);
}
