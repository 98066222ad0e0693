//! The published figures.

use hrg_cfg::{Class, Engine, Failure, Options, Parser, Stats};

use crate::{ebnf, limits, parser, words};

/// Levels, state nodes, shift nodes, reduce nodes and edges, on the LR(1) table.
fn stack(grammar: &str, input: &str, engine: Engine, unresolved: bool) -> [usize; 5] {
    let (grammar, mut options) = (ebnf(grammar), Options::default());
    (options.table, options.unresolved) = (Some(Class::Lr1), unresolved);
    let parser = Parser::with_options(&grammar, engine, options, &limits()).unwrap();
    match parser.stats(&words(&grammar, input), &limits()).unwrap() {
        Some(Stats::Glr { levels, state_nodes, shift_nodes, reduce_nodes, edges }) => {
            [levels, state_nodes, shift_nodes, reduce_nodes, edges]
        }
        other => panic!("{other:?}"),
    }
}

fn assert_stacks(grammar: &str, expected: &[[usize; 5]]) {
    for engine in [Engine::Glr, Engine::Tomita, Engine::Farshi] {
        let found = (1..=expected.len()).map(|n| stack(grammar, &"a ".repeat(n), engine, true));
        assert_eq!(found.collect::<Vec<_>>(), expected, "{engine:?}");
    }
}

#[test]
fn experiment_3_a_right_nullable_grammar() {
    let sizes = [[2, 6, 1, 4, 10], [3, 10, 3, 8, 23], [4, 13, 5, 9, 29], [5, 14, 6, 8, 29]];
    assert_stacks("S ::= a A A A | ; A ::= a | ;", &sizes);
}

#[test]
fn experiment_4_a_right_recursive_grammar() {
    let sizes = [
        [2, 7, 1, 5, 12],
        [3, 17, 4, 15, 39],
        [4, 27, 7, 28, 75],
        [5, 37, 10, 42, 113],
        [6, 47, 13, 57, 153],
        [7, 57, 16, 73, 195],
        [8, 67, 19, 90, 239],
        [9, 77, 22, 108, 285],
    ];
    assert_stacks("S ::= a S A A A | ; A ::= a | ;", &sizes);
}

fn assert_breaks_tomita(text: &str, input: &str, tomita: [usize; 5], glr: [usize; 5]) {
    let grammar = ebnf(text);
    let verdict = |engine| parser(&grammar, engine).recognise(&words(&grammar, input), &limits());
    assert!(matches!(verdict(Engine::Tomita), Err(Failure::Incomplete(_))));
    assert_eq!([verdict(Engine::Glr), verdict(Engine::Farshi)], [Ok(()), Ok(())]);
    assert_eq!(
        [Engine::Tomita, Engine::Glr].map(|engine| stack(text, input, engine, true)),
        [tomita, glr]
    );
}

#[test]
fn experiment_5_algorithm_1e_may_break() {
    let grammar = "S ::= a D a d | B D a b ; D ::= a A B ; A ::= a B B | ; B ::= ;";
    assert_breaks_tomita(grammar, "a a a b", [4, 17, 7, 10, 34], [5, 21, 9, 12, 42]);
}

#[test]
fn experiment_6_algorithm_1e_always_breaks() {
    let grammar = "S ::= b A ; A ::= a A B | ; B ::= ;";
    assert_breaks_tomita(grammar, "b a a", [4, 6, 3, 3, 12], [4, 8, 3, 5, 16]);
}

#[test]
fn the_resolved_table_of_section_6_5_takes_one_reduction() {
    let grammar = "S ::= a A | ; A ::= B B C | b ; B ::= C C ; C ::= ;";
    assert_eq!(stack(grammar, "a", Engine::Glr, false), [2, 3, 1, 1, 4]);
    assert_eq!(stack(grammar, "a", Engine::Glr, true)[3], 8);
}

#[test]
fn table_1_of_the_gll_paper() {
    let grammar = ebnf("S ::= A A A A A A | A a A A A A ; A ::= S A | a A | a ;");
    let rows = [
        (100, [52_790, 200, 42_794], [38_530, 200, 28_534]),
        (200, [215_540, 400, 175_544], [157_030, 400, 117_034]),
        (300, [488_290, 600, 398_294], [355_530, 600, 265_534]),
    ];
    for (length, factorised, minimised) in rows {
        for (is_factorised, [descriptors, stack_nodes, stack_edges]) in
            [(true, factorised), (false, minimised)]
        {
            let mut options = Options::default();
            options.factorised = is_factorised;
            let parser = Parser::with_options(&grammar, Engine::Gll, options, &limits()).unwrap();
            let stats = parser.stats(&words(&grammar, &"a ".repeat(length)), &limits());
            assert_eq!(stats, Ok(Some(Stats::Gll { descriptors, stack_nodes, stack_edges })));
        }
    }
}
