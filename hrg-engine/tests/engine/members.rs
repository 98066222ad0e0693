//! Folds fire only where a graph has room for them, so these graphs are too large for brute force.

use crate::common::{live_folding, mutant, parse_on, random_grammar, rounds};
use fastrand::Rng;
use hrg_core::Budget;
use hrg_engine::{Doubt, Engine, Limit, Limits, Parser, Verdict};
use hrg_general::ChartParser;

/// A few tenths of a second, counted in the same way on every machine.
const WORK: usize = 2_000_000;

fn limits() -> Limits {
    let mut limits = Limits::default();
    limits.memory = 2 << 20;
    limits
}

#[test]
fn no_member_of_a_random_grammar_is_rejected() {
    let (mut decided, mut all) = (0, 0);
    for seed in 0..rounds(100) {
        let mut rng = Rng::with_seed(seed);
        let grammar = random_grammar(&mut rng);
        let member = grammar.generate(20 << rng.usize(..5), seed, &limits());
        let Some(member) = member.ok().filter(|it| (20..=500).contains(&it.edge_count())) else {
            continue;
        };
        let parser = Parser::new(grammar.clone());
        match parse_on(WORK, &parser, &member, Engine::General).verdict {
            Verdict::Accepted(derivation) => {
                derivation.verify(&grammar, &member).unwrap();
                decided += 1;
            }
            Verdict::Undecided(Doubt::Limit(Limit::Work)) => {}
            wrong => panic!("{wrong:?}\n{}\n{member}", grammar.to_ron()),
        }
        all += 1;
    }
    println!("{decided} of {all} decided");
    assert!(3 * decided > 2 * all, "{decided} of {all}");
}

/// The incremental engine only folds, whatever the size of the graph.
#[test]
fn folds_alone_agree_with_the_chart() {
    let mut agreed = [0, 0];
    for seed in 0..rounds(160) {
        let mut rng = Rng::with_seed(seed);
        let grammar = random_grammar(&mut rng);
        let chart = ChartParser::new(&grammar);
        for round in 0..6 {
            let Ok(member) = grammar.generate(3 + 2 * round, rng.u64(..), &limits()) else {
                continue;
            };
            let graph = if round % 3 == 0 { member } else { mutant(&member, &mut rng) };
            if graph.edge_count() > 14 || !graph.undirected().is_empty() {
                continue;
            }
            let folded =
                live_folding(&grammar, &graph).map(|mut it| it.is_member(&mut Budget::unlimited()));
            if let Some(Ok(Some(is_member))) = folded
                && let Ok(found) = chart.derive(&grammar, &graph, &mut Budget::new(&limits()))
            {
                assert_eq!(is_member, found.is_some(), "{}\n{graph}", grammar.to_ron());
                agreed[usize::from(is_member)] += 1;
            }
        }
    }
    println!("{agreed:?}");
    assert!(agreed.iter().all(|&count| count > 100), "{agreed:?}");
}
