//! An editor's objects as an input, with its own ids for the nodes and edges.

use std::collections::HashMap;
use std::fmt;

use hrg::json::Naming;
use hrg::{
    DiagramBuilder, Drawable, EdgeId, GraphBuilder, Input, Limit, Limits, NodeId, Options, Parser,
    Problem,
};
use serde::Serialize;

use crate::objects::{DiagramObject, GraphObject, Id, check_reading, ids_of, misplaced_way};

pub struct OwnInput {
    pub input: Input,
    /// Of a diagram, the boxes.
    nodes: Vec<Id>,
    /// Of a diagram, the arrows.
    edges: Vec<Id>,
    /// The position of each box, by its id as a text.
    boxes: HashMap<String, usize>,
}

/// What the caller calls an edge.
#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
#[serde(untagged)]
pub enum EdgeName<'a> {
    Own(&'a Id),
    Box { r#box: &'a Id },
    Arrow { arrow: &'a Id },
}

impl OwnInput {
    pub fn graph(object: GraphObject, limits: &Limits) -> Result<Self, Problem> {
        if object.edges.len() > limits.edges {
            return Err(Limit::Edges(limits.edges).into());
        }
        // In the graph of a text, an arrow that has no id has the empty one.
        let is_given = |id: &&Id| !matches!(id, Id::Text(text) if text.is_empty());
        let given = object.edges.iter().map(|edge| edge.id.as_ref().filter(is_given));
        let edges = ids_of("graph.edges", given)?;
        let mut builder = GraphBuilder::with_capacity(object.nodes.len(), edges.len());
        let mut nodes: Vec<Id> = Vec::new();
        let mut node = |builder: &mut GraphBuilder, id: &Id| {
            let node = builder.node(&id.name());
            match nodes.get(node.index()) {
                None => nodes.push(id.clone()),
                Some(known) if known == id => {}
                Some(known) => return Err(alike("graph: the node ids", known, id)),
            }
            Ok(node)
        };
        object.nodes.iter().try_for_each(|id| node(&mut builder, id).map(drop))?;
        for (at, edge) in object.edges.iter().enumerate() {
            let ends = edge.nodes.iter().map(|id| node(&mut builder, id));
            match (&edge.other_way, &ends.collect::<Result<Vec<_>, _>>()?[..]) {
                (None, ends) => builder.edge(&edge.label, ends),
                (Some([from, to]), &[source, target]) => {
                    let other = [node(&mut builder, from)?, node(&mut builder, to)?];
                    builder.undirected_edge(&edge.label, [source, target], other)
                }
                _ => return Err(misplaced_way(&format!("graph.edges[{at}]"))),
            };
        }
        Ok(Self { input: builder.finish().into(), nodes, edges, boxes: HashMap::new() })
    }

    pub fn diagram(
        object: DiagramObject,
        parser: &Parser,
        options: &Options,
    ) -> Result<Self, Problem> {
        check_reading(parser.grammar()?)?;
        let nodes = ids_of("diagram.boxes", object.boxes.iter().map(|it| Some(&it.id)))?;
        let edges = ids_of("diagram.arrows", object.arrows.iter().map(|it| it.id.as_ref()))?;
        let (mut diagram, mut boxes) = (DiagramBuilder::new(), HashMap::new());
        for (at, it) in object.boxes.iter().enumerate() {
            if let Some(known) = boxes.insert(it.id.name(), at) {
                return Err(alike("diagram: the box ids", &nodes[known], &it.id));
            }
            it.draw(diagram.add_box(&it.id.name()));
        }
        let name = |id: &Id, path: fmt::Arguments<'_>| {
            let unknown = || Problem::new(format!("diagram.{path}: no box has the id {id}"));
            let is_known = |name: &String| boxes.get(name).is_some_and(|&at| nodes[at] == *id);
            Some(id.name()).filter(is_known).ok_or_else(unknown)
        };
        for (at, it) in object.boxes.iter().enumerate() {
            it.parent
                .as_ref()
                .map(|id| name(id, format_args!("boxes[{at}].parent")))
                .transpose()?;
        }
        for (at, arrow) in object.arrows.iter().enumerate() {
            let ends = [
                name(&arrow.source, format_args!("arrows[{at}].source"))?,
                name(&arrow.target, format_args!("arrows[{at}].target"))?,
            ];
            arrow.draw(diagram.add_arrow(&ends[0], &ends[1]).id(&edges[at].name()));
        }
        Ok(Self { input: parser.read_diagram(&diagram, options)?, nodes, edges, boxes })
    }
}

/// The JSON of a tree has each id as a text, so `1` and `"1"` cannot both be there.
fn alike(what: &str, one: &Id, other: &Id) -> Problem {
    Problem::new(format!("{what} {one} and {other} differ only in type"))
}

impl<'a> Naming for &'a OwnInput {
    type Node = &'a Id;
    type Edge = EdgeName<'a>;

    /// The entry and the exit of a box are both just that box.
    fn node(&self, node: NodeId) -> &'a Id {
        match self.input.drawn().node(node).part() {
            Some(Drawable::Box(id)) => &self.nodes[id.index()],
            _ => &self.nodes[node.index()],
        }
    }

    fn edge(&self, edge: EdgeId) -> EdgeName<'a> {
        match self.input.drawn().edge(edge).part() {
            Some(Drawable::Box(id)) => EdgeName::Box { r#box: &self.nodes[id.index()] },
            Some(Drawable::Arrow(id)) => EdgeName::Arrow { arrow: &self.edges[id.index()] },
            None => EdgeName::Own(&self.edges[edge.index()]),
        }
    }

    fn r#box(&self, id: &str) -> &'a Id {
        &self.nodes[self.boxes[id]]
    }
}
