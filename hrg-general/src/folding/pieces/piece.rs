//! A piece, packed into half a cache line.

use hrg_core::{EdgeId, NodeId, id};

use crate::folding::automaton::{StateId, TransitionId};

id! {
    pub PieceId(u32)
}

/// A piece holds so many open nodes itself.
const FEW: usize = 3;
const NONE: NodeId = NodeId::new(u32::MAX as usize);

#[derive(Clone, Copy, Debug)]
pub enum Origin {
    Edge(EdgeId),
    Join(TransitionId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// It is on the agenda, and its nodes do not list it yet.
    New,
    Listed,
    /// No member has it, so it is joined no further.
    Knot,
    Joined,
    Dissolved,
}

/// Some edges of the input. It is *open* at the nodes that have other edges too.
#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
pub struct Piece {
    pub state: StateId,
    /// The edge if its height is 0, and else the transition.
    origin: u32,
    pub(super) status: Status,
    /// What it is a part of, once it is joined.
    pub(super) whole: PieceId,
    /// Where its parts end among those of all pieces.
    pub(super) parts_end: u32,
    /// The open nodes. If they are more, the first tells where they begin in a list apart.
    nodes: [NodeId; FEW],
    width: u8,
    /// The edges of its form.
    pub(super) size: u8,
    pub(super) height: u8,
}

impl Piece {
    /// It has no open nodes yet. Only an edge has the height 0.
    #[inline]
    pub(super) fn new(
        state: StateId,
        origin: Origin,
        [size, height]: [u8; 2],
        parts_end: usize,
    ) -> Self {
        let origin = match origin {
            Origin::Edge(edge) => edge.index(),
            Origin::Join(transition) => transition.index(),
        };
        Self {
            state,
            origin: origin as u32,
            status: Status::New,
            whole: PieceId::new(0),
            parts_end: parts_end as u32,
            nodes: [NONE; FEW],
            width: 0,
            size,
            height,
        }
    }

    #[inline]
    pub fn origin(&self) -> Origin {
        match self.height {
            0 => Origin::Edge(EdgeId::new(self.origin as usize)),
            _ => Origin::Join(TransitionId::new(self.origin as usize)),
        }
    }

    #[inline(always)]
    pub(super) fn open_at(
        &mut self,
        nodes: impl ExactSizeIterator<Item = NodeId>,
        apart: &mut Vec<NodeId>,
    ) {
        self.width = nodes.len() as u8;
        if nodes.len() <= FEW {
            nodes.zip(&mut self.nodes).for_each(|(node, place)| *place = node);
        } else {
            self.nodes[0] = NodeId::new(apart.len());
            apart.extend(nodes);
        }
    }

    /// It does not branch on the width of a usual piece, which cannot be predicted.
    #[inline(always)]
    pub(super) fn is_open_at(&self, node: NodeId, apart: &[NodeId]) -> bool {
        match usize::from(self.width) <= FEW {
            true => self.nodes.iter().fold(false, |any, &other| any | (other == node)),
            false => self.open_nodes(apart).contains(&node),
        }
    }

    #[inline(always)]
    pub(super) fn open_nodes<'a>(&'a self, apart: &'a [NodeId]) -> &'a [NodeId] {
        let width = usize::from(self.width);
        self.nodes.get(..width).unwrap_or_else(|| &apart[self.nodes[0].index()..][..width])
    }
}
