//! The shapes of the JSON, which every front end shares.

mod analysis;
mod graphs;

use std::borrow::Cow;
use std::io::{self, Write};

pub use graphs::{derivation, derivation_with, graph};
use hrg_core::{EdgeId, Grammar, Limit, NodeId};
use itertools::Itertools;
use serde::Serialize;
#[cfg(feature = "typescript")]
pub(crate) use {
    analysis::{AmbiguousTrees, Analysis, Cause, Infinite},
    graphs::Step,
};

use crate::fault::{Fault, Place};
use crate::input::{Input, OwnId};
use crate::problem::Problem;
use crate::verdict::Verdict;

/// What every report has, with nodes of type `N` and edges of type `E`.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub(crate) struct Decision<'a, N, E> {
    /// The page of a file that has several.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub page: Option<&'a str>,
    /// `rejected` is proven. `undecided` means that a limit was reached, or the engine is unsure.
    #[cfg_attr(feature = "typescript", ts(type = r#"Exclude<Verdict, "error">"#))]
    pub verdict: Verdict,
    /// The engine that decided.
    #[cfg_attr(feature = "typescript", ts(type = "Engine"))]
    pub engine: &'a str,
    /// The first fault, or why it is undecided.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub reason: Option<Reason<N, E>>,
    /// If it is rejected, its independent faults.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub faults: Option<Vec<Reason<N, E>>>,
}

/// Why an input is not accepted, with nodes of type `N` and edges of type `E`.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Reason<N = String, E = usize> {
    /// The name of the condition that is broken, or else the kind of fault.
    pub name: String,
    /// One sentence, with no full stop.
    pub message: String,
    /// The few edges to look at.
    pub edges: Vec<E>,
    /// The few nodes to look at.
    pub nodes: Vec<N>,
    /// In a diagram, its own ids of the boxes to look at.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub boxes: Option<Vec<N>>,
    /// The blamed port of the first of those, if the fault is at a port.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub port: Option<String>,
    /// What the grammar would have taken there, in words.
    pub expected: Vec<String>,
    /// The same as edges.
    pub suggestions: Vec<Suggestion<N>>,
    /// A change that is checked to mend it.
    pub help: Option<String>,
    /// Where the blamed parts stand in a text.
    pub places: Vec<Place>,
    /// The limit that left the input undecided.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional, type = "keyof Limits"))]
    pub limit: Option<&'static str>,
}

/// An edge that could be added.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Suggestion<N> {
    /// Its label.
    pub label: String,
    /// Its nodes; `null` is one that is open.
    pub nodes: Vec<Option<N>>,
}

/// An error, a warning or a note. It has a place if it is about one part of a text.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[cfg_attr(feature = "typescript", ts(optional_fields))]
#[non_exhaustive]
pub struct Remark {
    /// One sentence, with no full stop.
    pub message: String,
    /// The name of the grammar's warning, or else its kind.
    pub name: String,
    /// The diagram's own ids of the boxes to look at.
    pub boxes: Vec<String>,
    /// What to do about it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub help: Option<String>,
    /// Set if the input may be sound, and was only too much for this limit.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional, type = "keyof Limits"))]
    pub limit: Option<&'static str>,
    /// Its first line, from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<usize>,
    /// Its first column, from 1 and in code points.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub column: Option<usize>,
    /// Its last line.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub end_line: Option<usize>,
    /// The column just past its end.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub end_column: Option<usize>,
}

/// What a caller calls the parts of an input.
pub trait Naming {
    /// A node or a box.
    type Node: Serialize + Clone + Eq + std::hash::Hash;
    /// An edge.
    type Edge: Serialize + Clone + Eq + std::hash::Hash;

    /// The name of a node.
    fn node(&self, node: NodeId) -> Self::Node;
    /// The name of an edge.
    fn edge(&self, edge: EdgeId) -> Self::Edge;
    /// The name of the box that has this id in the diagram.
    fn r#box(&self, id: &str) -> Self::Node;
}

/// By [`Input::node_id`] and [`Input::edge_id`]. A string's nodes are its positions.
impl<'a> Naming for &'a Input {
    type Node = Cow<'a, str>;
    type Edge = OwnId;

    fn node(&self, node: NodeId) -> Cow<'a, str> {
        self.node_id(node)
    }

    fn edge(&self, edge: EdgeId) -> OwnId {
        self.edge_id(edge)
    }

    fn r#box(&self, id: &str) -> Cow<'a, str> {
        id.to_owned().into()
    }
}

impl Fault {
    /// Its JSON, in the caller's names.
    pub(crate) fn to_json<T: Naming>(
        &self,
        grammar: Option<&Grammar>,
        names: &T,
    ) -> Reason<T::Node, T::Edge> {
        let known = |place: &hrg_core::Place| match *place {
            hrg_core::Place::Node(node) => Some(names.node(node)),
            _ => None,
        };
        let suggestions = self.expected_edges.iter().filter_map(|edge| {
            let label = grammar?[edge.terminal].name().to_owned();
            Some(Suggestion { label, nodes: edge.nodes.iter().map(known).collect() })
        });
        Reason {
            name: self.name.clone(),
            message: self.message.clone(),
            edges: self.edges.iter().map(|&edge| names.edge(edge)).unique().collect(),
            nodes: self.nodes.iter().map(|&node| names.node(node)).unique().collect(),
            boxes: self.boxes.as_ref().map(|ids| ids.iter().map(|id| names.r#box(id)).collect()),
            port: self.port.clone(),
            expected: self.expected.clone(),
            suggestions: suggestions.collect(),
            help: self.help.clone(),
            places: self.places.clone(),
            limit: self.limit.and_then(Limit::field),
        }
    }
}

impl Remark {
    /// The warnings among some remarks.
    pub fn warnings(all: &[Problem]) -> Vec<Self> {
        all.iter().filter(|it| it.severity() == crate::Severity::Warning).map(Self::from).collect()
    }
}

impl From<&Problem> for Remark {
    fn from(problem: &Problem) -> Self {
        let (diagnostic, range) = (problem.diagnostic(), problem.range());
        Self {
            message: diagnostic.message.clone(),
            name: problem.name().to_owned(),
            boxes: Vec::new(),
            help: diagnostic.help.clone(),
            limit: diagnostic.limit.and_then(Limit::field),
            line: range.map(|range| range.line),
            column: range.map(|range| range.column),
            end_line: range.map(|range| range.end_line),
            end_column: range.map(|range| range.end_column),
        }
    }
}

impl From<&Fault> for Remark {
    fn from(warning: &Fault) -> Self {
        let range = warning.places.first().map(|place| place.range);
        Self {
            message: warning.message.clone(),
            name: warning.name.clone(),
            boxes: warning.boxes.clone().unwrap_or_default(),
            help: warning.help.clone(),
            limit: None,
            line: range.map(|range| range.line),
            column: range.map(|range| range.column),
            end_line: range.map(|range| range.end_line),
            end_column: range.map(|range| range.end_column),
        }
    }
}

impl Problem {
    /// The answer for an input that could not be read, shaped like a report's.
    pub fn to_json<'a>(&'a self, input: &'a str) -> impl Serialize + 'a {
        #[derive(Serialize)]
        struct Line<'a> {
            input: &'a str,
            #[serde(skip_serializing_if = "Option::is_none")]
            page: Option<&'a str>,
            verdict: Verdict,
            engine: (),
            reason: Reason<(), ()>,
        }
        let reason = Reason {
            name: self.name().to_owned(),
            message: self.to_string(),
            edges: Vec::new(),
            nodes: Vec::new(),
            boxes: None,
            port: None,
            expected: Vec::new(),
            suggestions: Vec::new(),
            help: None,
            places: Vec::new(),
            limit: self.diagnostic().limit.and_then(Limit::field),
        };
        Line { input, page: self.page(), verdict: self.verdict(), engine: (), reason }
    }
}

/// Also escapes what JSON allows in a string, and what would steer a terminal.
struct Inert;

impl serde_json::ser::Formatter for Inert {
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        text: &str,
    ) -> io::Result<()> {
        let mut done = 0;
        if text.bytes().fold(0, u8::max) >= 0x7f {
            for (at, character) in
                text.char_indices().filter(|&(_, it)| crate::style::is_steering(it))
            {
                write!(out, "{}\\u{:04x}", &text[done..at], u32::from(character))?;
                done = at + character.len_utf8();
            }
        }
        out.write_all(&text.as_bytes()[done..])
    }

    /// A tree comes as compact JSON, in which such characters stand only inside strings.
    fn write_raw_fragment<W: ?Sized + Write>(&mut self, out: &mut W, json: &str) -> io::Result<()> {
        self.write_string_fragment(out, json)
    }
}

/// Writes a value as one line.
pub fn write_line(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    let mut buffered = io::BufWriter::new(out);
    value.serialize(&mut serde_json::Serializer::with_formatter(&mut buffered, Inert))?;
    writeln!(buffered)?;
    buffered.flush()
}
