//! The answer after an edit is that of a fresh parse.

use hrg_core::Budget;
use hrg_engine::live::{EditableGraph, NodeKey};
use hrg_engine::{EdgeId, Graph, NodeId, Options, Parser, Scratch, SymbolId};
use hrg_general::LiveFolding;
use itertools::Itertools;

use super::samples::{
    CONTEXTUAL, PLAIN, case, charted, grammar, member, near_miss, orders, plain_grammar, seeds,
    with_lines, within,
};
use crate::common::{glance, live_folding};

/// The folds, with no plain facts before them. A member is broken and mended, and then gives way
/// to the next.
#[test]
fn the_engine_alone_follows_edits() {
    let mut counts = [0; 2];
    'grammars: for mut rng in seeds(100) {
        let grammar = plain_grammar(&mut rng);
        let mut engine = LiveFolding::new(&grammar);
        let (mut node_count, mut edges) = (0, Vec::<Option<(SymbolId, Vec<NodeId>)>>::new());
        for size in 1..10 {
            let Some(member) = member(&grammar, size, &mut rng) else { break };
            let misses = [(); 2].map(|()| near_miss(&member, &mut rng));
            for (at, graph) in [&member, &misses[0], &misses[1], &member].into_iter().enumerate() {
                let terminals = grammar.terminals_of(graph);
                let new = graph.labelled_edges();
                let new = new.map(|(_, label, nodes)| (terminals[label.index()].unwrap(), nodes));
                let mut new = new.map(|(terminal, nodes)| (terminal, nodes.to_vec())).collect_vec();
                for (id, edge) in EdgeId::first(edges.len()).zip(&mut edges) {
                    match new.iter().position(|new| Some(new) == edge.as_ref()) {
                        Some(kept) => drop(new.swap_remove(kept)),
                        None => edge.take().into_iter().for_each(|_| engine.remove_edge(id)),
                    }
                }
                let old_count = std::mem::replace(&mut node_count, graph.node_count());
                (node_count..old_count).for_each(|_| engine.remove_node());
                graph.nodes().skip(old_count).for_each(|node| engine.add_node(node));
                for (terminal, nodes) in new {
                    let free = edges.iter().position(Option::is_none).unwrap_or(edges.len());
                    edges.resize(edges.len().max(free + 1), None);
                    engine.add_edge(EdgeId::new(free), terminal, &nodes);
                    edges[free] = Some((terminal, nodes));
                }
                let Some(answer) = within(40_000, |budget| engine.is_member(budget)) else {
                    continue 'grammars;
                };
                let expected = if at % 3 == 0 { Some(true) } else { charted(&grammar, graph) };
                if let Some((answer, expected)) = answer.zip(expected) {
                    assert_eq!(answer, expected, "{}", case(&grammar, graph));
                    counts[usize::from(answer)] += 1;
                }
            }
        }
    }
    assert!(counts.iter().all(|&count| count > 300), "{counts:?}");
}

/// Makes an editor's graph the same as `graph`, and keeps what they have in common.
fn edit(edited: &mut EditableGraph, nodes: &mut Vec<NodeKey>, graph: &Graph) {
    nodes.drain(graph.node_count().min(nodes.len())..).for_each(|it| _ = edited.remove_node(it));
    nodes.resize_with(graph.node_count(), || edited.add_node(()));
    let mut old = edited.edges().collect_vec();
    for (edge, label, attached) in graph.labelled_edges() {
        let keys = |way: &[NodeId]| way.iter().map(|node| nodes[node.index()]).collect_vec();
        let (label, way) = (graph.label_name(label), keys(attached));
        let other = graph.other_way(edge).map(keys).map(|way| [way[0], way[1]]);
        let is_same = |&old: &_| {
            (edited.label(old), edited.attached(old), edited.other_way(old))
                == (Some(label), Some(&way[..]), other)
        };
        match (old.iter().position(is_same), other) {
            (Some(kept), _) => old.swap_remove(kept),
            (_, Some(it)) => edited.add_undirected_edge(label, [[way[0], way[1]], it], ()).unwrap(),
            (_, None) => edited.add_edge(label, &way, ()).unwrap(),
        };
    }
    old.into_iter().for_each(|edge| _ = edited.remove_edge(edge));
}

/// Whether a graph is a member, if its edits tell.
fn followed(graph: &EditableGraph, parser: &Parser, scratch: &mut Scratch) -> Option<bool> {
    let mut options = Options::default();
    options.is_terse = true;
    let (outcome, _) = parser.follow(graph, &options, scratch, |it, ()| it.unnamed_node())?;
    assert!(outcome.derivation().is_some() || outcome.rejection().is_some(), "{outcome:?}");
    Some(outcome.derivation().is_some())
}

#[test]
fn the_quick_verdict_follows_lines_and_edges_that_no_rule_makes() {
    let mut counts = [0; 2];
    for (mut rng, text) in seeds(PLAIN.len() as u64).zip(PLAIN.iter().cycle()) {
        let (parser, mut scratch) = (Parser::new(grammar(text)), Scratch::default());
        let (grammar, mut edited, mut nodes) = (parser.grammar(), EditableGraph::new(), Vec::new());
        for size in (0..8).cycle().take(24) {
            let Some(member) = member(grammar, size, &mut rng) else { continue };
            let stray = rng.choice(["f(n0, n0)", "a(n0)", "a(n0, n0)", "a(n0, n0, n0)"]).unwrap();
            let strayed = format!("{member} {stray}").parse().unwrap();
            let (miss, lines) = (near_miss(&member, &mut rng), with_lines(&member, &mut rng));
            for graph in [&member, &lines, &miss, &with_lines(&miss, &mut rng), &strayed, &member] {
                edit(&mut edited, &mut nodes, graph);
                let answer = followed(&edited, &parser, &mut scratch);
                if let Some((answer, expected)) = answer.zip(charted(grammar, graph)) {
                    assert_eq!(answer, expected, "{}", case(grammar, graph));
                    counts[usize::from(answer)] += 1;
                }
            }
        }
    }
    assert!(counts.iter().all(|&count| count > 300), "{counts:?}");
}

/// Each version is parsed with the help of the last one that was accepted.
#[test]
fn a_glance_and_a_repair_give_the_verdict_of_the_chart() {
    let (mut counts, options) = ([0; 2], Options::default());
    // No shift-reduce parser suits its cut grammar, so that folds decide.
    let halves = "Z() -> P(x, y); P(x, y) -> a(x, y); P(x, y) -> P(x, z) P(z, y);
        P(x, y) -> b(x, y) P(x, y); P(x, y) -> a(x, y) J(x); J(x) y -> j(x, y)";
    let texts = PLAIN.iter().chain(&CONTEXTUAL).chain([&halves; 3]);
    for (mut rng, text) in seeds(24).zip(texts.cycle()) {
        let parser = Parser::new(grammar(text));
        let (grammar, mut scratches) = (parser.grammar(), [(); 2].map(|()| Scratch::default()));
        for size in (1..8).cycle().take(14) {
            let Some(member) = member(grammar, size, &mut rng) else { continue };
            let misses = [(); 3].map(|()| near_miss(&member, &mut rng));
            for graph in [&member, &with_lines(&member, &mut rng)].into_iter().chain(&misses) {
                let Some(expected) = charted(grammar, graph) else { continue };
                let glance = parser.reparse(graph, &glance(), &mut scratches[0]);
                let whole = parser.reparse(graph, &options, &mut scratches[1]);
                let verifies = whole.derivation().map(|it| it.verify(grammar, graph).is_ok());
                let found = (glance.derivation().is_some(), verifies);
                assert_eq!(found, (expected, expected.then_some(true)), "{}", case(grammar, graph));
                counts[usize::from(expected)] += 1;
            }
        }
    }
    assert!(counts.iter().all(|&count| count > 300), "{counts:?}");
}

/// The answers of a new editor to a graph in several orders.
fn assert_quick_verdict(rules: &str, text: &str, is_member: bool) {
    let parser = Parser::new(grammar(rules));
    for graph in orders(text) {
        let (mut edited, case) = (EditableGraph::new(), case(parser.grammar(), &graph));
        edit(&mut edited, &mut Vec::new(), &graph);
        let answer = followed(&edited, &parser, &mut Scratch::default());
        assert_eq!(answer, Some(is_member), "{case}");
    }
}

#[test]
fn a_node_may_have_several_tentacles_of_a_kind_and_several_roles() {
    let rules = "Z() -> a(x, y) a(x, z); Z() -> a(x, y)";
    assert_quick_verdict(rules, "a(1, 2)", true);
    assert_quick_verdict(rules, "a(1, 2) a(1, 3)", true);
    assert_quick_verdict(rules, "a(1, 2) a(1, 3) a(1, 4)", false);
}

/// The answers of the folds alone to a graph in several orders.
fn assert_folds(rules: &str, text: &str, is_member: bool) {
    let grammar = grammar(rules);
    for graph in orders(text) {
        let mut engine = live_folding(&grammar, &graph).unwrap();
        let answers = (engine.is_member(&mut Budget::unlimited()), charted(&grammar, &graph));
        assert_eq!(answers, (Ok(Some(is_member)), Some(is_member)), "{}", case(&grammar, &graph));
    }
}

#[test]
fn a_node_that_has_no_edge_in_a_derivation_is_missed() {
    assert_folds("Z() -> A(x); A(x) -> a(x, y); A(x) -> c()", "c()", false);
    assert_folds("Z() -> c(x) u; Z() -> c(x) c(y)", "c(1)", false);
    assert_folds("Z() -> A(x) a(x, y); A(x) ->", "a(1, 2)", true);
    let twice = "Z() -> A(x, y); Z() -> A(x, y) A(y, x); A(x, y) ->; A(x, y) -> a(x, x)";
    assert_folds(twice, "a(1, 1) a(2, 2)", true);
}

#[test]
fn two_nodes_of_a_rule_are_never_one_of_the_graph() {
    assert_folds("Z() -> c(x) c(y)", "c(1) c(1)", false);
}

/// In each graph that is no member, `g` lies on another node than the one that `e` has closed.
#[test]
fn a_hole_gets_no_edge_at_a_node_that_is_folded_away() {
    let rules = "Z() -> A(x); A(x) -> e(x, y) B(x, y); A(x) -> B(x, y); B(x, y) -> h(x, z);
        B(x, y) -> g(x, y); B(x, y) -> h(x, z) B(z, y)";
    assert_folds(rules, "e(1, 2) g(1, 2)", true);
    assert_folds(rules, "e(1, 2) h(1, 3) g(3, 4)", false);
    assert_folds(rules, "e(1, 2) h(1, 3) h(3, 4) h(4, 5) g(5, 2)", true);
    assert_folds(rules, "e(1, 2) h(1, 3) h(3, 4) h(4, 5) g(5, 6)", false);
    let wider = "Z() -> A(x, w) d(w); A(x, w) -> e(x, y) B(x, w, y); A(x, w) -> B(x, w, y);
        B(x, w, y) -> e(w, x); B(x, w, y) -> g(x, w, y)";
    assert_folds(wider, "e(1, 2) g(1, 3, 2) d(3)", true);
    assert_folds(wider, "e(1, 2) g(1, 3, 4) d(3)", false);
}

#[test]
fn what_lies_outside_a_form_need_not_touch_all_its_nodes() {
    assert_folds("Z() -> A(x, y) a(y, x); A(x, y) -> c(x)", "a(1, 2) c(2)", true);
    let turning = "Z() -> S(x, y, z); Z() -> S(x, y, z) b(x, y); S(x, y, z) -> t(x, y, z);
        S(x, y, z) -> a(x, u) S(x, u, z); S(x, y, z) -> b(x, y) S(y, z, x)";
    assert_folds(turning, "b(0, 2) a(2, 3) t(3, 0, 2) b(2, 3) b(1, 0)", true);
    let ladder = "Z() -> c(x) L(x, y); Z() -> c(x) L(x, y) L(z, y); L(x, y) ->;
        L(x, y) -> a(x, z) b(z, y) L(z, y)";
    assert_folds(ladder, "c(2) a(2, 1) b(1, 3)", true);
    let apart = "Z() -> c(x) T(x); T(x) ->; T(x) -> b(x, y) U(y); U(x) -> d(y); U(x) -> T(y) d(y)";
    assert_folds(apart, "d(0) b(0, 1) c(3) b(3, 4) d(2)", true);
}

#[test]
fn a_folded_edge_has_no_fact_that_breaks_a_lemma() {
    let rules = "Z() -> c(x) T(x) U(); T(x) ->; T(x) -> T(x) a(x, y) T(y); U() ->;
        U() -> U() b(x, y) T(y); U() -> U() b(x, y) T(y) U(); U() -> T(y) b(x, y) U()";
    assert_folds(rules, "b(1, 5) a(2, 4) a(5, 3) c(0) b(6, 2)", true);
}
