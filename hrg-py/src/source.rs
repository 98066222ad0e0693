//! What is to be parsed, before a grammar has read it.

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Arc;

use hrg::{ArrowDraft, BoxDraft, Graph, GraphBuilder, Options, Problem, parallel};
use pyo3::prelude::*;
use pyo3::types::{PyInt, PyList, PyString};

use crate::work::Pauses;

/// A graph, a file or a text.
#[pyclass(frozen, from_py_object, module = "hrg._native")]
#[derive(Clone)]
pub struct Source(Arc<Content>);

enum Content {
    Drawing(Drawing),
    Graph(Graph),
    File(PathBuf),
    Bytes(Vec<u8>),
}

/// The boxes and arrows of a networkx graph.
pub struct Drawing {
    pub boxes: Vec<BoxDraft>,
    /// What arrows look like, whatever their ends.
    pub looks: Vec<ArrowDraft>,
    /// The position of each one's look, and those of its two boxes.
    pub arrows: Vec<(usize, [usize; 2])>,
}

#[pymethods]
impl Source {
    #[staticmethod]
    fn file(path: PathBuf) -> Self {
        Self(Content::File(path).into())
    }

    #[staticmethod]
    fn content(data: &[u8]) -> Self {
        Self(Content::Bytes(data.to_vec()).into())
    }

    /// Each edge has the positions of its nodes in `nodes`.
    #[staticmethod]
    fn hyperedges(nodes: &Bound<'_, PyList>, edges: &Bound<'_, PyList>) -> PyResult<Self> {
        let (mut builder, mut pauses) = (GraphBuilder::new(), Pauses::default());
        let ids = Vec::from_iter(names(nodes)?.iter().map(|name| builder.distinct_node(name)));
        for edge in edges {
            pauses.step(edges.py())?;
            let (label, positions): (String, Vec<usize>) = edge.extract()?;
            builder.edge(&label, &Vec::from_iter(positions.into_iter().map(|at| ids[at])));
        }
        Ok(Self(Content::Graph(builder.finish()).into()))
    }
}

impl Source {
    pub fn drawing(drawing: Drawing) -> Self {
        Self(Content::Drawing(drawing).into())
    }

    /// Whether it is a graph so small that no stage of its parse overruns a time limit.
    pub fn is_small(&self) -> bool {
        const SMALL: usize = 128;
        match &*self.0 {
            Content::Drawing(drawing) => drawing.boxes.len() + drawing.arrows.len() <= SMALL,
            Content::Graph(graph) => graph.node_count() + graph.edge_count() <= SMALL,
            Content::File(_) | Content::Bytes(_) => false,
        }
    }

    /// The texts of the boxes of a networkx graph.
    pub fn box_texts(&self) -> impl Iterator<Item = &str> {
        let drafts =
            if let Content::Drawing(drawing) = &*self.0 { &drawing.boxes[..] } else { &[] };
        drafts.iter().map(|draft| draft.element().text())
    }

    /// Its pages, of which there is at least one.
    pub fn read(
        &self,
        parser: &hrg::Parser,
        options: &Options,
    ) -> Result<Vec<hrg::Input>, Problem> {
        let pages = match &*self.0 {
            Content::Drawing(Drawing { boxes, looks, arrows }) => {
                let arrows = arrows.iter().map(|&(look, ends)| (&looks[look], ends));
                vec![parser.read_numbered(boxes, arrows, options)]
            }
            Content::Graph(graph) => vec![parser.read_graph(graph.clone(), options)],
            Content::File(path) => parser.read_pages(path, options),
            Content::Bytes(bytes) => parser.read_bytes("-", bytes.clone(), options),
        };
        pages.into_iter().collect()
    }
}

/// Reads all pages on all cores, and tells each one's source by its position.
pub fn read_all(
    sources: &[Source],
    parser: &hrg::Parser,
    options: &Options,
) -> Result<Vec<(usize, hrg::Input)>, Problem> {
    let (mut inputs, mut done) = (Vec::new(), 0);
    let read = |(): &mut (), source: &Source| source.read(parser, options);
    parallel::in_order(sources, &(), read, |pages| {
        let is_alone = sources.len() == 1;
        for input in pages.map_err(|it| if is_alone { it } else { it.about(&title(done)) })? {
            let is_named = is_alone || input.name() != "-";
            inputs.push((done, if is_named { input } else { input.named(&title(done)) }));
        }
        done += 1;
        Ok::<(), Problem>(())
    })?;
    Ok(inputs)
}

fn title(position: usize) -> String {
    format!("graphs[{position}]")
}

/// What messages call these nodes: `str` of each, with a number if an earlier one has the same.
pub fn names(nodes: &Bound<'_, PyList>) -> PyResult<Vec<String>> {
    let are_distinct = nodes.iter().all(|node| node.is_exact_instance_of::<PyInt>())
        || nodes.iter().all(|node| node.is_exact_instance_of::<PyString>());
    let (mut names, mut taken) = (Vec::with_capacity(nodes.len()), HashSet::new());
    let mut pauses = Pauses::default();
    for node in nodes {
        pauses.step(nodes.py())?;
        let text = node.str()?;
        let (mut name, is_exact) = match text.to_str() {
            Ok(name) => (name.to_owned(), true),
            // A lone surrogate, as in the name of a file that is not in UTF-8.
            Err(_) => (node.repr()?.to_string(), false),
        };
        let may_clash = !(are_distinct && is_exact);
        while may_clash && !taken.insert(name.clone()) {
            name = format!("{name} #{}", names.len() + 1);
        }
        names.push(name);
    }
    Ok(names)
}
