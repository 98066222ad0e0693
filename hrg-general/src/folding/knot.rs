//! Says where a rejected graph is wrong, from the form of a piece that no member has.

use hrg_core::{Fault, Graph, HANDFUL, Link, NodeId, Rejection};
use itertools::Itertools;

use super::atoms::{Atom, AtomId, Atoms};
use super::automaton::Automaton;
use super::pieces::Pieces;

/// The edges in and around a knot that its wording gets to see.
const OUTLINE: usize = 10 * HANDFUL;

/// Rejections on one graph, as far as it has been reduced.
pub struct Blame<'a> {
    pub graph: &'a Graph,
    pub pieces: &'a Pieces,
    pub atoms: Atoms<'a>,
    /// Those that are part of no other.
    pub left: Vec<AtomId>,
    pub automaton: &'a mut Automaton,
}

impl Blame<'_> {
    /// One fault for each of the first few knots that share no node, in the order of the input.
    pub fn knots(&mut self) -> Option<Rejection> {
        let mut faults: Vec<Rejection> = Vec::new();
        for &piece in self.pieces.knots().iter().take(HANDFUL) {
            let needed = self.automaton.core_of(self.pieces[piece].state);
            let knot = needed.iter().map(|at| self.atoms.of(piece)[at]).collect_vec();
            let fault = self.rejection(Fault::Knot, &knot);
            if !faults.iter().any(|other| other.nodes.iter().any(|at| fault.nodes.contains(at))) {
                faults.push(fault);
            }
        }
        faults.sort_by_key(|fault| fault.edges.iter().min().copied());
        Rejection::of_all(faults)
    }

    /// Blames a few of the edges that are left.
    pub fn residue(&self) -> Rejection {
        self.rejection(Fault::NoDerivation, &self.left[..HANDFUL.min(self.left.len())])
    }

    /// Blames the input edges that lie where the atoms meet.
    fn rejection(&self, fault: Fault, blamed: &[AtomId]) -> Rejection {
        let tentacles = |atom| self.atoms.tentacles(atom, self.automaton, self.graph);
        let degrees = blamed.iter().flat_map(|&atom| tentacles(atom)).counts_by(|(node, _)| node);
        let edge = |&atom: &AtomId| {
            let busiest = tentacles(atom).rev().max_by_key(|(node, _)| degrees[node]);
            busiest.map(|(_, edge)| edge).or_else(|| self.atoms.edges(atom).next())
        };
        let (edges, mut near): (Vec<_>, Vec<_>) =
            blamed.iter().filter_map(|atom| Some((edge(atom)?, *atom))).sorted().unzip();
        let left =
            self.left.iter().flat_map(|&atom| tentacles(atom).map(move |(node, _)| (node, atom)));
        let (mut incident, mut next) = (left.into_group_map(), 0);
        while let Some(&atom) = near.get(next).filter(|_| near.len() < OUTLINE) {
            for other in
                tentacles(atom).flat_map(|(node, _)| incident.remove(&node)).flatten().take(OUTLINE)
            {
                near.extend(Some(other).filter(|other| !near.contains(other)));
            }
            next += 1;
        }
        let link = |atom: AtomId| {
            let (nodes, is_directed) = self.course(atom);
            Link { nodes, is_directed, is_in_knot: blamed.contains(&atom) }
        };
        let mut rejection = Rejection::on_edges(fault, edges, self.graph);
        rejection.outline = near.into_iter().take(OUTLINE).map(link).collect();
        rejection
    }

    /// The nodes of an atom, in the order in which a reader would pass them, if there is one.
    fn course(&self, atom: AtomId) -> (Vec<NodeId>, bool) {
        let graph = self.graph;
        if let Atom::Edge(edge) = self.atoms.get(atom) {
            return (graph.attached(edge).to_vec(), graph.other_way(edge).is_none());
        }
        let mut tentacles = self.atoms.tentacles(atom, self.automaton, graph).collect_vec();
        let is_directed = tentacles.iter().all(|&(_, edge)| graph.other_way(edge).is_none());
        let nodes = tentacles.iter().map(|&(node, _)| node).collect_vec();
        let facts = self.atoms.facts(atom, self.automaton);
        let order = facts.iter().min_by_key(|fact| fact.hole.is_some()).into_iter();
        let order =
            order.flat_map(|fact| fact.terms()).filter_map(|term| term.as_node()).collect_vec();
        tentacles.sort_by_key(|(node, _)| order.iter().position(|&at| nodes[at] == *node));
        (tentacles.into_iter().map(|(node, _)| node).collect(), is_directed)
    }
}
