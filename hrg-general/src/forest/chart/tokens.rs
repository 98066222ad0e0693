//! Numbers what a span must account for: the tentacles at its boundary, and marks.
//!
//! A tentacle is *firm* if it is sure to be covered by the time that its node is made. One that can
//! lie on a context node is not, nor is one that an undirected edge has in only one of its ways.
//! The firm tentacles split the graph into parts, and each part has a *mark* on one of its nodes,
//! or on its edge if it has no node. So has each node that can be a context node.

use hrg_core::{EdgeId, Grammar, Graph, Lists, NodeId, RuleId, SymbolId};
use itertools::Itertools;
use petgraph::unionfind::UnionFind;

use super::cover::{self, Run};
use super::outside::{Kinds, kind};
use super::rules::Rules;

/// The tokens: first the firm tentacles, node by node; then the marks of the nodes that can be
/// context nodes; then the other marks.
pub(super) struct Tokens {
    /// For each node, what each of its firm tentacles can be read as.
    kinds: Lists<Kinds>,
    marks: Vec<Option<u32>>,
    /// The tokens of each edge, and where they end.
    of_edges: Vec<u32>,
    edge_ends: Vec<u32>,
    /// The nodes with no firm tentacle.
    pub bare: Vec<NodeId>,
    /// The marks of the nodes that can be context nodes.
    pub lent: Run,
    /// All marks.
    pub whole: Run,
}

impl Tokens {
    /// `terminal` tells each edge's.
    pub fn new(
        (grammar, rules, usable): (&Grammar, &Rules, &[RuleId]),
        graph: &Graph,
        terminal: impl Fn(EdgeId) -> SymbolId,
    ) -> Self {
        let is_firm = |edge: EdgeId, node: NodeId| {
            graph.ways(edge).all(|way| {
                let mut positions = way.iter().positions(|&other| other == node);
                positions.any(|position| !rules.can_borrow(terminal(edge), position))
            })
        };
        let firm = |edge: EdgeId| {
            let nodes = graph.attached(edge);
            let first = nodes.iter().enumerate().filter(|&(at, node)| !nodes[..at].contains(node));
            first.map(|(_, &node)| node).filter(move |&node| is_firm(edge, node))
        };

        let tentacle = |edge: EdgeId, node: NodeId| {
            let ways =
                graph.ways(edge).flat_map(|way| way.iter().positions(|&other| other == node));
            (node.index(), ways.fold(0, |all, position| all | kind((terminal(edge), position))))
        };
        let firm_tentacles = |edge| firm(edge).map(move |node| tentacle(edge, node));
        let all = graph.edges().flat_map(firm_tentacles).collect_vec();
        let kinds = Lists::new(graph.node_count(), || all.iter().copied());
        let mut parts = UnionFind::<usize>::new(graph.node_count());
        let mut is_lent = vec![borrows_unseen(grammar, usable); graph.node_count()];
        for edge in graph.edges() {
            let mut first = None;
            for node in firm(edge) {
                parts.union(first.get_or_insert(node).index(), node.index());
            }
            for (position, node) in graph.ways(edge).flat_map(|way| way.iter().enumerate()) {
                is_lent[node.index()] |= rules.can_borrow(terminal(edge), position);
            }
        }
        let bare = graph.nodes().filter(|node| kinds.get(node.index()).is_empty()).collect();

        let first_mark = all.len() as u32;
        let mut fresh = first_mark..;
        let mut marks = vec![None; graph.node_count()];
        let mut is_marked = vec![false; graph.node_count()];
        for node in is_lent.iter().positions(|&is_lent| is_lent) {
            is_marked[parts.find_mut(node)] = true;
            marks[node] = fresh.next();
        }
        let lent = Run { start: first_mark, end: fresh.start };
        for (node, mark) in marks.iter_mut().enumerate() {
            if !std::mem::replace(&mut is_marked[parts.find_mut(node)], true) {
                *mark = fresh.next();
            }
        }

        let mut next = graph.nodes().map(|it| kinds.range(it.index()).start as u32).collect_vec();
        let (mut of_edges, mut edge_ends) = (Vec::new(), vec![0]);
        for edge in graph.edges() {
            let before = of_edges.len();
            for node in firm(edge) {
                of_edges.push(next[node.index()]);
                next[node.index()] += 1;
            }
            if of_edges.len() == before {
                of_edges.extend(fresh.next());
            }
            edge_ends.push(of_edges.len() as u32);
        }
        let whole = Run { start: first_mark, end: fresh.start };
        Self { kinds, marks, of_edges, edge_ends, bare, lent, whole }
    }

    /// Makes `cover` that of one edge.
    pub fn cover_edge(&self, edge: EdgeId, cover: &mut Vec<Run>) {
        cover.clear();
        let [start, end] = [0, 1].map(|step| self.edge_ends[edge.index() + step] as usize);
        for &token in &self.of_edges[start..end] {
            cover::insert(cover, token);
        }
    }

    #[inline]
    fn tentacles(&self, node: NodeId) -> Run {
        let range = self.kinds.range(node.index());
        Run { start: range.start as u32, end: range.end as u32 }
    }

    /// How many firm tentacles a node has.
    pub fn degree(&self, node: NodeId) -> u32 {
        self.kinds.get(node.index()).len() as u32
    }

    /// A bit for each of the first firm tentacles of these nodes, set if `cover` has it.
    #[inline]
    pub fn bits(&self, nodes: impl Iterator<Item = NodeId>, cover: &[Run]) -> u64 {
        let (mut bits, mut shift) = (0, 0);
        for tentacles in nodes.map(|node| self.tentacles(node)) {
            bits |= cover::bits(cover, tentacles).unbounded_shl(shift);
            shift += tentacles.end - tentacles.start;
        }
        bits
    }

    /// Whether the first firm tentacles of a node are all either in `cover` or of these kinds.
    #[inline]
    pub fn leaves_only(&self, node: NodeId, cover: &[Run], allowed: Kinds) -> bool {
        let tentacles = self.tentacles(node);
        let covered = cover::bits(cover, tentacles);
        let kinds = &self.kinds.items[tentacles.start as usize..tentacles.end as usize];
        kinds
            .iter()
            .zip(0..u64::BITS)
            .all(|(kinds, at)| kinds & allowed != 0 || covered >> at & 1 == 1)
    }

    /// Trades all the firm tentacles of a node for its mark, if `cover` has those and lacks that.
    #[inline]
    pub fn make(&self, node: NodeId, cover: &mut Vec<Run>) -> bool {
        cover::remove(cover, self.tentacles(node))
            && self.mark(node).is_none_or(|mark| cover::insert(cover, mark))
    }

    #[inline]
    pub fn mark(&self, node: NodeId) -> Option<u32> {
        self.marks[node.index()]
    }
}

/// Whether some rule has a context node on none of its terminals, which may then be any node.
fn borrows_unseen(grammar: &Grammar, usable: &[RuleId]) -> bool {
    usable.iter().map(|&rule| &grammar[rule]).any(|rule| {
        let terminals = || rule.rhs().iter().filter(|literal| grammar.is_terminal(literal.symbol));
        rule.context_nodes().any(|node| terminals().all(|literal| !literal.nodes.contains(&node)))
    })
}
