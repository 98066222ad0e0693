//! Reads a derivation off a tree decomposition, as Lautemann, *Decomposition trees* (1988), does.
//!
//! Each node gets a rule that makes it, with the edges and the earlier pieces that are left at it.
//! A nonterminal tells only how many nodes it has, so the rules also fit together in new ways.

use hrg_core::{Budget, EdgeId, Graph, Limit, NodeId};
use itertools::Itertools;

/// Where a learned grammar has the edges with one node, which are a sentence's concepts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Lexicon {
    /// In the rule that makes the node.
    #[default]
    Inline,
    /// In rules of their own, so that any can stand for any other.
    Apart,
}

/// A rule has at most so many terminals, as a parser tries every order of those that are alike.
const TERMINALS: usize = 6;
/// And so many pieces, which keeps the rules few and general.
const PIECES: usize = 2;

/// A symbol of a learned grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Symbol<'g> {
    Terminal(&'g str),
    /// The nonterminal for any piece with so many nodes.
    Piece(usize),
    /// The nonterminal for any edge with one node.
    Concept,
}

pub(super) type Literal<'g, Node> = (Symbol<'g>, Vec<Node>);

/// A rule, whose nodes are numbered from those of its left-hand side on.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Shape<'g> {
    pub lhs: Symbol<'g>,
    pub rhs: Vec<Literal<'g, usize>>,
    pub has_inner: bool,
}

impl Shape<'_> {
    pub fn arity(&self) -> usize {
        if let Symbol::Piece(arity) = self.lhs { arity } else { 1 }
    }
}

/// Hands each step's rule to `take`, for the derivation that makes the nodes in reverse `order`.
pub(super) fn extract<'g>(
    graph: &'g Graph,
    order: &[NodeId],
    lexicon: Lexicon,
    budget: &mut Budget,
    take: impl FnMut(Shape<'g>),
) -> Result<(), Limit> {
    let mut turns = vec![0; order.len()];
    order.iter().enumerate().for_each(|(turn, node)| turns[node.index()] = turn);
    let turn_of = |nodes: &[NodeId]| nodes.iter().map(|node| turns[node.index()]).min();
    // What waits for each node's turn, and last what has no node.
    let mut edges = vec![Vec::new(); order.len() + 1];
    let mut pieces = vec![Vec::new(); order.len() + 1];
    for edge in graph.edges() {
        edges[turn_of(graph.attached(edge)).unwrap_or(order.len())].push(edge);
    }
    let mut rules = Rules { graph, lexicon, take };
    for (turn, &node) in order.iter().enumerate() {
        budget.spend(1 + edges[turn].len() + pieces[turn].len())?;
        let piece = rules.gather(Some(node), &edges[turn], std::mem::take(&mut pieces[turn]));
        pieces[turn_of(&piece).unwrap_or(order.len())].push(piece);
    }
    let (edges, pieces) = (&edges[order.len()], pieces.swap_remove(order.len()));
    if !(edges.is_empty() && pieces.len() == 1) {
        rules.gather(None, edges, pieces);
    }
    Ok(())
}

/// The nodes by which something derived is attached to the rest.
type Piece = Vec<NodeId>;

struct Rules<'g, F> {
    graph: &'g Graph,
    lexicon: Lexicon,
    take: F,
}

impl<'g, F: FnMut(Shape<'g>)> Rules<'g, F> {
    /// Puts any number of edges and pieces together, and makes `inner` in the last step.
    fn gather(&mut self, inner: Option<NodeId>, edges: &[EdgeId], mut pieces: Vec<Piece>) -> Piece {
        let mut chunks = edges.chunks(TERMINALS);
        let own = chunks.next().unwrap_or_default();
        pieces.extend(chunks.map(|chunk| self.step(None, chunk, Vec::new())));
        pieces.sort_by_key(|piece| std::cmp::Reverse(piece.len()));
        while pieces.len() > PIECES {
            let narrowest = pieces.split_off(pieces.len() - PIECES);
            pieces.push(self.step(None, &[], narrowest));
        }
        self.step(inner, own, pieces)
    }

    fn step(&mut self, inner: Option<NodeId>, edges: &[EdgeId], pieces: Vec<Piece>) -> Piece {
        let mut rhs = edges.iter().map(|&edge| self.literal(edge)).collect_vec();
        rhs.extend(pieces.into_iter().map(|piece| (Symbol::Piece(piece.len()), piece)));
        // Ordered by their tentacles, the nodes get the same numbers wherever the rule turns up.
        let tentacles = |&node: &NodeId| {
            let of_literal = |(symbol, nodes): &Literal<'g, NodeId>| {
                Some((*symbol, nodes.iter().position(|&other| other == node)?))
            };
            rhs.iter().filter_map(of_literal).sorted().collect_vec()
        };
        let nodes = rhs.iter().flat_map(|(_, nodes)| nodes).copied().unique();
        let mut outer = nodes.filter(|&node| Some(node) != inner).collect_vec();
        outer.sort_by_cached_key(tentacles);
        let number = |node| outer.iter().position(|&other| other == node).unwrap_or(outer.len());
        let numbered = |(symbol, nodes): Literal<'g, NodeId>| {
            (symbol, nodes.into_iter().map(number).collect_vec())
        };
        let rhs = rhs.into_iter().map(numbered).sorted().collect();
        (self.take)(Shape { lhs: Symbol::Piece(outer.len()), rhs, has_inner: inner.is_some() });
        outer
    }

    fn literal(&mut self, edge: EdgeId) -> Literal<'g, NodeId> {
        let terminal = Symbol::Terminal(self.graph.label_name(self.graph.label(edge)));
        let nodes = self.graph.attached(edge).to_vec();
        if self.lexicon == Lexicon::Inline || nodes.len() != 1 {
            return (terminal, nodes);
        }
        (self.take)(Shape {
            lhs: Symbol::Concept,
            rhs: vec![(terminal, vec![0])],
            has_inner: false,
        });
        (Symbol::Concept, nodes)
    }
}
