//! The token game, with the inclusive join of BPMN 2.0.
//!
//! Where no other token can get in the way of a move, that move is the only one tried: it is a
//! stubborn set (Valmari, *Stubborn Sets for Reduced State Space Generation*). So parallel paths
//! are played one after another, and not in every order.
//!
//! A run that never ends needs no search of its own. Each node has a path to an end, so it could
//! send token after token there, and two of them would meet.

use std::rc::Rc;

use hashbrown::HashSet;
use itertools::Itertools;

use super::blame::{self, Waiting};
use super::kernel::{Flow, Kernel};
use super::state::{Flows, Horizon, Move, State, StateId};
use super::{Found, Gate};
use crate::conditions::digraph::Side;
use crate::{Budget, Limit, MOST_FAULTS, NodeId};

/// About what a [`Firing`] holds, with its iterator.
const FIRING_BYTES: usize = 400;

/// The moves in which a node takes some tokens. They are made one at a time, since an inclusive
/// split may have more than could ever be listed.
struct Firing<'a> {
    before: Option<StateId>,
    node: NodeId,
    taken: Flows,
    gifts: Box<dyn Iterator<Item = Vec<Flow>> + 'a>,
}

pub(super) struct Game<'a> {
    kernel: &'a Kernel,
    states: Vec<State>,
    seen: HashSet<Rc<[Flow]>>,
    pending: Vec<Firing<'a>>,
    horizon: Horizon<'a>,
    waiting: Waiting<'a>,
    /// For each node, whether a path leads from it to an inclusive join.
    is_watched: Vec<bool>,
    has_fired: Vec<bool>,
    /// For each node, whether a flaw was found at it.
    is_flawed: Vec<bool>,
    /// The states in which only a stop ends the wait at a join.
    stopped: Vec<StateId>,
    bytes: usize,
    pub work: usize,
    pub found: Vec<Found>,
}

impl<'a> Game<'a> {
    pub fn new(kernel: &'a Kernel) -> Self {
        let joins = kernel.digraph.nodes().filter(|&node| kernel.is_inclusive_join(node));
        let mut game = Self {
            kernel,
            states: Vec::new(),
            seen: HashSet::new(),
            pending: Vec::new(),
            horizon: Horizon::new(kernel),
            waiting: Waiting::new(kernel),
            is_watched: kernel.digraph.flood(&joins.collect_vec(), Side::In),
            has_fired: vec![false; kernel.gates.len()],
            is_flawed: vec![false; kernel.gates.len()],
            stopped: Vec::new(),
            bytes: 0,
            work: 0,
            found: Vec::new(),
        };
        kernel.starts.iter().for_each(|&start| game.fire(None, start, &[]));
        game
    }

    /// Plays on until `is_enough`, and tells whether the game is over.
    pub fn play(
        &mut self,
        budget: &mut Budget,
        is_enough: impl Fn(&Self) -> bool,
    ) -> Result<bool, Limit> {
        while !is_enough(self) && self.found.len() < MOST_FAULTS {
            let work = self.work;
            let Some(Firing { before, node, taken, gifts }) = self.pending.last_mut() else {
                self.blame_dead_joins();
                return Ok(true);
            };
            match gifts.next() {
                Some(given) => {
                    let last = Move { node: *node, taken: taken.clone(), given: given.into() };
                    let before = *before;
                    self.make(before, last);
                }
                None => _ = self.pending.pop(),
            }
            self.work += std::mem::take(&mut self.horizon.work);
            budget.spend(self.work - work)?;
            budget.hold(self.bytes + FIRING_BYTES * self.pending.len())?;
        }
        Ok(false)
    }

    fn expand(&mut self, state: StateId) {
        let (kernel, tokens) = (self.kernel, Rc::clone(&self.states[state.index()].tokens));
        let mut enabled = Vec::new();
        for group in tokens.chunk_by(|&a, &b| kernel.head(a) == kernel.head(b)) {
            let node = kernel.head(group[0]);
            let size = match kernel.gate(node) {
                Gate::Stop if kernel.degree(node, Side::Out) == 0 => continue,
                Gate::Or if self.awaits(node, group, &tokens) => continue,
                Gate::Or => group.len(),
                Gate::And => kernel.degree(node, Side::In),
                Gate::Xor | Gate::Stop => 1,
            };
            for taken in group.chunks_exact(size) {
                if self.is_undisturbed(node, taken, &tokens) {
                    return self.fire(Some(state), node, taken);
                }
                enabled.push((node, taken));
            }
        }
        if enabled.is_empty() && !tokens.is_empty() {
            self.halt(state);
        }
        enabled.into_iter().for_each(|(node, taken)| self.fire(Some(state), node, taken));
    }

    /// Whether a token can come to an empty flow into an inclusive join, and to no `filled` one.
    fn awaits(&mut self, join: NodeId, filled: &[Flow], tokens: &[Flow]) -> bool {
        let kernel = self.kernel;
        if filled.len() == tokens.len() || filled.len() == kernel.degree(join, Side::In) {
            return false;
        }
        let (mut is_before, mut pending) = (HashSet::<NodeId>::from([join]), Vec::new());
        let mut spread = |flows: &mut dyn Iterator<Item = Flow>| {
            pending.extend(flows);
            let mut holds_token = false;
            while let Some(flow) = pending.pop() {
                self.work += 1;
                holds_token |= kernel.head(flow) != join && tokens.binary_search(&flow).is_ok();
                if is_before.insert(kernel.tail(flow)) {
                    pending.extend(kernel.at(kernel.tail(flow), Side::In));
                }
            }
            holds_token
        };
        // The second search stops at what the first has seen.
        spread(&mut filled.iter().copied());
        spread(&mut kernel.at(join, Side::In))
    }

    /// Whether no run of the other tokens is lost if `node` takes these first. One would be if it
    /// brought a second token to their flows, or fired an inclusive join that the move bears on.
    fn is_undisturbed(&mut self, node: NodeId, taken: &[Flow], tokens: &[Flow]) -> bool {
        let kernel = self.kernel;
        if taken.len() == tokens.len() {
            return true;
        }
        self.horizon.look(tokens.iter().copied().filter(|it| taken.binary_search(it).is_err()));
        let gathers = |&flow: &Flow| kernel.is_inclusive_join(kernel.head(flow));
        let is_followed = taken.iter().any(|&flow| self.horizon.has(flow));
        let is_awaited = self.is_watched[node.index()] && self.horizon.flows.iter().any(gathers);
        !is_followed && !is_awaited
    }

    fn fire(&mut self, before: Option<StateId>, node: NodeId, taken: &[Flow]) {
        self.has_fired[node.index()] = true;
        let exits = self.kernel.at(node, Side::Out);
        let count = exits.clone().count();
        let sizes = match self.kernel.gate(node) {
            Gate::And => count..=count,
            Gate::Or => count.min(1)..=count,
            Gate::Xor | Gate::Stop => count.min(1)..=count.min(1),
        };
        let gifts = Box::new(sizes.flat_map(move |size| exits.clone().combinations(size)));
        self.work += 1;
        self.pending.push(Firing { before, node, taken: taken.into(), gifts });
    }

    fn make(&mut self, before: Option<StateId>, last: Move) {
        let old = before.map_or(&[][..], |state| &self.states[state.index()].tokens);
        let kept = old.iter().filter(|flow| last.taken.binary_search(flow).is_err());
        let tokens: Rc<[Flow]> = kept.merge(&last.given).copied().collect();
        self.work += 1 + tokens.len();
        if let Some(&[flow, _]) = tokens.windows(2).find(|pair| pair[0] == pair[1]) {
            if !std::mem::replace(&mut self.is_flawed[last.node.index()], true) {
                let run = run_to(&self.states, before);
                let moves = run.iter().map(|state| &state.last).chain([&last]).collect_vec();
                self.work += moves.len();
                self.found.push(blame::doubling(self.kernel, &moves, flow));
            }
            // With no other token about, what follows does not depend on how this flaw is mended.
            if tokens.len() == 2 {
                self.make(None, Move { taken: Flows::new(), ..last });
            }
        } else if self.seen.insert(Rc::clone(&tokens)) {
            self.bytes += 2 * size_of::<State>() + 64 + 2 * size_of_val(&*tokens);
            self.states.push(State { tokens, last, before });
            self.expand(StateId::new(self.states.len() - 1));
        }
    }

    /// The nodes at which the tokens of a state wait, those with the longest way to go first.
    fn joins(&self, state: StateId) -> Vec<NodeId> {
        let tokens = self.states[state.index()].tokens.iter().rev();
        tokens.map(|&flow| self.kernel.head(flow)).dedup().collect()
    }

    /// Takes note of a state with tokens and no move.
    fn halt(&mut self, state: StateId) {
        let joins = self.joins(state);
        if joins.iter().any(|&node| self.kernel.gate(node) == Gate::Stop) {
            return self.stopped.push(state);
        }
        self.blame_wait(state, &joins);
        // With no other token about, what follows does not depend on how this flaw is mended.
        if let [join] = joins[..] {
            self.fire(None, join, &[]);
        }
    }

    fn blame_wait(&mut self, state: StateId, joins: &[NodeId]) {
        if !joins.is_empty() && !joins.iter().any(|join| self.is_flawed[join.index()]) {
            let run = run_to(&self.states, Some(state));
            let (flaw, nodes) = self.waiting.blame(&run, joins, &mut self.horizon);
            self.work += run.len();
            nodes.last().into_iter().for_each(|join| self.is_flawed[join.index()] = true);
            self.found.push((flaw, nodes));
        }
    }

    /// A stop does not excuse a join that fires in no run. A flaw may have cut the runs short in
    /// which it would.
    fn blame_dead_joins(&mut self) {
        if self.found.is_empty() {
            for state in std::mem::take(&mut self.stopped) {
                let mut joins = self.joins(state);
                joins.retain(|&it| {
                    self.kernel.gate(it) != Gate::Stop && !self.has_fired[it.index()]
                });
                self.blame_wait(state, &joins);
            }
        }
    }
}

fn run_to(states: &[State], last: Option<StateId>) -> Vec<&State> {
    let state = |id: Option<StateId>| id.map(|id| &states[id.index()]);
    let mut run = std::iter::successors(state(last), |it| state(it.before)).collect_vec();
    run.reverse();
    run
}
