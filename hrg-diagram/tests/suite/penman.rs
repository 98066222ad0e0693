use hrg_core::{Graph, Limits};
use hrg_diagram::{DrawnGraph, Paging, to_penman};

use crate::{arrows, assert_refused, assert_remark, drawn, grammar, open, read, selected};

fn plain(text: &str) -> DrawnGraph {
    read(text).into_graph(None, &Limits::default()).unwrap()
}

/// Its edges, such as `boy(b)`, with no quotes added.
fn edges(graph: &Graph) -> Vec<String> {
    let shown = |edge| {
        let nodes: Vec<_> = graph.attached(edge).iter().map(|&it| graph.node_name(it)).collect();
        format!("{}({})", graph.label_name(graph.label(edge)), nodes.join(" "))
    };
    graph.edges().map(shown).collect()
}

#[test]
fn concepts_constants_and_roles_are_edges() {
    let text = r#"(w / want~e.1 :ARG0~e.2 b :ARG1-of (b / boy :name "A (\"b\")"~3) :polarity -)"#;
    let concepts = ["want(w)", "boy(b)", r#""A (\"b\")"(b:name)"#, "-(w:polarity)"];
    let roles = [":ARG0(w b)", ":ARG1(b w)", ":name(b b:name)", ":polarity(w w:polarity)"];
    assert_eq!(edges(plain(text).graph()), [concepts, roles].concat());
    let topped = drawn("(a / x :r (b / y))", &grammar(r#"labels: (start: "top"),"#, "top(x)"));
    assert_eq!(edges(topped.graph()), ["top(a)", "x(a)", "y(b)", ":r(a b)"]);
}

#[test]
fn some_roles_only_look_inverse_and_a_repeated_one_stays() {
    let text = "(a / x :consist-of (b / y) :consist-of-of b :prep-out-of b :r b :r b :s 1 :s 1)";
    let expected = "a>b::consist-of b>a::consist-of a>b::prep-out-of a>b::r a>b::r";
    assert_eq!(arrows(&read(text)), format!("{expected} a>a:s::s a>a:s:6::s"));
}

#[test]
fn a_bad_graph_spoils_no_other() {
    let text = "# A corpus\n\n# ::id one ::date x\n(a / x :r (b / y)\n\n# ::id two\n(a / x :r a))\n\n\
        # ::id three\n(a / x :r \"open)\n\n# ::snt (\n# ::id four\n(a / x :r a)\n(c / z :r c)";
    let expected = [
        "one: this `(` is never closed",
        "two: expected the end of the graph, found `)`",
        "three: this string is not closed on its line",
        "four: a>a::r",
        ": c>c::r",
    ];
    assert_eq!(selected(&open(text, Paging::Graphs), None), expected);
}

#[test]
fn faults_have_their_place() {
    assert_refused("(a / x\n  :r (a / y))", "`a` is defined twice", (2, 7));
    assert_refused("(a / x :r b c)", "expected a role or `)`", (1, 13));
    let text = "(a / x\n  :r)";
    assert_remark(&crate::doubts(&read(text)), "it has no value", text, 2);
}

#[test]
fn a_graph_is_written_back_as_it_was() {
    let text = "# ::id 1\n(a / x\n    :r c\n    :s-of (b / y\n        :t (c / \"z z\")\n        \
        :u-of a)\n    :n 1)\n";
    assert_eq!(to_penman(&plain(text)).unwrap(), text);
}

#[test]
fn any_connected_graph_of_concepts_and_roles_reads_back() {
    let mut rng = fastrand::Rng::with_seed(16);
    for _ in 0..300 {
        let count = rng.usize(1..7);
        let mut text = String::from_iter((0..count).map(|node| format!("c{}(n{node}) ", node % 3)));
        for node in 1..count + rng.usize(..4) {
            let mut ends = [node % count, rng.usize(..node.min(count))];
            rng.shuffle(&mut ends);
            text += &format!("\":r{}\"(n{}, n{}) ", rng.u8(..2), ends[0], ends[1]);
        }
        let graph: Graph = text.parse().unwrap();
        let mut before = edges(&graph);
        let mut after = edges(plain(&to_penman(&graph.into()).unwrap()).graph());
        before.sort();
        after.sort();
        assert_eq!(before, after);
    }
}

#[test]
fn other_graphs_are_refused() {
    for (text, words) in
        [("e(a, b, c)", "one node or two"), ("x(a) y(a)", "one concept"), ("x(a) y(b)", "the top")]
    {
        let error = to_penman(&text.parse::<Graph>().unwrap().into()).unwrap_err();
        assert!(error.message.contains(words), "{error}");
    }
}

#[test]
fn a_grammar_with_one_label_for_arrows_sees_only_those() {
    let grammar = crate::grammar(r#"labels: (arrow: "to"),"#, "to(x, y)");
    let drawn = crate::drawn("(w / wish :ARG0 (i / i) :ARG1-of (g / go))", &grammar);
    assert_eq!(drawn.graph().to_string(), "to(w, i)\nto(g, w)\n");
}
