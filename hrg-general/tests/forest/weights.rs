//! Counts, sums and best derivations, against figures that are known in closed form.

use hrg_core::{Budget, Grammar, Limit, Limits};
use hrg_general::Weighted;
use itertools::Itertools;

use crate::{assert_near, forest, grammar, path, weighted};

const SERIES_PARALLEL: [(&str, f64); 4] = [
    ("Z() -> G(x, y)", 1.0),
    ("G(x, y) -> e(x, y)", 0.5),
    ("G(x, y) -> G(x, z) G(z, y)", 0.3),
    ("G(x, y) -> G(x, y) G(x, y)", 0.2),
];

fn count(grammar: &Grammar, graph: &str) -> String {
    forest(grammar, graph).count(&mut Budget::unlimited()).unwrap().to_string()
}

fn inside(grammar: &Grammar, graph: &str) -> Option<f64> {
    forest(grammar, graph).log_inside(grammar, &mut Budget::unlimited()).unwrap()
}

/// The logarithms of the heaviest derivations, which are checked to be valid, distinct and in order.
fn best(grammar: &Grammar, graph: &str, most: usize) -> Option<Vec<f64>> {
    let (forest, budget) = (forest(grammar, graph), &mut Budget::unlimited());
    let all = forest.best(grammar, budget).unwrap()?.take(most).map(Result::unwrap).collect_vec();
    for Weighted { log_weight, derivation, .. } in &all {
        derivation.verify(grammar, &graph.parse().unwrap()).unwrap();
        assert_near(*log_weight, Weighted::new(derivation.clone(), grammar).log_weight);
    }
    assert!(all.iter().map(|best| format!("{:?}", best.derivation)).all_unique());
    assert!(all.is_sorted_by(|a, b| a.log_weight >= b.log_weight));
    Some(all.iter().map(|best| best.log_weight).collect())
}

#[test]
fn a_path_has_a_catalan_number_of_derivations() {
    assert_eq!(count(&weighted(&SERIES_PARALLEL), &path(41)), "2622127042276492108820");
}

#[test]
fn parallel_edges_and_symmetric_rules_are_told_apart() {
    // 4! orders of the edges, each bracketed in 5 ways.
    assert_eq!(count(&weighted(&SERIES_PARALLEL), &"e(a, b) ".repeat(4)), "120");
    assert_eq!(
        count(&grammar(&["Z() -> e(x, y) e(y, z) e(z, x)"]), "e(a, b) e(b, c) e(c, a)"),
        "3"
    );
    assert_eq!(count(&grammar(&["Z() -> x y z"]), "a b c"), "6");
}

#[test]
fn context_nodes_count_each_topological_order() {
    let acyclic = grammar(&["Z() -> P(x)", "P(x) ->", "P(x) -> P(y)", "P(x) y -> e(y, x) P(x)"]);
    assert_eq!(count(&acyclic, "e(a, b) e(a, c) d"), "8");
}

#[test]
fn shorthand_adds_no_derivations_and_no_weight() {
    let marks = weighted(&[("Z() -> root(x) (a(x) | b(x))* c(x)?", 0.25)]);
    assert_eq!(count(&marks, "root(r) a(r) c(r)"), "1");
    assert_near(inside(&marks, "root(r) a(r) c(r)").unwrap(), 0.25f64.ln());
}

#[test]
fn a_long_graph_does_not_underflow() {
    let paths = weighted(&[("Z() -> P(x)", 1.0), ("P(x) -> e(x, y) P(y)", 0.01), ("P(x) ->", 0.5)]);
    let wanted = 5000.0 * 0.01f64.ln() + 0.5f64.ln();
    assert_near(inside(&paths, &path(5000)).unwrap(), wanted);
    assert_near(best(&paths, &path(5000), 2).unwrap().into_iter().exactly_one().unwrap(), wanted);
}

#[test]
fn listing_all_derivations_agrees_with_the_sums() {
    let mut rules = SERIES_PARALLEL.to_vec();
    rules.push(("G(x, y) -> e(x, z) G(z, y)", 1.7));
    let grammar = weighted(&rules);
    for seed in 0..40 {
        let graph = grammar.generate(6, seed, &Limits::default()).unwrap().to_string();
        let Some(all) = best(&grammar, &graph, 3000).filter(|all| all.len() < 3000) else {
            assert!(count(&grammar, &graph).parse::<u64>().unwrap() >= 3000);
            continue;
        };
        assert_eq!(all.len().to_string(), count(&grammar, &graph));
        assert_near(
            all.iter().map(|x| x.exp()).sum::<f64>().ln(),
            inside(&grammar, &graph).unwrap(),
        );
    }
}

#[test]
fn a_cycle_of_rules_is_a_geometric_series() {
    let round = |there, back| {
        let cycle = [("A(x) -> B(x)", there), ("B(x) -> A(x)", back)];
        weighted(&[("Z() -> A(x)", 1.0), ("A(x) -> a(x)", 0.5), cycle[0], cycle[1]])
    };
    let light = round(2.0, 0.4);
    assert_eq!(count(&light, "a(n)"), "infinite");
    assert_near(inside(&light, "a(n)").unwrap(), 2.5f64.ln());
    assert_near(best(&light, "a(n)", 4).unwrap()[3], (0.5 * 0.8f64.powi(3)).ln());
    for even in [round(1.0, 1.0), round(10.0, 0.1), round(1.0 / 49.0, 49.0)] {
        assert_eq!(inside(&even, "a(n)"), None);
        assert_near(best(&even, "a(n)", 5).unwrap()[4], 0.5f64.ln());
    }
    let heavy = round(2.0, 0.51);
    assert_eq!((inside(&heavy, "a(n)"), best(&heavy, "a(n)", 1)), (None, None));
}

#[test]
fn a_cycle_that_branches_has_the_least_root_of_its_equation() {
    let empty = |fork, leaf| weighted(&[("Z() -> Z() Z()", fork), ("Z() ->", leaf)]);
    for (fork, leaf) in [(0.1, 0.9), (0.6, 0.4), (0.5, 0.5), (0.125, 2.0)] {
        let root = (1.0 - f64::sqrt(1.0 - 4.0 * fork * leaf)) / (2.0 * fork);
        assert_near(inside(&empty(fork, leaf), "").unwrap(), root.ln());
    }
    assert_eq!(inside(&empty(0.5, 0.501), ""), None);
    assert_near(best(&empty(0.5, 0.501), "", 4).unwrap()[3], (0.25 * 0.501f64.powi(3)).ln());
    assert_eq!(best(&empty(0.6, 2.0), "", 1), None);
}

#[test]
fn a_count_too_large_to_hold_reaches_a_limit() {
    let doubling = (0..60).map(|at| format!("E{at}() -> E{0}() E{0}()", at + 1)).collect_vec();
    let mut rules = vec!["Z() -> E0()", "E60() ->", "E60() -> F()", "F() ->"];
    rules.extend(doubling.iter().map(String::as_str));
    let mut limits = Limits::default();
    limits.memory = 1 << 20;
    let counted = forest(&grammar(&rules), "").count(&mut Budget::new(&limits));
    assert_eq!(counted, Err(Limit::Memory(1 << 20)));
}
