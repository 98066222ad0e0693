//! Files that hold several diagrams or graphs.

use serde_json::json;

use crate::common::{Folder, Run, hrg};

const CLUSTERS: &str = "digraph {
    subgraph cluster_a { label=tree; a -> b }
    subgraph cluster_b { c -> d -> c
        c -> d [style=invis] } }";
const CORPUS: &str = "# ::id one\n(a / x)\n\n# ::id two\n(a / x :r (a / y))\n\n(b / y)\n";

fn verdicts(run: &Run) -> Vec<String> {
    let text = |value: &serde_json::Value| value.as_str().unwrap().to_owned();
    run.lines().iter().map(|line| text(&line["page"]) + " " + &text(&line["verdict"])).collect()
}

#[test]
fn each_cluster_has_its_answer_and_its_notes() {
    let run = hrg(&["parse", "bare-trees", "-", "--clusters", "--json"], CLUSTERS);
    assert_eq!(verdicts(&run), ["tree accepted", "cluster_b rejected"]);
    let note = &run.lines()[1]["notes"][0];
    assert_eq!(
        (&note["message"], &note["line"]),
        (&json!("left out 1 invisible arrow"), &json!(4))
    );
    assert_eq!(run.code, 1);
}

#[test]
fn a_named_file_gets_an_answer_for_each_page_of_the_grammars_kind() {
    let text = "digraph { a -> b } digraph { c -> c }";
    let all = hrg(&["parse", "bare-trees", "-", "--json"], text);
    assert_eq!(verdicts(&all), ["1 accepted", "2 rejected"]);
    let first = hrg(&["parse", "bare-trees", "-", "--json", "--page", "1"], text);
    assert_eq!((first.code, first.json().get("page")), (0, None));

    let page = "```mermaid\ngraph LR\na --> b\n```\n```mermaid\nstateDiagram\n[*] --> a\n```\n";
    let folder = Folder::new();
    folder.write("a.md", page);
    for (grammar, expected) in [("flow", "1 accepted"), ("state-machines", "2 accepted")] {
        for input in ["a.md", "."] {
            assert_eq!(verdicts(&folder.hrg(&["parse", grammar, input, "--json"])), [expected]);
        }
    }
}

#[test]
fn the_picture_is_of_the_page_with_a_fault() {
    let folder = Folder::new();
    folder.write("a.dot", CLUSTERS);
    let run = folder.hrg(&["parse", "bare-trees", "a.dot", "--clusters", "--svg", "a.svg"]);
    assert!(run.err.contains("drew a.dot, page cluster_b"), "{run:?}");
    assert!(folder.read("a.svg").contains(">d</text>"));
}

#[test]
fn a_corpus_is_converted_past_a_bad_graph() {
    let run = hrg(&["convert", "-", "--to", "penman"], CORPUS);
    assert_eq!((run.code, &*run.out), (2, "# ::id one\n(a / x)\n\n(b / y)\n"));
    assert!(run.err.contains("defined twice") && run.err.contains("-:5:12"), "{run:?}");
    let lines = hrg(&["convert", "-", "--to", "json"], CORPUS).lines();
    assert_eq!([&lines[0]["page"], &lines[1]["page"]], ["one", "3"]);
    let text = hrg(&["convert", "-", "--to", "graph"], CORPUS).out;
    assert_eq!(text, "# page one\nx(a)\n\n# page 3\ny(b)\n");
}

#[test]
fn the_pages_of_a_file_share_the_memory_limit() {
    let text = "digraph { {a b c d e f} -> {a b c d e f} }\n".repeat(1000);
    let run = hrg(&["convert", "-", "--to", "json", "--page", "all", "--max-memory", "1"], text);
    assert!(run.code == 3 && (1..1000).contains(&run.lines().len()), "{}", run.err);
}
