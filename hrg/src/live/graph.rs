//! A graph that is edited by the names of its nodes.

use std::any::Any;
use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

use hashbrown::HashMap;
use hrg_core::{Budget, EdgeId, Grammar, Graph, GraphBuilder, Limit, Limits, NodeId, Quoted};
use hrg_engine::live::{EdgeKey, EditableGraph, NodeKey, Snapshot};
use hrg_engine::{Options, Outcome, Parser, Scratch};
use itertools::{Either, Itertools};

use super::model::Model;
use crate::input::{Ids, Input, OwnId, Payload, Payloads};
use crate::problem::Problem;
use crate::source::Source;

/// A batch of removals and additions for a [`LiveGraph`](crate::LiveGraph). Removals come first.
#[derive(Debug, Default)]
pub struct GraphEdit {
    removed: GraphBuilder,
    removed_numbers: Vec<u64>,
    removed_nodes: Vec<String>,
    added: GraphBuilder,
    node_payloads: Vec<(String, Payload)>,
    /// Each with the place of its edge among those that are added.
    edge_payloads: Vec<(u64, Payload)>,
}

impl GraphEdit {
    /// An edit that changes nothing.
    pub fn new() -> Self {
        Self::default()
    }

    pub(super) fn adding(graph: Graph) -> Self {
        Self { added: graph.into(), ..Self::default() }
    }

    /// From two `.graph` texts. A name that stands on its own in `remove` removes that node.
    pub fn from_text(remove: &str, add: &str, limits: &Limits) -> Result<Self, Problem> {
        let read = |name, text: &str| {
            Graph::from_text(text, limits).map_err(|error| Source::new(name, text).error(&error))
        };
        Ok(Self {
            removed: read("remove", remove)?.into(),
            removed_nodes: Graph::bare_names(remove),
            added: read("add", add)?.into(),
            ..Self::default()
        })
    }

    /// Adds a node, unless it is there.
    pub fn add_node(&mut self, name: &str) -> &mut Self {
        self.added.node(name);
        self
    }

    /// Adds an edge, and those of its nodes that are not there.
    pub fn add_edge(&mut self, label: &str, nodes: &[&str]) -> &mut Self {
        let nodes = nodes.iter().map(|name| self.added.node(name)).collect_vec();
        self.added.edge(label, &nodes);
        self
    }

    /// Adds a node unless it is there, and gives it a value of yours. The tree hands that back as
    /// the node's [payload](crate::tree::Node::payload).
    pub fn add_node_with(&mut self, name: &str, payload: impl Any + Send + Sync) -> &mut Self {
        self.node_payloads.push((name.to_owned(), Arc::new(payload)));
        self.add_node(name)
    }

    /// Adds an edge with a value of yours. The tree hands that back as the edge's
    /// [payload](crate::tree::Edge::payload).
    pub fn add_edge_with(
        &mut self,
        label: &str,
        nodes: &[&str],
        payload: impl Any + Send + Sync,
    ) -> &mut Self {
        self.add_edge(label, nodes).load_last_edge(Arc::new(payload));
        self
    }

    pub(crate) fn load_last_edge(&mut self, payload: Payload) {
        self.edge_payloads.push((self.added.graph().edge_count() as u64 - 1, payload));
    }

    /// Adds one edge that may be read in either of two ways: for a line, `[a, b]` and `[b, a]`.
    pub fn add_undirected_edge(&mut self, label: &str, ways: [[&str; 2]; 2]) -> &mut Self {
        let [way, other] = ways.map(|way| way.map(|name| self.added.node(name)));
        self.added.undirected_edge(label, way, other);
        self
    }

    /// Removes one directed edge with this label and these nodes, and leaves the nodes.
    pub fn remove_edge(&mut self, label: &str, nodes: &[&str]) -> &mut Self {
        let nodes = nodes.iter().map(|name| self.removed.node(name)).collect_vec();
        self.removed.edge(label, &nodes);
        self
    }

    /// Removes the edge with this number, and leaves its nodes.
    pub fn remove_numbered(&mut self, edge: u64) -> &mut Self {
        self.removed_numbers.push(edge);
        self
    }

    /// Removes a node. Its edges must be removed by this edit or an earlier one.
    pub fn remove_node(&mut self, name: &str) -> &mut Self {
        self.removed_nodes.push(name.to_owned());
        self
    }
}

/// The [`Model`] of a [`LiveGraph`](crate::LiveGraph).
#[derive(Debug, Default)]
pub struct NamedGraph {
    /// With the name of each node, and the number of each edge.
    graph: EditableGraph<Arc<str>, u64>,
    nodes: HashMap<Arc<str>, NodeKey>,
    edges: HashMap<u64, EdgeKey>,
    /// The edges that have no node to be found at.
    floating: BTreeSet<EdgeKey>,
    next: u64,
    payloads: Arc<Payloads>,
}

/// An edit that adds no more nodes and edges than this is made whatever the time.
const ALWAYS: usize = 10_000;

/// What tells an edge from others: its label, and its ways in a fixed order.
type Literal<'a> = (&'a str, Vec<Vec<NodeKey>>);

impl NamedGraph {
    pub(super) fn apply(
        &mut self,
        edit: GraphEdit,
        limits: &Limits,
    ) -> Result<Range<u64>, Problem> {
        let budget = &mut Budget::new(limits);
        let edges = self.edges_to_remove(&edit, budget)?;
        let nodes =
            edit.removed_nodes.iter().unique().map(|name| self.node_to_remove(name, &edges));
        let mut nodes = nodes.collect::<Result<BTreeSet<_>, _>>()?;
        let added = edit.added.graph();
        let edge_count = self.edges.len() - edges.len() + added.edge_count();
        let node_count = self.nodes.len() - nodes.len() + added.node_count();
        if edge_count.max(node_count.saturating_sub(2 * edge_count)) > limits.edges {
            return Err(Limit::Edges(limits.edges).into());
        }
        // The additions are made first, since they can be taken back.
        let (first, mut new_nodes) = (self.next, Vec::new());
        match self.add(added, &mut new_nodes, budget) {
            Ok(named) => {
                named.iter().for_each(|node| _ = nodes.remove(node));
                self.remove(edges.into_iter().collect(), nodes.into_iter().collect());
                let Payloads { nodes, edges } = Arc::make_mut(&mut self.payloads);
                nodes.extend(edit.node_payloads);
                let numbered = |(at, payload)| (OwnId::Number(first + at), payload);
                edges.extend(edit.edge_payloads.into_iter().map(numbered));
                Ok(first..self.next)
            }
            Err(problem) => {
                let made = (first..self.next).map(|number| self.edges[&number]).collect();
                self.remove(made, new_nodes);
                self.next = first;
                Err(problem)
            }
        }
    }

    fn remove(&mut self, edges: Vec<EdgeKey>, nodes: Vec<NodeKey>) {
        let payloads = Arc::make_mut(&mut self.payloads);
        for edge in edges {
            self.floating.remove(&edge);
            if let Some(number) = self.graph.remove_edge(edge) {
                self.edges.remove(&number);
                payloads.edges.remove(&OwnId::Number(number));
            }
        }
        for name in nodes.into_iter().filter_map(|node| self.graph.remove_node(node)) {
            self.nodes.remove(&name);
            payloads.nodes.remove(&*name);
        }
    }

    /// Gives all nodes that it names. Those that are new go to `new_nodes` too.
    fn add(
        &mut self,
        added: &Graph,
        new_nodes: &mut Vec<NodeKey>,
        budget: &mut Budget,
    ) -> Result<Vec<NodeKey>, Problem> {
        let is_long = added.node_count() + added.edge_count() > ALWAYS;
        let mut spend = || if is_long { budget.spend(1) } else { Ok(()) };
        let mut keys = Vec::with_capacity(added.node_count());
        for name in added.nodes().map(|node| added.node_name(node)) {
            spend()?;
            keys.push(self.nodes.get(&*name).copied().unwrap_or_else(|| {
                let name = Arc::<str>::from(name);
                let node = *new_nodes.push_mut(self.graph.add_node(name.clone()));
                *self.nodes.entry(name).or_insert(node)
            }));
        }
        let (key, mut nodes) = (|node: &NodeId| keys[node.index()], Vec::new());
        for (edge, label, attached) in added.labelled_edges() {
            spend()?;
            let label = added.label_name(label);
            nodes.clear();
            nodes.extend(attached.iter().map(key));
            let edge = match (&nodes[..], added.other_way(edge)) {
                (&[a, b], Some([c, d])) => {
                    self.graph.add_undirected_edge(label, [[a, b], [key(c), key(d)]], self.next)
                }
                (nodes, _) => self.graph.add_edge(label, nodes, self.next),
            };
            let edge = edge.map_err(|error| Problem::new(error.to_string()))?;
            self.floating.extend(nodes.is_empty().then_some(edge));
            self.edges.insert(self.next, edge);
            self.next += 1;
        }
        Ok(keys)
    }

    /// Of several edges that are alike, the latest go.
    fn edges_to_remove(
        &self,
        edit: &GraphEdit,
        budget: &mut Budget,
    ) -> Result<BTreeSet<EdgeKey>, Problem> {
        let lacking = |what: String| Problem::new(format!("the graph has no {what} to remove"));
        let numbered = edit.removed_numbers.iter().map(|number| {
            self.edges.get(number).copied().ok_or_else(|| lacking(format!("edge {number}")))
        });
        let mut found: BTreeSet<EdgeKey> = numbered.collect::<Result<_, _>>()?;
        let removed = edit.removed.graph();
        let lacking = |edge: EdgeId| lacking(format!("edge {}", removed.show_edge(edge)));
        let mut wanted: Vec<(Literal<'_>, EdgeId)> = Vec::new();
        for (edge, label, _) in removed.labelled_edges() {
            let key = |&node: &NodeId| self.nodes.get(&*removed.node_name(node)).copied();
            let ways =
                removed.ways(edge).map(|way| way.iter().map(key).collect::<Option<Vec<_>>>());
            let ways = ways.sorted().collect::<Option<_>>().ok_or_else(|| lacking(edge))?;
            wanted.push(((removed.label_name(label), ways), edge));
        }
        wanted.sort();
        for alike in wanted.chunk_by(|a, b| a.0 == b.0) {
            let (literal, edge) = &alike[0];
            let near = literal.1[0].iter().map(|&node| self.graph.incident(node));
            let near = near.min_by_key(ExactSizeIterator::len);
            let near = near.map_or(Either::Left(self.floating.iter().copied()), Either::Right);
            budget.spend(near.len())?;
            let there = near.filter(|edge| self.is(*edge, literal) && !found.contains(edge));
            let there = there.sorted_by_key(|&edge| self.graph.edge(edge)).dedup().collect_vec();
            let spare = there.len().checked_sub(alike.len()).ok_or_else(|| lacking(*edge))?;
            found.extend(&there[spare..]);
        }
        Ok(found)
    }

    fn is(&self, edge: EdgeKey, (label, ways): &Literal<'_>) -> bool {
        let (way, other) = (self.graph.attached(edge), self.graph.other_way(edge));
        let mut own = way.into_iter().chain(other.as_ref().map(|other| &other[..]));
        self.graph.label(edge) == Some(label)
            && own.clone().count() == ways.len()
            && own.all(|way| ways.iter().any(|wanted| wanted == way))
    }

    fn node_to_remove(&self, name: &str, gone: &BTreeSet<EdgeKey>) -> Result<NodeKey, Problem> {
        let unknown = || Problem::new(format!("the graph has no node {} to remove", Quoted(name)));
        let node = *self.nodes.get(name).ok_or_else(unknown)?;
        let Some(edge) = self.graph.incident(node).find(|edge| !gone.contains(edge)) else {
            return Ok(node);
        };
        let label = Quoted(self.graph.label(edge).unwrap_or_default());
        let nodes = self.graph.attached(edge).unwrap_or_default().iter();
        let nodes = nodes.filter_map(|&node| Some(Quoted(self.graph.node(node)?))).join(", ");
        let message = format!("node {} still has the edge {label}({nodes})", Quoted(name));
        Err(Problem::new(message).help("remove its edges first, or in the same edit"))
    }

    fn input_of(&self, Snapshot { graph, edges, .. }: Snapshot) -> Input {
        let numbers = edges.iter().filter_map(|&edge| self.graph.edge(edge)).copied().collect();
        Input { ids: Ids::Numbered(numbers), payloads: Some(self.payloads.clone()), ..graph.into() }
    }
}

impl Model for NamedGraph {
    fn size(&self) -> usize {
        self.edges.len()
    }

    fn input(&mut self, _: &Grammar, _: &Limits) -> Result<Input, Problem> {
        Ok(self.input_of(self.graph.snapshot(|builder, name| builder.distinct_node(name))))
    }

    fn follow(
        &self,
        parser: &Parser,
        options: &Options,
        scratch: &mut Scratch,
    ) -> Option<(Outcome, Option<Input>)> {
        let named = |builder: &mut GraphBuilder, name: &Arc<str>| builder.distinct_node(name);
        let (outcome, part) = parser.follow(&self.graph, options, scratch, named)?;
        Some((outcome, part.map(|part| self.input_of(part))))
    }
}
