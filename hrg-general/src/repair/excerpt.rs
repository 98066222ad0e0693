//! The small graph that stands for a window of a derivation.

use hashbrown::{HashMap, HashSet};
use hrg_core::{EdgeId, Graph, GraphBuilder, NodeId, StepId, SymbolId};

use super::Version;
use super::damage::Window;
use crate::derived::name;

pub struct Excerpt {
    pub window: Window,
    /// What each of its nodes and edges stands for.
    pub nodes: Vec<NodeId>,
    pub parts: Vec<Part>,
    builder: GraphBuilder,
    numbers: HashMap<NodeId, NodeId>,
}

#[derive(Clone, Copy)]
pub enum Part {
    Edge(EdgeId),
    /// By its top in the earlier derivation.
    Subtree(StepId),
    /// All that is not below the top of the window.
    Context,
    /// A context node that is made outside the window.
    Foreign,
}

impl Part {
    pub fn edge(self) -> Option<EdgeId> {
        if let Self::Edge(edge) = self { Some(edge) } else { None }
    }
}

pub const FOREIGN: &str = "foreign";

pub fn subtree_name(symbol: SymbolId) -> String {
    format!("k{}", symbol.index())
}

pub fn context_name(symbol: SymbolId) -> String {
    format!("c{}", symbol.index())
}

impl Excerpt {
    /// `None` if an edge has a label that no rule makes.
    pub fn new(version: Version<'_>, window: Window) -> Option<Self> {
        let Version { grammar, graph, earlier, change } = version;
        let (mut nodes, mut edges) = (change.added_nodes.clone(), change.added_edges.clone());
        for step in window.opened.iter().map(|&id| earlier.step(id, grammar)) {
            nodes.extend(step.nodes().filter_map(|node| change.nodes[node.index()]));
            edges.extend(step.edges().filter_map(|edge| change.edges[edge.index()]));
        }
        let lhs = |id| {
            let step = earlier.step(id, grammar);
            let lhs = grammar[step.rule()].lhs();
            let nodes = step.nodes().take(lhs.nodes.len());
            (lhs.symbol, nodes.filter_map(|node| change.nodes[node.index()]))
        };
        let (context, subtrees) = (lhs(window.top), window.kept.clone());
        let (builder, numbers, parts) = Default::default();
        let mut excerpt = Self { window, nodes: Vec::new(), parts, builder, numbers };
        nodes.into_iter().for_each(|node| _ = excerpt.node(node));
        if grammar.is_contextual() {
            let steps = excerpt.window.opened.iter().map(|&id| earlier.step(id, grammar));
            let made =
                steps.flat_map(|it| it.nodes().rev().take(grammar[it.rule()].inner_nodes().len()));
            let own: HashSet<NodeId> = made.chain(lhs(excerpt.window.top).1).collect();
            for node in excerpt.nodes.clone().into_iter().filter(|node| !own.contains(node)) {
                excerpt.push(FOREIGN, [node].into_iter(), Part::Foreign);
            }
        }
        excerpt.push(&context_name(context.0), context.1, Part::Context);
        for top in subtrees {
            let (symbol, nodes) = lhs(top);
            excerpt.push(&subtree_name(symbol), nodes, Part::Subtree(top));
        }
        let terminals = grammar.terminals_of(graph);
        for edge in edges {
            let label = name(terminals[graph.label(edge).index()]?);
            graph.ways(edge).flatten().for_each(|&node| _ = excerpt.node(node));
            excerpt.builder.copy_edge(&label, (graph, edge), |node| excerpt.numbers[&node]);
            excerpt.parts.push(Part::Edge(edge));
        }
        Some(excerpt)
    }

    pub fn graph(&self) -> &Graph {
        self.builder.graph()
    }

    fn node(&mut self, original: NodeId) -> NodeId {
        *self.numbers.entry(original).or_insert_with(|| {
            self.nodes.push(original);
            self.builder.unnamed_node()
        })
    }

    fn push(&mut self, label: &str, nodes: impl Iterator<Item = NodeId>, part: Part) {
        let nodes: Vec<_> = nodes.map(|node| self.node(node)).collect();
        self.builder.edge(label, &nodes);
        self.parts.push(part);
    }
}
