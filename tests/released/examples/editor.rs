//! Builds a flowchart edit by edit, as an editor would, and ends with its pseudo-code.

use std::error::Error;

use hrg_psr::editor::{EditableGraph, Feedback, NodeKey, Syntax};
use hrg_psr::{Options, Parser, Scratch};

/// A node is where control enters a box, and is named after it. An edge is a box, with its text.
type Chart = EditableGraph<&'static str, &'static str>;

fn main() -> Result<(), Box<dyn Error>> {
    let parser = Parser::from_ron(include_str!("../grammars/flowcharts.ron"))?;
    let (options, mut scratch, mut chart) = (Options::default(), Scratch::default(), Chart::new());
    let mut review = |chart: &Chart, edit: &str| {
        let feedback = chart.parse(&parser, &options, &mut scratch);
        println!("{edit}\n  {}", describe(&feedback, chart, &parser, &options));
        feedback
    };

    let [read, test, end] = ["read", "test", "end"].map(|name| chart.add_node(name));
    chart.add_edge("begin", &[read], "")?;
    chart.add_edge("end", &[end], "")?;
    chart.add_edge("act", &[read, test], "read n")?;
    review(&chart, "add `read n`");

    let body = chart.add_node("body");
    chart.add_edge("pred", &[test, body, end], "n > 1")?;
    review(&chart, "add the test `n > 1`");

    let halve = chart.add_edge("act", &[body, test], "n := n / 2")?;
    review(&chart, "close the loop with `n := n / 2`");

    let [even, odd] = ["even", "odd"].map(|name| chart.add_node(name));
    chart.add_edge("pred", &[body, even, odd], "n is even")?;
    chart.change_edge(halve, "act", &[even, test])?;
    let triple = chart.add_edge("act", &[odd, end], "n := 3n + 1")?;
    review(&chart, "add a branch, one arm of which leaves the loop");

    chart.change_edge(triple, "act", &[odd, test])?;
    if let Feedback::Accepted(syntax) = review(&chart, "lead that arm back to the test") {
        println!("\n{}", pseudo_code(&syntax, &chart).join("\n"));
    }
    Ok(())
}

fn describe(feedback: &Feedback, chart: &Chart, parser: &Parser, options: &Options) -> String {
    match feedback {
        Feedback::Accepted(_) => "structured".to_owned(),
        Feedback::Undecided(doubt) => doubt.to_string(),
        Feedback::Rejected(blame) => {
            let name = |node: &Option<NodeKey>| {
                node.and_then(|node| chart.node(node).copied()).unwrap_or("new")
            };
            let hint = blame.suggestions(parser, options).flatten().next().map(|edge| {
                let nodes: Vec<_> = edge.nodes.iter().map(name).collect();
                format!(
                    "\n  try adding {}({})",
                    parser.grammar()[edge.terminal].name(),
                    nodes.join(", ")
                )
            });
            blame.message(chart) + &hint.unwrap_or_default()
        }
    }
}

fn pseudo_code(syntax: &Syntax, chart: &Chart) -> Vec<String> {
    let indented = |lines: &[String]| lines.iter().map(|line| format!("    {line}")).collect();
    syntax.fold(|step, below: Vec<Vec<String>>| {
        let text = step.edges().find_map(|edge| chart.edge(edge)).copied().unwrap_or_default();
        match step.rule() {
            "action" => vec![text.to_owned()],
            "while" => [vec![format!("while {text}:")], indented(&below[0])].concat(),
            "if" => [
                vec![format!("if {text}:")],
                indented(&below[0]),
                vec!["else:".to_owned()],
                indented(&below[1]),
            ]
            .concat(),
            _ => below.concat(),
        }
    })
}
