//! Applies rewrites to a graph until none applies, in linear time.

use std::ops::ControlFlow;

use hashbrown::HashMap;
use hrg_core::{Budget, EdgeId, Limit, NodeId, SymbolId, id};
use smallvec::SmallVec;

use super::form::Form;
use super::rewrite::{Piece, PieceId, RewriteId, Rewrites, Stride, flag};
use super::store::Store;
use super::system::LARGEST_FORM;
use crate::input::Input;

id!(RecordId(u32));

const NO_NODE: NodeId = NodeId::new(u32::MAX as usize);
const NO_EDGE: EdgeId = EdgeId::new(u32::MAX as usize);

/// The image of each node and edge of a form, as far as they are found.
#[derive(Clone, Copy)]
struct Match {
    nodes: [NodeId; LARGEST_FORM],
    edges: [EdgeId; LARGEST_FORM],
}

impl Match {
    const NONE: Self = Self { nodes: [NO_NODE; LARGEST_FORM], edges: [NO_EDGE; LARGEST_FORM] };
}

/// The rewrites that were applied, in order.
#[derive(Debug, Default)]
pub(super) struct Log {
    pub rewrites: Vec<RewriteId>,
    /// The images of each left-hand side. The edges that it added have the next free ids.
    pub nodes: Vec<NodeId>,
    pub edges: Vec<EdgeId>,
}

/// A match of a piece that waits for the other pieces of its rewrite.
#[derive(Clone, Copy, Debug)]
struct Record {
    nodes: u32,
    edges: u32,
    older: Option<RecordId>,
}

#[derive(Debug, Default)]
struct Waiting {
    /// The newest record of each piece, by a hash of the piece and the nodes at its hubs.
    newest: HashMap<(PieceId, u64), Option<RecordId>>,
    records: Vec<Record>,
    nodes: Vec<NodeId>,
    edges: Vec<EdgeId>,
}

#[derive(Debug, Default)]
pub(super) struct Reducer {
    pub store: Store,
    pub log: Log,
    /// The nodes whose edges have changed.
    changed: Vec<NodeId>,
    is_changed: Vec<bool>,
    /// The edges from this one on have not been tried as a piece of their own.
    untried: usize,
    waiting: Waiting,
}

impl Reducer {
    /// Whether some rewrite applies to a form, wherever the form stands.
    pub fn can_rewrite(&mut self, form: &Form, rewrites: &Rewrites) -> bool {
        self.reset(form.node_count);
        NodeId::first(form.boundary).for_each(|node| self.store.pin(node));
        for edge in &form.edges {
            self.store.add(edge.symbol, edge.nodes.iter().copied(), NO_EDGE);
        }
        self.find(rewrites).is_some()
    }

    /// Every edge of `input` must have a shape. Undirected edges get the symbol `inert`, and stay.
    pub fn reduce(
        &mut self,
        input: &Input<'_>,
        rewrites: &Rewrites,
        inert: SymbolId,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let graph = input.graph;
        self.reset(graph.node_count());
        let terminals = input.grammar.terminals_of(graph);
        for edge in graph.edges() {
            let other_way = if input.is_directed() { None } else { graph.other_way(edge) };
            other_way.into_iter().flatten().for_each(|&node| self.store.pin(node));
            let symbol = terminals[graph.label(edge).index()].filter(|_| other_way.is_none());
            self.store.add(symbol.unwrap_or(inert), graph.attached(edge).iter().copied(), edge);
        }
        while let Some((id, found)) = self.find(rewrites) {
            self.apply(id, &found, rewrites);
            budget.spend(16)?;
            budget.hold(self.store.memory())?;
        }
        Ok(())
    }

    fn reset(&mut self, node_count: usize) {
        self.store.reset(node_count);
        self.changed.clear();
        self.changed.extend(NodeId::first(node_count).rev());
        self.is_changed.clear();
        self.is_changed.resize(node_count, true);
        self.untried = 0;
        let (Log { rewrites, nodes, edges }, waiting) = (&mut self.log, &mut self.waiting);
        rewrites.clear();
        nodes.clear();
        edges.clear();
        waiting.newest.clear();
        waiting.records.clear();
        waiting.nodes.clear();
        waiting.edges.clear();
    }

    /// Looks for a left-hand side wherever the graph has changed.
    #[inline]
    fn find(&mut self, rewrites: &Rewrites) -> Option<(RewriteId, Match)> {
        while let Some(node) = self.changed.pop() {
            self.is_changed[node.index()] = false;
            if let ControlFlow::Break(found) = self.find_at_node(node, rewrites) {
                return Some(found);
            }
        }
        while let Some(edge) = self.store.edges.get(self.untried) {
            let id = EdgeId::new(self.untried);
            self.untried += 1;
            for &piece in
                rewrites.single_edges[edge.symbol.index()].iter().filter(|_| !edge.is_removed)
            {
                let mut search = Search::new(&self.store, &mut self.waiting, rewrites, piece);
                if let ControlFlow::Break(found) = search.try_edge(0, id, &[]) {
                    return Some(found);
                }
            }
        }
        None
    }

    #[inline]
    fn find_at_node(&mut self, id: NodeId, rewrites: &Rewrites) -> ControlFlow<(RewriteId, Match)> {
        let node = self.store.nodes[id.index()];
        if node.degree == 0 || node.degree > rewrites.highest_degree {
            return ControlFlow::Continue(());
        }
        self.store.tidy(id);
        let Some(walks) = rewrites.walks.get(&node.signature) else {
            return ControlFlow::Continue(());
        };
        let store = &self.store;
        let around = store.edges_at(id).flat_map(|edge| store.attached(edge));
        let neighbours =
            around.fold(0, |flags, node| flags | flag(store.nodes[node.index()].signature));
        for walk in walks.iter().filter(|walk| walk.neighbours & !neighbours == 0) {
            let mut search = Search::new(store, &mut self.waiting, rewrites, walk.piece);
            if search.bind(walk.start, id) {
                search.walk(&walk.strides)?;
            }
        }
        ControlFlow::Continue(())
    }

    fn apply(&mut self, id: RewriteId, found: &Match, rewrites: &Rewrites) {
        let rewrite = &rewrites.all[id.index()];
        let (nodes, edges) =
            (&found.nodes[..rewrite.old.node_count], &found.edges[..rewrite.old.edges.len()]);
        self.log.rewrites.push(id);
        self.log.nodes.extend_from_slice(nodes);
        self.log.edges.extend_from_slice(edges);
        edges.iter().for_each(|&edge| self.store.remove(edge));
        nodes[rewrite.old.boundary..]
            .iter()
            .for_each(|node| self.store.nodes[node.index()].is_removed = true);
        let image = |node: &NodeId| nodes[rewrite.reused[node.index()].index()];
        for (edge, &heir) in rewrite.new.edges.iter().zip(&rewrite.heirs) {
            let origin = self.store.edges[edges[heir].index()].origin;
            self.store.add(edge.symbol, edge.nodes.iter().map(image), origin);
        }
        for node in rewrite.new.nodes().map(|node| image(&node)) {
            self.store.nodes[node.index()].is_removed = false;
            if !std::mem::replace(&mut self.is_changed[node.index()], true) {
                self.changed.push(node);
            }
        }
    }
}

/// The search for one piece. It recurses as deep as a rewrite is large.
struct Search<'a> {
    store: &'a Store,
    waiting: &'a mut Waiting,
    rewrites: &'a Rewrites,
    id: PieceId,
    piece: &'a Piece,
    found: Match,
}

impl<'a> Search<'a> {
    #[inline]
    fn new(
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
    fn bind(&mut self, at: NodeId, image: NodeId) -> bool {
        let node = &self.store.nodes[image.index()];
        let nodes = &mut self.found.nodes[..self.piece.form.node_count];
        let fits = !self.piece.form.is_inner(at)
            || (node.degree, node.signature) == self.piece.degrees[at.index()];
        if fits && !nodes.contains(&image) {
            nodes[at.index()] = image;
        }
        nodes[at.index()] == image
    }

    fn walk(&mut self, strides: &[Stride]) -> ControlFlow<(RewriteId, Match)> {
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
    fn try_edge(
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
    fn place(
        &mut self,
        placement: &super::rewrite::Placement,
        nodes: &[NodeId],
        edges: &[EdgeId],
    ) -> bool {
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
        placements: &[super::rewrite::Placement],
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
