//! The plain facts hold of every member.

use hrg_engine::{Engine, Fault, Graph, Options, Parser, Scratch};

use super::samples::{any_grammar, case, grammar, member, near_miss, part, seeds, with_lines};

/// The naive parser asks the facts first, and has no memory to go on.
fn is_refuted(parser: &Parser, graph: &Graph) -> bool {
    let mut options = Options::default();
    (options.engine, options.limits.memory) = (Engine::Naive, 0);
    parser.parse_with(graph, &options, &mut Scratch::default()).rejection().is_some()
}

#[test]
fn no_fact_refutes_a_member_or_calls_a_part_of_one_a_dead_end() {
    let (mut refuted, mut dead_ends) = (0, 0);
    for mut rng in seeds(600) {
        let parser = Parser::new(any_grammar(&mut rng));
        let grammar = parser.grammar();
        for edges in [0, 2, 5, 12, 40] {
            let Some(member) = member(grammar, edges, &mut rng) else { continue };
            for graph in [&member, &with_lines(&member, &mut rng)] {
                assert!(!is_refuted(&parser, graph), "{}", case(grammar, graph));
                assert!(!parser.is_dead_end(graph), "{}", case(grammar, graph));
            }
            let (part, miss) = (part(&member, &mut rng), near_miss(&member, &mut rng));
            assert!(!parser.is_dead_end(&part), "{}", case(grammar, &part));
            refuted += usize::from(is_refuted(&parser, &miss));
            dead_ends += usize::from(parser.is_dead_end(&miss));
        }
    }
    assert!(refuted > 500 && dead_ends > 200, "{refuted}, {dead_ends}");
}

#[test]
fn an_edge_that_no_rule_makes_is_found_whatever_the_number_of_lines() {
    let parser = Parser::new(grammar("Z() -> a(x, y) Z(); Z() ->"));
    for text in ["f(1, 2)", "a(1, 2) f(3, 4) | f(4, 3)", "a(1, 2) | a(2, 1) f(3, 4)"] {
        let outcome = parser.parse(&text.parse().unwrap());
        assert_eq!(outcome.rejection().unwrap().fault, Fault::UnknownLabel, "{text}");
    }
}

#[test]
fn each_kind_of_excess_is_a_dead_end() {
    let parser = Parser::new(grammar("Z() -> c(x) P(x); P(x) -> a(x, y) P(y); P(x) ->"));
    let graphs = ["c(1) a(2, 3)", "c(1) c(2)", "a(1, 2) a(1, 3)", "a(1, 1)"];
    let found = graphs.map(|text| parser.is_dead_end(&text.parse().unwrap()));
    assert_eq!(found, [false, true, true, true]);
}
