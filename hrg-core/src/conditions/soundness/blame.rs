//! Finds in a run that goes wrong the gateways that made it so.

use std::cell::OnceCell;

use hashbrown::{HashMap, HashSet};
use itertools::Itertools;

use super::kernel::{Flow, Kernel};
use super::state::{Horizon, Move, State};
use super::{Flaw, Found, Gate};
use crate::NodeId;
use crate::conditions::digraph::Side;
use crate::conditions::dominators::Dominators;
use crate::conditions::loops::on_short_cycles;

/// Explains the runs that end with tokens waiting at joins.
pub(super) struct Waiting<'a> {
    kernel: &'a Kernel,
    /// The nodes that a loop comes back to on only some of their paths.
    looped: OnceCell<HashSet<NodeId>>,
}

impl<'a> Waiting<'a> {
    pub fn new(kernel: &'a Kernel) -> Self {
        Self { kernel, looped: OnceCell::new() }
    }

    /// Blames the first of `joins` whose wait has a cause of its own. There must be a join.
    pub fn blame(&self, run: &[&State], joins: &[NodeId], horizon: &mut Horizon<'_>) -> Found {
        let explain = |&join: &NodeId| match self.fatal_choice(run, join, horizon) {
            Some(choice) => Some((Flaw::LeftOut, vec![choice, join])),
            None => self.is_looped(join).then(|| (Flaw::LoopedBack, vec![join])),
        };
        joins.iter().find_map(explain).unwrap_or_else(|| (Flaw::Stuck, vec![joins[0]]))
    }

    /// The choice after which no token could come any more to a flow that a parallel join waits for.
    fn fatal_choice(
        &self,
        run: &[&State],
        join: NodeId,
        horizon: &mut Horizon<'_>,
    ) -> Option<NodeId> {
        let (kernel, tokens) = (self.kernel, &run.last()?.tokens);
        (kernel.gate(join) == Gate::And).then_some(())?;
        let empty = kernel.at(join, Side::In).filter(|flow| tokens.binary_search(flow).is_err());
        // The horizon only shrinks as a run goes on.
        let hopeful = run.partition_point(|state| {
            horizon.look(state.tokens.iter().copied());
            empty.clone().all(|flow| horizon.has(flow))
        });
        let node = run.get(hopeful).filter(|_| hopeful > 0)?.last.node;
        (kernel.gate(node) != Gate::And).then_some(node)
    }

    fn is_looped(&self, join: NodeId) -> bool {
        let Kernel { digraph, starts, .. } = self.kernel;
        let all = || {
            let tree = Dominators::new(digraph, starts, Side::Out);
            HashSet::from_iter(on_short_cycles(
                digraph,
                Side::Out,
                &tree,
                digraph.nodes().collect(),
            ))
        };
        self.looped.get_or_init(all).contains(&join)
    }
}

/// Explains a run whose last move gives a token to a flow that has one.
///
/// The two tokens are followed back to the join that they entered by different flows. Either the
/// first led to the second, round a loop, or a split started both.
pub(super) fn doubling(kernel: &Kernel, moves: &[&Move], flow: Flow) -> Found {
    // For each move, the moves that gave it its tokens.
    let (mut causes, mut givers) = (Vec::<Vec<usize>>::new(), HashMap::<Flow, usize>::new());
    let mut first = 0;
    for (at, it) in moves.iter().enumerate() {
        causes.push(it.taken.iter().map(|flow| givers[flow]).collect());
        first = givers.get(&flow).copied().unwrap_or_default();
        givers.extend(it.given.iter().map(|&flow| (flow, at)));
    }
    let back = |&[a, b]: &[usize; 2]| {
        (moves[a].taken == moves[b].taken).then_some(())?;
        Some([*causes[a].first()?, *causes[b].first()?])
    };
    let shared = std::iter::successors(Some([first, moves.len() - 1]), back).collect_vec();
    let [earlier, later] = shared[shared.len() - 1];
    let [before_earlier, before_later] = [earlier, later].map(|last| {
        let mut is_cause = vec![false; moves.len()];
        is_cause[last] = true;
        for at in (0..=last).rev() {
            if is_cause[at] {
                causes[at].iter().for_each(|&cause| is_cause[cause] = true);
            }
        }
        is_cause
    });
    if let Some(&[split, _]) = shared.iter().find(|&&[it, _]| before_later[it]) {
        return (Flaw::Restarted, vec![moves[split].node]);
    }
    let split =
        (0..earlier).rfind(|&at| before_earlier[at] && before_later[at]).unwrap_or_default();
    let join = moves[later].node;
    let flaw = if kernel.gate(join) == Gate::Or { Flaw::Ungathered } else { Flaw::Merged };
    (flaw, vec![moves[split].node, join])
}
