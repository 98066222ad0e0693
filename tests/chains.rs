//! Strings as chain graphs, with the string library and the PSR library together.

use fastrand::Rng;
use hrg::Limits;
use hrg_cfg::{Chain, Class, Engine, Grammar, LrTable, Parser, Split};
use hrg_engine::Verdict;
use itertools::Itertools;

/// A small grammar whose right-hand sides have at least `shortest` symbols, if it derives anything.
fn random_grammar(rng: &mut Rng, shortest: usize, longest: usize) -> Option<Grammar> {
    let heads = &["S", "A", "B", "C"][..rng.usize(1..=4)];
    let symbols = [heads, &["a", "a", "b", "b"]].concat();
    let mut text = String::new();
    for head in heads {
        for _ in 0..rng.usize(1..=3) {
            let body = (0..rng.usize(shortest..=longest))
                .map(|_| symbols[rng.usize(..symbols.len())])
                .join(" ");
            text += &format!("{head} ::= {body} ;\n");
        }
    }
    Grammar::from_ebnf(&text).ok()
}

fn has_no_conflicts(grammar: &Grammar, class: Class) -> bool {
    LrTable::new(grammar, class, &Limits::default()).unwrap().conflict_count() == 0
}

/// Holds an engine on chain graphs against GLL on strings.
fn assert_same_language(grammar: &Grammar, engine: hrg_engine::Engine, longest: usize) {
    let (limits, chain) = (Limits::default(), Chain::new(grammar).unwrap());
    let (gll, graphs) = (
        Parser::new(grammar, Engine::Gll, &limits).unwrap(),
        hrg_engine::Parser::new(chain.grammar().clone()),
    );
    let mut options = hrg_engine::Options::default();
    options.engine = engine;
    let mut verdict_only = options.clone();
    verdict_only.verdict_only = true;
    let words = (0..=longest)
        .flat_map(|length| itertools::repeat_n(['a', 'b'], length).multi_cartesian_product());
    for word in words.map(String::from_iter) {
        let tokens = grammar.tokens(&word, Split::Chars, &limits).unwrap();
        let is_right = match graphs
            .parse_with(&chain.graph(&tokens), &options, &mut Default::default())
            .verdict
        {
            Verdict::Accepted(steps) => {
                chain.tree(&steps, &limits).unwrap().derives(grammar, &tokens)
            }
            Verdict::Rejected(_) => gll.recognise(&tokens, &limits).is_err(),
            Verdict::Undecided(_) => false,
        };
        assert!(is_right, "`{word}` with\n{grammar}");
        let brief =
            graphs.parse_with(&chain.graph(&tokens), &verdict_only, &mut Default::default());
        let is_member = gll.recognise(&tokens, &limits).is_ok();
        assert_eq!(brief.derivation().is_some(), is_member, "`{word}` with\n{grammar}");
    }
}

#[test]
fn proposition_10_2_an_slr_grammar_without_empty_rules_is_psr() {
    let mut rng = Rng::with_seed(1);
    let grammars = std::iter::repeat_with(|| random_grammar(&mut rng, 1, 4)).flatten();
    for grammar in
        grammars.filter(|g| g.rules().len() > 2 && has_no_conflicts(g, Class::Slr)).take(300)
    {
        let as_written = hrg_engine::Parser::new(Chain::new(&grammar).unwrap().grammar().clone())
            .automata()
            .summary(&hrg_core::Budget::unlimited());
        assert_eq!(as_written.unwrap().conflicts, 0, "{grammar}");
        assert_same_language(&grammar, hrg_engine::Engine::Psr, 6);
    }
}

#[test]
fn corollary_10_5_palindromes_are_psr_and_not_lr1() {
    for text in ["P ::= a | a a | a P a | b | b b | b P b ;", "P ::= a P a | b P b | a | b | ;"] {
        let grammar = Grammar::from_ebnf(text).unwrap();
        assert!(!has_no_conflicts(&grammar, Class::Lr1));
        assert_same_language(&grammar, hrg_engine::Engine::Psr, 9);
    }
}

#[test]
fn empty_rules_are_cleaned_away_and_come_back_in_the_tree() {
    let mut rng = Rng::with_seed(2);
    let long =
        Grammar::from_ebnf("S ::= A E B A B A E B A b A E ; A ::= a | ; B ::= b | E ; E ::= ;");
    let random = std::iter::repeat_with(|| random_grammar(&mut rng, 0, 3)).flatten();
    for grammar in random.take(60).chain(long) {
        assert_same_language(&grammar, hrg_engine::Engine::General, 4);
    }
}
