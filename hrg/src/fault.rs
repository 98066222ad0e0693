//! A fault in its user's terms: in words, with its places.

use std::io::{self, Write};

use hrg_core::{EdgeId, Expected, Grammar, Limit, NodeId, Reading, Rejection, Span};
use hrg_diagram::{Drawable, Finding};
use serde::Serialize;

use crate::input::Input;
use crate::source::Range;
use crate::style::{Palette, Tone, visible};

/// So many edges and so many nodes of one fault get a place. A cycle may have millions.
const MOST_PLACES: usize = 30;

/// Why an input is not accepted, or what is doubtful in it, and where to look.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Fault {
    /// The name of the condition that is broken, or else the kind of fault.
    pub name: String,
    /// One sentence, with no full stop.
    pub message: String,
    /// A change that is checked to mend it.
    pub help: Option<String>,
    /// The few edges to look at. In a string, the wrong token by its position.
    pub edges: Vec<EdgeId>,
    /// The few nodes to look at. In a string, the position before the wrong token.
    pub nodes: Vec<NodeId>,
    /// In a diagram, the ids that its author gave to the boxes to look at.
    pub boxes: Option<Vec<String>>,
    /// The name of the blamed port of the first of those, if the fault is at a port.
    pub port: Option<String>,
    /// What the grammar would have taken there, in words.
    pub expected: Vec<String>,
    /// The same as edges.
    pub expected_edges: Vec<Expected>,
    /// Where the blamed parts stand in the input's text.
    pub places: Vec<Place>,
    /// The limit that left the input undecided.
    pub limit: Option<Limit>,
    /// The places to underline, with their labels.
    pub(crate) marks: Vec<(Span, String)>,
}

/// Where a blamed part stands in a text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Place {
    /// What messages call the part.
    pub name: String,
    /// Its lines and columns.
    #[serde(flatten)]
    pub range: Range,
}

impl Fault {
    /// One with no place.
    pub(crate) fn new(name: &str, message: String) -> Self {
        Self { name: name.to_owned(), message, ..Self::default() }
    }

    pub(crate) fn found(finding: &Finding, input: &Input) -> Self {
        let Finding { name, diagnostic, boxes, arrow, .. } = finding;
        let (graph, drawn) = (input.graph(), input.drawn());
        let is_blamed = |&node: &NodeId| {
            drawn.node(node).element().is_some_and(|it| boxes.iter().any(|id| **id == *it.id()))
        };
        let is_arrow = |&edge: &EdgeId| drawn.edge(edge).part() == arrow.map(Drawable::Arrow);
        let range = input.source().zip(diagnostic.span.as_ref()).map(|(it, span)| it.range(span));
        Self {
            help: diagnostic.help.clone(),
            edges: graph.edges().take_while(|_| arrow.is_some()).filter(is_arrow).collect(),
            nodes: graph.nodes().filter(is_blamed).collect(),
            boxes: Some(boxes.iter().map(ToString::to_string).collect()),
            places: Vec::from_iter(range.map(|range| Place { name: (*name).to_owned(), range })),
            marks: Vec::from_iter(diagnostic.span.clone().map(|span| (span, String::new()))),
            ..Self::new(name, diagnostic.message.clone())
        }
    }

    /// Whether it is at a box or an arrow whose ports could not be told, and so only follows from that.
    pub(crate) fn follows_from(&self, findings: &[Self], input: &Input) -> bool {
        let is_certain = matches!(&*self.name, "crowded_port" | "wrong_wire");
        let shares = |finding: &Self| {
            !is_certain && self.nodes.iter().any(|node| finding.nodes.contains(node))
                || self.edges.iter().any(|edge| finding.edges.contains(edge))
        };
        input.drawn().reading() == Some(Reading::Ports) && findings.iter().any(shares)
    }

    /// The name by which a fault can be allowed.
    pub(crate) fn name_of<'g>(rejection: &Rejection, grammar: &'g Grammar) -> &'g str {
        match rejection.fault {
            hrg_core::Fault::Condition { condition, .. } => grammar.condition_name(condition),
            fault => fault.kind(),
        }
    }

    pub(crate) fn of(rejection: &Rejection, grammar: &Grammar, input: &Input) -> Self {
        let (Rejection { edges, nodes, expected, .. }, drawn) = (rejection, input.drawn());
        let place = |(span, name)| Some(Place { name, range: input.source()?.range(&span) });
        let few_edges = &edges[..edges.len().min(MOST_PLACES)];
        let few_nodes = &nodes[..nodes.len().min(MOST_PLACES)];
        Self {
            edges: edges.clone(),
            nodes: nodes.clone(),
            boxes: input.boxes(edges, nodes),
            port: nodes
                .first()
                .filter(|_| rejection.fault.is_at_port())
                .and_then(|&it| drawn.port(it)),
            expected: expected.iter().map(|edge| edge.describe(grammar, drawn)).collect(),
            expected_edges: expected.clone(),
            places: input.places(few_edges, few_nodes).into_iter().filter_map(place).collect(),
            marks: marks(few_edges, few_nodes, input),
            ..Self::new(Self::name_of(rejection, grammar), rejection.message(grammar, drawn))
        }
    }

    pub(crate) fn write(
        &self,
        input: &Input,
        palette: Palette,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        writeln!(out, "  {}", palette.paint(Tone::Strong, &self.message))?;
        self.write_places(input, palette, out)
    }

    pub(crate) fn write_warning(
        &self,
        input: &Input,
        palette: Palette,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let heading = palette.paint(Tone::Doubtful, &format!("warning[{}]", self.name));
        writeln!(out, "  {heading}: {}", palette.paint(Tone::Strong, &self.message))?;
        self.write_places(input, palette, out)
    }

    fn write_places(&self, input: &Input, palette: Palette, out: &mut dyn Write) -> io::Result<()> {
        match (input.source(), &self.marks[..]) {
            // All of a compressed page has one place, where there is nothing to see.
            (Some(source), [(first, _), rest @ ..])
                if !rest.is_empty() && rest.iter().all(|(span, _)| span == first) =>
            {
                let Range { line, column, .. } = source.range(first);
                writeln!(out, "  --> {}:{line}:{column}", visible(source.name()))?;
                self.marks
                    .iter()
                    .try_for_each(|(_, name)| writeln!(out, "    {}", visible(name)))?;
            }
            (Some(source), marks) => write!(out, "{}", source.excerpt(marks, palette))?,
            (None, _) => {}
        }
        self.help.iter().try_for_each(|help| writeln!(out, "  help: {}", visible(help)))
    }
}

/// The fewest places that show what is blamed: an arrow's name tells its boxes.
fn marks(edges: &[EdgeId], nodes: &[NodeId], input: &Input) -> Vec<(Span, String)> {
    let drawn = input.drawn();
    let is_arrow = |&edge: &EdgeId| matches!(drawn.edge(edge).part(), Some(Drawable::Arrow(_)));
    let arrows: Vec<EdgeId> = edges.iter().copied().filter(is_arrow).collect();
    let edges = if arrows.is_empty() { edges } else { &arrows };
    let mut marks = input.places(edges, if edges.is_empty() { nodes } else { &[] });
    if drawn.diagram().is_none() {
        marks.iter_mut().for_each(|(_, name)| name.clear());
    }
    marks
}
