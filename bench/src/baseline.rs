//! A checker that knows only the language of `trees.ron`, written as one would for that alone.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

/// A multiplicative hash: quick, and good enough for names that nobody chose to collide.
#[derive(Default)]
struct NameHasher(u64);

impl Hasher for NameHasher {
    fn write(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(8) {
            let word = chunk.iter().fold(0, |word, &byte| word << 8 | u64::from(byte));
            self.0 = (self.0 ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(29);
        }
    }

    fn finish(&self) -> u64 {
        self.0.wrapping_mul(0xD6E8_FEB8_6659_FD93).rotate_left(32)
    }
}

/// Whether lines of the forms `root(a)` and `e(a,b)` make a tree with that root.
pub fn is_tree(text: &str) -> bool {
    const NONE: u32 = u32::MAX;
    let size = text.lines().count();
    let mut ids = HashMap::<&str, u32, BuildHasherDefault<NameHasher>>::with_capacity_and_hasher(
        size,
        <_>::default(),
    );
    // The children of a node form a list.
    let (mut first_child, mut next_sibling) = (vec![NONE; 2 * size], vec![NONE; 2 * size]);
    let (mut has_parent, mut pending) = (vec![false; 2 * size], Vec::new());
    for line in text.lines() {
        let mut id = |name| {
            let unused = ids.len() as u32;
            *ids.entry(name).or_insert(unused)
        };
        let inside = |label| line.strip_prefix(label)?.strip_suffix(')');
        let node =
            if let Some((parent, child)) = inside("e(").and_then(|nodes| nodes.split_once(',')) {
                let (parent, child) = (id(parent), id(child));
                next_sibling[child as usize] =
                    std::mem::replace(&mut first_child[parent as usize], child);
                child
            } else if let (Some(root), []) = (inside("root("), &pending[..]) {
                let root = id(root);
                pending.push(root);
                root
            } else {
                return false;
            };
        if std::mem::replace(&mut has_parent[node as usize], true) {
            return false;
        }
    }
    let mut reached = 0;
    while let Some(node) = pending.pop() {
        reached += 1;
        pending.extend(
            [next_sibling[node as usize], first_child[node as usize]]
                .iter()
                .filter(|&&next| next != NONE),
        );
    }
    reached > 0 && reached == ids.len()
}

#[test]
fn tells_trees_from_other_graphs() {
    assert!(is_tree("e(a,b)\nroot(a)\ne(a,c)\ne(c,d)\n"));
    for text in
        ["", "e(a,b)", "root(a)\ne(a,b)\ne(a,b)", "root(a)\ne(b,c)\ne(c,b)", "root(a)\nroot(b)"]
    {
        assert!(!is_tree(text), "{text}");
    }
}
