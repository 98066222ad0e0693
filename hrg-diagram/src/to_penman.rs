//! Graphs as PENMAN text.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::fmt::Write;

use hashbrown::HashSet;
use hrg_core::{Diagnostic, EdgeId, Graph, NodeId};

use crate::roles::{CONSTANT, INVERSE, inverted, is_in_symbol};
use crate::{DrawnGraph, Kind, Role};

/// Deeper nodes are indented no further, so that the text grows linearly.
const MOST_INDENTS: usize = 32;

/// PENMAN text for a connected graph whose edges are binary, or one unary edge to a node.
///
/// A graph that was read from PENMAN keeps its comments and its tree, and reads back the same. In
/// any other, a label gets a colon or quotes where it needs them.
///
/// ```
/// let graph: hrg_core::Graph = "want(w) boy(b) ARG0(w, b)".parse()?;
/// assert_eq!(hrg_diagram::to_penman(&graph.into())?, "(w / want\n    :ARG0 (b / boy))\n");
/// # Ok::<(), hrg_core::Diagnostic>(())
/// ```
pub fn to_penman(drawn: &DrawnGraph) -> Result<String, Diagnostic> {
    let mut text = drawn.diagram().map(|diagram| diagram.comments.clone()).unwrap_or_default();
    let tree = Tree::new(drawn)?;
    let Some(top) = tree.top else { return Ok(text + "()\n") };
    let (graph, names) = (drawn.graph(), tree.names());
    let mut path = Vec::new();
    let mut next = Some(top);
    loop {
        if let Some(node) = next.take() {
            text.extend(["(", &names[node.index()]]);
            text.extend(tree[node].concept.iter().flat_map(|concept| [" / ", concept]));
            path.push((node, tree[node].edges.iter()));
        }
        let indent = 4 * path.len().min(MOST_INDENTS);
        let Some((node, edges)) = path.last_mut() else { return Ok(text + "\n") };
        let Some(&edge) = edges.next() else {
            text.push(')');
            path.pop();
            continue;
        };
        if tree.writers[edge.index()] != Some(*node) {
            continue;
        }
        let other = far_end(graph, edge, *node);
        _ = write!(text, "\n{:indent$}{} ", "", role(graph, edge, *node).unwrap_or_default());
        match &tree[other] {
            Spot { is_constant: true, concept: Some(constant), .. } => text.push_str(constant),
            spot if spot.parent == Some(edge) => next = Some(other),
            _ => text.push_str(&names[other.index()]),
        }
    }
}

#[derive(Clone, Default)]
struct Spot<'a> {
    concept: Option<Cow<'a, str>>,
    is_constant: bool,
    edges: Vec<EdgeId>,
    /// The edge under which it is defined.
    parent: Option<EdgeId>,
}

/// A spanning tree: the file's own, or one with few inverse roles.
struct Tree<'a> {
    graph: &'a Graph,
    top: Option<NodeId>,
    spots: Vec<Spot<'a>>,
    /// For each binary edge, the node under which it is written.
    writers: Vec<Option<NodeId>>,
}

impl<'a> std::ops::Index<NodeId> for Tree<'a> {
    type Output = Spot<'a>;

    fn index(&self, node: NodeId) -> &Spot<'a> {
        &self.spots[node.index()]
    }
}

impl<'a> Tree<'a> {
    fn new(drawn: &'a DrawnGraph) -> Result<Self, Diagnostic> {
        let graph = drawn.graph();
        let refusal = |origin: crate::Origin<'_>, why| {
            Diagnostic::new(format!("PENMAN cannot hold the {origin}: {why}")).at(origin.span())
        };
        let (mut spots, mut top) = (vec![Spot::default(); graph.node_count()], None);
        for edge in graph.edges() {
            let origin = drawn.edge(edge);
            match *graph.attached(edge) {
                _ if graph.other_way(edge).is_some() => {
                    return Err(refusal(origin, "a role has a direction"));
                }
                [node] if origin.role() == Role::Start => top = Some(node),
                [node] if spots[node.index()].concept.is_some() => {
                    return Err(refusal(origin, "a node has one concept at most"));
                }
                [node] => {
                    spots[node.index()].concept = Some(atom(graph.label_name(graph.label(edge))))
                }
                [tail, head] => {
                    spots[tail.index()].edges.push(edge);
                    spots[head.index()].edges.extend((tail != head).then_some(edge));
                }
                _ => return Err(refusal(origin, "an edge must have one node or two")),
            }
        }
        let is_penman = drawn.diagram().is_some_and(|diagram| diagram.kind == Kind::Penman);
        let is_tail = |node, edge: &EdgeId| graph.attached(*edge)[1] != node;
        let is_source = |&node: &NodeId| spots[node.index()].edges.iter().all(|e| is_tail(node, e));
        let top = top
            .or(graph.nodes().find(|node| is_penman || is_source(node)))
            .or(graph.nodes().next());
        for (node, spot) in graph.nodes().zip(&mut spots).filter(|&(node, _)| Some(node) != top) {
            spot.is_constant = match (drawn.node(node).element(), &spot.concept, &spot.edges[..]) {
                (Some(element), ..) if is_penman => element.shape() == CONSTANT,
                (_, Some(concept), [edge]) => !is_tail(node, edge) && looks_constant(concept),
                _ => false,
            };
        }
        let mut tree = Self { graph, top, spots, writers: vec![None; graph.edge_count()] };
        if is_penman {
            tree.follow(drawn);
            return Ok(tree);
        }
        let is_reached = tree.span();
        match graph.nodes().find(|node| !is_reached[node.index()]) {
            Some(node) => Err(refusal(drawn.node(node), "no roles lead to it from the top")),
            None => Ok(tree),
        }
    }

    /// Takes over the tree of the text that the graph was read from.
    fn follow(&mut self, drawn: &DrawnGraph) {
        for edge in self.graph.edges() {
            let (&[tail, head], Some(role)) =
                (self.graph.attached(edge), drawn.edge(edge).element())
            else {
                continue;
            };
            let [writer, value] =
                if &*role.classes == INVERSE { [head, tail] } else { [tail, head] };
            self.writers[edge.index()] = Some(writer);
            if drawn.node(value).span().is_some_and(|it| role.span.contains(&it.start)) {
                self.spots[value.index()].parent = Some(edge);
            }
        }
    }

    /// Chooses the tree, and tells which nodes it reaches.
    fn span(&mut self) -> Vec<bool> {
        let graph = self.graph;
        let mut is_reached = vec![false; self.spots.len()];
        let (mut forward, mut backward) = (VecDeque::new(), VecDeque::new());
        forward.extend(self.top.map(|top| (top, None)));
        while let Some((node, parent)) = forward.pop_front().or_else(|| backward.pop_front()) {
            if std::mem::replace(&mut is_reached[node.index()], true) {
                continue;
            }
            self.spots[node.index()].parent = parent;
            for &edge in &self.spots[node.index()].edges {
                let (other, writer) = (far_end(graph, edge, node), &mut self.writers[edge.index()]);
                let is_forward = graph.attached(edge)[0] == node;
                if Some(edge) == parent {
                    *writer = Some(other);
                } else if role(graph, edge, node).is_some() {
                    *writer = writer.filter(|_| !is_forward).or(Some(node));
                    if is_forward { &mut forward } else { &mut backward }
                        .push_back((other, Some(edge)));
                }
            }
        }
        is_reached
    }

    /// Each node's own name, unless it is no symbol or a constant is spelt so.
    fn names(&self) -> Vec<String> {
        let constants = self.spots.iter().filter(|spot| spot.is_constant);
        let constants: HashSet<_> = constants.filter_map(|spot| spot.concept.as_deref()).collect();
        let own: Vec<_> = self.graph.nodes().map(|n| self.graph.node_name(n).to_string()).collect();
        let taken: HashSet<_> = own.iter().map(|name| &**name).chain(constants.clone()).collect();
        let mut fresh = (1..).map(|n| format!("v{n}")).filter(|name| !taken.contains(&**name));
        let name = |own: &String| match is_symbol(own) && !constants.contains(&**own) {
            true => own.clone(),
            false => fresh.next().unwrap_or_default(),
        };
        own.iter().map(name).collect()
    }
}

fn far_end(graph: &Graph, edge: EdgeId, from: NodeId) -> NodeId {
    let ends = graph.attached(edge);
    if ends[0] == from { ends[1] } else { ends[0] }
}

/// The role that means this edge when it is written under `node`, if there is one.
fn role(graph: &Graph, edge: EdgeId, node: NodeId) -> Option<String> {
    let label = graph.label_name(graph.label(edge));
    let name = label.strip_prefix(':').unwrap_or(label).replace(|c| !is_in_symbol(c), "_");
    let (role, inverse) = (format!(":{name}"), format!(":{name}-of"));
    let ends = graph.attached(edge);
    if ends[0] == node && inverted(&role).is_none() {
        Some(role)
    } else {
        (ends[1] == node && inverted(&inverse).is_some()).then_some(inverse)
    }
}

fn is_symbol(text: &str) -> bool {
    !text.is_empty() && !text.starts_with(['#', '\u{feff}']) && text.chars().all(is_in_symbol)
}

fn looks_constant(atom: &str) -> bool {
    let is_number = atom.parse::<f64>().is_ok() && atom.contains(|c: char| c.is_ascii_digit());
    is_number || atom.starts_with('"') || matches!(atom, "-" | "+")
}

/// A label as it is, if it is a symbol or a string, and otherwise as a string.
fn atom(label: &str) -> Cow<'_, str> {
    let is_string = label.strip_prefix('"').and_then(|it| it.strip_suffix('"')).is_some_and(|it| {
        let bare = it.replace("\\\\", "").replace("\\\"", "");
        !bare.contains(['"', '\n']) && !bare.ends_with('\\')
    });
    if is_string || is_symbol(label) {
        return label.into();
    }
    format!("\"{}\"", label.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n")).into()
}
