//! The Rust types of a grammar's trees. This file is the program that is compiled against them.

use crate::common::{hrg, root};

mod awkward {
    include!("types/awkward.rs");
}

use awkward::{AnyStep, MatchEitherOrPart, Node, Root};

#[test]
fn the_types_here_are_those_that_the_command_prints() {
    let fresh = hrg(&["convert", "tests/types/awkward.ron", "--to", "rust"], "").out;
    let path = root().join("tests/types/awkward.rs");
    if std::env::var_os("HRG_BLESS").is_some() {
        std::fs::write(&path, &fresh).unwrap();
    }
    assert_eq!(std::fs::read_to_string(path).unwrap().replace('\r', ""), fresh);
    assert_eq!(hrg(&["convert", "json.ebnf", "--to", "rust"], "").code, 2);
}

fn node(node: Node<'_>) -> String {
    match node {
        Node::Leaf(leaf) => format!("leaf {}", leaf.x().id()),
        Node::Pair(pair) => format!("{} and {}", pair.one().label(), pair.two().label()),
    }
}

fn option(view: awkward::Option<'_>) -> String {
    match view {
        awkward::Option::Match(it) => {
            let inner = it.größe().map(|group| option(group.self_2())).collect::<Vec<_>>();
            let other = it.r#else().map_or("-", |edge| edge.label());
            format!("{} {other} [{}]", it.r#type().label(), inner.join("; "))
        }
        awkward::Option::確認(it) => {
            assert_eq!((it.x().is_none(), it.crate_2().is_some()), (true, it.次().is_some()));
            format!("{} asks {}", it.x_2().id(), it.次().map_or("nothing".into(), node))
        }
        awkward::Option::Match2(it) => match it.either_or() {
            MatchEitherOrPart::Edge(edge) => edge.label().to_owned(),
            MatchEitherOrPart::Node(inner) => node(inner),
        },
        awkward::Option::T2Ways(it) => {
            let awkward::Self2::Self2(end) = it.self_2();
            assert!(end.nothing().is_none());
            end.end().label().to_owned()
        }
    }
}

#[test]
fn a_program_reads_a_tree_through_them() {
    let parser = hrg::Parser::load(root().join("tests/types/awkward.ron")).unwrap();
    for (text, meaning) in [
        (include_str!("types/awkward.graph"), "fn a [p asks leaf t; one and two; end]"),
        ("fn(r) e(r, p) e(r, q) ask(p) both(q) left(q)", "fn - [p asks nothing; left]"),
    ] {
        let input = parser.read_text(text).unwrap();
        let report = parser.parse(&input).unwrap();
        let tree = report.tree().unwrap();
        assert_eq!(option(tree.view().unwrap()), meaning);
        assert!(matches!(tree.view(), Some(Root::Match(_))) && tree.view::<Node<'_>>().is_none());
        assert!(tree.walk().all(|step| step.view::<AnyStep<'_>>().is_some()));
    }
}
