//! Colour refinement, which tells the nodes of a graph apart by their surroundings.
//!
//! A *colour* is a hash that is the same in every run. An edge is given as its own colour and the
//! indices of its nodes.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};

use smallvec::SmallVec;

/// A colour for each node.
pub type Colours = SmallVec<[u64; 16]>;

/// The colour of a value.
pub fn colour(value: impl Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::new().hash_one(value)
}

/// Spreads a number over all 64 bits, the high ones best. Zero does not stay zero. The sum of
/// scrambled numbers is a hash of their multiset.
#[inline]
pub fn scramble(number: u64) -> u64 {
    let mixed = number.wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (mixed ^ mixed >> 29).wrapping_mul(0xD6E8_FEB8_6659_FD93)
}

/// The colour of a pair.
#[inline]
pub fn mix(first: u64, second: u64) -> u64 {
    scramble(first.rotate_left(23) ^ second)
}

/// The colour of an edge together with its nodes.
#[inline]
pub fn with_nodes(edge: u64, nodes: impl Iterator<Item = usize>, colours: &[u64]) -> u64 {
    nodes.fold(edge, |colour, node| mix(colour, colours[node]))
}

/// One round: two nodes keep one colour only if they have like edges to like nodes.
pub fn refine<Nodes: Iterator<Item = usize> + Clone>(
    colours: &[u64],
    edges: impl Iterator<Item = (u64, Nodes)>,
) -> Colours {
    let mut next: Colours = colours.iter().map(|&colour| scramble(colour)).collect();
    for (edge, nodes) in edges {
        let edge = with_nodes(edge, nodes.clone(), colours);
        for (node, position) in nodes.zip(0..) {
            next[node] = next[node].wrapping_add(mix(edge, position));
        }
    }
    next
}

/// The nodes of a small graph, in an order that goes by its structure alone.
///
/// Nodes that refinement cannot tell apart are nearly always interchangeable, so one of them is
/// singled out blindly. Where they are not, two isomorphic graphs get different orders. That must
/// cost the caller no more than work done twice.
pub fn canonical_order<N: AsRef<[u8]>>(mut colours: Colours, edges: &[(u64, N)]) -> Vec<u8> {
    let edges = edges.iter().map(|(edge, nodes)| (*edge, nodes.as_ref().iter().map(|&n| n.into())));
    let (mut order, mut classes) = (Vec::from_iter(0..colours.len() as u8), 0);
    loop {
        colours = refine(&colours, edges.clone());
        order.sort_by_key(|&node| colours[usize::from(node)]);
        let colour = |at: usize| colours[usize::from(order[at])];
        let mut ties = (1..order.len()).filter(|&at| colour(at) == colour(at - 1));
        let Some(tie) = ties.next() else { return order };
        let found = order.len() - 1 - ties.count();
        if found <= std::mem::replace(&mut classes, found) {
            colours[usize::from(order[tie])] ^= 1;
        }
    }
}

/// Where each member of a permutation stands in it.
pub fn inverse(order: &[u8]) -> Vec<u8> {
    let mut places = vec![0; order.len()];
    order.iter().zip(0..).for_each(|(&member, place)| places[usize::from(member)] = place);
    places
}
