//! JSON in its four shapes.

use hrg_core::Limit;

use super::*;

#[test]
fn three_shapes_have_boxes_and_arrows() {
    for text in [
        r#"{"boxes": [{"id": 1, "text": "Go", "class": "k", "data": {"n": 1.50, "l": [1, {"a b": null}], "x": null}},
           {"id": "b"}], "arrows": [{"source": 1, "target": "b", "text": "yes"}]}"#,
        r#"{"nodes": [{"id": "1", "type": "k", "position": {"x": 0, "y": 0}, "selected": true,
           "data": {"label": "Go", "n": 1.50, "l": [1, {"a b": null}]}}, {"id": "b"}],
           "edges": [{"id": "e", "source": "1", "target": "b", "label": "yes"}], "viewport": {"zoom": 1}}"#,
        r#"{"directed": true, "multigraph": true, "graph": {}, "nodes": [{"id": 1, "label": "Go", "class": "k",
           "n": 1.50, "l": [1, {"a b": null}]}, {"id": "b"}], "links": [{"source": 1, "target": "b", "key": 0, "label": "yes"}]}"#,
    ] {
        let diagram = read(text);
        let first = &diagram[diagram.boxes().next().unwrap()];
        assert_eq!((first.text(), first.classes().collect()), ("Go", vec!["k"]));
        assert_eq!(arrows(&diagram), "1>b:yes");
        assert_eq!(data(&diagram), [r#"1: l=[1,{"a b":null}] n=1.50"#]);
    }
}

#[test]
fn networkx_has_lines_and_tuples() {
    let text = r#"{"directed": false, "nodes": [{"id": [0, 1]}, {"id": 2}], "edges": [{"source": [0,1], "target": 2}]}"#;
    assert_eq!(arrows(&read(text)), "[0,1]-2");
}

#[test]
fn a_graph_needs_no_reading() {
    let text = r#"{"nodes": ["lone"], "edges": [{"label": "t", "nodes": ["a", "b", "a"]},
        {"label": "l", "nodes": ["a", "b"], "other_way": ["b", "a"]}]}"#;
    let drawn = drawn(text, &grammar(r#"labels: (start: "s"),"#, "s(x) e(x, y)"));
    assert_eq!(
        (drawn.graph().node_count(), edges(&drawn).join(" ")),
        (3, "l(a, b) | l(b, a) t(a, b, a)".into())
    );
    let places = drawn.locate_edges(text, &drawn.graph().edges().collect::<Vec<_>>());
    assert_eq!(&text[places[1].clone().unwrap()], r#""l""#);
}

#[test]
fn an_error_has_its_path_and_its_place() {
    for (text, words, position) in [
        (
            "{\"boxes\": [\n{\"id\": true}]}",
            "`boxes[0].id`: expected a string or a number, found true",
            (2, 8),
        ),
        (r#"{"boxes": [{"id": 1}, {"id": "1"}]}"#, "`boxes[1].id`: a second box", (1, 30)),
        (r#"{"boxes": [{"text": "a"}]}"#, "`boxes[0]`: this object has no `id`", (1, 12)),
        (r#"{"boxes": {}}"#, "`boxes`: expected a list, found an object", (1, 11)),
        (r#"{"arrows": []}"#, "this object has no `boxes`", (1, 1)),
        (r#"{"boxes": [{"id": 1, "parent": 1}]}"#, "lies in itself", (1, 19)),
        (r#"{"boxes": [{"id": 1, "parent": 2}]}"#, "which is no box's id", (1, 19)),
        (
            r#"{"boxes": [{"id": 1, "position": {"x": "1"}}]}"#,
            "`boxes[0].position.x`: expected a number",
            (1, 40),
        ),
        (
            r#"{"nodes": [{"id": 1}], "links": [{"source": 1, "target": 2}]}"#,
            "`links[0].target`: no box",
            (1, 58),
        ),
        (
            r#"{"edges": [{"label": "e", "nodes": [1], "other_way": [1]}]}"#,
            "`edges[0].other_way`: each way",
            (1, 54),
        ),
        ("{\"nodes\": [\n\"é\",]}", "the JSON is damaged here", (2, 5)),
        (r#"{"nodes": [NaN]}"#, "JSON has no NaN", (1, 12)),
        (r#"{"name": "a package"}"#, "no graph and no diagram", (1, 1)),
    ] {
        assert_refused(text, words, position);
    }
}

#[test]
fn the_limits_hold() {
    let limit = |text: &str, limits: &Limits| {
        Diagram::from_text(text, Format::Json, None, limits).unwrap_err().limit
    };
    let deep = format!(
        r#"{{"boxes": [{{"id": "[", "data": {{"k": {}1{}}}}}]}}"#,
        "[".repeat(99_999),
        "]".repeat(99_999)
    );
    let mut limits = Limits::default();
    limits.depth = 100_002;
    assert_eq!(limit(&deep, &limits), Some(Limit::Depth(100_002)));
    limits.depth += 1;
    assert!(Diagram::from_text(&deep, Format::Json, None, &limits).is_ok());

    (limits.depth, limits.edges) = (3, 4);
    let chain =
        (1..5).map(|at| format!(r#", {{"id": {at}, "parent": {}}}"#, at - 1)).collect::<String>();
    assert_eq!(
        limit(&format!(r#"{{"boxes": [{{"id": 0}}{chain}]}}"#), &limits),
        Some(Limit::Depth(3))
    );
    let arrows = [r#"{"source": 0, "target": 0}"#; 5].join(",");
    let many = format!(r#"{{"boxes": [{{"id": 0}}], "arrows": [{arrows}]}}"#);
    assert_eq!(limit(&many, &limits), Some(Limit::Edges(4)));
}
