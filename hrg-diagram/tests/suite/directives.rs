//! `hrg: skip` and `hrg: allow` in each format's comments.

use hrg_core::Limits;
use hrg_diagram::Paging;

use crate::{assert_remark, open, page, read, styled};

/// A diagram in each format, and in each kind of comment, with this text there.
fn commented(text: &str) -> Vec<String> {
    let process =
        r#"<task id="a"/><task id="b"/><sequenceFlow id="f" sourceRef="a" targetRef="b"/>"#;
    vec![
        format!("%% {text}\ngraph TD\na --> b"),
        format!("graph TD\na --> b %%{text}"),
        format!("stateDiagram\n  %% {text} -- it is a draft\n[*] --> a"),
        format!("// {text}\ndigraph {{ a }}"),
        format!("digraph {{ a /*\n * {text} */ }}"),
        format!("digraph {{ a }}\n# {text}"),
        format!("# {text}\n(a / b)"),
        format!("<!-- {text} --><graphml><graph/></graphml>"),
        format!("<definitions><process><!--{text}-->{process}</process></definitions>"),
        page(&format!("<!-- {text} -->")),
        page(&styled("t", "1", [0, 0, 9, 9], text, "text")),
    ]
}

#[test]
fn each_kind_of_comment_holds_directives() {
    for text in commented("hrg: skip") {
        assert!(read(&text).is_skipped(), "{text}");
    }
    for text in commented("hrg: allow two-exits, reached") {
        let diagram = read(&text);
        let [(first, _), (second, span)] = diagram.allowed() else { panic!("{text}") };
        assert_eq!((&**first, &**second, diagram.is_skipped()), ("two-exits", "reached", false));
        assert!(text[span.clone()].contains("reached"), "{text}");
    }
    let text = "graph TD\n%% hrg: alow reached";
    assert_remark(read(text).warnings(), "means nothing", text, 2);
}

#[test]
fn a_label_is_no_comment() {
    for text in ["graph TD\na[\"%% hrg: skip \"]", "digraph { a [label=\"// hrg: skip \"] }"] {
        assert!(!read(text).is_skipped(), "{text}");
    }
}

#[test]
fn a_directive_is_for_its_own_diagram_which_need_not_be_readable() {
    for text in [
        "```mermaid\ngraph TD\n```\n```mermaid\ngraph TD\na -> [\n%% hrg: skip\n```",
        "digraph { a }\n// hrg: skip\ndigraph { b }",
        "<graphml><graph/><graph><!-- hrg: skip --></graph></graphml>",
    ] {
        let pages = open(text, Paging::Graphs);
        let is_skipped = |page| pages.read(page, &Limits::default()).unwrap().is_skipped();
        assert_eq!([0, 1].map(is_skipped), [false, true], "{text}");
    }
}
