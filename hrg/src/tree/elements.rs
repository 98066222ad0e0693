//! The nodes and edges that a tree speaks of, with what the drawing shows of them.

use std::any::Any;
use std::borrow::Cow;
use std::fmt;

use hrg_core::{EdgeId, NodeId};
use hrg_diagram::Element;

use crate::input::{Input, OwnId};
use crate::source::Range;

/// A node of the graph, which in a diagram is a box or a part of one.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    input: &'a Input,
    node: NodeId,
}

/// An edge of the graph, which in a diagram is an arrow, a box, or a mark on a box.
#[derive(Clone, Copy)]
pub struct Edge<'a> {
    input: &'a Input,
    edge: EdgeId,
}

impl<'a> Node<'a> {
    pub(crate) fn new(input: &'a Input, node: NodeId) -> Self {
        Self { input, node }
    }

    /// Its number in the input's graph.
    pub fn number(self) -> NodeId {
        self.node
    }

    /// The id of its box, or else its name.
    pub fn id(self) -> Cow<'a, str> {
        self.element().map_or_else(|| self.input.graph().node_name(self.node), |it| it.id().into())
    }

    /// Its box, with the text, shape, classes and data. A graph that was not drawn has none.
    pub fn element(self) -> Option<&'a Element> {
        self.input.drawn().node(self.node).element()
    }

    /// The name of the port that it is, in the reading `Ports`.
    pub fn port(self) -> Option<String> {
        self.input.drawn().port(self.node)
    }

    /// The text of its box.
    pub fn text(self) -> &'a str {
        self.element().map_or("", Element::text)
    }

    /// The datum of its box that has this key.
    pub fn datum(self, key: &str) -> Option<&'a str> {
        self.element()?.datum(key)
    }

    /// The value that an editor gave it or its box, if that has this type.
    pub fn payload<T: Any>(self) -> Option<&'a T> {
        self.input.node_payload(self.node)
    }

    /// Where its box stands in the file.
    pub fn range(self) -> Option<Range> {
        Some(self.input.source()?.range(&self.element()?.span()))
    }
}

impl<'a> Edge<'a> {
    pub(crate) fn new(input: &'a Input, edge: EdgeId) -> Self {
        Self { input, edge }
    }

    /// Its number in the input's graph.
    pub fn number(self) -> EdgeId {
        self.edge
    }

    /// What the user calls it.
    pub fn id(self) -> OwnId {
        self.input.edge_id(self.edge)
    }

    /// Its terminal.
    pub fn label(self) -> &'a str {
        let graph = self.input.graph();
        graph.label_name(graph.label(self.edge))
    }

    /// Its nodes: of an arrow, the tail and then the head.
    pub fn nodes(self) -> impl ExactSizeIterator<Item = Node<'a>> + DoubleEndedIterator {
        self.input.graph().attached(self.edge).iter().map(move |&node| Node::new(self.input, node))
    }

    /// Its arrow or its box, with the id, text, classes and data. A graph that was not drawn has none.
    pub fn element(self) -> Option<&'a Element> {
        self.input.drawn().edge(self.edge).element()
    }

    /// The text of its arrow or its box.
    pub fn text(self) -> &'a str {
        self.element().map_or("", Element::text)
    }

    /// The datum of its arrow or its box that has this key.
    pub fn datum(self, key: &str) -> Option<&'a str> {
        self.element()?.datum(key)
    }

    /// The value that an editor gave it, or its arrow or its box, if that has this type.
    pub fn payload<T: Any>(self) -> Option<&'a T> {
        self.input.edge_payload(self.edge)
    }

    /// Where it stands in the file. In a `.graph` file, finding that takes a pass over the text.
    pub fn range(self) -> Option<Range> {
        let (span, _) = self.input.places(&[self.edge], &[]).pop()?;
        Some(self.input.source()?.range(&span))
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.id().fmt(f)
    }
}

impl fmt::Debug for Edge<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.input.graph().show_edge(self.edge))
    }
}
