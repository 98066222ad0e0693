//! Grammar files and tokens.

use fastrand::Rng;
use hrg_cfg::{Chain, Engine, Grammar, Parser, Pda, PdaParser, Split};
use hrg_core::Diagnostic;

use crate::{ebnf, limits, parser, spelled, words};

const YACC: &str = r#"%{
#include <stdio.h> /* %} */
%}
%define api.value.type {union { int n; }}
%token <std::vector<int>> NUM 258 "number" EQ "=="
%left '+' "=="
%start list
%%
item: NUM { puts("}"); /* } */ } '\n' { char c = '}'; }
    | item[left] "==" item | error ';'
list: %empty | list item ; | list '+'
%%
int main() { ' }
"#;

fn rules(grammar: &Grammar) -> Vec<String> {
    grammar.rules().map(|rule| grammar.show_rule(rule).to_string()).collect()
}

#[test]
fn yacc_is_read_as_people_write_it() {
    let grammar = Grammar::from_yacc(YACC).unwrap();
    let expected = [
        "$@1 ::= ε",
        r"item ::= NUM $@1 '\n'",
        "item ::= item EQ item",
        "item ::= error ';'",
        "list ::= ε",
        "list ::= list item",
        "list ::= list '+'",
    ];
    assert_eq!(rules(&grammar), expected);
    let recognise =
        |input| parser(&grammar, Engine::Glr).recognise(&words(&grammar, input), &limits());
    assert!(recognise(r"number \n == NUM \n EQ NUM '\n' + '+'").is_ok());
    assert!(recognise("error ;").is_err());
}

#[test]
fn a_fault_is_pointed_at() {
    type Reader = fn(&str) -> Result<Grammar, Diagnostic>;
    let cases: [(Reader, &str, &str, (usize, usize)); 12] = [
        (Grammar::from_ebnf, "S ::= a\nT ::= b ;", "lacks its `;`", (1, 8)),
        (Grammar::from_ebnf, "S ::=\n ( a ;", "not closed", (2, 2)),
        (Grammar::from_ebnf, "S ::= a ) ;", "closes nothing", (1, 9)),
        (Grammar::from_ebnf, "S ::= * ;", "nothing here to repeat", (1, 7)),
        (Grammar::from_ebnf, "S ::= \"a ;", "not closed", (1, 7)),
        (Grammar::from_ebnf, "S ::= S a ;", "derives no string", (1, 7)),
        (Grammar::from_yacc, "%left '+'\n%right '+'\n%%\ns: '+';", "declared twice", (2, 8)),
        (Grammar::from_yacc, "%token P \"+\"\n%left P\n%left \"+\"\n%%\ns: P;", "twice", (1, 10)),
        (Grammar::from_yacc, "%%\ns: t;", "has no rule", (2, 4)),
        (Grammar::from_yacc, "%token t\n%%\nt: ;", "is a token", (3, 1)),
        (Grammar::from_yacc, "%%\ns: 'a' {\n", "never closed", (2, 8)),
        (Grammar::from_yacc, "%%\ns: 'a' %empty;", "not empty", (2, 8)),
    ];
    for (read, text, fault, place) in cases {
        let error = read(text).unwrap_err();
        assert!(
            error.message.contains(fault) && error.position(text) == Some(place),
            "{text}: {error:?}"
        );
    }
}

#[test]
fn useless_rules_go_with_a_warning() {
    let grammar = ebnf("S ::= a | B ; B ::= B b ; C ::= c ;");
    assert_eq!((rules(&grammar), grammar.warnings().len()), (vec!["S ::= a".to_owned()], 3));
}

#[test]
fn white_space_is_skipped_unless_it_is_a_terminal() {
    for (text, expected) in [("S ::= é b ;", "é b"), (r#"S ::= é " " b ;"#, "é   b")] {
        let grammar = ebnf(text);
        let tokens: Vec<_> =
            grammar.tokens("é b\n", Split::Chars, &limits()).unwrap().iter().collect();
        assert_eq!(spelled(&grammar, &tokens), expected);
        assert_eq!(grammar.token_spans("é b\n", Split::Chars).last(), Some(3..4));
    }
}

#[test]
fn a_damaged_file_gives_a_grammar_or_a_placed_error() {
    let list = r#"List ::= "[" ( Item ( ',' <an item> )* )? "]" ; # é
        Item ::= n+ | List | ε ; <an item> ::= Item "" ;"#;
    let samples = [
        YACC.to_owned(),
        list.to_owned(),
        Pda::from_grammar(&ebnf(list)).by_final_state().to_ron(),
    ];
    let mut rng = Rng::with_seed(9);
    for round in 0..9000 {
        let mut chars: Vec<_> = samples[round % 3].chars().collect();
        for _ in 0..rng.usize(1..4) {
            let (at, other) = (rng.usize(..chars.len() - 3), chars[rng.usize(..chars.len())]);
            chars.splice(at..at + rng.usize(..3), rng.bool().then_some(other));
        }
        let text = String::from_iter(chars);
        let read = match round % 3 {
            0 => Grammar::from_yacc(&text),
            1 => Grammar::from_ebnf(&text),
            _ => Pda::from_ron(&text)
                .and_then(|pda| Ok(PdaParser::new(pda, &limits())?.grammar().clone())),
        };
        match read {
            Ok(grammar) => {
                assert!(Chain::new(&grammar).is_ok(), "{text}");
                assert!(Grammar::from_ebnf(&grammar.to_string()).is_ok(), "{text}\n{grammar}");
            }
            Err(error) => assert!(error.span.is_none_or(|span| text.get(span).is_some()), "{text}"),
        }
    }
}

/// The tree that the default engine gives.
fn yacc_tree(text: &str, input: &str) -> Option<String> {
    let grammar = Grammar::from_yacc(text).unwrap();
    let tree =
        Parser::fastest(&grammar, &limits()).unwrap().parse(&words(&grammar, input), &limits());
    tree.ok().map(|tree| tree.show(&grammar).to_string())
}

#[test]
fn token_zero_is_the_end_of_the_input() {
    let lines = "%%\ns: lines END; lines: line | lines line; line: 'n' ';' | 'n' END;";
    for text in [
        format!("%token END 0 \"end\"\n{lines}"),
        format!("%token E 0x0 \"end\"\n{}", lines.replace("END", "\"end\"")),
        lines.replace("END", "YYEOF"),
    ] {
        for (input, is_member) in [("n", true), ("n ; n", true), ("n ;", true), ("n n", false)] {
            assert_eq!(yacc_tree(&text, input).is_some(), is_member, "{text}: {input}");
        }
    }
}

#[test]
fn the_first_of_several_start_symbols_is_parsed() {
    let text = "%start b a\n%start c\n%%\na: 'x'; b: 'y'; c: 'z';";
    assert_eq!(["x", "y"].map(|input| yacc_tree(text, input).is_some()), [false, true]);
}

#[test]
fn a_conflict_shifts_and_only_an_expected_one_forbids_the_rest() {
    for expect in ["", "%expect 1", "%expect 2"] {
        let text = format!("{expect} %token IF ELSE X\n%%\ns: IF s | IF s ELSE s | X;");
        assert_eq!(yacc_tree(&text, "IF IF X ELSE X").unwrap(), "(s IF (s IF (s X) ELSE (s X)))");
        let text = format!("{expect}\n%%\ns: a 'y' | 'x' 'y' 'z'; a: 'x';");
        assert_eq!(yacc_tree(&text, "x y").is_some(), expect != "%expect 1");
    }
}
