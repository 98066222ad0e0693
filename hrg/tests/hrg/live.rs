//! Long runs of edits give the verdicts of fresh parses.

use std::collections::HashMap;

use fastrand::Rng;
use hrg::Stroke;
use hrg::{
    Cancel, DiagramBuilder, DiagramEdit, Graph, GraphEdit, Input, Limits, LiveGraph, Options,
    OwnId, Parser, Shipped, Verdict,
};

type Edge = (String, Vec<String>);

fn graph_grammars() -> impl Iterator<Item = (&'static str, Parser)> {
    let all =
        Shipped::all().iter().map(|shipped| (shipped.file, Parser::shipped(shipped.file).unwrap()));
    // Thousands of parses by hundreds of rules would take minutes.
    all.filter(|(_, parser)| parser.grammar().is_ok_and(|grammar| grammar.rules().len() < 100))
}

fn brief() -> Options {
    let mut options = Options::default();
    (options.verdict_only, options.limits.memory) = (true, 4 << 20);
    options
}

fn member(parser: &Parser, edges: usize) -> Graph {
    parser.grammar().unwrap().generate(edges, 1, &Limits::default()).unwrap()
}

fn edges_of(graph: &Graph) -> Vec<Edge> {
    let names = |nodes: &[_]| nodes.iter().map(|&node| graph.node_name(node).into()).collect();
    graph
        .labelled_edges()
        .map(|(_, label, nodes)| (graph.label_name(label).into(), names(nodes)))
        .collect()
}

fn text<'a>(edges: impl IntoIterator<Item = &'a Edge>) -> String {
    edges.into_iter().map(|(label, nodes)| format!("'{label}'({}) ", nodes.join(", "))).collect()
}

fn edit(live: &mut LiveGraph, remove: &str, add: &str) {
    live.apply(GraphEdit::from_text(remove, add, &Limits::default()).unwrap()).unwrap();
}

/// The edges to remove, and those to add.
fn mutation(edges: &[Edge], rng: &mut Rng) -> [Vec<Edge>; 2] {
    let [one, other] = [(); 2].map(|()| edges[rng.usize(..edges.len())].clone());
    let (mut moved, mut swapped) = (one.clone(), other.clone());
    if let Some((a, b)) = moved.1.last_mut().zip(swapped.1.last_mut()) {
        std::mem::swap(a, b);
    }
    match rng.u8(..5) {
        0 => [vec![one], vec![]],
        1 => [vec![], vec![moved]],
        2 if one != other => [vec![one, other], vec![moved, swapped]],
        3 => [vec![], vec![("unheard".into(), one.1)]],
        _ => [vec![one], vec![moved]],
    }
}

#[test]
fn a_graph_has_the_verdict_of_a_fresh_parse_after_every_edit() {
    let (mut rng, mut seen) = (Rng::with_seed(1), HashMap::new());
    for (name, parser) in graph_grammars() {
        let whole = member(
            &parser,
            if parser.check(None, &Limits::default()).is_ok_and(|it| it.forecast.linear) {
                400
            } else {
                150
            },
        );
        let nodes: String =
            whole.nodes().map(|node| format!("{} ", whole.node_name(node))).collect();
        let (mut edges, mut undo) = (edges_of(&whole), Vec::new());
        let mut live = parser.live_graph(whole, brief()).unwrap();
        for round in 0..120 {
            let goes_back = undo.len() > 2 || !undo.is_empty() && rng.u8(..3) > 0;
            let [remove, add] =
                undo.pop_if(|_| goes_back).unwrap_or_else(|| mutation(&edges, &mut rng));
            undo.extend((!goes_back).then(|| [add.clone(), remove.clone()]));
            edit(&mut live, &text(&remove), &text(&add));
            for gone in &remove {
                edges.remove(edges.iter().position(|edge| edge == gone).unwrap());
            }
            edges.extend(add);
            let input = Input::from((text(&edges) + &nodes).parse::<Graph>().unwrap());
            let fresh = parser.session(brief()).unwrap().parse(&input).unwrap().verdict();
            let verdict = live.verdict();
            let is_open = [fresh, verdict].contains(&Verdict::Undecided);
            assert!(verdict == fresh || is_open, "{name}, edit {round}: {verdict}, not {fresh}");
            *seen.entry(verdict).or_insert(0) += usize::from(!is_open);
        }
    }
    assert!(seen[&Verdict::Accepted] > 300 && seen[&Verdict::Rejected] > 300, "{seen:?}");
}

#[test]
fn a_diagram_has_the_verdict_of_a_fresh_parse_after_every_edit() {
    let marked = r#"Grammar(start: "Z", labels: (start: "root", shapes: {"circle": "root"}), rules: {
        "tree": "Z() -> root(x) T(x)", "child": "T(y) -> T(y) e(y, z) T(z)", "leaf": "T(y) ->"})"#;
    let (mut rng, mut accepted) = (Rng::with_seed(2), 0);
    for (name, parser) in graph_grammars().chain([("marked", Parser::from_text(marked).unwrap())]) {
        let mut chart = DiagramBuilder::new();
        let mut live = parser.live_diagram(chart.clone(), brief()).unwrap();
        for round in 0..1000 {
            let [a, b, arrow] = [4, 4, 4].map(|most| rng.u8(..most).to_string());
            let (mut edit, before) = (DiagramEdit::new(), chart.clone());
            let mut is_sound = true;
            match rng.u8(..8) {
                0 => {
                    edit.remove_box(&a);
                    is_sound = chart.remove_box(&a);
                }
                1 => {
                    edit.remove_arrow(&arrow);
                    is_sound = chart.remove_arrow(&arrow);
                }
                2 | 3 => {
                    let shape = rng.choice(["rect", "rect", "rect", "circle", "diamond", "group"]);
                    let put = edit.put_box(&a).shape(shape.unwrap()).clone();
                    match chart.box_mut(&a) {
                        Some(draft) => *draft = put,
                        None => *chart.add_box(&a) = put,
                    }
                }
                _ => {
                    let stroke = if rng.u8(..9) == 0 { Stroke::Invisible } else { Stroke::Solid };
                    let put =
                        edit.put_arrow(&arrow, &a, &b).directed(rng.u8(..6) > 0).stroke(stroke);
                    match chart.arrow_mut(&arrow) {
                        Some(draft) => *draft = put.clone(),
                        None => *chart.add_arrow(&a, &b) = put.clone(),
                    }
                }
            }
            is_sound &= chart.build(&Limits::default()).is_ok();
            assert_eq!(live.apply(edit).is_ok(), is_sound, "{name}, edit {round}");
            if !is_sound {
                chart = before;
            }
            let fresh = parser.read_diagram(&chart, &brief()).unwrap();
            let fresh = parser.session(brief()).unwrap().parse(&fresh).unwrap().verdict();
            assert_eq!(live.verdict(), fresh, "{name}, edit {round}: {chart:?}");
            accepted += usize::from(fresh == Verdict::Accepted);
        }
    }
    assert!(accepted > 300, "{accepted}");
}

fn path(length: usize) -> LiveGraph {
    let edges = (0..length).map(|at| format!("e({at}, {}) ", at + 1));
    let graph = format!("root(0) {}", edges.collect::<String>()).parse().unwrap();
    Parser::shipped("trees").unwrap().live_graph(graph, Options::default()).unwrap()
}

#[test]
fn a_large_graph_has_its_fault_at_hand() {
    let mut live = path(5000);
    for (add, message, numbers) in [
        ("e(7, 3)", "2 `e` edges enter node 3, and the grammar allows at most 1", &[3, 5001][..]),
        ("f(7)", "the grammar lacks the label `f` of edge f(7); it has `root` and `e`", &[5002]),
        (
            "root(9)",
            "the graph has 2 `root` edges, and the grammar allows at most 1: edge root(0) and edge root(9)",
            &[0, 5003],
        ),
    ] {
        edit(&mut live, "", add);
        let report = live.glance().unwrap();
        let fault = report.reason().unwrap();
        let mut blamed: Vec<_> =
            fault.edges.iter().map(|&edge| report.input().edge_id(edge)).collect();
        blamed.sort_by_key(|id| format!("{id:?}"));
        assert_eq!((report.engine(), &*fault.message), ("incremental", message));
        assert_eq!(blamed, numbers.iter().copied().map(OwnId::Number).collect::<Vec<_>>());
        edit(&mut live, add, "");
        assert_eq!(live.verdict(), Verdict::Accepted);
    }
}

#[test]
fn a_large_diagram_has_its_fault_at_hand() {
    for (name, message) in [
        (
            "bare-trees",
            r#"several starts: no arrow enters box "0" or box "8", and the grammar allows only 1 such"#,
        ),
        (
            "drawn-flowcharts",
            r#"several starts: the diagram starts at box "0", yet no arrow enters box "8" either"#,
        ),
    ] {
        let mut chart = DiagramBuilder::new();
        (0..=2000).for_each(|at| _ = chart.add_box(&at.to_string()));
        (0..2000).for_each(|at| {
            _ = chart.add_arrow(&at.to_string(), &(at + 1).to_string()).id(&at.to_string())
        });
        let mut live =
            Parser::shipped(name).unwrap().live_diagram(chart, Options::default()).unwrap();
        let mut edit = DiagramEdit::new();
        edit.remove_arrow("7");
        live.apply(edit).unwrap();
        let report = live.glance().unwrap();
        let fault = report.reason().unwrap();
        assert_eq!((report.engine(), &*fault.message), ("incremental", message));
        assert!(fault.boxes.as_ref().unwrap().contains(&"8".to_owned()), "{fault:?}");
    }
}

#[test]
fn only_the_steps_that_an_edit_touches_change() {
    let mut live = path(300);
    let first = live.changes().unwrap().unwrap();
    assert_eq!((first.changed.len(), first.removed.len()), (602, 0));
    edit(&mut live, "e(299, 300)", "");
    assert_eq!(live.changes().unwrap(), None);
    edit(&mut live, "300", "e(299, x)");
    let next = live.changes().unwrap().unwrap();
    let rules: Vec<_> = next.changed.iter().map(|step| &*step.rule).collect();
    assert_eq!(
        (next.root, &rules[..], next.removed.len()),
        (first.root, &["leaf", "child", "child"][..], 2)
    );
    let is_old = |id| first.changed.iter().any(|step| step.id == id);
    assert_eq!(
        next.changed.iter().map(|step| is_old(step.id)).collect::<Vec<_>>(),
        [false, false, true]
    );
}

#[test]
fn an_ambiguous_grammar_keeps_the_steps_too() {
    let arms = (0..200).map(|at| format!("e(s, {at}) e({at}, t) ")).collect::<String>();
    let parser = Parser::shipped("series-parallel").unwrap();
    let mut live = parser.live_graph(arms.parse().unwrap(), Options::default()).unwrap();
    live.changes().unwrap();
    for at in 0..20 {
        edit(&mut live, "", &format!("e(s, x{at}) e(x{at}, t)"));
        let next = live.changes().unwrap().unwrap();
        assert!(next.changed.len() <= 5 && next.removed.is_empty(), "{next:?}");
    }
}

#[test]
fn a_refused_edit_or_a_cancelled_call_changes_nothing() {
    let mut live = path(3);
    for remove in
        ["e(0, 1) e(0, 1)", "e(0, 1) 1", "e(0, 1) nobody", "e(0, 1) e(1, 0)", "e(0, 1) | e(1, 0)"]
    {
        let edit = GraphEdit::from_text(remove, "e(3, 0)", &Limits::default()).unwrap();
        assert!(live.apply(edit).is_err(), "{remove}");
        assert_eq!(live.verdict(), Verdict::Accepted);
    }
    edit(&mut live, "", "e(3, 0)");
    let cancel = live.options_mut().limits.cancel.insert(Cancel::default());
    cancel.cancel();
    assert_eq!(live.verdict(), Verdict::Undecided);
    live.options_mut().limits.cancel = None;
    assert_eq!(live.verdict(), Verdict::Rejected);
}

#[test]
fn a_long_edit_that_is_stopped_changes_nothing() {
    let parser = Parser::shipped("bare-trees").unwrap();
    let mut live = parser.live_graph("e(0, 1)".parse().unwrap(), Options::default()).unwrap();
    let path: String = (0..20_000).map(|at| format!("e({at}, {}) ", at + 1)).collect();
    let edit = || {
        let mut edit = GraphEdit::from_text("", &path, &Limits::default()).unwrap();
        edit.remove_numbered(0).remove_node("1");
        edit
    };
    live.options_mut().limits.time = Some(std::time::Duration::ZERO);
    assert_eq!(live.apply(edit()).unwrap_err().verdict(), Verdict::Undecided);
    live.options_mut().limits.time = None;
    assert_eq!(live.report().unwrap().input().graph().to_string(), "e(0, 1)\n");
    assert_eq!(live.apply(edit()).unwrap(), 1..20_001);
    assert_eq!(live.verdict(), Verdict::Accepted);
}

#[test]
fn a_graph_that_is_too_large_to_follow_is_parsed_afresh() {
    for kib in [200, 500, 1000] {
        let mut live = path(2000);
        live.options_mut().limits.memory = kib << 10;
        assert_eq!(live.verdict(), Verdict::Accepted, "{kib}");
        edit(&mut live, "", "e(2000, 0)");
        assert_eq!(live.verdict(), Verdict::Rejected, "{kib}");
    }
}
