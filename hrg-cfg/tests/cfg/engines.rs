//! Every engine against the reference, on random grammars.

use std::collections::HashMap;

use fastrand::Rng;
use hrg_cfg::{Class, Engine, Failure, Grammar, Options, Parser};

use crate::reference::{Rules, all_words, shown, spaced};
use crate::{ebnf, limits, parser, parsers, spelled, words};

const CLASSES: [Class; 4] = [Class::Lr0, Class::Slr, Class::Lalr, Class::Lr1];

fn variants(grammar: &Grammar) -> Vec<Parser<'_>> {
    let mut all = parsers(grammar);
    for (class, flag) in CLASSES.into_iter().flat_map(|class| [(class, false), (class, true)]) {
        let mut options = Options::default();
        (options.table, options.unresolved, options.factorised) = (Some(class), flag, true);
        let other = if flag { Engine::Gll } else { Engine::Farshi };
        all.extend(
            [Engine::Glr, other]
                .map(|e| Parser::with_options(grammar, e, options, &limits()).unwrap()),
        );
    }
    all
}

#[test]
fn verdicts_trees_counts_and_errors_are_those_of_the_reference() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..250 {
        let rules = Rules::random(&mut rng);
        let (text, mut viable) = (rules.ebnf(), HashMap::new());
        let mut can_start =
            |word: Vec<char>| *viable.entry(word).or_insert_with_key(|w| rules.can_start(w));
        let grammar = ebnf(&text);
        let parsers = variants(&grammar);
        for word in all_words(4) {
            let (tokens, count) = (words(&grammar, &spaced(&word)), rules.count_word(&word));
            let at = (0..word.len()).take_while(|&at| can_start(word[..=at].to_vec())).count();
            let mut expected = vec!['a', 'b'];
            expected.retain(|&token| can_start([&word[..at], &[token]].concat()));
            expected.extend((rules.count_word(&word[..at]) != Some(0)).then_some('$'));
            expected.sort_unstable();
            for parser in &parsers {
                let case = format!("{:?} on {word:?} with\n{text}", parser.engine());
                match parser.parse(&tokens, &limits()) {
                    Ok(tree) => {
                        assert!(tree.derives(&grammar, &tokens), "{case}");
                        let forest = parser.forest(&tokens, &limits()).unwrap();
                        assert_eq!(
                            forest.count(&limits()).unwrap().to_string(),
                            shown(count),
                            "{case}"
                        );
                    }
                    Err(Failure::Incomplete(_)) => assert_eq!(parser.engine(), Engine::Tomita),
                    Err(Failure::Rejected(mut error)) => {
                        error.expected.sort_by_key(|&token| grammar.spelling(token));
                        let found = (Some(0), error.at, spelled(&grammar, &error.expected));
                        assert_eq!(found, (count, at, spaced(&expected)), "{case}");
                        assert!(parser.recognise(&tokens, &limits()).is_err(), "{case}");
                    }
                    Err(other) => panic!("{other}: {case}"),
                }
                if let Some(trace) = parser.trace(&tokens, &limits()) {
                    assert_eq!(
                        trace.last().unwrap().action == "accept",
                        count != Some(0),
                        "{case}"
                    );
                }
            }
        }
    }
}

fn expression(rng: &mut Rng, depth: usize) -> String {
    let mut part = || expression(rng, depth.saturating_sub(1));
    let parts = (depth > 0).then(|| (part(), part()));
    match (parts, rng.usize(..7)) {
        (Some((left, right)), 0 | 1) => format!("{left} {right}"),
        (Some((left, right)), 2) => format!("( {left} | {right} )"),
        (Some((inner, _)), 3 | 4) => format!("( {inner} ){}", ["*", "+", "?"][rng.usize(..3)]),
        _ => ["a", "b", "a", "b", "S", "A"][rng.usize(..6)].to_owned(),
    }
}

/// GLL runs on the automata and the others on the BNF form, so each checks the other.
#[test]
fn all_engines_count_the_same_trees_in_regular_right_hand_sides() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..200 {
        let [first, second, third] = [3, 2, 2].map(|depth| expression(&mut rng, depth));
        let text = format!("S ::= {first} | {second} ; A ::= {third} | b ;");
        let Ok(grammar) = Grammar::from_ebnf(&text) else { continue };
        let (gll, others) = (parser(&grammar, Engine::Gll), parsers(&grammar));
        for word in all_words(5) {
            let tokens = words(&grammar, &spaced(&word));
            let count =
                |parser: &Parser<'_>| parser.forest(&tokens, &limits()).map(|f| f.count(&limits()));
            for other in others.iter().filter(|other| other.engine() != Engine::Tomita) {
                assert_eq!(
                    count(other),
                    count(&gll),
                    "{:?} on {word:?} with {text}",
                    other.engine()
                );
                assert!(
                    other.parse(&tokens, &limits()).iter().all(|t| t.derives(&grammar, &tokens))
                );
            }
        }
    }
}

/// Farshi's recogniser runs the plain table, so it shows what precedence has left of the language.
#[test]
fn right_nulled_reductions_heed_precedence() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..400 {
        let mut kind = || ["left", "right", "nonassoc"][rng.usize(..3)];
        let mut text = format!("%{} a\n%{} b\n%%\n", kind(), kind());
        for rule in Rules::random(&mut rng).ebnf().lines() {
            let end = ["%prec a;", "%prec b;", ";"][rng.usize(..3)];
            text += &rule.replace("::=", ":").replace(';', end);
        }
        let grammar = Grammar::from_yacc(&text).unwrap();
        let [farshi, glr] = [Engine::Farshi, Engine::Glr].map(|engine| parser(&grammar, engine));
        let lalr = Parser::new(&grammar, Engine::Lr(Class::Lalr), &limits());
        for word in all_words(5) {
            let tokens = words(&grammar, &spaced(&word));
            for other in lalr.iter().chain([&glr]) {
                let verdict = other
                    .parse(&tokens, &limits())
                    .map(|tree| assert!(tree.derives(&grammar, &tokens)));
                assert_eq!(verdict, farshi.recognise(&tokens, &limits()), "{word:?} with\n{text}");
            }
        }
    }
}
