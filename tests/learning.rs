//! `--count`, `--inside`, `--best`, `hrg learn` and `hrg train`.

use serde_json::json;

use crate::common::{Folder, Run, hrg, samples};

const PATHS: &str = r#"// Paths, by steps and leaps.
Grammar(start: "Z", rules: {
    "path": "Z() -> P(x)",
    "step": "P(x) -> e(x, y) P(y)",
    "leap": "P(x) -> e(x, y) e(y, z) P(z)",
    "end": "P(x) ->", // the last node
}, weights: {"step": 0.5, "leap": 0.5})
"#;

#[test]
fn the_three_flags_combine_and_a_rejected_graph_has_nothing() {
    let folder = Folder::new();
    folder
        .write("paths.ron", PATHS)
        .write("yes.graph", "e(a, b) e(b, c)")
        .write("no.graph", "e(a, a)");
    let flags = ["--json", "--count", "--inside", "--best", "3"];
    let run = folder.hrg(&[&["parse", "paths.ron", "yes.graph", "no.graph"], &flags[..]].concat());
    let [yes, no] = &run.lines()[..] else { panic!("{run:?}") };
    assert_eq!(yes["trees"], "2");
    assert!((yes["log_inside"].as_f64().unwrap() - 0.75f64.ln()).abs() < 1e-9);
    assert_eq!(yes["best"].as_array().unwrap().len(), 2);
    assert_eq!(yes["derivation"], yes["best"][0]["derivation"]);
    assert_eq!(yes["derivation"][1]["rule"], "leap");
    assert_eq!(
        [&no["trees"], &no["best"], &no["log_inside"]],
        [&json!("0"), &json!([]), &json!(null)]
    );
    assert_eq!(run.code, 1);
}

#[test]
fn a_sum_that_diverges_is_null_with_a_warning_and_spares_the_other_fields() {
    let folder = Folder::new();
    let grammar = r#"Grammar(start: "Z", rules: {"again": "Z() -> Z()", "end": "Z() -> a(x)"})"#;
    folder.write("cycle.ron", grammar).write("a.graph", "a(n)");
    let run = folder.hrg(&[
        "parse",
        "cycle.ron",
        "a.graph",
        "--json",
        "--count",
        "--inside",
        "--best",
        "2",
    ]);
    let answer = run.json();
    assert_eq!((run.code, &answer["trees"]), (0, &json!("infinite")));
    assert_eq!(answer.get("log_inside"), Some(&json!(null)));
    assert_eq!(answer["best"][1]["log_weight"], 0.0);
    assert!(run.err.contains("no finite sum"), "{run:?}");
}

#[test]
fn a_forest_past_the_limit_is_undecided_and_one_unweighted_best_needs_none() {
    let star: String = (0..40).map(|arm| format!(" e(r, n{arm})")).collect();
    let parse = |flag| {
        hrg(&["parse", "trees", "-", "--json", "--max-memory", "4", flag], format!("root(r){star}"))
    };
    let run = parse("--count");
    assert_eq!((run.code, &run.json()["reason"]["limit"]), (3, &json!("memory")), "{run:?}");
    assert_eq!(parse("--best=1").json()["best"][0]["log_weight"], 0.0);
}

#[test]
fn a_string_grammar_has_no_weights() {
    assert_eq!(hrg(&["parse", "arithmetic.ebnf", "-", "--inside"], "n").code, 2);
}

#[test]
fn every_sample_is_a_member_of_what_is_learned_from_it() {
    let folder = Folder::new();
    for path in samples() {
        let (sample, own) = (path.to_str().unwrap(), path.file_stem().unwrap().to_str().unwrap());
        for flags in [&[][..], &["--typed"], &["--unlexicalised", "--grammar", own]] {
            folder.write("learned.ron", folder.hrg(&[&["learn", sample], flags].concat()).out);
            let run = folder.hrg(&["parse", "learned.ron", sample, "--quiet"]);
            assert!(
                run.code == 0 && !run.err.contains("learned.ron"),
                "{sample} {flags:?}: {run:?}"
            );
        }
    }
}

#[test]
fn a_bad_graph_does_not_lose_the_corpus_and_a_label_keeps_its_arity() {
    let folder = Folder::new();
    folder.write("some.amr", "(a / one)\n\n(b / two :x (b / again))\n\n(c / three)\n");
    let run = folder.hrg(&["learn", "some.amr"]);
    assert!(
        run.code == 2 && run.out.contains("three(y)") && run.err.contains("some.amr:3"),
        "{run:?}"
    );
    let run = folder.write("wide.graph", "one(a, b)").hrg(&["learn", "some.amr", "wide.graph"]);
    assert!(run.out.is_empty() && run.err.contains("wide.graph: the label `one`"), "{run:?}");
}

fn likelihoods(run: &Run) -> Vec<f64> {
    let figures = run.err.lines().filter_map(|line| line.split_once("log likelihood "));
    figures.map(|(_, figure)| figure.parse().unwrap()).collect()
}

#[test]
fn training_changes_only_the_weights_and_leaves_out_what_is_no_member() {
    let folder = Folder::new();
    folder.write("paths.ron", PATHS).write("no.graph", "e(a, a)");
    folder.write("two.graph", "e(a, b) e(b, c)").write("three.graph", "e(a, b) e(b, c) e(c, d)");
    let run = folder.hrg(&[
        "train",
        "paths.ron",
        "two.graph",
        "no.graph",
        "three.graph",
        "--rounds",
        "4",
    ]);
    let figures = likelihoods(&run);
    assert!(figures.len() == 5 && figures.is_sorted_by(|a, b| a < b), "{run:?}");
    assert!(run.code == 0 && run.err.contains("no.graph: left out"), "{run:?}");
    assert!(run.out.starts_with(PATHS.split_once("weights").unwrap().0), "{run:?}");

    folder.write("trained.ron", &run.out);
    let run =
        folder.hrg(&["parse", "trained.ron", "two.graph", "three.graph", "--inside", "--json"]);
    let sum: f64 = run.lines().iter().map(|line| line["log_inside"].as_f64().unwrap()).sum();
    assert!((sum - figures[4]).abs() < 1e-5, "{sum} {figures:?}");
    assert_eq!(folder.hrg(&["train", "paths.ron", "no.graph"]).code, 2);
}

#[test]
fn training_gives_the_same_if_the_forests_do_not_fit_in_memory() {
    let folder = Folder::new();
    let path: String = (0..2000).map(|at| format!("e(n{at}, n{}) ", at + 1)).collect();
    folder.write("paths.ron", PATHS).write("long.graph", path);
    let args = [&["train", "paths.ron", "--rounds", "1"][..], &["long.graph"; 16]].concat();
    let (roomy, tight) =
        (folder.hrg(&args), folder.hrg(&[&args[..], &["--max-memory", "3"]].concat()));
    assert_eq!((roomy.code, &roomy.out, &roomy.err), (0, &tight.out, &tight.err));
}

#[test]
fn a_corpus_that_is_past_the_limits_is_undecided_and_no_bad_input() {
    let folder = Folder::new();
    let arms = r#"Grammar(start: "Z", rules: {"z": "Z() -> G(x, y)", "g": "G(x, y) -> (e(x, y) | G(x, y) G(x, y))"})"#;
    folder.write("arms.ron", arms).write("wide.graph", "e(a, b) ".repeat(30));
    for (args, flag) in [
        (&["learn", "wide.graph"][..], "--max-edges"),
        (&["train", "arms.ron", "wide.graph"], "--max-edges"),
        (&["train", "arms.ron", "wide.graph"], "--max-memory"),
    ] {
        let run = folder.hrg(&[args, &[flag, "1"]].concat());
        assert!(run.code == 3 && run.out.is_empty() && run.err.contains(flag), "{run:?}");
    }
}

#[test]
fn a_weighted_sample_needs_no_size_and_an_endless_one_is_undecided() {
    let folder = Folder::new();
    folder.write("paths.ron", PATHS).write("endless.ron", PATHS.replace("0.5", "1e30"));
    let run = folder.hrg(&["generate", "paths.ron", "--weighted", "--seed", "3"]);
    folder.write("drawn.graph", &run.out);
    assert_eq!((run.code, folder.hrg(&["parse", "paths.ron", "drawn.graph"]).code), (0, 0));
    assert_eq!(folder.hrg(&["generate", "paths.ron"]).code, 2);
    let run = folder.hrg(&["generate", "endless.ron", "--weighted", "--max-edges", "1000"]);
    assert!(run.code == 3 && run.out.is_empty() && run.err.contains("may never end"), "{run:?}");
}
