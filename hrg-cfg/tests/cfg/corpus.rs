//! Grammars that have broken other parsers, on every engine that takes them.

use std::collections::BTreeMap;

use hrg_cfg::{Engine, Failure};

use crate::{ebnf, limits, parsers, words};

#[derive(serde::Deserialize)]
struct Case {
    name: String,
    grammar: String,
    trees: BTreeMap<String, String>,
}

#[test]
fn every_case_has_its_number_of_trees() {
    let cases: Vec<Case> = serde_json::from_str(include_str!("cases.json")).unwrap();
    for Case { name, grammar, trees } in cases {
        let grammar = ebnf(&grammar);
        for parser in parsers(&grammar) {
            for (input, expected) in &trees {
                let tokens = words(&grammar, input);
                let count = match parser.forest(&tokens, &limits()) {
                    Ok(forest) => {
                        assert!(
                            parser.parse(&tokens, &limits()).unwrap().derives(&grammar, &tokens)
                        );
                        forest.count(&limits()).unwrap().to_string()
                    }
                    Err(Failure::Rejected(_)) => "0".to_owned(),
                    Err(Failure::Incomplete(_)) if parser.engine() == Engine::Tomita => continue,
                    Err(other) => panic!("{name}: {other}"),
                };
                assert_eq!(count, *expected, "{name}: {:?} on `{input}`", parser.engine());
            }
        }
    }
}
