//! Derive, shuffle, parse, verify; mutate, and compare with a reference.

use crate::common::reference::is_member;
use crate::common::{
    NOT_PSR, PSR, decide, member, mutant, random_grammar, rounds, shipped, try_grammar,
};
use fastrand::Rng;
use hrg_core::Budget;
use hrg_engine::{Engine, Limits, Options, Parser, Scratch, Verdict};
use hrg_psr::Keep;

/// Its automata are small, so that no analysis takes long.
fn random_parser(rng: &mut Rng) -> Parser {
    let mut limits = Limits::default();
    limits.states = 1000;
    Parser::with_limits(random_grammar(rng), &limits)
}

fn is_psr(parser: &Parser) -> bool {
    parser.supports(Engine::Psr, &Limits::default()).unwrap()
}

#[test]
fn members_of_the_shipped_grammars_are_accepted() {
    for name in PSR.into_iter().chain(NOT_PSR) {
        let parser = shipped(name);
        assert_eq!(is_psr(&parser), PSR.contains(&name), "{name}");
        for seed in 0..rounds(12) {
            let graph = member(&parser, [0, 5, 40, 1000][seed as usize % 4], seed);
            assert_eq!(decide(&parser, &graph, Engine::Auto), Some(true), "{name}\n{graph}");
        }
    }
}

#[test]
fn the_two_main_engines_agree_on_near_misses() {
    for name in PSR {
        let (parser, mut rng, mut rejected) = (shipped(name), Rng::with_seed(1), 0);
        for seed in 0..rounds(60) {
            let graph = mutant(&member(&parser, rng.usize(..25), seed), &mut rng);
            let [psr, general] =
                [Engine::Psr, Engine::General].map(|engine| decide(&parser, &graph, engine));
            let may_guess = !graph.undirected().is_empty();
            assert!(
                general.is_some() && (psr == general || (may_guess && psr.is_none())),
                "{name}\n{graph}"
            );
            rejected += usize::from(general == Some(false));
        }
        assert!(rejected > 20, "{name}");
    }
}

#[test]
fn small_near_misses_agree_with_the_definition() {
    for name in PSR.into_iter().chain(NOT_PSR) {
        let (parser, mut rng) = (shipped(name), Rng::with_seed(2));
        for seed in 0..rounds(40) {
            let graph = mutant(&member(&parser, rng.usize(..6), seed), &mut rng);
            if graph.edge_count() + graph.node_count() <= 12 {
                assert_eq!(
                    decide(&parser, &graph, Engine::Auto),
                    Some(is_member(parser.grammar(), &graph)),
                    "{name}\n{graph}"
                );
            }
        }
    }
}

#[test]
fn no_engine_is_wrong_on_random_grammars() {
    let mut counts = [[0; 2]; 5];
    for seed in 0..rounds(120) {
        let mut rng = Rng::with_seed(seed);
        let parser = random_parser(&mut rng);
        for round in 0..12 {
            let graph = member(&parser, rng.usize(..5), rng.u64(..));
            let graph = if round % 3 == 0 { graph } else { mutant(&graph, &mut rng) };
            if graph.edge_count() + graph.node_count() > 10 {
                continue;
            }
            let expected = is_member(parser.grammar(), &graph);
            let engines =
                [Engine::Auto, Engine::General, Engine::Psr, Engine::Assisted, Engine::Naive];
            for (at, engine) in engines.into_iter().enumerate().take(if round < 3 { 5 } else { 3 })
            {
                let verdict = decide(&parser, &graph, engine);
                let is_right = verdict == Some(expected) || (verdict.is_none() && at >= 2);
                assert!(
                    is_right,
                    "{engine} says {verdict:?}\n{}\n{graph}",
                    parser.grammar().to_ron()
                );
                counts[at][usize::from(expected)] += usize::from(verdict.is_some());
            }
        }
    }
    assert!(counts.as_flattened().iter().all(|&decided| decided > 20), "{counts:?}");
}

/// An editor's glance takes the greedy parser's word, with no derivation to replay.
#[test]
fn the_first_shift_of_several_accepts_only_members() {
    let mut counts = [0; 2];
    for seed in 0..rounds(300) {
        let mut rng = Rng::with_seed(seed);
        let parser = random_parser(&mut rng);
        let (automata, budget) = (parser.automata(), &mut Budget::unlimited());
        let Some(greedy) = automata.greedy(budget).unwrap() else { continue };
        for round in 0..30 {
            let graph = member(&parser, rng.usize(..6), rng.u64(..));
            let graph = if round % 5 == 0 { graph } else { mutant(&graph, &mut rng) };
            if graph.edge_count() + graph.node_count() <= 10 {
                let scratch = &mut hrg_psr::Scratch::default();
                let verdict =
                    automata.predict(greedy, &graph, Keep::Nothing, None, scratch, budget);
                let accepts = matches!(verdict, Ok(Verdict::Accepted(_)));
                assert!(
                    !accepts || is_member(parser.grammar(), &graph),
                    "{}\n{graph}",
                    parser.grammar().to_ron()
                );
                counts[usize::from(accepts)] += 1;
            }
        }
    }
    assert!(counts.iter().all(|&count| count > 50), "{counts:?}");
}

/// Graphs this large offer real choices, and have nodes with too many edges to scan.
#[test]
fn psr_never_rejects_a_larger_member_and_accepts_it_if_choice_is_free() {
    let mut free = 0;
    for seed in 0..rounds(400) {
        let mut rng = Rng::with_seed(seed);
        let parser = random_parser(&mut rng);
        if parser
            .automata()
            .summary(&Budget::unlimited())
            .is_ok_and(|summary| summary.conflicts == 0)
            && is_psr(&parser)
        {
            let is_free = parser.check(None, &Default::default()).unwrap().free_edge_choice;
            free += usize::from(is_free);
            for edges in [3, 8, 20, 100] {
                let graph = member(&parser, edges, rng.u64(..));
                let verdict = decide(&parser, &graph, Engine::Psr);
                let is_right = verdict == Some(true) || (verdict.is_none() && !is_free);
                assert!(is_right, "{verdict:?}\n{}\n{graph}", parser.grammar().to_ron());
            }
        }
    }
    assert!(free > 20, "{free}");
}

/// For a verdict alone the parser skips moves, and may keep no parameters. Nothing replays that.
#[test]
fn psr_has_the_same_outcome_if_it_keeps_no_derivation() {
    let random = (0..rounds(400)).map(|seed| random_parser(&mut Rng::with_seed(seed)));
    let parsers = random.chain(PSR.map(shipped));
    let (mut rng, mut scratch, mut counts) = (Rng::with_seed(3), Scratch::default(), [0; 2]);
    for parser in parsers.filter(is_psr) {
        for round in 0..20 {
            let graph = member(&parser, rng.usize(..60), rng.u64(..));
            let graph = if round % 3 == 0 { graph } else { mutant(&graph, &mut rng) };
            let [full, brief] = [false, true].map(|verdict_only| {
                let mut options = Options::default();
                (options.engine, options.verdict_only) = (Engine::Psr, verdict_only);
                match parser.parse_with(&graph, &options, &mut scratch).verdict {
                    Verdict::Accepted(_) => None,
                    failure => Some(failure),
                }
            });
            assert_eq!(full, brief, "{}\n{graph}", parser.grammar().to_ron());
            counts[usize::from(full.is_none())] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 300), "{counts:?}");
}

/// A parser that wrongly took the last node for its anchor would accept paths that are no members.
#[test]
fn a_path_gets_its_verdict_from_rules_that_are_nearly_paths() {
    let (mut options, mut counts) = (Options::default(), [0; 2]);
    (options.engine, options.verdict_only) = (Engine::Psr, true);
    for seed in 0..rounds(200) {
        let mut rng = Rng::with_seed(seed);
        let rules =
            ["A", "A", "B", "B"].into_iter().zip(["a", "b", "a", "b"]).map(|(head, first)| {
                let length = rng.usize(1..4);
                let mut bent =
                    |node: usize| if rng.u8(..6) == 0 { rng.usize(..=node) } else { node };
                let (end, from) =
                    (bent(length - 1) + 1, Vec::from_iter((1..length).map(&mut bent)));
                let rest = from.iter().zip(2..).map(|(from, to)| {
                    format!(" {}(x{from}, x{to})", ["a", "b", "A", "B"][rng.usize(..4)])
                });
                format!("{head}(x0, x{end}) -> {first}(x0, x1){}", String::from_iter(rest))
            });
        let rules = Vec::from_iter(rules.chain(["Z() -> A(x, y) B(y, z)".to_owned()]));
        let Some(parser) = try_grammar(&rules).map(Parser::new) else { continue };
        for word in (2..128u32).filter(|_| is_psr(&parser)) {
            let edge = |at| format!(" {}({at}, {})", ["a", "b"][word as usize >> at & 1], at + 1);
            let path = String::from_iter((0..word.ilog2()).map(edge)).parse().unwrap();
            let brief = parser.parse_with(&path, &options, &mut Scratch::default());
            let is_accepted = decide(&parser, &path, Engine::Psr) == Some(true);
            assert_eq!(brief.derivation().is_some(), is_accepted, "{rules:?}\n{path}");
            counts[usize::from(is_accepted)] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 200), "{counts:?}");
}

#[test]
fn a_node_with_no_edge_is_read_in_the_midst_of_usual_moves() {
    let parser = crate::common::parser(&["Z() -> s(w, x) e(x, y) Q(y) f(y, z)", "Q(y) -> lone"]);
    let verdicts = ["", "one", "one two"].map(|lone| {
        let graph = format!("s(w, a) e(a, b) f(b, c) {lone}").parse().unwrap();
        decide(&parser, &graph, Engine::Psr)
    });
    assert_eq!(verdicts, [false, true, false].map(Some));
}

/// Graphs this large are folded, which tiny members are not.
#[test]
fn folding_accepts_larger_members_of_random_grammars() {
    let mut complete = 0;
    for seed in 0..rounds(120) {
        let mut rng = Rng::with_seed(seed);
        let parser = Parser::new(random_grammar(&mut rng));
        if parser.forecast(&Default::default()).unwrap().complete {
            complete += 1;
            for edges in [18, 30, 60] {
                let graph = member(&parser, edges, rng.u64(..));
                assert_eq!(
                    decide(&parser, &graph, Engine::General),
                    Some(true),
                    "{}\n{graph}",
                    parser.grammar().to_ron()
                );
            }
        }
    }
    assert!(complete > 10, "{complete}");
}

#[test]
fn every_conflict_of_a_random_grammar_has_a_true_example() {
    let mut seen = 0;
    for seed in 0..rounds(40) {
        let parser = random_parser(&mut Rng::with_seed(seed));
        for conflict in parser.check(None, &Default::default()).unwrap().automaton.conflicts {
            let example =
                conflict.example.unwrap_or_else(|| panic!("{}", parser.grammar().to_ron()));
            assert!(
                example
                    .derivations
                    .iter()
                    .all(|steps| steps.verify(parser.grammar(), &example.graph).is_ok())
            );
            seen += 1;
        }
    }
    assert!(seen > 10, "{seen}");
}
