//! A tree as rows, from which Python builds its objects without recursion.

use hrg::tree::{Part, Step};
use pyo3::prelude::*;
use pyo3::types::{PyList, PyString};

use crate::input::node;
use crate::work::Pauses;

/// A row for each part, in preorder. It begins with the row of the step or group around the part,
/// and its name there. Then comes an edge's number; or else the names of a group's parts, each with
/// whether it is a list; and for a step also its rule, title and nodes.
pub fn rows<'py>(
    py: Python<'py>,
    root: Step<'_>,
    input: &hrg::Input,
) -> PyResult<Bound<'py, PyList>> {
    let (rows, mut pauses) = (PyList::empty(py), Pauses::default());
    let text = |text| PyString::intern(py, text);
    let slot = |(name, is_list)| (text(name), is_list);
    let mut pending = vec![(None, "", Part::Step(root))];
    while let Some((above, name, part)) = pending.pop() {
        pauses.step(py)?;
        let (row, first) = (Some(rows.len()), pending.len());
        let below = |(name, part)| (row, name, part);
        match part {
            Part::Edge(edge) => rows.append((above, text(name), edge.number().index()))?,
            Part::Group(group) => {
                rows.append((above, text(name), Vec::from_iter(group.slots().map(slot))))?;
                pending.extend(group.parts().map(below));
            }
            Part::Step(step) => {
                let slots = Vec::from_iter(step.slots().map(slot));
                let nodes =
                    step.nodes().map(|(name, it)| Ok((text(name), node(py, input, it.number())?)));
                let nodes = nodes.collect::<PyResult<Vec<_>>>()?;
                rows.append((
                    above,
                    text(name),
                    slots,
                    text(step.rule()),
                    text(step.title()),
                    nodes,
                ))?;
                pending.extend(step.parts().map(below));
            }
        }
        pending[first..].reverse();
    }
    Ok(rows)
}
