//! `hrg parse` on a folder, and its SARIF.

use serde_json::{Value, json};

use crate::common::Folder;

const PAGE: &str = "# Page

```mermaid
flowchart LR
  a --> b
```

```mermaid
sequenceDiagram
  a ->> b: hello
```

```mermaid
flowchart LR
  a --> c[\"{0} [x](y)\"]
  a --> b --> c
```
";

fn repository() -> Folder {
    let folder = Folder::new();
    folder
        .write(".gitignore", "built/\n")
        .write("docs/built/out.dot", "broken")
        .write("docs/.hidden/old.dot", "broken")
        .write("docs/my page.md", PAGE)
        .write("docs/plain.md", "No diagram.")
        .write("docs/notes.txt", "digraph { a -> a }")
        .write("docs/states.mmd", "stateDiagram-v2\n[*] --> on")
        .write("docs/deep/org.gv", "digraph { a -> b }");
    folder
}

#[test]
fn a_folder_is_walked_in_order_and_summed_up() {
    let folder = repository();
    let run = folder.hrg(&["parse", "bare-trees", "docs"]);
    let heads: Vec<_> = run
        .out
        .lines()
        .filter(|line| !line.starts_with(' '))
        .map(|line| line.replace('\\', "/"))
        .collect();
    let expected = [
        "docs/deep/org.gv: accepted (psr)",
        "docs/my page.md, page Page: accepted (psr)",
        "docs/my page.md, page Page: rejected (psr)",
        "3 diagrams: 2 accepted, 1 rejected; passed over 2 of another kind",
    ];
    assert_eq!((run.code, heads), (1, expected.map(String::from).to_vec()), "{run:?}");
    assert_eq!(folder.hrg(&["parse", "bare-trees", ".", "--json"]).lines().len(), 3);

    let states = r#"Grammar(extends: "bare-trees", labels: (kinds: [States]))"#;
    let run = folder.write("states.ron", states).hrg(&["parse", "states.ron", "docs"]);
    assert!(run.out.ends_with("1 diagram: 1 accepted; passed over 4 of another kind\n"), "{run:?}");
    let run = folder.hrg(&["parse", "states.ron", "docs/deep"]);
    assert_eq!(
        (run.code, &*run.out),
        (0, "found no diagram to check; passed over 1 of another kind\n")
    );
}

#[test]
fn sarif_has_each_fault_and_error_at_its_place() {
    let folder = repository();
    let run = folder.write("docs/z.dot", "digraph {\n a -> }").hrg(&[
        "parse",
        "bare-trees",
        "./docs/",
        "--sarif",
    ]);
    let log: Value = serde_json::from_str(&run.out).unwrap();
    let results = log["runs"][0]["results"].as_array().unwrap();
    let brief = |result: &Value| {
        let place = &result["locations"][0]["physicalLocation"];
        json!([result["ruleId"], place["artifactLocation"]["uri"], place["region"]["startLine"]])
    };
    let expected = json!([["degree", "docs/my%20page.md", 15], ["unreadable", "docs/z.dot", 2]]);
    assert_eq!((run.code, results.iter().map(brief).collect::<Value>()), (2, expected));
    assert!(results[0]["message"]["text"].as_str().unwrap().contains(r"{{0}} \[x\](y)"), "{run:?}");

    let quiet = folder.hrg(&["parse", "bare-trees", "docs", "--quiet", "--sarif=out.sarif"]);
    assert_eq!((&*quiet.out, folder.read("out.sarif")), ("", run.out));
}

#[test]
fn each_condition_is_a_rule_and_each_result_keeps_its_fingerprint() {
    let chart = "graph TD\n s([Start]) --> q{Paid?} -->|yes| z([End])\n q -->|yes| a\n";
    let log = |text: &str| {
        let run = Folder::new().write("a.mmd", text).hrg(&["lint", "--sarif"]);
        serde_json::from_str::<Value>(&run.out).unwrap()["runs"][0].clone()
    };
    let (before, after) = (log(chart), log(&format!("%% A remark.\n{chart}")));
    let results = before["results"].as_array().unwrap();
    let brief: Value = results.iter().map(|it| json!([it["ruleId"], it["level"]])).collect();
    assert_eq!(brief, json!([["way-out", "error"], ["same-answer", "warning"]]));
    for (at, result) in results.iter().enumerate() {
        let rule =
            &before["tool"]["driver"]["rules"][result["ruleIndex"].as_u64().unwrap() as usize];
        assert_eq!(rule["id"], result["ruleId"]);
        for field in ["shortDescription", "fullDescription", "help"] {
            assert!(rule[field]["text"].as_str().is_some_and(|text| text.len() > 10), "{rule}");
        }
        assert!(result["partialFingerprints"]["primaryLocationLineHash"].is_string());
        assert_eq!(result["partialFingerprints"], after["results"][at]["partialFingerprints"]);
        assert_ne!(result["locations"], after["results"][at]["locations"]);
    }
}

#[test]
fn sarif_keeps_the_errors_where_there_are_too_many_results() {
    let doubtful = (0..90).map(|at| format!("a --> q{at}{{Why?}} --> b\n")).collect::<String>();
    let page = format!("```mermaid\ngraph TD\n{doubtful}```\n").repeat(60);
    let folder = Folder::new();
    let run = folder.write("a.md", page).write("z.dot", "digraph {").hrg(&["lint", "--sarif"]);
    let results = &serde_json::from_str::<Value>(&run.out).unwrap()["runs"][0]["results"];
    assert_eq!(
        (results.as_array().unwrap().len(), &results[0]["ruleId"]),
        (5000, &json!("unreadable"))
    );
    assert!(run.err.contains("lacks the last 401 results"), "{}", run.err);
}

#[cfg(unix)]
#[test]
fn a_link_to_a_file_is_followed_and_one_to_a_folder_is_not() {
    let folder = Folder::new();
    folder.write("else/real.dot", "digraph { a -> a }").write("docs/plain.md", "");
    for (link, target) in [("docs/link.dot", "../else/real.dot"), ("docs/up", "..")] {
        std::os::unix::fs::symlink(target, folder.path().join(link)).unwrap();
    }
    let run = folder.hrg(&["parse", "dags", "docs", "--json"]);
    assert_eq!((run.code, &run.json()["input"]), (1, &json!("docs/link.dot")));
}

#[test]
fn an_output_never_replaces_an_input() {
    let (folder, chart) = (Folder::new(), "digraph { a -> b }");
    let grammar = r#"Grammar(extends: "dags")"#;
    folder.write("docs/chart.dot", chart).write("own.ron", grammar);
    for args in [
        &["parse", "dags", "docs/chart.dot", "--svg", "docs/../docs/chart.dot"][..],
        &["parse", "dags", "docs", "--sarif=docs/chart.dot"],
        &["parse", "own.ron", "docs/chart.dot", "--svg", "own.ron"],
        &["parse", "dags", "docs/chart.dot", "--svg", "out", "--sarif=out"],
        &["check", "own.ron", "--html", "own.ron"],
        &["lint", "--sarif=docs/chart.dot"],
    ] {
        let run = folder.hrg(args);
        assert!(run.code == 2 && run.err.contains("would be lost"), "{args:?}: {run:?}");
        assert_eq!([folder.read("docs/chart.dot"), folder.read("own.ron")], [chart, grammar]);
    }
}
