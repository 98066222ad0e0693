use hrg_core::{Budget, Grammar, Graph, Limits};
use itertools::Itertools;

use super::Descent;

fn grammar(rules: &[&str]) -> Grammar {
    let rules = rules.iter().enumerate().map(|(at, rule)| format!(r#""r{at}": "{rule}""#));
    Grammar::from_ron(&format!(r#"Grammar(start: "Z", rules: {{ {} }})"#, rules.format(", ")))
        .unwrap()
}

/// Whether it finds a derivation, in turns of this much work.
fn finds(grammar: &Grammar, graph: &Graph, turn: usize) -> bool {
    let mut budget = Budget::unlimited();
    let mut descent = Descent::new(grammar, graph, &mut budget).unwrap().unwrap();
    let mut turns = (0..1000).map(|_| budget.within(turn, |it| descent.derive(it)).unwrap());
    let found = turns.find_map(std::convert::identity).expect("an end");
    found.inspect(|derivation| derivation.verify(grammar, graph).unwrap()).is_some()
}

#[test]
fn many_like_arms_are_not_told_apart() {
    let arms = (0..300).map(|at| format!("a(x, p{at}) a(x, q{at}) b(q{at})")).join(" ");
    let grammar = grammar(&[
        "Z() -> A(x) A(x)",
        "A(x) -> A(x) A(x)",
        "A(x) -> a(x, y)",
        "A(x) -> a(x, y) b(y)",
    ]);
    assert!(finds(&grammar, &arms.parse().unwrap(), 10_000));
}

#[test]
fn a_cycle_of_rules_hides_no_derivation() {
    // `B` first fails as `A` is being tried, and then `C` needs it.
    let rules =
        ["Z() -> A(x) C(x) e(x, y)", "C(x) -> B(x)", "A(x) -> B(x)", "A(x) ->", "B(x) -> A(x)"];
    assert!(finds(&grammar(&rules), &"e(a, b)".parse().unwrap(), 1000));
}

#[test]
fn it_comes_to_an_end_on_a_small_graph_that_is_no_member() {
    let paths = grammar(&["Z() -> P(x, y)", "P(x, y) -> e(x, y)", "P(x, y) -> P(x, z) P(z, y)"]);
    let finds = |text: &str| finds(&paths, &text.parse().unwrap(), 1000);
    assert!(finds("e(c, d) e(a, b) e(b, c)"));
    assert!(!finds("e(c, d) e(a, b) e(b, c) e(p, q) e(q, p)"));
    assert!(!finds("e(c, d) e(a, b) e(b, c) lonely"));
}

#[test]
fn a_line_is_taken_the_way_that_an_arrow_does_not_go() {
    let both = grammar(&["Z() -> e(x, y) e(y, x) m(x)"]);
    for text in ["e(a, b) | e(b, a) e(a, b) m(a)", "e(a, b) | e(b, a) e(a, b) m(b)"] {
        assert!(finds(&both, &text.parse().unwrap(), 1000), "{text}");
    }
}

#[test]
fn short_turns_lose_nothing() {
    let grammar = grammar(&[
        "Z() -> e(x, y) P(x, y)",
        "P(x, y) ->",
        "P(x, y) -> e(y, x)",
        "P(x, y) -> e(x, z) P(x, z) P(z, y)",
        "P(x, y) -> P(x, y) P(x, y)",
    ]);
    for seed in 0..10 {
        let member = grammar.generate(500, seed, &Limits::default()).unwrap();
        assert!(finds(&grammar, &member, 2500), "{seed}");
    }
}
