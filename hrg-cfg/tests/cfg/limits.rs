//! Deep inputs, and work that would never end.

use std::time::Duration;

use hrg_cfg::{Chain, Class, Engine, Failure, Grammar, LrTable};
use hrg_core::Limit;

use crate::{ebnf, limits, parser, parsers, words};

#[test]
fn nothing_recurses_on_the_depth_of_an_input() {
    const DEPTH: usize = 200_000;
    let grammar = ebnf("S ::= l S r | n ;");
    let tokens = words(&grammar, &format!("{}n{}", "l ".repeat(DEPTH), " r".repeat(DEPTH)));
    for parser in parsers(&grammar) {
        let tree = parser.parse(&tokens, &limits()).unwrap();
        assert!(tree.derives(&grammar, &tokens));
        if matches!(parser.engine(), Engine::Glr | Engine::Gll) {
            let forest = parser.forest(&tokens, &limits()).unwrap();
            assert_eq!(forest.count(&limits()).unwrap().to_u64(), Some(1));
            assert!(forest.trees(&limits()).eq([Ok(tree)]));
        }
    }
}

#[test]
fn nothing_recurses_on_the_depth_of_a_grammar() {
    let (text, mut deep) =
        (format!("S ::= {}a{} ;", "(".repeat(50_000), ")".repeat(50_000)), limits());
    deep.depth = 50_000;
    let nested = hrg_cfg::Grammar::from_ebnf_within(&text, &deep).unwrap();
    let units: String = (0..3000).map(|n| format!("A{n} ::= A{} ;", n + 1)).collect();
    for grammar in [nested, ebnf(&(units + "A3000 ::= a ;"))] {
        assert_eq!(
            parser(&grammar, Engine::Gll).recognise(&words(&grammar, "a"), &limits()),
            Ok(())
        );
    }
}

#[test]
fn every_general_engine_stops_at_its_limits() {
    let grammar = ebnf("S ::= S S S | S S | b ;");
    let tokens = words(&grammar, &"b ".repeat(5000));
    let (mut brief, mut small) = (limits(), limits());
    (brief.time, small.memory) = (Some(Duration::from_millis(10)), 100_000);
    for parser in parsers(&grammar) {
        assert!(matches!(parser.recognise(&tokens, &brief), Err(Failure::Limit(Limit::Time(_)))));
        assert!(matches!(parser.parse(&tokens, &small), Err(Failure::Limit(Limit::Memory(_)))));
    }
}

#[test]
fn a_tree_of_exponential_size_meets_a_limit() {
    let doubling: String = (0..70).map(|n| format!("A{n} ::= A{0} A{0} ;", n + 1)).collect();
    let (grammar, mut small) = (ebnf(&(doubling + "A70 ::= ;")), limits());
    small.memory = 1 << 20;
    for parser in parsers(&grammar).iter().filter(|parser| parser.engine() != Engine::Tomita) {
        assert!(matches!(parser.parse(&words(&grammar, ""), &small), Err(Failure::Limit(_))));
    }
}

#[test]
fn automata_stop_at_the_limit_on_states() {
    let mut few = limits();
    few.states = 4;
    assert_eq!(
        LrTable::new(&ebnf("S ::= a b c d ;"), Class::Lr0, &few).unwrap_err(),
        Limit::States(4)
    );
    let exponential = format!("S ::= ( a | b )* a {} ;", "( a | b ) ".repeat(40));
    assert_eq!(
        Grammar::from_ebnf_within(&exponential, &few).unwrap_err().limit,
        Some(Limit::States(4))
    );
}

#[test]
fn cleaning_a_long_rule_of_optional_symbols_is_linear() {
    let grammar = ebnf(&format!("S ::= {} {} ; A ::= a | ;", "A ".repeat(4000), "b ".repeat(400)));
    assert!(Chain::new(&grammar).unwrap().grammar().rules().len() < 10_000);
}

#[test]
fn right_recursion_does_not_run_into_the_time_limit() {
    let grammar = ebnf("S ::= n ( c n )* ;");
    let tokens = words(&grammar, &("n c ".repeat(200_000) + "n"));
    for parser in parsers(&grammar) {
        assert_eq!(parser.recognise(&tokens, &limits()), Ok(()), "{:?}", parser.engine());
    }
}
