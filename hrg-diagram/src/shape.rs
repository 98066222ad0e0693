//! One name for each shape, whatever a format calls it.

/// Each common name, then its names in DOT, Mermaid, draw.io and yEd.
const SHAPES: [(&str, &str); 16] = [
    ("rectangle", "box rect square proc process record rectangle3d label"),
    ("rounded", "event mrecord roundrectangle"),
    ("stadium", "pill terminal terminator start_1 start1"),
    ("ellipse", "oval egg"),
    ("circle", "circ start_2 start2 on-page_reference onpagereference sm-circ small-circle start"),
    ("double-circle", "doublecircle dbl-circ doubleellipse fr-circ framed-circle stop"),
    ("point", "f-circ filled-circle junction waypoint"),
    ("diamond", "rhombus decision diam question mdiamond"),
    ("hexagon", "hex prepare preparation"),
    ("parallelogram", "lean-r lean-right lean-l lean-left in-out out-in data parallelogram2"),
    ("trapezoid", "trapezium invtrapezium trap-b trap-t inv-trapezoid trapezoid2"),
    ("cylinder", "cyl db database cylinder3 datastore"),
    (
        "subroutine",
        "subproc subprocess fr-rect framed-rectangle predefined_process predefinedprocess",
    ),
    ("document", "doc"),
    ("text", "none plain plaintext edgelabel"),
    ("group", "swimlane"),
];

/// The common name of a shape; for a rare one, its own name in lower case.
pub(crate) fn common_name(name: &str) -> String {
    let name = name.trim().to_lowercase();
    let known = SHAPES.iter().find(|(_, others)| others.split(' ').any(|other| other == name));
    known.map_or(name, |(common, _)| (*common).to_owned())
}
