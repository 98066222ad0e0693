//! An editor's loop: build a flowchart, check it, edit it, check it again, and show the fault.

use hrg::{DiagramBuilder, DiagramEdit, LiveDiagram, Options, Parser, Problem};

fn main() -> Result<(), Problem> {
    let parser = Parser::shipped("drawn-flowcharts")?;

    let mut drawing = DiagramBuilder::new();
    for (id, text) in [("1", "Ask"), ("2", "Read"), ("3", "Valid?"), ("4", "Save")] {
        drawing.add_box(id).text(text);
    }
    for (from, to) in [("1", "2"), ("2", "3"), ("3", "2"), ("3", "4")] {
        drawing.add_arrow(from, to).id(&format!("{from}-{to}"));
    }
    let mut chart = parser.live_diagram(drawing, Options::default())?;
    show("The chart is opened", &mut chart)?;

    let mut edit = DiagramEdit::new();
    edit.put_arrow("shortcut", "1", "3");
    chart.apply(edit)?;
    show("An arrow is drawn into the loop", &mut chart)?;

    let mut edit = DiagramEdit::new();
    edit.put_arrow("shortcut", "1", "4");
    chart.apply(edit)?;
    show("Its head is moved past the loop", &mut chart)
}

fn show(gesture: &str, chart: &mut LiveDiagram) -> Result<(), Problem> {
    let report = chart.glance()?;
    println!("{gesture}: {}", report.verdict());
    for fault in report.faults() {
        let parts: Vec<_> = fault.edges.iter().map(|&edge| report.input().edge_id(edge)).collect();
        println!(
            "  {}\n  mark the boxes {:?} and {parts:?}",
            fault.message,
            fault.boxes.as_deref().unwrap_or_default()
        );
    }
    if let Some(changes) = chart.changes()? {
        println!("  steps to draw: {}, to erase: {}", changes.changed.len(), changes.removed.len());
    }
    Ok(())
}
