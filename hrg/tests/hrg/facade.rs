//! What a user of this crate alone can do.

use std::time::Duration;

use hrg::{Cancel, DiagramBuilder, Limits, Options, OwnId, Parser, Prospect, Verdict};

#[test]
fn a_diagram_in_memory_is_blamed_by_its_own_ids() {
    let (parser, mut chart) = (Parser::shipped("bare-trees").unwrap(), DiagramBuilder::new());
    chart.add_box("a b");
    chart.add_arrow("a b", "a b").id("loop");
    let input = parser.read_diagram(&chart, &Options::default()).unwrap();
    let report = parser.parse(&input).unwrap();
    let fault = &report.faults()[0];
    assert_eq!(input.edge_id(fault.edges[0]), OwnId::Arrow { id: "loop".into() });
    assert_eq!(fault.boxes, Some(vec!["a b".into()]));
}

#[test]
fn an_arrow_is_a_dead_end_only_if_nothing_can_mend_it() {
    use Prospect::{Accepted, DeadEnd, Open};
    for (name, prospects) in [
        ("bare-trees", [Accepted, DeadEnd, Open]),
        ("dags", [Accepted, Accepted, DeadEnd]),
        ("drawn-flowcharts", [Accepted, Open, Open]),
    ] {
        let mut chart = DiagramBuilder::new();
        ["a", "b", "c"].into_iter().for_each(|id| _ = chart.add_box(id));
        chart.add_arrow("a", "b");
        let mut live =
            Parser::shipped(name).unwrap().live_diagram(chart, Options::default()).unwrap();
        let found = [["b", "c"], ["c", "b"], ["b", "a"]]
            .map(|[from, to]| live.prospect(DiagramBuilder::new().add_arrow(from, to)).unwrap());
        assert_eq!(found, prospects, "{name}");
    }
}

#[test]
fn preparing_and_suggesting_stop_when_told_and_can_be_tried_again() {
    let parser = Parser::shipped("series-parallel").unwrap();
    let mut hasty = Limits::default();
    hasty.time = Some(Duration::ZERO);
    assert_eq!(parser.prepare(&hasty).unwrap_err().verdict(), Verdict::Undecided);
    parser.prepare(&Limits::default()).unwrap();

    let (input, mut options) = (parser.read_text("e(a, b) e(c, d)").unwrap(), Options::default());
    let cancel = options.limits.cancel.insert(Cancel::default()).clone();
    let mut session = parser.session(options).unwrap();
    let report = session.parse(&input).unwrap();
    assert!(session.suggestions(&report).next().unwrap().is_ok());
    cancel.cancel();
    assert!(matches!(session.suggestions(&report).collect::<Vec<_>>()[..], [Err(_)]));
}

#[cfg(feature = "diagrams")]
#[test]
fn wording_does_not_depend_on_what_the_start_label_is_called() {
    let shipped = Parser::shipped_source("drawn-flowcharts").unwrap();
    let renamed = shipped.text().replace("start(", "entry(");
    let renamed =
        renamed.replacen("diagram: Boxes,", r#"diagram: Boxes, labels: (start: "entry"),"#, 1);
    let [before, after] = [shipped.text(), &renamed].map(|text| {
        let parser = Parser::from_text(text).unwrap();
        let input = parser.read_text("digraph { a -> c; b -> c }").unwrap();
        parser.parse(&input).unwrap().faults()[0].message.clone()
    });
    assert!(renamed.contains("entry(") && before.starts_with("several starts"), "{before}");
    assert_eq!(before, after);
}

#[test]
fn only_a_grammar_from_a_file_extends_files() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, base: &str| {
        let path = folder.path().join(name);
        std::fs::write(&path, format!("Grammar(extends: {base:?})")).map(|()| path).unwrap()
    };
    let (namesake, own) = (write("trees.ron", "trees.ron"), write("own.ron", "trees.ron"));
    assert_eq!(Parser::load(own).unwrap().grammar().unwrap().rules().len(), 3);
    let error = Parser::from_text(&format!("Grammar(extends: {namesake:?})")).unwrap_err();
    assert!(error.to_string().contains("no shipped grammar is named"), "{error}");
}
