//! Matches the pieces of a rewrite's old form, and brings them together.

use std::ops::ControlFlow;

use hashbrown::HashMap;
use hrg_core::{EdgeId, NodeId, id};

use super::rewrite::{Piece, PieceId, Placement, RewriteId, Rewrites, Stride, Walk};
use super::store::Store;
use super::system::LARGEST_FORM;

id!(RecordId(u32));

const NO_NODE: NodeId = NodeId::new(u32::MAX as usize);
const NO_EDGE: EdgeId = EdgeId::new(u32::MAX as usize);

/// A form with many symmetries can fail in factorially many ways, so a search stops after so many
/// steps, and then proves nothing.
const PATIENCE: usize = 20_000;

/// The image of each node and edge of a form, as far as they are found.
#[derive(Clone, Copy, Debug)]
pub(super) struct Match {
    pub nodes: [NodeId; LARGEST_FORM],
    pub edges: [EdgeId; LARGEST_FORM],
}

impl Default for Match {
    fn default() -> Self {
        Self { nodes: [NO_NODE; LARGEST_FORM], edges: [NO_EDGE; LARGEST_FORM] }
    }
}

/// A match of a piece that waits for the other pieces of its rewrite.
#[derive(Clone, Copy, Debug)]
struct Record {
    nodes: u32,
    edges: u32,
    older: Option<RecordId>,
}

#[derive(Debug, Default)]
pub(super) struct Matcher {
    /// The piece that is being matched. It is empty between searches that fail.
    piece: Match,
    /// The old form of the rewrite that was found last.
    pub whole: Match,
    /// The newest record of each piece, by a hash of the nodes at its hubs.
    newest: HashMap<(PieceId, u64), Option<RecordId>>,
    records: Vec<Record>,
    nodes: Vec<NodeId>,
    edges: Vec<EdgeId>,
    /// The steps of all searches since it was last taken.
    pub work: usize,
    /// Whether some search ran out of patience.
    pub gave_up: bool,
}

impl Matcher {
    pub fn clear(&mut self) {
        self.newest.clear();
        self.records.clear();
        self.nodes.clear();
        self.edges.clear();
        self.gave_up = false;
    }

    /// Looks for a rewrite that has this node as the start of a walk.
    #[inline]
    pub fn at_node(
        &mut self,
        walk: &Walk,
        node: NodeId,
        store: &Store,
        rewrites: &Rewrites,
    ) -> Option<RewriteId> {
        self.search(walk.piece, store, rewrites, |search| {
            if search.bind(walk.start, node) {
                search.walk(&walk.strides)?;
                search.matcher.piece.nodes[walk.start.index()] = NO_NODE;
            }
            ControlFlow::Continue(())
        })
    }

    /// Looks for a rewrite that has this edge as a piece of its own.
    #[inline]
    pub fn at_edge(
        &mut self,
        piece: PieceId,
        edge: EdgeId,
        store: &Store,
        rewrites: &Rewrites,
    ) -> Option<RewriteId> {
        self.search(piece, store, rewrites, |search| search.try_edge(0, edge, &[]))
    }

    #[inline]
    fn search(
        &mut self,
        id: PieceId,
        store: &Store,
        rewrites: &Rewrites,
        begin: impl FnOnce(&mut Search<'_>) -> ControlFlow<Stop>,
    ) -> Option<RewriteId> {
        let (piece, deadline) = (&rewrites.pieces[id.index()], self.work + PATIENCE);
        let placements = &rewrites.all[piece.rewrite.index()].pieces;
        let stop = begin(&mut Search { matcher: self, store, id, piece, placements, deadline })
            .break_value()?;
        self.piece = Match::default();
        self.gave_up |= stop == Stop::OutOfPatience;
        (stop == Stop::Found).then_some(piece.rewrite)
    }
}

#[derive(PartialEq)]
enum Stop {
    Found,
    OutOfPatience,
}

/// The search for one piece. It recurses as deep as a rewrite is large.
struct Search<'a> {
    matcher: &'a mut Matcher,
    store: &'a Store,
    id: PieceId,
    piece: &'a Piece,
    /// Those of all the pieces of its rewrite.
    placements: &'a [Placement],
    deadline: usize,
}

impl Search<'_> {
    #[inline]
    fn tick(&mut self) -> ControlFlow<Stop> {
        self.matcher.work += 1;
        if self.matcher.work > self.deadline {
            ControlFlow::Break(Stop::OutOfPatience)
        } else {
            ControlFlow::Continue(())
        }
    }

    #[inline]
    fn bind(&mut self, at: NodeId, image: NodeId) -> bool {
        let (node, nodes) = (&self.store.nodes[image.index()], &mut self.matcher.piece.nodes);
        let fits = !self.piece.form.is_inner(at)
            || (node.degree, node.signature) == self.piece.degrees[at.index()];
        if fits && !has(nodes, image) {
            nodes[at.index()] = image;
        }
        nodes[at.index()] == image
    }

    fn walk(&mut self, strides: &[Stride]) -> ControlFlow<Stop> {
        let Some((stride, later)) = strides.split_first() else { return self.join() };
        self.tick()?;
        let (store, symbol) = (self.store, self.piece.form.edges[stride.edge].symbol);
        for edge in store.edges_at(self.matcher.piece.nodes[stride.from.index()]) {
            if store.edges[edge.index()].symbol == symbol && !has(&self.matcher.piece.edges, edge) {
                self.try_edge(stride.edge, edge, later)?;
            }
        }
        ControlFlow::Continue(())
    }

    #[inline(always)]
    fn try_edge(&mut self, at: usize, edge: EdgeId, later: &[Stride]) -> ControlFlow<Stop> {
        let mut newly_bound = 0u32;
        let fits = self.piece.form.edges[at].nodes.iter().zip(self.store.attached(edge)).all(
            |(&node, &image)| {
                let known = self.matcher.piece.nodes[node.index()];
                newly_bound |= u32::from(known == NO_NODE) << node.index();
                known == image || (known == NO_NODE && self.bind(node, image))
            },
        );
        if fits {
            self.matcher.piece.edges[at] = edge;
            self.walk(later)?;
            self.matcher.piece.edges[at] = NO_EDGE;
        }
        while newly_bound != 0 {
            self.matcher.piece.nodes[newly_bound.trailing_zeros() as usize] = NO_NODE;
            newly_bound &= newly_bound - 1;
        }
        ControlFlow::Continue(())
    }

    /// The piece is found: completes its rewrite with pieces that wait, or has it wait.
    fn join(&mut self) -> ControlFlow<Stop> {
        let (form, found) = (&self.piece.form, self.matcher.piece);
        let (nodes, edges) = (&found.nodes[..form.node_count], &found.edges[..form.edges.len()]);
        let hubs = nodes[..self.piece.hubs].iter();
        let hubs =
            hubs.fold(0, |hash: u64, node| hash.rotate_left(32) ^ hash >> 7 ^ node.index() as u64);
        for (at, placement) in self.placements.iter().enumerate() {
            if placement.piece == self.id && !placement.is_twin {
                let mut whole = Match::default();
                whole.place(placement, nodes, edges);
                self.complete((0, at), hubs, &whole)?;
            }
        }
        let Matcher { newest, records, nodes: all_nodes, edges: all_edges, .. } =
            &mut *self.matcher;
        let older =
            newest.entry((self.id, hubs)).or_default().replace(RecordId::new(records.len()));
        records.push(Record {
            nodes: all_nodes.len() as u32,
            edges: all_edges.len() as u32,
            older,
        });
        all_nodes.extend_from_slice(nodes);
        all_edges.extend_from_slice(edges);
        ControlFlow::Continue(())
    }

    /// Finds a record for each place from `at` on, but for the one that is `taken`.
    fn complete(
        &mut self,
        (at, taken): (usize, usize),
        hubs: u64,
        partial: &Match,
    ) -> ControlFlow<Stop> {
        let at = at + usize::from(at == taken);
        let Some(placement) = self.placements.get(at) else {
            self.matcher.whole = *partial;
            return ControlFlow::Break(Stop::Found);
        };
        let key = (placement.piece, hubs);
        let (mut newer, mut next) =
            (None::<RecordId>, self.matcher.newest.get(&key).copied().flatten());
        while let Some(id) = next {
            let Matcher { newest, records, nodes, edges, .. } = &mut *self.matcher;
            let record = records[id.index()];
            next = record.older;
            let edges = &edges[record.edges as usize..][..placement.edges.len()];
            if edges.iter().any(|edge| self.store.edges[edge.index()].is_removed) {
                match newer {
                    Some(newer) => records[newer.index()].older = next,
                    None => drop(newest.insert(key, next)),
                }
                continue;
            }
            newer = Some(id);
            let mut whole = *partial;
            if !edges.iter().any(|&edge| has(&partial.edges, edge))
                && whole.place(placement, &nodes[record.nodes as usize..], edges)
            {
                self.complete((at + 1, taken), hubs, &whole)?;
            }
            self.tick()?;
        }
        ControlFlow::Continue(())
    }
}

/// With no early exit, this is a few vector instructions.
#[inline(always)]
fn has<T: Copy + Eq>(images: &[T; LARGEST_FORM], image: T) -> bool {
    images.iter().fold(false, |found, &other| found | (other == image))
}

impl Match {
    /// Adds a piece, unless its nodes disagree with those that are there.
    #[inline]
    fn place(&mut self, placement: &Placement, nodes: &[NodeId], edges: &[EdgeId]) -> bool {
        placement.edges.iter().zip(edges).for_each(|(&at, &edge)| self.edges[at] = edge);
        placement.nodes.iter().zip(nodes).all(|(at, &node)| {
            if self.nodes[at.index()] == NO_NODE && !has(&self.nodes, node) {
                self.nodes[at.index()] = node;
            }
            self.nodes[at.index()] == node
        })
    }
}
