//! The API for editors.

use crate::common::{NOT_PSR, PSR, member, shipped};
use hrg_engine::editor::{EdgeKey, EditError, EditableGraph, Feedback};
use hrg_engine::{Graph, Options, Parser, Scratch};
use itertools::Itertools;

fn editable(graph: &Graph) -> EditableGraph<String> {
    let mut editable = EditableGraph::new();
    let keys = graph
        .nodes()
        .map(|node| editable.add_node(graph.node_name(node).into_owned()))
        .collect_vec();
    for edge in graph.edges() {
        let nodes = graph.attached(edge).iter().map(|node| keys[node.index()]).collect_vec();
        editable.add_edge(graph.label_name(graph.label(edge)), &nodes, ()).unwrap();
    }
    editable
}

fn feedback<N, E>(graph: &EditableGraph<N, E>, parser: &Parser) -> Feedback {
    graph.parse(parser, &Options::default(), &mut Scratch::default())
}

#[test]
fn the_suggestions_include_whichever_edge_is_missing() {
    let (options, mut scratch) = (Options::default(), Scratch::default());
    for name in PSR.into_iter().chain(NOT_PSR) {
        let (parser, mut rejected) = (shipped(name), 0);
        let whole = editable(&member(&parser, if name == "nassi-shneiderman" { 4 } else { 8 }, 3));
        for edge in whole.edges() {
            let mut graph = whole.clone();
            graph.remove_edge(edge);
            let Feedback::Rejected(blame) = graph.parse(&parser, &options, &mut scratch) else {
                continue;
            };
            let terminal = parser.grammar().symbol(whole.label(edge).unwrap()).unwrap();
            let nodes = whole.attached(edge).unwrap().iter().copied().map(Some).collect_vec();
            let mut suggestions = blame.suggestions(&parser, &options).map(Result::unwrap);
            assert!(
                suggestions.any(|found| (found.terminal, &found.nodes) == (terminal, &nodes)),
                "{name}"
            );
            rejected += 1;
        }
        assert!(rejected > 0, "{name}");
    }
}

#[test]
fn keys_survive_edits_and_steps_know_their_edges() {
    let (parser, mut graph) = (shipped("bare-trees"), EditableGraph::new());
    let [gone, a, b, c] = ["gone", "a", "b", "c"].map(|name| graph.add_node(name));
    let [first, ab, bc] =
        [[gone, a], [a, b], [b, c]].map(|nodes| graph.add_edge("e", &nodes, ()).unwrap());
    assert_eq!(graph.remove_node(gone), Some("gone"));
    assert_eq!(graph.add_edge("e", &[gone, a], ()), Err(EditError::NoSuchNode(gone)));

    let Feedback::Accepted(syntax) = feedback(&graph, &parser) else { panic!() };
    let step = syntax.maker(ab).unwrap();
    assert_eq!((step.rule(), step.node("z"), syntax.root().node("x")), ("child", Some(b), Some(a)));
    assert_eq!(step.covered_edges().collect_vec(), [ab, bc]);
    assert!(syntax.maker(first).is_none());

    let ac = graph.add_edge("e", &[a, c], ()).unwrap();
    let Feedback::Rejected(blame) = feedback(&graph, &parser) else { panic!() };
    assert_eq!(
        (blame.edges.iter().copied().sorted().collect_vec(), &blame.nodes),
        ([bc, ac].into_iter().sorted().collect(), &vec![c])
    );
    assert_eq!(blame.message(&graph), "2 `e` edges enter node c, and the grammar allows at most 1");
}

#[test]
fn a_fold_is_safe_at_any_depth() {
    let mut graph = EditableGraph::new();
    for nodes in (0..100_000).map(|_| graph.add_node(())).collect_vec().windows(2) {
        graph.add_edge("e", nodes, ()).unwrap();
    }
    let Feedback::Accepted(syntax) = feedback(&graph, &shipped("bare-trees")) else { panic!() };
    assert_eq!(
        syntax.fold(|step, below: Vec<usize>| step.edges().len() + below.iter().sum::<usize>()),
        99_999
    );
}

#[test]
fn a_rejection_tells_which_parts_did_parse() {
    for (name, text, symbol, part) in [
        (
            "flowcharts",
            "begin(0) pred(0, 1, 2) act(1, 3) act(2, 3) pred(3, 4, 5) end(5)",
            "Stmt",
            &[1, 2, 3][..],
        ),
        ("palindromes", "a(0, 1) b(1, 2) a(2, 3) a(7, 8)", "", &[]),
        ("arithmetic", "n(0, 1) times(1, 2) n(2, 3) plus(3, 4)", "E", &[0, 1, 2]),
    ] {
        let (parser, graph) = (shipped(name), editable(&text.parse().unwrap()));
        let Feedback::Rejected(blame) = feedback(&graph, &parser) else { panic!() };
        let position = |key: &EdgeKey| graph.edges().position(|other| other == *key).unwrap();
        let parts = blame.parts(&parser, &Options::default()).unwrap();
        let found = parts.iter().map(|part| {
            (
                parser.grammar()[part.symbol].name(),
                part.edges.iter().map(position).sorted().collect_vec(),
            )
        });
        assert_eq!(
            found.collect_vec(),
            (!part.is_empty()).then(|| (symbol, part.to_vec())).into_iter().collect_vec(),
            "{name}"
        );
    }
}

#[test]
fn petgraph_goes_in_and_out() {
    let source = petgraph::graph::UnGraph::<(), ()>::from_edges([(1, 0), (2, 0), (2, 3)]);
    let mut graph = EditableGraph::from_petgraph(&source, |_| "e");
    assert!(matches!(feedback(&graph, &shipped("bare-trees")), Feedback::Accepted(_)));
    let nodes = graph.nodes().collect_vec();
    graph.add_edge("t", &nodes[..3], petgraph::graph::EdgeIndex::new(9)).unwrap();
    let back = graph.to_petgraph();
    assert_eq!((back.node_count(), back.edge_count()), (5, 6));
}

#[test]
fn feedback_crosses_threads() {
    let (parser, graph) = (shipped("trees"), editable(&"e(1, 2)".parse().unwrap()));
    let feedback = std::thread::spawn(move || feedback(&graph, &parser)).join().unwrap();
    assert!(matches!(feedback, Feedback::Rejected(_)));
}
