//! The crate as its users see it.

mod bpmn;
mod data;
mod directives;
mod dot;
mod drawio;
mod files;
mod flat;
mod graphml;
mod json;
mod markdown;
mod mermaid;
mod nesting;
mod pages;
mod penman;
mod pictures;
mod ports;
mod readings;
mod shapes;
mod states;
mod wrappers;

use hrg_core::{Diagnostic, Grammar, Limits};
use hrg_diagram::{Diagram, DrawnGraph, Format, Pages, Paging};

fn try_read(text: &str) -> Result<Diagram, Diagnostic> {
    let format = Format::detect(None, text.as_bytes()).expect("a diagram");
    Diagram::from_text(text, format, None, &Limits::default())
}

#[track_caller]
fn read(text: &str) -> Diagram {
    try_read(text).unwrap()
}

#[track_caller]
fn open(text: &str, paging: Paging) -> Pages {
    let format = Format::detect(None, text.as_bytes()).expect("a diagram");
    Pages::from_text(text.into(), format, paging, &Limits::default()).unwrap()
}

/// The name and the arrows of each page that is meant, such as `first: a>b`.
fn selected(pages: &Pages, wanted: Option<&str>) -> Vec<String> {
    let shown = |page| match pages.read(page, &Limits::default()) {
        Ok(diagram) => format!("{}: {}", pages.name(page), arrows(&diagram)),
        Err(error) => format!("{}: {}", pages.name(page), error.message),
    };
    pages.select(wanted).unwrap().pages.into_iter().map(shown).collect()
}

/// That just one remark has these words, and that it points at this line.
#[track_caller]
fn assert_remark(remarks: &[Diagnostic], words: &str, text: &str, line: usize) {
    let lines = remarks.iter().filter(|remark| remark.message.contains(words));
    let lines: Vec<_> = lines.map(|remark| remark.position(text).unwrap().0).collect();
    assert_eq!(lines, [line], "{remarks:?}");
}

/// Its warnings, and the sentences of its findings.
fn doubts(diagram: &Diagram) -> Vec<Diagnostic> {
    let findings = diagram.findings().iter().map(|finding| &finding.diagnostic);
    diagram.warnings().iter().chain(findings).cloned().collect()
}

/// Its findings, such as `fault loose-arrow a b`.
fn findings(diagram: &Diagram) -> String {
    let shown = diagram.findings().iter().map(|finding| {
        let severity = if finding.is_fault { "fault" } else { "warning" };
        format!("{severity} {} {}", finding.name, finding.boxes.join(" ")).trim_end().to_owned()
    });
    shown.collect::<Vec<_>>().join(", ")
}

/// Its arrows by the ids of their boxes, such as `a>b:text c-d`.
fn arrows(diagram: &Diagram) -> String {
    let shown = diagram.arrows().map(|id| {
        let arrow = &diagram[id];
        let ends: Vec<_> = arrow.ends().iter().map(|&end| diagram[end].id()).collect();
        let ends = ends.join(if arrow.is_directed() { ">" } else { "-" });
        [&ends, arrow.element().text()].join(":").trim_end_matches(':').to_owned()
    });
    shown.collect::<Vec<_>>().join(" ")
}

/// The text and the shape of each box.
fn boxes(diagram: &Diagram) -> Vec<(&str, &str)> {
    diagram.boxes().map(|id| (diagram[id].text(), diagram[id].shape())).collect()
}

#[track_caller]
fn assert_refused(text: &str, words: &str, position: (usize, usize)) {
    let error = try_read(text).unwrap_err();
    assert!(error.to_string().contains(words), "{error}");
    assert_eq!(error.position(text), Some(position), "{error}");
}

/// A grammar with these fields, whose one rule has this right-hand side.
fn grammar(fields: &str, rhs: &str) -> Grammar {
    let text = format!(r#"Grammar(start: "Z", {fields} rules: {{ "all": "Z() -> {rhs}" }})"#);
    Grammar::from_ron(&text).unwrap()
}

fn drawn(text: &str, grammar: &Grammar) -> DrawnGraph {
    read(text).into_graph(Some(grammar), &Limits::default()).unwrap()
}

/// A draw.io page with these cells on its layer.
fn page(cells: &str) -> String {
    format!(
        r#"<mxGraphModel><root><mxCell id="0"/><mxCell id="1" parent="0"/>{cells}</root></mxGraphModel>"#
    )
}

fn shape(id: &str, parent: &str, [x, y, width, height]: [i32; 4]) -> String {
    let geometry = format!(r#"<mxGeometry x="{x}" y="{y}" width="{width}" height="{height}"/>"#);
    format!(r#"<mxCell id="{id}" vertex="1" parent="{parent}">{geometry}</mxCell>"#)
}

/// A draw.io shape with a text and a style.
fn styled(id: &str, parent: &str, place: [i32; 4], text: &str, style: &str) -> String {
    shape(id, parent, place)
        .replace(" vertex", &format!(r#" value="{text}" style="{style}" vertex"#))
}

fn packed(mut encoder: impl std::io::Read) -> Vec<u8> {
    let mut bytes = Vec::new();
    encoder.read_to_end(&mut bytes).unwrap();
    bytes
}

/// Its edges in the order of their texts, with no quotes.
fn edges(drawn: &DrawnGraph) -> Vec<String> {
    let graph = drawn.graph();
    let shown = graph.edges().map(|edge| graph.show_edge(edge).to_string().replace('"', ""));
    itertools::sorted(shown).collect()
}

/// The data of its boxes and then of its arrows, such as `a: k=1 l=2`.
fn data(diagram: &Diagram) -> Vec<String> {
    let arrows = diagram.arrows().map(|id| diagram[id].element());
    let all = diagram.boxes().map(|id| &diagram[id]).chain(arrows);
    let shown = all.filter(|it| it.data().next().is_some()).map(|it| {
        let pairs = it.data().map(|(key, value)| format!(" {key}={value}"));
        format!("{}:{}", it.id(), pairs.collect::<String>())
    });
    shown.collect()
}
