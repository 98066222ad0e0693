use hrg_core::Limits;
use hrg_diagram::{Diagram, Format, Stroke};

use crate::{arrows, assert_refused, boxes, read};

#[test]
fn every_spelling_of_a_link() {
    for (links, expected) in [
        (&["-->", "---->", "==>", "-.->", "-...->", "--x", "--o", " e1@-->"][..], "a>b"),
        (&["---", "===", "-.-", "<-->", " x--x", " o--o", "<==>", "<-.->"], "a-b"),
        (&["-->|a-1|", "--> |\"a-1\"|", "--a-1-->", "== a-1 ==>", "-. a-1 .->"], "a>b:a-1"),
        (&["<-- hi -->", "-- hi ---", "---|hi|"], "a-b:hi"),
        (&["~~~"], ""),
    ] {
        for link in links {
            for text in [format!("graph TD\na{link}b"), format!("graph LR;a\n {link}\n b;")] {
                assert_eq!(arrows(&read(&text)), expected, "{text}");
            }
        }
    }
}

#[test]
fn groups_chains_and_other_statements() {
    let text = "---\ntitle: T\n---\n%%{init: {'a': '-->'}}%%\nflowchart LR\n%% x --> y\n\
        subgraph s [The title]\n direction TB\n a & b-1 --> c.d -.-> e\nend\nclassDef k fill:#f9f;\n\
        class a,e k\nclick a \"x;y\"\naccTitle: p --> q\ne e1@--> s\ne1@{ animate: true }\n";
    let diagram = read(text);
    assert_eq!(arrows(&diagram), "a>c.d b-1>c.d c.d>e e>s");
    assert_eq!(boxes(&diagram)[4..], [("The title", "group")]);
    assert_eq!(diagram.boxes().filter(|&id| diagram[id].classes().eq(["k"])).count(), 2);
    let dotted = diagram[diagram.arrows().nth(2).unwrap()].element();
    assert_eq!((dotted.stroke(), &text[dotted.span()]), (Stroke::Dotted, "c.d -.-> e"));
}

#[test]
fn shapes_and_texts() {
    let diagram = read(
        "graph TD\na{\"x[0] #quot;#35;\"}\nb([one<br/>two])\nc[/in/]\nd(((z)))\n\
         e@{ shape: cyl, label: \"a, b\" }\nf[\"`**bold**`\"]\ng[\"<a href=\"u\">link</a>\"]",
    );
    let expected = [
        ("x[0] \"#", "diamond"),
        ("one\ntwo", "stadium"),
        ("in", "parallelogram"),
        ("z", "double-circle"),
        ("a, b", "cylinder"),
        ("bold", "rectangle"),
        ("link", "rectangle"),
    ];
    assert_eq!(boxes(&diagram), expected);
}

#[test]
fn faults_have_their_place() {
    assert_refused("sequenceDiagram\n A->>B: hi", "not a flowchart", (1, 1));
    assert_refused("graph TD\n a[f(x)]", "double quotes", (2, 5));
    assert_refused("graph TD\n a -> b", "arrows are written", (2, 4));
    assert_refused("graph TD\n a -- b", "plain line", (2, 4));
    assert_refused("graph TD\n a --> end", "cannot be the id", (2, 8));
    assert_refused("graph TD\n subgraph s\n a", "has no `end`", (2, 2));
    assert_refused("graph TD\n a -->", "the id of a box", (2, 7));
}

#[test]
fn markdown_has_a_page_for_each_block() {
    let text = "````text\n```mermaid\ngraph TD\nno --> no\n```\n````\n```mermaid\npie\n```\n\
        # One\n~~~ mermaid\ngraph TD\na --> b\n~~~\n# Two\n> ```mermaid\n> graph TD\n> c --> d\n> ```\n";
    let first = read(text);
    assert_eq!((arrows(&first).as_str(), first.pages().len()), ("a>b", 3));
    assert!(first.notes()[0].to_string().starts_with("read page 2 (\"One\") of 3; pick another"));
    let page = |page| Diagram::from_text(text, Format::Markdown, Some(page), &Limits::default());
    for name in ["3", "two"] {
        let last = page(name).unwrap();
        assert_eq!(&text[last[last.arrows().next().unwrap()].element().span()], "c --> d");
    }
    assert!(page("4").unwrap_err().message.contains("no page"));
}
