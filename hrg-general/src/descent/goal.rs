//! A literal that is to derive some components.

use std::rc::Rc;

use hrg_core::{NodeId, SymbolId, scramble};
use smallvec::SmallVec;

use super::bounds::{Bounds, Counts};
use super::component::{Anchor, Component};

pub type Nodes = SmallVec<[NodeId; 6]>;

#[derive(Clone)]
pub struct Goal {
    pub symbol: SymbolId,
    pub nodes: Nodes,
    /// What it is to derive. Each component is open only at some of `nodes`.
    pub components: Vec<Rc<Component>>,
}

/// Tells a goal from every other.
#[derive(PartialEq, Eq, Hash)]
pub struct Identity(SymbolId, Nodes, SmallVec<[Anchor; 2]>);

/// Equal for goals that look alike, as isomorphic ones in like surroundings do.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Likeness(u64);

impl Goal {
    pub fn size(&self) -> usize {
        self.components.iter().map(|component| component.size()).sum()
    }

    /// About the work of looking at it once, in edges and nodes walked.
    pub fn extent(&self) -> usize {
        self.components.iter().map(|component| 4 + component.border.len()).sum::<usize>() + 12
    }

    pub fn identity(&self) -> Identity {
        let mut anchors: SmallVec<_> = self.components.iter().map(|it| it.anchor).collect();
        anchors.sort_unstable();
        Identity(self.symbol, self.nodes.clone(), anchors)
    }

    pub fn likeness(&self, colours: &[u64]) -> Likeness {
        let each = self.components.iter().map(|it| likeness(it, &self.nodes, colours));
        Likeness(each.fold(scramble(self.symbol.index() as u64), u64::wrapping_add))
    }

    /// The likeness that it would have with each of its components alone.
    pub fn singly(&self, colours: &[u64]) -> impl Iterator<Item = Likeness> {
        let each = self.components.iter().map(|it| likeness(it, &self.nodes, colours));
        each.map(|it| Likeness(it.wrapping_add(scramble(self.symbol.index() as u64))))
    }

    pub fn counts(&self, bounds: &Bounds) -> Counts {
        let mut counts = bounds.zeros(self.nodes.len());
        for component in &self.components {
            cells(component, &self.nodes, bounds).for_each(|(cell, count)| counts[cell] += count);
        }
        counts
    }
}

fn position(nodes: &[NodeId], node: NodeId) -> usize {
    nodes.iter().position(|&at| at == node).expect("a component is open at these nodes alone")
}

/// What a component adds to the [`Counts`] of a literal with these nodes.
pub fn cells(
    component: &Component,
    nodes: &[NodeId],
    bounds: &Bounds,
) -> impl Iterator<Item = (usize, u32)> {
    let border = component.border.chunk_by(|a, b| (a.node, a.kind) == (b.node, b.kind));
    component.counts.iter().copied().enumerate().chain(border.flat_map(|run| {
        let row = bounds.cell(Some(position(nodes, run[0].node)), 0);
        [row, row + usize::from(run[0].kind)].map(|cell| (cell, run.len() as u32))
    }))
}

pub fn likeness(component: &Component, nodes: &[NodeId], colours: &[u64]) -> u64 {
    let border = component.border.iter().map(|tentacle| {
        let place = (position(nodes, tentacle.node) as u64) << 8 | u64::from(tentacle.kind);
        scramble(colours[tentacle.edge.index()] ^ place)
    });
    scramble(border.fold(component.colour, u64::wrapping_add) ^ u64::from(component.counts[0]))
}
