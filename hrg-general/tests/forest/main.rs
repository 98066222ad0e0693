//! The chart, the forest, and learning.

mod chart;
mod learning;
mod weights;

use hrg_core::{Budget, Grammar, GrammarBuilder, Graph};
use hrg_general::{ChartParser, Forest};

/// The grammar of these rules, which are named `r0`, `r1` and so on.
fn weighted(rules: &[(&str, f64)]) -> Grammar {
    let add = |builder: GrammarBuilder, (at, &(text, weight)): (usize, &(&str, f64))| {
        builder.rule(&format!("r{at}"), text).weight(&format!("r{at}"), weight)
    };
    rules.iter().enumerate().fold(GrammarBuilder::new("Z"), add).build().unwrap()
}

fn grammar(rules: &[&str]) -> Grammar {
    weighted(&Vec::from_iter(rules.iter().map(|&rule| (rule, 1.0))))
}

fn derives(grammar: &Grammar, graph: &Graph) -> bool {
    let found = ChartParser::new(grammar).derive(grammar, graph, &mut Budget::unlimited()).unwrap();
    found.inspect(|derivation| derivation.verify(grammar, graph).unwrap()).is_some()
}

fn forest(grammar: &Grammar, graph: &str) -> Forest {
    let (graph, budget) = (graph.parse().unwrap(), &mut Budget::unlimited());
    ChartParser::new(grammar).forest(grammar, &graph, budget).unwrap().unwrap()
}

fn path(edges: usize) -> String {
    (0..edges).map(|at| format!("e(n{at}, n{}) ", at + 1)).collect()
}

#[track_caller]
fn assert_near(found: f64, wanted: f64) {
    assert!((found - wanted).abs() < 1e-6, "{found} is not {wanted}");
}
