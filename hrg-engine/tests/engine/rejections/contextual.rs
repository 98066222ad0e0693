//! What the cut graph proves of the graph.

use hrg_engine::{Derivation, Doubt, Grammar, Graph, Verdict};
use hrg_general::Cutter;

use super::samples::{
    CONTEXTUAL, case, charted, grammar, grammar_near, member, near_miss, orders, seeds, with_lines,
};

fn cut(grammar: &Grammar) -> (Cutter, Grammar) {
    let (cutter, plain) = Cutter::new(grammar).unwrap();
    (cutter, plain.unwrap())
}

/// Whether the cut graph leads to a rejection. An acceptance is replayed, so none is needed.
fn is_rejected((cutter, plain): &(Cutter, Grammar), grammar: &Grammar, graph: &Graph) -> bool {
    let parse = |cut: &Graph| match charted(plain, cut) {
        Some(false) => Verdict::unexplained(),
        _ => Verdict::Undecided(Doubt::Unsupported),
    };
    matches!(cutter.decide((grammar, plain), graph, parse), Some(Verdict::Rejected(_)))
}

#[test]
fn no_member_is_rejected_for_its_cut_graph() {
    let mut rejected = 0;
    for mut rng in seeds(600) {
        let grammar = grammar_near(&CONTEXTUAL, &mut rng);
        let cut = cut(&grammar);
        for edges in [2, 3, 4, 5, 6, 8] {
            let Some(member) = member(&grammar, edges, &mut rng) else { break };
            rejected += usize::from(is_rejected(&cut, &grammar, &near_miss(&member, &mut rng)));
            let graph = if edges == 4 { with_lines(&member, &mut rng) } else { member };
            assert!(!is_rejected(&cut, &grammar, &graph), "{}", case(&grammar, &graph));
        }
    }
    assert!(rejected > 500, "{rejected}");
}

#[test]
fn a_graph_is_accepted_with_no_derivation_only_if_it_is_a_member() {
    let mut witnessed = 0;
    for mut rng in seeds(500) {
        let grammar = grammar_near(&CONTEXTUAL, &mut rng);
        let (cutter, plain) = cut(&grammar);
        for edges in [2, 3, 4, 5, 6, 8] {
            let Some(member) = member(&grammar, edges, &mut rng) else { break };
            let graph = near_miss(&member, &mut rng);
            let parse = |cut: &Graph| match charted(&plain, cut) {
                Some(true) => Verdict::Accepted(Derivation::default()),
                _ => Verdict::Undecided(Doubt::Unsupported),
            };
            if let Some(Verdict::Accepted(_)) = cutter.decide((&grammar, &plain), &graph, parse) {
                assert_ne!(charted(&grammar, &graph), Some(false), "{}", case(&grammar, &graph));
                witnessed += 1;
            }
        }
    }
    assert!(witnessed > 50, "{witnessed}");
}

fn assert_is_not_rejected(rules: &str, member: &str) {
    let grammar = grammar(rules);
    let cut = cut(&grammar);
    for graph in orders(member) {
        assert_eq!(charted(&grammar, &graph), Some(true), "{}", case(&grammar, &graph));
        assert!(!is_rejected(&cut, &grammar, &graph), "{}", case(&grammar, &graph));
    }
}

#[test]
fn a_node_that_only_jumps_reach_is_kept_in_the_cut_grammar() {
    assert_is_not_rejected("Z() -> b(x, y) T(x) u; T(x) y -> a(x, y)", "b(1, 2) a(1, 3)");
}

#[test]
fn a_cycle_is_no_fault_if_an_edge_can_wait_for_a_later_node() {
    for more in ["P(x) -> E(x) P(y)", "P(x) -> E(x) E(y)"] {
        let rules = format!("Z() -> P(x); P(x) -> E(x); E(x) y -> a(y, x); {more}");
        assert_is_not_rejected(&rules, "a(1, 2) a(2, 1)");
    }
}

#[test]
fn a_guess_proves_nothing_if_its_twin_is_not_as_good() {
    // The edge that is not cut does not make its node.
    let handed = "Z() -> c(x) d(y) f(u) P(x, y); P(x, y) -> a(x, y); P(x, y) z -> a(x, z)";
    assert_is_not_rejected(handed, "c(1) d(2) f(3) a(1, 2)");
    assert_is_not_rejected(handed, "c(1) d(2) f(3) a(1, 3)");

    let tree = "T(x) ->; T(x) -> T(x) a(x, y) T(y); T(x) y -> T(x) a(x, y)";
    // What may hang on a node depends on the edge that makes it.
    let other = "T(x) -> T(x) b(x, y) U(y); T(x) y -> T(x) b(x, y); U(x) -> d(x)";
    let rules = format!("Z() -> c(x) T(x); {tree}; {other}");
    assert_is_not_rejected(&rules, "c(1) a(1, 2) b(1, 2) d(2)");
    // A node that hangs on nothing seems to make the one that it is made below.
    let root = "Z() -> c(x) R(x); R(x) -> a(x, y) T(y); R(x) y -> a(x, y)";
    let rules = format!("{root}; {tree}; T(x) -> d(y) T(y)");
    assert_is_not_rejected(&rules, "d(3) a(3, 2) c(1) a(1, 2)");
    let rules = format!("{root}; {tree}; T(x) z -> b(z, y) T(y)");
    assert_is_not_rejected(&rules, "c(1) b(1, 3) a(3, 2) a(1, 2)");
    // The twin has another edge the other way round.
    let twins = "P(x, u, v) -> a(x, y) T(y) b(u, v); P(x, u, v) y -> a(x, y) b(v, u)";
    let rules = format!("Z() -> c(x) d(u) f(v) T(u) P(x, u, v); {tree}; {twins}");
    assert_is_not_rejected(&rules, "c(1) d(3) f(4) a(3, 2) a(1, 2) b(3, 4)");
}
