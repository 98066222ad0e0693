use hrg_core::Grammar;
use itertools::Itertools;

use super::gaps::{Gaps, Hole};
use super::*;
use crate::derived::rules;

const LISTS: &str = "Z() -> L(x, y); L(x, y) -> I(x, y); L(x, y) -> I(x, z) L(z, y);
    I(x, y) -> e(x, y); I(x, y) -> open(x, u) L(u, y) mark(y)";

fn prover(grammar: &Grammar) -> Prover {
    Prover::new(Rules::new(grammar, &grammar.terminals().collect_vec()).unwrap(), usize::MAX)
}

fn subject(grammar: &Grammar, open: usize, edges: &[(&str, [usize; 2])]) -> Subject {
    let mut subject = Subject::new(Set::below(open));
    for (name, nodes) in edges {
        subject.push([Literal::new(grammar.symbol(name).unwrap(), nodes.map(Term::node)).into()]);
    }
    subject
}

#[test]
fn a_rule_that_needs_a_missing_label_is_dropped() {
    let grammar = rules(LISTS);
    let rules = Rules::new(&grammar, &[grammar.symbol("e").unwrap()]).unwrap();
    assert_eq!(rules.productions.iter().map(|it| it.rule.index()).collect_vec(), [0, 1, 2, 3]);
}

#[test]
fn a_list_ranks_above_its_elements() {
    let (grammar, prover) = (rules(LISTS), prover(&rules(LISTS)));
    assert_eq!(
        ["e", "I", "L", "Z"].map(|name| prover.rules[grammar.symbol(name).unwrap()].rank),
        [0, 1, 2, 3]
    );
}

#[test]
fn a_gap_keeps_what_it_must_and_spares_what_it_must() {
    let grammar = rules(LISTS);
    let (prover, symbol, mut gaps) =
        (prover(&grammar), grammar.symbol("L").unwrap(), Gaps::default());
    let mut tops = |kept, spared| {
        let found = gaps.above(Hole { symbol, kept, spared }, &prover.rules);
        found.map(|at| grammar[gaps[at].fact.top.symbol].name()).sorted().dedup().collect_vec()
    };
    // Only more elements in front leave the end without an edge.
    assert_eq!(tops(Set::of(1), Set::of(1)), ["L"]);
    assert_eq!(tops(Set::of(1), Set::EMPTY), ["I", "L"]);
    assert_eq!(tops(Set::of(0), Set::EMPTY), [""; 0]);
}

#[test]
fn a_list_can_be_continued_unless_it_may_have_an_ending() {
    let can_be_continued = |text: &str| {
        let grammar = rules(text);
        let list = grammar.symbol("L").unwrap();
        prover(&grammar).lemmas[list.index()]
            .iter()
            .any(|it| it.top.symbol == list && it.hole.is_some_and(|hole| hole.symbol == list))
    };
    assert!(can_be_continued(LISTS));
    assert!(!can_be_continued(&format!("{LISTS}; L(x, y) -> stop(x, y)")));
}

#[test]
fn a_path_occurs_and_a_fork_does_not() {
    let (grammar, mut prover) = (rules(LISTS), prover(&rules(LISTS)));
    let path = subject(&grammar, 2, &[("e", [0, 2]), ("e", [2, 1])]);
    let occurrences = prover.occurrences(&path).unwrap();
    assert!(!occurrences.is_empty() && occurrences.iter().all(|it| prover.fits(&path, it)));
    let backwards = subject(&grammar, 2, &[("e", [1, 0])]);
    assert!(occurrences.iter().all(|it| !prover.fits(&backwards, it)));
    let fork = subject(&grammar, 2, &[("e", [2, 0]), ("e", [2, 1])]);
    assert_eq!(prover.occurrences(&fork).unwrap(), []);
}

#[test]
fn a_lemma_falls_with_the_one_that_its_proof_used() {
    let has_lemma = |ending: &str| {
        let marked = "Z() -> M(x, y); M(x, y) -> m(x, z) I(z, y); M(x, y) -> m(x, z) L(z, y)";
        let grammar = rules(&format!("{marked}; {LISTS}{ending}"));
        !prover(&grammar).lemmas[grammar.symbol("M").unwrap().index()].is_empty()
    };
    assert_eq!(["", "; L(x, y) -> stop(x, y)"].map(has_lemma), [true, false]);
}

#[test]
fn a_lemma_has_a_hole_and_all_the_nodes_of_its_literal() {
    let grammar =
        rules(&format!("{LISTS}; Z() -> A(x, y); A(x, y) -> L(x, y); A(x, y) -> I(x, y)"));
    let prover = prover(&grammar);
    assert!(prover.lemmas.iter().any(|lemmas| !lemmas.is_empty()));
    for (symbol, lemmas) in grammar.symbols().zip(&prover.lemmas) {
        let nodes = Set::below(grammar[symbol].arity());
        assert!(lemmas.iter().all(|it| it.hole.is_some() && it.nodes() == nodes), "{lemmas:?}");
    }
}

#[test]
fn a_fact_with_a_hole_begins_with_a_step_that_makes_more_than_the_hole() {
    let grammar =
        rules("Z() -> L(x, y); L(x, y) -> I(x, y); L(x, y) ->; I(x, y) -> e(x, z) L(z, y)");
    let findings = prover(&grammar).findings(&subject(&grammar, 2, &[("e", [0, 1])])).unwrap();
    let holed = findings.iter().filter(|found| found.fact.hole.is_some());
    assert_eq!(holed.map(|found| grammar[found.fact.top.symbol].name()).collect_vec(), ["I"]);
}

#[test]
fn the_outer_parts_of_two_subtrees_keep_their_nodes_apart() {
    let grammar = rules("Z() -> A(x) B(x); A(x) -> e(x, y) t(y, u, v); B(x) -> f(x, y) t(y, u, v)");
    let (mut prover, fork) =
        (prover(&grammar), subject(&grammar, 2, &[("e", [2, 0]), ("f", [2, 1])]));
    let occurrences = prover.occurrences(&fork).unwrap();
    assert!(!occurrences.is_empty() && occurrences.iter().all(|it| prover.fits(&fork, it)));
}

#[test]
fn a_subtree_that_needs_one_of_two_nodes_does_not_occur_if_both_are_closed() {
    let grammar = rules("Z() -> e(x, y) B(x, y); B(x, y) -> f(x); B(x, y) -> f(y)");
    let occurs = |open| {
        !prover(&grammar)
            .occurrences(&subject(&grammar, open, &[("e", [0, 1])]))
            .unwrap()
            .is_empty()
    };
    assert_eq!([0, 1].map(occurs), [false, true]);
}

#[test]
fn a_symbol_can_spare_what_any_of_its_rules_can() {
    let grammar = rules("Z() -> B(x, y); B(x, y) -> e(x, y); B(x, y) -> f(x); B(x, y) -> f(y)");
    let prover = prover(&grammar);
    let symbol = &prover.rules[grammar.symbol("B").unwrap()];
    let sets = [Set::of(0), Set::of(1), Set::below(2)];
    assert_eq!(sets.map(|set| symbol.can_spare(set)), [true, true, false]);
}

#[test]
fn a_lemma_may_go_on_to_several_new_nodes() {
    let grammar = rules(
        "Z() -> L(a, b, c, d); L(a, b, c, d) -> I(a, b, c, d);
        L(a, b, c, d) -> I(a, b, x, y) L(x, y, c, d); I(a, b, c, d) -> e(a, c) f(b, d)",
    );
    let list = grammar.symbol("L").unwrap();
    let goes_on = |lemma: &Fact| lemma.top.symbol == list && lemma.top.variables().len() == 2;
    assert!(prover(&grammar).lemmas[list.index()].iter().any(goes_on));
}

#[test]
fn a_hidden_tentacle_stays_hidden_and_gets_no_node() {
    let grammar = rules(
        "Z() -> A(x, w); A(x, w) -> e(x, y) B(x, w, y); B(x, w, y) -> f(x, w);
        B(x, w, y) -> g(x, w, y); B(x, w, y) -> h(x, z) B(z, w, y)",
    );
    let (mut prover, symbol) = (prover(&grammar), |name| grammar.symbol(name).unwrap());
    let literal =
        |name, nodes: &[usize]| Literal::new(symbol(name), nodes.iter().map(|&at| Term::node(at)));
    // The facts of `e(0, 1)`, closed at 1, together with one more edge.
    let closed = prover.facts(&subject(&grammar, 1, &[("e", [0, 1])]));
    let mut with = |open, edge: Literal| {
        let mut subject = Subject::new(Set::below(open));
        subject.push(closed.iter().copied());
        subject.push([edge.into()]);
        prover.facts(&subject)
    };
    assert_eq!(with(2, literal("f", &[0, 1])), [literal("A", &[0, 1]).into()]);
    assert_eq!(with(2, literal("g", &[0, 1, 2])), []);
    let longer = with(2, literal("h", &[0, 1]));
    assert_eq!(longer.iter().map(|fact| fact.hidden).collect_vec(), [Set::of(2)]);
}

#[test]
fn a_fact_is_proven_only_if_its_variables_find_room_among_the_nodes() {
    let grammar = rules(LISTS);
    let list = grammar.symbol("L").unwrap();
    let to_the_end = |from| Literal::new(list, [Term::node(from), Term::variable(3)]);
    let proves = |last| {
        let edge = subject(&grammar, last + 1, &[("e", [0, last])]);
        prover(&grammar).proves(&edge, Fact::new(to_the_end(0), Some(to_the_end(last))))
    };
    assert_eq!([1, 59, 60].map(proves), [true, true, false]);
}

#[test]
fn a_node_that_is_made_above_a_hole_is_no_node_of_a_step_further_up() {
    let grammar = rules("Z() -> A(x) f(z, w); A(x) -> e(x, y) B(y); B(y) -> g(y)");
    let has_facts = |node| {
        let edges = subject(&grammar, 1, &[("e", [1, 0]), ("f", [node, 2])]);
        !prover(&grammar).facts(&edges).is_empty()
    };
    assert_eq!([3, 0].map(has_facts), [true, false]);
}
