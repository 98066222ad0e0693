//! One name for each shape, whatever a format calls it.

use std::sync::LazyLock;

use hashbrown::HashMap;

/// Each common name, then its names in DOT, Mermaid, draw.io and yEd.
const SHAPES: [(&str, &str); 43] = [
    ("rectangle", "box rect square msquare proc process record rectangle3d label"),
    ("rounded", "event bpmn-activity mrecord roundrectangle round_rectangle"),
    ("stadium", "pill terminal terminator start_1 start1 mxgraph.dfd.start"),
    ("ellipse", "oval egg"),
    (
        "circle",
        "circ mcircle start_2 start2 on-page_reference onpagereference sm-circ small-circle start bpmn-start bpmn-intermediate bpmn-boundary",
    ),
    (
        "double-circle",
        "doublecircle dbl-circ doubleellipse fr-circ framed-circle stop endstate bpmn-end",
    ),
    ("point", "f-circ filled-circle junction waypoint startstate"),
    (
        "diamond",
        "rhombus decision diam question choice bpmn-gateway mdiamond mxgraph.basic.diamond",
    ),
    ("hexagon", "hex prepare preparation"),
    (
        "parallelogram",
        "lean-r lean-right lean-l lean-left in-out out-in data parallelogram2 sheared_rectangle sheared_rectangle2",
    ),
    (
        "trapezoid",
        "trapezium invtrapezium trap-b trap-t inv-trapezoid trapezoid-bottom trapezoid-top priority manual manual_operation manualoperation trapezoid2 trapez trapez2",
    ),
    ("cylinder", "cyl db database cylinder2 cylinder3 datastore data-store bpmn-data-store"),
    (
        "subroutine",
        "subproc subprocess fr-rect framed-rectangle predefined_process predefinedprocess",
    ),
    ("document", "doc document2 bpmn-data"),
    ("text", "none plain plaintext edgelabel"),
    ("group", "swimlane"),
    ("card", "notch-rect notched-rectangle"),
    ("collate", "hourglass"),
    (
        "comment",
        "brace brace-l brace-r braces annotation annotation_1 annotation_2 bpmn-annotation",
    ),
    ("delay", "half-rounded-rectangle"),
    ("direct-data", "h-cyl das horizontal-cylinder direct_data directdata"),
    ("disk", "lin-cyl lined-cylinder"),
    ("display", "curv-trap curved-trapezoid"),
    ("divided-process", "div-rect div-proc divided-rectangle"),
    ("documents", "docs st-doc stacked-document multi-document"),
    ("folder", "directory"),
    ("fork", "join"),
    ("internal-storage", "win-pane window-pane internal_storage internalstorage"),
    ("lightning-bolt", "bolt com-link"),
    ("lined-document", "lin-doc"),
    ("lined-process", "lin-rect lined-rectangle lin-proc shaded-process"),
    ("loop-limit", "notch-pent notched-pentagon loop_limit looplimit looplimitend"),
    ("manual-file", "flip-tri flipped-triangle invtriangle merge_or_storage"),
    ("manual-input", "sl-rect sloped-rectangle manual_input manualinput"),
    ("off-page-reference", "off-page_reference offpagereference offpageconnector"),
    ("paper-tape", "flag tape paper_tape papertype papertape"),
    ("processes", "st-rect procs stacked-rectangle"),
    ("sequential-data", "sequential_data sequentialdata tapedata"),
    ("stored-data", "bow-rect bow-tie-rectangle stored_data storeddata datastorage"),
    ("summary", "cross-circ crossed-circle summing_function sumellipse"),
    ("tagged-document", "tag-doc"),
    ("tagged-process", "tag-rect tagged-rectangle tag-proc"),
    ("triangle", "tri extract extract_or_measurement"),
];

static COMMON_NAMES: LazyLock<HashMap<&str, &str>> = LazyLock::new(|| {
    let names = |(common, others): (_, &'static str)| {
        others.split(' ').chain([common]).map(move |name| (name, common))
    };
    SHAPES.into_iter().flat_map(names).collect()
});

/// The common name of a shape; for a rare one, its own name in lower case.
pub(crate) fn common_name(name: &str) -> String {
    let name = name.trim().to_lowercase();
    COMMON_NAMES.get(&*name).map_or(name, |&common| common.to_owned())
}

pub(crate) fn is_common(name: &str) -> bool {
    COMMON_NAMES.contains_key(name)
}

/// The other shapes of Graphviz and Mermaid, and draw.io's basic ones. Each goes by its own name.
const RARE: &str = "actor assembly bang box3d callout cds cloud component cross cube curlybracket \
    doubleoctagon fivepoverhang house insulator invhouse larrow line lpromoter note noverhang octagon odd \
    pentagon polygon primersite promoter proteasesite proteinstab rarrow restrictionsite ribosite \
    rnastab rpromoter septagon signature sort star step tab table task threepoverhang tripleoctagon \
    underline";

/// Every name that some format is known to have for a shape.
pub(crate) fn known_names() -> impl Iterator<Item = &'static str> {
    let listed = SHAPES.into_iter().flat_map(|(common, others)| others.split(' ').chain([common]));
    listed.chain(RARE.split_whitespace())
}
