use hrg_core::Grammar;
use itertools::Itertools;

use super::gaps::{Gaps, Hole};
use super::*;
use crate::spelling::rules;

const LISTS: &str = "Z() -> L(x, y); L(x, y) -> I(x, y); L(x, y) -> I(x, z) L(z, y);
    I(x, y) -> e(x, y); I(x, y) -> open(x, u) L(u, y) mark(y)";

fn prover(grammar: &Grammar) -> Prover {
    Prover::new(Rules::new(grammar, &grammar.terminals().collect_vec()).unwrap())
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
