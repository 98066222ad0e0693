//! The nodes of a forest, in two flat arrays.
//!
//! A node has one *pack* for each way to derive it, and a pack has at most two children. Longer
//! right-hand sides go through *partial* nodes, which stand for a run of siblings.

use hrg_core::id;

use crate::ids::{Position, SymbolId};

id! {
    /// A node of a forest.
    pub(crate) NodeId(u32)
}

impl NodeId {
    /// No child, or a node that is not kept.
    pub const NONE: Self = Self::new(u32::MAX as usize);
}

/// How much of the forest a parser builds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Keep {
    Nothing,
    /// The first pack of each node. That takes quadratic space where all of them take cubic.
    OneTree,
    AllTrees,
}

const NO_PACK: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    /// [`SymbolId::EMPTY`] in a partial node.
    label: SymbolId,
    pub start: Position,
    pub end: Position,
    last_pack: u32,
}

impl Node {
    pub fn symbol(&self) -> Option<SymbolId> {
        Some(self.label).filter(|&label| label != SymbolId::EMPTY)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Pack {
    pub left: NodeId,
    pub right: NodeId,
    previous: u32,
}

impl Pack {
    pub fn children(self) -> impl DoubleEndedIterator<Item = NodeId> {
        [self.left, self.right].into_iter().filter(|&child| child != NodeId::NONE)
    }
}

#[derive(Debug)]
pub(crate) struct Arena {
    pub keep: Keep,
    nodes: Vec<Node>,
    packs: Vec<Pack>,
}

impl Arena {
    pub fn new(keep: Keep) -> Self {
        Self { keep, nodes: Vec::new(), packs: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// The bytes that it holds; more than any limit once its indices are about to run out.
    pub fn memory(&self) -> usize {
        let is_full = self.nodes.len().max(self.packs.len()) > i32::MAX as usize;
        if is_full {
            usize::MAX / 2
        } else {
            size_of_val(&self.nodes[..]) + size_of_val(&self.packs[..])
        }
    }

    /// Adds a node for a symbol, or else a partial one.
    #[inline]
    pub fn node(&mut self, symbol: Option<SymbolId>, start: Position, end: Position) -> NodeId {
        if self.keep == Keep::Nothing {
            return NodeId::NONE;
        }
        let label = symbol.unwrap_or(SymbolId::EMPTY);
        self.nodes.push(Node { label, start, end, last_pack: NO_PACK });
        NodeId::new(self.nodes.len() - 1)
    }

    /// Adds a way to derive `parent`, if it is one to keep.
    #[inline]
    pub fn pack(&mut self, parent: NodeId, left: NodeId, right: NodeId) {
        if self.keep == Keep::Nothing {
            return;
        }
        let last = &mut self.nodes[parent.index()].last_pack;
        if self.keep == Keep::AllTrees || *last == NO_PACK {
            let previous = std::mem::replace(last, self.packs.len() as u32);
            self.packs.push(Pack { left, right, previous });
        }
    }

    /// A partial node with each of these as an alternative.
    pub fn any_of(&mut self, alternatives: impl Iterator<Item = NodeId>) -> NodeId {
        let node = self.node(None, Position::START, Position::START);
        alternatives.for_each(|alternative| self.pack(node, alternative, NodeId::NONE));
        node
    }

    /// The ways to derive a node. A token has none.
    #[inline]
    pub fn packs(&self, node: NodeId) -> impl Iterator<Item = Pack> + Clone {
        let mut next = self[node].last_pack;
        std::iter::from_fn(move || {
            let pack = *self.packs.get(next as usize)?;
            next = pack.previous;
            Some(pack)
        })
    }

    pub fn has_choice(&self, node: NodeId) -> bool {
        self.packs(node).nth(1).is_some()
    }
}

impl std::ops::Index<NodeId> for Arena {
    type Output = Node;

    #[inline]
    fn index(&self, node: NodeId) -> &Node {
        &self.nodes[node.index()]
    }
}
