//! Groups, arrows with two heads and notes, as a grammar sees them.

use crate::readings::sorted;
use crate::{drawn, grammar, page, shape, styled};

fn seen(text: &str) -> String {
    let edges = sorted(&drawn(text, &grammar("", "e(x, y)")));
    edges.replace("e(", "").replace(", ", ">").replace(')', "")
}

#[test]
fn an_arrow_enters_a_subgraph_at_its_first_boxes_and_leaves_at_its_last() {
    for (inside, expected) in [
        ("a --> b", "a>b b>z s>a"),
        ("", "g>z s>g"),
        ("a; b", "g#in>a g#in>b g#out>z a>g#out b>g#out s>g#in"),
        ("a --> q{Q} --> b --> a", "a>q b>a q>b q>z s>a"),
        ("b --> c; a --> b", "a>b b>c c>z s>a"),
        ("subgraph h; a --> b; end; h --> c", "a>b b>c c>z s>a"),
        ("subgraph h; a; end; subgraph i; b; end; i --> h", "a>z b>a s>b"),
        ("a --> b --> a; g --> b", "g#in>b a>b b>a b>z s>g#in"),
        ("a --> b; n@{ shape: text }", "a>b b>z s>a"),
    ] {
        let text = format!("graph TD\ns --> g --> z\nsubgraph g\n{inside}\nend");
        assert_eq!(seen(&text), expected, "{inside}");
    }
    assert_eq!(seen("graph TD\nsubgraph g\na --> b\nend\ng --> g"), "a>b b>a");
    assert_eq!(seen("graph TD\nsubgraph g\na\nend\nsubgraph h\na --> b\nend\ns --> h"), "a>b s>b");
    assert_eq!(seen("graph TD\nsubgraph g\nh; a\nend\nsubgraph h\ng; b\nend\ns --> h"), "s>b");
}

#[test]
fn arrows_between_subgraphs_are_not_multiplied_and_keep_their_names() {
    let boxes = |name: &str| (0..100).map(|at| format!("{name}{at}\n")).collect::<String>();
    let (g, h) = (boxes("a"), boxes("b"));
    let text = format!("graph TD\nsubgraph g [Build]\n{g}end\nsubgraph h\n{h}end\ng --> h");
    let drawn = drawn(&text, &grammar("", "e(x, y)"));
    let edges: Vec<_> = drawn.graph().edges().map(|edge| drawn.edge(edge).to_string()).collect();
    assert_eq!((edges.len(), &*edges[0]), (201, r#"arrow "Build" -> "h""#));
}

#[test]
fn other_formats_have_groups_too() {
    let edge = |a, b| format!(r#"<mxCell id="{a}{b}" edge="1" source="{a}" target="{b}"/>"#);
    let cells = [
        styled("g", "1", [0, 0, 300, 300], "Lane", "swimlane"),
        shape("a", "g", [10, 50, 50, 50]),
        shape("b", "g", [100, 50, 50, 50]),
        shape("logo", "g", [200, 50, 50, 50]),
        shape("s", "1", [400, 0, 50, 50]),
        edge("a", "b") + &edge("s", "g"),
    ];
    let graphml = r#"<graphml><graph><node id="s"/><node id="g"><graph><node id="a"/><node id="b"/>
        </graph></node><edge source="s" target="g"/><edge source="a" target="b"/></graph></graphml>"#;
    let dot = "digraph { compound=true subgraph cluster { a -> b } s -> b [lhead=cluster] }";
    let anchored = dot.replace("a -> b", "x [style=invis] a -> b").replace("s -> b", "s -> x");
    for text in [&page(&cells.concat()), graphml, dot, &anchored] {
        assert_eq!(seen(text), "a>b s>a", "{text}");
    }
    assert_eq!(seen(&dot.replace("compound=true", "")), "a>b s>b");
}

#[test]
fn two_heads_lead_both_ways() {
    let drawio = shape("a", "1", [0, 0, 9, 9]) + &shape("b", "1", [50, 0, 9, 9]);
    let drawio =
        drawio + r#"<mxCell id="e" edge="1" source="a" target="b" style="startArrow=open"/>"#;
    for text in ["graph TD\na <--> b", "digraph { a -> b [dir=both] }", &page(&drawio)] {
        assert_eq!(seen(text), "a>b b>a", "{text}");
    }
    assert_eq!(seen("digraph { a -> b [dir=both arrowtail=diamond] }"), "a>b");
}

#[test]
fn a_note_on_a_line_is_left_out_unless_the_grammar_asks_for_it() {
    let mermaid = "graph TD\na --> b\nb -.- n@{ shape: comment }";
    assert_eq!(seen(mermaid), "a>b");
    assert_eq!(seen("digraph { n [shape=note] a -> b; n -> b [arrowhead=none] }"), "a>b");
    assert_eq!(seen("digraph { n [shape=note] a -> b; n -> b }"), "a>b n>b");
    assert_eq!(seen("graph { n [shape=plain] a -- n }"), "a>n | n>a");
    let asks = grammar(r#"labels: (shapes: {"comment": "note"}),"#, "e(x, y) note(y)");
    assert!(sorted(&drawn(mermaid, &asks)).ends_with("note(n)"));
}
