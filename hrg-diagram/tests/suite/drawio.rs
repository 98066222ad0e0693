use base64::Engine;
use hrg_core::{Limit, Limits};
use hrg_diagram::{Diagram, Format};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use crate::{arrows, assert_refused, boxes, packed, page, read, shape};

/// A page with the shape `a`, and `b` in a lane, and these cells.
fn with_shapes(cells: &str) -> String {
    let lane = shape("lane", "1", [100, 0, 300, 300]);
    page(
        &[&shape("a", "1", [0, 0, 40, 40]), &lane, &shape("b", "lane", [50, 50, 40, 40]), cells]
            .concat(),
    )
}

fn edge(id: &str, attributes: &str, [x, y]: [i32; 2]) -> String {
    let geometry =
        format!(r#"<mxGeometry><mxPoint x="{x}" y="{y}" as="targetPoint"/></mxGeometry>"#);
    format!(r#"<mxCell id="{id}" edge="1" parent="1" {attributes}>{geometry}</mxCell>"#)
}

fn compressed(page: &str) -> String {
    let encoded = utf8_percent_encode(page, NON_ALPHANUMERIC).to_string();
    let deflated =
        packed(flate2::read::DeflateEncoder::new(encoded.as_bytes(), Default::default()));
    let text = base64::engine::general_purpose::STANDARD.encode(deflated);
    format!("<mxfile>\n<diagram name=\"P\">{text}</diagram><diagram/></mxfile>")
}

#[test]
fn heads_give_the_direction() {
    for (style, expected) in [
        ("", "a>b"),
        ("startArrow=classic;endArrow=none", "b>a"),
        ("startArrow=oval", "a>b"),
        ("startArrow=block", "a-b"),
        ("endArrow=none", "a-b"),
    ] {
        let cell = edge("e", &format!(r#"source="a" target="b" style="{style}""#), [0, 0]);
        assert_eq!(arrows(&read(&with_shapes(&cell))), expected, "{style}");
    }
}

#[test]
fn objects_and_labels_on_arrows() {
    let diagram = read(&with_shapes(
        r#"<object id="c" label="&lt;b&gt;Odd?&lt;/b&gt;"><mxCell vertex="1" style="rhombus;html=1"/></object>
        <mxCell id="t" vertex="1" parent="e" value="yes"/><mxCell id="e" edge="1" source="c" target="a"/>"#,
    ));
    assert_eq!(arrows(&diagram), "c>a:yes");
    assert_eq!(boxes(&diagram)[3..], [("Odd?", "diamond")]);
}

#[test]
fn a_loose_end_is_attached_or_warned_of() {
    let on_shape = read(&with_shapes(&edge("e", r#"source="a""#, [148, 70])));
    assert_eq!((arrows(&on_shape).as_str(), on_shape.warnings()), ("a>b", &[][..]));
    let in_lane = read(&with_shapes(&edge("e7", r#"source="a""#, [300, 200])));
    assert_eq!(arrows(&in_lane), "");
    assert!(in_lane.warnings()[0].message.contains(r#""e7": it leads from "a" to no shape"#));
    let cells = edge("e", r#"source="a" target="b""#, [0, 0])
        + &edge("f", r#"source="lane" target="e""#, [0, 0]);
    assert_eq!(arrows(&read(&with_shapes(&cells))), "a>b lane>b");
}

#[test]
fn packed_pages_read_like_plain_ones() {
    let plain = with_shapes(&edge("e", r#"source="a" target="b" value="ü""#, [0, 0]));
    let file = compressed(&plain);
    let diagram = read(&file);
    assert_eq!((arrows(&diagram).as_str(), diagram.pages().len()), ("a>b:ü", 2));
    assert_eq!(&file[diagram[diagram.boxes().next().unwrap()].span()], r#"<diagram name="P">"#);
    let svg = format!("<svg content='{}'/>", file.replace('<', "&lt;"));
    assert_eq!(arrows(&read(&svg)), "a>b:ü");
}

#[test]
fn a_page_inflates_only_to_the_size_limit() {
    let mut limits = Limits::default();
    limits.size = 10_000;
    let file = compressed(&page(&" ".repeat(100_000)));
    assert!(file.len() < limits.size);
    let error = Diagram::from_text(&file, Format::Drawio, None, &limits).unwrap_err();
    assert_eq!(error.limit, Some(Limit::Size(10_000)));
}

#[test]
fn faults_have_their_place() {
    assert_refused("<mxfile>\n<diagram>7V1b!</diagram></mxfile>", "not Base64", (2, 1));
    assert_refused("<mxfile>\n<diagram>", "never closed", (2, 1));
    assert_refused("<mxfile>\n<diagram></mxfile>", "expected `</diagram>`", (2, 10));
    assert_refused("<svg/>", "a picture has no boxes", (1, 1));
    assert_refused(&page(&format!("\n{}", shape("a", "a", [0; 4]))), "its own parent", (2, 1));
}
