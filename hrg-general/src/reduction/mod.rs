//! Decides a graph by folding its pieces into single edges, as far as that changes no verdict.
//!
//! - [`pieces`] joins the edges into a tree decomposition.
//! - [`automaton`] gives each piece a small form, and remembers what it has done.
//! - [`logic`] finds what a fold may be, and proves it safe.
//! - [`unfold`] makes the derivation, and [`knot`] the rejection.

mod atoms;
mod automaton;
mod knot;
mod live;
mod logic;
mod pieces;
mod residue;
mod unfold;

use std::borrow::Cow;

use hrg_core::{Budget, EdgeId, Fragment, Grammar, Graph, Limit, NodeId, SymbolId, Verdict};
use itertools::Itertools;

use crate::incidence::is_unsettled;
use crate::walk::Walk;
use atoms::{Atom, AtomId, Atoms};
pub use automaton::Automaton;
use automaton::StateId;
use knot::Blame;
pub use live::Live;
use logic::Template;
use pieces::{Order, Pieces};
use residue::Residue;

/// The reduction of one graph, which can be taken further bit by bit.
pub struct Reduction<'a> {
    grammar: &'a Grammar,
    graph: &'a Graph,
    automaton: &'a mut Automaton,
    pieces: Pieces,
    /// The edges that are in no piece.
    loose: Vec<EdgeId>,
}

impl<'a> Reduction<'a> {
    /// The automaton is for the graph's terminals. `None` if a node might have no edge.
    pub fn new(
        grammar: &'a Grammar,
        graph: &'a Graph,
        automaton: &'a mut Automaton,
    ) -> Option<Self> {
        let Walk { edges, numbers, attached } = Walk::new(graph);
        // Proofs count on an open node to have an edge outside the piece, and on every node to have
        // one at all. So no piece comes near an edge that may lie elsewhere.
        let (mut is_unsure, mut has_edge) =
            (vec![false; graph.node_count()], vec![false; graph.node_count()]);
        for &(edge, _) in graph.undirected().iter().filter(|(edge, _)| is_unsettled(graph, *edge)) {
            graph
                .ways(edge)
                .flatten()
                .for_each(|node| is_unsure[numbers[node.index()].index()] = true);
        }
        let mut pieces =
            Pieces::new(Order::Narrowest, automaton, graph.node_count(), graph.edge_count());
        let (terminals, mut loose, mut rest) =
            (grammar.terminals_of(graph), Vec::new(), &attached[..]);
        let labels = edges.iter().map(|&edge| graph.label(edge)).collect_vec();
        for (edge, label) in edges.into_iter().zip(labels) {
            let attached = rest.split_off(..graph.label_arity(label))?;
            if !is_unsettled(graph, edge) {
                attached.iter().for_each(|node| has_edge[node.index()] = true);
            }
            if attached.iter().any(|node| is_unsure[node.index()]) {
                attached.iter().for_each(|&node| pieces.pin(node));
                loose.push(edge);
            } else {
                let (nodes, is_line) = (distinct(attached), graph.other_way(edge).is_some());
                let state = automaton.single(terminals[label.index()]?, attached, is_line)?;
                pieces.push_edge(edge, state, &nodes);
            }
        }
        if loose.is_empty() {
            pieces.take_census(automaton);
        }
        (!has_edge.contains(&false)).then_some(Self { grammar, graph, automaton, pieces, loose })
    }

    /// Goes on until the automaton has done `work` more, and tells whether that was enough.
    pub fn advance(&mut self, work: usize, budget: &mut Budget) -> Result<bool, Limit> {
        let is_over = self.pieces.reduce(self.automaton, work, budget)?;
        budget.hold(self.memory())?;
        Ok(is_over)
    }

    pub fn memory(&self) -> usize {
        self.pieces.memory() + self.automaton.memory()
    }

    /// The state of the whole graph, once it is one piece.
    fn whole(&self) -> Option<StateId> {
        self.pieces.whole().filter(|_| self.loose.is_empty()).map(|piece| self.pieces[piece].state)
    }

    /// Whether the automaton alone has decided the graph.
    pub fn is_decisive(&mut self) -> bool {
        !self.pieces.knots().is_empty() || self.is_accepting().is_some()
    }

    /// Whether the graph is a member, once it is one piece.
    pub fn is_accepting(&mut self) -> Option<bool> {
        self.automaton.is_accepting(self.whole()?)
    }

    /// The verdict, if the automaton alone has found it. The reduction cannot go on after that.
    pub fn verdict(&mut self, budget: &mut Budget) -> Result<Option<Verdict>, Limit> {
        if !self.pieces.knots().is_empty() {
            return Ok(self.blame().knots().map(Verdict::Rejected));
        }
        let Some(Ok(root)) = self.whole().map(|state| self.automaton.derivation(state)) else {
            return Ok(None);
        };
        let atoms = self.atoms();
        let left = self.left(&atoms);
        if root.is_some() {
            // The derivation can use their memory.
            self.pieces = Pieces::new(Order::Narrowest, self.automaton, 0, 0);
        }
        self.conclude(root, &left, atoms, budget).map(Some)
    }

    /// The edges of the graph as it is folded so far.
    pub fn edges_left(&self) -> usize {
        let size = |piece| self.automaton[self.pieces[piece].state].form.edges.len();
        self.loose.len() + self.pieces.outermost().map(size).sum::<usize>()
    }

    /// The verdict of the chart parser on what is left.
    pub fn verdict_by_chart(&mut self, budget: &mut Budget) -> Result<Verdict, Limit> {
        let atoms = self.atoms();
        let input = (self.grammar, self.graph);
        let Some(residue) = Residue::new(self.left(&atoms), (&atoms, self.automaton), input) else {
            return Ok(self.rejection());
        };
        self.conclude(residue.derive(budget)?, &residue.atoms, atoms, budget)
    }

    /// For a graph that is known to be no member.
    pub fn rejection(&mut self) -> Verdict {
        let mut blame = self.blame();
        Verdict::Rejected(blame.knots().unwrap_or_else(|| blame.residue()))
    }

    /// The largest folded edges that some nonterminal derives.
    pub fn fragments(&self) -> Vec<Fragment> {
        let (atoms, mut fragments) = (self.atoms(), Vec::new());
        let mut pending = self.left(&atoms);
        while let Some(atom) = pending.pop() {
            let Atom::Fold(_, parts) = atoms.get(atom) else { continue };
            match atoms.facts(atom, self.automaton).iter().find(|fact| fact.hole.is_none()) {
                Some(fact) => fragments.push(Fragment::new(
                    fact.top.symbol,
                    atoms.edges(atom).sorted_unstable().collect(),
                )),
                None => pending.extend(parts),
            }
        }
        fragments.sort_by_key(|fragment| fragment.edges[0]);
        fragments
    }

    fn conclude(
        &mut self,
        root: Option<Template>,
        left: &[AtomId],
        atoms: Atoms,
        budget: &mut Budget,
    ) -> Result<Verdict, Limit> {
        let Some(root) = root else { return Ok(self.rejection()) };
        let input = (self.grammar, self.graph);
        let steps = unfold::unfold((&root, left), (&atoms, self.automaton), input, budget)?;
        drop(atoms);
        Ok(Verdict::Accepted(steps.finish()))
    }

    fn atoms(&self) -> Atoms {
        Atoms::new(&self.pieces, self.automaton, self.graph.edge_count())
    }

    fn left(&self, atoms: &Atoms) -> Vec<AtomId> {
        let joined = self.pieces.outermost().flat_map(|piece| atoms.of(piece)).copied();
        joined.chain(self.loose.iter().map(|edge| AtomId::new(edge.index()))).collect()
    }

    fn blame(&mut self) -> Blame<'_> {
        let atoms = self.atoms();
        let left = self.left(&atoms);
        Blame { graph: self.graph, pieces: &self.pieces, atoms, left, automaton: self.automaton }
    }
}

/// The terminals that a graph has, in order.
pub fn terminals_of(grammar: &Grammar, graph: &Graph) -> Vec<SymbolId> {
    grammar.terminals_of(graph).into_iter().flatten().sorted_unstable().collect()
}

fn distinct(nodes: &[NodeId]) -> Cow<'_, [NodeId]> {
    let repeats = (1..nodes.len()).any(|at| nodes[..at].contains(&nodes[at]));
    if repeats { nodes.iter().copied().unique().collect() } else { nodes.into() }
}
