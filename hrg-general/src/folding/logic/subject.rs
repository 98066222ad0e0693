//! A small graph whose edges carry facts, as the chart reads it.

use super::fact::Fact;
use crate::set::Set;

/// One way to use an edge.
#[derive(Clone, Copy, Debug)]
pub struct Premise {
    pub edge: u8,
    /// Its position among the facts of the edge.
    pub number: u16,
    pub fact: Fact,
}

/// A graph of at most [`Set::CAPACITY`] nodes and as many edges.
#[derive(Clone, Debug)]
pub struct Subject {
    pub premises: Vec<Premise>,
    /// The nodes of each edge.
    attached: Vec<Set>,
    /// The edges at each node.
    incident: [Set; Set::CAPACITY],
    /// The nodes that have edges outside it too. The others are *closed*.
    pub open: Set,
}

impl Subject {
    pub fn new(open: Set) -> Self {
        let incident = [Set::EMPTY; Set::CAPACITY];
        Self { premises: Vec::new(), attached: Vec::new(), incident, open }
    }

    /// Adds an edge. All its facts have the same nodes.
    pub fn push(&mut self, facts: impl IntoIterator<Item = Fact>) {
        let (edge, mut nodes) = (self.attached.len(), Set::EMPTY);
        for (fact, number) in facts.into_iter().zip(0..) {
            nodes |= fact.nodes();
            self.premises.push(Premise { edge: edge as u8, number, fact });
        }
        nodes.iter().for_each(|node| self.incident[node] |= Set::of(edge));
        self.attached.push(nodes);
    }

    pub fn edges(&self) -> Set {
        Set::below(self.attached.len())
    }

    pub fn attached(&self, edge: usize) -> Set {
        self.attached[edge]
    }

    pub fn incident(&self, node: usize) -> Set {
        self.incident[node]
    }

    pub fn nodes_of(&self, edges: Set) -> Set {
        edges.iter().fold(Set::EMPTY, |nodes, edge| nodes | self.attached[edge])
    }

    /// The nodes of these edges that are open, or have other edges.
    pub fn boundary_of(&self, edges: Set) -> Set {
        self.nodes_of(edges) & (self.open | self.nodes_of(self.edges() - edges))
    }
}
