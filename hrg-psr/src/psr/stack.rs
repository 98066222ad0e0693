//! The parse stack, in frames of one width.
//!
//! A move copies a few nodes from here to there. It does so four at a time, used or not, since
//! loops of varying length would cost more in mispredicted branches than all the rest.

use hrg_core::NodeId;

use crate::generator::{Param, StateId};

const LANES: usize = 4;

/// The cells before the first frame, which hold the nodes of the literal or rule at hand.
const AT_HAND: usize = 256;

/// Where a node is copied from.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cell {
    offset: u8,
    /// All ones for a parameter, whose offset is from the top frame.
    frame_mask: i8,
}

impl Cell {
    pub fn param(param: Param) -> Self {
        Self { offset: param.index() as u8, frame_mask: -1 }
    }

    pub fn at_hand(position: u8) -> Self {
        Self { offset: position, frame_mask: 0 }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Gather(Box<[[Cell; LANES]]>);

impl FromIterator<Cell> for Gather {
    fn from_iter<I: IntoIterator<Item = Cell>>(cells: I) -> Self {
        let mut cells: Vec<Cell> = cells.into_iter().collect();
        cells.resize(width(cells.len()), Cell::default());
        Self(cells.as_chunks().0.into())
    }
}

/// The width of a frame for this many parameters.
pub(super) fn width(params: usize) -> usize {
    params.max(1).next_multiple_of(LANES)
}

#[derive(Debug, Default)]
pub(super) struct Memory {
    states: Vec<StateId>,
    nodes: Vec<NodeId>,
}

impl Memory {
    pub fn size(&self) -> usize {
        size_of_val(&self.states[..]) + size_of_val(&self.nodes[..])
    }

    /// The stack with its top at `depth`, and room for `more` frames.
    pub fn stack(&mut self, width: usize, depth: usize, more: usize) -> Stack<'_> {
        let frames = depth + more + 1;
        self.states.resize(frames.max(self.states.len()), StateId::new(0));
        self.nodes.resize((AT_HAND + frames * width).max(self.nodes.len()), NodeId::new(0));
        Stack { states: &mut self.states, nodes: &mut self.nodes, width, depth }
    }
}

pub(super) struct Stack<'a> {
    states: &'a mut [StateId],
    nodes: &'a mut [NodeId],
    width: usize,
    pub depth: usize,
}

impl Stack<'_> {
    #[inline(always)]
    fn base(&self) -> usize {
        AT_HAND + self.depth * self.width
    }

    #[inline(always)]
    pub fn state(&self) -> StateId {
        self.states[self.depth]
    }

    /// The parameters of the top state are the first of these.
    #[inline(always)]
    pub fn params(&self) -> &[NodeId] {
        &self.nodes[self.base()..]
    }

    #[inline(always)]
    pub fn at_hand(&mut self) -> &mut [NodeId] {
        &mut self.nodes[..AT_HAND]
    }

    /// What is at hand, and the top frame.
    #[inline(always)]
    pub fn view(&self) -> (&[NodeId], &[NodeId]) {
        (self.nodes, self.params())
    }

    pub fn start(&mut self, state: StateId, params: &[NodeId]) {
        self.states[0] = state;
        self.nodes[AT_HAND..][..params.len()].copy_from_slice(params);
    }

    /// Takes parameters of the top state in hand.
    #[inline(always)]
    pub fn take(&mut self, gather: &Gather) {
        self.copy(gather, 0);
    }

    #[inline(always)]
    pub fn push(&mut self, state: StateId, gather: &Gather) {
        self.copy(gather, self.base() + self.width);
        self.depth += 1;
        self.states[self.depth] = state;
    }

    #[inline(always)]
    fn copy(&mut self, gather: &Gather, mut to: usize) {
        let base = self.base();
        for cells in &gather.0 {
            let nodes = cells.map(|cell| {
                self.nodes[usize::from(cell.offset) + (base & cell.frame_mask as usize)]
            });
            self.nodes[to..to + LANES].copy_from_slice(&nodes);
            to += LANES;
        }
    }
}
