//! The parse stack, in frames of one width.
//!
//! A move copies a few nodes from here to there. It copies at least four, used or not, since loops
//! of varying length would cost more in mispredicted branches than all the rest.

use hrg_core::NodeId;

use crate::generator::{Param, Source, StateId};

/// The nodes that every move copies.
pub(super) const FEW: usize = 4;

/// So many nodes that any parameter or position is an index, with no check.
pub(super) type Nodes = [NodeId; 256];

/// Where each of some nodes is copied from.
#[derive(Clone, Debug)]
pub(super) struct Gather<T> {
    first: [T; FEW],
    more: Box<[T]>,
}

impl<T: Copy> Gather<T> {
    pub fn new(sources: impl IntoIterator<Item = T>, padding: T) -> Self {
        let mut sources = sources.into_iter().fuse();
        Self {
            first: std::array::from_fn(|_| sources.next().unwrap_or(padding)),
            more: sources.collect(),
        }
    }

    /// Its sources, padded to at least [`FEW`].
    pub fn iter(&self) -> impl Iterator<Item = T> {
        self.first.iter().chain(&self.more).copied()
    }

    /// Its sources, padded to [`FEW`], unless there are more.
    pub fn few(&self) -> Option<[T; FEW]> {
        self.more.is_empty().then_some(self.first)
    }
}

/// A transition. Its sources count from the top frame, after which stand the literal's nodes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Hop {
    pub target: StateId,
    pub sources: [u8; FEW],
    /// The source of the target's anchor, if it `looks` for an edge.
    pub anchor: u8,
    pub looks: bool,
}

/// The width of a frame for this many parameters.
pub(super) fn width(params: usize) -> usize {
    params.max(FEW)
}

#[derive(Debug, Default)]
pub(super) struct Memory {
    at_hand: Option<Box<Nodes>>,
    states: Vec<StateId>,
    params: Vec<NodeId>,
}

impl Memory {
    pub fn size(&self) -> usize {
        size_of_val(&self.states[..]) + size_of_val(&self.params[..])
    }

    pub fn start(&mut self, state: StateId, params: &[NodeId]) {
        self.states.clear();
        self.states.push(state);
        self.params.clear();
        self.params.extend_from_slice(params);
    }

    /// The stack with its top at `depth`, and room for `more` frames.
    pub fn stack(&mut self, width: usize, depth: usize, more: usize) -> Stack<'_> {
        let frames = depth + more + 1;
        let at_hand = self.at_hand.get_or_insert_with(|| Box::new([NodeId::new(0); 256]));
        self.states.resize(frames.max(self.states.len()), StateId::new(0));
        self.params.resize((frames * width + at_hand.len()).max(self.params.len()), NodeId::new(0));
        Stack {
            at_hand,
            state: self.states[depth],
            depth,
            states: &mut self.states,
            params: &mut self.params,
            width,
            base: depth * width,
        }
    }
}

pub(super) struct Stack<'a> {
    /// The nodes of the edge that is shifted, or of the rule that is reduced.
    pub at_hand: &'a mut Nodes,
    pub state: StateId,
    pub depth: usize,
    states: &'a mut [StateId],
    params: &'a mut [NodeId],
    width: usize,
    /// Where the top frame begins.
    base: usize,
}

impl Stack<'_> {
    /// The parameters of the top state are the first of these.
    #[inline(always)]
    pub fn params(&self) -> &Nodes {
        let params = self.params[self.base..].first_chunk();
        params.expect("the memory has room past its last frame")
    }

    /// A copy that a loop can keep in registers. [`Self::go_to`] catches up with it.
    #[inline(always)]
    pub fn reborrow(&mut self) -> Stack<'_> {
        Stack { at_hand: self.at_hand, states: self.states, params: self.params, ..*self }
    }

    #[inline(always)]
    pub fn go_to(&mut self, depth: usize) {
        (self.depth, self.base, self.state) = (depth, depth * self.width, self.states[depth]);
    }

    #[inline(always)]
    pub fn state_below(&self, frames: usize) -> StateId {
        self.states[self.depth - frames]
    }

    /// These parameters of the top state.
    #[inline(always)]
    pub fn some(&self, [a, b, c, d]: &[u8; FEW]) -> [NodeId; FEW] {
        let param = |at: &u8| self.params()[usize::from(*at)];
        [param(a), param(b), param(c), param(d)]
    }

    /// Gives the next frame its parameters for a literal with these nodes, and tells its anchor.
    #[inline(always)]
    pub fn fill<const N: usize>(&mut self, hop: &Hop, literal: [NodeId; N]) -> NodeId {
        let frames: &mut [NodeId; 256 + FEW] =
            self.params[self.base..].first_chunk_mut().expect("the memory has room");
        let next = usize::from(self.width as u8);
        frames[next..][..N].copy_from_slice(&literal);
        let node = |source: u8| frames[usize::from(source)];
        let (anchor, [a, b, c, d]) = (node(hop.anchor), &hop.sources);
        let params = [node(*a), node(*b), node(*c), node(*d)];
        frames[next..][..FEW].copy_from_slice(&params);
        anchor
    }

    /// Makes the next frame the top one.
    #[inline(always)]
    pub fn enter(&mut self, state: StateId) {
        (self.depth, self.base) = (self.depth + 1, self.base + self.width);
        (self.state, self.states[self.depth]) = (state, state);
    }

    /// Takes parameters of the top state in hand.
    #[inline(always)]
    pub fn take(&mut self, gather: &Gather<Param>) {
        let params = self.params();
        let [a, b, c, d] = gather.first;
        let first = [params[a.index()], params[b.index()], params[c.index()], params[d.index()]];
        self.at_hand[..FEW].copy_from_slice(&first);
        for (&param, at) in gather.more.iter().zip(FEW..) {
            self.at_hand[at] = self.params()[param.index()];
        }
    }

    #[inline(always)]
    pub fn pop(&mut self, frames: usize) {
        self.depth -= frames;
        self.base -= frames * self.width;
        self.state = self.states[self.depth];
    }

    #[inline(always)]
    pub fn push(&mut self, state: StateId, gather: &Gather<Source>) {
        let next = self.base + self.width;
        let [a, b, c, d] = gather.first;
        let first = [self.node(a), self.node(b), self.node(c), self.node(d)];
        self.params[next..next + FEW].copy_from_slice(&first);
        for (&source, at) in gather.more.iter().zip(next + FEW..) {
            self.params[at] = self.node(source);
        }
        self.enter(state);
    }

    #[inline(always)]
    fn node(&self, source: Source) -> NodeId {
        let (is_param, at) = match source {
            Source::Param(param) => (true, param.index()),
            Source::Position(position) => (false, usize::from(position)),
        };
        std::hint::select_unpredictable(is_param, self.params(), self.at_hand)[at]
    }
}
