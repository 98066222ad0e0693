use hrg_core::Limits;
use hrg_diagram::Paging;

use crate::{arrows, assert_remark, drawn, grammar, open, read, selected};

#[test]
fn one_page_is_read_with_a_note_and_all_without() {
    let pages =
        open("digraph one { a -> b }\ndigraph two { c -> }\ndigraph { e -> f }", Paging::Graphs);
    assert_eq!(selected(&pages, None), ["one: a>b"]);
    assert_eq!(pages.select(None).unwrap().notes[0].message, "read page 1 (\"one\") of 3");
    let all = ["one: a>b", "two: expected a node or a subgraph, found `}`", ": e>f"];
    assert_eq!(selected(&pages, Some("all")), all);
    assert_eq!(pages.select(Some("all")).unwrap().notes, []);
}

#[test]
fn a_page_may_be_called_all() {
    let pages = open("digraph { a -> b } digraph all { c -> d }", Paging::Graphs);
    assert_eq!(selected(&pages, Some("all")), ["all: c>d"]);
}

#[test]
fn each_outermost_cluster_is_a_page() {
    let text = "digraph {
        subgraph cluster_f { label=\"f ()\"; subgraph cluster_loop { label=loop; a } a -> b }
        { subgraph cluster_g { c d } }
        c -> d
        b -> c
        lone }";
    let pages = open(text, Paging::Clusters);
    assert_eq!(selected(&pages, None), ["f (): a>b", "cluster_g: c>d"]);
    assert_eq!(selected(&pages, Some("2")), ["cluster_g: c>d"]);
    let notes = pages.select(None).unwrap().notes;
    assert_remark(&notes, "1 arrow that no one cluster holds", text, 5);
    assert_remark(&notes, "1 node in no cluster", text, 6);
    assert_eq!(selected(&open("digraph g { a -> b }", Paging::Clusters), None), ["g: a>b"]);
}

#[test]
fn an_invisible_arrow_is_layout_unless_the_grammar_names_it() {
    let sees = grammar(r#"labels: (styles: {"invisible": "i"}),"#, "e(x, y) i(y, x)");
    for text in [
        "digraph { a -> b\nb -> a [style=invis] }",
        "digraph { a -> b\nb -> a [color=transparent] }",
        "graph TD; a --> b\nb --> a; linkStyle 1 stroke-width:0px",
    ] {
        let blind = drawn(text, &grammar("", "e(x, y)"));
        assert_eq!(blind.graph().to_string(), "e(a, b)\n");
        assert_remark(blind.notes(), "left out 1 invisible arrow", text, 2);
        assert_eq!(drawn(text, &sees).graph().to_string(), "e(a, b)\ni(b, a)\n");
        assert_eq!(
            read(text).into_graph(None, &Limits::default()).unwrap().graph().edge_count(),
            2
        );
    }
    let text = "graph TD; a --> b ~~~ a";
    assert_eq!((&*arrows(&read(text)), drawn(text, &sees).graph().edge_count()), ("a>b", 2));
}
