//! The reading `Ports`.

use super::*;

const KINDS: &str = "v [class=value]; r [class=rgb]; m [class=mix];";

fn wired(text: &str) -> DrawnGraph {
    drawn(text, &Grammar::from_ron(include_str!("../../../grammars/data-flow.ron")).unwrap())
}

fn wires(text: &str) -> Vec<String> {
    let drawn = wired(text);
    assert_eq!(findings(drawn.diagram().unwrap()), "", "{text}");
    edges(&drawn)
        .into_iter()
        .filter(|it| it.starts_with("number") || it.starts_with("colour"))
        .collect()
}

#[test]
fn every_format_names_ports() {
    let kind = |id, class| {
        format!(r#"<object id="{id}" class="{class}"><mxCell vertex="1" parent="1"/></object>"#)
    };
    let port =
        r#"<mxCell id="p" value="b" vertex="1" parent="m"><mxGeometry relative="1"/></mxCell>"#;
    let drawio = |ends| {
        page(&format!(
            r#"{}{}{port}<mxCell edge="1" parent="1" {ends}/>"#,
            kind("r", "rgb"),
            kind("m", "mix")
        ))
    };
    for text in [
        &format!("digraph {{ {KINDS} r:out:e -> m:b:w }}"),
        &format!("digraph {{ {KINDS} r:s -> m [headport=\"B:n\"] }}"),
        "flowchart\nr:::rgb -->|b| m:::mix",
        r#"<graphml><graph><node id="r"><data key="class">rgb</data></node><node id="m"><data key="label">Mix</data></node>
           <edge source="r" sourceport="out" target="m" targetport="b"/></graph></graphml>"#,
        &drawio(r#"source="r" target="p""#),
        &drawio(r#"source="r" target="m" style="targetPort=p""#),
        &drawio(r#"source="p" target="r" style="startArrow=classic;endArrow=none""#),
        r#"{"nodes": [{"id": "r", "type": "rgb", "data": {}}, {"id": "m", "type": "mix"}],
           "edges": [{"source": "r", "sourceHandle": null, "target": "m", "targetHandle": "b"}]}"#,
    ] {
        assert_eq!(wires(text), ["colour(r.out, m.b)"], "{text}");
    }
}

#[test]
fn an_arrow_takes_the_only_port_that_can_be_meant() {
    assert_eq!(
        wires(&format!("digraph {{ {KINDS} v -> m; r -> m; r -> m:a }}")),
        ["colour(r.out, m.a)", "colour(r.out, m.b)", "number(v.out, m.fac)"]
    );
    assert_eq!(
        wires(&format!("graph {{ {KINDS} m -- v }}")),
        ["number(m.fac, v.out) | number(v.out, m.fac)"]
    );
}

#[test]
fn a_port_that_cannot_be_told_is_a_fault() {
    for (arrows, name, message) in [
        ("r -> m:c", "unknown_port", r#"box "m" has no port `c`"#),
        ("r -> m", "unclear_port", r#"arrow "r" -> "m" may enter box "m" at `a` or `b`"#),
        ("m -> r", "wrong_wire", r#"box "r" has no input, but arrow "m" -> "r" enters it"#),
        ("m:a -> m:b", "wrong_wire", r#"arrow "m":a -> "m":b leaves input `a` of box "m""#),
        (
            "r -> add",
            "wrong_wire",
            r#"arrow "r" -> "add" has the wrong type to enter box "add" at `a` or `b`"#,
        ),
        ("q -> m:a", "unknown_box", r#"box "q" is of no kind that the grammar has"#),
    ] {
        let drawn = wired(&format!("digraph {{ {KINDS} {arrows} }}"));
        let found = drawn.diagram().unwrap().findings().iter();
        let found: Vec<_> =
            found.map(|it| (it.name, it.is_fault, &*it.diagnostic.message)).collect();
        assert_eq!(found, [(name, true, message)]);
    }
}

#[test]
fn a_record_goes_by_the_fields_that_are_no_ports() {
    let text = r#"digraph { m [shape=record, label="{{<a>a|<b>b}|Mix|<out>out}"] }"#;
    assert_eq!(edges(&wired(text)), ["mix(m.fac, m.a, m.b, m.out)"]);
    assert_eq!(boxes(&read(text)), [("a|b|Mix|out", "rectangle")]);
}

#[test]
fn a_picture_shows_each_port_and_marks_the_blamed_one() {
    let drawn = wired("digraph { mix }");
    let (edge, node) = (drawn.graph().edges().collect::<Vec<_>>(), hrg_core::NodeId::new(2));
    let svg = hrg_diagram::picture::fault(&drawn, &edge, &[node], "").to_string();
    let is_red = |port| {
        svg.lines().find(|it| it.contains(&format!(">{port}<"))).unwrap().contains("#cf2318")
    };
    assert_eq!(["fac", "a", "b", "out"].map(is_red), [false, false, true, false]);
}

#[test]
fn a_hyperedge_has_no_ports() {
    let drawn = wired(
        r#"<graphml><graph><node id="v"><data key="class">value</data></node>
        <hyperedge targetport="out"><endpoint node="v"/></hyperedge></graph></graphml>"#,
    );
    assert_eq!(edges(&drawn), ["arrow(v)", "value(v.out)"]);
}
