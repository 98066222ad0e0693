//! Chooses the tentacles to cut: each node keeps the first edge that can make it.

use hrg_core::{
    EdgeId, Fault, Grammar, Graph, GraphBuilder, HANDFUL, LabelId, NodeId, Rejection, SymbolId,
};
use itertools::Itertools;

use super::cut_grammar::{CutGrammar, LINK, Pattern, Variant};
use super::waits::walk_back;
use crate::incidence::Incidence;
use crate::set::Set;
use crate::steps::Leaf;

/// How one edge is read.
#[derive(Clone, Copy, Debug)]
pub struct Choice {
    pub way: u16,
    pub variant: Variant,
    /// Whether no other way or cut is possible.
    pub is_forced: bool,
}

pub struct Guess {
    pub choices: Vec<Choice>,
    /// The nodes that only a step with a certain edge can make.
    pub anchored: Vec<NodeId>,
    pub incidence: Incidence,
}

/// Finds the nodes that can be made, and for each an edge that is made with it.
struct Search<'a> {
    cut: &'a CutGrammar,
    graph: &'a Graph,
    terminals: Vec<SymbolId>,
    /// For each edge, the patterns that it fits as it is written.
    patterns: Vec<&'a [Pattern]>,
    makers: Vec<Option<EdgeId>>,
    is_made: Vec<bool>,
    made: Vec<NodeId>,
}

impl Guess {
    /// A rejection if some node cannot be made, and `None` if some edge cannot.
    pub fn new(
        cut: &CutGrammar,
        grammar: &Grammar,
        graph: &Graph,
    ) -> Option<Result<Self, Rejection>> {
        let terminals: Vec<_> = grammar.terminals_of(graph).into_iter().collect::<Option<_>>()?;
        let patterns = patterns(cut, &terminals, graph);
        let (makers, is_made) = (vec![None; graph.node_count()], vec![false; graph.node_count()]);
        let mut search =
            Search { cut, graph, terminals, patterns, makers, is_made, made: Vec::new() };
        let (anchored, incidence) = (search.anchor(), Incidence::new(graph));
        graph.edges().for_each(|edge| search.try_edge(edge));
        while let Some(node) = search.made.pop() {
            incidence.at(node).iter().for_each(|&edge| search.try_edge(edge));
        }
        if cut.is_anchored()
            && let Some(lost) = graph.nodes().find(|node| !search.is_made[node.index()])
        {
            return Some(Err(search.unreached(lost, &incidence)));
        }
        let choices = graph.edges().map(|edge| search.choose(edge)).collect::<Option<_>>()?;
        Some(Ok(Self { choices, anchored, incidence }))
    }

    pub fn is_forced(&self) -> bool {
        self.choices.iter().all(|choice| choice.is_forced)
    }

    /// The nodes of an edge at the tentacles that are cut, or at the others.
    pub fn nodes<'a>(
        &self,
        graph: &'a Graph,
        edge: EdgeId,
        is_cut: bool,
    ) -> impl Iterator<Item = NodeId> + use<'a> {
        let Choice { way, variant, .. } = self.choices[edge.index()];
        let nodes = Leaf::new(graph, edge, way).nodes.iter().enumerate();
        nodes.filter(move |&(at, _)| variant.cut.has(at) == is_cut).map(|(_, &node)| node)
    }

    /// It has the same numbers for its nodes and edges, and after those the links of the chain.
    pub fn cut_graph(&self, graph: &Graph, chain: &[NodeId]) -> Graph {
        let mut cut = GraphBuilder::with_capacity(0, graph.edge_count() + chain.len());
        graph.nodes().for_each(|_| _ = cut.unnamed_node());
        let (mut labels, mut nodes) = (vec![Vec::new(); graph.labels().len()], Vec::new());
        for (edge, &Choice { variant, .. }) in graph.edges().zip(&self.choices) {
            nodes.clear();
            nodes.extend(self.nodes(graph, edge, false));
            let known = &mut labels[graph.label(edge).index()];
            let at = known.iter().position(|&(other, _)| other == variant).unwrap_or_else(|| {
                known.push((variant, cut.label(&variant.name(), nodes.len())));
                known.len() - 1
            });
            cut.labelled_edge(known[at].1, &nodes);
        }
        chain.windows(2).for_each(|pair| _ = cut.edge(LINK, pair));
        cut.finish()
    }
}

/// For each edge, the patterns that it fits as it is written.
fn patterns<'a>(cut: &'a CutGrammar, terminals: &[SymbolId], graph: &Graph) -> Vec<&'a [Pattern]> {
    let distinct = |label| NodeId::first(graph.label_arity(label)).collect_vec();
    let usual = graph.labels().map(|it| cut.fitting(terminals[it.index()], &distinct(it)));
    let usual = usual.collect_vec();
    let of_edge = |(_, label, nodes): (_, LabelId, &[NodeId])| match nodes {
        [] | [_] => usual[label.index()],
        [from, to] if from != to => usual[label.index()],
        _ => cut.fitting(terminals[label.index()], nodes),
    };
    graph.labelled_edges().map(of_edge).collect()
}

impl<'a> Search<'a> {
    /// The ways of an edge, each with the patterns that it fits.
    fn readings(
        &self,
        edge: EdgeId,
    ) -> impl Iterator<Item = (u16, &'a [NodeId], &'a Pattern)> + Clone + use<'a> {
        let (mut way, mut nodes) = (0, self.graph.attached(edge));
        let mut patterns = self.patterns[edge.index()].iter();
        let mut other = self.graph.other_way(edge).map(|other| {
            (other, self.cut.fitting(self.terminals[self.graph.label(edge).index()], other))
        });
        std::iter::from_fn(move || {
            if patterns.len() == 0 {
                let (next, fitting) = other.take()?;
                (way, nodes, patterns) = (1, next, fitting.iter());
            }
            Some((way, nodes, patterns.next()?))
        })
    }

    /// Gives a maker to each node that is new at an edge however that is read.
    fn anchor(&mut self) -> Vec<NodeId> {
        let mut anchored = Vec::new();
        for edge in self.graph.edges().filter(|&edge| self.graph.other_way(edge).is_none()) {
            let new = self.readings(edge).map(|(_, _, pattern)| pattern.new).reduce(|a, b| a & b);
            for node in new.unwrap_or_default().iter().map(|at| self.graph.attached(edge)[at]) {
                anchored.extend(self.makers[node.index()].replace(edge).is_none().then_some(node));
            }
        }
        anchored
    }

    /// A step comes after the nodes that it is handed, and after its context nodes.
    fn try_edge(&mut self, edge: EdgeId) {
        for (_, nodes, pattern) in
            self.readings(edge).filter(|(_, _, pattern)| !pattern.new.is_empty())
        {
            if (Set::below(nodes.len()) - pattern.new)
                .iter()
                .all(|at| self.is_made[nodes[at].index()])
            {
                for node in pattern.new.iter().map(|at| nodes[at]) {
                    if *self.makers[node.index()].get_or_insert(edge) == edge
                        && !std::mem::replace(&mut self.is_made[node.index()], true)
                    {
                        self.made.push(node);
                    }
                }
            }
        }
    }

    /// The reading that agrees best with the makers.
    fn choose(&self, edge: EdgeId) -> Option<Choice> {
        let disagreement = |&(_, nodes, pattern): &(u16, &[NodeId], &Pattern)| {
            let own: Set =
                nodes.iter().positions(|node| self.makers[node.index()] == Some(edge)).collect();
            ((own & pattern.cut).len(), (pattern.new - own).len() + (own - pattern.new).len())
        };
        let (way, _, best) = self.readings(edge).min_by_key(disagreement)?;
        let is_forced =
            self.readings(edge).all(|(other, _, pattern)| (other, pattern.cut) == (way, best.cut));
        let variant =
            Variant { symbol: self.terminals[self.graph.label(edge).index()], cut: best.cut };
        Some(Choice { way, variant, is_forced })
    }

    /// Goes back from a node that cannot be made to the cause: one that waits for none, or a cycle.
    fn unreached(&self, lost: NodeId, incidence: &Incidence) -> Rejection {
        let unmade = |(_, nodes, pattern): (u16, &[NodeId], &Pattern)| {
            let mut old = (Set::below(nodes.len()) - pattern.new).iter().map(|at| nodes[at]);
            old.find(|other| !self.is_made[other.index()])
        };
        let awaited = |node: NodeId| {
            incidence.at(node).iter().find_map(|&edge| {
                let mut makes = self
                    .readings(edge)
                    .filter(|(_, nodes, pattern)| pattern.new.iter().any(|at| nodes[at] == node));
                Some((edge, makes.find_map(unmade)?))
            })
        };
        let (edges, nodes) = match walk_back(self.graph, lost, awaited) {
            Ok(cycle) => cycle.into_iter().take(HANDFUL).unzip(),
            Err(node) => {
                (incidence.at(node).iter().copied().dedup().take(HANDFUL).collect(), vec![node])
            }
        };
        Rejection::new(Fault::Unreached, edges, nodes)
    }
}
