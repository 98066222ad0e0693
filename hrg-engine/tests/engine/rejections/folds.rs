//! A fold changes no verdict.

use hrg_core::Strategy;
use hrg_engine::Verdict;
use hrg_general::General;

use super::samples::{
    case, charted, grammar, member, near_miss, orders, plain_grammar, seeds, with_lines, within,
};

/// A grammar whose folds take more than this is given up.
const WORK: usize = 60_000;

/// These are too large for the chart to go first. One engine sees them all, so what it has proven
/// in one context is looked up in others.
#[test]
fn they_reject_no_member() {
    let mut accepted = 0;
    for mut rng in seeds(80) {
        let (grammar, engine) = (plain_grammar(&mut rng), General::default());
        for round in 0..12 {
            let Some(member) = member(&grammar, 26, &mut rng) else { break };
            let graph = if round % 4 == 3 { with_lines(&member, &mut rng) } else { member };
            match within(WORK, |budget| engine.decide(&grammar, &graph, &mut (), budget)) {
                Some(Verdict::Accepted(derivation)) => {
                    let replay = derivation.verify(&grammar, &graph);
                    assert_eq!(replay, Ok(()), "{}", case(&grammar, &graph));
                    accepted += 1;
                }
                None => break,
                Some(wrong) => panic!("{wrong:?}\n{}", case(&grammar, &graph)),
            }
        }
    }
    assert!(accepted > 300, "{accepted}");
}

#[test]
fn they_accept_only_members() {
    let mut counts = [0; 2];
    for mut rng in seeds(80) {
        let (grammar, engine) = (plain_grammar(&mut rng), General::default());
        for round in 0..20 {
            let Some(member) = member(&grammar, 1 + round / 3, &mut rng) else { break };
            let graph = near_miss(&member, &mut rng);
            let accepts = within(WORK, |budget| engine.folds_accept(&grammar, &graph, budget));
            let Some(accepts) = accepts else { break };
            let is_wrong = accepts && charted(&grammar, &graph) == Some(false);
            assert!(!is_wrong, "{}", case(&grammar, &graph));
            counts[usize::from(accepts)] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 50), "{counts:?}");
}

#[test]
fn a_decoration_may_be_on_any_node_of_a_ring_but_only_once() {
    let grammar = grammar(
        "Z() -> N(x, y) N(y, x); N(x, y) -> N(x, z) N(z, y); N(x, y) -> a(x, y);
        N(x, y) -> a(x, y) c(x)",
    );
    let engine = General::default();
    for node in 0..5 {
        for graph in orders(&format!("a(0, 1) a(1, 2) a(2, 3) a(3, 4) a(4, 0) c(0) c({node})")) {
            let accepts = within(WORK, |budget| engine.folds_accept(&grammar, &graph, budget));
            assert_eq!(accepts, Some(node > 0), "{graph}");
        }
    }
}

/// Most of these folds are safe only where the census finds no decoration.
#[test]
fn they_are_enough_for_members_with_decorations() {
    for text in [
        "Z() -> N(x, y); N(x, y) -> a(x, y); N(x, y) -> a(x, y) c(x); N(x, y) -> N(x, z) N(z, y)",
        "Z() -> T(x); T(x) ->; T(x) -> T(x) a(x, y) T(y); T(x) -> T(x) a(x, y) T(y) c(x)",
        "Z() -> T(x); T(x) -> a(x, y); T(x) -> a(x, y) T(y) T(y); T(x) -> a(x, y) T(y) c(x)",
        "Z() -> N(x, y) N(y, x); N(x, y) -> a(x, y); N(x, y) -> N(x, y) N(x, y);
            N(x, y) -> a(x, y) b(x, y) c(x); N(x, y) -> b(x, y)",
    ] {
        let (grammar, engine) = (grammar(text), General::default());
        for mut rng in seeds(60) {
            let graph = member(&grammar, rng.usize(2..8), &mut rng).unwrap();
            let accepts = within(10 * WORK, |budget| engine.folds_accept(&grammar, &graph, budget));
            assert_eq!(accepts, Some(true), "{}", case(&grammar, &graph));
        }
    }
}
