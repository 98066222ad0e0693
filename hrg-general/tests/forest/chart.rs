//! Verdicts.

use hrg_core::{Budget, GraphBuilder, Limits};
use hrg_general::ChartParser;

use crate::{derives, grammar, path};

fn verdicts<const N: usize>(rules: &[&str], graphs: [&str; N]) -> [bool; N] {
    graphs.map(|text| derives(&grammar(rules), &text.parse().unwrap()))
}

#[test]
fn a_cycle_is_not_walked_twice() {
    let square = ["Z() -> P(x, y) P(y, x)", "P(x, y) -> e(x, z) e(z, y)"];
    let graphs =
        ["e(a, b) e(b, c) e(c, d) e(d, a)", "e(a, b) e(b, a)", "e(a, b) e(b, a) e(c, d) e(d, c)"];
    assert_eq!(verdicts(&square, graphs), [true, false, false]);
}

#[test]
fn isolated_nodes_and_edges_without_nodes_are_each_made_once() {
    let rules = ["Z() -> A(x, y) Z()", "Z() ->", "A(x, y) -> flag()"];
    let graphs = ["", "flag() a b", "flag() flag() a b c d", "flag() a", "flag() a b c", "a b"];
    assert_eq!(verdicts(&rules, graphs), [true, true, true, false, false, false]);
}

#[test]
fn a_cycle_does_not_justify_itself() {
    let acyclic = ["Z() -> P(x)", "P(x) ->", "P(x) -> P(y)", "P(x) y -> e(y, x) P(x)"];
    let graphs = ["e(a, b) e(b, c) e(a, c) d", "e(a, b) e(b, c) e(c, a)", "e(a, a)"];
    assert_eq!(verdicts(&acyclic, graphs), [true, false, false]);
}

#[test]
fn an_undirected_edge_is_read_in_one_of_its_ways() {
    let path = grammar(&["Z() -> s(x) e(x, y) t(y) u v"]);
    for (other, is_member) in [([0, 1], true), ([1, 0], false)] {
        let mut builder = GraphBuilder::new();
        let nodes = ["a", "b", "c", "d"].map(|name| builder.node(name));
        builder.edge("s", &nodes[..1]);
        builder.edge("t", &nodes[1..2]);
        builder.undirected_edge("e", [nodes[2], nodes[3]], other.map(|at: usize| nodes[at]));
        assert_eq!(derives(&path, &builder.finish()), is_member);
    }
}

#[test]
fn one_derivation_of_a_hub_needs_few_of_its_subsets() {
    let star = grammar(&["Z() -> N(x)", "N(x) -> N(x) N(x)", "N(x) -> e(x, y)"]);
    let graph: String = (0..100).map(|arm| format!("e(hub, n{arm}) ")).collect();
    assert!(derives(&star, &graph.parse().unwrap()));
}

#[test]
fn a_list_takes_linear_memory_whichever_side_it_recurs_on() {
    let mut limits = Limits::default();
    limits.memory = 8 << 20;
    for more in ["P(x, y) -> e(x, z) P(z, y)", "P(x, y) -> P(x, z) e(z, y)"] {
        let list = grammar(&["Z() -> P(x, y)", "P(x, y) -> e(x, y)", more]);
        let (graph, budget) = (path(10_000).parse().unwrap(), &mut Budget::new(&limits));
        assert!(ChartParser::new(&list).forest(&list, &graph, budget).unwrap().is_some());
    }
}
