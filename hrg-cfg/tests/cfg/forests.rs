//! What can be asked of a forest.

use std::collections::HashSet;

use fastrand::Rng;
use hrg_cfg::{Engine, Forest, Grammar, ShapeKind};

use crate::reference::{Rules, all_words, spaced};
use crate::{ebnf, limits, parser, words};

fn forests<'g>(grammar: &'g Grammar, input: &str) -> Vec<Forest<'g>> {
    let forest = |engine| parser(grammar, engine).forest(&words(grammar, input), &limits()).ok();
    [Engine::Glr, Engine::Gll].into_iter().filter_map(forest).collect()
}

#[test]
fn trees_are_listed_once_each_and_the_smallest_first() {
    const MOST: usize = 30;
    let mut rng = Rng::with_seed(4);
    for _ in 0..150 {
        let grammar = ebnf(&Rules::random(&mut rng).ebnf());
        for input in all_words(3).iter().map(|word| spaced(word)) {
            let sizes = forests(&grammar, &input).into_iter().map(|forest| {
                let trees: Vec<_> =
                    forest.trees(&limits()).take(MOST).map(Result::unwrap).collect();
                let count = forest.count(&limits()).unwrap().to_u64().unwrap_or(u64::MAX);
                assert_eq!(
                    trees.iter().collect::<HashSet<_>>().len() as u64,
                    count.min(MOST as u64)
                );
                assert_eq!(forest.ambiguities(&limits()).unwrap().is_empty(), count == 1);
                assert!(trees.iter().all(|tree| tree.derives(&grammar, &words(&grammar, &input))));
                trees.iter().map(|tree| tree.nodes().len()).collect::<Vec<_>>()
            });
            if let [glr, gll] = &sizes.collect::<Vec<_>>()[..] {
                assert!(glr.is_sorted() && glr == gll, "`{input}` with\n{grammar}");
            }
        }
    }
}

#[test]
fn counts_are_exact_at_any_size() {
    let grammar = ebnf("S ::= S S | b ;");
    let counts: Vec<_> = forests(&grammar, &"b ".repeat(51))
        .iter()
        .map(|f| f.count(&limits()).unwrap().to_string())
        .collect();
    assert_eq!(counts, ["1978261657756160653623774456"; 2], "the 50th Catalan number");
}

#[test]
fn trees_with_the_same_children_are_one() {
    for text in ["S ::= a* a* ;", "S ::= ( a? )* | a a ;", "S ::= ( a | a a )+ ;"] {
        let grammar = ebnf(text);
        let counts: Vec<_> =
            forests(&grammar, "a a").iter().map(|f| f.count(&limits()).unwrap().to_u64()).collect();
        assert_eq!(counts, [Some(1); 2], "{text}");
    }
}

#[test]
fn an_ambiguity_has_its_symbol_and_its_tokens() {
    let grammar = ebnf("S ::= x E y ; E ::= E p E | n ;");
    for forest in forests(&grammar, "x n p n p n y") {
        let [place] = forest.ambiguities(&limits()).unwrap()[..] else { panic!() };
        assert_eq!((grammar.name(place.symbol), place.start, place.end), ("E", 1, 6));
        let picture = forest.picture(1000).unwrap();
        assert_eq!(picture.iter().filter(|shape| shape.kind == ShapeKind::Alternative).count(), 2);
        assert_eq!((picture[0].children.len(), forest.picture(5)), (3, None));
    }
}

#[test]
fn a_right_nulled_reduction_keeps_its_children() {
    let grammar = ebnf("S ::= a B B ; B ::= C C ; C ::= ;");
    let tree = parser(&grammar, Engine::Glr).parse(&words(&grammar, "a"), &limits()).unwrap();
    assert_eq!(tree.show(&grammar).to_string(), "(S a (B (C) (C)) (B (C) (C)))");
}
