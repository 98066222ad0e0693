//! Folds a large graph one stretch of its walk at a time, on two cores.
//!
//! A stretch stays in the cache, and leaves a few pieces at the nodes that it shares with others.
//! While both cores use the automaton it learns nothing, so now and then one stretch goes alone.

use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use hrg_core::{Budget, EdgeId, Limit, NodeId, side_by_side};
use itertools::Itertools;
use smallvec::SmallVec;

use super::atoms::Atoms;
use super::automaton::{Access, Automaton, StateId};
use super::distinct;
use super::pieces::{Order, PieceId, Pieces};
use crate::walk::Walk;

/// The edges of a stretch.
pub const STRETCH: usize = 8192;
/// The most stretches for one core between two that go alone.
const LONGEST_ROUND: usize = 32;
/// A graph with fewer stretches gains nothing.
pub const FEWEST: usize = 8;

/// A graph, with the state of each edge and the number of edges at each node.
pub struct Stretches<'w> {
    walk: &'w Walk,
    length: usize,
    states: Vec<StateId>,
    degrees: Vec<u32>,
}

/// What is left of a stretch: pieces, each with its state and its open nodes.
struct Rest<'w> {
    atoms: Atoms<'w>,
    pieces: Vec<(PieceId, StateId, SmallVec<[NodeId; 4]>)>,
}

/// Gives some nodes the first numbers. Each core has one, in a cache line of its own.
#[repr(align(64))]
struct Numbering {
    numbers: Vec<NodeId>,
    nodes: Vec<NodeId>,
}

/// The number of edges at each node.
pub fn degrees(walk: &Walk) -> Vec<u32> {
    let mut degrees = vec![0; walk.numbers.len()];
    for at in 0..walk.edges.len() {
        distinct(walk.renumbered(at)).iter().for_each(|node| degrees[node.index()] += 1);
    }
    degrees
}

impl<'w> Stretches<'w> {
    /// `None` if a node has no edge.
    pub fn new(
        walk: &'w Walk,
        length: usize,
        states: Vec<StateId>,
        degrees: Vec<u32>,
    ) -> Option<Self> {
        (!degrees.contains(&0)).then_some(Self { walk, length, states, degrees })
    }

    /// The pieces that are left, and their atoms. Past `work` the automaton learns no more.
    pub fn fold(
        &self,
        automaton: &mut Automaton,
        work: usize,
        budget: &mut Budget,
    ) -> Result<(Pieces, Atoms<'w>), Limit> {
        let (edges, start) = (self.states.len(), automaton.work());
        let all =
            (0..edges).step_by(self.length).map(|first| first..edges.min(first + self.length));
        let all = all.collect_vec();
        let [mut one, mut other] = [(); 2].map(|()| Numbering::new(self.degrees.len()));
        let (mut atoms, mut left) = (Atoms::empty(self.walk, edges), Vec::new());
        let (mut waiting, mut round) = (&all[..], 1);
        while let Some(alone) = waiting.split_off_first() {
            let work = work.saturating_sub(automaton.work() - start);
            let access =
                &mut if work > 0 { Access::Learning(automaton) } else { Access::Shared(automaton) };
            let first = self.fold_one(alone, &mut one, access, work, budget)?;
            let both;
            (both, waiting) = waiting.split_at(waiting.len().min(2 * round));
            // The cores may differ in speed, so each takes the next stretch that is free.
            let (next, done) =
                (AtomicUsize::new(0), both.iter().map(|_| OnceLock::new()).collect_vec());
            let mut limits = budget.left();
            limits.progress = None;
            let share = |numbering: &mut Numbering| {
                let (access, budget) = (&mut Access::Shared(automaton), &mut Budget::new(&limits));
                while let at = next.fetch_add(1, Ordering::Relaxed)
                    && at < both.len()
                {
                    _ = done[at].set(self.fold_one(&both[at], numbering, access, 0, budget));
                }
            };
            side_by_side(edges, || share(&mut one), || share(&mut other));
            for rest in
                [Ok(first)].into_iter().chain(done.into_iter().flat_map(OnceLock::into_inner))
            {
                let rest = rest?;
                atoms.append(&rest.atoms, rest.pieces.iter().map(|piece| piece.0));
                left.extend(rest.pieces);
            }
            budget.spend_at(4 * self.length * both.len(), all.len() - waiting.len(), all.len())?;
            budget.hold(atoms.memory() + size_of_val(&left[..]) + automaton.memory())?;
            round = LONGEST_ROUND.min(4 * round);
        }
        one.nodes.clear();
        left.iter_mut().flat_map(|piece| &mut piece.2).for_each(|node| *node = one.number(*node));
        let mut pieces = Pieces::new(Order::Narrowest, automaton, one.nodes.len(), left.len());
        for (number, (_, state, nodes)) in left.iter().enumerate() {
            pieces.push_made(number, *state, nodes, automaton);
        }
        pieces.take_census(automaton);
        Ok((pieces, atoms))
    }

    fn fold_one(
        &self,
        stretch: &Range<usize>,
        numbering: &mut Numbering,
        automaton: &mut Access<'_>,
        work: usize,
        budget: &mut Budget,
    ) -> Result<Rest<'w>, Limit> {
        numbering.nodes.clear();
        let tentacles = self.walk.renumbered_all(stretch.clone()).iter();
        let tentacles = tentacles.map(|&node| numbering.number(node)).collect_vec();
        let mut pieces =
            Pieces::new(Order::Narrow, automaton, numbering.nodes.len(), stretch.len());
        let mut rest = &tentacles[..];
        for at in stretch.clone() {
            let attached;
            (attached, rest) = rest.split_at(self.walk.renumbered(at).len());
            pieces.push_edge(EdgeId::new(at), self.states[at], &distinct(attached));
        }
        for (own, node) in NodeId::first(numbering.nodes.len()).zip(&numbering.nodes) {
            if pieces.degree(own) < self.degrees[node.index()] {
                pieces.pin(own);
            }
        }
        pieces.take_census(automaton);
        pieces.reduce(automaton, work, budget)?;
        let left = pieces.outermost().map(|id| {
            let nodes = pieces.open_nodes(id).iter().map(|own| numbering.nodes[own.index()]);
            (id, pieces[id].state, nodes.collect())
        });
        Ok(Rest { pieces: left.collect(), atoms: Atoms::new(&pieces, automaton, self.walk, None) })
    }
}

impl Numbering {
    fn new(nodes: usize) -> Self {
        Self { numbers: vec![NodeId::new(0); nodes], nodes: Vec::new() }
    }

    #[inline]
    fn number(&mut self, node: NodeId) -> NodeId {
        let number = &mut self.numbers[node.index()];
        if self.nodes.get(number.index()) != Some(&node) {
            *number = NodeId::new(self.nodes.len());
            self.nodes.push(node);
        }
        *number
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;
    use hrg_core::{Grammar, Graph, Limits, Verdict};

    use super::*;
    use crate::derived::rules;
    use crate::folding::Folding;

    const GRAMMARS: [&str; 3] = [
        "Z() -> G(x, y); G(x, y) -> e(x, y); G(x, y) -> G(x, z) G(z, y); G(x, y) -> G(x, y) G(x, y)",
        "Z() -> begin(x) S(x, y) end(y); S(x, y) -> T(x, y); S(x, y) -> T(x, z) S(z, y);
        T(x, y) -> act(x, y); T(x, y) -> if(x, z, y) S(z, x); T(x, y) -> if(x, u, v) S(u, y) S(v, y)",
        // Whether a `flow` may fold depends on the marks around it, which another stretch may have.
        "Z() -> start(x) S(x, y); S(x, y) -> flow(x, y); S(x, y) -> flow(x, a) spin(a, a) S(a, y);
        S(x, y) -> flow(x, a) S(a, y); S(x, y) -> flow(x, a) split(a) S(a, b) S(a, b) S(b, y)",
    ];

    /// Whether folds alone accept, by a derivation that verifies.
    fn accepts(
        length: usize,
        grammar: &Grammar,
        graph: &Graph,
        it: &mut Automaton,
    ) -> Option<bool> {
        let (walk, budget) = (Walk::new(graph), &mut Budget::unlimited());
        let mut folding = Folding::in_stretches(length, grammar, (graph, &walk), it)?;
        assert_eq!(folding.stretches.is_some(), length < STRETCH);
        folding.advance(usize::MAX, budget).unwrap();
        let Verdict::Accepted(derivation) = folding.verdict(budget).unwrap()? else {
            return Some(false);
        };
        assert_eq!(derivation.verify(grammar, graph), Ok(()));
        Some(true)
    }

    #[test]
    fn the_length_of_the_stretches_changes_no_verdict() {
        for grammar in GRAMMARS.map(rules) {
            let terminals = grammar.terminals().collect_vec();
            let automaton = &mut Automaton::new(&grammar, &terminals).unwrap();
            let (mut rng, mut counts) = (Rng::with_seed(1), [0; 2]);
            for seed in 0..24 {
                let member = grammar.generate(400, seed, &Limits::default()).unwrap().to_string();
                let mut lines = member.lines().collect_vec();
                if seed % 2 == 1 {
                    lines.swap_remove(rng.usize(..lines.len()));
                }
                let graph: Graph = lines.join("\n").parse().unwrap();
                let verdicts = [3, 40, STRETCH].map(|it| accepts(it, &grammar, &graph, automaton));
                assert!(seed % 2 == 1 || verdicts == [Some(true); 3], "{verdicts:?}\n{graph}");
                assert!(verdicts.iter().flatten().all_equal(), "{verdicts:?}\n{graph}");
                verdicts[1].into_iter().for_each(|verdict| counts[usize::from(verdict)] += 1);
            }
            assert!(counts[0] >= 3, "{counts:?}");
        }
    }
}
