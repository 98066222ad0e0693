//! One graph, diagram or string, with the text that it came from.

use std::borrow::Cow;
use std::sync::Arc;

use hrg_core::{Diagnostic, EdgeId, Grammar, Graph, Limits, Names, NodeId, Span};
use hrg_diagram::{Diagram, Drawable, DrawnGraph, Element, Finding};
use itertools::Itertools;
use serde::Serialize;

use crate::problem::{Problem, Severity};
use crate::source::Source;

/// What a [`Parser`](crate::Parser) has read: one graph, one page of a diagram, or one string.
#[derive(Debug)]
pub struct Input {
    /// `None` if it was built in memory.
    pub(crate) source: Option<Source>,
    /// What its user calls it, in the place of a file's name.
    pub(crate) name: Option<String>,
    pub(crate) page: Option<String>,
    /// Empty for a string.
    pub(crate) drawn: DrawnGraph,
    /// What a string grammar makes of it.
    #[cfg(feature = "strings")]
    pub(crate) words: Option<Words>,
    /// The notes on its file as a whole, which only the first page has.
    pub(crate) file_notes: Vec<Problem>,
    pub(crate) ids: Ids,
    pub(crate) payloads: Option<Arc<Payloads>>,
}

/// What the user calls the nodes and edges of an input.
#[derive(Debug)]
pub(crate) enum Ids {
    /// Nodes by their names, and edges by their positions.
    Written,
    /// The same, but each edge has this number.
    Numbered(Vec<u64>),
    /// Both by the ids of their boxes and arrows.
    Drawn,
}

/// What the user calls an edge.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(untagged)]
pub enum OwnId {
    /// Its place in a file, or the number that it got in a [`LiveGraph`](crate::LiveGraph).
    Number(u64),
    /// In a diagram that was built in memory, the box that it stands for or marks.
    Box {
        /// The box's id.
        #[serde(rename = "box")]
        id: String,
    },
    /// In such a diagram, the arrow that it stands for.
    Arrow {
        /// The arrow's id.
        #[serde(rename = "arrow")]
        id: String,
    },
}

#[cfg(feature = "strings")]
#[derive(Debug)]
pub(crate) enum Words {
    Text(hrg_cfg::Tokens, hrg_cfg::Split),
    Automaton(hrg_cfg::Automaton),
}

/// A value of any type. Every version of a graph shares it.
pub(crate) type Payload = Arc<dyn std::any::Any + Send + Sync>;

/// The payloads of one graph, by the ids that its user knows.
#[derive(Clone, Debug, Default)]
pub(crate) struct Payloads {
    pub nodes: hashbrown::HashMap<String, Payload>,
    pub edges: hashbrown::HashMap<OwnId, Payload>,
}

impl From<Graph> for Input {
    fn from(graph: Graph) -> Self {
        DrawnGraph::from(graph).into()
    }
}

impl From<DrawnGraph> for Input {
    fn from(drawn: DrawnGraph) -> Self {
        Self {
            source: None,
            name: None,
            page: None,
            drawn,
            #[cfg(feature = "strings")]
            words: None,
            file_notes: Vec::new(),
            ids: Ids::Written,
            payloads: None,
        }
    }
}

impl Input {
    pub(crate) fn drawn_in_memory(
        diagram: Diagram,
        grammar: &Grammar,
        limits: &Limits,
    ) -> Result<Self, Problem> {
        let drawn = diagram.into_graph(Some(grammar), limits)?;
        Ok(Self { ids: Ids::Drawn, ..drawn.into() })
    }

    /// Gives it a name for messages, such as its place in a corpus.
    #[must_use]
    pub fn named(self, name: &str) -> Self {
        Self { name: Some(name.to_owned()), ..self }
    }

    /// The name that it was given, or else that of its file, or `-`.
    pub fn name(&self) -> &str {
        self.name.as_deref().or(self.source.as_ref().map(Source::name)).unwrap_or("-")
    }

    /// The name of its page, if each page of the file gets an answer of its own.
    pub fn page(&self) -> Option<&str> {
        self.page.as_deref()
    }

    /// Its name, with its page.
    pub fn title(&self) -> String {
        let page = self.page().map(|page| format!(", page {page}"));
        format!("{}{}", self.name(), page.unwrap_or_default())
    }

    /// The text that it was read from, unless it was built in memory.
    pub fn source(&self) -> Option<&Source> {
        self.source.as_ref()
    }

    /// The graph that the grammar sees. That of a string is empty.
    pub fn graph(&self) -> &Graph {
        self.drawn.graph()
    }

    /// The same, with the box or arrow that each node and edge stands for.
    pub fn drawn(&self) -> &DrawnGraph {
        &self.drawn
    }

    /// The name of a node or, in a diagram that was built in memory, the id of its box.
    pub fn node_id(&self, node: NodeId) -> Cow<'_, str> {
        match self.ids {
            Ids::Drawn => self.drawn.node(node).element().map_or("", Element::id).into(),
            _ => self.graph().node_name(node),
        }
    }

    /// What the user calls an edge.
    pub fn edge_id(&self, edge: EdgeId) -> OwnId {
        match &self.ids {
            Ids::Written => OwnId::Number(edge.index() as u64),
            Ids::Numbered(numbers) => OwnId::Number(numbers[edge.index()]),
            Ids::Drawn => {
                let origin = self.drawn.edge(edge);
                let id = origin.element().map_or("", Element::id).to_owned();
                let is_arrow = matches!(origin.part(), Some(Drawable::Arrow(_)));
                if is_arrow { OwnId::Arrow { id } } else { OwnId::Box { id } }
            }
        }
    }

    /// Whether a comment in it says `hrg: skip`.
    pub fn is_skipped(&self) -> bool {
        self.drawn.diagram().is_some_and(Diagram::is_skipped)
    }

    /// Whether a comment in it says `hrg: allow` with this name.
    pub(crate) fn allows(&self, name: &str) -> bool {
        self.drawn.diagram().is_some_and(|diagram| diagram.allows(name))
    }

    pub(crate) fn findings(&self) -> &[Finding] {
        self.drawn.diagram().map_or(&[], Diagram::findings)
    }

    /// Whether it is a drawing with no arrows, in which there is nothing to check.
    pub fn is_mere_picture(&self) -> bool {
        self.drawn.is_mere_picture()
    }

    /// All that its reader has to say: warnings, then notes.
    pub fn remarks(&self) -> Vec<Problem> {
        let warning = |it: &Finding| self.error(&it.diagnostic).with_severity(Severity::Warning);
        self.findings().iter().map(warning).chain(self.remarks_on_file()).collect()
    }

    /// The remarks that a report has not among its faults and warnings.
    pub(crate) fn remarks_on_file(&self) -> Vec<Problem> {
        let (warnings, notes) = (self.drawn.warnings().iter(), self.drawn.notes().iter());
        (warnings.map(|warning| self.error(warning).with_severity(Severity::Warning)))
            .chain(self.file_notes.iter().cloned())
            .chain(notes.map(|note| self.error(note).with_severity(Severity::Note)))
            .collect()
    }

    /// An error at a place in its text.
    pub fn error(&self, diagnostic: &Diagnostic) -> Problem {
        self.source().map_or_else(|| diagnostic.clone().into(), |source| source.error(diagnostic))
    }

    /// Where these edges stand in the text, and the boxes of these nodes, each with its name.
    pub(crate) fn places(&self, edges: &[EdgeId], nodes: &[NodeId]) -> Vec<(Span, String)> {
        let (drawn, Some(source)) = (&self.drawn, &self.source) else { return Vec::new() };
        let spans = drawn.locate_edges(source.text(), edges);
        let edges =
            spans.into_iter().zip(edges).map(|(span, &edge)| (span, drawn.edge_phrase(edge)));
        let nodes = nodes.iter().map(|&node| (drawn.node(node).span(), drawn.node_phrase(node)));
        edges.chain(nodes).filter_map(|(span, name)| Some((span?, name))).unique().collect()
    }

    /// The ids of the boxes that these nodes and edges stand for or, as arrows, join.
    pub(crate) fn boxes(&self, edges: &[EdgeId], nodes: &[NodeId]) -> Option<Vec<String>> {
        let (drawn, diagram) = (&self.drawn, self.drawn.diagram()?);
        let origins = nodes.iter().map(|&node| drawn.node(node));
        let origins = origins.chain(edges.iter().map(|&edge| drawn.edge(edge)));
        let boxes = origins.filter_map(|origin| origin.part()).flat_map(|part| match part {
            Drawable::Box(id) => vec![id],
            Drawable::Arrow(id) => diagram[id].ends().to_vec(),
        });
        Some(boxes.unique().map(|id| diagram[id].id().to_owned()).collect())
    }
}
