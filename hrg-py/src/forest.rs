//! A forest as columns of 32-bit integers.

use hrg::{Forest, Grammar};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};

use crate::input::node;

/// The fields of `hrg.Forest`. Each column is the bytes of an `array("i")`, with -1 for none.
pub fn fields<'py>(
    py: Python<'py>,
    forest: &Forest,
    grammar: &Grammar,
    input: &hrg::Input,
) -> PyResult<Bound<'py, PyDict>> {
    let (dict, ways, vertices) = (PyDict::new(py), || forest.ways(), || 0..forest.vertex_count());
    let [head, left, right, rule, edge, node_starts, nodes] = py.detach(|| {
        let mut end = 0;
        let ends = vertices().map(|vertex| {
            end += forest.nodes_of(vertex).count();
            Some(end)
        });
        let nodes = vertices().flat_map(|vertex| forest.nodes_of(vertex));
        [
            column(ways().map(|way| Some(way.head))),
            column(ways().map(|way| Some(way.parts[0]))),
            column(ways().map(|way| Some(way.parts[1]))),
            column(ways().map(|way| way.rule.map(|rule| rule.index()))),
            column(vertices().map(|vertex| forest.edge_of(vertex).map(|edge| edge.index()))),
            column([Some(0)].into_iter().chain(ends)),
            column(nodes.map(|node| node.map(|node| node.index()))),
        ]
    });
    let names = ["head", "left", "right", "rule", "edge", "node_start", "node"];
    for (name, bytes) in names.into_iter().zip([head, left, right, rule, edge, node_starts, nodes])
    {
        dict.set_item(name, PyBytes::new(py, &bytes))?;
    }
    let rules = || grammar.rules().map(|rule| &grammar[rule]);
    let nodes = input.graph().nodes().map(|it| node(py, input, it));
    dict.set_item("rules", Vec::from_iter(rules().map(|rule| rule.name())))?;
    dict.set_item("log_weights", Vec::from_iter(rules().map(|rule| rule.weight().ln())))?;
    dict.set_item("nodes", nodes.collect::<PyResult<Vec<_>>>()?)?;
    dict.set_item("root", forest.root())?;
    dict.set_item("is_finite", forest.is_finite())?;
    Ok(dict)
}

fn column(numbers: impl Iterator<Item = Option<usize>>) -> Vec<u8> {
    numbers.flat_map(|number| number.map_or(-1, |it| it as i32).to_ne_bytes()).collect()
}
