use hrg_core::{Derivation, EdgeId, Grammar, Graph, Limits, NodeId};
use hrg_diagram::DrawnGraph;
use hrg_diagram::picture::{self, Digraph, Picture};
use xmlparser::{Token, Tokenizer};

use crate::{drawn, grammar};

/// The texts in it, having checked that nothing in it could clash with a page or act on one.
fn texts(picture: &Picture) -> Vec<String> {
    let (svg, mut texts) = (picture.to_string(), Vec::new());
    for token in Tokenizer::from(&*svg) {
        match token.unwrap() {
            Token::ElementStart { local, .. } => {
                assert!(["svg", "g", "title", "rect", "path", "text"].contains(&local.as_str()));
            }
            Token::Attribute { local, .. } => assert!(!["id", "class", "href"].contains(&&*local)),
            Token::Text { text } if !text.trim().is_empty() => texts.push(text.to_string()),
            _ => {}
        }
    }
    texts
}

#[test]
fn text_stays_text() {
    let (text, escaped) = ("<b id=\"x\">&\u{1}", "&lt;b id=&quot;x&quot;&gt;&amp; ");
    let mut digraph = Digraph::downward();
    let node = digraph.node(text, None);
    digraph.edge(node, node, text, None);
    assert_eq!(texts(&digraph.picture()), [escaped; 2]);
    let drawn = drawn("digraph { \"<a>\" }", &grammar("", "e(x, y)"));
    assert_eq!(texts(&picture::fault(&drawn, &[], &[], text)), ["&lt;a&gt;", escaped]);
}

#[test]
fn a_list_is_one_region() {
    let grammar = Grammar::from_ron(
        r#"Grammar(start: "Z", rules: { "all": "Z() -> P(x, y)",
            "step": "P(x, y) -> e(x, y)", "path": "P(x, y) -> e(x, z) P(z, y)" })"#,
    )
    .unwrap();
    let drawn = drawn("digraph { a -> b -> c -> d -> e }", &grammar);
    let (rule, node) = (|name| grammar.rule(name).unwrap(), NodeId::new);
    let mut derivation = Derivation::default();
    let mut rest = derivation.push(rule("step"), [3, 4].map(node), [EdgeId::new(3)], []);
    for at in (0..3).rev() {
        rest = derivation.push(rule("path"), [at, 4, at + 1].map(node), [EdgeId::new(at)], [rest]);
    }
    derivation.push(rule("all"), [0, 4].map(node), [], [rest]);
    derivation.verify(&grammar, drawn.graph()).unwrap();
    let texts = texts(&picture::tree(
        &drawn,
        &grammar,
        &hrg_core::FlatTree::of(&derivation, &grammar, &drawn),
    ));
    assert_eq!(texts.iter().filter(|text| *text == "path").count(), 1);
}

#[test]
fn of_a_large_graph_only_the_fault_is_drawn() {
    let path: String = (0..5000).map(|n| format!("e({n}, {}) ", n + 1)).collect();
    let drawn = DrawnGraph::from(Graph::from_text(&path, &Limits::default()).unwrap());
    let near = picture::fault(&drawn, &[EdgeId::new(2500)], &[], "");
    let shown = texts(&near);
    assert!(shown.contains(&"2497".into()) && !shown.contains(&"2400".into()));
    assert!(near.omission().unwrap().contains("only those near"));
    let none = picture::fault(&drawn, &[], &[], "");
    assert_eq!(none.omission(), Some("5001 nodes and 5000 edges are too many to draw"));
}
