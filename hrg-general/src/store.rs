//! A graph whose edges are removed and added in constant time.

use hrg_core::{EdgeId, NodeId, SymbolId, id};

use super::rewrite::{Signature, mark};

id! {
    /// A tentacle of an edge in the store.
    CellId(u32)
}

const END: CellId = CellId::new(u32::MAX as usize);

#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub degree: u32,
    pub signature: Signature,
    /// Its newest tentacle. Those of removed edges stay in the list until it is next tidied.
    first: CellId,
    pub is_removed: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub symbol: SymbolId,
    first: CellId,
    arity: u8,
    pub is_removed: bool,
}

#[derive(Clone, Copy, Debug)]
struct Link {
    edge: EdgeId,
    next: CellId,
}

/// Ids are never reused, and those of the input come first.
#[derive(Debug, Default)]
pub(super) struct Store {
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    /// For each tentacle.
    attached: Vec<NodeId>,
    links: Vec<Link>,
}

impl Store {
    pub fn reset(&mut self, node_count: usize) {
        self.nodes.clear();
        self.nodes
            .resize(node_count, Node { degree: 0, signature: 0, first: END, is_removed: false });
        self.edges.clear();
        self.attached.clear();
        self.links.clear();
    }

    pub fn memory(&self) -> usize {
        size_of_val(&self.nodes[..])
            + size_of_val(&self.edges[..])
            + self.links.len() * size_of::<(Link, NodeId)>()
    }

    #[inline]
    pub fn attached(&self, edge: EdgeId) -> &[NodeId] {
        let Edge { first, arity, .. } = self.edges[edge.index()];
        &self.attached[first.index()..][..usize::from(arity)]
    }

    #[inline]
    pub fn add(
        &mut self,
        symbol: SymbolId,
        nodes: impl ExactSizeIterator<Item = NodeId>,
    ) -> EdgeId {
        let (edge, first) = (EdgeId::new(self.edges.len()), CellId::new(self.links.len()));
        self.edges.push(Edge { symbol, first, arity: nodes.len() as u8, is_removed: false });
        for (position, id) in nodes.enumerate() {
            let node = &mut self.nodes[id.index()];
            node.degree += 1;
            node.signature = node.signature.wrapping_add(mark(symbol, position));
            let next = std::mem::replace(&mut node.first, CellId::new(self.links.len()));
            self.links.push(Link { edge, next });
            self.attached.push(id);
        }
        edge
    }

    #[inline]
    pub fn remove(&mut self, id: EdgeId) {
        let edge = &mut self.edges[id.index()];
        edge.is_removed = true;
        for position in 0..usize::from(edge.arity) {
            let node = &mut self.nodes[self.attached[edge.first.index() + position].index()];
            node.degree -= 1;
            node.signature = node.signature.wrapping_sub(mark(edge.symbol, position));
        }
    }

    /// Gives a node a tentacle that leads nowhere, so that it is never an inner node of a match.
    pub fn pin(&mut self, node: NodeId) {
        self.nodes[node.index()].degree += 1;
    }

    /// Drops the removed edges from a node's list.
    #[inline]
    pub fn tidy(&mut self, node: NodeId) {
        let mut before: Option<CellId> = None;
        let mut at = self.nodes[node.index()].first;
        while at != END {
            let Link { edge, next } = self.links[at.index()];
            match (self.edges[edge.index()].is_removed, before) {
                (false, _) => before = Some(at),
                (true, Some(before)) => self.links[before.index()].next = next,
                (true, None) => self.nodes[node.index()].first = next,
            }
            at = next;
        }
    }

    /// The edges at a node, once for each tentacle.
    #[inline]
    pub fn edges_at(&self, node: NodeId) -> impl Iterator<Item = EdgeId> + '_ {
        let link = |at: CellId| self.links.get(at.index());
        std::iter::successors(link(self.nodes[node.index()].first), move |cell| link(cell.next))
            .map(|link| link.edge)
            .filter(|edge| !self.edges[edge.index()].is_removed)
    }
}
