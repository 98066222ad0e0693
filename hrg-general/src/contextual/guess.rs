//! Chooses the tentacles to cut: each node keeps the first edge that can make it.

use hrg_core::{
    EdgeId, Fault, Grammar, Graph, GraphBuilder, HANDFUL, LabelId, Lists, NodeId, Rejection,
    SymbolId,
};
use itertools::Itertools;

use super::cut_grammar::{CutGrammar, LINK, Pattern, Variant};
use super::waits::walk_back;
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
    pub incidence: Lists<EdgeId>,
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
        let (anchored, incidence) = (search.anchor(), graph.incidence());
        graph.edges().for_each(|edge| search.try_edge(edge));
        while let Some(node) = search.made.pop() {
            incidence.get(node.index()).iter().for_each(|&edge| search.try_edge(edge));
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

    /// The cut graph. Its nodes and edges keep their numbers, and the links of the chain come last.
    pub fn cut_graph(&self, graph: &Graph, chain: &[NodeId]) -> Graph {
        let mut cut = GraphBuilder::with_capacity(0, graph.edge_count() + chain.len());
        graph.nodes().for_each(|_| _ = cut.unnamed_node());
        let (mut labels, mut kept) = (vec![Vec::new(); graph.labels().len()], Vec::new());
        for (edge, &Choice { way, variant, .. }) in graph.edges().zip(&self.choices) {
            let mut nodes = Leaf::new(graph, edge, way).nodes;
            if !variant.cut.is_empty() {
                kept.clear();
                kept.extend(self.nodes(graph, edge, false));
                nodes = &kept;
            }
            let known = &mut labels[graph.label(edge).index()];
            let at = known.iter().position(|&(other, _)| other == variant).unwrap_or_else(|| {
                known.push((variant, cut.label(&variant.name(), nodes.len())));
                known.len() - 1
            });
            cut.labelled_edge(known[at].1, nodes);
        }
        chain.windows(2).for_each(|pair| _ = cut.edge(LINK, pair));
        cut.finish()
    }
}

#[inline(always)]
#[expect(clippy::needless_range_loop, reason = "a build for size does not inline an iterator")]
fn positions(nodes: &[NodeId], test: impl Fn(NodeId) -> bool) -> Set {
    let mut set = Set::EMPTY;
    for at in 0..nodes.len() {
        if test(nodes[at]) {
            set |= Set::of(at);
        }
    }
    set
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
    /// The ways of an edge, each with the patterns that it fits. A directed edge has none for its second.
    #[inline(always)]
    fn ways(&self, edge: EdgeId) -> [(&'a [NodeId], &'a [Pattern]); 2] {
        let other = self.graph.other_way(edge).map(|other| {
            (other, self.cut.fitting(self.terminals[self.graph.label(edge).index()], other))
        });
        [(self.graph.attached(edge), self.patterns[edge.index()]), other.unwrap_or_default()]
    }

    /// Gives a maker to each node that is new at an edge however that is read.
    fn anchor(&mut self) -> Vec<NodeId> {
        let mut anchored = Vec::new();
        for edge in self.graph.edges() {
            let [first, rest @ ..] = self.patterns[edge.index()] else { continue };
            let new = rest.iter().fold(first.new, |new, pattern| new & pattern.new);
            if new.is_empty() || self.graph.other_way(edge).is_some() {
                continue;
            }
            for node in new.iter().map(|at| self.graph.attached(edge)[at]) {
                anchored.extend(self.makers[node.index()].replace(edge).is_none().then_some(node));
            }
        }
        anchored
    }

    /// A step comes after the nodes that it is handed, and after its context nodes.
    fn try_edge(&mut self, edge: EdgeId) {
        for &(nodes, patterns) in &self.ways(edge) {
            for pattern in patterns {
                let unmade = positions(nodes, |node| !self.is_made[node.index()]);
                if !unmade.is_within(pattern.new) {
                    continue;
                }
                for node in unmade.iter().map(|at| nodes[at]) {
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
        let (symbol, mut best) = (self.terminals[self.graph.label(edge).index()], None);
        let (mut least, mut is_forced) = ((usize::MAX, 0), true);
        for (way, &(nodes, patterns)) in (0..).zip(&self.ways(edge)) {
            let own = positions(nodes, |node| self.makers[node.index()] == Some(edge));
            for &Pattern { new, cut, .. } in patterns {
                is_forced &= best.is_none_or(|best| best == (way, cut));
                let disagreement = ((own & cut).len(), (new - own).len() + (own - new).len());
                if disagreement < least {
                    (least, best) = (disagreement, Some((way, cut)));
                }
            }
        }
        best.map(|(way, cut)| Choice { way, variant: Variant { symbol, cut }, is_forced })
    }

    /// Goes back from a node that cannot be made to the cause: one that waits for none, or a cycle.
    fn unreached(&self, lost: NodeId, incidence: &Lists<EdgeId>) -> Rejection {
        let unmade = |(nodes, pattern): (&[NodeId], &Pattern)| {
            let mut old = (Set::below(nodes.len()) - pattern.new).iter().map(|at| nodes[at]);
            old.find(|other| !self.is_made[other.index()])
        };
        let awaited = |node: NodeId| {
            incidence.get(node.index()).iter().find_map(|&edge| {
                let ways = self.ways(edge).into_iter();
                let readings = ways.flat_map(|(nodes, all)| all.iter().map(move |it| (nodes, it)));
                let mut makes =
                    readings.filter(|(nodes, it)| it.new.iter().any(|at| nodes[at] == node));
                Some((edge, makes.find_map(unmade)?))
            })
        };
        let (edges, nodes) = match walk_back(self.graph, lost, awaited) {
            Ok(cycle) => cycle.into_iter().take(HANDFUL).unzip(),
            Err(node) => (
                incidence.get(node.index()).iter().copied().dedup().take(HANDFUL).collect(),
                vec![node],
            ),
        };
        Rejection::new(Fault::Unreached, edges, nodes)
    }
}
