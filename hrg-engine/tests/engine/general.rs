//! The general engine on large graphs. Only folds can decide them within the small memory limit.

use std::fmt::Write;

use crate::common::{member, mutant, parser, shipped};
use fastrand::Rng;
use hrg_engine::{Engine, Fault, Graph, Options, Parser, Scratch, Verdict};

fn verdict(parser: &Parser, graph: &Graph) -> Verdict {
    let mut options = Options::default();
    (options.engine, options.limits.memory) = (Engine::General, 8 << 20);
    let verdict = parser.parse_with(graph, &options, &mut Scratch::default()).verdict;
    if let Verdict::Accepted(derivation) = &verdict {
        derivation.verify(parser.grammar(), graph).unwrap();
    }
    verdict
}

fn accepts(parser: &Parser, graph: &Graph) -> bool {
    match verdict(parser, graph) {
        Verdict::Undecided(doubt) => panic!("{doubt}\n{}", parser.grammar().to_ron()),
        verdict => matches!(verdict, Verdict::Accepted(_)),
    }
}

/// Boxes and arrows, with box 0 as the start.
fn drawn(arrows: impl IntoIterator<Item = (usize, usize)>) -> Graph {
    let (mut text, mut last) = ("start(in0)".to_owned(), 0);
    for (from, to) in arrows {
        write!(text, " arrow(out{from}, in{to})").unwrap();
        last = last.max(from).max(to);
    }
    (0..=last).for_each(|at| write!(text, " box(in{at}, out{at})").unwrap());
    text.parse().unwrap()
}

fn arms(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (2..count + 2).flat_map(|middle| [(0, middle), (middle, 1)])
}

/// The shipped grammar's rules, with some replaced or added.
fn variant(name: &str, changes: &[(&str, &str)]) -> Parser {
    let original = shipped(name);
    let grammar = original.grammar();
    let kept = grammar
        .rules()
        .filter(|&rule| changes.iter().all(|(name, _)| *name != grammar[rule].name()));
    let kept: Vec<String> =
        kept.rev().map(|rule| grammar[rule].show(grammar).to_string()).collect();
    parser(
        &changes
            .iter()
            .map(|change| change.1)
            .chain(kept.iter().map(String::as_str))
            .collect::<Vec<_>>(),
    )
}

#[test]
fn other_grammars_for_the_same_languages_do_as_well() {
    let left = ("sequence", "Seq(x, y) -> Seq(x, z) Stmt(z, y)");
    let both = ("sequence", "Seq(x, y) -> Seq(z, y) Seq(x, z)");
    let left_arms = ("more-arms", "Arms(d, y) -> Arms(d, y) Arm(d, y)");
    let left_endings = ("more-endings", "Endings(d) -> Endings(d) Ending(d)");
    let variants: [(&str, &[(&str, &str)]); 11] = [
        ("flowcharts", &[left]),
        ("flowcharts", &[both]),
        (
            "flowcharts",
            &[("", "Stmt(x, y) -> act(x, z) act(z, y)"), ("", "Stmt(x, y) -> Seq(x, y)")],
        ),
        (
            "series-parallel",
            &[
                ("series", "G(x, y) -> G(x, z) P(z, y)"),
                ("parallel", "P(x, y) -> G(x, y) G(x, y)"),
                ("edge", "P(x, y) -> e(x, y)"),
                ("", "G(x, y) -> P(x, y)"),
            ],
        ),
        (
            "series-parallel",
            &[
                ("", "G(x, y) -> G(x, u) G(u, v) G(v, y)"),
                ("", "G(x, y) -> G(x, y) e(x, y) G(x, y)"),
            ],
        ),
        (
            "sierpinski",
            &[
                ("split", "D(x, y, z) -> D(w, v, z) E(x, u, w) D(u, y, v)"),
                ("", "E(x, y, z) -> D(x, y, z)"),
            ],
        ),
        ("drawn-flowcharts", &[]),
        ("drawn-flowcharts", &[left]),
        ("drawn-flowcharts", &[left, left_arms, left_endings]),
        ("drawn-flowcharts", &[both, ("more-arms", "Arms(d, y) -> Arms(d, y) Arms(d, y)")]),
        (
            "drawn-flowcharts",
            &[
                ("then", "Rest(x) -> Seq(x, y) Rest(y)"),
                ("", "Stmt(x, y) -> box(x, d) arrow(d, y)"),
            ],
        ),
    ];
    for (name, changes) in variants {
        let (original, changed, mut rng) =
            (shipped(name), variant(name, changes), Rng::with_seed(3));
        assert!(
            changed.forecast(&Default::default()).unwrap().complete,
            "{}",
            changed.grammar().to_ron()
        );
        assert!(
            accepts(&changed, &member(&original, 3000, 1))
                && accepts(&changed, &member(&changed, 3000, 2))
        );
        for seed in 0..12 {
            let graph = mutant(&member(&original, 150, seed), &mut rng);
            if graph.undirected().is_empty() {
                assert_eq!(
                    accepts(&changed, &graph),
                    accepts(&original, &graph),
                    "{}",
                    changed.grammar().to_ron()
                );
            }
        }
        if name == "drawn-flowcharts" {
            assert!(
                accepts(&changed, &drawn(arms(2000)))
                    && !accepts(&changed, &drawn(arms(2000).chain([(2, 3)])))
            );
            assert!(accepts(&changed, &drawn((0..3000).map(|at| (at, at + 1)))));
            assert!(accepts(&changed, &drawn((1..3000).map(|at| (0, at)))));
        }
    }
}

#[test]
fn a_knot_in_a_long_chart_is_blamed_where_it_is() {
    let chain = |boxes: std::ops::Range<usize>| boxes.map(|at| (at, at + 1));
    let knot = [(100, 101), (100, 102), (101, 102), (101, 103), (102, 103), (100, 103)];
    let (parser, graph) =
        (shipped("drawn-flowcharts"), drawn(chain(0..100).chain(knot).chain(chain(103..200))));
    let Verdict::Rejected(rejection) = verdict(&parser, &graph) else { panic!() };
    assert!(
        rejection.fault == Fault::Knot && (2..=8).contains(&rejection.edges.len()),
        "{rejection:?}"
    );
    let is_near = |name: &str| {
        (99..=104).contains(&name.trim_start_matches(char::is_alphabetic).parse().unwrap())
    };
    assert!(rejection.nodes.iter().all(|&node| is_near(&graph.node_name(node))), "{rejection:?}");
}

/// Their forms have many symmetries, and each match of one can fail in factorially many ways.
#[test]
fn the_analysis_ends_on_disconnected_forms() {
    for rules in [
        &[
            "Z() -> A(x, z, y) A(y, z, x)",
            "A(x, y, z) -> a(u, x) A(x, y, u)",
            "A(x, y, z) -> b(z) b(z)",
        ][..],
        &[
            "Z() -> B(x) A(y) A(x) A(x)",
            "A(x) -> c(x)",
            "A(x) ->",
            "A(x) -> c(y) A(y)",
            "B(x) -> b(y, z, x)",
            "B(x) ->",
            "B(x) -> a(x, y) B(z)",
        ],
        &[
            "Z() -> c(z, x) b(y) A(x, y) A(y, x)",
            "A(x, y) -> B(y, z, x)",
            "B(x, y, z) ->",
            "B(x, y, z) -> a(z, x) A(z, y) a(y, u)",
        ],
    ] {
        let parser = parser(rules);
        parser.forecast(&Default::default()).unwrap();
        assert!(accepts(&parser, &member(&parser, 6, 1)), "{rules:?}");
    }
}

#[test]
fn a_knot_is_found_at_the_bottom_of_a_deep_nest() {
    let nest = (0..3000).flat_map(|at| [(at, at + 1), (at, 6003 - at), (6002 - at, 6003 - at)]);
    let knot = [(0, 1), (0, 2), (1, 2), (1, 3), (2, 3), (0, 3)].map(|(a, b)| (3000 + a, 3000 + b));
    let Verdict::Rejected(rejection) =
        verdict(&shipped("drawn-flowcharts"), &drawn(nest.chain(knot)))
    else {
        panic!()
    };
    assert_eq!(rejection.fault, Fault::Knot);
}

#[test]
fn a_piece_that_hangs_on_nothing_is_not_folded_away() {
    let parser = parser(&["Z() -> B(y) A(z, x)", "A(x, y) ->", "B(x) ->", "B(x) -> c(z)"]);
    let graphs = ["c(1) 2 3 4", "c(1) c(2) 3 4 5", "c(1) 2 3"].map(|text| text.parse().unwrap());
    assert_eq!(graphs.map(|graph| accepts(&parser, &graph)), [true, false, false]);
}

#[test]
fn undirected_graphs_are_folded_too() {
    for name in ["bare-trees", "series-parallel"] {
        let (parser, mut text) = (shipped(name), String::new());
        let graph = member(&parser, 2000, 1);
        for edge in graph.edges() {
            let mut ends: Vec<_> =
                graph.attached(edge).iter().map(|&node| graph.node_name(node)).collect();
            ends.sort();
            writeln!(text, "e({0}, {1}) | e({1}, {0})", ends[0], ends[1]).unwrap();
        }
        assert!(accepts(&parser, &text.parse().unwrap()), "{name}");
        for (a, b) in [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)] {
            writeln!(text, "e(n{a}, n{b}) | e(n{b}, n{a})").unwrap();
        }
        assert!(!accepts(&parser, &text.parse().unwrap()), "{name}");
    }
}

/// Parallel palindromes, which no finite automaton decides.
#[test]
fn the_chart_decides_what_does_not_fold() {
    let parser = parser(&[
        "Z() -> S(x, y)",
        "S(x, y) -> S(x, y) S(x, y)",
        "S(x, y) -> P(x, y)",
        "P(x, y) -> a(x, y)",
        "P(x, y) -> b(x, y)",
        "P(x, y) -> a(x, u) P(u, v) a(v, y)",
        "P(x, y) -> b(x, u) P(u, v) b(v, y)",
    ]);
    assert!(!parser.forecast(&Default::default()).unwrap().complete);
    let paths = |words: &[&str]| -> Graph {
        let edges = words.iter().enumerate().flat_map(|(path, word)| {
            let node = move |at: usize| {
                if at.is_multiple_of(word.len()) {
                    format!("end{}", at.min(1))
                } else {
                    format!("n{path}_{at}")
                }
            };
            word.char_indices()
                .map(move |(at, label)| format!("{label}({}, {}) ", node(at), node(at + 1)))
        });
        edges.collect::<String>().parse().unwrap()
    };
    let mut words = vec!["abbabababba"; 24];
    assert!(accepts(&parser, &paths(&words)));
    let long = "ab".repeat(30) + "b";
    words.push(&long);
    assert!(!accepts(&parser, &paths(&words)));
}

#[test]
fn a_fold_that_leaves_nothing_behind_is_undone() {
    let parser = parser(&["Z() -> Z() b(w) b(v)", "Z() ->"]);
    for count in [10, 11, 2000, 2001] {
        let graph: Graph =
            (0..count).map(|n| format!("b({n}) ")).collect::<String>().parse().unwrap();
        assert_eq!(accepts(&parser, &graph), count % 2 == 0, "{count}");
    }
}
