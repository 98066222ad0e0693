//! A drawn circuit gives its resistance: parse the drawing, and fold its tree.

use hrg::{Parser, Problem};

const CIRCUITS: &str = r#"Grammar(
    start: "Z",
    labels: (arrow: "wire", styles: {"dashed": "battery"}),
    rules: {
        "circuit": "Z() -> battery(x, y) Net(x, y)",
        "resistor": "Net(x, y) -> wire(x, y)",
        "series": "Net(x, y) -> parts:Net(x, z) parts:Net(z, y)",
        "parallel": "Net(x, y) -> parts:Net(x, y) parts:Net(x, y)",
    },
    flatten: ["series", "parallel"],
    hide: ["circuit"],
)"#;

const DRAWING: &str = "graph {
    plus -- minus [style=dashed]
    plus -- a [label=100]
    a -- minus [label=300]; a -- b [label=220]; minus -- b [label=380]
}";

fn main() -> Result<(), Problem> {
    let parser = Parser::from_text(CIRCUITS)?;
    let input = match std::env::args().nth(1) {
        Some(file) => parser.read_file(file)?,
        None => parser.read_text(DRAWING)?,
    };
    let report = parser.parse(&input)?;
    let tree = report.tree().ok_or_else(|| Problem::new(report.to_string()))?;
    let ohms = tree.fold(|step, parts: Vec<f64>| match step.rule() {
        "resistor" => step.edges().map(|wire| wire.text().parse().unwrap_or(0.0)).sum(),
        "parallel" => parts.iter().map(|part| part.recip()).sum::<f64>().recip(),
        _ => parts.iter().sum(),
    });
    println!("{ohms:.1} ohms");
    Ok(())
}
