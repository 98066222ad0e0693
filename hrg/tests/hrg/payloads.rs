//! An editor's own values come back from the tree, and graphs go to and from petgraph.

use hrg::{
    DiagramBuilder, DiagramEdit, Graph, GraphEdit, LiveGraph, Options, Parser, Verdict, Vertex,
};
use petgraph::graph::{EdgeIndex, UnGraph};

fn empty(grammar: &str) -> LiveGraph {
    Parser::shipped(grammar).unwrap().live_graph(Graph::default(), Options::default()).unwrap()
}

#[test]
fn a_payload_lasts_as_long_as_its_node_or_edge() {
    let (mut live, mut edit) = (empty("bare-trees"), GraphEdit::new());
    edit.add_node_with("gone", 'g').add_node_with("a", 'a').add_edge_with("e", &["gone", "a"], 1);
    edit.add_edge("e", &["a", "b"]).add_edge_with("e", &["b", "c"], 3);
    live.apply(edit).unwrap();
    let before = live.snapshot().unwrap();

    let mut edit = GraphEdit::new();
    edit.remove_numbered(0).remove_node("gone");
    live.apply(edit).unwrap();
    let mut refused = GraphEdit::new();
    refused.add_node_with("a", 'x').remove_numbered(0);
    assert!(live.apply(refused).is_err());
    let mut edit = GraphEdit::new();
    edit.add_edge_with("e", &["c", "gone"], 4);
    live.apply(edit).unwrap();

    let report = live.report().unwrap();
    let edges = report.tree().unwrap().all_edges();
    let found = edges.map(|edge| {
        let ends: Vec<_> = edge.nodes().map(|node| node.payload::<char>().copied()).collect();
        (edge.payload::<i32>().copied(), ends[0], ends[1])
    });
    let mut found: Vec<_> = found.collect();
    found.sort();
    assert_eq!(found, [(None, Some('a'), None), (Some(3), None, None), (Some(4), None, None)]);

    let first = before.graph().edges().next().unwrap();
    assert_eq!((before.edge_payload(first), before.edge_payload::<u8>(first)), (Some(&1), None));
    let parser = Parser::shipped("bare-trees").unwrap();
    let elsewhere = std::thread::spawn(move || parser.parse(&before).unwrap().verdict());
    assert_eq!(elsewhere.join().unwrap(), Verdict::Accepted);
}

#[test]
fn boxes_and_arrows_have_their_payloads_in_the_tree_and_in_a_fault() {
    for grammar in ["bare-trees", "drawn-flowcharts"] {
        let parser = Parser::shipped(grammar).unwrap();
        let mut live = parser.live_diagram(DiagramBuilder::new(), Options::default()).unwrap();
        let mut edit = DiagramEdit::new();
        edit.put_box_with("a", 1);
        edit.put_box_with("b", 2);
        edit.put_arrow_with("a", "a", "b", 3);
        live.apply(edit).unwrap();
        let mut edit = DiagramEdit::new();
        edit.put_box("b").text("Renamed");
        live.apply(edit).unwrap();
        let report = live.report().unwrap();
        let arrow = report.tree().unwrap().all_edges().find(|it| it.payload() == Some(&3)).unwrap();
        let ends: Vec<_> = arrow.nodes().map(|node| node.payload::<i32>()).collect();
        assert_eq!(ends, [Some(&1), Some(&2)], "{grammar}");

        let mut edit = DiagramEdit::new();
        edit.put_box_with("stray", 4);
        live.apply(edit).unwrap();
        let report = live.glance().unwrap();
        let mut blamed = report.faults()[0].nodes.iter();
        assert!(blamed.any(|&node| report.input().node_payload(node) == Some(&4)), "{grammar}");
    }
}

#[test]
fn petgraph_goes_in_and_out() {
    let source = UnGraph::<(), ()>::from_edges([(1, 0), (2, 0), (2, 3)]);
    let mut live = empty("bare-trees");
    live.apply(GraphEdit::from_petgraph(&source, |_| "e")).unwrap();
    let report = live.report().unwrap();
    let edges = report.tree().unwrap().all_edges();
    let mut ids: Vec<EdgeIndex> = edges.map(|edge| *edge.payload().unwrap()).collect();
    ids.sort();
    assert!(ids.into_iter().eq(source.edge_indices()));

    let mut edit = GraphEdit::new();
    edit.add_edge("t", &["0", "1", "2"]);
    live.apply(edit).unwrap();
    let back = live.snapshot().unwrap().to_petgraph();
    assert_eq!((back.node_count(), back.edge_count()), (5, 6));
    assert!(matches!(back.node_weights().last(), Some(Vertex::Edge(_))));
}

#[test]
fn the_changes_of_a_flow_are_the_steps_of_its_tree() {
    let mut chart = DiagramBuilder::new();
    ["a", "b", "c"].into_iter().for_each(|id| _ = chart.add_box(id));
    [["a", "b"], ["b", "a"], ["b", "c"]].into_iter().for_each(|[a, b]| _ = chart.add_arrow(a, b));
    let parser = Parser::shipped("flow").unwrap();
    let mut live = parser.live_diagram(chart, Options::default()).unwrap();
    let changed = live.changes().unwrap().unwrap().changed;
    let rules: Vec<_> = changed.iter().map(|step| &*step.rule).collect();
    let mut expected = Vec::new();
    let report = live.report().unwrap();
    report.tree().unwrap().fold(|step, _| expected.push(step.rule()));
    assert!(rules == expected && rules.contains(&"loop"), "{rules:?}");
}
