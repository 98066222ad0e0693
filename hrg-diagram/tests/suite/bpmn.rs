use hrg_core::Limits;
use hrg_diagram::{Finding, Paging, picture};

use crate::{arrows, assert_refused, drawn, grammar, open, read, selected};

/// Elements such as `task:a`, and sequence flows such as `a>b`, each on a line of its own.
fn elements(words: &str) -> String {
    let element = |word: &str| match (word.split_once(':'), word.split_once('>')) {
        (Some((name, id)), _) => format!("\n<m:{name} id='{id}'/>"),
        (_, ends) => {
            let (from, to) = ends.unwrap();
            format!("\n<m:sequenceFlow id='{from}{to}' sourceRef='{from}' targetRef='{to}'/>")
        }
    };
    words.split(' ').map(element).collect()
}

fn file(process: &str, rest: &str) -> String {
    format!("<m:definitions><m:process id='p'>{process}</m:process>{rest}</m:definitions>")
}

/// The splits and joins that a grammar sees, such as `xor-split(g)`.
fn gates(process: &str) -> String {
    let names = ["xor-split", "xor-join", "and-split", "and-join", "or-split", "or-join"];
    let classes = names.map(|name| format!("{name:?}: {name:?}")).join(", ");
    let grammar = grammar(&format!("labels: (classes: {{{classes}}}),"), "e(x, y)");
    let text = drawn(&file(process, ""), &grammar).graph().to_string().replace('"', "");
    text.lines().filter(|line| !line.starts_with("e(")).collect::<Vec<_>>().join(" ")
}

#[test]
fn each_process_and_subprocess_with_a_flow_is_a_page() {
    let inner = format!("<m:subProcess id='s'>{}</m:subProcess>", elements("task:x task:y x>y"));
    let text = file(&(elements("startEvent:a a>s") + &inner), "<m:process id='empty'/>");
    for text in [text.replace("m:", ""), text] {
        assert_eq!(selected(&open(&text, Paging::Graphs), None), ["p: a>s", "s: x>y"]);
    }
}

#[test]
fn a_flow_belongs_where_its_ends_are() {
    let inner = format!("<m:subProcess id='s'>{}</m:subProcess>", elements("task:x task:y"));
    let text = file(&(elements("startEvent:a a>s x>y") + &inner), "");
    assert_eq!(selected(&open(&text, Paging::Graphs), None), ["p: a>s", "s: x>y"]);
}

#[test]
fn whatever_splits_or_joins_is_a_box_of_its_own() {
    let diamond = "task:b task:c task:z a>b a>c b>d c>d d>z";
    for (ends, expected) in [
        ("exclusiveGateway:a parallelGateway:d", "xor-split(a) and-join(d)"),
        ("eventBasedGateway:a inclusiveGateway:d", "xor-split(a) or-join(d)"),
        ("task:a task:d", "and-split(a#split) xor-join(d#join)"),
    ] {
        assert_eq!(gates(&elements(&format!("{ends} {diamond}"))), expected);
    }
    let both = elements("task:a exclusiveGateway:g endEvent:z a>g g>g g>z");
    assert_eq!(gates(&both), "xor-join(g#join) xor-split(g)");
    let guarded =
        "<m:sequenceFlow sourceRef='a' targetRef='c'><m:conditionExpression/></m:sequenceFlow>";
    assert_eq!(
        gates(&(elements("task:a task:b task:c a>b") + guarded)),
        "xor-split(a#if) and-split(a#if-fork) xor-join(a#if-merge)"
    );
    let default = "<m:task id='a' default='ab'/>".to_owned() + &elements("task:b task:c a>b");
    assert_eq!(gates(&(default + guarded)), "xor-split(a#split)");
    let both = elements("task:a task:b task:c") + guarded + &guarded.replace("'c'", "'b'");
    assert_eq!(gates(&both), "or-split(a#split)");
}

#[test]
fn start_events_are_alternatives_and_an_end_joins_nothing() {
    assert_eq!(
        gates(&elements("startEvent:a startEvent:b endEvent:z a>z b>z")),
        "xor-split(a#starts)"
    );
    assert_eq!(gates(&elements("task:a task:b endEvent:z a>z b>z")), "and-split(a#starts)");
}

#[test]
fn a_boundary_event_splits_after_its_activity() {
    for (cancels, expected) in [
        ("true", "xor-split(a#boundary)"),
        ("false", "xor-split(a#event1) and-split(a#event1-fork) xor-join(a#event1-merge)"),
    ] {
        let event =
            format!("<m:boundaryEvent id='b' attachedToRef='t:a' cancelActivity='{cancels}'/>");
        assert_eq!(gates(&(elements("task:a task:y task:z a>y b>z") + &event)), expected);
    }
}

#[test]
fn links_are_joined_by_name() {
    let link =
        |kind, id| format!("<m:{kind} id='{id}'><m:linkEventDefinition name='on'/></m:{kind}>");
    let links = link("intermediateThrowEvent", "t") + &link("intermediateCatchEvent", "c");
    let text = file(&(elements("task:a task:z a>t c>z") + &links), "");
    assert_eq!(arrows(&read(&text)), "a>t c>z t>c");
}

#[test]
fn what_is_amiss_has_its_place() {
    let text = file(&elements("task:a task:b task:idle a>b b>elsewhere"), "");
    let diagram = read(&text);
    let found = |it: &Finding| {
        let line = text[..it.diagnostic.span.clone().unwrap().end].lines().count();
        (it.name, it.is_fault, line)
    };
    let found: Vec<_> = diagram.findings().iter().map(found).collect();
    assert_eq!(found, [("loose-arrow", true, 6), ("unconnected", false, 4)]);
    assert_refused(&file(&elements("task:a task:a a>a"), ""), "a second element", (3, 1));
    assert_refused(&file(&elements("task:a"), ""), "no process with a sequence flow", (1, 1));
}

#[test]
fn the_picture_keeps_the_layout_of_the_file() {
    let bounds = |[x, y]: [i32; 2]| format!("<dc:Bounds x='{x}' y='{y}' width='40' height='40'/>");
    let shape = |id, place, label| {
        let label = format!("<di:BPMNLabel>{}</di:BPMNLabel>", bounds(label));
        format!("<di:BPMNShape bpmnElement='{id}'>{}{label}</di:BPMNShape>", bounds(place))
    };
    let plane = shape("a", [700, 100], [750, 100]) + &shape("b", [200, 400], [0, 0]);
    let process = elements("startEvent:a task:b a>b").replace("'a'/", "'a' name='A'/");
    let text = file(
        &process.replace("id='b'", "id='b' name='B'"),
        &format!("<di:BPMNDiagram><di:BPMNPlane>{plane}</di:BPMNPlane></di:BPMNDiagram>"),
    );
    let drawn = read(&text).into_graph(None, &Limits::default()).unwrap();
    let svg = picture::graph(&drawn, &[], &[], "").to_string();
    let place = |name| {
        let line = svg.lines().find(|line| line.ends_with(&format!(">{name}</text>"))).unwrap();
        [1, 3].map(|at| line.split('"').nth(at).unwrap().parse::<f64>().unwrap().round())
    };
    let (a, b) = (place("A"), place("B"));
    assert_eq!([a[0] - b[0], a[1] - b[1]], [550.0, -300.0]);
}
