//! What `hrg check` tells a grammar's author besides its conflicts.

use serde_json::{Value, json};

use crate::common::{Folder, hrg, root};

const RIGHT: &str = r#"Grammar(
    start: "Z",
    labels: (start: "root", arrow: "child", styles: {"dashed": "child"},
        classes: {"sequence": "sequence", "decorator": "decorator"},
        shapes: {"rectangle": "action", "stadium": "condition"}),
    rules: {
        "tree": "Z() -> root(x) Node(x)",
        "sequence": "Node(x) -> sequence(x) (child(x, y) Node(y))+",
        "decorator": "Node(top) -> decorator(top) child(top, y) Node(y)",
        "leaf": "Node(x) -> {action, condition}(x)",
    },
)"#;

fn check(text: &str) -> (i32, Value) {
    let run = hrg(&["check", "-", "--json"], text);
    (run.code, run.json())
}

/// Each remark as its line, the text that it points at, and its words.
fn told(text: &str, remarks: &Value) -> Vec<String> {
    let one = |remark: &Value| {
        let [line, column, end] =
            ["line", "column", "end_column"].map(|it| remark[it].as_u64().unwrap() as usize);
        let marked = text.lines().nth(line - 1).unwrap().chars().take(end - 1).skip(column - 1);
        let [message, help] = ["message", "help"].map(|it| remark[it].as_str().unwrap_or_default());
        format!("{line} [{}] {message}; {help}", marked.collect::<String>())
    };
    remarks.as_array().unwrap().iter().map(one).collect()
}

fn with_rules(rules: &str, rest: &str) -> String {
    format!(r#"Grammar(start: "Z", rules: {{{rules}}}, {rest})"#)
}

#[test]
fn each_slip_gets_one_warning_at_its_place() {
    let warnings = |text: &str| {
        let parser = hrg::Parser::from_text(text).unwrap();
        told(text, &json!(hrg::json::Remark::warnings(&parser.warnings())))
    };
    assert_eq!(warnings(RIGHT), [""; 0]);
    for (right, wrong, said, meant) in [
        (r#": "action""#, r#": "acton""#, "5 [acton] no rule uses the label", "`action`"),
        ("stadium", "stadim", "5 [stadim] no shape is known", "`stadium`"),
        ("dashed", "dashd", "3 [dashd] there is no style", "`dashed`"),
        ("child(top", "chlid(top", "9 [chlid] no box or arrow is read as", "`child`"),
        ("{action,", "{action, timer,", "10 [timer] no box or arrow is read as", "under `labels`"),
        ("y) Node(y)\"", "y) Node(z)\"", "9 [z] the node `z` is written once", "`y`"),
        ("y) Node(y))+", "y) Node(z))+", "8 [z] the node `z` is written once", "`y`"),
        ("(child(x, y) Node(y))+", "child(z, y)+", "8 [y] the node `y` is written once", "`_y`"),
        ("decorator(top)", "decorator(tpo)", "9 [tpo] the node `tpo`", "`top`"),
        ("root(x) Node(x)", "root(x) Node(y)", "7 [y] the node `y`", "`x`"),
        ("condition}(x)", "condition}(y)", "10 [y] the node `y`", "`x`"),
    ] {
        let found = warnings(&RIGHT.replace(right, wrong));
        assert!(
            matches!(&found[..], [it] if it.starts_with(said) && it.contains(meant)),
            "{found:?}"
        );
    }
    for (right, meant) in
        [("y) Node(y)\"", "y) Node(_z)\""), ("stadium", "note"), ("stadium", "star")]
    {
        assert_eq!(warnings(&RIGHT.replace(right, meant)), [""; 0]);
    }
    let (code, report) = check(&RIGHT.replace("stadium", "stadim"));
    assert_eq!((code, &report["warnings"][0]["line"]), (0, &json!(5)));
    assert_eq!(hrg(&["check", "dyck.ebnf", "--json"], "").json()["warnings"], json!([]));
}

#[test]
fn no_grammar_of_the_project_gets_a_warning() {
    let files = ["grammars", "grammars/examples"].map(|it| root().join(it).read_dir().unwrap());
    let paths = files.into_iter().flatten().map(|entry| entry.unwrap().path());
    let grammars: Vec<_> =
        paths.filter(|it| it.extension().is_some_and(|end| end == "ron")).collect();
    assert!(grammars.len() > 40);
    for path in grammars {
        let warnings = hrg::Parser::load(&path).unwrap().warnings();
        assert!(warnings.is_empty(), "{}", warnings[0]);
    }
}

#[test]
fn all_errors_come_in_one_run_and_none_follows_from_another() {
    let text = r#"Grammar(
    start: "Z"
    # the rules
    rules: {
        "top": "Z() -> List(x),
        "more": "List(x) -> next(x, y) List(y",
        "stop": "List(x) -> stop(x) ->",
        "skip": "List(x) -> List(x, y) List(y, x)",
        "skip": "List(x) ->",
    },
    hide: ["tpo"],
    conditions: {"ends": Count(of: ["stop"], least: 1), "few": Count(of: ["nix"], most: 1)},
)"#;
    let (code, report) = check(text);
    let expected = [
        "2 [] a comma is missing",
        "3 [#] `#` starts no comment",
        "5 [\"Z() -> List(x)] this string lacks its closing quote",
        "6 [(] this `(` is not closed",
        "7 [->] a rule has only one `->`",
        "8 [List(x, y)] `List` has 2 nodes here, but 1",
        "9 [skip] two rules are named",
        "11 [tpo] there is no rule `tpo`; did you mean `top`?",
        "12 [few] in `few`: there is no terminal `nix`",
    ];
    let errors = told(text, &report["errors"]);
    assert!(
        errors.len() == 9 && errors.iter().zip(expected).all(|(a, b)| a.starts_with(b)),
        "{errors:#?}"
    );
    assert_eq!((code, &report["warnings"]), (2, &json!([])));
    assert_eq!(hrg(&["generate", "-", "--edges=1"], text).err.matches("error: ").count(), 9);
    assert_eq!(
        hrg(&["check", "nowhere.ron", "--json"], "").json()["errors"][0]["name"],
        "unreadable"
    );
}

#[test]
fn a_slip_in_the_ron_is_named_at_its_place() {
    for (right, wrong, said) in [
        (
            "labels:",
            "lables:",
            "3 [lables] there is no field `lables` here; did you mean `labels`?",
        ),
        (
            "start: \"Z\",",
            "start: \"Z\", diagram: Boxs,",
            "2 [Boxs] there is no choice `Boxs` here; did",
        ),
        ("\"Z\"", "'Z'", "2 ['Z'] a string takes double quotes"),
        ("\"leaf\"", "leaf\"", "10 [leaf\"] this string lacks its opening quote"),
        ("    },\n", "", "6 [{] this `{` is not closed"),
        ("\n)", "", "1 [(] this `(` is not closed"),
    ] {
        let text = RIGHT.replace(right, wrong);
        let errors = told(&text, &check(&text).1["errors"]);
        assert!(matches!(&errors[..], [it] if it.starts_with(said)), "{errors:?}");
    }
    let braces = check(&with_rules(JOINS, r#"labels: {arrow: "e"}"#)).1;
    assert!(braces["errors"][0]["help"].as_str().unwrap().starts_with("fields go in `( )`"));
}

#[test]
fn no_text_makes_the_lenient_readers_panic() {
    let (mut rng, limits) = (fastrand::Rng::with_seed(1), hrg::Limits::default());
    let bits = [
        "\"", "r#\"", "\\", "\\u{", "\\\"", "/*", "#", "'", "é", "𝄞", "(", "}", ":", "@", "\n", "",
    ];
    for _ in 0..1500 {
        let mut text = RIGHT.to_owned();
        for _ in 0..rng.usize(1..4) {
            let at = text.floor_char_boundary(rng.usize(..text.len()));
            let end = text.ceil_char_boundary((at + rng.usize(..3)).min(text.len()));
            text.replace_range(at..end, bits[rng.usize(..bits.len())]);
        }
        let source = hrg::Source::new("-", &*text);
        let colours = hrg::draft::Draft::new(source.clone(), &limits).colours();
        assert!(colours.iter().all(|(span, _)| text.get(span.clone()).is_some()), "{text}");
        assert!(colours.is_sorted_by(|a, b| a.0.end <= b.0.start), "{text}");
        let said = hrg::Parser::new(source, &limits).map_or_else(|it| vec![it], |it| it.warnings());
        assert!(said.iter().flat_map(hrg::Problem::all).all(|it| it.range().is_some()), "{text}");
    }
}

const JOINS: &str =
    r#""top": "Z() -> L(x, y)", "one": "L(x, y) -> e(x, y)", "join": "L(x, y) -> L(x, z) L(z, y)""#;

#[test]
fn expect_passes_just_so_many_conflicts() {
    for (field, code, last) in [
        ("", 1, "1 conflict: "),
        ("expect: 1", 0, "1 conflict, as expected: "),
        ("expect: 2", 1, "1 conflict, but `expect` says 2: "),
    ] {
        let run = hrg(&["check", "-"], with_rules(JOINS, field));
        assert!(run.code == code && run.out.lines().last().unwrap().starts_with(last), "{run:?}");
        assert_eq!(run.out.contains("conflict 1:"), code == 1);
    }
    let text = with_rules(JOINS, "expect: 1");
    assert!(hrg(&["check", "-", "--all"], &text).out.contains("conflict 1:"));
    assert_eq!(check(&hrg(&["convert", "-", "--to", "ron"], &text).out).0, 0);
    assert_eq!(check(r#"Grammar(extends: "trees", expect: 1)"#).0, 1);
}

#[test]
fn ambiguous_trees_are_told_until_they_are_settled() {
    let trees = |rules: &str, rest| check(&with_rules(rules, rest)).1["ambiguous_trees"].clone();
    let found = trees(JOINS, "");
    assert_eq!(
        (&found["rules"], found["example"].as_str().unwrap().matches('e').count()),
        (&json!(["join"]), 3)
    );
    assert!(found["help"].as_str().unwrap().contains("`flatten`"));
    assert_eq!(
        [trees(JOINS, r#"flatten: ["join"]"#), trees(JOINS, r#"hide: ["join"]"#)],
        [Value::Null, Value::Null]
    );

    let twins = r#""top": "Z() -> A(x)", "a": "A(x) -> m(x)", "b": "A(x) -> m(x)", "c": "A(x) -> m(x) n(x)?""#;
    assert_eq!(trees(twins, r#"avoid: ["a"]"#)["rules"].as_array().unwrap().len(), 2);
    assert_eq!(trees(twins, r#"avoid: ["a", "b"]"#), Value::Null);
    // Its derivations differ only in the order of a node's children.
    assert_eq!(hrg(&["check", "trees", "--json"], "").json()["ambiguous_trees"], Value::Null);
}

#[test]
fn infinitely_many_derivations_are_told_with_an_example() {
    for (rule, is_infinite) in [
        ("A(x) -> A(x)", true),
        ("A(x) -> A(x) B(x)", true),
        ("A(x) -> (n(x)?)* m(x)", true),
        ("A(x) -> A(x) n(x)", false),
        ("A(x) -> A(y) B(x)", false),
    ] {
        let rules = format!(
            r#""top": "Z() -> A(x) B(x)", "a": "A(x) -> m(x)", "b": "B(x) -> o(x)?", "it": "{rule}""#
        );
        let folder = Folder::new();
        let found = &folder
            .write("g.ron", with_rules(&rules, ""))
            .hrg(&["check", "g.ron", "--json"])
            .json()["infinite"];
        assert_eq!(!found.is_null(), is_infinite, "{rule}");
        if is_infinite {
            assert_eq!((&found["rules"], &found["avoided"]), (&json!(["it"]), &json!(false)));
            folder.write("g.graph", found["example"].as_str().unwrap());
            assert!(folder.hrg(&["parse", "g.ron", "g.graph", "--count"]).out.contains("infinite"));
        }
    }
    let run = hrg(&["check", "structured"], "");
    assert!(
        run.code == 0 && run.out.lines().count() < 8 && run.out.contains("`loop` can repeat"),
        "{run:?}"
    );
}

#[test]
fn a_better_order_keeps_comments_names_and_shorthand() {
    let text = |odd: &str, expect: usize| {
        let rule = odd.replace('"', "\\\"");
        format!(
            "// Palindromes.\nGrammar(start: \"Z\", expect: {expect}, rules: {{\n\"top\": \"Z() -> P(x, y)\", /* é */\n\
             \"more\": \"{rule}\", // the ends\n}})"
        )
    };
    let wrong = "P(x, y) -> ({a, b}(x, y) | first:a(x, u) # why\n P(u, v) \"a\"(v, y) | b(x, u) P(u, v) b(v, y))";
    let (_, report) = check(&text(wrong, 9));
    let better = report["reordered"].as_str().unwrap();
    let sorted = |text: &str| {
        text.split_whitespace()
            .map(|it| it.replace(['(', ')', ',', '"'], ""))
            .collect::<std::collections::BTreeSet<_>>()
    };
    assert_eq!(sorted(better), sorted(&text(wrong, 0)), "{better}");
    assert_eq!(check(better).0, 0, "{better}");
    assert!(hrg(&["check", "-"], text(wrong, 9)).out.contains(better));

    // An inherited rule cannot be edited, so the plain rules are written out below the comments.
    let folder = Folder::new();
    folder
        .write("base.ron", text(wrong, 0))
        .write("g.ron", "// Mine.\nGrammar(extends: \"base.ron\")");
    let report = folder.hrg(&["check", "g.ron", "--json"]).json();
    let better = report["reordered"].as_str().unwrap();
    assert!(better.starts_with("// Mine.\nGrammar(") && check(better).0 == 0, "{better}");
}
