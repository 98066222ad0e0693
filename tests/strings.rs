//! `hrg check`, `parse`, `convert` and `compare` on string grammars.

use crate::common::{Folder, hrg, root};
use serde_json::{Value, json};

const ENGINES: [&str; 11] =
    ["ll1", "lr0", "slr", "lalr", "lr1", "psr", "pda", "glr", "gll", "tomita", "farshi"];

fn parse(grammar: &str, input: &str, flags: &[&str]) -> Value {
    hrg(&[&["parse", grammar, "-", "--json"], flags].concat(), input).json()
}

#[test]
fn each_shipped_grammar_is_in_its_classes_and_they_accept_its_sample() {
    for (grammar, classes) in [
        ("arithmetic.ebnf", "slr lalr lr1 psr"),
        ("calculator.y", "lr0 slr lalr lr1"),
        ("cubic.ebnf", ""),
        ("dyck.ebnf", "ll1 slr lalr lr1 psr"),
        ("json.ebnf", "ll1 lr0 slr lalr lr1 psr"),
        ("lalr-not-slr.ebnf", "lalr lr1 psr"),
        ("lr0-not-ll1.ebnf", "lr0 slr lalr lr1 psr"),
        ("lr1-not-lalr.ebnf", "lr1 psr"),
        ("palindromes.ebnf", "psr"),
        ("query.ebnf", "ll1 slr lalr lr1 psr"),
        ("slr-not-lr0.ebnf", "slr lalr lr1 psr"),
    ] {
        assert_eq!(
            hrg(&["check", grammar], "").code,
            i32::from(!classes.contains("lr1")),
            "{grammar}"
        );
        let sample = root().join("grammars/strings").join(grammar).with_extension("txt");
        let sample = sample.to_str().unwrap();
        let table = hrg(&["compare", grammar, sample, "--json"], "").json();
        for (at, engine) in ENGINES.into_iter().enumerate() {
            let (row, applies) =
                (&table["methods"][at], at > 5 || classes.split(' ').any(|c| c == engine));
            assert_eq!(row["method"], engine);
            assert_eq!(row["results"][0]["verdict"] == "accepted", applies, "{grammar}: {row}");
            let run = hrg(&["parse", grammar, sample, "--engine", engine], "");
            assert_eq!(run.code, if applies { 0 } else { 2 }, "{grammar}, {engine}: {run:?}");
        }
    }
}

#[test]
fn check_reports_every_class_and_each_conflict() {
    let report = hrg(&["check", "lalr-not-slr", "--json", "--class", "slr"], "").json();
    assert_eq!(
        report["classes"]["slr"],
        json!({"states": 10, "shift_reduce": 1, "reduce_reduce": 0})
    );
    assert_eq!(report["classes"]["ll1"], json!({"conflicts": 2}));
    assert_eq!(
        report["classes"]["psr"],
        json!({"states": 10, "conflicts": 0, "free_edge_choice": true})
    );
    let conflict = &report["conflicts"][0];
    assert_eq!((&conflict["example"], &conflict["token"]), (&json!(["id"]), &json!("=")));
    let limited = hrg(&["check", "lr1-not-lalr", "--json", "--max-states", "13"], "");
    assert_eq!((limited.code, &limited.json()["classes"]["lr1"]), (3, &Value::Null));
    let text = hrg(&["check", "slr-not-lr0", "--states", "--table", "--sets"], "").out;
    assert!(
        ["S ::= a • S  [$]", "reduce S ::= a S", "FOLLOW"].iter().all(|part| text.contains(part))
    );
}

#[test]
fn a_tree_is_in_the_users_rules_on_every_engine() {
    let array = r#"Array ::= "[" ( Value ( "," Value )* )? "]""#;
    let expected = json!([
        {"rule": "Value ::= Array", "symbol": "Value", "tokens": [0, 3], "edges": [], "children": [1]},
        {"rule": array, "symbol": "Array", "tokens": [0, 3], "edges": [0, 2], "children": [2]},
        {"rule": "Value ::= null", "symbol": "Value", "tokens": [1, 2], "edges": [1], "children": []},
    ]);
    for engine in ENGINES {
        let answer = parse("json", "[ null ]", &["--engine", engine, "--count"]);
        assert_eq!((&answer["engine"], &answer["trees"]), (&json!(engine), &json!("1")));
        assert_eq!(answer["derivation"], expected, "{engine}");
    }
    assert_eq!(
        hrg(&["parse", "dyck", "-", "--engine", "psr"], "").out,
        "-: accepted (psr)\n  S -> ε\n  rules: 3\n"
    );
}

#[test]
fn a_rejection_has_its_place_and_what_could_come_there() {
    for engine in ENGINES {
        let answer = parse("json", "[ null\n  : ]", &["--engine", engine, "--count"]);
        let reason = &answer["reason"];
        assert_eq!(reason["message"], "unexpected `:`; expected `,` or `]`", "{engine}");
        assert_eq!((&reason["edges"], &reason["expected"]), (&json!([2]), &json!([",", "]"])));
        assert_eq!((&reason["places"][0]["line"], &answer["trees"]), (&json!(2), &json!("0")));
    }
    assert!(hrg(&["parse", "arithmetic.ebnf", "-"], "n+n").out.contains("with --chars"));
    assert_eq!(hrg(&["parse", "arithmetic.ebnf", "-", "--chars", "--quiet"], "n+n").code, 0);
}

#[test]
fn auto_takes_the_fastest_exact_engine() {
    for (grammar, engine) in
        [("dyck", "lalr"), ("lr1-not-lalr", "lr1"), ("palindromes.ebnf", "psr"), ("cubic", "gll")]
    {
        assert_eq!(parse(grammar, "b", &[])["engine"], engine);
    }
}

#[test]
fn trees_are_counted_listed_and_drawn() {
    let answer = parse("cubic", "b b b", &["--count", "--trees", "9"]);
    assert_eq!(
        (&answer["trees"], answer["derivations"].as_array().unwrap().len()),
        (&json!("3"), 3)
    );
    assert_eq!(answer["ambiguities"], json!([{"symbol": "S", "tokens": [0, 3]}]));
    let folder = Folder::new();
    folder.write("g.ebnf", r#"S ::= S | "<b>" ;"#).write("good.txt", "<b>").write("bad.txt", "<i>");
    for (input, code, text) in [("good.txt", 0, "&lt;b&gt; 0..1"), ("bad.txt", 1, "&lt;i&gt;")] {
        assert_eq!(folder.hrg(&["parse", "g.ebnf", input, "--svg", "f.svg"]).code, code);
        assert!(folder.read("f.svg").contains(text));
    }
}

#[test]
fn what_an_engine_cannot_know_is_undecided() {
    let folder = Folder::new();
    folder.write("g.ebnf", "S ::= b A ; A ::= a A B | ; B ::= ;").write("in.txt", "b a a");
    let run = folder.hrg(&["parse", "g.ebnf", "in.txt", "--engine", "tomita"]);
    assert!(run.code == 3 && run.out.contains("`S ::= b A`"), "{run:?}");
    let stats = folder.hrg(&["parse", "g.ebnf", "in.txt", "--stats", "--json"]).json();
    assert_eq!(
        (&stats["verdict"], &stats["stats"]["state_nodes"]),
        (&json!("accepted"), &json!(8))
    );
    for (flag, value) in [("--timeout", "0.05"), ("--max-memory", "1"), ("--max-edges", "9")] {
        let run = hrg(&["parse", "cubic", "-", "--json", flag, value], "b ".repeat(20_000));
        assert!(run.code == 3 && run.out.contains(flag), "{run:?}");
    }
    let late_error = "b ".repeat(100) + "x";
    assert_eq!(hrg(&["parse", "cubic", "-", "--count", "--max-memory", "1"], late_error).code, 1);
}

#[test]
fn an_automaton_shows_its_valid_strings_and_its_bug() {
    let drawn = r#"digraph { s [shape=point]; 1 [shape=doublecircle]; s -> 0;
        0 -> 1 [label=n]; 0 -> 1 [label=n]; 1 -> 1 [label="+"] }"#;
    for engine in ["glr", "gll"] {
        let run = hrg(
            &["parse", "query", "grammars/strings/query.graph", "--count", "--engine", engine],
            "",
        );
        let parts =
            ["trees: infinite", "IS NOT NULL AND name = value\n", "edge NULL(branch, loop)"];
        assert!(run.code == 0 && parts.iter().all(|part| run.out.contains(part)), "{run:?}");
        for text in [drawn, "start(0) n(0, 1) n(0, 2) final(1) final(2) '+'(1, 1)"] {
            let answer = parse("arithmetic.ebnf", text, &["--count", "--engine", engine]);
            assert_eq!((&answer["trees"], &answer["strings"]), (&json!("1"), &json!([["n"]])));
        }
        let pairs = parse(
            "slr-not-lr0",
            "a(x, y) a(y, z) b(z, x) final(x)",
            &["--pairs", "--engine", engine],
        );
        assert_eq!(pairs["pairs"], json!([["x", "y"], ["x", "z"], ["y", "z"]]));
    }
    assert_eq!(
        hrg(&["parse", "query", "grammars/strings/query.graph", "--engine", "lalr"], "").code,
        2
    );
}

#[test]
fn a_pushdown_automaton_runs_and_converts() {
    let run = hrg(&["parse", "zeros-ones", "grammars/strings/zeros-ones.txt", "--trace"], "");
    let stacks: Vec<_> =
        run.out.lines().filter_map(|line| line.split("  ").next()).take(6).collect();
    assert_eq!(stacks, ["q0: Z", "q0: Z X", "q0: Z X X", "q1: Z X", "q1: Z", "q2: Z"]);
    let folder = Folder::new();
    folder.write("good.txt", "0 0 1 1").write("bad.txt", "0 0 1");
    let mut last = "zeros-ones";
    for (target, file) in [("pda", "a.ron"), ("ebnf", "b.ebnf"), ("pda-final", "c.ron")] {
        folder.write(file, folder.hrg(&["convert", last, "--to", target]).out);
        assert_eq!(
            ["good.txt", "bad.txt"].map(|input| folder.hrg(&["parse", file, input]).code),
            [0, 1]
        );
        last = file;
    }
}

#[test]
fn a_converted_grammar_parses_a_converted_text() {
    let folder = Folder::new();
    folder.write("chain.ron", folder.hrg(&["convert", "dyck", "--to", "ron"]).out);
    for (text, code) in [("([])[]", 0), ("", 0), ("(]", 1), ("(x)", 1)] {
        let graph =
            hrg(&["convert", "-", "--to", "graph", "--grammar", "dyck", "--chars"], text).out;
        assert_eq!(
            folder.write("in.graph", graph).hrg(&["parse", "chain.ron", "in.graph"]).code,
            code
        );
    }
}

#[test]
fn a_fault_in_a_grammar_points_at_its_line() {
    let run = Folder::new().write("G.Y", "%%\r\ns: 'a'\r\n | t ;").hrg(&["check", "G.Y"]);
    assert!(run.code == 2 && run.err.contains("G.Y:3:4"), "{run:?}");
    assert_eq!(hrg(&["parse", "arithmetic", "-", "--chars"], "n").code, 2);
}

#[test]
fn compare_has_the_graph_engines_for_a_graph_grammar() {
    let table = hrg(&["compare", "trees", "-", "--json"], "root(1) e(1, 2)").json();
    let rows = table["methods"].as_array().unwrap();
    let methods: Vec<_> = rows.iter().map(|row| row["method"].as_str().unwrap()).collect();
    assert_eq!(methods, ["psr", "general", "naive", "assisted"]);
    assert!(rows.iter().all(|row| row["results"][0]["verdict"] == "accepted"));
}

#[test]
fn check_says_where_psr_may_have_to_guess() {
    let grammar = "S ::= b | b a | a S S b ;";
    let psr = &hrg(&["check", "-", "--json"], grammar).json()["classes"]["psr"];
    assert_eq!((&psr["conflicts"], &psr["free_edge_choice"]), (&json!(0), &json!(false)));
    assert!(hrg(&["check", "-"], grammar).out.contains("psr may guess and end undecided"));
}
