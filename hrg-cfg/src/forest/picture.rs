//! A forest as a plain directed graph, for drawing.

use hashbrown::HashMap;

use super::arena::Pack;
use super::{Forest, NodeId};
use crate::ids::SymbolId;

/// A node in the [picture](Forest::picture) of a forest.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shape {
    /// What it stands for.
    pub kind: ShapeKind,
    /// The token index, or the state of an automaton, at which it starts.
    pub start: usize,
    /// That at which it ends.
    pub end: usize,
    /// Whether its children are alternatives.
    pub is_choice: bool,
    /// The indices of its children, from left to right.
    pub children: Vec<usize>,
}

/// What a [`Shape`] stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ShapeKind {
    /// A token or a nonterminal.
    Symbol(SymbolId),
    /// A run of siblings that can be derived in several ways.
    Siblings,
    /// One of its parent's alternatives.
    Alternative,
}

impl Forest<'_> {
    /// Its shapes, the root first; or `None` if they and their arrows are more than `most`. A
    /// forest with no choice in it is drawn as its tree.
    pub fn picture(&self, most: usize) -> Option<Vec<Shape>> {
        let shape = |node: NodeId, kind, is_choice| {
            let (start, end) = (self.arena[node].start.index(), self.arena[node].end.index());
            Shape { kind, start, end, is_choice, children: Vec::new() }
        };
        let (mut shapes, mut indices) = (Vec::<Shape>::new(), HashMap::new());
        let (mut pending, mut size) = (vec![(None::<usize>, self.root)], 0);
        while let Some((parent, node)) = pending.pop() {
            let (symbol, is_choice) = (self.symbol(node), self.is_choice(node));
            let mut own = parent;
            if symbol.is_some() || is_choice {
                let index = *indices.entry(node).or_insert(shapes.len());
                parent.into_iter().for_each(|parent| shapes[parent].children.push(index));
                size += 1;
                if index < shapes.len() {
                    continue;
                }
                shapes.push(shape(
                    node,
                    symbol.map_or(ShapeKind::Siblings, ShapeKind::Symbol),
                    is_choice,
                ));
                own = Some(index);
            }
            let mut packs: Vec<_> = self.arena.packs(node).collect();
            while let Some(pack) = packs.pop() {
                // An alternative that only passes on to unseen ones is replaced by those.
                if let Some(only) = self.unseen_child(pack) {
                    packs.extend(self.arena.packs(only));
                    continue;
                }
                let mut holder = own;
                if let Some(own) = own.filter(|_| is_choice) {
                    holder = Some(shapes.len());
                    shapes[own].children.extend(holder);
                    shapes.push(shape(node, ShapeKind::Alternative, false));
                }
                pending.extend(pack.children().rev().map(|child| (holder, child)));
            }
            if size + shapes.len() > most {
                return None;
            }
        }
        Some(shapes)
    }

    /// Whether a node has several packs, or passes on to an unseen node that has.
    fn is_choice(&self, node: NodeId) -> bool {
        let unseen = |&node: &NodeId| self.unseen_child(self.arena.packs(node).next()?);
        std::iter::successors(Some(node), unseen).any(|node| self.arena.has_choice(node))
    }

    /// The only child of a pack, if a tree does not show it.
    fn unseen_child(&self, pack: Pack) -> Option<NodeId> {
        let mut children = pack.children();
        children.next().filter(|&only| children.next().is_none() && self.symbol(only).is_none())
    }
}
