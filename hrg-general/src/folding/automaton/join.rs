//! Joins: pieces side by side, as the key under which the automaton knows their transition.

use std::hash::{Hash, Hasher};

use super::StateId;
use crate::set::Set;

/// For each piece its state and the numbers of its open nodes, and the nodes that the join closes.
/// The nodes are numbered as they turn up.
#[derive(Clone, Debug, Default, Eq)]
pub struct Join {
    /// Each has the state in its low four bytes, and then a byte for each node.
    pieces: Vec<u128>,
    pub closed: Set,
}

impl Join {
    pub fn clear(&mut self) {
        self.pieces.clear();
    }

    #[inline]
    pub fn push(&mut self, state: StateId, nodes: impl Iterator<Item = u8>) {
        let (mut piece, mut shift) = (state.index() as u128, 32);
        for node in nodes {
            piece |= u128::from(node) << shift;
            shift += 8;
        }
        self.pieces.push(piece);
    }

    /// Each state, with a list that begins with its nodes.
    pub(super) fn pieces(&self) -> impl Iterator<Item = (StateId, [u8; 16])> + Clone {
        let split =
            |&piece: &u128| (StateId::new(piece as u32 as usize), (piece >> 32).to_le_bytes());
        self.pieces.iter().map(split)
    }
}

// The derived ones would call out to routines for long strings.
impl PartialEq for Join {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.closed == other.closed && self.pieces.iter().eq(&other.pieces)
    }
}

impl Hash for Join {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.pieces.iter().for_each(|&piece| state.write_u128(piece));
        self.closed.hash(state);
    }
}
