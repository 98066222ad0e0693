//! Reads a derivation off a tree decomposition, as Lautemann, *Decomposition trees* (1988), does.
//!
//! Each node gets a rule that makes it, with the edges and the earlier pieces that are left at it.
//! A nonterminal tells little of its piece, so the rules also fit together in new ways.

use hrg_core::{Budget, EdgeId, Graph, Limit, NodeId};
use itertools::Itertools;

use super::shape::{Literal, STAGES, Shape, Stage, Symbol, Tentacle, Type};

/// Where a learned grammar has the edges with one node, which are a sentence's concepts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Lexicon {
    /// In the rule that makes the node.
    #[default]
    Inline,
    /// In rules of their own, so that any can stand for any other.
    Apart,
}

/// What tells the nonterminals of a learned grammar apart.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Typing {
    /// Only how many nodes they have.
    #[default]
    Arity,
    /// Also the tentacles that their pieces have at each of those. Then each node of a member has
    /// the tentacles of some node of the corpus.
    ///
    /// The weights then also depend on how much of its graph a piece has, so that a graph that is
    /// drawn by them has about the size of the examples.
    Tentacles,
}

/// A rule has at most so many terminals, as a parser tries every order of those that are alike.
const TERMINALS: usize = 6;
/// And so many pieces, which keeps the rules few and general.
const PIECES: usize = 2;

/// Hands each step's rule to `take`, for the derivation that makes the nodes in reverse `order`.
pub(super) fn extract<'g>(
    graph: &'g Graph,
    order: &[NodeId],
    (lexicon, typing): (Lexicon, Typing),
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
    let mut rules = Rules { graph, lexicon, typing, take };
    for (turn, &node) in order.iter().enumerate() {
        budget.spend(1 + edges[turn].len() + pieces[turn].len())?;
        let piece = rules.gather(Some(node), &edges[turn], std::mem::take(&mut pieces[turn]));
        pieces[turn_of(&piece.nodes).unwrap_or(order.len())].push(piece);
    }
    let (edges, pieces) = (&edges[order.len()], pieces.swap_remove(order.len()));
    if !(edges.is_empty() && pieces.len() == 1) {
        rules.gather(None, edges, pieces);
    }
    Ok(())
}

/// Something derived.
#[derive(Clone)]
struct Piece<'g> {
    symbol: Symbol<'g>,
    /// The nodes by which it is attached to the rest.
    nodes: Vec<NodeId>,
    /// How many nodes it has made.
    size: usize,
}

struct Rules<'g, F> {
    graph: &'g Graph,
    lexicon: Lexicon,
    typing: Typing,
    take: F,
}

impl<'g, F: FnMut(Shape<'g>)> Rules<'g, F> {
    /// Puts any number of edges and pieces together, and makes `inner` in the last step.
    fn gather(
        &mut self,
        inner: Option<NodeId>,
        edges: &[EdgeId],
        mut pieces: Vec<Piece<'g>>,
    ) -> Piece<'g> {
        let mut chunks = edges.chunks(TERMINALS);
        let own = chunks.next().unwrap_or_default();
        pieces.extend(chunks.map(|chunk| self.step(None, chunk, Vec::new())));
        pieces.sort_by(|a, b| (b.nodes.len(), &a.symbol).cmp(&(a.nodes.len(), &b.symbol)));
        while pieces.len() > PIECES {
            let narrowest = pieces.split_off(pieces.len() - PIECES);
            pieces.push(self.step(None, &[], narrowest));
        }
        self.step(inner, own, pieces)
    }

    fn step(
        &mut self,
        inner: Option<NodeId>,
        edges: &[EdgeId],
        pieces: Vec<Piece<'g>>,
    ) -> Piece<'g> {
        let mut rhs = edges.iter().map(|&edge| self.literal(edge)).collect_vec();
        let size = usize::from(inner.is_some()) + pieces.iter().map(|it| it.size).sum::<usize>();
        rhs.extend(pieces.into_iter().map(|piece| (piece.symbol, piece.nodes)));
        let nodes = rhs.iter().flat_map(|(_, nodes)| nodes).copied().sorted_unstable().dedup();
        // Ordered by their types and literals, the nodes get the same numbers wherever the rule turns up.
        let described = |node: NodeId| {
            let places = rhs.iter().flat_map(|(symbol, nodes)| {
                let positions = nodes.iter().positions(move |&other| other == node);
                positions.map(move |at| (symbol, if symbol.is_line() { 0 } else { at }))
            });
            let places = places.sorted().collect_vec();
            (self.type_of(&places), places, node)
        };
        let outer = nodes.filter(|&node| Some(node) != inner).map(described).sorted();
        let (types, outer): (Vec<Type<'g>>, Vec<NodeId>) =
            outer.map(|(it, _, node)| (it, node)).unzip();
        let number = |node| outer.iter().position(|&other| other == node).unwrap_or(outer.len());
        let numbered = |(symbol, nodes): Literal<'g, NodeId>| {
            let mut numbers = nodes.into_iter().map(number).collect_vec();
            if let Symbol::Line(label) = symbol {
                numbers.sort_unstable();
                return (Symbol::Terminal(label), numbers);
            }
            (symbol, numbers)
        };
        let stage = if outer.is_empty() { 0 } else { self.stage(size) };
        let (lhs, rhs) =
            (Symbol::piece(types, stage), rhs.into_iter().map(numbered).sorted().collect());
        (self.take)(Shape { lhs: lhs.clone(), rhs, has_inner: inner.is_some() });
        Piece { symbol: lhs, nodes: outer, size }
    }

    fn stage(&self, size: usize) -> Stage {
        match self.typing {
            Typing::Arity => 0,
            Typing::Tentacles => (STAGES * size / self.graph.node_count()).min(STAGES - 1),
        }
    }

    /// The type of a node that stands at these positions of literals with these symbols.
    fn type_of(&self, places: &[(&Symbol<'g>, usize)]) -> Type<'g> {
        if self.typing == Typing::Arity {
            return Type::new();
        }
        let brought = |&(symbol, position): &(&Symbol<'g>, usize)| match *symbol {
            Symbol::Terminal(label) => vec![(Tentacle::Edge(label, position), 1)],
            Symbol::Line(label) => vec![(Tentacle::Line(label), 1)],
            Symbol::Concept => vec![(Tentacle::Concept, 1)],
            Symbol::Piece(_, ref types, _) => types[position].clone(),
        };
        let all = places.iter().flat_map(brought).sorted_unstable();
        all.coalesce(|a, b| if a.0 == b.0 { Ok((a.0, a.1 + b.1)) } else { Err((a, b)) }).collect()
    }

    fn literal(&mut self, edge: EdgeId) -> Literal<'g, NodeId> {
        let label = self.graph.label_name(self.graph.label(edge));
        let nodes = self.graph.attached(edge).to_vec();
        if self.graph.other_way(edge).is_some_and(|other| other.iter().rev().eq(&nodes)) {
            return (Symbol::Line(label), nodes);
        }
        if self.lexicon == Lexicon::Inline || nodes.len() != 1 {
            return (Symbol::Terminal(label), nodes);
        }
        let rhs = vec![(Symbol::Terminal(label), vec![0])];
        (self.take)(Shape { lhs: Symbol::Concept, rhs, has_inner: false });
        (Symbol::Concept, nodes)
    }
}
