//! Listing trees, the smallest first (Lawler's method).
//!
//! A tree is told by the *detours* that it makes: the choices, numbered in preorder, at which it
//! does not take the node's smallest pack. Each tree but the first has one more detour than an
//! earlier tree, and after all of that one's.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hrg_core::{Budget, Limit, Limits};

use super::arena::Pack;
use super::{Forest, NodeId};
use crate::tree::Tree;

/// At choice number `choice`, takes pack number `pack`; and before that, as listed tree `parent`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Detour {
    parent: usize,
    choice: usize,
    pack: usize,
}

struct Trees<'f> {
    forest: &'f Forest<'f>,
    budget: Budget,
    /// The size of each node's smallest tree.
    sizes: Vec<u64>,
    /// Each listed tree's size and last detour.
    listed: Vec<(u64, Option<Detour>)>,
    candidates: BinaryHeap<Reverse<(u64, Detour)>>,
}

impl Forest<'_> {
    /// Its trees, those with the fewest nodes first. Each is made as it is asked for, and the list
    /// ends after a limit.
    pub fn trees(&self, limits: &Limits) -> impl Iterator<Item = Result<Tree, Limit>> + use<'_> {
        let mut trees = Some(Trees::new(self, Budget::new(limits)));
        std::iter::from_fn(move || {
            let next = trees.as_mut()?.next().transpose();
            if !matches!(next, Some(Ok(_))) {
                trees = None;
            }
            next
        })
    }

    pub(crate) fn smallest_tree(&self, budget: &Budget) -> Result<Tree, Limit> {
        Ok(Trees::new(self, budget.clone()).next()?.expect("a forest has a tree"))
    }
}

impl<'f> Trees<'f> {
    fn new(forest: &'f Forest<'f>, budget: Budget) -> Self {
        Self {
            forest,
            budget,
            sizes: Vec::new(),
            listed: Vec::new(),
            candidates: BinaryHeap::new(),
        }
    }

    fn next(&mut self) -> Result<Option<Tree>, Limit> {
        if self.listed.is_empty() {
            self.measure()?;
            self.listed.push((self.sizes[self.forest.root.index()], None));
        } else {
            self.walk(true)?;
            let Some(Reverse((size, detour))) = self.candidates.pop() else { return Ok(None) };
            self.listed.push((size, Some(detour)));
        }
        self.walk(false).map(Some)
    }

    fn measure(&mut self) -> Result<(), Limit> {
        let forest = self.forest;
        self.sizes = vec![u64::MAX; forest.arena.len()];
        forest.settle(|node| {
            let (mut smallest, mut work) = (None::<u64>, 1);
            for size in forest.arena.packs(node).map(|pack| self.size(pack)) {
                (smallest, work) = (Some(smallest.map_or(size, |s| s.min(size))), work + 1);
            }
            self.budget.spend(work)?;
            let size = smallest.unwrap_or(0).saturating_add(forest.symbol(node).is_some().into());
            Ok(std::mem::replace(&mut self.sizes[node.index()], size) != size)
        })
    }

    fn size(&self, pack: Pack) -> u64 {
        pack.children().fold(0, |sum, child| sum.saturating_add(self.sizes[child.index()]))
    }

    /// Builds the last listed tree. With `branch`, each further detour from it becomes a candidate.
    fn walk(&mut self, branch: bool) -> Result<Tree, Limit> {
        let (forest, parent) = (self.forest, self.listed.len() - 1);
        let (size, last) = self.listed[parent];
        self.budget
            .hold(usize::try_from(size).unwrap_or(usize::MAX).saturating_mul(Tree::NODE_BYTES))?;
        let mut detours: Vec<_> =
            std::iter::successors(last, |d| self.listed[d.parent].1).collect();
        let (mut nodes, mut choice) = (Vec::new(), 0);
        let mut pending: Vec<(NodeId, u32)> = vec![(forest.root, 0)];
        while let Some((node, mut depth)) = pending.pop() {
            self.budget.spend(1)?;
            if let Some(symbol) = forest.symbol(node) {
                nodes.push((symbol, depth));
                depth += 1;
            }
            let packs = forest.arena.packs(node).enumerate();
            let Some((best, mut pack)) = packs.clone().min_by_key(|&(_, pack)| self.size(pack))
            else {
                continue;
            };
            if forest.arena.has_choice(node) {
                if let Some(detour) = detours.pop_if(|detour| detour.choice == choice) {
                    pack = forest.arena.packs(node).nth(detour.pack).expect("a detour's own pack");
                } else if branch && detours.is_empty() {
                    for (other, longer) in packs.filter(|&(other, _)| other != best) {
                        let size = size.saturating_add(self.size(longer) - self.size(pack));
                        self.candidates
                            .push(Reverse((size, Detour { parent, choice, pack: other })));
                    }
                    self.budget.hold(forest.arena.memory() + 32 * self.candidates.len())?;
                }
                choice += 1;
            }
            pending.extend(pack.children().rev().map(|child| (child, depth)));
        }
        Ok(Tree::from_preorder(forest.grammar, nodes))
    }
}
