//! A shape has one name, whatever drew it.

use crate::{assert_remark, boxes, page, read, styled};

/// Puts each name that spaces separate into a file of one box, and looks at that box.
#[track_caller]
fn assert_shapes(file: impl Fn(&str) -> String, table: &[(&str, &str)]) {
    for (expected, names) in table {
        for name in names.split(' ') {
            let diagram = read(&file(name));
            assert_eq!((boxes(&diagram)[0].1, diagram.warnings()), (*expected, &[][..]), "{name}");
        }
    }
}

#[test]
fn in_mermaid() {
    let table = [
        ("rectangle", "rect proc process rectangle"),
        ("rounded", "rounded event"),
        ("stadium", "stadium terminal pill"),
        ("subroutine", "fr-rect subprocess subproc framed-rectangle subroutine"),
        ("cylinder", "cyl db database cylinder datastore data-store"),
        ("circle", "circle circ sm-circ start small-circle"),
        ("double-circle", "dbl-circ double-circle doublecircle fr-circ stop framed-circle"),
        ("point", "f-circ junction filled-circle"),
        ("diamond", "diam decision diamond question choice"),
        ("hexagon", "hex hexagon prepare"),
        ("parallelogram", "lean-r lean-right in-out lean-l lean-left out-in"),
        ("trapezoid", "trap-b priority trapezoid-bottom trap-t manual trapezoid-top inv-trapezoid"),
        ("document", "doc document"),
        ("documents", "docs documents st-doc stacked-document"),
        ("comment", "brace brace-l brace-r braces comment"),
        ("fork", "fork join"),
        ("manual-input", "sl-rect manual-input sloped-rectangle"),
        ("cloud", "cloud"),
    ];
    assert_shapes(|name| format!("graph TD\na@{{ shape: {name} }}"), &table);
    let misspelt = "graph TD\na@{ shape: diamnd }";
    assert_remark(read(misspelt).warnings(), "no shape `diamnd`", misspelt, 2);
}

#[test]
fn in_dot() {
    let table = [
        ("double-circle", "peripheries=2 shape=circle,peripheries=2 shape=doublecircle"),
        ("circle", "shape=doublecircle,peripheries=1"),
        ("rectangle", "shape=box,peripheries=2 shape=record"),
        ("diamond", "shape=Mdiamond shape=polygon,orientation=45"),
        ("parallelogram", "shape=polygon,skew=.4"),
    ];
    assert_shapes(|set| format!("digraph {{ a [{set}] }}"), &table);
    assert_shapes(|set| format!("digraph {{ node [{set}]; a }}"), &table);
}

#[test]
fn in_drawio() {
    let table = [
        ("diamond", "rhombus;html=1 shape=mxgraph.flowchart.decision shape=mxgraph.bpmn.gateway2"),
        ("diamond", "shape=mxgraph.bpmn.shape;background=gateway shape=mxgraph.bpmn.gateway_and"),
        ("circle", "shape=mxgraph.bpmn.event;outline=standard shape=mxgraph.bpmn.timer_start"),
        ("double-circle", "shape=mxgraph.bpmn.event;outline=end shape=mxgraph.bpmn.general_end"),
        ("rounded", "shape=mxgraph.bpmn.task2 shape=ext;rounded=1 rounded=1"),
        ("stadium", "shape=mxgraph.flowchart.terminator shape=mxgraph.flowchart.start_1"),
        ("subroutine", "shape=process shape=mxgraph.flowchart.predefined_process"),
        ("rectangle", "shape=mxgraph.flowchart.process plain-blue"),
        ("off-page-reference", "shape=offPageConnector"),
    ];
    assert_shapes(|style| page(&styled("a", "1", [0; 4], "", style)), &table);
}

#[test]
fn in_yed_and_after_networkx() {
    let file = |data: String| {
        format!(
            "<graphml><key id='d' for='node' attr.name='shape_type'/>\
             <graph><node id='a'><data key='d'>{data}</data></node></graph></graphml>"
        )
    };
    let table = [
        ("diamond", "com.yworks.flowchart.decision com.yworks.bpmn.Gateway.withShadow"),
        ("stadium", "com.yworks.flowchart.terminator com.yworks.flowchart.start1"),
        ("cylinder", "com.yworks.flowchart.dataBase"),
        ("circle", "com.yworks.bpmn.Event.withShadow"),
        ("rounded", "com.yworks.bpmn.Activity"),
    ];
    assert_shapes(|name| file(format!("<y:GenericNode configuration='{name}'/>")), &table);
    assert_shapes(|name| file(name.into()), &table);
    assert_shapes(|name| file(name.into()), &[("rounded", "roundrectangle")]);
}
