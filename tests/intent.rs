//! What the shipped grammars tell the author of a diagram.

use serde_json::Value;

use crate::common::{hrg, root};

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
    assert_eq!(
        told("flow", "graph TD; a --> b --> a; b --> c"),
        ["the chart has no start: an arrow leads to every box"]
    );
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
