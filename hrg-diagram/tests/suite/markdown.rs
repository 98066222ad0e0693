use hrg_core::Limits;
use hrg_diagram::{Diagram, Format, Kind, Paging};

use crate::{arrows, assert_remark, open, read, selected};

const CHART: &str = "```mermaid\ngraph TD\na --> b\n```\n";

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

#[test]
fn every_kind_of_fence() {
    for text in [
        "```{mermaid}\n:caption: Steps\n\ngraph TD\na --> b\n```",
        "```{mermaid}\n---\ncaption: Steps\n---\ngraph TD\na --> b\n```",
        ":::{mermaid}\ngraph TD\na --> b\n:::",
        "::: mermaid\ngraph TD\na --> b\n:::",
        "````{note}\n```{mermaid}\ngraph TD\na --> b\n```\n````",
        "1. Step\n\n    ```mermaid title=x\n    graph TD\n    a --> b\n    ```",
        "=== \"Tab\"\n\n    Text\n\n    ```mermaid\n    graph TD\n\n    a --> b\n    ```",
        "!!! note\n    ??? tip\n        ```mermaid\n        graph TD\n        a --> b\n        ```",
        "<Tabs>\n  <TabItem>\n    ```mermaid\n    graph TD\n\n    a --> b\n    ```\n  </TabItem>",
        "<Tabs>\n\n    ```mermaid\n    graph TD\n    a --> b\n    ```",
        "<Mermaid\n  chart={`graph TD\n  a --> b`}\n/>",
        "{{< mermaid class=\"x\" >}}\ngraph TD\n\n    a --> b\n{{< /mermaid >}}",
        "{{%mermaid%}}graph TD; a --> b{{%/mermaid%}}",
        "{% mermaid %}\ngraph TD\na --> b\n{% endmermaid %}",
        "- > ~~~~mermaid\r\n  > graph TD\r\n  > a --> b",
    ] {
        let diagram = read(text);
        assert_eq!(arrows(&diagram), "a>b", "{text}");
        assert_eq!(&text[diagram[diagram.arrows().next().unwrap()].element().span()], "a --> b");
    }
}

#[test]
fn an_example_of_a_fence_is_no_diagram() {
    let example = "```mermaid\ngraph TD\nx ==> y\n```\n";
    let indented = format!("Write:\n\n    {}\n\n{CHART}", example.replace('\n', "\n    "));
    assert_remark(read(&indented).notes(), "this is no diagram", &indented, 3);
    let comment = format!("<!--\n{example}-->\n\n{CHART}");
    let in_tab =
        format!("=== \"A\"\n\n    ````md\n    {}````\n\n{CHART}", example.replace('\n', "\n    "));
    let hugo = format!("```\n{{{{< mermaid >}}}}\n```\n{{{{</* mermaid */>}}}}\n{CHART}");
    for text in
        [indented, comment, in_tab, hugo, format!("````{{code-block}}\n{example}````\n{CHART}")]
    {
        assert_eq!(selected(&open(&text, Paging::Graphs), Some("all")), [": a>b"], "{text}");
    }
}

#[test]
fn another_kind_of_diagram_hides_nothing() {
    let text = format!("```mermaid\nvenn-beta\n```\n```mermaid\nflowchat\n```\n{CHART}");
    let pages = open(&text, Paging::Graphs);
    assert_eq!(selected(&pages, None), [": a>b"]);
    let slip = ": expected `flowchart` or `graph`, found `flowchat`";
    assert_eq!(selected(&pages, Some("all")), [slip, ": a>b"]);
    let notes = pages.select(Some("all")).unwrap().notes;
    assert_eq!(notes[0].message, "passed over 1 diagram of another kind: 1");
}

#[test]
fn a_fence_in_html_hides_no_later_one() {
    let text =
        format!("<details>\n```mermaid\ngraph TD\n\nx --> y\n```\n</details>\n\n{CHART}{CHART}");
    assert_eq!(selected(&open(&text, Paging::Graphs), Some("all")), [": x>y", ": a>b", ": a>b"]);
}

#[test]
fn a_kind_that_is_not_known_is_another_unless_it_is_a_slip() {
    let kind = |text| open(&format!("```mermaid\n{text}\n```"), Paging::Graphs).kind(0);
    for text in ["usecase\nactor A", "json\n{}", "someday\na --> b", "{{ .Inner }}", ""] {
        assert_eq!(kind(text), Kind::Other, "{text}");
    }
    for text in
        ["Flowchart TD", "grpah LR", "StateDiagram-v2", "a[A] --> b", "%%{init\ngraph\na-->b"]
    {
        assert_eq!(kind(text), Kind::Flowchart, "{text}");
    }
}
