//! From a networkx graph to a diagram.

use hrg::{ArrowDraft, BoxDraft, DiagramBuilder, Stroke};
use pyo3::exceptions::PyRuntimeError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyFloat, PyInt, PyList, PyString};

use crate::source::{Drawing, Source, names};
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

    let mut diagram = DiagramBuilder::new();
    for (id, data) in names(&nodes)?.iter().zip(&node_data) {
        pauses.step(py)?;
        Attributes::of(&data)?.dress_box(diagram.add_box(id));
    }
    // All arrows with no attributes share the first look.
    diagram.add_arrow("", "").directed(is_directed);
    let (mut arrows, mut last_look) = (Vec::new(), 0);
    for (turn, entry) in graph.call_method0(intern!(py, "adjacency"))?.try_iter()?.enumerate() {
        pauses.step(py)?;
        let (tail, neighbours): Pair<'_> = entry?.extract()?;
        let is_in_order = nodes.get_item(turn).is_ok_and(|node| node.is(&tail));
        let tail = if is_in_order { turn } else { position(&tail)? };
        for (head, between) in items(&neighbours)? {
            let head = position(&head)?;
            // An undirected edge is listed at both its ends.
            if !is_directed && head < tail {
                continue;
            }
            let mut add = |key: Bound<'py, PyAny>, data: Bound<'py, PyAny>| {
                pauses.step(py)?;
                let attributes = Attributes::of(&data)?;
                if attributes.0.is_empty() {
                    arrows.push((0, [tail, head]));
                } else {
                    attributes.dress_arrow(diagram.add_arrow("", "").directed(is_directed));
                    last_look += 1;
                    arrows.push((last_look, [tail, head]));
                }
                keys.append(key).and_then(|()| edge_data.append(data))
            };
            if has_keys {
                items(&between)?.into_iter().try_for_each(|(key, data)| add(key, data))?;
            } else {
                add(py.None().into_bound(py), between)?;
            }
        }
    }
    let (boxes, looks) = diagram.into_drafts();
    let source = Source::drawing(Drawing { boxes, looks, arrows });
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

    fn dress_box(mut self, draft: &mut BoxDraft) {
        if self.0.is_empty() {
            return;
        }
        if let Some(shape) = self.take("shape") {
            draft.shape(&shape);
        }
        let [text, class] = ["label", "class"].map(|key| self.take(key).unwrap_or_default());
        draft.text(&text).class(&class).data(self.0);
    }

    fn dress_arrow(mut self, draft: &mut ArrowDraft) {
        let keys = ["label", "class", "style", "sourceport", "targetport"];
        let [text, class, style, from, to] = keys.map(|key| self.take(key).unwrap_or_default());
        draft.text(&text).class(&class).stroke(Stroke::named(&style).unwrap_or_default());
        draft.ports(&from, &to).data(self.0);
    }

    fn take(&mut self, key: &str) -> Option<String> {
        let at = self.0.iter().position(|(own, _)| own == key)?;
        Some(self.0.remove(at).1)
    }
}
