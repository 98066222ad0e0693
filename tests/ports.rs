//! Ports, nesting, order and JSON, through the command.

use serde_json::{Value, json};

use crate::common::{Folder, hrg, root};

fn messages(answer: &Value) -> Vec<&str> {
    answer["faults"].as_array().unwrap().iter().map(|it| it["message"].as_str().unwrap()).collect()
}

#[test]
fn each_fault_at_a_port_names_the_box_and_the_port() {
    let text =
        "digraph { r [class=rgb]; s [class=rgb]; m [class=mix]; r -> m:fac; r -> m:a; s -> m:a }";
    let answer = hrg(&["parse", "data-flow", "-", "--json"], text).json();
    assert_eq!(
        messages(&answer),
        [
            r#"input `fac` of box "m" takes a number, but arrow "r" -> "m":fac carries a colour"#,
            r#"2 arrows enter input `a` of box "m", which takes only 1: arrow "r" -> "m":a and arrow "s" -> "m":a"#,
            r#"input `b` of box "m" has nothing on it, and needs a colour"#,
        ]
    );
    let fault = &answer["faults"][2];
    assert_eq!(
        json!([fault["name"], fault["boxes"], fault["port"]]),
        json!(["open_port", ["m"], "b"])
    );
}

#[test]
fn a_mistyped_port_is_one_fault_and_a_cycle_passes_through_boxes() {
    let faults = |arrows| {
        let text = format!("digraph {{ value -> add:a; value -> multiply:b; {arrows} }}");
        messages(&hrg(&["parse", "data-flow", "-", "--json"], text).json()).join("; ")
    };
    assert_eq!(faults("value -> add:bb; add -> multiply"), r#"box "add" has no port `bb`"#);
    assert_eq!(
        faults("multiply -> add; add -> multiply"),
        r#"a value cannot depend on itself: "add" -> "multiply" -> "add""#
    );
}

#[test]
fn ports_that_do_not_fit_the_rules_are_refused_at_their_place() {
    for (ports, message) in [
        (r#""g": ["a"]"#, "`g` has 1 port, but 2 nodes in the rules"),
        (r#""g": ["a", "a: w"]"#, "`g` has two ports named `a`"),
        (r#""g": ["a", "b: v"]"#, "there is no terminal `v`"),
        (r#""g": ["a", "b: g"]"#, "`g` is no arrow"),
        (r#""h": ["a"]"#, "there is no terminal `h`"),
    ] {
        let rules = r#"rules: {"r": "Z() -> g(a, b) w(b, a)"}"#;
        let text = format!(
            "Grammar(start: \"Z\", diagram: Ports, {rules},\nlabels: (ports: {{{ports}}}))"
        );
        let run = hrg(&["check", "-"], text);
        assert!(
            run.code == 2 && run.err.contains(message) && run.err.contains("-:2:19"),
            "{run:?}"
        );
    }
}

#[test]
fn a_grammar_chooses_the_order_of_its_lists() {
    let folder = Folder::new();
    folder.write(
        "star.dot",
        r#"digraph { n10 [pos="1,1"]; n2 [pos="2,2"]; n3 [pos="0,3"]; n1 [pos="3,0"]
           r -> n3 [label=10]; r -> n1 [label=x]; r -> n10 [label="-1.5"]; r -> n2 [label=9] }"#,
    );
    for (order, expected) in [
        ("Ids", "n1 n2 n3 n10"),
        ("File", "n3 n1 n10 n2"),
        ("Texts", "n10 n2 n3 n1"),
        ("LeftToRight", "n3 n10 n2 n1"),
        ("TopToBottom", "n3 n2 n10 n1"),
    ] {
        let rules = r#""star": "Z() -> a(r) (a(x) kids:Kid(x) e(r, x))*", "kid": "Kid(x) ->""#;
        let labels = r#"labels: (shapes: {"ellipse": "a"})"#;
        folder.write(
            "g.ron",
            format!(r#"Grammar(start: "Z", order: {order}, {labels}, rules: {{{rules}}})"#),
        );
        let answer = folder.hrg(&["parse", "g.ron", "star.dot", "--tree", "--json"]).json();
        let kids = answer["tree"]["parts"]["kids"].as_array().unwrap().iter();
        let kids: Vec<_> = kids.map(|it| it["nodes"]["x"].as_str().unwrap()).collect();
        assert_eq!(kids.join(" "), expected, "{order}");
    }
}

#[test]
fn a_nonterminal_may_have_one_node_twice() {
    let folder = Folder::new();
    let rules = r#""ring": "Z() -> head(x) List(x, x)", "one": "List(a, b) -> next(a, b)",
        "more": "List(a, b) -> next(a, c) List(c, b)""#;
    folder.write("ring.ron", format!(r#"Grammar(start: "Z", rules: {{{rules}}})"#));
    for (graph, count) in
        [("next(1, 1)", 1), ("next(1, 2) next(2, 3) next(3, 1)", 1), ("next(1, 2) next(2, 3)", 0)]
    {
        folder.write("it.graph", format!("head(1) {graph}"));
        let run = folder
            .hrg(&["parse", "ring.ron", "it.graph", "--count", "--verify", "--tree", "--json"]);
        assert_eq!(
            (run.code, run.json()["trees"].to_string().replace('"', "")),
            (1 - count, count.to_string())
        );
        if count > 0 {
            assert_eq!(run.json()["tree"]["parts"]["List"]["nodes"]["b"], "1");
        }
    }
}

#[test]
fn its_own_json_gives_the_tree_of_the_file() {
    for sample in [
        "data-flow.dot",
        "statecharts.mmd",
        "behaviour-trees.mmd",
        "nassi-shneiderman.drawio",
        "trees.graph",
    ] {
        let (grammar, path) =
            (sample.split('.').next().unwrap(), format!("grammars/samples/{sample}"));
        let text = hrg(&["convert", &path, "--grammar", grammar, "--to", "json"], "").out;
        let [own, again] =
            [&*path, "-"].map(|it| hrg(&["parse", grammar, it, "--tree", "--json"], &text).json());
        assert_eq!(
            (&again["verdict"], &again["tree"]),
            (&json!("accepted"), &own["tree"]),
            "{sample}"
        );
    }
    let unread = hrg(&["convert", "grammars/samples/decision-trees.mmd", "--to", "json"], "").out;
    assert_eq!(hrg(&["parse", "decision-trees", "-"], unread).code, 0);
}

#[test]
fn json_in_a_folder_is_read_only_where_it_is_named() {
    let (folder, cycle) =
        (Folder::new(), r#"{"boxes": [{"id": 1}], "arrows": [{"source": 1, "target": 1}]}"#);
    folder.write("a/x.json", cycle).write("b/x.json", cycle).write("ok.dot", "digraph { a -> b }");
    folder.write("a/package.json", r#"{"name": "x"}"#).write("a/settings.json", "{ // none\n}");
    let commands = [&["lint", "--json"][..], &["parse", "dags", ".", "--json"]];
    let inputs =
        |args| Value::from_iter(folder.hrg(args).lines().iter().map(|it| it["input"].clone()));
    assert_eq!(commands.map(inputs), [json!(["ok.dot"]), json!(["ok.dot"])]);
    folder.write("hrg.toml", "[[check]]\npaths = [\"a\"]\ngrammar = \"dags\"");
    assert_eq!(
        commands.map(inputs),
        [json!(["a/x.json", "ok.dot"]), json!(["a/x.json", "ok.dot"])]
    );
}

fn live(args: &[&str], edits: &[Value]) -> Vec<Value> {
    let lines: Vec<_> = edits.iter().map(Value::to_string).collect();
    hrg(&[&["live"], args].concat(), lines.join("\n")).lines()
}

#[test]
fn moving_a_box_past_its_sibling_is_an_edit() {
    let at = |id, x| json!({"id": id, "position": {"x": x, "y": 0}});
    let arrows = json!([{"source": "r", "target": "a"}, {"source": "r", "target": "b"}]);
    let answers = live(
        &["behaviour-trees"],
        &[
            json!({"boxes": [{"id": "r", "text": "?"}, at("a", 0), at("b", 5)], "arrows": arrows, "changes": true}),
            json!({"boxes": [at("a", 9)], "changes": true}),
        ],
    );
    let children = |at: usize| {
        answers[at]["changes"]["changed"].as_array().unwrap().last().unwrap()["children"].clone()
    };
    assert_eq!(children(1), json!([children(0)[1], children(0)[0]]));
}

#[test]
fn a_file_is_edited_by_its_boxes_or_by_its_edges() {
    let sample = root().join("grammars/samples/statecharts.mmd");
    let args = ["statecharts", sample.to_str().unwrap()];
    let verdicts = |edits: &[Value]| {
        Value::from_iter(live(&args, edits).iter().map(|it| it["verdict"].clone()))
    };
    assert_eq!(
        verdicts(&[
            json!({"boxes": [{"id": "On_start", "class": "initial"}]}),
            json!({"boxes": [{"id": "On_start", "class": "initial", "parent": "On"}]}),
            json!({"boxes": [{"id": "On", "parent": "Idle"}]}),
            json!({"add": "final(Off)"}),
            json!({"removeArrows": [0]}),
            json!({"removeBoxes": ["nothing"]}),
        ]),
        json!(["rejected", "accepted", "error", "error", "rejected", "error"])
    );
    assert_eq!(
        verdicts(&[json!({"add": "transition(Off, Off)"}), json!({"boxes": []})]),
        json!(["accepted", "error"])
    );
}
