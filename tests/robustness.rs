//! Files as people save them, files with faults, files past a limit, and output that goes nowhere.

use std::process::{Command, Stdio};

use crate::common::{Folder, HRG, hrg, root};
use itertools::Itertools;

const GRAPHML: &str = r#"<graphml>
<graph edgedefault="directed">
<node id="café"/><node id="b"/>
<edge source="café" target="b"/>
</graph>
</graphml>
"#;

const DRAWIO: &str = r#"<mxGraphModel><root>
<mxCell id="café" vertex="1"/>
<mxCell id="b" vertex="1"/>
<mxCell id="c" edge="1" source="café" target="b"/>
</root></mxGraphModel>
"#;

/// One graph in each format.
const GRAPHS: [(&str, &str); 6] = [
    ("graph", "# a comment\ne(café,\n  b)\n"),
    ("dot", "// a comment\ndigraph {\n  café -> b\n}\n"),
    ("mmd", "%% a comment\nflowchart TD\n  café --> b\n"),
    ("md", "# A title\n\n```mermaid\nflowchart TD\n  café --> b\n```\n"),
    ("graphml", GRAPHML),
    ("drawio", DRAWIO),
];

const PUSHDOWN: &str = r#"// a comment
Pushdown(start: "p", bottom: "Z", accept: EmptyStack,
    moves: [(from: "p", read: "café", pop: "Z", to: "p")])
"#;

/// Grammars, each with a member.
const GRAMMARS: [(&str, &str, &str); 4] = [
    (
        "ron",
        "// a comment\nGrammar(start: \"Z\",\nrules: {\"z\": \"Z() -> café(x)\"})\n",
        "café(1)",
    ),
    ("ebnf", "# a comment\nS ::= café\n  | b ;\n", "café"),
    ("y", "// a comment\n%%\ns : \"café\"\n  | 'b' ;\n", "café"),
    ("ron", PUSHDOWN, "café"),
];

/// The text with each line end, in each encoding.
fn as_saved(text: &str) -> Vec<Vec<u8>> {
    let mut files = Vec::new();
    for text in ["\n", "\r\n", "\r", "\n\n"].map(|end| text.replace('\n', end)) {
        files.push(text.chars().map(|c| u8::try_from(c).unwrap()).collect());
        for text in [format!("\u{feff}{text}"), text] {
            files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
            files.push(text.into_bytes());
        }
    }
    files
}

/// A graph grammar with these rules.
fn ron(rules: impl IntoIterator<Item = String>) -> String {
    let rules = rules.into_iter().enumerate().map(|(at, rule)| format!("\"r{at}\": \"{rule}\""));
    format!("Grammar(start: \"Z\", rules: {{{}}})", rules.format(",\n"))
}

#[test]
fn a_graph_reads_the_same_however_it_was_saved() {
    let folder = Folder::new();
    for (extension, text) in GRAPHS {
        let name = format!("My File.{}", extension.to_uppercase());
        for bytes in as_saved(text) {
            let run = folder.write(&name, &bytes).hrg(&["convert", &name, "--to", "graph"]);
            assert_eq!((run.code, &*run.out), (0, "e(café, b)\n"), "{name} {bytes:?}: {run:?}");
            let is_guessed = !bytes.contains(&0) && str::from_utf8(&bytes).is_err();
            let said = run.err.lines().next();
            let note = "note: the file is not UTF-8, and was read as windows-1252";
            assert_eq!(said, is_guessed.then_some(note), "{name} {bytes:?}");
        }
    }
}

#[test]
fn a_grammar_and_its_input_read_the_same_however_they_were_saved() {
    let folder = Folder::new();
    for (extension, text, member) in GRAMMARS {
        let name = format!("My Grammar.{}", extension.to_uppercase());
        let inputs = as_saved(&format!("{member}\n"));
        for (bytes, input) in as_saved(text).iter().zip(inputs.iter().rev()) {
            let run = folder.write(&name, bytes).write("in", input).hrg(&["parse", &name, "in"]);
            assert_eq!(run.code, 0, "{name} {bytes:?} {input:?}: {run:?}");
        }
    }
}

#[test]
fn another_code_page_gets_a_note() {
    let folder = Folder::new();
    // A Russian word in Windows-1251.
    let word = b"\xef\xf0\xee\xe2\xe5\xf0\xea\xe0";
    folder.write("a.dot", [&b"digraph { "[..], word, b" }"].concat()).write("a.graph", word);
    for name in ["a.dot", "a.graph"] {
        let run = folder.hrg(&["convert", name, "--to", "graph"]);
        assert!(run.code == 0 && run.err.contains("was read as windows-1251"), "{run:?}");
        assert!(run.out.contains("проверка"), "{run:?}");
    }
}

#[test]
fn an_edge_that_never_ends_is_refused() {
    let run = hrg(&["parse", "trees", "-"], format!("e({}a)", "a,".repeat(3_000_000)));
    assert!(run.code == 2 && run.err.contains("more than a million nodes"), "{run:?}");
}

#[test]
fn an_error_has_its_file_line_column_and_source_line() {
    let folder = Folder::new();
    for (name, text, place) in [
        ("a.graph", "e(a, b)\ne(é, !)\n", (2, 6)),
        ("a.dot", "digraph {\n é -> ;\n}\n", (2, 7)),
        ("a.mmd", "flowchart TD\n é[text\n", (2, 3)),
        ("a.md", "```mermaid\nflowchart TD\n é[text\n```\n", (3, 3)),
        ("a.graphml", "<graphml>\n<é></b>\n</graphml>\n", (2, 4)),
        ("a.drawio", "<mxfile>\n<é></b>\n</mxfile>\n", (2, 4)),
        ("a.ron", "Grammar(start: \"Z\", rules: {\n\"é\": \"Z() -> !\"})\n", (2, 14)),
        ("p.ron", "Pushdown(moves: [], bottom: \"Z\", accept: EmptyStack,\nstart: 12)\n", (2, 8)),
        ("a.ebnf", "S ::= a ;\nT ::= é ) ;\n", (2, 9)),
        ("a.y", "%%\ns : \"é\" ) ;\n", (2, 9)),
    ] {
        let is_graph = GRAPHS.iter().any(|(extension, _)| name[2..] == **extension);
        let args = if is_graph { vec!["parse", "trees", name] } else { vec!["check", name] };
        let source_line = text.lines().nth(place.0 - 1).unwrap();
        for bytes in &as_saved(text)[..14] {
            let run = folder.write(name, bytes).hrg(&args);
            assert_eq!((run.code, &*run.out), (2, ""), "{run:?}");
            assert!(run.err.contains(&format!("{name}:{}:{}\n", place.0, place.1)), "{run:?}");
            assert!(run.err.contains(&format!("| {source_line}\n")), "{run:?}");
        }
    }
}

#[test]
fn a_limit_is_exit_code_3_and_names_its_flag() {
    let folder = Folder::new();
    let side = |letter: char| (0..5000).map(|n| format!("{letter}{n}")).join(" ");
    let nested = |open: &str, close: &str| open.repeat(20_000) + &close.repeat(20_000);
    let doubling = (0..60).map(|n| format!("A{n}() -> A{0}() A{0}()", n + 1));
    folder
        .write("tree.graph", "root(1) e(1, 2) e(1, 3)")
        .write("nodes.graph", "a b c")
        .write("long.graph", "# a comment\n".repeat(100_000))
        .write("product.dot", format!("digraph {{ {{{}}} -> {{{}}} }}", side('a'), side('b')))
        .write("deep.dot", format!("digraph {{ {} }}", nested("{", "}")))
        .write("deep.mmd", format!("flowchart TD\n{}", nested("subgraph s\n", "end\n")))
        .write("deep.graphml", format!("<graphml>{}</graphml>", nested("<a>", "</a>")))
        .write("deep.drawio", format!("<mxfile>{}</mxfile>", nested("<a>", "</a>")))
        .write("deep.ebnf", format!("S ::= {} ;", nested("( a ", ")* ")))
        .write("wide.ebnf", format!("S ::= ( a | b )* a {} ;", "( a | b ) ".repeat(30)))
        .write("huge.ron", ron(doubling.chain(["A60() ->", "Z() -> A0()"].map(String::from))))
        .write("b.txt", "b ".repeat(500));
    for (command, flag) in [
        ("parse trees long.graph --max-size 1", "--max-size"),
        ("parse trees tree.graph --max-edges 2", "--max-edges"),
        ("parse trees nodes.graph --max-edges 2", "--max-edges"),
        ("parse trees product.dot", "--max-edges"),
        ("parse cubic b.txt --max-edges 499", "--max-edges"),
        ("parse trees deep.dot", "--max-depth"),
        ("parse trees deep.mmd", "--max-depth"),
        ("parse trees deep.graphml", "--max-depth"),
        ("parse trees deep.drawio", "--max-depth"),
        ("check deep.ebnf", "--max-depth"),
        ("check wide.ebnf --max-states 1000", "--max-states"),
        ("check trees --max-states 2", "--max-states"),
        ("parse trees tree.graph --timeout 0", "--timeout"),
        ("parse cubic b.txt --count --max-memory 1", "--max-memory"),
        ("generate huge.ron --edges 1", "--max-edges"),
        ("generate trees --edges 100000 --max-memory 1", "--max-memory"),
        ("generate trees --edges 10 --timeout 0", "--timeout"),
    ] {
        let run = folder.hrg(&command.split(' ').collect_vec());
        assert_eq!(run.code, 3, "{command}: {run:?}");
        assert!((run.out + &run.err).contains(&format!("raise it with {flag}")), "{command}");
    }
}

#[test]
fn grammars_with_thousands_of_rules_or_alternatives_work() {
    let folder = Folder::new();
    let upwards = (0..5000).rev().map(|n| format!("A{n}(x) -> A{}(x)", n + 1));
    let ends = ["A5000(x) -> f(x)", "Z() -> A0(x)"].map(String::from);
    folder.write("up.ron", ron(upwards.chain(ends))).write("f.graph", "f(1)");
    assert_eq!(folder.hrg(&["parse", "up.ron", "f.graph", "-q", "--max-states", "9"]).code, 0);

    let words = (0..20_000).map(|n| format!("t{n}")).join(" | ");
    folder.write("words.ebnf", format!("S ::= ( {words} )* ;")).write("t.txt", "t7 t19999");
    let run = folder.hrg(&["parse", "words.ebnf", "t.txt", "--engine", "gll", "--json"]);
    assert_eq!(run.json()["verdict"], "accepted");
}

#[test]
fn rules_that_leave_many_nodes_to_guess_do_not_hang() {
    let folder = Folder::new();
    let rules = ["Z() -> z", "D(v, w, x) -> z", "Z() -> Z() D(v, z, w)"].map(String::from);
    folder.write("loose.ron", ron(rules)).write("nodes.graph", (0..1002).join(" "));
    assert_eq!(folder.hrg(&["check", "loose.ron"]).code, 1);
    for engine in ["naive", "assisted"] {
        let args = ["parse", "loose.ron", "nodes.graph", "--engine", engine, "--timeout", "0.1"];
        assert_eq!(folder.hrg(&args).code, 3, "{engine}");
    }
}

#[test]
fn a_line_end_as_a_token_survives_conversion_to_ebnf() {
    let folder = Folder::new();
    folder.write("p.ron", PUSHDOWN.replace("café", "\\n")).write("in.txt", "\n");
    folder.write("p.ebnf", folder.hrg(&["convert", "p.ron", "--to", "ebnf"]).out);
    assert_eq!(folder.hrg(&["parse", "p.ebnf", "in.txt", "--chars"]).code, 0);
}

#[test]
fn a_closed_pipe_leaves_the_exit_code_to_the_result() {
    let folder = Folder::new();
    folder.write("tree.graph", hrg(&["generate", "trees", "--edges", "5000"], "").out);
    for (command, code) in [
        ("generate trees --edges 50000", 0),
        ("parse trees tree.graph --json", 0),
        ("parse trees tree.graph tree.graph", 0),
        ("parse sierpinski tree.graph", 1),
        ("check series-parallel", 1),
        ("completions bash", 0),
        ("--help", 0),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut child = Command::new(HRG);
        child.current_dir(folder.path()).args(command.split(' ')).stdin(Stdio::null());
        let output = child.stdout(writer).output().unwrap();
        assert_eq!((output.status.code(), &*output.stderr), (Some(code), &b""[..]), "{command}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let full = std::fs::File::create("/dev/full").unwrap();
    let output = Command::new(HRG).args(["check", "trees"]).stdout(full).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(output.stderr.starts_with(b"error: cannot write the result"));
    assert_eq!(hrg(&["check", "trees", "--html", "/dev/full"], "").code, 2);
}

#[test]
#[cfg(unix)]
fn a_write_that_fails_halfway_leaves_the_old_file_and_no_other() {
    let folder = Folder::new();
    folder.write("report.html", "old");
    let script = r#"trap "" XFSZ; ulimit -f 1; exec "$0" check trees --html report.html"#;
    let mut shell = Command::new("sh");
    let run = crate::common::run(shell.current_dir(folder.path()).args(["-c", script, HRG]), b"");
    assert_eq!(run.code, 2, "{run:?}");
    assert_eq!(folder.read("report.html"), "old");
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}

#[test]
fn names_cannot_turn_the_direction_of_a_terminal() {
    let chart = "graph TD; a([Start]) --> b[\"x\u{202e}y\u{9b}\"]; a --> z([End])";
    for flags in [&["--tree"][..], &["--tree", "--json"]] {
        let run = hrg(&[&["parse", "flow", "-"], flags].concat(), chart);
        assert!(run.code == 1 && !run.out.contains(['\u{202e}', '\u{9b}']), "{run:?}");
    }
    let answer = hrg(&["parse", "flow", "-", "--tree", "--json"], chart).json();
    assert!(answer["graph"]["boxes"]["b"]["text"].as_str().unwrap().contains('\u{202e}'));
}

#[test]
fn a_picture_can_be_printed() {
    let run = hrg(&["parse", "flow", "-", "--svg", "-"], "graph TD; a --> b");
    assert!(run.code == 0 && run.out.starts_with("<svg") && !root().join("-").exists(), "{run:?}");
    assert_eq!(hrg(&["parse", "flow", "-", "--svg", "-", "--json"], "graph TD; a --> b").code, 2);
}

#[cfg(unix)]
#[test]
fn a_file_that_is_replaced_keeps_its_mode() {
    use std::os::unix::fs::PermissionsExt;
    let folder = Folder::new();
    let path =
        folder.write("a.mmd", "graph TD; a --> b").write("a.svg", "old").path().join("a.svg");
    std::fs::set_permissions(&path, std::fs::Permissions::from_mode(0o600)).unwrap();
    assert_eq!(folder.hrg(&["parse", "flow", "a.mmd", "--svg", "a.svg"]).code, 0);
    assert!(folder.read("a.svg").starts_with("<svg"));
    assert_eq!(path.metadata().unwrap().permissions().mode() & 0o777, 0o600);
}

/// Starts `hrg` with a standard input that stays open.
fn with_open_input(args: &[&str]) -> (std::process::Child, std::process::ChildStdin) {
    let mut command = Command::new(HRG);
    command.args(args).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut child = command.spawn().unwrap();
    let stdin = child.stdin.take().unwrap();
    (child, stdin)
}

#[test]
fn a_read_that_blocks_ends_at_the_time_limit() {
    let (mut child, _open) = with_open_input(&["parse", "trees", "-", "--timeout", "0.1"]);
    assert_eq!(child.wait().unwrap().code(), Some(3));
}

#[test]
fn live_ends_when_nobody_reads_its_answers() {
    use std::io::Write;
    let (mut child, mut stdin) = with_open_input(&["live", "trees"]);
    drop(child.stdout.take());
    // Another test's child may hold the pipe for a moment, so one edit may not be enough.
    let taken = (0..1_000_000).take_while(|_| stdin.write_all(b"{}\n").is_ok()).count();
    assert!(taken < 1_000_000 && child.wait().unwrap().success());
}
