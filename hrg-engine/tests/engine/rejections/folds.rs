//! A fold changes no verdict.

use hrg_engine::{Doubt, Engine, Grammar, Graph, Limit, Parser, Verdict};
use hrg_general::{FoldCache, Folding, Lease};

use super::samples::{
    case, charted, grammar, member, near_miss, orders, plain_grammar, seeds, with_lines, within,
};
use crate::common::parse_on;

/// A grammar whose folds take more than this is given up.
const WORK: usize = 60_000;

/// Whether folds alone accept a graph, if they end within this much work.
fn folds_accept(work: usize, cache: &FoldCache, grammar: &Grammar, graph: &Graph) -> Option<bool> {
    let (input, mut lease) = (cache.input(grammar, graph).unwrap(), Lease::default());
    let Some(mut folding) = Folding::new(&input, &mut lease) else { return Some(false) };
    within(work, |budget| folding.advance(usize::MAX, budget))?;
    Some(folding.is_accepting() == Some(true))
}

/// These are too large for the chart to go first. One engine sees them all, so what it has proven
/// in one context is looked up in others.
#[test]
fn they_reject_no_member() {
    let mut accepted = 0;
    for mut rng in seeds(80) {
        let grammar = plain_grammar(&mut rng);
        let parser = Parser::new(grammar.clone());
        for round in 0..12 {
            let Some(member) = member(&grammar, 26, &mut rng) else { break };
            let graph = if round % 4 == 3 { with_lines(&member, &mut rng) } else { member };
            match parse_on(WORK, &parser, &graph, Engine::General).verdict {
                Verdict::Accepted(derivation) => {
                    let replay = derivation.verify(&grammar, &graph);
                    assert_eq!(replay, Ok(()), "{}", case(&grammar, &graph));
                    accepted += 1;
                }
                Verdict::Undecided(Doubt::Limit(Limit::Work)) => break,
                wrong => panic!("{wrong:?}\n{}", case(&grammar, &graph)),
            }
        }
    }
    assert!(accepted > 300, "{accepted}");
}

#[test]
fn they_accept_only_members() {
    let mut counts = [0; 2];
    for mut rng in seeds(80) {
        let (grammar, cache) = (plain_grammar(&mut rng), FoldCache::default());
        for round in 0..20 {
            let Some(member) = member(&grammar, 1 + round / 3, &mut rng) else { break };
            let graph = near_miss(&member, &mut rng);
            let accepts = folds_accept(WORK, &cache, &grammar, &graph);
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
    let cache = FoldCache::default();
    for node in 0..5 {
        for graph in orders(&format!("a(0, 1) a(1, 2) a(2, 3) a(3, 4) a(4, 0) c(0) c({node})")) {
            let accepts = folds_accept(WORK, &cache, &grammar, &graph);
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
        let (grammar, cache) = (grammar(text), FoldCache::default());
        for mut rng in seeds(60) {
            let graph = member(&grammar, rng.usize(2..8), &mut rng).unwrap();
            let accepts = folds_accept(10 * WORK, &cache, &grammar, &graph);
            assert_eq!(accepts, Some(true), "{}", case(&grammar, &graph));
        }
    }
}
