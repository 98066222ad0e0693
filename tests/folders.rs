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
    for name in ["docs/deep", "docs/built", "docs/.hidden"] {
        std::fs::create_dir_all(folder.path().join(name)).unwrap();
    }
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
    let expected = json!([["fault", "docs/my%20page.md", 15], ["unreadable", "docs/z.dot", 2]]);
    assert_eq!((run.code, results.iter().map(brief).collect::<Value>()), (2, expected));
    assert!(results[0]["message"]["text"].as_str().unwrap().contains(r"{{0}} \[x\](y)"), "{run:?}");

    let quiet = folder.hrg(&["parse", "bare-trees", "docs", "--quiet", "--sarif=out.sarif"]);
    assert_eq!((&*quiet.out, folder.read("out.sarif")), ("", run.out));
}
