//! An outcome in the caller's words.

use hrg_core::{Grammar, Graph, Names};
use hrg_diagram::picture::{self, Picture};
use hrg_psr::{Doubt, Engine, Expected, Outcome, Place, Rejection, Verdict};
use hrg_report::json;
use hrg_report::outline::{self, Row};
use itertools::Itertools;
use serde::Serialize;

use crate::error::{Error, Remark, option_of};
use crate::input::{Input, Name};
use crate::request::ParseOptions;
use crate::text::Range;

#[derive(Serialize)]
struct Answer<'a, Steps, Whole> {
    verdict: &'static str,
    engine: Engine,
    #[serde(skip_serializing_if = "Option::is_none")]
    derivation: Option<Steps>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'a Reason<'a>>,
    warnings: Vec<Remark>,
    notes: Vec<Remark>,
    #[serde(skip_serializing_if = "Option::is_none")]
    picture: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    outline: Option<Vec<Row>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    graph: Option<Whole>,
}

#[derive(Default, Serialize)]
struct Reason<'a> {
    message: String,
    edges: Vec<Name<'a>>,
    nodes: Vec<Name<'a>>,
    expected: Vec<String>,
    suggestions: Vec<Suggestion<'a>>,
    places: Vec<NamedRange>,
    #[serde(skip_serializing_if = "Option::is_none")]
    limit: Option<&'static str>,
}

#[derive(Serialize)]
struct Suggestion<'a> {
    label: &'a str,
    nodes: Vec<Option<Name<'a>>>,
}

#[derive(Serialize)]
struct NamedRange {
    name: String,
    #[serde(flatten)]
    range: Range,
}

pub fn write(
    outcome: &Outcome,
    grammar: &Grammar,
    input: &Input,
    options: &ParseOptions,
) -> Result<String, Error> {
    let (drawn, source, derivation) = (&input.drawn, input.source(), outcome.derivation());
    let (verdict, reason) = match &outcome.verdict {
        Verdict::Accepted(_) => ("accepted", None),
        Verdict::Rejected(rejection) => ("rejected", Some(blame(rejection, grammar, input))),
        Verdict::Undecided(doubt) => {
            let limit = if let Doubt::Limit(limit) = *doubt { option_of(limit) } else { None };
            ("undecided", Some(Reason { message: doubt.to_string(), limit, ..Reason::default() }))
        }
    };
    let line_of = source.map(|text| |offset| text.line(offset));
    let line_of = line_of.as_ref().map(|line_of| line_of as _);
    let (node, edge) = (|node| input.node(node), |edge| input.edge(edge));
    Ok(serde_json::to_string(&Answer {
        verdict,
        engine: outcome.engine,
        derivation: derivation.map(|steps| json::derivation_with(steps, grammar, node, edge)),
        reason: reason.as_ref(),
        warnings: Remark::all(drawn.warnings(), source),
        notes: Remark::all(drawn.notes(), source),
        picture: options.picture.then(|| draw(outcome, grammar, input).to_string()),
        outline: derivation
            .filter(|_| options.outline)
            .map(|steps| outline::rows(steps, grammar, drawn, line_of).collect()),
        graph: source.filter(|_| options.graph).map(|_| json::graph(drawn.graph())),
    })?)
}

fn blame<'a>(rejection: &Rejection, grammar: &'a Grammar, input: &'a Input) -> Reason<'a> {
    let known = |place: &Place| {
        if let Place::Node(node) = *place { Some(input.node(node)) } else { None }
    };
    let suggestion = |edge: &Expected| Suggestion {
        label: grammar[edge.terminal].name(),
        nodes: edge.nodes.iter().map(known).collect(),
    };
    let Rejection { edges, nodes, expected, .. } = rejection;
    Reason {
        message: rejection.message(grammar, &input.drawn),
        edges: edges.iter().map(|&edge| input.edge(edge)).unique().collect(),
        nodes: nodes.iter().map(|&node| input.node(node)).unique().collect(),
        expected: expected.iter().map(|edge| edge.describe(grammar, &input.drawn)).collect(),
        suggestions: expected.iter().map(suggestion).collect(),
        places: places(rejection, input),
        limit: None,
    }
}

/// Where the blamed edges stand in the text, and the boxes of the blamed nodes.
fn places(Rejection { edges, nodes, .. }: &Rejection, input: &Input) -> Vec<NamedRange> {
    let (drawn, Some(text)) = (&input.drawn, input.source()) else { return Vec::new() };
    let spans = match drawn.diagram() {
        Some(_) => edges.iter().map(|&edge| drawn.edge(edge).span()).collect(),
        None => Graph::locate_edges(&text.content, edges),
    };
    let edges = spans.into_iter().zip(edges.iter().map(|&edge| drawn.edge_phrase(edge)));
    let nodes = nodes.iter().map(|&node| (drawn.node(node).span(), drawn.node_phrase(node)));
    let place = |(span, name): (Option<_>, _)| Some(NamedRange { name, range: text.range(&span?) });
    edges.chain(nodes).unique().filter_map(place).collect()
}

/// It has no caption: the page around it has better room for the message.
fn draw(outcome: &Outcome, grammar: &Grammar, Input { drawn, .. }: &Input) -> Picture {
    match &outcome.verdict {
        Verdict::Accepted(derivation) => picture::derivation(drawn, grammar, derivation),
        Verdict::Rejected(fault) => picture::fault(drawn, &fault.edges, &fault.nodes, ""),
        Verdict::Undecided(_) => picture::graph(drawn, &[], &[], ""),
    }
}
