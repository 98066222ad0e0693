//! Pushdown automata and their conversions.

use std::collections::BTreeSet;

use fastrand::Rng;
use hrg_cfg::{Engine, Pda, PdaParser};

use crate::reference::{Rules, all_words, spaced};
use crate::{ebnf, limits, parser, words};

/// The words of up to four tokens that it accepts, once it has been written and read again.
fn language(pda: &Pda) -> Vec<Vec<char>> {
    let parser = PdaParser::new(Pda::from_ron(&pda.to_ron()).unwrap(), &limits()).unwrap();
    let accepts = |word: &Vec<char>| {
        let last = parser
            .run(&words(parser.grammar(), &spaced(word)), &limits())
            .map(|run| run.last().unwrap());
        last.is_ok_and(|last| {
            last.read == word.len() && (pda.accepts_by_final_state() || last.stack.ends_with('ε'))
        })
    };
    all_words(4).into_iter().filter(accepts).collect()
}

#[test]
fn conversions_keep_a_grammars_language() {
    let mut rng = Rng::with_seed(6);
    for _ in 0..100 {
        let rules = Rules::random(&mut rng);
        let mut expected = all_words(4);
        expected.retain(|word| rules.count_word(word) != Some(0));
        let pda = Pda::from_grammar(&ebnf(&rules.ebnf()));
        for pda in [pda.by_final_state(), pda.by_final_state().by_empty_stack(), pda] {
            assert_eq!(language(&pda), expected, "{}", pda.to_ron());
            let back = ebnf(&pda.to_grammar(&limits()).unwrap().to_string());
            let gll = parser(&back, Engine::Gll);
            let mut found = all_words(4);
            found.retain(|word| gll.recognise(&words(&back, &spaced(word)), &limits()).is_ok());
            assert_eq!(found, expected, "{back}");
        }
    }
}

/// From a state, reading a token or not, popping a symbol; to a state, pushing symbols.
type Move = (u8, Option<char>, u8, u8, Vec<u8>);

/// Searches the configurations with a short stack, which is enough for automata this small.
fn simulate(moves: &[Move], word: &[char], by_final_state: bool) -> bool {
    let (mut seen, mut pending) = (BTreeSet::new(), vec![(0, 0, vec![0])]);
    while let Some((state, at, stack)) = pending.pop() {
        if at == word.len() && if by_final_state { state == 1 } else { stack.is_empty() } {
            return true;
        }
        if stack.len() > 9 || !seen.insert((state, at, stack.clone())) {
            continue;
        }
        for (_, read, _, to, push) in
            moves.iter().filter(|m| m.0 == state && stack.first() == Some(&m.2))
        {
            if read.is_none_or(|token| word.get(at) == Some(&token)) {
                pending.push((*to, at + usize::from(read.is_some()), [push, &stack[1..]].concat()));
            }
        }
    }
    false
}

#[test]
fn random_automata_accept_what_a_simulation_does() {
    let mut rng = Rng::with_seed(7);
    for round in 0..200 {
        let mut moves: Vec<Move> = vec![(0, Some('a'), 0, 1, vec![1, 0])];
        moves.extend((0..6).map(|_| {
            let (read, push) = (
                [None, Some('a'), Some('b')][rng.usize(..3)],
                (0..rng.usize(..3)).map(|_| rng.u8(..2)).collect(),
            );
            (rng.u8(..2), read, rng.u8(..2), rng.u8(..2), push)
        }));
        let entries = moves.iter().map(|(from, read, pop, to, push)| {
            let (read, push) =
                (String::from_iter(read), push.iter().map(u8::to_string).collect::<Vec<_>>());
            format!(
                r#"(from: "{from}", read: "{read}", pop: "{pop}", to: "{to}", push: {push:?}),"#
            )
        });
        let accept = [r#"FinalState(["1"])"#, "EmptyStack"][round % 2];
        let text = format!(
            r#"Pushdown(start: "0", bottom: "0", accept: {accept}, moves: [{}])"#,
            String::from_iter(entries)
        );
        let mut expected = all_words(4);
        expected.retain(|word| simulate(&moves, word, round % 2 == 0));
        let pda = Pda::from_ron(&text).unwrap();
        for pda in [pda.by_final_state(), pda.by_empty_stack()] {
            assert_eq!(language(&pda), expected, "{text}");
        }
    }
}

#[test]
fn a_name_that_no_move_has_is_pointed_at() {
    let text = "Pushdown(start: \"p\", bottom: \"Z\",\naccept: FinalState([\"f\"]), moves: [(from: \"p\", pop: \"Z\", to: \"q\")])";
    let error = Pda::from_ron(text).unwrap_err();
    assert_eq!(
        (&*error.message, error.position(text)),
        ("no move has the state `f`", Some((2, 21)))
    );
    let text = text.replace("pop", "pip");
    assert_eq!(Pda::from_ron(&text).unwrap_err().position(&text).unwrap().0, 2);
}
