use hrg_core::Limits;
use hrg_diagram::{Diagram, DrawnGraph};

use crate::{drawn, grammar, page, read, shape};

pub(crate) fn sorted(drawn: &DrawnGraph) -> String {
    let graph = drawn.graph();
    let mut edges: Vec<_> = graph.edges().map(|edge| graph.show_edge(edge).to_string()).collect();
    edges.sort();
    edges.join(" ").replace(['"', '\''], "")
}

#[test]
fn arrows_take_the_only_terminal_or_their_text() {
    let text = "graph TD\na -- f --> b --> c";
    assert_eq!(sorted(&drawn(text, &grammar("", "to(x, y)"))), "to(a, b) to(b, c)");
    assert_eq!(sorted(&drawn(text, &grammar("", "f(x, y) g(x, y)"))), "e(b, c) f(a, b)");
}

#[test]
fn labels_go_by_class_then_shape_or_text_then_style() {
    let labels = r#"labels: (start: "root", classes: {"k": "p"}, shapes: {"rhombus": "q"},
        texts: {"Yes": "y"}, styles: {"dashed": "d"}),"#;
    let grammar = grammar(labels, "root(x) p(x) q(x) y(x, z) d(x, z)");
    let drawn = drawn("graph TD\nb{B}:::k\na{A} -. YES .-> b -.-> c", &grammar);
    assert_eq!(sorted(&drawn), "d(b, c) p(b) q(a) root(a) y(a, b)");
    assert_eq!(drawn.warnings(), []);
}

#[test]
fn the_root_is_not_a_box_that_lines_join_to_a_head() {
    let grammar = grammar(r#"labels: (start: "root"),"#, "root(x) e(x, y)");
    assert!(sorted(&drawn("graph TD\ne --- d\na --- b --> d", &grammar)).ends_with("root(a)"));
}

#[test]
fn boxes_have_two_nodes_that_speak_of_them() {
    let text = "graph TD\na[First] --- b";
    let drawn = drawn(text, &grammar("diagram: Boxes,", "box(x, y)"));
    assert_eq!(
        sorted(&drawn),
        "arrow(a.out, b.in) | arrow(b.out, a.in) box(a.in, a.out) box(b.in, b.out) start(a.in)"
    );
    let (graph, line) = (drawn.graph(), drawn.graph().edges().last().unwrap());
    let other: Vec<_> =
        graph.other_way(line).unwrap().iter().map(|&n| drawn.node(n).to_string()).collect();
    assert_eq!(other, [r#"exit of box "b""#, r#"entry of box "First""#]);
    assert_eq!(&text[drawn.edge(line).span().unwrap()], "a[First] --- b");
}

#[test]
fn a_styled_subgraph_is_no_box_to_a_grammar() {
    let drawn =
        drawn("graph TD\nsubgraph s\na --> b\nend\nstyle s fill:red", &grammar("", "e(x, y)"));
    assert_eq!((drawn.graph().node_count(), drawn.notes().len()), (2, 1));
}

#[test]
fn a_loop_s_body_comes_first_in_any_order_of_the_file() {
    let grammar = grammar("diagram: Successors,", "act(x, y)");
    let mut lines = ["s --> p", "p -- no --> q", "q --> a", "a --> q", "q --> p", "p -- yes --> t"];
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..50 {
        rng.shuffle(&mut lines);
        let drawn = drawn(&format!("graph TD\n{}", lines.join("\n")), &grammar);
        assert_eq!(sorted(&drawn), "act(a, q) begin(p) end(t) pred(p, q, t) pred(q, a, p)");
    }
}

#[test]
fn blocks_share_corners_except_across_columns() {
    let blocks = [
        ("w", [0, 0, 220, 120]),
        ("c", [20, 30, 201, 30]),
        ("a", [20, 60, 100, 30]),
        ("b", [122, 60, 98, 30]),
        ("d", [20, 90, 100, 30]),
        ("e", [120, 90, 100, 30]),
        ("frame", [-20, -20, 300, 300]),
    ];
    let text = page(&blocks.map(|(id, place)| shape(id, "1", place)).concat());
    let drawn = drawn(&text, &grammar("diagram: Corners,", "stmt(x, y, u, v)"));
    let expected = "cond(w.bend, w.arm, c.sw, c.se) stmt(a.ne, c.se, b.sw, b.se) \
        stmt(a.sw, a.se, w.foot, d.se) stmt(b.sw, b.se, d.se, e.se) stmt(c.sw, a.ne, a.sw, a.se) \
        while(w.nw, w.ne, w.bend, w.arm, w.sw, w.foot)";
    assert_eq!(sorted(&drawn), expected);
    assert!(drawn.notes()[0].message.contains("\"frame\""));
}

#[test]
fn an_automaton_has_its_start_and_final_states() {
    let text = "digraph { q [shape=doublecircle] i [shape=point] i -> p; p -> q [label=a] }";
    let drawn = read(text).into_automaton(&Limits::default()).unwrap();
    assert_eq!(sorted(&drawn), "a(p, q) final(q) start(p)");
}

#[test]
fn a_drawing_with_no_arrows_is_a_picture_unless_its_blocks_are_read() {
    let block = page(&shape("a", "1", [0, 0, 90, 30]));
    let (arrows, corners) =
        (grammar("", "e(x, y)"), grammar("diagram: Corners,", "stmt(x, y, u, v)"));
    assert!(
        drawn(&block, &arrows).is_mere_picture() && drawn(&page(""), &arrows).is_mere_picture()
    );
    assert!(
        !drawn(&block, &corners).is_mere_picture() && !drawn("graph TD", &arrows).is_mere_picture()
    );
}

#[test]
fn a_grammar_of_arrows_alone_takes_a_graph_with_any_labels() {
    let (text, limits) = ("f(a, b) p(b) g(b, c)", Limits::default());
    let of = |grammar| {
        Diagram::of_any_labels(
            &text.parse::<hrg_core::Graph>().unwrap().into(),
            text,
            grammar,
            &limits,
        )
        .unwrap()
    };
    let [alone, more] =
        ["e(x, y)", "e(x, y) p(x)"].map(|rhs| grammar(r#"labels: (arrow: "e"),"#, rhs));
    assert!(of(&more).is_none());
    let drawn = of(&alone).unwrap().into_graph(Some(&alone), &limits).unwrap();
    assert_eq!(sorted(&drawn), "e(a, b) e(b, c)");
    assert_eq!(&text[drawn.edge(drawn.graph().edges().last().unwrap()).span().unwrap()], "g(b, c)");
}
