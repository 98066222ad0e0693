//! `hrg parse`, `convert` and `generate` on graph grammars.

use crate::common::{Folder, hrg, root, samples};
use serde_json::json;

#[test]
fn every_sample_is_accepted_by_its_grammar_and_every_grammar_has_one() {
    let mut sampled = Vec::new();
    for path in samples() {
        let grammar = path.file_stem().unwrap().to_str().unwrap();
        for engine in ["auto", "general"] {
            let run =
                hrg(&["parse", grammar, path.to_str().unwrap(), "--json", "--engine", engine], "");
            assert_eq!((run.code, &run.json()["verdict"]), (0, &json!("accepted")), "{run:?}");
        }
        sampled.push(format!("{grammar}.ron"));
    }
    for grammar in std::fs::read_dir(root().join("grammars")).unwrap() {
        let name = grammar.unwrap().file_name().into_string().unwrap();
        assert!(!name.ends_with(".ron") || sampled.contains(&name), "{name}");
    }
}

#[test]
fn inputs_are_reported_in_order_and_the_highest_code_wins() {
    let folder = Folder::new();
    folder.write("big.graph", hrg(&["generate", "trees", "--edges", "20000"], "").out);
    folder.write("bad.graph", "e(1, 2").write("no.graph", "e(1, 2)").write("yes.graph", "root(1)");
    let run = folder.hrg(&[
        "parse",
        "trees",
        "big.graph",
        "bad.graph",
        "absent.graph",
        "no.graph",
        "yes.graph",
        "--json",
    ]);
    let verdicts: Vec<_> =
        run.lines().iter().map(|line| json!([line["input"], line["verdict"]])).collect();
    let expected = [
        ["big.graph", "accepted"],
        ["bad.graph", "error"],
        ["absent.graph", "error"],
        ["no.graph", "rejected"],
        ["yes.graph", "accepted"],
    ];
    assert_eq!((run.code, json!(verdicts)), (2, json!(expected)));
    assert!(
        run.err.contains("bad.graph:1:2") && run.err.contains("cannot read `absent.graph`"),
        "{run:?}"
    );
    let run = folder.hrg(&["parse", "trees", "yes.graph", "no.graph", "--quiet"]);
    assert_eq!((run.code, &*run.out), (1, ""));
}

#[test]
fn the_assisted_parser_makes_the_moves_of_figure_15_and_the_naive_one_gets_there_too() {
    let actions = |engine| {
        let line = hrg(
            &[
                "parse",
                "trees",
                "grammars/samples/trees.graph",
                "--json",
                "--trace",
                "--engine",
                engine,
            ],
            "",
        )
        .json();
        assert_eq!((&line["verdict"], &line["engine"]), (&json!("accepted"), &json!(engine)));
        line["trace"]
            .as_array()
            .unwrap()
            .iter()
            .map(|step| step["action"].as_str().unwrap().to_owned())
            .collect::<Vec<_>>()
    };
    let figure = "start; shift root(1); reduce leaf y/1; shift e(1, 2); reduce leaf y/2; shift e(2, 4); reduce leaf y/4; \
        reduce child y/2, z/4; reduce child y/1, z/2; shift e(1, 3); reduce leaf y/3; reduce child y/1, z/3; reduce tree x/1";
    assert_eq!(
        (actions("psr").join("; "), actions("assisted").join("; ")),
        (figure.to_owned(), figure.to_owned())
    );
    assert!(actions("naive").contains(&"back".to_owned()));
}

#[test]
fn an_engine_that_cannot_handle_the_grammar_is_bad_input() {
    for (grammar, engine) in [("series-parallel", "psr"), ("trees", "lalr")] {
        let run = hrg(&["parse", grammar, "-", "--engine", engine], "e(1, 2)");
        assert!(run.code == 2 && run.out.is_empty() && run.err.contains("help:"), "{run:?}");
    }
    let run = hrg(&["parse", "trees", "-", "--engine", "fast"], "e(1, 2)");
    assert!(run.code == 2 && run.err.contains("the engines are auto, psr"), "{run:?}");
}

#[test]
fn a_failed_guess_is_undecided_for_psr_and_decided_by_auto() {
    let folder = Folder::new();
    // A path that only one of two like edges may begin.
    let rules = r#""z": "Z() -> r(x) e(x, y) e(x, z) f(y)""#;
    folder.write("g.ron", format!(r#"Grammar(start: "Z", rules: {{{rules}, "w": "Z() -> W() W()", "v": "W() -> e(x, y) g(y) e(x, z) h(z)"}})"#));
    folder.write("g.graph", "e(1, 3) e(1, 2) g(2) h(3) e(4, 6) e(4, 5) g(5) h(6)");
    let [psr, auto] = ["psr", "auto"]
        .map(|engine| folder.hrg(&["parse", "g.ron", "g.graph", "--json", "--engine", engine]));
    assert_eq!((psr.code, &psr.json()["verdict"]), (3, &json!("undecided")));
    assert_eq!((auto.code, &auto.json()["engine"]), (0, &json!("general")));
}

#[test]
fn a_deep_derivation_stays_narrow() {
    let path: String = (0..3000).map(|node| format!("e({node}, {})\n", node + 1)).collect();
    let text = hrg(&["parse", "bare-trees", "-"], path).out;
    assert!(text.lines().count() > 6000 && text.lines().all(|line| line.len() < 120));
}

#[test]
fn a_knot_in_a_drawn_chart_is_shown_in_its_author_s_words() {
    let chain: String =
        (0..200).map(|at| format!("  s{at}[Step {at}] --> s{}\n", at + 1)).collect();
    let folder = Folder::new();
    folder.write("chart.mmd", format!("flowchart TD\n{chain}  s104 --> s101\n  s99 --> s103\n"));
    let run = folder.hrg(&["parse", "drawn-flowcharts", "chart.mmd", "--svg", "chart.svg"]);
    assert_eq!(run.code, 1);
    assert!(run.out.contains("a loop can be entered at more than one place"), "{}", run.out);
    assert!(
        run.out.contains("203 |   s99 --> s103") && run.out.contains("help: without arrow"),
        "{}",
        run.out
    );
    assert!(folder.read("chart.svg").contains("Step 103"));
    let reason =
        &folder.hrg(&["parse", "drawn-flowcharts", "chart.mmd", "--json"]).json()["reason"];
    assert!(reason["edges"].as_array().unwrap().len() <= 10, "{reason}");
}

#[test]
fn conversions_keep_the_graph() {
    let graph = "e(a, \"b c\")\ne(a, d) | e(d, a)\nt(a, d, a)\nlonely\n";
    assert_eq!(hrg(&["convert", "-", "--to", "graph"], graph).out, graph);
    let dot = hrg(&["convert", "-", "--to", "dot"], graph).out;
    assert_eq!(hrg(&["convert", "-", "--to", "graph"], dot).out, graph);
}

#[test]
fn a_seed_fixes_the_generated_graph() {
    let generate = |seed| hrg(&["generate", "flowcharts", "--edges", "50", "--seed", seed], "").out;
    assert!(generate("1") == generate("1") && generate("1") != generate("2"));
    assert!((45..=55).contains(&generate("1").lines().count()));
}
