//! Grammars that build on others.

use hrg_core::{Base, Diagnostic, Grammar};

const TREES: &str = r#"Grammar(
    start: "Z",
    labels: (start: "root", styles: {"solid": "e", "bold": "e"}),
    rules: {
        "tree": "Z() -> root(x) T(x)",
        "leaf": "T(x) ->",
        "child": "T(x) -> T(x) e(x, y) T(y)",
        "note": "T(x) -> T(x) Note(x)",
        "text": "Note(x) -> note(x)",
    },
    weights: {"note": 0.5},
)"#;

fn read(fields: &str) -> (String, Result<Grammar, Diagnostic>) {
    let text = format!("Grammar({fields})");
    let grammar = Grammar::from_ron_with(&text, |name, _| match name {
        "trees" => Ok(Base::new(name, TREES)),
        "broken" => Ok(Base::new(name, TREES.replace("note(x)", "note(x"))),
        "egg" => Ok(Base::new(name, r#"Grammar(extends: "hen")"#)),
        "hen" => Ok(Base::new(name, r#"Grammar(extends: "egg")"#)),
        _ => Err(Diagnostic::new("no such file")),
    });
    (text, grammar)
}

#[test]
fn rules_and_labels_are_added_replaced_and_dropped() {
    let (_, grammar) = read(
        r#"extends: "trees", drop: ["text"], labels: (styles: {"Bold": "", "dashed": "link"}),
        rules: {"leaf": "T(x) -> leaf(x)", "link": "T(x) y -> T(x) link(x, y)"}"#,
    );
    let grammar = grammar.unwrap();
    let rules: Vec<_> = grammar.rules().map(|rule| grammar[rule].name()).collect();
    assert_eq!(rules, ["tree", "leaf", "child", "link"]);
    let terminals: Vec<_> = grammar.terminals().map(|symbol| grammar[symbol].name()).collect();
    assert_eq!(terminals, ["root", "leaf", "e", "link"]);
    assert_eq!(grammar.labels().styles.keys().collect::<Vec<_>>(), ["dashed", "solid"]);
    assert_eq!((&*grammar.labels().start, grammar.warnings()), ("root", &[][..]));
}

#[test]
fn errors_point_at_their_cause() {
    for (fields, place, message) in [
        (r#"extends: "tree""#, "tree", "no such file"),
        (
            r#"extends: "trees", drop: ["laef"]"#,
            "laef",
            "there is no inherited rule or condition `laef`",
        ),
        (r#"extends: "trees", titles: {"twig": "a"}"#, "twig", "there is no rule `twig`"),
        (r#"extends: "broken""#, "broken", "in broken:9:33: this `(` is not closed"),
        (
            r#"extends: "egg""#,
            "egg",
            "in egg:1:19: in hen:1:19: `egg` builds on itself, in a circle",
        ),
    ] {
        let (text, error) = read(fields);
        let error = error.unwrap_err();
        assert_eq!((&text[error.span.unwrap()], &*error.message), (place, message));
    }
}
