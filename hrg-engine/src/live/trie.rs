//! A persistent array. A clone costs nothing, and shares with its original all that neither changes.

use std::sync::Arc;

const BITS: u32 = 4;
const WIDTH: usize = 1 << BITS;

/// Values at dense indices. Whatever recurses here does so on the height, which is at most 8.
#[derive(Clone, Debug)]
pub(crate) struct Trie<T> {
    root: Tree<T>,
    /// How many levels of branches stand above the leaves.
    height: u32,
}

#[derive(Clone, Debug)]
enum Tree<T> {
    Empty,
    Leaf(Arc<[Option<T>; WIDTH]>),
    Branch(Arc<[Tree<T>; WIDTH]>),
}

fn digit(index: usize, height: u32) -> usize {
    (index >> (BITS * height)) % WIDTH
}

impl<T> Default for Trie<T> {
    fn default() -> Self {
        Self { root: Tree::Empty, height: 0 }
    }
}

impl<T: Clone> Trie<T> {
    fn has_room_for(&self, index: usize) -> bool {
        index >> (BITS * self.height) < WIDTH
    }

    fn grow(&mut self) {
        let mut children = [const { Tree::Empty }; WIDTH];
        children[0] = std::mem::replace(&mut self.root, Tree::Empty);
        *self = Self { root: Tree::Branch(Arc::new(children)), height: self.height + 1 };
    }

    pub fn get(&self, index: usize) -> Option<&T> {
        let root = self.has_room_for(index).then_some(&self.root)?;
        let leaf = (1..=self.height).rev().fold(root, |tree, at| tree.child(digit(index, at)));
        leaf.value(digit(index, 0))
    }

    /// Puts a value or a gap at an index.
    pub fn set(&mut self, index: usize, value: Option<T>) {
        while !self.has_room_for(index) {
            self.grow();
        }
        let (mut tree, mut height) = (&mut self.root, self.height);
        loop {
            match tree {
                Tree::Empty if height == 0 => *tree = Tree::Leaf(Arc::new([const { None }; WIDTH])),
                Tree::Empty => *tree = Tree::Branch(Arc::new([const { Tree::Empty }; WIDTH])),
                Tree::Leaf(values) => return Arc::make_mut(values)[digit(index, 0)] = value,
                Tree::Branch(children) => {
                    tree = &mut Arc::make_mut(children)[digit(index, height)];
                    height -= 1;
                }
            }
        }
    }

    /// Visits the values, in the order of their indices.
    pub fn for_each<'a>(&'a self, mut visit: impl FnMut(&'a T)) {
        self.root.for_each(&mut visit);
    }

    /// The values that only this has, and those that only `later` has. Shared parts take no time.
    pub fn difference<'a>(&'a self, later: &'a Self) -> [Vec<&'a T>; 2]
    where
        T: PartialEq,
    {
        let mut found = [Vec::new(), Vec::new()];
        // The lower of the two can only overlap with the first branches of the other.
        let mut roots = [&self.root, &later.root];
        for (side, (own, other)) in [(self, later), (later, self)].into_iter().enumerate() {
            for _ in other.height..own.height {
                (1..WIDTH)
                    .for_each(|at| roots[side].child(at).for_each(&mut |v| found[side].push(v)));
                roots[side] = roots[side].child(0);
            }
        }
        roots[0].difference(roots[1], &mut found);
        found
    }
}

impl<T> Tree<T> {
    fn child(&self, at: usize) -> &Self {
        if let Self::Branch(children) = self { &children[at] } else { self }
    }

    fn value(&self, at: usize) -> Option<&T> {
        if let Self::Leaf(values) = self { values[at].as_ref() } else { None }
    }

    fn for_each<'a>(&'a self, visit: &mut impl FnMut(&'a T)) {
        match self {
            Self::Empty => {}
            Self::Leaf(values) => values.iter().flatten().for_each(visit),
            Self::Branch(children) => children.iter().for_each(|child| child.for_each(visit)),
        }
    }

    fn difference<'a>(&'a self, later: &'a Self, found: &mut [Vec<&'a T>; 2])
    where
        T: PartialEq,
    {
        match (self, later) {
            (Self::Branch(old), Self::Branch(new)) if Arc::ptr_eq(old, new) => {}
            (Self::Branch(old), Self::Branch(new)) => {
                old.iter().zip(&**new).for_each(|(old, new)| old.difference(new, found));
            }
            (Self::Leaf(old), Self::Leaf(new)) if Arc::ptr_eq(old, new) => {}
            (Self::Leaf(old), Self::Leaf(new)) => {
                for (old, new) in old.iter().zip(&**new).filter(|(old, new)| old != new) {
                    found[0].extend(old);
                    found[1].extend(new);
                }
            }
            _ => {
                self.for_each(&mut |old| found[0].push(old));
                later.for_each(&mut |new| found[1].push(new));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use itertools::Itertools;

    use super::*;

    #[test]
    fn any_two_versions_differ_as_their_maps_do() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut versions = vec![(Trie::default(), BTreeMap::new())];
        for _ in 0..400 {
            let (mut trie, mut map) = versions[rng.usize(..versions.len())].clone();
            for _ in 0..rng.usize(..20) {
                let bits = rng.usize(1..15);
                let index = rng.usize(..1 << bits);
                let value = (rng.u8(..4) > 0).then(|| (index, rng.u8(..2)));
                trie.set(index, value);
                _ = if let Some(value) = value {
                    map.insert(index, value)
                } else {
                    map.remove(&index)
                };
                assert_eq!(
                    (trie.get(index), trie.get(7 * index)),
                    (map.get(&index), map.get(&(7 * index)))
                );
            }
            let (old_trie, old_map) = &versions[rng.usize(..versions.len())];
            let only = |own: &BTreeMap<usize, (usize, u8)>,
                        other: &BTreeMap<usize, (usize, u8)>| {
                own.values()
                    .copied()
                    .filter(|value| other.get(&value.0) != Some(value))
                    .collect_vec()
            };
            let found = old_trie
                .difference(&trie)
                .map(|side| side.into_iter().copied().sorted().collect_vec());
            assert_eq!(found, [only(old_map, &map), only(&map, old_map)]);
            versions.push((trie, map));
        }
    }
}
