//! Rules and weights from examples.

use fastrand::Rng;
use hrg_core::{Budget, Grammar, Graph, GraphBuilder, Limits};
use hrg_general::{Estimate, Expectation, Lexicon, RuleCounts, Typing};
use itertools::Itertools;

use crate::{assert_near, derives, forest, path, weighted};

fn rule_counts(graphs: &[Graph], lexicon: Lexicon) -> RuleCounts<'_> {
    counts_by(graphs, lexicon, Typing::Arity)
}

fn typed(graphs: &[Graph]) -> Grammar {
    counts_by(graphs, Lexicon::Inline, Typing::Tentacles).grammar().build().unwrap()
}

fn counts_by(graphs: &[Graph], lexicon: Lexicon, typing: Typing) -> RuleCounts<'_> {
    let mut all = RuleCounts::default();
    for graph in graphs {
        all.merge(RuleCounts::of(graph, lexicon, typing, &mut Budget::unlimited()).unwrap())
            .unwrap();
    }
    all
}

/// With loops, parallel edges, isolated nodes, and labels that a grammar's text must take care of.
fn random_graph(rng: &mut Rng) -> Graph {
    let labels = [("s", 0), ("n1", 1), ("Yes", 1), ("y", 1), ("e", 2), ("'\"(* ", 2), ("", 3)];
    let mut builder = GraphBuilder::new();
    let nodes = (0..rng.usize(..6)).map(|at| builder.node(&format!("n{at}"))).collect_vec();
    for _ in 0..rng.usize(..9) {
        let (label, arity) = rng.choice(labels).unwrap();
        if let Some(nodes) =
            (0..arity).map(|_| rng.choice(&nodes).copied()).collect::<Option<Vec<_>>>()
        {
            builder.edge(label, &nodes);
        }
    }
    builder.finish()
}

#[test]
fn every_example_is_a_member_of_the_grammar_as_it_is_written() {
    let mut rng = Rng::with_seed(1);
    let (lexicons, typings) =
        ([Lexicon::Inline, Lexicon::Apart], [Typing::Arity, Typing::Tentacles]);
    for (_, lexicon, typing) in itertools::iproduct!(0..150, lexicons, typings) {
        let graphs = [(); 3].map(|()| random_graph(&mut rng));
        let text = counts_by(&graphs, lexicon, typing).grammar().build().unwrap().to_ron();
        let grammar = Grammar::from_ron(&text).unwrap();
        assert!(grammar.warnings().is_empty(), "{text}{:?}", grammar.warnings());
        graphs.iter().for_each(|graph| assert!(derives(&grammar, graph), "{text}{graph}"));
    }
}

/// The label and the position of each tentacle, for each node.
fn tentacles(graph: &Graph) -> Vec<Vec<(&str, usize)>> {
    let mut all = vec![Vec::new(); graph.node_count()];
    for (_, label, nodes) in graph.labelled_edges() {
        for (position, node) in nodes.iter().enumerate() {
            all[node.index()].push((graph.label_name(label), position));
        }
    }
    all.iter_mut().for_each(|own| own.sort_unstable());
    all
}

#[test]
fn each_node_of_a_typed_member_is_like_one_of_the_corpus() {
    let (mut rng, limits) = (Rng::with_seed(2), &Limits::default());
    for seed in 0..150 {
        let graphs = [(); 4].map(|()| random_graph(&mut rng));
        let (grammar, known) = (typed(&graphs), graphs.iter().flat_map(tentacles).collect_vec());
        let drawn = grammar.generate_weighted(None, seed, limits).unwrap();
        for member in [drawn, grammar.generate(20, seed, limits).unwrap()] {
            let is_known = tentacles(&member).iter().all(|node| known.contains(node));
            assert!(is_known, "{}{member}", grammar.to_ron());
        }
    }
}

#[test]
fn most_typed_samples_have_about_the_size_of_the_examples() {
    let mut rng = Rng::with_seed(3);
    let mut tree =
        || (1..30).map(|at| format!("e(n{}, n{at}) ", at - rng.usize(1..=at.min(3)))).join("");
    let grammar = typed(&(0..100).map(|_| tree().parse().unwrap()).collect_vec());
    let size =
        |seed| grammar.generate_weighted(None, seed, &Limits::default()).unwrap().node_count();
    let near = (0..200).map(size).filter(|size| (15..=60).contains(size)).count();
    assert!(near > 140, "{near}");
}

#[test]
fn a_typed_rule_serves_for_a_piece_of_any_size() {
    let grammar =
        typed(&["s(a) e(a, b) x(b) e(b, c) y(c) e(c, d) y(d) e(d, f) t(f)".parse().unwrap()]);
    let swapped = "s(a) e(a, b) y(b) e(b, c) y(c) e(c, d) x(d) e(d, f) t(f)";
    let unseen = "s(a) e(a, b) x(b) e(b, c) t(c) e(b, d) t(d)";
    assert_eq!([swapped, unseen].map(|it| derives(&grammar, &it.parse().unwrap())), [true, false]);
}

#[test]
fn a_line_has_no_direction_to_learn() {
    let path = |is_reversed: [bool; 3]| {
        let mut builder = GraphBuilder::new();
        let nodes = [(); 4].map(|()| builder.unnamed_node());
        for (at, is_reversed) in is_reversed.into_iter().enumerate() {
            let (a, b) =
                (nodes[at + usize::from(is_reversed)], nodes[at + usize::from(!is_reversed)]);
            builder.undirected_edge("e", [a, b], [b, a]);
        }
        typed(&[builder.finish()]).to_ron()
    };
    assert_eq!(path([false; 3]), path([true, false, true]));
}

#[test]
fn narrow_graphs_get_narrow_rules_however_large() {
    let rungs =
        (0..2000).map(|at| format!("e(a{at}, b{at}) e(a{at}, a{0}) e(b{at}, b{0}) ", at + 1));
    let star = (0..2000).map(|at| format!("e(hub, n{at}) "));
    for (text, width) in [(rungs.collect(), 2), (star.collect(), 1), ("e(a, b) ".repeat(999), 2)] {
        let graphs = [text.parse().unwrap()];
        let rule_counts = rule_counts(&graphs, Lexicon::Inline);
        assert_eq!(rule_counts.width(), width);
        assert!(rule_counts.grammar().build().unwrap().rules().len() < 12);
    }
}

#[test]
fn concepts_in_rules_of_their_own_stand_for_each_other() {
    let graphs = ["see(a) arg(a, b) boy(b)".parse().unwrap()];
    let swapped = "boy(a) arg(a, b) see(b)".parse().unwrap();
    let accepts =
        |lexicon| derives(&rule_counts(&graphs, lexicon).grammar().build().unwrap(), &swapped);
    assert_eq!([Lexicon::Inline, Lexicon::Apart].map(accepts), [false, true]);
}

fn expect(estimate: &Estimate<'_>, grammar: &Grammar, graphs: &[&str]) -> Expectation {
    let mut all = Expectation::default();
    for graph in graphs {
        let forest = forest(grammar, graph);
        all.merge(&estimate.expect(&forest, &mut Budget::unlimited()).unwrap().unwrap());
    }
    all
}

/// The expected uses of a rule are the slope of the likelihood in its weight, both as logarithms.
#[test]
fn a_round_gives_each_rule_its_expected_share() {
    let rules = [
        ("Z() -> G(x, y)", 1.0),
        ("G(x, y) -> e(x, y)", 0.3),
        ("G(x, y) -> G(x, z) G(z, y)", 0.2),
        ("G(x, y) -> e(x, z) G(z, y)", 0.1),
        ("G(x, y) -> G(x, y) E(y)", 0.25),
        ("G(x, y) -> G(y, x)", 0.15),
        ("E(x) -> E(x) E(x)", 0.3),
        ("E(x) ->", 0.7),
    ];
    let (grammar, graph) = (weighted(&rules), path(4));
    let slope = |at: usize| {
        let [low, high] = [-1e-5, 1e-5].map(|step: f64| {
            let mut rules = rules;
            rules[at].1 *= step.exp();
            let grammar = weighted(&rules);
            forest(&grammar, &graph)
                .log_inside(&grammar, &mut Budget::unlimited())
                .unwrap()
                .unwrap()
        });
        (high - low) / 2e-5
    };
    let mut estimate = Estimate::new(&grammar);
    estimate.maximise(&expect(&estimate, &grammar, &[&graph]));
    let weights = estimate.weights().map(|(_, weight)| weight).collect_vec();
    for own in [1..6, 6..8] {
        let total: f64 = own.clone().map(slope).sum();
        own.for_each(|at| assert_near(weights[at], slope(at) / total));
    }
}

#[test]
fn the_likelihood_rises_also_with_shorthand_and_an_unused_rule() {
    let grammar = weighted(&[
        ("Z() -> T(x)", 3.0),
        ("T(x) -> (e(x, y) T(y))+", 1.0),
        ("T(x) -> e(x, y) (e(y, z) T(z))?", 1.0),
        ("T(x) -> unseen(x)", 1e308),
        ("T(x) ->", 1e308),
    ]);
    let graphs = ["e(a, b) e(a, c) e(c, d)", &path(5), "a"];
    let (mut estimate, mut before) = (Estimate::new(&grammar), f64::NEG_INFINITY);
    for _ in 0..6 {
        let expectation = expect(&estimate, &grammar, &graphs);
        assert!(expectation.log_likelihood() > before);
        before = expectation.log_likelihood();
        estimate.maximise(&expectation);
        assert!(estimate.weights().all(|(_, weight)| weight > 0.0));
        assert_near(estimate.weights().map(|(_, weight)| weight).sum(), 2.0);
    }
}
