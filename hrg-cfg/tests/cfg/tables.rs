//! Classes, conflicts and precedence.

use fastrand::Rng;
use hrg_cfg::{Class, Engine, Failure, Grammar, LlTable, LrTable, Parser, Refusal, SymbolId};

use crate::reference::Rules;
use crate::{ebnf, limits, parser, spelled, words};

const CLASSES: [Class; 4] = [Class::Lr0, Class::Slr, Class::Lalr, Class::Lr1];

fn table(grammar: &Grammar, class: Class) -> LrTable<'_> {
    LrTable::new(grammar, class, &limits()).unwrap()
}

#[test]
fn the_textbook_grammars_have_their_states_and_conflicts() {
    let cases = [
        (
            "E ::= E p T | T ; T ::= T m F | F ; F ::= l E r | n ;",
            [(12, 2), (12, 0), (12, 0), (22, 0)],
        ),
        ("S ::= L e R | R ; L ::= s R | n ; R ::= L ;", [(10, 1), (10, 1), (10, 0), (14, 0)]),
        (
            "S ::= a A d | b B d | a B e | b A e ; A ::= c ; B ::= c ;",
            [(13, 6), (13, 2), (13, 2), (14, 0)],
        ),
    ];
    for (text, expected) in cases {
        let grammar = ebnf(text);
        assert_eq!(
            CLASSES.map(|c| table(&grammar, c)).map(|t| (t.states(), t.conflict_count())),
            expected
        );
    }
}

#[test]
fn first_and_follow_see_through_empty_symbols() {
    let grammar = ebnf("S ::= A B c ; A ::= a? ; B ::= b* ;");
    let sets = grammar.nonterminals().map(|symbol| {
        let sets: [Vec<_>; 2] = [grammar.first(symbol).collect(), grammar.follow(symbol).collect()];
        sets.map(|set| spelled(&grammar, &set))
    });
    assert_eq!(sets.collect::<Vec<_>>(), [["c a b", "$"], ["a", "c b"], ["b", "c"]]);
}

#[test]
fn each_example_can_go_on_with_its_token() {
    let mut rng = Rng::with_seed(8);
    for _ in 0..300 {
        let grammar = ebnf(&Rules::random(&mut rng).ebnf());
        let (gll, ll) = (parser(&grammar, Engine::Gll), LlTable::new(&grammar, &limits()).unwrap());
        let tables = CLASSES.map(|class| table(&grammar, class));
        assert!(tables.iter().map(|table| table.conflict_count() == 0).is_sorted(), "{grammar}");
        assert!(ll.conflict_count() > 0 || tables[3].conflict_count() == 0, "{grammar}");
        let exact = tables[2..].iter().flat_map(LrTable::conflicts);
        for conflict in exact.chain(ll.conflicts()) {
            assert!(conflict.choices.len() > 1 && conflict.choices.iter().all(|c| !c.is_spurious));
            let mut example = conflict.example.clone();
            example.extend((conflict.token != SymbolId::END).then_some(conflict.token));
            match gll.recognise(&words(&grammar, &spelled(&grammar, &example)), &limits()) {
                Err(Failure::Rejected(error)) => {
                    assert!(error.at > conflict.example.len(), "{conflict:?}\n{grammar}")
                }
                other => assert_eq!(other, Ok(())),
            }
        }
    }
}

#[test]
fn a_reduction_that_only_follow_allows_is_spurious() {
    let grammar = ebnf("S ::= L e R | R ; L ::= s R | n ; R ::= L ;");
    let conflict = table(&grammar, Class::Slr).conflicts().next().unwrap();
    let choices: Vec<_> = conflict.choices.iter().map(|c| (&*c.action, c.is_spurious)).collect();
    assert_eq!(choices, [("shift S ::= L • e R", false), ("reduce R ::= L •", true)]);
    assert_eq!(spelled(&grammar, &conflict.example), "n");
}

#[test]
fn precedence_and_associativity_shape_the_tree() {
    let text = "%token n\n%nonassoc '<'\n%left '-'\n%right '^'\n%precedence NEG\n%%\n\
        e: e '<' e | e '-' e | e '^' e | '-' e %prec NEG | n";
    let grammar = Grammar::from_yacc(text).unwrap();
    for engine in
        [Engine::Lr(Class::Slr), Engine::Lr(Class::Lalr), Engine::Lr(Class::Lr1), Engine::Glr]
    {
        let parser = parser(&grammar, engine);
        let tree = |input| {
            parser
                .parse(&words(&grammar, input), &limits())
                .map(|t| t.show(&grammar).to_string().replace("(e n)", "n").replace('\'', ""))
        };
        assert_eq!(tree("n - n - n").unwrap(), "(e (e n - n) - n)");
        assert_eq!(tree("- n ^ n ^ n").unwrap(), "(e (e - n) ^ (e n ^ n))");
        let Err(Failure::Rejected(error)) = tree("n < n < n") else { panic!() };
        assert_eq!((error.at, &*spelled(&grammar, &error.expected)), (3, "- ^ $"));
    }
}

#[test]
fn a_table_that_could_loop_is_refused() {
    let refusal =
        |grammar: &Grammar| Parser::new(grammar, Engine::Lr(Class::Lalr), &limits()).unwrap_err();
    assert!(matches!(
        refusal(&ebnf("S ::= B ; B ::= F | F B ; F ::= a | ;")),
        Refusal::Conflicts(_)
    ));
    let settled = Grammar::from_yacc("%left 'x'\n%%\ns: a s 'b' | 'x'; a: %prec 'x';").unwrap();
    assert_eq!(refusal(&settled), Refusal::MayLoop);
}

#[test]
fn the_fastest_engine_follows_from_the_conflicts() {
    let cases = [
        ("S ::= a S | a ;", "lalr"),
        ("S ::= a A d | b B d | a B e | b A e ; A ::= c ; B ::= c ;", "lr1"),
        ("S ::= if c then S | if c then S else S | x ;", "glr"),
        ("S ::= S S S | S S | b ;", "gll"),
    ];
    for (text, engine) in cases {
        assert_eq!(Parser::fastest(&ebnf(text), &limits()).unwrap().engine().name(), engine);
    }
}
