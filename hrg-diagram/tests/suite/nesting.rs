//! `inside`

use super::*;

fn nested(text: &str) -> Vec<String> {
    edges(&drawn(text, &grammar(r#"labels: (inside: "in"),"#, "e(x, y) in(x, y)")))
}

#[test]
fn every_format_gives_the_same_edges() {
    let boxes = [("g", "1"), ("h", "g")]
        .map(|(id, parent)| styled(id, parent, [0, 0, 90, 90], "", "swimlane"));
    let members =
        [("a", "h"), ("b", "g"), ("c", "1")].map(|(id, parent)| shape(id, parent, [0, 0, 9, 9]));
    let arrow = r#"<mxCell id="e" edge="1" parent="1" source="c" target="h"/>"#;
    for text in [
        "flowchart\nsubgraph g\nsubgraph h\na\nend\nb\nend\nc --> h",
        "digraph { compound=true; subgraph g { cluster=true; b; subgraph h { cluster=true; a } } c -> a [lhead=h] }",
        "stateDiagram\nstate g {\nstate h {\na\n}\nb\n}\nc --> h",
        r#"<graphml><graph><node id="g"><graph><node id="h"><graph><node id="a"/></graph></node><node id="b"/>
           </graph></node><node id="c"/><edge source="c" target="h"/></graph></graphml>"#,
        r#"{"boxes": [{"id": "a", "parent": "h"}, {"id": "b", "parent": "g"}, {"id": "c"}, {"id": "g"},
           {"id": "h", "parent": "g"}], "arrows": [{"source": "c", "target": "h"}]}"#,
        &page(&(boxes.concat() + &members.concat() + arrow)),
    ] {
        assert_eq!(nested(text), ["e(c, h)", "in(a, h)", "in(b, g)", "in(h, g)"], "{text}");
    }
}

#[test]
fn concurrent_regions_are_groups_of_their_own() {
    assert_eq!(
        nested("stateDiagram\nstate s {\na\n--\nb\n}"),
        ["in(a, s#1)", "in(b, s#2)", "in(s#1, s)", "in(s#2, s)"]
    );
}

#[test]
fn a_lane_holds_its_elements() {
    let edges = nested(
        r#"<definitions><process><laneSet><lane id="all"><flowNodeRef>a</flowNodeRef><flowNodeRef>b</flowNodeRef>
        <childLaneSet><lane id="some"><flowNodeRef>b</flowNodeRef></lane></childLaneSet></lane></laneSet>
        <task id="a"/><task id="b"/><sequenceFlow id="f" sourceRef="a" targetRef="b"/></process></definitions>"#,
    );
    let inside: Vec<_> = edges.iter().filter(|edge| edge.starts_with("in")).collect();
    assert_eq!(inside, ["in(a, all)", "in(b, some)", "in(some, all)"]);
}

#[test]
fn a_cluster_is_not_the_node_of_its_name() {
    assert_eq!(nested("digraph { cluster_a; subgraph cluster_a { b } }"), ["in(b, cluster_a#1)"]);
}

#[test]
fn a_group_has_marks_and_is_no_start() {
    let labels = r#"labels: (inside: "in", start: "first", classes: {"team": "team"}),"#;
    let drawn = drawn(
        "flowchart\nsubgraph g\na --> b\nend\nclass g team",
        &grammar(labels, "e(x, y) in(x, y) first(x) team(y)"),
    );
    assert_eq!(edges(&drawn), ["e(a, b)", "first(a)", "in(a, g)", "in(b, g)", "team(g)"]);
    assert_eq!(drawn.notes(), []);
    let svg = hrg_diagram::picture::graph(&drawn, &[], &[], "").to_string();
    assert!(svg.contains("<title>g</title>") && !svg.contains(r#"data-box="g""#), "{svg}");
}
