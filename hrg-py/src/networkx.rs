//! From a networkx graph to a diagram.

use hrg::{DiagramBuilder, Stroke};
use pyo3::exceptions::PyRuntimeError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyFloat, PyInt, PyList, PyString};

use crate::source::{Source, names};
use crate::work::Pauses;

type Pair<'py> = (Bound<'py, PyAny>, Bound<'py, PyAny>);

/// The diagram, and the objects behind it: the nodes, their dicts, the edges' keys, and their dicts.
#[pyfunction]
pub fn read_networkx<'py>(graph: &Bound<'py, PyAny>) -> PyResult<(Source, Objects<'py>)> {
    let py = graph.py();
    let is_directed = graph.call_method0(intern!(py, "is_directed"))?.is_truthy()?;
    let has_keys = graph.call_method0(intern!(py, "is_multigraph"))?.is_truthy()?;
    let [nodes, node_data, keys, edge_data] = [(); 4].map(|()| PyList::empty(py));
    let (positions, mut pauses) = (PyDict::new(py), Pauses::default());
    for entry in graph.call_method1(intern!(py, "nodes"), (true,))?.try_iter()? {
        pauses.step(py)?;
        let (node, data): Pair<'_> = entry?.extract()?;
        positions.set_item(&node, nodes.len())?;
        nodes.append(node)?;
        node_data.append(data)?;
    }
    let position = |node: &Bound<'_, PyAny>| -> PyResult<usize> {
        let changed = || PyRuntimeError::new_err("the graph changed while it was read");
        positions.get_item(node)?.ok_or_else(changed)?.extract()
    };

    let (ids, mut diagram) = (names(&nodes)?, DiagramBuilder::new());
    for (id, data) in ids.iter().zip(&node_data) {
        pauses.step(py)?;
        let (draft, mut attributes) = (diagram.add_box(id), Attributes::of(&data)?);
        attributes.take("label", |text| _ = draft.text(text));
        attributes.take("shape", |shape| _ = draft.shape(shape));
        attributes.take("class", |classes| _ = draft.class(classes));
        attributes.rest(|data| _ = draft.data(data));
    }
    for entry in graph.call_method0(intern!(py, "adjacency"))?.try_iter()? {
        pauses.step(py)?;
        let (tail, neighbours): Pair<'_> = entry?.extract()?;
        let tail = position(&tail)?;
        for (head, between) in items(&neighbours)? {
            let head = position(&head)?;
            // An undirected edge is listed at both its ends.
            if !is_directed && head < tail {
                continue;
            }
            let mut add = |key: Bound<'py, PyAny>, data: Bound<'py, PyAny>| {
                pauses.step(py)?;
                let draft = diagram.add_arrow(&ids[tail], &ids[head]).directed(is_directed);
                let mut attributes = Attributes::of(&data)?;
                attributes.take("label", |text| _ = draft.text(text));
                attributes.take("class", |classes| _ = draft.class(classes));
                attributes.take("style", |it| _ = draft.stroke(Stroke::named(it).unwrap_or_default()));
                if let ports @ ([Some(_), _] | [_, Some(_)]) =
                    ["sourceport", "targetport"].map(|it| attributes.remove(it))
                {
                    let [from, to] = ports.map(Option::unwrap_or_default);
                    draft.ports(&from, &to);
                }
                attributes.rest(|data| _ = draft.data(data));
                keys.append(key).and_then(|()| edge_data.append(data))
            };
            if has_keys {
                items(&between)?.into_iter().try_for_each(|(key, data)| add(key, data))?;
            } else {
                add(py.None().into_bound(py), between)?;
            }
        }
    }
    let source = Source::diagram(diagram, nodes.len() + keys.len());
    Ok((source, (nodes, node_data, keys, edge_data)))
}

type Objects<'py> =
    (Bound<'py, PyList>, Bound<'py, PyList>, Bound<'py, PyList>, Bound<'py, PyList>);

/// A copy, since the user's code may change the mapping meanwhile. A view of a graph has no dicts.
fn items<'py>(mapping: &Bound<'py, PyAny>) -> PyResult<Vec<Pair<'py>>> {
    if let Ok(dict) = mapping.cast_exact::<PyDict>() {
        return Ok(if dict.is_empty() { Vec::new() } else { dict.iter().collect() });
    }
    let items = mapping.call_method0(intern!(mapping.py(), "items"))?;
    items.try_iter()?.map(|item| item?.extract()).collect()
}

/// Those attributes of a node or an edge that a grammar can see, as GraphML would spell them.
struct Attributes(Vec<(String, String)>);

impl Attributes {
    fn of(data: &Bound<'_, PyAny>) -> PyResult<Self> {
        let mut seen = Vec::new();
        for (key, value) in items(data)? {
            let Ok(key) = key.cast::<PyString>().map(|key| key.to_string_lossy()) else { continue };
            let is_plain = value.is_instance_of::<PyString>()
                || value.is_instance_of::<PyInt>()
                || value.is_instance_of::<PyFloat>();
            // Other objects, such as tensors, can take long to print.
            if is_plain || matches!(&*key, "label" | "shape" | "class") && !value.is_none() {
                let mut text = value.str()?.to_string_lossy().into_owned();
                if value.is_instance_of::<PyBool>() {
                    text.make_ascii_lowercase();
                }
                seen.push((key.into_owned(), text));
            }
        }
        Ok(Self(seen))
    }

    fn remove(&mut self, key: &str) -> Option<String> {
        let at = self.0.iter().position(|(own, _)| own == key)?;
        Some(self.0.remove(at).1)
    }

    fn take(&mut self, key: &str, set: impl FnOnce(&str)) {
        if let Some(value) = self.remove(key) {
 set(&value);
 }
    }

    fn rest(self, set: impl FnOnce(Vec<(String, String)>)) {
        if !self.0.is_empty() {
            set(self.0);
        }
    }
}
