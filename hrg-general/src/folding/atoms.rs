//! Atoms: the edges of the pieces' forms, each an input edge or a fold of other atoms.

use std::mem::take;

use hrg_core::{EdgeId, Graph, NodeId, id};

use super::automaton::{Automaton, FoldId};
use super::distinct;
use super::logic::Fact;
use super::pieces::{Origin, PieceId, Pieces};
use crate::walk::Walk;

id! {
    /// The input's edges come first, in the order of the walk.
    pub AtomId(u32)
}

pub enum Atom<'a> {
    Edge(EdgeId),
    Fold(FoldId, &'a [AtomId]),
}

#[derive(Clone)]
pub struct Atoms<'w> {
    walk: &'w Walk,
    /// For each fold that was made, where its parts end.
    folds: Vec<(FoldId, u32)>,
    parts: Vec<AtomId>,
    /// For each piece, where the atoms of its form end.
    ends: Vec<u32>,
    forms: Vec<AtomId>,
}

impl<'w> Atoms<'w> {
    /// The atoms of no piece, with room for those of so many.
    pub fn empty(walk: &'w Walk, pieces: usize) -> Self {
        let (folds, parts) = (Vec::with_capacity(pieces), Vec::with_capacity(2 * pieces));
        Self { walk, folds, parts, ends: Vec::new(), forms: Vec::new() }
    }

    /// Goes through the joins again, for what their transitions fold. The leaves of the pieces are
    /// the edges of the walk, or else the pieces of `made`.
    pub fn new(
        pieces: &Pieces,
        automaton: &Automaton,
        walk: &'w Walk,
        mut made: Option<Self>,
    ) -> Self {
        let (edges, mut joined) = (walk.edges.len(), Vec::new());
        let mut atoms = Self::empty(walk, pieces.len());
        if let Some(made) = &mut made {
            (atoms.folds, atoms.parts) = (take(&mut made.folds), take(&mut made.parts));
        }
        atoms.ends.reserve(pieces.len());
        atoms.forms.reserve(2 * pieces.len());
        for id in PieceId::first(pieces.len()) {
            match pieces[id].origin() {
                Origin::Edge(leaf) if let Some(made) = &made => {
                    atoms.forms.extend(made.of(PieceId::new(leaf.index())));
                }
                Origin::Edge(edge) => atoms.forms.push(AtomId::new(edge.index())),
                Origin::Join(transition) => {
                    let transition = &automaton[transition];
                    joined.clear();
                    pieces.parts(id).iter().for_each(|&part| {
                        atoms.of(part).iter().for_each(|&atom| joined.push(atom));
                    });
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

    /// Takes over the folds of others, and some of their pieces.
    pub fn append(&mut self, other: &Self, pieces: impl Iterator<Item = PieceId>) {
        let (edges, folds, parts) = (self.walk.edges.len(), self.folds.len(), self.parts.len());
        let moved =
            |atom: &AtomId| AtomId::new(atom.index() + folds * usize::from(atom.index() >= edges));
        self.folds.extend(other.folds.iter().map(|&(fold, end)| (fold, end + parts as u32)));
        self.parts.extend(other.parts.iter().map(moved));
        for piece in pieces {
            self.forms.extend(other.of(piece).iter().map(moved));
            self.ends.push(self.forms.len() as u32);
        }
    }

    pub fn memory(&self) -> usize {
        size_of_val(&self.folds[..])
            + size_of::<u32>() * (self.parts.len() + self.ends.len() + self.forms.len())
    }

    /// The atom for each edge of a piece's form.
    #[inline]
    pub fn of(&self, piece: PieceId) -> &[AtomId] {
        let start = piece.index().checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.forms[start as usize..self.ends[piece.index()] as usize]
    }

    #[inline]
    pub fn get(&self, atom: AtomId) -> Atom<'_> {
        let Some(at) = atom.index().checked_sub(self.walk.edges.len()) else {
            return Atom::Edge(self.walk.edges[atom.index()]);
        };
        let start = at.checked_sub(1).map_or(0, |before| self.folds[before].1);
        Atom::Fold(self.folds[at].0, &self.parts[start as usize..self.folds[at].1 as usize])
    }

    /// The nodes of an atom that is an input edge, with no cache miss in the input.
    #[inline]
    pub fn attached(&self, atom: AtomId) -> &'w [NodeId] {
        self.walk.attached(atom.index())
    }

    /// The facts of a folded atom. An input edge has none.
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
