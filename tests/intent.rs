//! What the shipped grammars tell the author of a diagram.

use serde_json::Value;

use crate::common::{Folder, hrg, root};

fn strings(list: &Value) -> Vec<&str> {
    list.as_array().into_iter().flatten().filter_map(Value::as_str).collect()
}

/// Each fault's message, and its help after a semicolon.
fn told(grammar: &str, diagram: &str) -> Vec<String> {
    let answer = hrg(&["parse", grammar, "-", "--json"], diagram).json();
    let faults = answer["faults"].as_array().cloned().unwrap_or_default();
    assert_eq!(answer["verdict"], if faults.is_empty() { "accepted" } else { "rejected" });
    let both = |fault: &Value| {
        let parts = ["message", "help"].map(|field| fault[field].as_str());
        parts.into_iter().flatten().collect::<Vec<_>>().join("; ").replace('"', "'")
    };
    faults.iter().map(both).collect()
}

/// The expected verdicts are model-labelled: `null`, or the boxes that the faults must name.
#[test]
fn the_faults_name_the_boxes_that_are_wrong() {
    let folder = root().join("tests/diagrams");
    let expected = std::fs::read_to_string(folder.join("expected.json")).unwrap();
    for (file, grammars) in serde_json::from_str::<Value>(&expected).unwrap().as_object().unwrap() {
        for (grammar, boxes) in grammars.as_object().unwrap() {
            let run = hrg(&["parse", grammar, folder.join(file).to_str().unwrap(), "--json"], "");
            assert_eq!(run.code, i32::from(!boxes.is_null()), "{grammar}: {run:?}");
            let (answer, mut boxes) = (run.json(), strings(boxes));
            let faults = answer["faults"].as_array().into_iter().flatten();
            assert!(faults.clone().all(|fault| fault["help"].is_string()), "{run:?}");
            let mut named: Vec<_> = faults.flat_map(|fault| strings(&fault["boxes"])).collect();
            named.sort_unstable();
            boxes.sort_unstable();
            assert!(boxes.is_empty() || named == boxes, "{grammar}: {run:?}");
        }
    }
}

#[test]
fn starts_and_ends_are_those_that_the_author_means() {
    for chart in [
        "graph TD; a --> c; b --> c; c --> d; c --> e",
        "graph TD; a([Ask]) --> b{Valid?} --> a; b --> c([Done])",
        "graph TD; Start --> b{Valid?} --> Start; b --> c",
        "graph TD; a --> a; a --> b",
        "graph TD; a --> b --> a; b --> c",
        "graph TD; a([a]) --> b([b]) --> c([c]); x --> b; b --> y",
        "graph TD; a([Start]) --> b --- c --> d([End])",
        "graph TD; a --- b --- c",
        "graph TD; a --> b --> c --> d; d -.- b",
        "graph TD; a --> b --> c --> d; c -.- a",
        "graph TD; a --> b --- c --- d --> e",
        "graph TD; a([Start]) --- b --- c([End])",
        "graph TD; b --- a([Start]); c([End]) --- b",
        "digraph { start [shape=Mdiamond]; end [shape=Msquare]; start -> work -> end }",
    ] {
        assert_eq!(told("flow", chart), [""; 0], "{chart}");
    }
    assert_eq!(
        told("flow", "graph TD; x --> b; a([Start]) --> b{OK?} --> a; b --> z([End])"),
        [
            "no path from the start leads to 'x'; with an arrow from 'Start' to 'x' it would be accepted"
        ]
    );
}

/// The name of each fault with a `!`, and of each warning, each with its boxes.
fn findings(grammar: &str, diagram: &str) -> String {
    let answer = hrg(&["parse", grammar, "-", "--json"], diagram).json();
    let all = [("faults", "!"), ("warnings", "")].into_iter().flat_map(|(field, mark)| {
        let brief = move |it: &Value| {
            format!("{}{mark} {}", it["name"].as_str().unwrap(), strings(&it["boxes"]).join(" "))
        };
        answer[field].as_array().into_iter().flatten().map(brief)
    });
    all.collect::<Vec<_>>().join(", ")
}

#[test]
fn a_chart_is_rejected_on_evidence_and_warned_of_on_suspicion() {
    for (chart, expected) in [
        // A name, or a shape with a word, shows an end. A shape or a word alone does not.
        ("a --> z[End]; a --> b", "way-out! b"),
        ("a --> z[\"✅ END.\"]; a --> b", "way-out! b"),
        ("a --> z([Done]); a --> b", "way-out! b"),
        ("a --> z[Done]; a --> b", ""),
        ("a --> z([Leaf]); a --> b", ""),
        ("a --> z[End]; a --> b[Return 404]; a --> c[(Log)]; a -.-> d[See below]", ""),
        ("a --> z[End]; a --> b --> c --> b", "ending! b c"),
        ("s[Start] --> a --> z[End]; x --> a", "reached! x"),
        ("s([Start]) --> a; x --> a", "reached! x"),
        ("s[Start] --> a; x --> a", "one-start x"),
        ("s([Start]) --> a --> z([End]); x[(Orders)] --> a", ""),
        ("a --> b; c --> d; d --> c", ""),
        ("a --> q{Ok?} -->|yes| b", "one-answer q"),
        ("a --> q{Ok?}", "one-answer q"),
        ("a --> q{Ok?} -->|yes| b; q -->|no| c; x --> y", "one-part x y"),
        ("a --> q{Ok?} -->|yes| b; q -->|no| c; x --> c", "one-start x"),
        ("a --> q[Ok?] -->|yes| b; q -->|Yes| c", "same-answer q b c"),
        ("a --> q{Ok?} --> b; q --> c", "no-answer q b c"),
        ("a --> q{Ok?} -->|yes| g; q -->|no| d\nsubgraph g\nb; c\nend", ""),
        ("a --> z[End] --> b", "after-end z b"),
        ("read --> check --> store; read --> chekc", "mistyped-id chekc check"),
        ("A[Read] --> B[Check] --> C[Store]; B --> D", "mistyped-id D"),
        ("hub --> host1 & host2 & nodeA & nodeB & read & lead", ""),
    ] {
        assert_eq!(findings("flow", &format!("graph TD; {chart}")), expected, "{chart}");
    }
}

#[test]
fn a_machine_is_held_to_its_own_initial_and_final_states() {
    for (machine, expected) in [
        ("a --> c; b --> c", ""),
        ("[*] --> a; b --> a", "reached! b"),
        ("[*] --> a; a --> b", ""),
        ("[*] --> a; a --> [*]; a --> b; b --> c; c --> b", "way-on b c"),
        ("[*] --> s; s --> [*]; state s {; a --> b; c --> b; }", ""),
        ("[*] --> a; b --> [*]; state s {; a --> b; }", ""),
        ("[*] --> a; a --> [*]; a --> s; state s {; [*] --> b; }", "way-on b"),
        ("[*] --> a; a --> b: go; a --> c: go", "same-event a b c"),
    ] {
        let text = format!("stateDiagram-v2\n{}", machine.replace("; ", "\n"));
        assert_eq!(findings("state-machines", &text), expected, "{machine}");
    }
}

#[test]
fn a_condition_on_texts_can_reject() {
    let grammar = r#"Grammar(extends: "flow",
        traits: {"draft": Boxes(texts: ["todo*"])},
        conditions: {"same-answer": Distinct(), "no-drafts": Count(of: ["draft"], most: 0)})"#;
    let folder = Folder::new();
    let path = folder.write("strict.ron", grammar).path().join("strict.ron");
    let path = path.to_str().unwrap();
    let chart = "graph TD; a -->|x| b; a -->|x| c[TODO: name it]";
    assert_eq!(findings(path, chart), "same-answer! a b c, no-drafts! c");
    assert_eq!(hrg(&["parse", path, "-", "--quiet"], chart).code, 1);
    assert_eq!(findings(path, "graph TD; a -->|x| b; a -->|y| c"), "");
}

#[test]
fn one_mend_may_serve_two_faults() {
    let help = "; with an arrow from 'Due?' to 'Audit' it would be accepted";
    assert_eq!(
        told("flow", "graph TD; a([Start]) --> b{Due?} --> Pay --> z([End]); Audit --> Pay"),
        [
            format!("the decision 'Due?' has one exit, and needs at least two{help}"),
            format!("no path from the start leads to 'Audit'{help}")
        ]
    );
}

#[test]
fn a_removal_is_the_last_resort() {
    assert_eq!(
        told("dags", "digraph { a -> b -> a; c -> c }"),
        [
            "there is a cycle: 'a' -> 'b' -> 'a'; without arrow 'b' -> 'a', and with the other mends, it would be accepted",
            "there is a cycle: 'c' -> 'c'; without arrow 'c' -> 'c', and with the other mends, it would be accepted",
        ]
    );
    let [fault] = &told("series-parallel", "digraph { a -> b -> c; a -> d }")[..] else { panic!() };
    assert!(fault.contains("; with an arrow from "), "{fault}");
}

#[test]
fn rules_alone_find_several_faults_too() {
    assert_eq!(told("trees", "root(r) e(r, a) f(a, b) g(b, c)").len(), 2);
    let joins = "root(r) e(r, a) e(r, a) e(r, b) e(b, c) e(c, d) e(c, d)";
    assert_eq!(told("trees", joins).len(), 2);
}

#[test]
fn a_grammar_with_context_nodes_can_be_checked() {
    let run = hrg(&["check", "flow"], "");
    assert!(run.code == 0 && run.out.contains("context nodes"), "{run:?}");
    let run = hrg(&["parse", "flow", "grammars/samples/flow.mmd", "--engine", "naive"], "");
    assert!(run.code == 2 && run.err.contains("context nodes"), "{run:?}");
}
