use hrg_core::{Limit, Limits};
use hrg_diagram::{Diagram, Format, picture};

use crate::{arrows, page, read, shape, try_read};

fn samples() -> [(Format, String); 8] {
    let cells = ["é", "b"].map(|id| shape(id, "1", [0, 0, 9, 9])).join("\n");
    let chart = "flowchart TD\nsubgraph s[\"S\"]\né{x} --> b@{ shape: cyl }\nend\n";
    [
        (Format::Dot, "digraph {\n{ é [label=<x>] } -> \"b\" }\n".into()),
        (Format::Mermaid, chart.into()),
        (Format::Mermaid, "stateDiagram\nstate \"É\" as é <<choice>>\né --> b\nnote left of b: x".into()),
        (Format::Penman, "# ::id 1\n(b / \"x\"~e.1\n  :r-of (é / y))\n".into()),
        (
            Format::Bpmn,
            "<definitions><process id='p'>\n<startEvent id='é'/><task id='b'/>\n\
             <sequenceFlow sourceRef='é' targetRef='b'/></process></definitions>"
                .into(),
        ),
        (Format::Markdown, format!("# Title\n```mermaid\n{chart}```\n")),
        (Format::Drawio, page(&(cells + r#"<mxCell edge="1" source="é" target="b"/>"#))),
        (
            Format::Graphml,
            "<?xml version='1.0' encoding='UTF-8'?>\n<graphml><graph><node id='é'/><node id='b'/>\n\
             <edge source='é' target='b'/></graph></graphml>"
                .into(),
        ),
    ]
}

#[test]
fn the_content_tells_the_format_however_it_is_saved() {
    for (format, text) in samples() {
        let windows = format!("\r\n{}", text.replace('\n', "\r\n"));
        let utf_16 =
            format!("\u{feff}{windows}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        let latin_1 = windows.chars().map(|c| c as u8).collect();
        for bytes in [text.into_bytes(), utf_16, latin_1] {
            assert_eq!(Format::detect(Some("a.txt"), &bytes), Some(format));
            let (_, diagram) = Diagram::from_bytes(bytes, format, None, &Limits::default());
            assert_eq!(arrows(&diagram.unwrap()).trim_end_matches("::r"), "é>b");
        }
    }
    assert_eq!(Format::detect(Some("A.MMD"), b""), Some(Format::Mermaid));
    for graph in ["", "e(a, b)", "graph(a)", "graph e(a, b)", "pie", "block info"] {
        assert_eq!(Format::detect(None, graph.as_bytes()), None, "{graph}");
    }
}

#[test]
fn a_short_file_cannot_describe_billions_of_arrows() {
    let names: Vec<_> = (0..50_000).map(|n| format!("n{n}")).collect();
    let (set, group) = (names.join(" "), names.join(" & "));
    for text in
        [format!("digraph {{ {{{set}}} -> {{{set}}} }}"), format!("graph TD\n{group} --> {group}")]
    {
        assert_eq!(try_read(&text).unwrap_err().limit, Some(Limit::Edges(Limits::default().edges)));
    }
}

#[test]
fn nesting_is_limited_and_needs_no_stack() {
    let most = Limits::default().depth;
    for [head, open, close, tail] in [
        ["digraph {", "{", "}", "}"],
        ["graph TD\n", "subgraph s\n", "end\n", ""],
        ["<graphml>", "<graph>", "</graph>", "</graphml>"],
    ] {
        let nested = |depth| [head, &open.repeat(depth), &close.repeat(depth), tail].concat();
        assert_eq!(read(&nested(most - 1)).arrows().len(), 0);
        assert_eq!(try_read(&nested(most + 1)).unwrap_err().limit, Some(Limit::Depth(most)));
    }
}

#[test]
fn a_damaged_file_is_read_or_refused_at_a_place_in_it() {
    let (mut rng, limits) = (fastrand::Rng::with_seed(4), Limits::default());
    for (format, text) in samples() {
        let chars: Vec<char> = text.chars().collect();
        for _ in 0..2000 {
            let mut damaged = chars.clone();
            for _ in 0..rng.usize(1..4) {
                let (at, from) = (rng.usize(..=damaged.len()), rng.usize(..chars.len()));
                let end = damaged.len().min(at + rng.usize(..4));
                damaged.splice(at..end, chars[from..].iter().copied().take(rng.usize(..6)));
            }
            let text = String::from_iter(damaged);
            match Diagram::from_text(&text, format, None, &limits) {
                Err(error) => {
                    assert!(error.span.is_none_or(|span| text.get(span).is_some()), "{text}")
                }
                Ok(diagram) => {
                    assert!(diagram.boxes().all(|id| text.get(diagram[id].span()).is_some()));
                    let drawn = diagram.into_graph(None, &limits).unwrap();
                    assert!(!picture::graph(&drawn, &[], &[], "").to_string().contains("NaN"));
                }
            }
        }
    }
}

#[test]
fn a_code_page_is_guessed_and_named() {
    for (label, expected, encoding) in [
        (&b"Pocz\xb9tek, b\xb3\xb9d"[..], "Początek, błąd", "windows-1250"),
        (b"\x8a\x6d\x94\x46\x83\x7b\x83\x5e\x83\x93", "確認ボタン", "Shift_JIS"),
    ] {
        let bytes = [b"graph TD\na[", label, b"]"].concat();
        let (text, diagram) = Diagram::from_bytes(bytes, Format::Mermaid, None, &Limits::default());
        let diagram = diagram.unwrap();
        assert_eq!(crate::boxes(&diagram), [(expected, "rectangle")]);
        crate::assert_remark(diagram.notes(), encoding, &text, 2);
    }
}
