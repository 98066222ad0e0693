//! Trees in the rules as they were written.

use fastrand::Rng;
use hrg::tree::Step;
use hrg::{Limits, Options, Parser, Verdict};
use serde_json::{Value, json};

fn parser(fields: &str) -> Parser {
    Parser::from_text(&format!(r#"Grammar(start: "Z", {fields})"#)).unwrap()
}

/// What `--tree --json` prints.
fn answer(parser: &Parser, text: &str) -> Value {
    let (input, mut options) = (parser.read_text(text).unwrap(), Options::default());
    options.tree = true;
    serde_json::to_value(parser.session(options).unwrap().parse(&input).unwrap()).unwrap()
}

fn with_tree<T>(parser: &Parser, text: &str, look: impl FnOnce(Step<'_>) -> T) -> T {
    let input = parser.read_text(text).unwrap();
    let report = parser.parse(&input).unwrap();
    look(report.tree().unwrap_or_else(|| panic!("{report}")))
}

/// The rules, and the nodes of each edge, which do not depend on the order of the file.
fn sketch(tree: Step<'_>) -> String {
    tree.fold(|step, parts: Vec<String>| {
        let nodes = step.edges().flat_map(|edge| edge.nodes()).map(|node| node.id().into_owned());
        format!("{}({})", step.rule(), nodes.chain(parts).collect::<Vec<_>>().join(" "))
    })
}

fn outline(parser: &Parser, chart: &str) -> String {
    let row = |row: hrg::outline::Row| {
        format!("{}{}\n", "  ".repeat(row.depth), [row.rules, row.text].join(" ").trim())
    };
    with_tree(parser, chart, |tree| tree.outline().map(row).collect())
}

fn uses(parser: &Parser, text: &str, rule: &str) -> usize {
    with_tree(parser, text, |tree| tree.walk().filter(|step| step.rule() == rule).count())
}

#[test]
fn parts_have_their_names_and_repetitions_are_lists() {
    let parser = parser(
        r#"hide: ["top"], rules: {"top": "Z() -> Node(x)",
        "node": "Node(x) -> test:mark(x)? children:(e(x, y) Node(y))*"}"#,
    );
    let leaf = |id, test| json!({"rule": "node", "nodes": {"x": id}, "parts": {"test": test, "children": []}});
    let children = json!([
        {"e": {"edge": 2}, "Node": leaf("n2", Value::Null)},
        {"e": {"edge": 0}, "Node": leaf("n10", json!({"edge": 1}))},
    ]);
    let tree =
        json!({"rule": "node", "nodes": {"x": "a"}, "parts": {"test": null, "children": children}});
    let answer = answer(&parser, "e(a, n10) mark(n10) e(a, n2)");
    assert_eq!((&answer["tree"], &answer["derivation"]), (&tree, &Value::Null));
    assert_eq!(answer["graph"]["edges"][1]["label"], "mark");
}

const NETS: &str = r#"flatten: ["series", "parallel"], hide: ["net"], rules: {
    "net": "Z() -> Net(x, y)", "wire": "Net(x, y) -> e(x, y)",
    "series": "Net(x, y) -> parts:Net(x, z) parts:Net(z, y)",
    "parallel": "Net(x, y) -> parts:Net(x, y) parts:Net(x, y)"}"#;

#[test]
fn a_flattened_rule_makes_one_list() {
    let tree = with_tree(&parser(NETS), "e(c, d) e(a, b) e(b, c) e(b, c) e(d, z) e(b, c)", sketch);
    assert_eq!(
        tree,
        "series(wire(a b) parallel(wire(b c) wire(b c) wire(b c)) wire(c d) wire(d z))"
    );
}

#[test]
fn the_order_of_the_lines_does_not_reach_the_tree() {
    let mut rng = Rng::with_seed(1);
    for name in ["flow", "structured", "bpmn", "series-parallel", "trees", "state-machines", "dags"]
    {
        let parser = Parser::shipped(name).unwrap();
        for seed in 0..8 {
            let member = parser.grammar().unwrap().generate(40, seed, &Limits::default()).unwrap();
            let text = member.to_string();
            let (mut lines, first): (Vec<_>, _) =
                (text.lines().collect(), with_tree(&parser, &text, sketch));
            for _ in 0..3 {
                rng.shuffle(&mut lines);
                assert_eq!(with_tree(&parser, &lines.join("\n"), sketch), first, "{name}");
            }
        }
    }
}

#[test]
fn a_tree_may_be_a_million_deep() {
    const DEPTH: usize = 1_000_000;
    let parser =
        parser(r#"rules: {"top": "Z() -> P(x)", "on": "P(x) -> e(x, y) P(y)", "end": "P(x) ->"}"#);
    let text: String = (0..DEPTH).map(|at| format!("e({at}, {})\n", at + 1)).collect();
    let (input, mut options) = (parser.read_text(&text).unwrap(), Options::default());
    (options.early_tree, options.limits.time) = (true, None);
    let report = parser.session(options).unwrap().parse(&input).unwrap();
    let tree = report.tree().unwrap();
    assert_eq!(tree.fold(|_, below: Vec<usize>| 1 + below.iter().sum::<usize>()), DEPTH + 2);
    assert_eq!(tree.find(&DEPTH.to_string()).unwrap().rule(), "end");
}

/// A path, whose edges go singly or in pairs.
fn steps(avoid: &str) -> Parser {
    parser(&format!(
        r#"avoid: {avoid}, rules: {{"path": "Z() -> P(x, y)", "one": "P(x, y) -> e(x, y)",
        "two": "P(x, y) -> e(x, z) e(z, y)", "mark": "P(x, y) -> m(x, y)",
        "both": "P(x, y) -> P(x, z) P(z, y)"}}"#
    ))
}

fn path(labels: impl Iterator<Item = &'static str>) -> String {
    labels.zip(0..).map(|(label, at)| format!("{label}({at}, {})\n", at + 1)).collect()
}

#[test]
fn a_rule_that_can_be_avoided_is_not_used() {
    for edges in [2, 8, 400] {
        let text = path(std::iter::repeat_n("e", edges));
        assert_eq!(uses(&steps(r#"["one"]"#), &text, "one"), 0);
        assert_eq!(uses(&steps(r#"["two"]"#), &text, "two"), 0);
    }
}

#[test]
fn a_rule_that_cannot_be_avoided_is_used_as_seldom_as_it_can_be() {
    let parser = steps(r#"["one", "two"]"#);
    assert_eq!(uses(&parser, &path(std::iter::repeat_n("e", 21)), "one"), 1);
    // Too large for one window. Each of the 60 runs of three edges needs a single one.
    let text = path(["e", "e", "e", "m"].into_iter().cycle().take(240));
    let singles = uses(&parser, &text, "one");
    assert!((60..=75).contains(&singles), "{singles}");
}

#[test]
fn a_contextual_rule_is_avoided_too() {
    let rules = r#"rules: {"top": "Z() -> root(x) T(x)", "node": "T(x) -> Out(x)*",
        "child": "Out(x) -> e(x, y) T(y)", "link": "Out(x) y -> e(x, y)",
        "triangle": "Out(x) -> e(x, y) e(x, z) e(y, z) T(z)"}"#;
    let graph = "root(a) e(a, b) e(a, c) e(b, c) e(c, d) e(d, a)";
    assert_eq!(uses(&parser(&format!(r#"avoid: ["link"], {rules}"#)), graph, "link"), 1);
    assert_eq!(uses(&parser(&format!(r#"avoid: ["triangle"], {rules}"#)), graph, "link"), 2);
}

#[test]
fn a_graph_that_the_rules_reject_has_its_pieces() {
    let pieces = |parser: &Parser, text: &str| {
        let input = parser.read_text(text).unwrap();
        let report = parser.parse(&input).unwrap();
        assert!(report.verdict() == Verdict::Rejected && report.tree().is_none());
        report.pieces().into_iter().map(sketch).collect::<Vec<_>>()
    };
    let nets = parser(NETS);
    let two = ["series(wire(a b) wire(b c))", "parallel(wire(p q) wire(p q))"];
    assert_eq!(pieces(&nets, "e(p, q) e(a, b) e(b, c) e(p, q)"), two);
    assert_eq!(pieces(&nets, "e(p, q) e(a, b) odd(c, p) e(b, c) e(p, q) lone"), two);
    // With no end yet, no member has just these labels.
    let chart = pieces(&Parser::shipped("flowcharts").unwrap(), "begin(0) act(0, 1) act(1, 2)");
    assert!(matches!(&chart[..], [one] if one.contains("0 1") && one.contains("1 2")), "{chart:?}");

    let text = path(std::iter::repeat_n("e", 3000)).replace("e(1000, 1001)", "");
    let sizes: Vec<_> = pieces(&nets, &text).iter().map(|it| it.matches("wire").count()).collect();
    assert_eq!(sizes, [1000, 1999]);
}

const ORDERS: &str = "graph TD
    a([Start]) --> b[Read] --> c{Valid?}
    c -->|no| d[Fix] --> b
    c -->|yes| e{Paid?} -->|no| f[Remind] --> g[Ship] --> z([End])
    e -->|yes| g";

const ORDERS_OUTLINE: &str = r#""Start"
loop
  "Read"
  "Valid?"
    yes: break
  "Fix"
"Paid?"
  no:
    "Remind"
"Ship"
"End"
"#;

#[test]
fn a_flow_has_its_loops_and_branches_under_any_names() {
    let flow = Parser::shipped("flow").unwrap();
    assert_eq!(outline(&flow, ORDERS), ORDERS_OUTLINE);
    let names = [
        ("Box(", "Kasten("),
        ("Exit(", "Weg("),
        ("\"sequence\"", "\"folge\""),
        ("@onward", "@weiter"),
    ];
    let copy =
        names.iter().fold(flow.source().text().to_owned(), |text, (a, b)| text.replace(a, b));
    assert_eq!(outline(&Parser::from_text(&copy).unwrap(), ORDERS), ORDERS_OUTLINE);
}

#[test]
fn rules_that_are_added_to_a_flow_keep_its_structure() {
    let noted = Parser::from_text(
        r#"Grammar(extends: "flow", labels: (styles: {"dotted": "about"}),
        rules: {"note": "Box(x) -> Box(x) about(x, n)"}, drop: ["way-out", "reached", "ending"])"#,
    )
    .unwrap();
    let chart = format!("{ORDERS}\n d -.-> why");
    let counts = ["note", "loop", "break", "jump"].map(|rule| uses(&noted, &chart, rule));
    assert_eq!(counts, [1, 1, 1, 0]);
}

#[test]
fn a_flow_has_any_number_of_derivations_and_one_that_is_meant() {
    let flow = Parser::shipped("flow").unwrap();
    let (input, mut options) = (flow.read_text(ORDERS).unwrap(), Options::default());
    (options.count, options.inside) = (true, true);
    let report = flow.session(options).unwrap().parse(&input).unwrap();
    assert_eq!(
        (report.count(), report.log_inside()),
        (Some(&hrg::Count::INFINITE), Some(f64::INFINITY))
    );
    assert_eq!(report.tree().unwrap().walk().filter(|step| step.rule() == "loop").count(), 1);
}

#[test]
fn a_flow_with_no_jumps_takes_only_what_needs_none() {
    let strict = Parser::from_text(r#"Grammar(extends: "flow", drop: ["jump", "again"])"#).unwrap();
    assert_eq!(outline(&strict, ORDERS), ORDERS_OUTLINE);
}

#[test]
fn a_flow_that_only_conditions_reject_has_its_tree() {
    let flow = Parser::shipped("flow").unwrap();
    let graph =
        "start(a) arrow(a, b) arrow(b, z) end(z) arrow(lost, far) arrow(far, lost) arrow(far, b)";
    let answer = answer(&flow, graph);
    assert_eq!(
        (&answer["verdict"], &answer["tree"]["rule"]),
        (&json!("rejected"), &json!("chart"))
    );
    assert_eq!([uses(&flow, graph, "loop"), uses(&flow, graph, "jump")], [1, 1]);
}

/// Adds a random statement from `from` to `to`, inside a loop with this head and this end.
fn statement(
    ends: [usize; 2],
    around: Option<[usize; 2]>,
    depth: usize,
    rng: &mut Rng,
    arrows: &mut Vec<[usize; 2]>,
) {
    let ([from, to], fresh) =
        (ends, |arrows: &[_], rng: &mut Rng| 100 * arrows.len() + 1000 * 1000 * rng.usize(1..1000));
    let (a, b) = (fresh(arrows, rng) + 2, fresh(arrows, rng) + 3);
    match (if depth == 0 { 0 } else { rng.u8(1..6) }, around) {
        (0, _) => arrows.push([from, to]),
        (1, _) => {
            arrows.extend([[from, a], [from, b]]);
            [a, b].into_iter().for_each(|arm| statement([arm, to], around, depth - 1, rng, arrows));
        }
        (2, _) => {
            arrows.extend([[from, a], [a, b], [a, to]]);
            statement([b, a], Some([a, to]), depth - 1, rng, arrows);
        }
        (3, Some(targets)) => arrows.extend([[from, targets[rng.usize(..2)]], [from, to]]),
        _ => [[from, a], [a, to]]
            .into_iter()
            .for_each(|it| statement(it, around, depth - 1, rng, arrows)),
    }
}

#[test]
fn a_program_with_break_and_continue_hardly_needs_a_jump() {
    let (parser, mut rng) = (Parser::shipped("structured").unwrap(), Rng::with_seed(3));
    let (mut jumps, mut all) = (0, 0);
    for _ in 0..200 {
        let mut arrows = Vec::new();
        statement([0, 1], None, 5, &mut rng, &mut arrows);
        let text: String = arrows.iter().map(|[a, b]| format!("arrow({a}, {b}) ")).collect();
        let is_goto = |step: &Step<'_>| {
            step.node("y").is_some_and(|to| step.rule() == "jump" && to.id() != "1")
        };
        jumps +=
            with_tree(&parser, &(text + "start(0)"), |tree| tree.walk().filter(is_goto).count());
        all += arrows.len();
    }
    assert_eq!(jumps, 0, "of {all} arrows");
}

#[test]
fn c_has_the_statements_that_a_programmer_writes() {
    let c = Parser::shipped("c-control-flow").unwrap();
    let statements = |arrows: &str| {
        with_tree(&c, &format!("digraph {{ entry -> a; {arrows}; z -> r -> exit }}"), |tree| {
            let plain = [
                "program",
                "function",
                "epilogue",
                "sequence",
                "statement",
                "step",
                "next",
                "test",
            ];
            tree.walk()
                .map(Step::rule)
                .filter(|it| !plain.contains(it))
                .collect::<Vec<_>>()
                .join(" ")
        })
    };
    assert_eq!(statements("a -> b -> z; a -> c -> z"), "if-else");
    assert_eq!(statements("a -> b -> z; a -> z"), "if");
    assert_eq!(statements("a -> b -> a; a -> z"), "while");
    assert_eq!(statements("a -> b -> c -> a; c -> z"), "do");
    assert_eq!(statements("a -> b -> c -> a; a -> z; b -> z"), "while if break");
    assert_eq!(
        statements("a -> b -> c -> z; a -> d -> z; b -> d").replace("or", "and"),
        "if-either and"
    );
}
