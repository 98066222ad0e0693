use hrg_core::Limits;

use crate::{arrows, assert_refused, assert_remark, boxes, read};

#[test]
fn nested_graphs_hyperedges_and_keys() {
    let diagram = read(
        r#"<graphml><key id="k" for="all" attr.name="Label"/>
        <key id="s" for="node" attr.name="shape"><default>oval</default></key>
        <graph edgedefault="directed">
          <edge source="a" target="g::b"><data key="k">x &amp; y</data></edge>
          <node id="a"><data key="k"><![CDATA[<A>]]></data></node>
          <node id="g"><graph edgedefault="undirected">
            <node id="g::b"/><edge source="g::b" target="a"/><edge source="a" target="a" directed="true"/>
          </graph></node>
          <hyperedge><endpoint node="a"/><endpoint node="g"/><endpoint node="g::b"/></hyperedge>
        </graph></graphml>"#,
    );
    assert_eq!(arrows(&diagram), "a>g::b:x & y g::b-a a>a a>g>g::b");
    assert_eq!(boxes(&diagram), [("<A>", "ellipse"), ("", "group"), ("", "ellipse")]);
}

#[test]
fn yed_gives_shapes_and_leaves_a_legend_out() {
    let node = |id| {
        format!(
            r#"<node id="{id}"><data key="d"><y:GenericNode configuration="com.yworks.flowchart.decision">
            <y:Geometry width="9" height="9"/><y:NodeLabel>Box {id}<y:LabelModel/></y:NodeLabel>
            </y:GenericNode></data></node>"#
        )
    };
    let nodes = ["a", "b", "c"].map(node).concat();
    let diagram =
        read(&format!(r#"<graphml><graph>{nodes}<edge source="a" target="b"/></graph></graphml>"#));
    assert_eq!(boxes(&diagram)[0], ("Box a", "diamond"));
    let drawn = diagram.into_graph(None, &Limits::default()).unwrap();
    assert_eq!(drawn.graph().to_string(), "e(a, b)\n");
    assert_eq!(drawn.notes()[0].message, r#"left out 1 shape that no arrow touches: "Box c""#);
}

#[test]
fn faults_have_their_place() {
    let graph = |inner| format!("<graphml><graph><node id='a'/>\n{inner}</graph></graphml>");
    assert_refused(&graph("<node id='a'/>"), "a second node", (2, 1));
    assert_refused(&graph("<node/>"), "has no `id`", (2, 1));
    assert_refused(&graph("<node id=a/>"), "damaged", (2, 6));
    let own_entity = format!("<!DOCTYPE graphml [<!ENTITY x 'y'>]>{}", graph("&x;"));
    assert_refused(&own_entity, "entities that a file declares", (2, 1));
}

#[test]
fn an_arrow_has_the_text_of_each_tool() {
    let file = |name: &str, attributes: &str| {
        format!(
            "<graphml>\n<key id='k' for='edge' attr.name='{name}' attr.type='string'/><graph>\n\
             <node id='a'/><edge source='a' target='b' {attributes}><data key='k'>yes</data></edge>\
             </graph></graphml>"
        )
    };
    for name in ["label", "Edge Label", "labelE", "interaction", "relation", "type"] {
        assert_eq!(arrows(&read(&file(name, ""))), "a>b:yes", "{name}");
    }
    assert_eq!(arrows(&read(&file("since", "label='KNOWS'"))), "a>b:KNOWS");
    let text = file("guard", "");
    assert_remark(read(&text).notes(), "`guard` is not read", &text, 2);
    assert_remark(&crate::doubts(&read(&text)), "declares no node \"b\"", &text, 3);
}
