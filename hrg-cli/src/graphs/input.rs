//! An input graph, typed or drawn, with the text that it came from.

use std::path::Path;

use hrg_core::{Diagnostic, EdgeId, Graph, Limits, Names, NodeId, Span};
use hrg_diagram::{Diagram, DrawnGraph, Format};
use itertools::Itertools;

use crate::files;
use crate::problem::Problem;
use crate::source::Source;

pub struct Input {
    pub source: Source,
    pub drawn: DrawnGraph,
}

impl Input {
    /// Reads a `.graph` file, or a diagram, which `reading` turns into a graph.
    pub fn read(
        path: &Path,
        page: Option<&str>,
        limits: &Limits,
        reading: impl FnOnce(Diagram) -> Result<DrawnGraph, Diagnostic>,
    ) -> Result<Self, Problem> {
        Self::from_bytes(path, files::read(path, limits)?, page, limits, reading)
    }

    pub fn from_bytes(
        path: &Path,
        bytes: Vec<u8>,
        page: Option<&str>,
        limits: &Limits,
        reading: impl FnOnce(Diagram) -> Result<DrawnGraph, Diagnostic>,
    ) -> Result<Self, Problem> {
        let name = path.to_string_lossy();
        let (source, drawn) = match Format::detect(Some(&name), &bytes) {
            Some(format) => {
                let (text, diagram) = Diagram::from_bytes(bytes, format, page, limits);
                (Source::new(name, text), diagram.and_then(reading))
            }
            None => {
                let source = Source::decode(path, bytes)?;
                let graph = Graph::from_text(&source.text, limits);
                (source, graph.map(DrawnGraph::from))
            }
        };
        Ok(Self { drawn: drawn.map_err(|error| source.error(&error))?, source })
    }

    pub fn graph(&self) -> &Graph {
        self.drawn.graph()
    }

    /// Its warnings and notes, for standard error.
    pub fn remarks(&self) -> String {
        self.source.remarks("warning", self.drawn.warnings())
            + &self.source.remarks("note", self.drawn.notes())
    }

    /// Where these edges stand in the text, and the boxes of these nodes, each with its name.
    pub fn places(&self, edges: &[EdgeId], nodes: &[NodeId]) -> Vec<(Span, String)> {
        let drawn = &self.drawn;
        let spans = match drawn.diagram() {
            Some(_) => edges.iter().map(|&edge| drawn.edge(edge).span()).collect(),
            None => Graph::locate_edges(&self.source.text, edges),
        };
        let edges =
            spans.into_iter().zip(edges).map(|(span, &edge)| (span, drawn.edge_phrase(edge)));
        let nodes = nodes.iter().map(|&node| (drawn.node(node).span(), drawn.node_phrase(node)));
        edges.chain(nodes).filter_map(|(span, name)| Some((span?, name))).unique().collect()
    }
}
