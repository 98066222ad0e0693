//! Numbers a state's parameters so that states equal up to renaming become equal.
//!
//! Colour refinement tells the parameters apart by where they occur. Those that it cannot tell
//! apart are nearly always interchangeable, and are taken as they come. Where they are not, two
//! copies of one state are kept, which is harmless.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use smallvec::SmallVec;

use super::ncfa::{Item, Param};

type Numbers = SmallVec<[u64; 16]>;

/// The parameters that occur in `kernel`, all of which are below `count`, in canonical order.
pub(super) fn canonical_order(kernel: &[Item], count: usize) -> Vec<Param> {
    let occurs = |&param: &Param| {
        kernel.iter().any(|item| item.nodes.iter().any(|node| node.param() == Some(param)))
    };
    if let [item] = kernel {
        return item.nodes.iter().filter_map(|node| node.param()).collect();
    }
    let mut order: Vec<Param> = Param::first(count).filter(occurs).collect();
    let hasher = BuildHasherDefault::<DefaultHasher>::default();
    let core = |item: &Item| hasher.hash_one((item.is_root, item.rule, item.dot as u32));
    let cores: Numbers = kernel.iter().map(core).collect();
    let mut colours = Numbers::from_elem(0, count);
    let mut classes = 1;
    // Each round adds a class, or singles out a parameter so that the next one does.
    for _ in 0..2 * order.len() {
        colours = refined(kernel, &cores, &colours);
        order.sort_by_key(|param| colours[param.index()]);
        let groups = || order.chunk_by(|a, b| colours[a.index()] == colours[b.index()]);
        let Some(&[tied, ..]) = groups().find(|group| group.len() > 1) else { break };
        if std::mem::replace(&mut classes, groups().count()) == classes {
            colours[tied.index()] ^= 1;
        }
    }
    order
}

fn refined(kernel: &[Item], cores: &[u64], colours: &[u64]) -> Numbers {
    let mix = |a: u64, b: u64| (a.rotate_left(23) ^ b).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let mut next: Numbers = colours.iter().map(|&colour| mix(colour, 1)).collect();
    for (item, &core) in kernel.iter().zip(cores) {
        let params = item.nodes.iter().zip(1..).filter_map(|(node, at)| Some((node.param()?, at)));
        let colour =
            params.clone().fold(core, |sum, (param, at)| mix(mix(sum, at), colours[param.index()]));
        for (param, at) in params {
            next[param.index()] = next[param.index()].wrapping_add(mix(mix(colour, at), at));
        }
    }
    next
}
