//! `hrg live`

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::common::{HRG, hrg};

#[test]
fn each_line_is_answered_before_the_next_is_read() {
    let mut command = Command::new(HRG);
    let mut child = command
        .args(["live", "trees"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut stdin, mut lines) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    let mut ask = |edit: Value| -> Value {
        writeln!(stdin, "{edit}").unwrap();
        serde_json::from_str(&lines.next().unwrap().unwrap()).unwrap()
    };
    assert_eq!(ask(json!({}))["reason"]["message"], "the graph is empty");
    let answer = ask(json!({"add": "root(a) e(a, c)"}));
    assert_eq!((&answer["verdict"], answer.get("derivation")), (&json!("accepted"), None));
    assert_eq!(ask(json!({"remove": "e(a, c)"}))["verdict"], "rejected");
    let answer = ask(json!({"remove": "c", "add": "e(a, b)", "derivation": true}));
    assert_eq!(answer["derivation"][1]["edges"], json!([2]));
    assert_eq!(ask(json!({"add": "e(a, b)"}))["faults"][0]["edges"], json!([2, 3]));
    let answer = ask(json!({"remove": "e(a, b)", "changes": true}));
    assert_eq!(answer["changes"]["changed"].as_array().unwrap().len(), 4);
    drop(stdin);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_bad_line_is_an_error_that_changes_nothing() {
    let long = format!(r#"{{"add": "{}"}}"#, "e(a, b) ".repeat(200_000));
    let cases: [(&[u8], &str); 10] = [
        (b"", "no JSON object"),
        (b"[]", "no JSON object"),
        (b"{\"add\": \"\xff\"}", "no edit"),
        (br#"{"ad": ""}"#, "unknown field `ad`"),
        (br#"{"add": 1}"#, "expected a string"),
        (br#"{"remove": "root(1)", "add": "e(a"}"#, "add:1:2: this `(` is not closed"),
        (br#"{"remove": "root(1) e(9, 9)"}"#, "no edge e(9, 9) to remove"),
        (br#"{"remove": "root(1) 4"}"#, "node 4 still has the edge e(2, 4)"),
        (br#"{"add": "f() f() f() f() f() f() f()"}"#, "--max-edges"),
        (long.as_bytes(), "--max-size"),
    ];
    let lines = cases.map(|(line, _)| [line, b"\n{}\r\n"].concat()).concat();
    let run = hrg(
        &["live", "trees", "grammars/samples/trees.graph", "--max-size=1", "--max-edges=10"],
        lines,
    );
    assert_eq!((run.code, run.lines().len()), (0, 2 * cases.len()), "{run:?}");
    for (answers, (_, message)) in run.lines().chunks(2).zip(cases) {
        assert!(answers[0]["reason"]["message"].as_str().unwrap().contains(message), "{answers:?}");
        assert_eq!([&answers[0]["verdict"], &answers[1]["verdict"]], ["error", "accepted"]);
    }
}
