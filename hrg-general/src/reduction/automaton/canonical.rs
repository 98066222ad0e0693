//! Orders the nodes of a small graph by its structure, with colour refinement.
//!
//! Ties are broken blindly. If that hides an isomorphism, some work is done twice, and no more.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};

use hrg_core::scramble;
use itertools::Itertools;

/// A hash that is the same in every run.
pub fn colour(value: impl Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::new().hash_one(value)
}

/// The nodes in order. Each comes with a colour, and each edge with a colour and its nodes.
pub fn order<N: AsRef<[u8]>>(mut colours: Vec<u64>, edges: &[(u64, N)]) -> Vec<u8> {
    let mix = |a: u64, b: u64| scramble(a.rotate_left(23) ^ b);
    let mut order = (0..colours.len() as u8).collect_vec();
    let mut classes = 0;
    loop {
        let mut next = colours.iter().map(|&colour| scramble(colour)).collect_vec();
        for (colour, nodes) in edges {
            let nodes = nodes.as_ref().iter().map(|&node| usize::from(node));
            let colour = nodes.clone().fold(*colour, |colour, node| mix(colour, colours[node]));
            for (node, position) in nodes.zip(0..) {
                next[node] = next[node].wrapping_add(mix(colour, position));
            }
        }
        colours = next;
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
