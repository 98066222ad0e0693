use hrg_core::{Graph, Limits};
use hrg_diagram::to_dot;

use crate::{arrows, assert_refused, boxes, read};

#[test]
fn edges_are_those_of_graphviz() {
    for (text, expected) in [
        ("DiGraph { a -> { b c } -> d }", "a>b a>c b>d c>d"),
        ("digraph { subgraph s { a } subgraph s { b } -> c }", "a>c b>c"),
        ("digraph { a, b -> c:port:n }", "a>c b>c"),
        ("strict digraph { a -> b; a -> b [label=x]; b -> a }", "a>b:x b>a"),
        ("strict graph { a -- b -- a }", "a-b"),
        ("digraph { a -> b [key=1] a -> b [key=1] a -> b }", "a>b a>b"),
        ("digraph { a -> b [dir=back] /* -> */ } // end", "a>b"),
        ("digraph { \"a\" + \"b\" -> -1.5 }", "ab>-1.5"),
        ("digraph { { edge [label=in] a -> b } b -> c }", "a>b:in b>c"),
    ] {
        assert_eq!(arrows(&read(text)), expected, "{text}");
    }
}

#[test]
fn labels_are_the_text_that_is_shown() {
    let diagram = read(
        r#"digraph { a [label=<<b>x</b> &lt; y>]; node [shape=Mdiamond]; b [label="\N\nnext"]
           c [shape=record, label="{<p> one|two}"] }"#,
    );
    assert_eq!(
        boxes(&diagram),
        [("x < y", "ellipse"), ("b\nnext", "diamond"), ("one|two", "rectangle")]
    );
}

#[test]
fn a_name_that_hides_a_space_is_warned_of() {
    assert_eq!(read("digraph { a\u{a0}-> \"b\u{a0}c\" }").warnings().len(), 1);
}

#[test]
fn faults_have_their_place() {
    assert_refused("digraph {\n a -- b }", "no `--` edges", (2, 4));
    assert_refused("digraph {\n a -> \"b }", "never closed", (2, 7));
    assert_refused("digraph {\n a -> node }", "double quotes", (2, 7));
}

#[test]
fn what_is_written_reads_back() {
    for text in ["e(a, b) e(b, b) c", "root(a) t(a, b, a) none()", r##"'a  b'('#n0', "x&amp;y")"##]
    {
        let graph: Graph = text.parse().unwrap();
        let again = read(&to_dot(&graph)).into_graph(None, &Limits::default()).unwrap();
        assert_eq!(again.graph().to_string(), graph.to_string());
    }
}

#[test]
fn an_arrow_has_the_text_of_any_label() {
    for (set, expected) in [
        ("xlabel=x", "x"),
        ("taillabel=t", "t"),
        ("taillabel=t, headlabel=h", "t\nh"),
        ("label=\" \", headlabel=h", "h"),
        ("label=<&check;<b>l</b>>, headlabel=h", "✓l"),
    ] {
        for text in [format!("a -> b [{set}]"), format!("edge [{set}] a -> b")] {
            assert_eq!(arrows(&read(&format!("digraph {{ {text} }}"))), format!("a>b:{expected}"));
        }
    }
}

#[test]
fn a_head_at_the_tail_turns_nothing_round() {
    let text = "digraph {\na -> b [dir=back] }";
    assert_eq!(arrows(&read(text)), "a>b");
    assert_eq!(crate::findings(&read(text)), "warning backward-head a b");
}
