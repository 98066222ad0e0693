use hrg_core::Limits;
use hrg_diagram::{BoxId, Diagram, Kind};

use crate::{arrows, assert_refused, assert_remark, boxes, read};

fn machine(statements: &str) -> String {
    format!("stateDiagram-v2\n{}", statements.replace(" / ", "\n"))
}

/// The states to which no path leads from the initial one.
fn unreached(diagram: &Diagram) -> Vec<&str> {
    let is_initial = |&id: &BoxId| diagram[id].classes().any(|it| it == "initial");
    let mut reached: Vec<_> = diagram.boxes().filter(is_initial).collect();
    for _ in diagram.boxes() {
        for arrow in diagram.arrows().map(|id| diagram[id].ends()) {
            if reached.contains(&arrow[0]) && !reached.contains(&arrow[1]) {
                reached.push(arrow[1]);
            }
        }
    }
    diagram.boxes().filter(|id| !reached.contains(id)).map(|id| diagram[id].id()).collect()
}

#[test]
fn transitions_descriptions_and_notes() {
    let diagram = read(&machine(
        "direction LR / [*] --> a / state \"`Is it **on**?`\" as a / state c <<choice>> / \
         a:::k --> c : go: now / c --> f / state f <<fork>> / f --> [*] / classDef k fill:red / \
         note left of a / x --> y / end note / note right of c : p --> q / accTitle: r --> s",
    ));
    assert_eq!(arrows(&diagram), "root_start>a a>c:go: now c>f f>root_end");
    let shapes = ["point", "rounded", "diamond", "fork", "double-circle"];
    let expected = Vec::from_iter(["[*]", "Is it on?", "c", "f", "[*]"].into_iter().zip(shapes));
    assert_eq!((boxes(&diagram), diagram.kind()), (expected, Kind::StateMachine));
    assert_eq!([diagram.warnings(), diagram.notes()].concat(), []);
}

#[test]
fn a_path_leads_to_a_state_just_if_the_machine_can_be_in_it() {
    for (statements, expected) in [
        ("[*] --> s / state s { / [*] --> a / a --> [*] / } / s --> b", &[][..]),
        ("[*] --> s / state s { / [*] --> a / lost --> a / }", &["lost"]),
        ("[*] --> b / state s { / [*] --> a / }", &["s", "s_start", "a"]),
        ("[*] --> s / state s { / [*] --> a / -- / [*] --> b / }", &[]),
        ("[*] --> s / state s { / state t { / [*] --> a / } / [*] --> t / }", &[]),
        (
            "[*] --> s / state s { / [*] --> a / a --> t / } / state t { / [*] --> b / b --> s / }",
            &[],
        ),
        // To enter at an inner state is to be in the outer one, but not to pass its start.
        ("state s { / [*] --> a / b / } / [*] --> b / s --> c", &["a"]),
        ("state s { / a / -- / [*] --> b / } / [*] --> a", &[]),
    ] {
        assert_eq!(unreached(&read(&machine(statements))), expected, "{statements}");
    }
}

#[test]
fn a_machine_is_an_automaton() {
    let diagram = read(&machine("[*] --> a / a --> b : x / b --> [*]"));
    let automaton = diagram.into_automaton(&Limits::default()).unwrap();
    assert_eq!(automaton.graph().to_string(), "x(a, b)\nstart(a)\nfinal(b)\n");
}

#[test]
fn doubts_have_their_place() {
    for (statement, words) in [
        ("a --> b;", "this `;`"),
        ("a --> b : x; y", "this `;`"),
        ("a --> Two words", "a state of its own"),
        ("state b", "left out the state \"b\""),
        ("a --> b : set direction TB", "draws none of it"),
    ] {
        let text = machine(&format!("[*] --> a / {statement}"));
        assert_remark(&crate::doubts(&read(&text)), words, &text, 3);
    }
    let text = machine("state s { / [*] --> a / b / } / [*] --> b");
    assert_remark(read(&text).notes(), "left out this `[*]`", &text, 3);
    let text = machine("b --> c / a --> b");
    assert_remark(read(&text).notes(), "took \"a\" as initial", &text, 3);
}

#[test]
fn faults_have_their_place() {
    assert_refused(&machine("a --> b --> c"), "one transition to a line", (2, 9));
    assert_refused(&machine("state s { / a"), "never closed", (2, 9));
    assert_refused(&machine("a / }"), "closes no state", (3, 1));
    assert_refused(&machine("note left of a / text"), "no `end note`", (2, 1));
}

#[test]
fn a_state_may_hold_another_diagram() {
    let inner = "mermaid s[\"Talk\"] { / stateDiagram / state x { / y / } / }";
    let diagram = read(&machine(&format!("[*] --> s / {inner} / s@{{ view: collapsed }}")));
    assert_eq!((&boxes(&diagram)[1..], diagram.warnings()), (&[("Talk", "rounded")][..], &[][..]));
}
