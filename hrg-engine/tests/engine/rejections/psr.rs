//! A failure of the PSR parser is a proof only if no other choice would have done better.

use hrg_engine::{Engine, Grammar, Limits, Options, Parser, Scratch};

use super::samples::{
    case, charted, grammar, member, near_miss, orders, plain_grammar, seeds, with_lines,
};
use crate::common::decide;

fn predictive(grammar: Grammar) -> Option<Parser> {
    let mut limits = Limits::default();
    limits.states = 100;
    Some(Parser::with_limits(grammar, &limits))
        .filter(|parser| parser.supports(Engine::Psr, &Default::default()).unwrap())
}

#[test]
fn it_rejects_no_member_and_accepts_nothing_else() {
    let mut counts = [0; 2];
    for mut rng in seeds(60) {
        let Some(parser) = predictive(plain_grammar(&mut rng)) else { continue };
        let grammar = parser.grammar();
        for edges in [1, 2, 3, 4, 6, 8, 12, 20, 60].repeat(3) {
            let Some(member) = member(grammar, edges, &mut rng) else { continue };
            for graph in [&member, &with_lines(&member, &mut rng)] {
                let verdict = decide(&parser, graph, Engine::Psr);
                assert_ne!(verdict, Some(false), "{}", case(grammar, graph));
                counts[1] += usize::from(verdict.is_some());
            }
            let miss = near_miss(&member, &mut rng);
            if decide(&parser, &miss, Engine::Psr) == Some(false) && edges < 8 {
                assert_ne!(charted(grammar, &miss), Some(true), "{}", case(grammar, &miss));
                counts[0] += 1;
            }
        }
    }
    assert!(counts.iter().all(|&count| count > 100), "{counts:?}");
}

/// The verdicts on a member in several orders, none of which may be a rejection.
fn verdicts(parser: &Parser, member: &str) -> Vec<Option<bool>> {
    let verdict = |graph| {
        let (grammar, verdict) = (parser.grammar(), decide(parser, &graph, Engine::Psr));
        assert_eq!(charted(grammar, &graph), Some(true), "{}", case(grammar, &graph));
        assert_ne!(verdict, Some(false), "{}", case(grammar, &graph));
        verdict
    };
    orders(member).map(verdict).collect()
}

fn assert_accepts(rules: &str, members: &[&str]) {
    let parser = predictive(grammar(rules)).expect(rules);
    for member in members {
        assert!(verdicts(&parser, member).iter().all(Option::is_some), "{rules}\n{member}");
    }
}

#[test]
fn a_choice_between_edges_that_cannot_swap_places_is_a_guess() {
    for (rules, member) in [
        // Different things hang on them.
        ("T(x) -> a(x, y) d(y) a(x, z)", "a(1, 2) d(2) a(1, 3)"),
        ("T(x) -> a(x, y) b(y, u) a(x, z) b(v, z)", "a(1, 2) b(2, 3) a(1, 4) b(5, 4)"),
        // The node of one is handed up.
        ("T(x) -> A(x, y) d(y); A(x, y) -> a(x, y) a(x, z)", "a(1, 2) a(1, 3) d(2)"),
        // One hangs on the other.
        (
            "T(x) -> a(x, y) U(x, y); U(x, y) -> d(y); U(x, y) -> b(y) T(x)",
            "a(1, 2) b(2) a(1, 3) d(3)",
        ),
    ] {
        let parser = predictive(grammar(&format!("Z() -> c(x) T(x); {rules}"))).expect(rules);
        assert!(!parser.check(None, &Default::default()).unwrap().free_edge_choice, "{rules}");
        let verdicts = verdicts(&parser, &format!("c(1) {member}"));
        assert!(verdicts.contains(&None) && verdicts.contains(&Some(true)), "{rules}");
    }
}

#[test]
fn a_choice_between_edges_that_can_is_free() {
    for rules in [
        "T(x) -> T(x) a(x, y) T(y)",
        "T(x) -> T(x) a(x, y) b(y, z) U(x, z); U(x, y) -> b(y, x)",
        "T(x) -> T(x) a(x, y) d(y) a(x, z) d(z)",
    ] {
        let parser = predictive(grammar(&format!("Z() -> c(x) T(x); T(x) ->; {rules}")));
        assert!(
            parser.expect(rules).check(None, &Default::default()).unwrap().free_edge_choice,
            "{rules}"
        );
    }
}

#[test]
fn a_node_that_no_edge_has_shown_is_a_guess_unless_it_is_the_last() {
    let rules =
        "Z() -> c(x) T(x); T(x) -> A(x, y) d(y); T(x) -> b(x, y) T(y) f(z); A(x, y) -> e(x)";
    assert_accepts(rules, &["c(1) e(1) d(2)"]);
    let parser = predictive(grammar(rules)).unwrap();
    assert!(verdicts(&parser, "c(1) b(1, 2) e(2) f(3) d(4)").contains(&None));
    assert_eq!(decide(&parser, &"c(1) e(1) d(1)".parse().unwrap(), Engine::Psr), Some(false));
    assert_accepts("Z() -> c(x) u v", &["c(1) 2 3"]);
}

#[test]
fn the_first_trigger_wins_in_whatever_order_the_edges_are_met() {
    let rules = "Z() -> c(x) A(x); A(x) -> a(x, y) b(x, z); A(x) -> b(x, y) e(x, z) f(x, u);
        A(x) -> e(x, y) f(x, z); A(x) -> f(x, y)";
    assert_accepts(rules, &["c(1) b(1, 2) e(1, 3) f(1, 4)", "c(1) e(1, 3) f(1, 4)"]);
    // These hang on no node that is read.
    let apart = "Z() -> c(x) A(); A() -> a(y) b(z); A() -> b(y) e(z) f(u); A() -> e(y) f(z);
        A() -> f(y)";
    assert_accepts(apart, &["c(1) a(2) b(3)", "c(1) b(2) e(3) f(4)", "c(1) e(3) f(4)"]);
}

/// When `C` or `D` is to be reduced, the node `x` is read and is no parameter.
#[test]
fn a_look_ahead_tells_a_read_node_from_an_unread_one_and_from_a_parameter() {
    let below = "A(x, y) -> a(x, y) C(y); B(x, y) -> a(x, y) D(y); C(y) -> d(y); D(y) -> d(y)";
    for (node, image) in [("u", 3), ("y", 2)] {
        let rules = format!(
            "Z() -> c(x) S(x); S(x) -> A(x, y) b(x, u) e({node}, v);
            S(x) -> B(x, y) e(x, u) b({node}, v); {below}"
        );
        let member = |one, other| format!("c(1) a(1, 2) d(2) {one}(1, 3) {other}({image}, 4)");
        assert_accepts(&rules, &[&member("b", "e"), &member("e", "b")]);
    }
}

#[test]
fn the_end_of_the_input_is_a_look_ahead() {
    let rules = "Z() -> c(x) A(x); Z() -> c(x) B(x) S(x); A(x) -> d(x); B(x) -> d(x);
        S(x) -> a(x, y); S(x) -> b(x, y); S(x) -> e(x, y)";
    assert_accepts(rules, &["c(1) d(1)", "c(1) d(1) b(1, 2)"]);
    // The usual moves come from other tables.
    let usual = "Z() -> c(x) S(x); S(x) -> A(x, y); S(x) -> B(x, y) T(y); A(x, y) -> d(x, y);
        B(x, y) -> d(x, y); T(x) -> a(x, y); T(x) -> b(x, y)";
    assert_accepts(usual, &["c(1) d(1, 2)", "c(1) d(1, 2) b(2, 3)"]);
}

/// A parser that reads along one path keeps no parameters then.
#[test]
fn a_verdict_alone_follows_the_path_and_makes_the_unusual_moves() {
    let mut options = Options::default();
    (options.engine, options.verdict_only) = (Engine::Psr, true);
    let accepts = |rules, graph: &str| {
        let parser = predictive(grammar(rules)).unwrap();
        let outcome = parser.parse_with(&graph.parse().unwrap(), &options, &mut Scratch::default());
        outcome.derivation().is_some()
    };
    let three = "Z() -> a(x, u) a(u, v) a(v, y)";
    assert!(accepts(three, "a(1, 2) a(2, 3) a(3, 4)"));
    assert!(!accepts(three, "a(1, 2) a(1, 3) a(1, 4)"));
    let wide =
        "Z() -> A(p, q, r, s, t) b(t, u); A(p, q, r, s, t) -> a(p, q) a(q, r) a(r, s) a(s, t)";
    assert!(accepts(wide, "a(1, 2) a(2, 3) a(3, 4) a(4, 5) b(5, 6)"));
}

#[test]
fn no_shift_reduce_parser_judges_context_nodes() {
    let parser = Parser::new(grammar("Z() -> a(x, y) J(y); J(x) y -> b(x, y)"));
    let member = "a(1, 2) b(2, 1)".parse().unwrap();
    let engines = [Engine::Psr, Engine::Naive, Engine::Assisted, Engine::Auto];
    assert_eq!(engines.map(|it| decide(&parser, &member, it)), [None, None, None, Some(true)]);
}

#[test]
fn every_start_is_tried_for_as_long_as_a_failure_would_be_a_proof() {
    // One run of `a` is longer than the others, and no node's own edges tell which.
    let ring = "Z() -> a(x, y) R(y, x); R(x, y) -> a(x, u) a(u, v) b(v, y);
        R(x, y) -> a(x, u) a(u, v) b(v, w) R(w, y)";
    let edge = |at: usize| format!("{}({at}, {}) ", ["a", "a", "b"][at % 3], at + 1);
    assert_accepts(ring, &[&((0..120).map(edge).collect::<String>() + "a(120, 0)")]);
}

#[test]
fn a_line_may_be_read_either_way_at_a_start_node() {
    let parser = predictive(grammar("Z() -> P(x); P(x) -> a(x, y) P(y); P(x) -> d(x)")).unwrap();
    let graph = "a(2, 1) | a(1, 2) a(2, 3) d(3)".parse().unwrap();
    assert_eq!(decide(&parser, &graph, Engine::Psr), Some(true));
    // With lines even the one edge that fits may be the wrong one.
    let parser = predictive(grammar("Z() -> A(y) A(y); Z() -> A(y); A(x) -> a(x, y)")).unwrap();
    let graph = "a(0, 1) | a(0, 2) a(0, 1) | a(1, 0)".parse().unwrap();
    assert_ne!(decide(&parser, &graph, Engine::Psr), Some(false));
}
