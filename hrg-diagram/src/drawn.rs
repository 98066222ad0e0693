//! A graph that knows which boxes and arrows it came from.

use std::fmt;

use hrg_core::{
    Diagnostic, EdgeId, Grammar, Graph, Look, Mend, Names, NodeId, Quoted, Reading, Span,
};

use crate::element::Heads;
use crate::roles::CONSTANT;
use crate::{Diagram, Drawable, Element, Kind};

/// What a node or an edge is to the [`Drawable`] that it came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Role {
    /// The part itself; or the node or edge itself, in a graph that was not drawn.
    Itself,
    /// The node at which arrows enter a box.
    Entry,
    /// The node at which arrows leave a box.
    Exit,
    /// The node at a corner of a block.
    Corner,
    /// The edge that marks a box as the start.
    Start,
    /// The edge that tells a box's shape or class.
    Mark,
    /// The edge that marks a box as an end.
    End,
    /// The node for a named port of a box.
    Port,
    /// The edge from a box to the group directly around it.
    Inside,
}

/// A [`Graph`] with the [`Origin`] of each node and edge.
///
/// A graph that nobody drew becomes one with [`From`], so that callers need only one code path.
#[derive(Clone, Debug)]
pub struct DrawnGraph {
    pub(crate) graph: Graph,
    pub(crate) source: Option<Box<Source>>,
    /// The place of each edge, if it was not drawn and its text is no `.graph` file.
    pub(crate) spans: Vec<Span>,
}

#[derive(Clone, Debug)]
pub(crate) struct Source {
    pub diagram: Diagram,
    pub reading: Reading,
    pub nodes: Vec<(Drawable, Role)>,
    pub edges: Vec<(Drawable, Role)>,
}

impl From<Graph> for DrawnGraph {
    fn from(graph: Graph) -> Self {
        Self { graph, source: None, spans: Vec::new() }
    }
}

impl DrawnGraph {
    /// The graph to parse.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The graph alone.
    pub fn into_graph(self) -> Graph {
        self.graph
    }

    /// The diagram that it came from, if any.
    pub fn diagram(&self) -> Option<&Diagram> {
        self.source.as_ref().map(|source| &source.diagram)
    }

    /// How the diagram was read, if there is one.
    pub fn reading(&self) -> Option<Reading> {
        self.source.as_ref().map(|source| source.reading)
    }

    /// Whether it is a drawing with no arrows, such as a mock-up, in which there is nothing to check.
    pub fn is_mere_picture(&self) -> bool {
        let is_drawing = |it: &Diagram| {
            it.kind == Kind::Flowchart
                && (it.is_canvas || !it.bounds.is_empty())
                && it.findings.is_empty()
        };
        self.graph.node_count() == 0 && self.diagram().is_some_and(is_drawing)
    }

    /// The warnings from the file and from the reading.
    pub fn warnings(&self) -> &[Diagnostic] {
        self.diagram().map_or(&[], Diagram::warnings)
    }

    /// The notes from the file and from the reading.
    pub fn notes(&self) -> &[Diagnostic] {
        self.diagram().map_or(&[], Diagram::notes)
    }

    /// What a node stands for.
    pub fn node(&self, node: NodeId) -> Origin<'_> {
        Origin(match &self.source {
            Some(source) => Whence::Drawn(&source.diagram, source.nodes[node.index()]),
            None => Whence::Node(&self.graph, node),
        })
    }

    /// The name of the port that a node is, in the reading `Ports`.
    pub fn port(&self, node: NodeId) -> Option<String> {
        let element = self.node(node).element().filter(|_| self.node(node).role() == Role::Port)?;
        Some(
            self.graph.node_name(node).get(element.id().len() + 1..)?.trim_end_matches('\'').into(),
        )
    }

    /// Whether a node is only a place at which flows meet: a gateway with no text, or one that the
    /// reading has put before an element.
    pub fn is_mere_junction(&self, node: NodeId) -> bool {
        let is_process = self.diagram().is_some_and(|diagram| diagram.kind == Kind::Bpmn);
        self.node(node).element().is_some_and(|it| {
            let is_added = is_process && self.graph.node_name(node) != it.id();
            is_added || it.text().is_empty() && matches!(it.shape(), "diamond" | "point")
        })
    }

    /// Where some edges stand in the `text` that it was read from.
    pub fn locate_edges(&self, text: &str, edges: &[EdgeId]) -> Vec<Option<Span>> {
        if self.source.is_none() && self.spans.is_empty() {
            return Graph::locate_edges(text, edges);
        }
        let span =
            |&edge: &EdgeId| self.edge(edge).span().or(self.spans.get(edge.index()).cloned());
        edges.iter().map(span).collect()
    }

    /// What an edge stands for.
    pub fn edge(&self, edge: EdgeId) -> Origin<'_> {
        Origin(match &self.source {
            Some(source) => Whence::Drawn(&source.diagram, source.edges[edge.index()]),
            None => Whence::Edge(&self.graph, edge),
        })
    }
}

impl Names for DrawnGraph {
    fn graph(&self) -> &Graph {
        &self.graph
    }

    fn reading(&self) -> Option<Reading> {
        self.reading()
    }

    fn node_look(&self, node: NodeId) -> Option<Look<'_>> {
        self.node(node).look()
    }

    fn edge_look(&self, edge: EdgeId) -> Option<Look<'_>> {
        self.edge(edge).look()
    }

    fn position(&self, node: NodeId) -> Option<[f64; 2]> {
        let Drawable::Box(id) = self.node(node).part()? else { return None };
        self.diagram()?.position(id)
    }

    fn shape_name(&self, name: &str) -> String {
        crate::shape::common_name(name)
    }

    fn marks_start(&self, edge: EdgeId) -> bool {
        self.edge(edge).role() == Role::Start
    }

    fn allows(&self, mend: &Mend, grammar: &Grammar) -> bool {
        self.can_draw(mend, grammar)
    }

    fn node_title(&self, node: NodeId) -> String {
        self.node(node).name()
    }

    /// The entry, the exit and the ports of a box are all just that box.
    fn node_phrase(&self, node: NodeId) -> String {
        self.node(node).phrase(&[Role::Entry, Role::Exit, Role::Port])
    }

    fn edge_phrase(&self, edge: EdgeId) -> String {
        self.edge(edge).to_string()
    }
}

/// What a node or an edge stands for, in the user's terms.
///
/// It displays as a noun: `box "Read n"`, `arrow "Odd?" -> "Halve" ("no")`, `exit of box "Halve"`;
/// in a graph that was not drawn, `node a` or `edge e(a, b)`.
#[derive(Clone, Copy, Debug)]
pub struct Origin<'a>(Whence<'a>);

#[derive(Clone, Copy, Debug)]
enum Whence<'a> {
    Drawn(&'a Diagram, (Drawable, Role)),
    Node(&'a Graph, NodeId),
    Edge(&'a Graph, EdgeId),
}

impl<'a> Origin<'a> {
    /// The box or arrow, if the graph was drawn. Several nodes and edges may have the same.
    pub fn part(&self) -> Option<Drawable> {
        if let Whence::Drawn(_, (part, _)) = self.0 { Some(part) } else { None }
    }

    /// What it is to that box or arrow.
    pub fn role(&self) -> Role {
        if let Whence::Drawn(_, (_, role)) = self.0 { role } else { Role::Itself }
    }

    /// What the file says of that box or arrow.
    pub fn element(&self) -> Option<&'a Element> {
        match self.0 {
            Whence::Drawn(diagram, (Drawable::Box(id), _)) => Some(&diagram[id]),
            Whence::Drawn(diagram, (Drawable::Arrow(id), _)) => Some(diagram[id].element()),
            Whence::Node(..) | Whence::Edge(..) => None,
        }
    }

    fn look(&self) -> Option<Look<'a>> {
        let (is_box, number) = match self.part().filter(|_| self.role() == Role::Itself)? {
            Drawable::Box(id) => (true, id.index()),
            Drawable::Arrow(id) => (false, id.index()),
        };
        let Element { id, text, shape, classes, .. } = self.element()?;
        Some(Look { is_box, number, id, text, shape, classes })
    }

    /// The place of that box or arrow. For `.graph` text see [`Graph::locate_edges`].
    pub fn span(&self) -> Option<Span> {
        self.element().map(Element::span)
    }

    /// Its name without the noun: `"Read n"`, `"Odd?" -> "Halve" ("no")`, `a` or `e(a, b)`.
    pub fn name(&self) -> String {
        match self.0 {
            Whence::Node(graph, node) => Quoted(&graph.node_name(node)).to_string(),
            Whence::Edge(graph, edge) => graph.show_edge(edge).to_string(),
            Whence::Drawn(diagram, (Drawable::Box(id), _)) => diagram.box_name(id),
            Whence::Drawn(diagram, (Drawable::Arrow(id), _)) => diagram.arrow_name(id),
        }
    }

    /// The name of the group around its box.
    fn around(&self) -> Option<String> {
        let Whence::Drawn(diagram, (Drawable::Box(id), _)) = self.0 else { return None };
        Some(diagram.box_name(diagram.parent(id)?))
    }

    fn phrase(&self, unsaid: &[Role]) -> String {
        if let Whence::Drawn(diagram, (part, role)) = self.0
            && diagram.kind == Kind::Penman
        {
            let noun = match (part, role) {
                (Drawable::Arrow(_), _) => "role",
                (_, Role::Start) => "top",
                (Drawable::Box(id), _) if diagram[id].shape() == CONSTANT => "constant",
                (_, Role::Mark) => "concept",
                _ => "node",
            };
            return format!("{noun} {}", self.name());
        }
        let role = match self.role() {
            role if unsaid.contains(&role) => "",
            Role::Itself => "",
            Role::Entry => "entry of ",
            Role::Exit => "exit of ",
            Role::Corner => "corner of ",
            Role::Start => "start at ",
            Role::End => "end at ",
            Role::Mark => "mark on ",
            Role::Port => "port of ",
            Role::Inside => {
                let around = self.around().map(|name| format!(" inside {name}"));
                return format!("box {}{}", self.name(), around.unwrap_or_default());
            }
        };
        let noun = match self.0 {
            Whence::Node(..) => "node",
            Whence::Edge(..) => "edge",
            Whence::Drawn(diagram, (Drawable::Box(id), _)) if diagram.titles.contains_key(&id) => {
                return format!("{role}{}", self.name());
            }
            Whence::Drawn(_, (Drawable::Box(_), _)) => "box",
            Whence::Drawn(diagram, (Drawable::Arrow(id), _)) => match &diagram[id] {
                arrow if arrow.ends.len() != 2 => "hyperedge",
                arrow if arrow.directed || arrow.heads_drawn() == Heads::Two => "arrow",
                _ => "line",
            },
        };
        format!("{role}{noun} {}", self.name())
    }
}

impl fmt::Display for Origin<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.phrase(&[]))
    }
}
