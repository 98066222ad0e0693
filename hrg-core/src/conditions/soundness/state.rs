//! A state of the token game, and where its tokens may yet come.

use std::rc::Rc;

use smallvec::SmallVec;

use super::Gate;
use super::kernel::{Flow, Kernel};
use crate::NodeId;
use crate::conditions::digraph::Side;

crate::id!(pub(super) StateId(u32));

/// In ascending order.
pub(super) type Flows = SmallVec<[Flow; 4]>;

/// A node takes tokens from some flows, and gives tokens to others.
#[derive(Clone)]
pub(super) struct Move {
    pub node: NodeId,
    pub taken: Flows,
    pub given: Flows,
}

pub(super) struct State {
    /// The flows that have a token, in ascending order.
    pub tokens: Rc<[Flow]>,
    /// The move that first led here.
    pub last: Move,
    pub before: Option<StateId>,
}

/// The flows that some tokens are on or may yet come to, if each choice went every way at once.
pub(super) struct Horizon<'a> {
    kernel: &'a Kernel,
    pub flows: Vec<Flow>,
    has: Vec<bool>,
    /// For each node, how many of `flows` enter it.
    arrivals: Vec<usize>,
    pub work: usize,
}

impl<'a> Horizon<'a> {
    pub fn new(kernel: &'a Kernel) -> Self {
        let (has, arrivals) = (vec![false; kernel.flows.len()], vec![0; kernel.gates.len()]);
        Self { kernel, flows: Vec::new(), has, arrivals, work: 0 }
    }

    pub fn look(&mut self, tokens: impl Iterator<Item = Flow>) {
        let kernel = self.kernel;
        for flow in self.flows.drain(..) {
            (self.has[flow.index()], self.arrivals[kernel.head(flow).index()]) = (false, 0);
        }
        self.extend(tokens);
        let mut done = 0;
        while let Some(&flow) = self.flows.get(done) {
            let node = kernel.head(flow);
            let needed =
                if kernel.gate(node) == Gate::And { kernel.degree(node, Side::In) } else { 1 };
            self.arrivals[node.index()] += 1;
            if self.arrivals[node.index()] == needed {
                self.extend(kernel.at(node, Side::Out));
            }
            done += 1;
        }
        self.work += done;
    }

    fn extend(&mut self, flows: impl Iterator<Item = Flow>) {
        self.flows
            .extend(flows.filter(|flow| !std::mem::replace(&mut self.has[flow.index()], true)));
    }

    pub fn has(&self, flow: Flow) -> bool {
        self.has[flow.index()]
    }
}
