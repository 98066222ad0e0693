use base64::Engine;
use hrg_core::{Limit, Limits};
use hrg_diagram::{Diagram, Format};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use crate::{arrows, assert_refused, boxes, findings, packed, page, read, shape, styled};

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
    assert_eq!(in_lane.findings()[0].diagnostic.message, r#"this arrow leads from "a" to nothing"#);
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

#[test]
fn an_arrow_at_a_part_belongs_to_the_whole() {
    let (whole, small) = ([0, 100, 90, 90], [10, 10, 20, 20]);
    let part = |parent, style| styled("p", parent, small, "", style);
    let port = part("w", "ellipse").replace("<mxGeometry", "<mxGeometry relative=\"1\"");
    let row = styled("r", "w", small, "", "shape=tableRow") + &part("r", "shape=partialRectangle");
    for (style, part) in [
        ("", port),
        ("swimlane;childLayout=stackLayout", part("w", "text")),
        ("shape=table;childLayout=tableLayout", row),
        ("rhombus", styled("p", "1", [30, 130, 30, 30], "", "text")),
    ] {
        let cells = [&shape("a", "1", [0; 4]), &styled("w", "1", whole, "", style), &part];
        let diagram = read(&page(&(String::from_iter(cells.map(String::as_str)) + &arrow_to("p"))));
        assert_eq!((&*arrows(&diagram), diagram.boxes().len()), ("a>w", 2), "{style}");
    }
}

fn arrow_to(target: &str) -> String {
    edge("e", &format!(r#"source="a" target="{target}""#), [0, 0])
}

#[test]
fn a_shape_has_the_text_that_lies_on_it_or_is_grouped_with_it() {
    let group = styled("g", "1", [0, 100, 90, 90], "", "group");
    let diamond = |parent| styled("q", parent, [0, 0, 90, 60], "", "rhombus");
    let text = |parent, y| styled("t", parent, [20, y, 50, 20], "Paid?", "text");
    let icon = styled("i", "g", [5, 5, 10, 10], "", "ellipse");
    for cells in [
        [diamond("1"), text("1", 20), arrow_to("q")].concat(),
        [group.clone(), diamond("g"), text("g", 70), arrow_to("g")].concat(),
        [group, diamond("g"), icon, text("g", 70), arrow_to("g")].concat(),
    ] {
        let diagram = read(&page(&(shape("a", "1", [500, 0, 9, 9]) + &cells)));
        assert_eq!(
            (&*arrows(&diagram), &boxes(&diagram)[1..]),
            ("a>q", &[("Paid?", "diamond")][..])
        );
    }
}

#[test]
fn a_shape_in_a_lane_or_on_a_frame_stays_a_box() {
    for (parent, style) in [("w", "swimlane"), ("w", "swimlane;childLayout=stackLayout"), ("1", "")]
    {
        let cells = styled("w", "1", [0, 0, 300, 300], "Sales", style)
            + &shape("a", parent, [10, 50, 40, 40])
            + &shape("b", parent, [90, 50, 40, 40]);
        assert_eq!(arrows(&read(&page(&(cells + &arrow_to("b"))))), "a>b");
    }
}

#[test]
fn placeholders_show_the_data_of_the_cell_or_the_file() {
    let object = r#"<object id="e" label="%own% %far% %page% %%own% %none%" placeholders="1" own="yes">
        <mxCell edge="1" source="a" target="b"/></object>"#;
    let text = format!(
        r#"<mxfile vars='{{"far": "no"}}'><diagram name="P">{}</diagram></mxfile>"#,
        with_shapes(object)
    );
    assert_eq!(arrows(&read(&text)), "a>b:yes no P %own% %none%");
}

#[test]
fn a_loose_arrow_is_a_fault_only_on_evidence() {
    let flow = edge("flow", r#"source="a" target="b""#, [0, 0]);
    let (near, far) = ([135, 70], [900, 900]);
    for (attributes, point, expected) in [
        (r#"source="a" value="yes""#, near, "fault loose-arrow a b"),
        (r#"source="a""#, far, "fault loose-arrow a"),
        (r#"source="a" target="deleted""#, far, "fault loose-arrow a"),
        (r#"source="a" value="Report""#, far, "warning loose-arrow a"),
        (r#"target="a""#, far, "warning loose-arrow a"),
        (r#"source="a" style="endArrow=none""#, near, "warning loose-arrow a b"),
        (r#"source="a" style="endArrow=none""#, far, ""),
        (r#"value="Legend""#, far, ""),
        (r#"source="a" target="b" visible="0""#, far, "warning hidden-arrow"),
    ] {
        let diagram = read(&with_shapes(&(edge("e", attributes, point) + &flow)));
        assert_eq!((&*findings(&diagram), diagram.warnings()), (expected, &[][..]), "{attributes}");
    }
}

#[test]
fn a_divider_is_no_loop() {
    for (attributes, point, expected) in [
        (r#"source="lane" target="lane" style="endArrow=none""#, [0, 0], ""),
        (r#"source="a" target="a" style="endArrow=none;exitX=0;entryX=1""#, [0, 0], ""),
        (r#"source="lane""#, [400, 100], ""),
        (r#"source="a" target="a""#, [0, 0], "a>a"),
    ] {
        let diagram = read(&with_shapes(&edge("e", attributes, point)));
        assert_eq!((&*arrows(&diagram), &*findings(&diagram)), (expected, ""), "{attributes}");
    }
}
