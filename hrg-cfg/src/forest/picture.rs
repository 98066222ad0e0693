//! A forest as a plain directed graph, for drawing.

use hashbrown::HashMap;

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
            let (symbol, is_choice) = (self.symbol(node), self.arena.has_choice(node));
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
            for pack in self.arena.packs(node) {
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
}
