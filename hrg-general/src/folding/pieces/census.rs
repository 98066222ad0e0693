//! Counts, at each node, the tentacles of the input edges that are not folded yet.

use std::cmp::Reverse;

use hrg_core::NodeId;
use itertools::Itertools;

use super::PieceId;
use super::listing::Listing;
use crate::folding::automaton::{Automaton, StateId};
use crate::folding::logic::Kind;

/// So many kinds of tentacles get a counter at every node.
const COLUMNS: usize = 8;

#[derive(Debug)]
pub struct Census {
    /// For each kind, its column, if it is among the commonest and no decoration.
    columns: Vec<Option<u8>>,
    width: usize,
    /// A row for each node.
    counts: Vec<u32>,
    /// The other kinds, if there are any.
    rest: Option<Listing>,
}

impl Census {
    /// From each outermost piece, with its state and its nodes.
    pub fn new<'a>(
        nodes: usize,
        edges: impl Iterator<Item = (PieceId, StateId, &'a [NodeId])> + Clone,
        automaton: &Automaton,
    ) -> Self {
        let mut by_state = vec![0; automaton.state_count()];
        edges.clone().for_each(|(_, state, _)| by_state[state.index()] += 1);
        let tentacles =
            StateId::first(by_state.len()).zip(by_state).filter(|&(_, count)| count > 0);
        let mut by_kind: Vec<usize> = Vec::new();
        for (state, count) in tentacles {
            for tentacle in &automaton[state].tentacles {
                by_kind.resize(by_kind.len().max(tentacle.kind.index() + 1), 0);
                by_kind[tentacle.kind.index()] += count;
            }
        }
        let is_plain = |kind: &Kind| !automaton.rules().decorations.contains(kind);
        let kinds = Kind::first(by_kind.len()).filter(|kind| by_kind[kind.index()] > 0);
        let mut common = kinds.filter(is_plain).collect_vec();
        common.sort_by_key(|kind| Reverse(by_kind[kind.index()]));
        common.truncate(COLUMNS);
        let (mut columns, width) = (vec![None; by_kind.len()], common.len());
        common.iter().zip(0..).for_each(|(kind, column)| columns[kind.index()] = Some(column));

        let mut census = Self { columns, width, counts: vec![0; nodes * width], rest: None };
        let mut rest = Vec::new();
        for (piece, state, nodes) in edges {
            for tentacle in &automaton[state].tentacles {
                let node = nodes[usize::from(tentacle.node)];
                match census.cell(node, tentacle.kind) {
                    Some(cell) => census.counts[cell] += 1,
                    None => rest.push((node, tentacle.kind, piece)),
                }
            }
        }
        census.rest = (!rest.is_empty()).then(|| Listing::new(nodes, rest.iter().copied()));
        census
    }

    pub fn memory(&self) -> usize {
        size_of_val(&self.counts[..]) + self.rest.as_ref().map_or(0, Listing::memory)
    }

    #[inline]
    fn cell(&self, node: NodeId, kind: Kind) -> Option<usize> {
        Some(node.index() * self.width + usize::from((*self.columns.get(kind.index())?)?))
    }

    #[inline]
    pub fn unfolded(&self, node: NodeId, kind: Kind) -> u32 {
        match self.cell(node, kind) {
            Some(cell) => self.counts[cell],
            None => self.rest.as_ref().map_or(0, |rest| rest.unfolded(node, kind)),
        }
    }

    #[inline]
    pub fn fold(&mut self, node: NodeId, kind: Kind) {
        match self.cell(node, kind) {
            Some(cell) => self.counts[cell] -= 1,
            None => self.rest.iter_mut().for_each(|rest| rest.fold(node, kind)),
        }
    }

    /// The pieces of the edges that have such a tentacle of a decoration. Those that `is_gone` are
    /// not met again.
    pub fn decorations(
        &mut self,
        node: NodeId,
        kind: Kind,
        is_gone: impl Fn(PieceId) -> bool,
    ) -> impl Iterator<Item = PieceId> {
        self.rest.as_mut().map(|rest| rest.pieces(node, kind, is_gone)).into_iter().flatten()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::derived::rules;

    #[test]
    fn common_tentacles_and_those_of_decorations_are_counted_alike() {
        let grammar = rules("Z() -> P(x, y); P(x, y) -> e(x, y); P(x, y) -> P(x, y) note(x, y)");
        let terminals = ["e", "note"].map(|name| grammar.symbol(name).unwrap());
        let mut automaton = Automaton::new(&grammar, &terminals).unwrap();
        let ends @ [from, to] = [0, 1].map(NodeId::new);
        let states = terminals.map(|it| automaton.single(it, &ends, false).unwrap());
        let edges = PieceId::first(6).map(|id| (id, states[id.index() % 2], &ends[..]));
        let mut census = Census::new(2, edges, &automaton);
        let tails = states.map(|state| automaton[state].tentacles[0].kind);
        assert_eq!(tails.map(|kind| census.cell(from, kind).is_some()), [true, false]);
        for kind in tails {
            census.fold(from, kind);
            assert_eq!([from, to].map(|node| census.unfolded(node, kind)), [2, 0]);
        }
        let notes = census.decorations(from, tails[1], |_| false).map(PieceId::index);
        assert_eq!(Vec::from_iter(notes), [1, 3, 5]);
    }
}
