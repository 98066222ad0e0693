//! Data and positions, and the terminals that data and texts choose.

use super::*;

#[test]
fn dot_has_all_attributes_but_looks() {
    let diagram = read(
        r#"digraph { node [unit=ms, color=red]; a [timeout=5, fontsize=9]; a [timeout=6]; b [unit=""]
           edge [ohms=1]; a -> b [id=e, ohms=100, penwidth=2]; b -> a [id=f] }"#,
    );
    assert_eq!(data(&diagram), ["a: timeout=6 unit=ms", "e: ohms=100", "f: ohms=1"]);
}

#[test]
fn graphml_keeps_the_names_of_its_keys_and_their_defaults() {
    let diagram = read(
        r#"<graphml><key id="d0" for="node" attr.name="Time Out"><default>1</default></key>
        <key id="d1" for="node" attr.name="label"/><key id="d0" for="edge" attr.name="ohms"/>
        <graph><node id="a"><data key="d0"> 5 </data><data key="d1">A</data></node><node id="b"/>
        <edge id="e" source="a" target="b"><data key="d0">100</data></edge></graph></graphml>"#,
    );
    assert_eq!(data(&diagram), ["a: Time Out=5", "b: Time Out=1", "e: ohms=100"]);
}

#[test]
fn drawio_mermaid_and_bpmn_have_data() {
    let object = r#"<object id="a" label="A" class="k" timeout="5"><mxCell vertex="1" parent="1"/></object>"#;
    assert_eq!(data(&read(&page(object))), ["a: timeout=5"]);
    let chart = "flowchart\na@{ shape: rect, tint: \"#f00\" } e@--> b\na@{ n: 2 }\ne@{ ohms: 9, animate: true }";
    assert_eq!(data(&read(chart)), ["a: n=2 tint=#f00", "e: ohms=9"]);
    let process = r#"<definitions xmlns:c="c"><process><task id="a" c:assignee="ann"/><task id="b"/>
        <sequenceFlow id="f" sourceRef="a" targetRef="b"><conditionExpression>ok</conditionExpression>
        </sequenceFlow></process></definitions>"#;
    assert_eq!(data(&read(process)), ["a: c:assignee=ann", "f: conditionExpression=ok"]);
}

#[test]
fn defaults_that_multiply_count_towards_the_memory() {
    let defaults: String = (0..2000).map(|at| format!("k{at}=1 ")).collect();
    let nodes: String = (0..2000).map(|at| format!("n{at} [own=1] ")).collect();
    let mut limits = Limits::default();
    limits.memory = 4 << 20;
    let text = format!("digraph {{ node [{defaults}] {nodes} }}");
    assert!(Diagram::from_text(&text, Format::Dot, None, &limits).unwrap_err().limit.is_some());
}

#[test]
fn a_class_counts_before_a_datum_and_that_before_a_text() {
    let labels = r#"labels: (classes: {"k": "c"}, data: {"Type=Mix": "d", "type": "t", "ohms": "r"},
        boxes: {"Go": "b"}, shapes: {"ellipse": "s"}),"#;
    let grammar = grammar(labels, "c(x) d(x) t(x) b(x) s(x) r(x, y) e(x, y)");
    let text = "digraph { 1 [class=k, type=mix]; 2 [type=MIX, label=go]; 3 [type=x]; 4 [label=go]
        5 -> 1 [ohms=3]; 5 -> 2 }";
    assert_eq!(
        edges(&drawn(text, &grammar)),
        ["b(4)", "c(1)", "d(2)", "e(5, 2)", "r(5, 1)", "s(5)", "t(3)"]
    );
}

#[test]
fn positions_grow_to_the_right_and_downwards() {
    let first = |text: &str| read(text).position(hrg_diagram::BoxId::new(0));
    assert_eq!(first(r#"digraph { a [pos="10,20!"] }"#), Some([10.0, -20.0]));
    assert_eq!(first(r#"digraph { a [pos="inf,0"] }"#), None);
    assert_eq!(first(&page(&shape("a", "1", [10, 20, 4, 2]))), Some([12.0, 21.0]));
    let nested = r#"{"boxes": [{"id": "a", "parent": "g", "position": {"x": 1, "y": 2}},
        {"id": "g", "position": {"x": 10, "y": 20}}]}"#;
    assert_eq!(first(nested), Some([11.0, 22.0]));
}
