//! Shrinks a process, by rules that keep it sound or unsound.
//!
//! The rules are those for blocks in Sadiq and Orlowska, *Analyzing Process Models Using Graph
//! Reduction Techniques*, with more for loops and ends. None merges two gateways, so that a flaw of
//! the kernel has the same gateways to blame in the process.

use hashbrown::HashSet;

use super::{Flaw, Found, Gate};
use crate::conditions::digraph::{Digraph, Side};
use crate::{Budget, EdgeId, Limit, NodeId};

/// A flow of the kernel.
pub(super) type Flow = EdgeId;

/// What is left of a process. Its nodes keep their ids.
pub(super) struct Kernel {
    pub gates: Vec<Gate>,
    pub starts: Vec<NodeId>,
    /// The tail and the head of each. Those into one node stand together, and the nodes with the
    /// shortest way to go come first.
    pub flows: Vec<[NodeId; 2]>,
    pub digraph: Digraph,
}

impl Kernel {
    /// With the blocks whose gateways do not match. Each of these is removed as if they did.
    pub fn new(
        digraph: &Digraph,
        gates: Vec<Gate>,
        starts: Vec<NodeId>,
        budget: &mut Budget,
    ) -> Result<(Self, Vec<Found>), Limit> {
        let mut shrinking = Shrinking::new(digraph, &gates, &starts);
        budget.hold(64 * shrinking.flows.capacity())?;
        shrinking.run(budget)?;
        shrinking.drop_stops(digraph, budget)?;
        let Shrinking { flows, twins, found, .. } = shrinking;
        let mut flows: Vec<_> = flows.into_iter().chain(twins).collect();
        flows.sort_unstable();
        let heights = heights(&Digraph::of_arrows(gates.len(), flows.iter().copied()), &starts);
        flows.sort_by_key(|&[_, head]| (heights[head.index()], head));
        let digraph = Digraph::of_arrows(gates.len(), flows.iter().copied());
        Ok((Self { gates, starts, flows, digraph }, found))
    }

    pub fn gate(&self, node: NodeId) -> Gate {
        self.gates[node.index()]
    }

    pub fn tail(&self, flow: Flow) -> NodeId {
        self.flows[flow.index()][0]
    }

    pub fn head(&self, flow: Flow) -> NodeId {
        self.flows[flow.index()][1]
    }

    /// In ascending order.
    pub fn at(&self, node: NodeId, side: Side) -> impl Iterator<Item = Flow> + Clone + '_ {
        self.digraph.arcs(node, side).iter().map(|arc| arc.edge)
    }

    pub fn degree(&self, node: NodeId, side: Side) -> usize {
        self.digraph.arcs(node, side).len()
    }

    pub fn is_inclusive_join(&self, node: NodeId) -> bool {
        self.gate(node) == Gate::Or && self.degree(node, Side::In) > 1
    }
}

/// For each node, the longest way on from it that closes no loop.
fn heights(digraph: &Digraph, starts: &[NodeId]) -> Vec<u32> {
    let mut heights = vec![0; digraph.node_count()];
    for node in digraph.search(starts, Side::Out, &|_| true).postorder {
        let below = digraph.arcs(node, Side::Out).iter().map(|arc| heights[arc.other.index()]);
        heights[node.index()] = 1 + below.max().unwrap_or(0);
    }
    heights
}

/// The flows on one side of a node.
#[derive(Clone, Copy, Default)]
struct Fan {
    degree: u32,
    /// The exclusive or of their other ends, which names the end of a sole flow.
    others: usize,
}

struct Shrinking<'a> {
    gates: &'a [Gate],
    flows: HashSet<[NodeId; 2]>,
    /// The flows that run beside one of `flows`, and have to stay.
    twins: Vec<[NodeId; 2]>,
    fans: Vec<[Fan; 2]>,
    /// For each node, an end that it leads to, or once did.
    ends: Vec<Option<NodeId>>,
    has_stop: bool,
    pending: Vec<NodeId>,
    found: Vec<Found>,
}

impl<'a> Shrinking<'a> {
    /// It leaves out what no start leads to, and the flows into a start. Other conditions tell of those.
    fn new(digraph: &Digraph, gates: &'a [Gate], starts: &[NodeId]) -> Self {
        let mut this = Self {
            gates,
            flows: HashSet::new(),
            twins: Vec::new(),
            fans: vec![Default::default(); gates.len()],
            ends: vec![None; gates.len()],
            has_stop: gates.contains(&Gate::Stop),
            pending: Vec::new(),
            found: Vec::new(),
        };
        let mut is_start = vec![false; gates.len()];
        starts.iter().for_each(|start| is_start[start.index()] = true);
        // Most nodes only pass a token on. Each of these has one way in, and so is skipped once.
        let onward = |node| match (digraph.arcs(node, Side::In), digraph.arcs(node, Side::Out)) {
            ([_], [after]) if !after.is_line && !is_start[node.index()] => Some(after.other),
            _ => None,
        };
        let (mut is_seen, mut tails) = (is_start.clone(), starts.to_vec());
        while let Some(tail) = tails.pop() {
            for arc in digraph.arrows(tail, Side::Out) {
                let mut head = arc.other;
                while let Some(next) = onward(head) {
                    head = next;
                }
                if !is_start[head.index()] {
                    this.add([tail, head]);
                }
                if !std::mem::replace(&mut is_seen[head.index()], true) {
                    tails.push(head);
                }
            }
        }
        this
    }

    fn run(&mut self, budget: &mut Budget) -> Result<(), Limit> {
        while let Some(node) = self.pending.pop() {
            budget.spend(1)?;
            self.shrink(node);
        }
        Ok(())
    }

    fn gate(&self, node: NodeId) -> Gate {
        self.gates[node.index()]
    }

    fn degree(&self, node: NodeId, side: Side) -> u32 {
        self.fans[node.index()][side as usize].degree
    }

    fn sole(&self, node: NodeId, side: Side) -> Option<NodeId> {
        let fan = self.fans[node.index()][side as usize];
        (fan.degree == 1).then(|| NodeId::new(fan.others))
    }

    fn count(&mut self, ends @ [tail, head]: [NodeId; 2], change: i32) {
        for (node, side, other) in [(tail, Side::Out, head), (head, Side::In, tail)] {
            let fan = &mut self.fans[node.index()][side as usize];
            fan.degree = fan.degree.wrapping_add_signed(change);
            fan.others ^= other.index();
        }
        self.pending.extend(ends);
    }

    /// A second flow between two gateways closes a block.
    fn add(&mut self, ends @ [tail, head]: [NodeId; 2]) {
        if tail == head && self.gate(tail) == Gate::Xor {
            return self.pending.push(tail);
        }
        if self.flows.insert(ends) {
            return self.count(ends, 1);
        }
        match (self.gate(tail), self.gate(head)) {
            // The join can fire, and a stop may end each run in which it does not.
            (Gate::Or, Gate::And) if self.has_stop => {
                self.twins.push(ends);
                self.count(ends, 1);
            }
            (Gate::Xor | Gate::Or, Gate::And) => self.found.push((Flaw::LeftOut, ends.into())),
            (Gate::And | Gate::Or, Gate::Xor) => self.found.push((Flaw::Merged, ends.into())),
            _ => {}
        }
    }

    fn remove(&mut self, ends: [NodeId; 2]) {
        if self.flows.remove(&ends) {
            self.count(ends, -1);
        }
    }

    fn shrink(&mut self, node: NodeId) {
        let is_end = self.degree(node, Side::Out) == 0 && self.gate(node) != Gate::Stop;
        match (self.sole(node, Side::In), self.sole(node, Side::Out)) {
            (Some(before), Some(after)) => {
                self.remove([before, node]);
                self.remove([node, after]);
                self.add([before, after]);
            }
            // A loop from a choice back to the merge before it.
            (None, Some(after)) if [self.gate(node), self.gate(after)] == [Gate::Xor; 2] => {
                self.remove([after, node]);
            }
            // One end does for all that a split leads to.
            (Some(before), None) if is_end => {
                if let Some(other) = self.ends[before.index()].replace(node)
                    && other != node
                {
                    self.remove([before, other]);
                }
            }
            _ => {}
        }
    }

    /// A token that leaves a choice for a stop might as well wait at the choice, unless an inclusive
    /// join would wait for it there. The choice must keep a way to an end.
    fn drop_stops(&mut self, digraph: &Digraph, budget: &mut Budget) -> Result<(), Limit> {
        let gathers = |node| self.gate(node) == Gate::Or && self.degree(node, Side::In) > 1;
        if !self.has_stop || digraph.nodes().any(gathers) {
            return Ok(());
        }
        let ends = digraph.nodes().filter(|&node| digraph.arcs(node, Side::Out).is_empty());
        let (stops, ends): (Vec<_>, Vec<_>) = ends.partition(|&end| self.gate(end) == Gate::Stop);
        let can_end = digraph.flood(&ends, Side::In);
        for stop in stops {
            if let Some(choice) = self.sole(stop, Side::In)
                && self.gate(choice) == Gate::Xor
                && can_end[choice.index()]
            {
                self.remove([choice, stop]);
            }
        }
        self.run(budget)
    }
}
