//! A graph to parse, with the caller's words for its nodes and edges.

use std::borrow::Cow;

use hrg_core::{EdgeId, Grammar, Graph, GraphBuilder, Limit, Limits, NodeId};
use hrg_diagram::{Diagram, DrawnGraph, Format, Part};
use serde::Serialize;

use crate::error::Error;
use crate::objects::{DiagramObject, GraphObject, Id, ids_of};
use crate::request::ParseOptions;
use crate::text::Text;

pub struct Input {
    pub drawn: DrawnGraph,
    origin: Origin,
}

enum Origin {
    Text(Text),
    Graph { nodes: Vec<Id>, edges: Vec<Id> },
    Diagram { boxes: Vec<Id>, arrows: Vec<Id> },
}

/// What the caller calls a node or an edge.
#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
#[serde(untagged)]
pub enum Name<'a> {
    Node(Cow<'a, str>),
    Edge(EdgeId),
    Own(&'a Id),
    Box { r#box: &'a Id },
    Arrow { arrow: &'a Id },
}

impl Input {
    /// A diagram's file, or `.graph` text.
    pub fn text(
        bytes: Vec<u8>,
        options: &ParseOptions,
        grammar: &Grammar,
        limits: &Limits,
    ) -> Result<Self, Error> {
        let (text, drawn) = match Format::detect(options.name.as_deref(), &bytes) {
            Some(format) => {
                let (text, diagram) =
                    Diagram::from_bytes(bytes, format, options.page.as_deref(), limits);
                (Text::new(text), diagram.and_then(|it| it.into_graph(Some(grammar), limits)))
            }
            None => {
                let text = Text::decode(bytes, limits)?;
                let graph = Graph::from_text(&text.content, limits);
                (text, graph.map(DrawnGraph::from))
            }
        };
        let drawn = drawn.map_err(|error| Error::in_text(&error, &text))?;
        Ok(Self { drawn, origin: Origin::Text(text) })
    }

    pub fn graph(object: GraphObject, limits: &Limits) -> Result<Self, Error> {
        if object.edges.len() > limits.edges {
            return Err(Limit::Edges(limits.edges).into());
        }
        let edges = ids_of("graph.edges", object.edges.iter().map(|edge| edge.id.as_ref()))?;
        let mut builder = GraphBuilder::with_capacity(object.nodes.len(), edges.len());
        let mut nodes: Vec<Id> = Vec::new();
        let mut node = |builder: &mut GraphBuilder, id: &Id| {
            let node = builder.node(&id.name());
            match nodes.get(node.index()) {
                None => nodes.push(id.clone()),
                Some(known) if known == id => {}
                Some(known) => {
                    let message =
                        format!("graph: the node ids {known} and {id} differ only in type");
                    return Err(Error::new(message));
                }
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
                (Some(_), _) => {
                    let fault = "only an edge with two nodes can have another way";
                    return Err(Error::new(format!("graph.edges[{at}].other_way: {fault}")));
                }
            };
        }
        Ok(Self { drawn: builder.finish().into(), origin: Origin::Graph { nodes, edges } })
    }

    pub fn diagram(
        object: DiagramObject,
        grammar: &Grammar,
        limits: &Limits,
    ) -> Result<Self, Error> {
        if grammar.reading() == hrg_core::Reading::Corners {
            let fault = "this grammar reads blocks by their corners, which boxes and arrows lack";
            return Err(hrg_core::Diagnostic::new(fault).help("call `parseGraph`").into());
        }
        let boxes = ids_of("diagram.boxes", object.boxes.iter().map(|it| Some(&it.id)))?;
        let arrows = ids_of("diagram.arrows", object.arrows.iter().map(|it| it.id.as_ref()))?;
        let diagram = Diagram::from_text(&object.to_graphml()?, Format::Graphml, None, limits)?;
        let drawn = diagram.into_graph(Some(grammar), limits)?;
        Ok(Self { drawn, origin: Origin::Diagram { boxes, arrows } })
    }

    /// The text that spans refer to, if the caller wrote it.
    pub fn source(&self) -> Option<&Text> {
        if let Origin::Text(text) = &self.origin { Some(text) } else { None }
    }

    /// In a diagram of objects, the entry and the exit of a box are both just that box.
    pub fn node(&self, node: NodeId) -> Name<'_> {
        match (&self.origin, self.drawn.node(node).part()) {
            (Origin::Graph { nodes, .. }, _) => Name::Own(&nodes[node.index()]),
            (Origin::Diagram { boxes, .. }, Some(Part::Box(id))) => Name::Own(&boxes[id.index()]),
            _ => Name::Node(self.drawn.graph().node_name(node)),
        }
    }

    pub fn edge(&self, edge: EdgeId) -> Name<'_> {
        match (&self.origin, self.drawn.edge(edge).part()) {
            (Origin::Graph { edges, .. }, _) => Name::Own(&edges[edge.index()]),
            (Origin::Diagram { boxes, .. }, Some(Part::Box(id))) => {
                Name::Box { r#box: &boxes[id.index()] }
            }
            (Origin::Diagram { arrows, .. }, Some(Part::Arrow(id))) => {
                Name::Arrow { arrow: &arrows[id.index()] }
            }
            _ => Name::Edge(edge),
        }
    }
}
