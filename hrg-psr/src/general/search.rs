//! Matches the pieces of a rewrite's old form, and brings them together.

use std::ops::ControlFlow;

use hashbrown::HashMap;
use hrg_core::{EdgeId, NodeId, id};
use smallvec::SmallVec;

use super::rewrite::{Piece, PieceId, Placement, RewriteId, Rewrites, Stride};
use super::store::Store;
use super::system::LARGEST_FORM;

id!(RecordId(u32));

const NO_NODE: NodeId = NodeId::new(u32::MAX as usize);
const NO_EDGE: EdgeId = EdgeId::new(u32::MAX as usize);

/// The image of each node and edge of a form, as far as they are found.
#[derive(Clone, Copy)]
pub(super) struct Match {
    pub nodes: [NodeId; LARGEST_FORM],
    pub edges: [EdgeId; LARGEST_FORM],
}

impl Match {
    const NONE: Self = Self { nodes: [NO_NODE; LARGEST_FORM], edges: [NO_EDGE; LARGEST_FORM] };
}

/// A match of a piece that waits for the other pieces of its rewrite.
#[derive(Clone, Copy, Debug)]
struct Record {
    nodes: u32,
    edges: u32,
    older: Option<RecordId>,
}

#[derive(Debug, Default)]
pub(super) struct Waiting {
    /// The newest record of each piece, by a hash of the piece and the nodes at its hubs.
    newest: HashMap<(PieceId, u64), Option<RecordId>>,
    records: Vec<Record>,
    nodes: Vec<NodeId>,
    edges: Vec<EdgeId>,
}

/// The search for one piece. It recurses as deep as a rewrite is large.
pub(super) struct Search<'a> {
    store: &'a Store,
    waiting: &'a mut Waiting,
    rewrites: &'a Rewrites,
    id: PieceId,
    piece: &'a Piece,
    found: Match,
}

impl<'a> Search<'a> {
    #[inline]
    pub fn new(
        store: &'a Store,
        waiting: &'a mut Waiting,
        rewrites: &'a Rewrites,
        id: PieceId,
    ) -> Self {
        Self {
            store,
            waiting,
            rewrites,
            id,
            piece: &rewrites.pieces[id.index()],
            found: Match::NONE,
        }
    }

    #[inline]
    pub fn bind(&mut self, at: NodeId, image: NodeId) -> bool {
        let node = &self.store.nodes[image.index()];
        let nodes = &mut self.found.nodes[..self.piece.form.node_count];
        let fits = !self.piece.form.is_inner(at)
            || (node.degree, node.signature) == self.piece.degrees[at.index()];
        if fits && !nodes.contains(&image) {
            nodes[at.index()] = image;
        }
        nodes[at.index()] == image
    }

    pub fn walk(&mut self, strides: &[Stride]) -> ControlFlow<(RewriteId, Match)> {
        let Some((stride, later)) = strides.split_first() else { return self.join() };
        let (store, symbol) = (self.store, self.piece.form.edges[stride.edge].symbol);
        for edge in store.edges_at(self.found.nodes[stride.from.index()]) {
            if store.edges[edge.index()].symbol == symbol
                && !self.found.edges[..self.piece.form.edges.len()].contains(&edge)
            {
                self.try_edge(stride.edge, edge, later)?;
            }
        }
        ControlFlow::Continue(())
    }

    #[inline]
    pub fn try_edge(
        &mut self,
        at: usize,
        edge: EdgeId,
        later: &[Stride],
    ) -> ControlFlow<(RewriteId, Match)> {
        let wanted = &self.piece.form.edges[at].nodes;
        let mut newly_bound = 0u32;
        let fits = wanted.iter().zip(self.store.attached(edge)).all(|(&node, &image)| {
            let known = self.found.nodes[node.index()];
            newly_bound |= u32::from(known == NO_NODE) << node.index();
            known == image || (known == NO_NODE && self.bind(node, image))
        });
        if fits {
            self.found.edges[at] = edge;
            self.walk(later)?;
            self.found.edges[at] = NO_EDGE;
        }
        for node in wanted.iter().filter(|node| newly_bound >> node.index() & 1 != 0) {
            self.found.nodes[node.index()] = NO_NODE;
        }
        ControlFlow::Continue(())
    }

    /// The piece is found: completes its rewrite with pieces that wait, or has it wait.
    fn join(&mut self) -> ControlFlow<(RewriteId, Match)> {
        let (form, id) = (&self.piece.form, self.piece.rewrite);
        let (nodes, edges) =
            (&self.found.nodes[..form.node_count], &self.found.edges[..form.edges.len()]);
        let placements = &self.rewrites.all[id.index()].pieces;
        let hubs = nodes[..self.piece.hubs].iter();
        let hubs =
            hubs.fold(0, |hash: u64, node| hash.rotate_left(32) ^ hash >> 7 ^ node.index() as u64);
        let mut tried: SmallVec<[&[NodeId]; 4]> = SmallVec::new();
        for (at, placement) in
            placements.iter().enumerate().filter(|(_, other)| other.piece == self.id)
        {
            // Places with the same boundary are interchangeable.
            if tried.contains(&&placement.nodes[..form.boundary]) {
                continue;
            }
            tried.push(&placement.nodes[..form.boundary]);
            let mut whole = Match::NONE;
            whole.place(placement, nodes, edges);
            if let Some(whole) =
                self.waiting.complete(self.store, placements, (0, at), hubs, &whole)
            {
                return ControlFlow::Break((id, whole));
            }
        }
        self.waiting.add(self.id, hubs, nodes, edges);
        ControlFlow::Continue(())
    }
}

impl Match {
    /// Adds a piece, unless it disagrees with what is there.
    fn place(&mut self, placement: &Placement, nodes: &[NodeId], edges: &[EdgeId]) -> bool {
        for (&at, &edge) in placement.edges.iter().zip(edges) {
            if self.edges.contains(&edge) {
                return false;
            }
            self.edges[at] = edge;
        }
        placement.nodes.iter().zip(nodes).all(|(at, &node)| {
            if self.nodes[at.index()] == NO_NODE && !self.nodes.contains(&node) {
                self.nodes[at.index()] = node;
            }
            self.nodes[at.index()] == node
        })
    }
}

impl Waiting {
    pub fn clear(&mut self) {
        self.newest.clear();
        self.records.clear();
        self.nodes.clear();
        self.edges.clear();
    }

    fn add(&mut self, piece: PieceId, hubs: u64, nodes: &[NodeId], edges: &[EdgeId]) {
        let older = self
            .newest
            .entry((piece, hubs))
            .or_default()
            .replace(RecordId::new(self.records.len()));
        self.records.push(Record {
            nodes: self.nodes.len() as u32,
            edges: self.edges.len() as u32,
            older,
        });
        self.nodes.extend_from_slice(nodes);
        self.edges.extend_from_slice(edges);
    }

    /// Finds a record for each place from `at` on, but for the one that is `taken`.
    fn complete(
        &mut self,
        store: &Store,
        placements: &[Placement],
        (at, taken): (usize, usize),
        hubs: u64,
        partial: &Match,
    ) -> Option<Match> {
        let at = at + usize::from(at == taken);
        let Some(placement) = placements.get(at) else { return Some(*partial) };
        let key = (placement.piece, hubs);
        let (mut newer, mut next) = (None::<RecordId>, *self.newest.get(&key)?);
        while let Some(id) = next {
            let record = self.records[id.index()];
            next = record.older;
            let edges = &self.edges[record.edges as usize..][..placement.edges.len()];
            if edges.iter().any(|edge| store.edges[edge.index()].is_removed) {
                match newer {
                    Some(newer) => self.records[newer.index()].older = next,
                    None => drop(self.newest.insert(key, next)),
                }
                continue;
            }
            newer = Some(id);
            let mut whole = *partial;
            if whole.place(placement, &self.nodes[record.nodes as usize..], edges)
                && let Some(whole) = self.complete(store, placements, (at + 1, taken), hubs, &whole)
            {
                return Some(whole);
            }
        }
        None
    }
}
