//! Automata as input.

use std::collections::BTreeSet;

use fastrand::Rng;
use hrg_cfg::{Automaton, Engine};
use hrg_core::Graph;

use crate::reference::{Arc, Rules, all_words, shown, spaced};
use crate::{ebnf, limits, parser, spelled, words};

const STATES: usize = 4;
const FINALS: [usize; 2] = [2, 3];

fn random_arcs(rng: &mut Rng) -> Vec<Arc> {
    let is_cyclic = rng.bool();
    let arcs = (0..rng.usize(3..8)).map(|_| {
        let from = rng.usize(..STATES - 1);
        (from, ['a', 'b'][rng.usize(..2)], rng.usize(if is_cyclic { 0 } else { from + 1 }..STATES))
    });
    arcs.collect::<BTreeSet<_>>().into_iter().collect()
}

fn graph(arcs: &[Arc]) -> Graph {
    let arcs: String =
        arcs.iter().map(|(from, token, to)| format!("{token}({from}, {to}) ")).collect();
    format!("0 1 2 3 {arcs} start(0) final(2) final(3)").parse().unwrap()
}

fn step(arcs: &[Arc], states: &BTreeSet<usize>, token: char) -> BTreeSet<usize> {
    arcs.iter().filter(|arc| states.contains(&arc.0) && arc.1 == token).map(|arc| arc.2).collect()
}

/// The subset construction, and the final states of its result.
fn deterministic(arcs: &[Arc]) -> (Vec<Arc>, Vec<usize>) {
    let (mut subsets, mut result, mut from) = (vec![BTreeSet::from([0])], Vec::new(), 0);
    while from < subsets.len() {
        for token in ['a', 'b'] {
            let next = step(arcs, &subsets[from], token);
            subsets.extend((!next.is_empty() && !subsets.contains(&next)).then(|| next.clone()));
            result.extend(
                subsets.iter().position(|subset| *subset == next).map(|to| (from, token, to)),
            );
        }
        from += 1;
    }
    (result, (0..from).filter(|&at| FINALS.iter().any(|end| subsets[at].contains(end))).collect())
}

/// Whether a valid string passes this arc, after which a second copy of the automaton takes over.
fn is_live(rules: &Rules, arcs: &[Arc], (from, token, to): Arc) -> bool {
    let copy = arcs.iter().map(|&(from, token, to)| (from + STATES, token, to + STATES));
    let both: Vec<_> =
        copy.chain(arcs.iter().copied()).chain([(from, token, to + STATES)]).collect();
    rules.count(&both, &FINALS.map(|end| end + STATES)) != Some(0)
}

#[test]
fn both_engines_agree_with_the_reference() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..400 {
        let (rules, arcs) = (Rules::random(&mut rng), random_arcs(&mut rng));
        let (grammar, graph) = (ebnf(&rules.ebnf()), graph(&arcs));
        let automaton = Automaton::from_graph(&grammar, &graph).unwrap();
        let (subset_arcs, finals) = deterministic(&arcs);
        let count = rules.count(&subset_arcs, &finals);
        let dead: Vec<_> = graph
            .edges()
            .zip(&arcs)
            .filter(|(_, arc)| !is_live(&rules, &arcs, **arc))
            .map(|(edge, _)| edge)
            .collect();
        for engine in [Engine::Glr, Engine::Gll] {
            let (parser, case) =
                (parser(&grammar, engine), format!("{engine:?} on\n{graph}{grammar}"));
            let Some(forest) = parser.automaton_forest(&automaton, &limits()).unwrap() else {
                assert_eq!(count, Some(0), "{case}");
                continue;
            };
            assert_eq!(automaton.dead_transitions(&forest), dead, "{case}");
            let once =
                parser.automaton_forest(&automaton.determinised(&limits()).unwrap(), &limits());
            assert_eq!(
                once.unwrap().unwrap().count(&limits()).unwrap().to_string(),
                shown(count),
                "{case}"
            );

            let is_valid = |word: &Vec<char>| {
                let ends = word
                    .iter()
                    .fold(BTreeSet::from([0]), |states, &token| step(&arcs, &states, token));
                FINALS.iter().any(|end| ends.contains(end))
                    && parser.recognise(&words(&grammar, &spaced(word)), &limits()).is_ok()
            };
            let valid: Vec<_> = all_words(6).into_iter().filter(is_valid).collect();
            let mut shortest = forest.shortest_strings(5, &limits()).unwrap();
            shortest.retain(|string| string.len() <= 6);
            assert!(shortest.iter().map(Vec::len).eq(valid.iter().take(5).map(Vec::len)), "{case}");
            assert!(
                shortest
                    .iter()
                    .all(|s| valid.iter().any(|word| spaced(word) == spelled(&grammar, s)))
            );
        }
    }
}

#[test]
fn a_path_query_finds_every_pair() {
    let grammar = ebnf("S ::= up S down | up down ;");
    let graph: Graph =
        "up(a, r) up(b, r) up(c, a) down(r, a) down(r, b) down(a, c) note(a)".parse().unwrap();
    for engine in [Engine::Glr, Engine::Gll] {
        let pairs =
            parser(&grammar, engine).pairs(&Automaton::of_paths(&grammar, &graph), &limits());
        let names: Vec<_> =
            pairs.unwrap().iter().map(|&(p, q)| graph.node_name(p) + graph.node_name(q)).collect();
        assert_eq!(names, ["aa", "ab", "ba", "bb", "cc"]);
    }
}

#[test]
fn a_graph_that_is_no_automaton_is_refused() {
    let grammar = ebnf("S ::= a ;");
    for (text, fault) in
        [("a(0, 1) final(1)", "no start state"), ("start(0) finale(1)", "`finale(1)` is no part")]
    {
        assert!(
            Automaton::from_graph(&grammar, &text.parse().unwrap())
                .unwrap_err()
                .message
                .contains(fault)
        );
    }
}
