//! `hrg check` on graph grammars.

use crate::common::{Folder, hrg};
use serde_json::{Value, json};

fn report(grammar: &str) -> Value {
    hrg(&["check", grammar, "--json"], "").json()
}

fn ron(rules: &[&str]) -> String {
    let rules =
        rules.iter().enumerate().map(|(number, rule)| format!("\"r{number}\": \"{rule}\",\n"));
    format!("Grammar(start: \"Z\", rules: {{\n{}}})", rules.collect::<String>())
}

#[test]
fn table_1_of_the_paper_comes_out() {
    for (grammar, start_nodes, sizes, conflicts) in [
        ("bare-trees", json!(["x"]), [4, 10, 4], 0),
        ("persuade", json!(["r"]), [9, 36, 20], 0),
        ("anbncn", json!(["x", "y"]), [14, 22, 14], 0),
        ("nassi-shneiderman", json!(["x", "u"]), [12, 78, 59], 0),
        ("palindromes", json!(["x", "y"]), [12, 32, 19], 0),
        ("arithmetic", json!(["x"]), [12, 34, 22], 0),
        ("series-parallel", json!(["x", "y"]), [7, 63, 32], 3),
    ] {
        let run = hrg(&["check", grammar, "--json"], "");
        let report = run.json();
        assert_eq!(report["start_nodes"], start_nodes, "{grammar}");
        assert_eq!(
            json!([report["states"], report["items"], report["transitions"]]),
            json!(sizes),
            "{grammar}"
        );
        assert_eq!(report["conflicts"].as_array().unwrap().len(), conflicts, "{grammar}");
        assert_eq!(
            (run.code, &report["free_edge_choice"]),
            (i32::from(conflicts > 0), &json!(conflicts == 0))
        );
    }
}

#[test]
fn the_follow_sets_are_those_of_examples_9_1_and_9_2() {
    let report = report("trees");
    let [shift, reduce] = &report["automaton"][4]["triggers"].as_array().unwrap()[..] else {
        panic!()
    };
    assert_eq!((&shift["kind"], &reduce["kind"]), (&json!("shift"), &json!("reduce")));
    assert_eq!(shift["follow"], json!(["e(a, -)"]));
    assert_eq!(shift["follow_star"], json!(["e(x, -)", "e(a, -)", "e(•, -)", "e(-, -)"]));
    assert_eq!(reduce["follow"], json!(["e(x, -)", "e(•, -)", "$"]));
    assert_eq!(reduce["follow_star"], json!(["e(x, -)", "e(•, -)", "e(-, -)", "$"]));
}

#[test]
fn without_start_nodes_there_are_conflicts() {
    for (grammar, code) in [
        ("persuade", 1),
        ("nassi-shneiderman", 1),
        ("palindromes", 1),
        ("arithmetic", 1),
        ("anbncn", 0),
        ("bare-trees", 0),
    ] {
        let run = hrg(&["check", grammar, "--json", "--start-nodes", ""], "");
        assert_eq!((run.code, &run.json()["free_edge_choice"]), (code, &json!(false)), "{grammar}");
    }
    let run = hrg(&["check", "trees", "--start-nodes", "q"], "");
    assert_eq!((run.code, &*run.err), (2, "error: no start rule has a node `q`\n"));
}

#[test]
fn each_conflict_has_a_member_with_competing_moves() {
    for grammar in ["series-parallel", "flowcharts", "drawn-flowcharts", "sierpinski"] {
        let report = report(grammar);
        assert_eq!(report["approximated"], grammar.contains("flowcharts"));
        let conflicts = report["conflicts"].as_array().unwrap();
        assert!(!conflicts.is_empty(), "{grammar}");
        for conflict in conflicts {
            let example = conflict["example"].as_str().unwrap();
            assert_eq!(
                hrg(&["parse", grammar, "-", "--quiet"], example).code,
                0,
                "{grammar}: {example}"
            );
            assert!(conflict["moves"].as_array().unwrap().len() > 1, "{grammar}: {example}");
            if conflict["ambiguous"] == true {
                assert_ne!(conflict["derivations"][0], conflict["derivations"][1]);
            }
        }
        let is_ambiguous = conflicts.iter().any(|conflict| conflict["ambiguous"] == true);
        assert_eq!(
            is_ambiguous,
            ["series-parallel", "drawn-flowcharts"].contains(&grammar),
            "{grammar}"
        );
    }
}

#[test]
fn the_text_shows_source_lines_and_ends_with_the_forecast() {
    let text = hrg(&["check", "grammars/series-parallel.ron"], "").out;
    assert!(text.contains("(rule series, grammars/series-parallel.ron:7)"), "{text}");
    assert!(text.contains("the grammar is ambiguous"), "{text}");
    assert!(
        text.lines().last().unwrap().starts_with("3 conflicts: the general engine will run"),
        "{text}"
    );
    let text = hrg(&["check", "flowcharts"], "").out;
    assert!(
        text.contains("Algorithm 1 diverges") && text.contains("look-ahead cannot decide"),
        "{text}"
    );
    assert!(
        hrg(&["check", "trees"], "")
            .out
            .ends_with("the psr engine will run, and linear time is guaranteed\n")
    );
}

#[test]
fn a_better_order_is_found_printed_and_used() {
    let folder = Folder::new();
    folder.write(
        "p.ron",
        ron(&[
            "Z() -> P(x, y)",
            "P(x, y) -> a(x, y)",
            "P(x, y) -> b(x, y)",
            "P(x, y) -> a(x, u) P(u, v) a(v, y)",
            "P(x, y) -> b(x, u) P(u, v) b(v, y)",
        ]),
    );
    let run = folder.hrg(&["check", "p.ron", "--json"]);
    assert_eq!((run.code, &run.json()["engine"]), (1, &json!("psr")));
    folder
        .write("q.ron", run.json()["reordered"].as_str().unwrap())
        .write("aba.graph", "a(2, 3) b(1, 2) a(0, 1)");
    assert_eq!(folder.hrg(&["check", "q.ron"]).code, 0);
    let line = folder.hrg(&["parse", "p.ron", "aba.graph", "--json"]).json();
    assert_eq!((&line["engine"], &line["derivation"][1]["edges"]), (&json!("psr"), &json!([2, 0])));
}

#[test]
fn a_choice_that_is_not_free_never_gives_a_wrong_rejection() {
    let folder = Folder::new();
    folder.write("g.ron", ron(&["Z() -> c(z, y) a(z, y) A(y)", "A(x) -> c(y, x)"]));
    assert_eq!(
        folder.hrg(&["check", "g.ron", "--json", "--start-nodes", ""]).json()["free_edge_choice"],
        false
    );
    for graph in ["a(2, 1) c(2, 1) c(0, 1)", "a(2, 1) c(0, 1) c(2, 1)"] {
        assert_eq!(folder.write("g.graph", graph).hrg(&["parse", "g.ron", "g.graph"]).code, 0);
    }
}

#[test]
fn the_page_is_self_contained_and_keeps_text_as_text() {
    let folder = Folder::new();
    let grammar =
        ron(&["Z() -> G(x, y)", "G(x, y) -> '<script>'(x, y)", "G(x, y) -> G(x, z) G(z, y)"]);
    folder.write("g.ron", grammar.replace("r2", "</pre><img src=x>"));
    assert_eq!(folder.hrg(&["check", "g.ron", "--html", "g.html"]).code, 1);
    let page = folder.read("g.html");
    assert!(
        page.contains("&lt;script&gt;")
            && page.contains("Follow*")
            && page.matches("<svg").count() >= 5
    );
    assert!(!page.contains("<script") && !page.contains("<img") && !page.contains("href="));
}

#[test]
fn too_many_states_name_the_flag() {
    let run = hrg(&["check", "arithmetic", "--max-states", "3"], "");
    assert_eq!(run.code, 3);
    assert!(run.err.contains("--max-states"), "{run:?}");
}

#[test]
fn a_grammar_of_thousands_of_rules_gets_a_few_screens_on_an_excerpt() {
    let words = (0..2000).map(|at| format!(r#""w{at}": "N(x) -> r(x, y) w{at}(y) N(y)","#));
    let rest = r#""top": "Z() -> N(x)", "both": "N(x) -> N(x) N(x)", "none": "N(x) ->""#;
    let rules = words.collect::<String>() + rest;
    let text = format!(r#"Grammar(start: "Z", rules: {{{rules}}}, weights: {{"both": 2}})"#);
    let check = |flag| hrg(&["check", "-", "--max-states", "1000", flag], &text);
    let run = check("--timeout=30");
    assert_eq!(run.code, 1, "{run:?}");
    assert!(run.out.starts_with("-: 2003 rules, 2 nonterminals, 2001 terminals\n"), "{run:?}");
    assert!(run.out.lines().count() < 150 && run.out.contains("(rule both, -:1)"), "{run:?}");
    assert!(check("--all").out.len() > run.out.len());
    assert!(check("--json").json()["excerpt"].as_array().unwrap().contains(&"both".into()));
}

#[test]
fn an_analysis_ends_at_the_time_limit_and_says_what_it_did_not_finish() {
    let terminals = |pattern: fn(usize) -> String| (0..20_000).map(pattern).collect::<String>();
    let folder = Folder::new();
    folder.write("wide.ebnf", format!("S ::= (t {})* ;", terminals(|at| format!("| t{at} "))));
    let rules = terminals(|at| format!(r#""r{at}": "P(x) -> t{at}(x, y) P(y)","#));
    folder.write(
        "wide.ron",
        format!(r#"Grammar(start: "Z", rules: {{"z": "Z() -> P(x)", "e": "P(x) ->", {rules}}})"#),
    );
    for grammar in ["wide.ebnf", "wide.ron"] {
        let run = folder.hrg(&["check", grammar, "--timeout", "0.01"]);
        let said = run.out.clone() + &run.err;
        assert!(run.code == 3 && said.contains("the time limit of 10ms was reached"), "{run:?}");
    }
}
