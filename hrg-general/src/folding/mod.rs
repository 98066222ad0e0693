//! Decides a graph by folding its pieces into single edges, as far as that changes no verdict.
//!
//! - [`pieces`] joins the edges into a tree decomposition.
//! - [`stretches`] does that for the parts of a large graph, side by side.
//! - [`automaton`] gives each piece a small form, and remembers what it has done.
//! - [`logic`] finds what a fold may be, and proves it safe.
//! - [`unfold`] makes the derivation, and [`knot`] the rejection.

mod atoms;
mod automaton;
mod cache;
mod knot;
mod live;
mod logic;
mod marked;
mod pieces;
mod residue;
mod stretches;
mod unfold;

use std::borrow::Cow;

use hrg_core::{
    Budget, EdgeId, Grammar, Graph, Limit, NodeId, SymbolId, Unbuilt, Verdict, repeats,
    side_by_side,
};
use itertools::Itertools;

use crate::walk::Walk;
use atoms::{Atom, AtomId, Atoms};
use automaton::{Access, Automaton, StateId};
pub use cache::{FoldCache, FoldInput, Lease};
use knot::Blame;
pub use live::LiveFolding;
use logic::{Fact, Part, Template};
use pieces::{Order, Pieces};
use residue::Residue;
use stretches::Stretches;

/// The folding of one graph, which can be taken further bit by bit.
pub struct Folding<'a> {
    grammar: &'a Grammar,
    graph: &'a Graph,
    /// The input, if `graph` is its marked form.
    unmarked: Option<&'a Graph>,
    automaton: &'a mut Automaton,
    /// The pieces know the edges by their places in it, and the nodes by its numbers.
    walk: &'a Walk,
    pieces: Pieces,
    /// The edges that are in no piece.
    loose: Vec<AtomId>,
    /// A large graph has these at first, and no pieces. Then it has the atoms that they have left.
    stretches: Option<Stretches<'a>>,
    made: Option<Atoms<'a>>,
}

impl<'a> Folding<'a> {
    /// `None` if the rules do not fold, or an edge of the graph does not.
    pub fn new(input: &'a FoldInput<'a>, lease: &'a mut Lease) -> Option<Self> {
        let (grammar, graph) = (input.grammar, input.marked.as_ref().unwrap_or(input.graph));
        let automaton = lease.automaton(input, terminals_of(grammar, graph))?;
        let folding =
            Self::in_stretches(stretches::STRETCH, grammar, (graph, &input.walk), automaton)?;
        Some(Self { unmarked: input.marked.as_ref().map(|_| input.graph), ..folding })
    }

    fn in_stretches(
        length: usize,
        grammar: &'a Grammar,
        (graph, walk): (&'a Graph, &'a Walk),
        automaton: &'a mut Automaton,
    ) -> Option<Self> {
        // A decoration goes with an edge that may lie in another stretch.
        let is_stretched = graph.edge_count() >= stretches::FEWEST * length
            && graph.undirected().is_empty()
            && automaton.rules().decorations.is_empty();
        let (states, degrees) = side_by_side(
            graph.edge_count(),
            || states(grammar, graph, walk, automaton),
            || is_stretched.then(|| stretches::degrees(walk)),
        );
        let (pieces, loose) = (Pieces::new(Order::Narrowest, automaton, 0, 0), Vec::new());
        let mut folding = Self {
            grammar,
            graph,
            unmarked: None,
            automaton,
            walk,
            pieces,
            loose,
            stretches: None,
            made: None,
        };
        match degrees {
            Some(it) => folding.stretches = Some(Stretches::new(walk, length, states?, it)?),
            None => folding.take_edges(&states?)?,
        }
        Some(folding)
    }

    /// Makes a piece of each edge. `None` if a node might have none.
    fn take_edges(&mut self, states: &[StateId]) -> Option<()> {
        let Self { graph, walk, automaton, pieces, loose, .. } = self;
        // Proofs count on an open node to have an edge outside the piece, and on every node to have
        // one at all. So no piece comes near an edge that may lie elsewhere.
        let (mut is_unsure, mut has_edge) =
            (vec![false; graph.node_count()], vec![false; graph.node_count()]);
        for &(edge, _) in graph.undirected().iter().filter(|(edge, _)| graph.is_unsettled(*edge)) {
            let nodes = graph.ways(edge).flatten();
            nodes.for_each(|node| is_unsure[walk.numbers[node.index()].index()] = true);
        }
        *pieces = Pieces::new(Order::Narrowest, automaton, graph.node_count(), graph.edge_count());
        for (at, (&edge, &state)) in walk.edges.iter().zip(states).enumerate() {
            let attached = walk.renumbered(at);
            if !graph.is_unsettled(edge) {
                attached.iter().for_each(|node| has_edge[node.index()] = true);
            }
            if attached.iter().any(|node| is_unsure[node.index()]) {
                attached.iter().for_each(|&node| pieces.pin(node));
                loose.push(AtomId::new(at));
            } else {
                pieces.push_edge(EdgeId::new(at), state, &distinct(attached));
            }
        }
        if loose.is_empty() {
            pieces.take_census(automaton);
        }
        (!has_edge.contains(&false)).then_some(())
    }

    /// Goes on until the automaton has done `work` more, and tells whether that was enough.
    pub fn advance(&mut self, work: usize, budget: &mut Budget) -> Result<bool, Limit> {
        let start = self.automaton.work();
        if let Some(stretches) = &self.stretches {
            let (pieces, made) = stretches.fold(self.automaton, work, budget)?;
            (self.pieces, self.made, self.stretches) = (pieces, Some(made), None);
        }
        let work = work.saturating_sub(self.automaton.work() - start);
        let is_over = self.pieces.reduce(&mut Access::Learning(self.automaton), work, budget)?;
        budget.hold(self.memory())?;
        Ok(is_over)
    }

    /// The bytes that it holds.
    pub fn memory(&self) -> usize {
        self.pieces.memory() + self.automaton.memory() + self.made.as_ref().map_or(0, Atoms::memory)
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

    /// The verdict, if the automaton alone has found it. The folding cannot go on after that.
    pub fn verdict(&mut self, budget: &mut Budget) -> Result<Option<Verdict>, Limit> {
        if !self.pieces.knots().is_empty() {
            return Ok(self.blame().knots().map(|knots| self.unmark(Verdict::Rejected(knots))));
        }
        let Some(Ok(root)) = self.whole().map(|state| self.automaton.derivation(state)) else {
            return Ok(None);
        };
        let Some(root) = root else { return Ok(Some(self.rejection())) };
        let atoms = Atoms::new(&self.pieces, self.automaton, self.walk, self.made.take());
        let left = self.left(&atoms);
        // The derivation can use their memory.
        self.pieces = Pieces::new(Order::Narrowest, self.automaton, 0, 0);
        self.accept(&root, &left, atoms, budget).map(Some)
    }

    /// The edges that it began with.
    pub fn edge_count(&self) -> usize {
        self.graph.edge_count()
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
        let residue = match Residue::new(self.left(&atoms), (&atoms, self.automaton), input) {
            Ok(residue) => residue,
            // No member has only the labels of this graph.
            Err(Unbuilt::DerivesNothing) => return Ok(self.rejection()),
            Err(bug) => return Ok(bug.into()),
        };
        match residue.derive(budget)? {
            Some(root) => self.accept(&root, &residue.atoms, atoms, budget),
            None => Ok(self.rejection()),
        }
    }

    /// Where the graph is wrong, once it is known to be no member.
    pub fn rejection(&mut self) -> Verdict {
        let mut blame = self.blame();
        let rejection = blame.knots().unwrap_or_else(|| blame.residue());
        self.unmark(Verdict::Rejected(rejection))
    }

    fn unmark(&self, verdict: Verdict) -> Verdict {
        match self.unmarked {
            Some(graph) => marked::unmark(verdict, self.grammar, graph),
            None => verdict,
        }
    }

    /// The derivations of the largest folded edges that some nonterminal derives.
    pub fn derived_pieces(&self, budget: &mut Budget) -> Result<hrg_core::Pieces, Limit> {
        let (atoms, mut found) = (self.atoms(), hrg_core::Pieces::default());
        // The marked grammar has other symbols.
        let mut pending = if self.unmarked.is_none() { self.left(&atoms) } else { Vec::new() };
        while let Some(atom) = pending.pop() {
            let Atom::Fold(_, parts) = atoms.get(atom) else { continue };
            let is_whole = |fact: &Fact| {
                fact.hole.is_none()
                    && !self.grammar[fact.top.symbol].is_group()
                    && fact.top.terms().iter().all(|term| term.as_node().is_some())
            };
            let Some(number) = atoms.facts(atom, self.automaton).iter().position(is_whole) else {
                pending.extend(parts);
                continue;
            };
            let root =
                Template(vec![Part::Premise { edge: 0, number: number as u16, has_hole: false }]);
            let (known, input) = ((&atoms, &*self.automaton), (self.grammar, self.graph));
            let steps = unfold::unfold((&root, &[atom]), known, input, 0, budget)?;
            found.push(&steps.finish(), self.grammar, self.graph);
        }
        Ok(found)
    }

    fn accept(
        &self,
        root: &Template,
        left: &[AtomId],
        atoms: Atoms<'_>,
        budget: &mut Budget,
    ) -> Result<Verdict, Limit> {
        let input = (self.grammar, self.graph);
        let steps = unfold::unfold(
            (root, left),
            (&atoms, self.automaton),
            input,
            self.graph.edge_count(),
            budget,
        )?;
        drop(atoms);
        Ok(self.unmark(Verdict::Accepted(steps.finish())))
    }

    fn atoms(&self) -> Atoms<'a> {
        Atoms::new(&self.pieces, self.automaton, self.walk, self.made.clone())
    }

    fn left(&self, atoms: &Atoms<'_>) -> Vec<AtomId> {
        let joined = self.pieces.outermost().flat_map(|piece| atoms.of(piece)).copied();
        joined.chain(self.loose.iter().copied()).collect()
    }

    fn blame(&mut self) -> Blame<'_> {
        let atoms = self.atoms();
        let left = self.left(&atoms);
        Blame { graph: self.graph, pieces: &self.pieces, atoms, left, automaton: self.automaton }
    }
}

/// The state of each edge of the walk. `None` if an edge has none.
fn states(
    grammar: &Grammar,
    graph: &Graph,
    walk: &Walk,
    automaton: &mut Automaton,
) -> Option<Vec<StateId>> {
    let (terminals, mut states) =
        (grammar.terminals_of(graph), Vec::with_capacity(walk.edges.len()));
    // For each label, the state of a directed edge with distinct nodes.
    let mut usual = vec![None; terminals.len()];
    for (at, (&edge, &label)) in walk.edges.iter().zip(&walk.labels).enumerate() {
        let (attached, is_line) = (walk.renumbered(at), graph.other_way(edge).is_some());
        let mut single = || automaton.single(terminals[label.index()]?, attached, is_line);
        states.push(match &mut usual[label.index()] {
            _ if is_line || repeats(attached) => single()?,
            Some(state) => *state,
            unknown => *unknown.insert(single()?),
        });
    }
    Some(states)
}

/// The terminals that a graph has, in order.
fn terminals_of(grammar: &Grammar, graph: &Graph) -> Vec<SymbolId> {
    grammar.terminals_of(graph).into_iter().flatten().sorted_unstable().collect()
}

#[inline(always)]
fn distinct(nodes: &[NodeId]) -> Cow<'_, [NodeId]> {
    if repeats(nodes) { nodes.iter().copied().unique().collect() } else { nodes.into() }
}
