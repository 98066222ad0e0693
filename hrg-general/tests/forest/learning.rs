//! Rules and weights from examples.

use fastrand::Rng;
use hrg_core::{Budget, Grammar, Graph, GraphBuilder};
use hrg_general::{Estimate, Expectation, Lexicon, RuleCounts};
use itertools::Itertools;

use crate::{assert_near, derives, forest, path, weighted};

fn rule_counts(graphs: &[Graph], lexicon: Lexicon) -> RuleCounts<'_> {
    let mut all = RuleCounts::default();
    for graph in graphs {
        all.merge(RuleCounts::of(graph, lexicon, &mut Budget::unlimited()).unwrap()).unwrap();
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
    for lexicon in [Lexicon::Inline, Lexicon::Apart].repeat(150) {
        let graphs = [(); 3].map(|()| random_graph(&mut rng));
        let text = rule_counts(&graphs, lexicon).grammar().build().unwrap().to_ron();
        let grammar = Grammar::from_ron(&text).unwrap();
        assert!(grammar.warnings().is_empty(), "{text}{:?}", grammar.warnings());
        graphs.iter().for_each(|graph| assert!(derives(&grammar, graph), "{text}{graph}"));
    }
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
