//! `hrg test`

use itertools::Itertools;

use crate::common::{Folder, hrg, root};

/// `HRG_BLESS=1` rewrites the expected files.
#[test]
fn each_sample_has_its_stored_outline() {
    let samples = root().join("grammars/samples").read_dir().unwrap();
    let names = samples.map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let update = std::env::var_os("HRG_BLESS").map(|_| "--update");
    for (grammar, names) in names.into_group_map_by(|it| it.split('.').next().unwrap().to_owned()) {
        let paths = names.iter().map(|name| format!("grammars/samples/{name}")).collect_vec();
        let args = ["test", &grammar].into_iter().chain(paths.iter().map(|it| &**it)).chain(update);
        let run = hrg(&args.collect_vec(), "");
        assert_eq!(run.code, 0, "{}{}", run.out, run.err);
    }
}

fn lists() -> Folder {
    let folder = Folder::new();
    folder.write(
        "g.ron",
        r#"Grammar(start: "Z", labels: (start: "first", arrow: "next", shapes: {"diamond": "ask"}), rules: {
            "list": "Z() -> first(x) L(x)", "more": "L(x) -> next(x, y) L(y)", "last": "L(x) ->", "ask": "L(x) -> ask(x)",
        }, conditions: {"no-fork": Leaving(along: ["next"], most: 1), "short": Count(of: ["next"], most: 9)})"#,
    );
    folder.write("in/two.mmd", "flowchart LR\na --> b").write("in/README.md", "No diagram.");
    folder.write("in/deep/fork.dot", "digraph { a -> b\n a -> c }");
    folder
}

#[test]
fn examples_are_stored_compared_and_counted() {
    let folder = lists();
    let test = |more: &[&str]| folder.hrg(&[&["test", "g.ron", "in"], more].concat());
    let run = test(&[]);
    assert!(run.code == 1 && run.out.contains("2 examples: 2 new"), "{run:?}");
    assert!(!folder.path().join("in/two.mmd.expected").exists());
    assert_eq!(test(&["--update"]).code, 0);
    let fault = folder.read("in/deep/fork.dot.expected");
    assert!(
        fault.starts_with("rejected\n  fault[no-fork]: ") && fault.ends_with("(lines 1, 2)\n"),
        "{fault}"
    );

    // An editor may change the ends of its lines.
    let stored = folder.read("in/two.mmd.expected");
    folder.write(
        "in/two.mmd.expected",
        format!("\u{feff}{}", stored.replace('\n', " \r\n").trim_end()),
    );
    let run = test(&["in/two.mmd", "in/two.mmd.expected"]);
    let missed =
        "rules that no accepted example uses: ask\nconditions that no example breaks: short\n";
    assert_eq!((run.code, run.out), (0, format!("{missed}2 examples: 2 as expected\n")));

    folder.write("in/two.mmd", "flowchart LR\na --> b{b}");
    let run = test(&[]);
    assert!(run.code == 1 && run.out.starts_with("in/two.mmd: differs from"), "{run:?}");
    let has = |mark, rule| run.out.lines().any(|it| it.starts_with(mark) && it.contains(rule));
    assert!(has('-', "last") && has('+', "ask") && run.out.contains("uses: last\n"), "{run:?}");
    assert_eq!([test(&["--update"]).code, test(&[]).code], [0, 0]);
}

#[test]
fn what_has_no_verdict_is_never_stored() {
    let folder = lists();
    folder.write("bad/cut.dot", "digraph { a ->").write("lost/gone.dot.expected", "accepted");
    folder.write("none/notes.txt", "");
    for path in ["bad", "lost", "none", "nowhere.dot", "-"] {
        assert_eq!(folder.hrg(&["test", "g.ron", path, "--update"]).code, 2, "{path}");
    }
    assert_eq!(folder.hrg(&["test", "g.ron", "in/deep", "--update", "--max-edges=1"]).code, 3);
    for file in ["bad/cut.dot.expected", "in/deep/fork.dot.expected"] {
        assert!(!folder.path().join(file).exists());
    }
}

#[test]
fn pages_and_strings_are_examples_too() {
    let folder = lists();
    folder.write(
        "both.md",
        "```mermaid\nflowchart LR\na --> b\n```\n\n```mermaid\nflowchart LR\na --> b & c\n```\n",
    );
    assert_eq!(folder.hrg(&["test", "g.ron", "both.md", "--update"]).code, 0);
    let stored = folder.read("both.md.expected");
    assert!(
        stored.starts_with("page 1: accepted\n") && stored.contains("page 2: rejected\n"),
        "{stored}"
    );
    folder.write("sums/one.txt", "n + n").write("sums/cut.txt", "n +");
    assert_eq!(folder.hrg(&["test", "arithmetic.ebnf", "sums", "--update"]).code, 0);
    assert!(folder.read("sums/one.txt.expected").lines().count() > 1);
    assert!(folder.read("sums/cut.txt.expected").starts_with("rejected\n  fault["));
}
