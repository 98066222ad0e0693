//! Rewrites, prepared so that their left-hand sides are found in constant time.
//!
//! The edges of a left-hand side fall into *pieces* that inner nodes hold together. An inner node
//! has a known, small degree, so a piece is found by a walk from one of them. Pieces meet only at
//! the boundary, where the degree may be huge, so they are brought together by hashing.

use hashbrown::HashMap;
use hrg_core::{NodeId, SymbolId, id};

use super::form::{Embedding, Form, Nodes};
use super::productions::Productions;
use crate::fuel::Fuel;
use crate::scramble::scramble;

id! {
    pub(super) RewriteId(u32)
}
id! {
    pub(super) PieceId(u32)
}

/// The sum of the [`mark`]s of a node's tentacles. Equal sets of tentacles have equal signatures.
pub(super) type Signature = u32;

#[inline]
pub(super) fn mark(symbol: SymbolId, position: usize) -> Signature {
    (scramble((symbol.index() as u64) << 8 | position as u64) >> 32) as Signature
}

#[derive(Clone, Debug)]
pub(super) struct Rewrite {
    /// A nonterminal that derives both forms.
    pub symbol: SymbolId,
    pub old: Form,
    pub new: Form,
    /// For each node of `new`, the node of `old` whose id it takes over.
    pub reused: Vec<NodeId>,
    /// If `new` is a part of `old`, the edge of `old` that each of its edges is.
    pub kept: Option<Vec<usize>>,
    pub pieces: Vec<Placement>,
    /// The nodes of `new` that it gives no edge.
    pub bare: Nodes,
}

/// Where a piece lies in the left-hand side.
#[derive(Clone, Debug)]
pub(super) struct Placement {
    pub piece: PieceId,
    pub edges: Vec<usize>,
    pub nodes: Vec<NodeId>,
    /// Whether an earlier placement has the same piece on the same boundary.
    pub is_twin: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Piece {
    pub rewrite: RewriteId,
    /// The first nodes of its boundary, `hubs` of them, are those that all the rewrite's pieces have.
    pub form: Form,
    pub hubs: usize,
    /// For each node, its degree and signature in the piece.
    pub degrees: Vec<(u32, Signature)>,
}

/// One step of a walk: find this edge of the piece among those of a node that is already found.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stride {
    pub edge: usize,
    pub from: NodeId,
}

#[derive(Clone, Debug)]
pub(super) struct Walk {
    pub piece: PieceId,
    pub start: NodeId,
    pub strides: Vec<Stride>,
    /// The [`flag`]s of the signatures of the inner nodes next to `start`.
    pub neighbours: u64,
    /// Set for one walk of each piece, which is enough where nothing has changed yet.
    pub is_primary: bool,
}

/// A signature as one bit, so that a set of them can be tested at once.
#[inline]
pub(super) fn flag(signature: Signature) -> u64 {
    1 << (signature >> 26)
}

#[derive(Clone, Debug)]
pub(super) struct Rewrites {
    pub all: Vec<Rewrite>,
    pub pieces: Vec<Piece>,
    /// By the signature of the inner node that they start from, the smallest pieces first.
    pub walks: HashMap<Signature, Vec<Walk>>,
    /// For each terminal, the pieces that are one such edge and no inner node.
    pub single_edges: Vec<Vec<PieceId>>,
    pub highest_degree: u32,
}

impl Rewrites {
    pub fn new(productions: &Productions) -> Self {
        let single_edges = vec![Vec::new(); productions.symbol_count()];
        Self {
            all: Vec::new(),
            pieces: Vec::new(),
            walks: HashMap::new(),
            single_edges,
            highest_degree: 0,
        }
    }

    /// `new` has the boundary of `old`, and no more nodes.
    pub fn add(&mut self, symbol: SymbolId, old: Form, new: Form, fuel: &Fuel) {
        let groups = groups(&old);
        let has =
            |group: &[usize], node| group.iter().any(|&at| old.edges[at].nodes.contains(&node));
        let boundary = NodeId::first(old.boundary);
        let hubs: Nodes =
            boundary.clone().filter(|&node| groups.iter().all(|group| has(group, node))).collect();
        let mut pieces: Vec<Placement> = Vec::new();
        for edges in groups {
            let own = boundary.clone().filter(|node| has(&edges, *node) && !hubs.contains(node));
            let boundary: Nodes = hubs.iter().copied().chain(own).collect();
            let (form, nodes) = Form::cut(&boundary, edges.iter().map(|&at| &old.edges[at]));
            let is_twin = pieces.iter().any(|other| {
                self.pieces[other.piece.index()].form == form && other.nodes.starts_with(&boundary)
            });
            let twin = pieces.iter().find(|other| self.pieces[other.piece.index()].form == form);
            let piece =
                twin.map(|twin| twin.piece).unwrap_or_else(|| self.add_piece(form, hubs.len()));
            pieces.push(Placement { piece, edges, nodes, is_twin });
        }
        let (kept, reused) = match old.embedding(&new, fuel) {
            Some(Embedding { edges, nodes }) => (Some(edges), nodes),
            None => (None, new.nodes().collect()),
        };
        let bare = new.nodes().filter(|&node| !new.touches(node)).collect();
        self.all.push(Rewrite { symbol, old, new, reused, kept, pieces, bare });
    }

    fn add_piece(&mut self, form: Form, hubs: usize) -> PieceId {
        let id = PieceId::new(self.pieces.len());
        let mut degrees = vec![(0, 0 as Signature); form.node_count];
        for edge in &form.edges {
            for (position, node) in edge.nodes.iter().enumerate() {
                let (degree, signature) = &mut degrees[node.index()];
                (*degree, *signature) =
                    (*degree + 1, signature.wrapping_add(mark(edge.symbol, position)));
            }
        }
        let primary = form.inner_nodes().max_by_key(|node| degrees[node.index()].0);
        for start in form.inner_nodes() {
            let (degree, signature) = degrees[start.index()];
            self.highest_degree = self.highest_degree.max(degree);
            let around = form
                .edges
                .iter()
                .filter(|edge| edge.nodes.contains(&start))
                .flat_map(|edge| &edge.nodes);
            let neighbours = around.filter(|&&node| form.is_inner(node));
            let neighbours =
                neighbours.fold(0, |flags, node| flags | flag(degrees[node.index()].1));
            let walk = Walk {
                piece: id,
                start,
                strides: strides(&form, start),
                neighbours,
                is_primary: Some(start) == primary,
            };
            self.walks.entry(signature).or_default().push(walk);
        }
        if form.inner_nodes().len() == 0 {
            self.single_edges[form.edges[0].symbol.index()].push(id);
        }
        self.pieces.push(Piece { rewrite: RewriteId::new(self.all.len()), form, hubs, degrees });
        id
    }
}

/// The edges of each piece.
fn groups(form: &Form) -> Vec<Vec<usize>> {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for (at, edge) in form.edges.iter().enumerate() {
        if !groups.iter().any(|group| group.contains(&at)) {
            groups.push(match edge.nodes.iter().find(|&&node| form.is_inner(node)) {
                Some(&start) => strides(form, start).iter().map(|stride| stride.edge).collect(),
                None => vec![at],
            });
        }
    }
    groups
}

/// A breadth-first walk over the edges that can be reached from `start` through inner nodes.
fn strides(form: &Form, start: NodeId) -> Vec<Stride> {
    let (mut reached, mut strides) = (vec![start], Vec::<Stride>::new());
    let mut next = 0;
    while let Some(&from) = reached.get(next) {
        for (at, edge) in form.edges.iter().enumerate() {
            if edge.nodes.contains(&from) && strides.iter().all(|stride| stride.edge != at) {
                strides.push(Stride { edge: at, from });
                reached.extend(edge.nodes.iter().filter(|&&node| form.is_inner(node)));
            }
        }
        next += 1;
    }
    strides
}
