//! Numbers the nodes of a few pieces as they turn up, and tells which have no other piece.

use std::hint::select_unpredictable;

use hrg_core::NodeId;

use super::Node;
use crate::set::Set;

/// The nodes of one join, numbered. That takes no search: a node remembers its last number, which holds
/// if the node stands there (Briggs and Torczon's sparse set).
#[derive(Debug)]
pub struct JoinNodes {
    nodes: [NodeId; 256],
    /// For each of its nodes, how many of its pieces have not been counted.
    left: [u32; 256],
    len: u8,
    pub closed: Set,
}

impl JoinNodes {
    pub fn new() -> Box<Self> {
        Box::new(Self { nodes: [NodeId::new(0); 256], left: [0; 256], len: 0, closed: Set::EMPTY })
    }

    #[inline]
    pub fn clear(&mut self) {
        (self.len, self.closed) = (0, Set::EMPTY);
    }

    /// Counts one more piece at a node, and tells the node's number.
    #[inline(always)]
    pub(super) fn count(&mut self, id: NodeId, node: &mut Node) -> u8 {
        let last = usize::from(node.number);
        let is_known = (node.number < self.len) & (self.nodes[last] == id);
        let left = select_unpredictable(is_known, self.left[last], node.degree) - 1;
        node.number = select_unpredictable(is_known, node.number, self.len);
        let at = usize::from(node.number);
        (self.nodes[at], self.left[at]) = (id, left);
        self.len += u8::from(!is_known);
        self.closed |= select_unpredictable(left == 0, Set::of_any(at), Set::EMPTY);
        node.number
    }

    #[inline]
    pub fn node(&self, number: u8) -> NodeId {
        self.nodes[usize::from(number)]
    }

    /// The numbers of the nodes that have other pieces too. `None` if a [`Set`] is too small.
    #[inline]
    pub fn open(&self) -> Option<Set> {
        let len = usize::from(self.len);
        (len <= Set::CAPACITY).then(|| Set::below(len) - self.closed)
    }
}
