use super::*;
use crate::derived::rules;

fn cutter(text: &str) -> Cutter {
    Cutter::new(&rules(text)).unwrap().0
}

#[test]
fn guesses_are_exchangeable_only_if_each_rule_has_its_twin() {
    let rooted = "Z() -> root(x) T(x); T(x) ->; T(x) -> T(x) e(x, y) T(y); T(x) y -> T(x) e(x, y)";
    assert!(cutter(rooted).is_exchangeable);
    for more in
        ["T(x) -> e(x, y) U(y); U(x) -> f(x)", "T(x) -> f(x) e(x, y) T(y)", "T(x) -> T(x) T(y)"]
    {
        assert!(!cutter(&format!("{rooted}; {more}")).is_exchangeable, "{more}");
    }
}

#[test]
fn a_cycle_is_a_fault_only_if_the_edges_are_made_above_the_later_nodes() {
    let above = cutter("Z() -> P(x); P(x) ->; P(x) -> P(y); P(x) y -> e(y, x) P(x)");
    let beside =
        cutter("Z() -> P(x); P(x) -> E(x); P(x) -> E(x) P(y); E(x) ->; E(x) y -> e(y, x) E(x)");
    assert_eq!(
        [above, beside].map(|it| (it.is_chain, it.is_ordered)),
        [(true, true), (true, false)]
    );
}

#[test]
fn a_cut_graph_is_a_witness_only_if_each_jump_is_one_edge_with_all_its_nodes() {
    let tree = "Z() -> root(x) T(x); T(x) -> J(x) T(x); T(x) ->; J(x) -> e(x, y) T(y)";
    let leaves = |jumps: &str| cutter(&format!("{tree}; {jumps}")).cut.jumps_are_leaves();
    assert!(leaves("J(x) y -> e(x, y); J(x) y z -> f(x, y, z)"));
    for jumps in [
        "J(x) y -> e(x, y) T(x)",
        "J(x) y -> f(x, y, z)",
        "J(x) y -> g(y)",
        "J(x) y z -> f(x, y, z); J(x) y -> f(x, y, y)",
    ] {
        assert!(!leaves(jumps), "{jumps}");
    }
}

#[test]
fn a_chain_stays_ordered_with_parts_beside_it_that_wait_for_nothing_newer() {
    let chain = "Z() -> P(x); P(x) ->; P(x) -> P(y); P(x) y -> e(y, x) P(x)";
    for more in [
        "P(x) -> D(x) P(y); D(x) -> d(x)",
        "P(x) -> D(x) E(y); D(x) -> d(x); E(x) y -> e(y, x)",
        "P(x) -> E(x); E(x) y -> e(y, x)",
    ] {
        assert!(cutter(&format!("{chain}; {more}")).is_ordered, "{more}");
    }
}
