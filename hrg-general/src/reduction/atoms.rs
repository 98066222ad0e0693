//! Atoms: the edges of the pieces' forms, each an input edge or a fold of other atoms.

use hrg_core::{EdgeId, Graph, NodeId, id};

use super::automaton::{Automaton, FoldId};
use super::distinct;
use super::logic::Fact;
use super::pieces::{Origin, PieceId, Pieces};

id! {
    /// The input's edges come first.
    pub AtomId(u32)
}

pub enum Atom<'a> {
    Edge(EdgeId),
    Fold(FoldId, &'a [AtomId]),
}

pub struct Atoms {
    edges: usize,
    /// For each fold that was made, where its parts end.
    folds: Vec<(FoldId, u32)>,
    parts: Vec<AtomId>,
    /// For each piece, where the atoms of its form end.
    ends: Vec<u32>,
    forms: Vec<AtomId>,
}

impl Atoms {
    /// Goes through the joins again, for what their transitions fold.
    pub fn new(pieces: &Pieces, automaton: &Automaton, edges: usize) -> Self {
        let (folds, parts, ends, forms) = Default::default();
        let (mut atoms, mut joined) = (Self { edges, folds, parts, ends, forms }, Vec::new());
        for id in PieceId::first(pieces.len()) {
            match pieces[id].origin {
                Origin::Edge(edge) => atoms.forms.push(AtomId::new(edge.index())),
                Origin::Join(transition) => {
                    let transition = &automaton[transition];
                    joined.clear();
                    pieces.parts(id).iter().for_each(|&part| joined.extend(atoms.of(part)));
                    for (fold, parts) in &transition.folds {
                        atoms.parts.extend(parts.iter().map(|&at| joined[usize::from(at)]));
                        joined.push(AtomId::new(edges + atoms.folds.len()));
                        atoms.folds.push((*fold, atoms.parts.len() as u32));
                    }
                    atoms.forms.extend(transition.edges.iter().map(|&at| joined[usize::from(at)]));
                }
            }
            atoms.ends.push(atoms.forms.len() as u32);
        }
        atoms
    }

    /// The atom for each edge of a piece's form.
    pub fn of(&self, piece: PieceId) -> &[AtomId] {
        let start = piece.index().checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.forms[start as usize..self.ends[piece.index()] as usize]
    }

    pub fn get(&self, atom: AtomId) -> Atom<'_> {
        let Some(at) = atom.index().checked_sub(self.edges) else {
            return Atom::Edge(EdgeId::new(atom.index()));
        };
        let start = at.checked_sub(1).map_or(0, |before| self.folds[before].1);
        Atom::Fold(self.folds[at].0, &self.parts[start as usize..self.folds[at].1 as usize])
    }

    /// Those of a folded atom.
    pub fn facts<'a>(&self, atom: AtomId, automaton: &'a Automaton) -> &'a [Fact] {
        match self.get(atom) {
            Atom::Edge(_) => &[],
            Atom::Fold(fold, _) => &automaton.folder.labels[automaton[fold].label],
        }
    }

    /// The input nodes of an atom, each with an edge of the atom that has it.
    pub fn tentacles<'a>(
        &'a self,
        atom: AtomId,
        automaton: &'a Automaton,
        graph: &'a Graph,
    ) -> impl DoubleEndedIterator<Item = (NodeId, EdgeId)> + 'a {
        let count = match self.get(atom) {
            Atom::Edge(edge) => distinct(graph.attached(edge)).len(),
            Atom::Fold(fold, _) => automaton[fold].nodes.len(),
        };
        (0..count).map(move |position| self.tentacle((atom, position), automaton, graph))
    }

    fn tentacle(
        &self,
        (mut atom, mut position): (AtomId, usize),
        automaton: &Automaton,
        graph: &Graph,
    ) -> (NodeId, EdgeId) {
        loop {
            match self.get(atom) {
                Atom::Edge(edge) => return (distinct(graph.attached(edge))[position], edge),
                Atom::Fold(fold, parts) => {
                    let (part, at) = automaton[fold].nodes[position];
                    (atom, position) = (parts[usize::from(part)], at.into());
                }
            }
        }
    }

    /// The input edges of an atom.
    pub fn edges(&self, atom: AtomId) -> impl Iterator<Item = EdgeId> + '_ {
        let mut pending = vec![atom];
        std::iter::from_fn(move || {
            loop {
                match self.get(pending.pop()?) {
                    Atom::Edge(edge) => return Some(edge),
                    Atom::Fold(_, parts) => pending.extend(parts),
                }
            }
        })
    }
}
