//! The nodes, edges and boxes of what was read.

use std::sync::Arc;

use hrg::{Drawable, EdgeId, Element, NodeId};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};

/// One graph, as a grammar has read it.
#[pyclass(frozen, module = "hrg._native")]
pub struct Input(pub Arc<hrg::Input>);

/// An edge's label and nodes; whether it stands for a `box`, an `arrow` or only an `edge`, with
/// that one's number; and that one's text.
type Edge<'py> = (Bound<'py, PyString>, Vec<Py<PyAny>>, &'static str, usize, String);

#[pymethods]
impl Input {
    #[getter]
    fn name(&self) -> &str {
        self.0.name()
    }

    #[getter]
    fn page(&self) -> Option<&str> {
        self.0.page()
    }

    #[getter]
    fn edge_count(&self) -> usize {
        self.0.graph().edge_count()
    }

    fn edge<'py>(&self, py: Python<'py>, number: usize) -> PyResult<Edge<'py>> {
        let (graph, edge) = (self.0.graph(), self.edge_id(number)?);
        let origin = self.0.drawn().edge(edge);
        let nodes = graph.attached(edge).iter().map(|&it| node(py, &self.0, it));
        let (kind, number) = match origin.part() {
            Some(Drawable::Box(id)) => ("box", id.index()),
            Some(Drawable::Arrow(id)) => ("arrow", id.index()),
            None => ("edge", number),
        };
        let label = PyString::intern(py, graph.label_name(graph.label(edge)));
        let text = origin.element().map_or("", Element::text).to_owned();
        Ok((label, nodes.collect::<PyResult<_>>()?, kind, number, text))
    }

    /// The id and the data of the box or arrow that an edge stands for.
    fn edge_element<'py>(
        &self,
        py: Python<'py>,
        number: usize,
    ) -> PyResult<(&str, Bound<'py, PyDict>)> {
        let element = self.0.drawn().edge(self.edge_id(number)?).element();
        Ok((element.map_or("", Element::id), data(py, element)?))
    }

    /// Each box's id, text, shape, classes and data.
    #[expect(clippy::type_complexity)]
    fn boxes<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<Vec<(&str, &str, &str, Vec<&str>, Bound<'py, PyDict>)>> {
        let Some(diagram) = self.0.drawn().diagram() else { return Ok(Vec::new()) };
        let all = diagram.boxes().map(|id| &diagram[id]);
        all.map(|it| {
            Ok((it.id(), it.text(), it.shape(), it.classes().collect(), data(py, Some(it))?))
        })
        .collect()
    }
}

impl Input {
    fn edge_id(&self, number: usize) -> PyResult<EdgeId> {
        let edge = (number < self.edge_count()).then(|| EdgeId::new(number));
        edge.ok_or_else(|| PyIndexError::new_err("there is no such edge"))
    }
}

fn data<'py>(py: Python<'py>, element: Option<&Element>) -> PyResult<Bound<'py, PyDict>> {
    let dict = PyDict::new(py);
    element
        .into_iter()
        .flat_map(Element::data)
        .try_for_each(|(key, value)| dict.set_item(key, value))?;
    Ok(dict)
}

/// A node of a text, by its box's id or its own name. Any other, by its position among the user's.
pub fn node(py: Python<'_>, input: &hrg::Input, node: NodeId) -> PyResult<Py<PyAny>> {
    let origin = input.drawn().node(node);
    match (input.source(), origin.element(), origin.part()) {
        (Some(_), Some(element), _) => element.id().into_py_any(py),
        (Some(_), None, _) => input.graph().node_name(node).into_py_any(py),
        (None, _, Some(Drawable::Box(id))) => id.index().into_py_any(py),
        (None, ..) => node.index().into_py_any(py),
    }
}
