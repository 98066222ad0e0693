//! The chart, which the other engines are held against.

use super::samples::{
    any_grammar, case, charted, grammar, member, near_miss, plain_grammar, seeds, with_lines,
};
use crate::common::reference::is_member;

#[test]
fn it_agrees_with_the_definition() {
    let mut counts = [0; 2];
    for mut rng in seeds(300) {
        let grammar = plain_grammar(&mut rng);
        for edges in 0..5 {
            let Some(member) = member(&grammar, edges, &mut rng) else { continue };
            let miss = near_miss(&member, &mut rng);
            let graph = if rng.bool() { with_lines(&miss, &mut rng) } else { miss };
            if graph.edge_count() + graph.node_count() <= 9 {
                let expected = is_member(&grammar, &graph);
                let found = charted(&grammar, &graph);
                assert_ne!(found, Some(!expected), "{}", case(&grammar, &graph));
                counts[usize::from(expected)] += usize::from(found.is_some());
            }
        }
    }
    assert!(counts.iter().all(|&count| count > 100), "{counts:?}");
}

#[test]
fn it_rejects_no_member() {
    let mut accepted = [0; 2];
    for mut rng in seeds(500) {
        let grammar = any_grammar(&mut rng);
        for edges in [2, 4, 7] {
            let Some(member) = member(&grammar, edges, &mut rng) else { break };
            let graph = if rng.bool() { with_lines(&member, &mut rng) } else { member };
            let found = charted(&grammar, &graph);
            assert_ne!(found, Some(false), "{}", case(&grammar, &graph));
            accepted[usize::from(grammar.is_contextual())] += usize::from(found.is_some());
        }
    }
    assert!(accepted.iter().all(|&count| count > 300), "{accepted:?}");
}

#[test]
fn a_context_node_with_no_edge_of_its_step_is_made_before_that_step() {
    let grammar = grammar("Z() -> c(x) T(x); T(x) -> b(x, y) T(x); T(x) y -> a(x, z)");
    let graphs = ["c(1) a(1, 2)", "c(1) a(1, 2) b(1, 3)"];
    let found = graphs.map(|text| charted(&grammar, &text.parse().unwrap()));
    assert_eq!(found, [Some(false), Some(true)]);
}
