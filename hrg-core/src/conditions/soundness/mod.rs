//! Decides whether a process can deadlock, or bring two tokens to one flow.
//!
//! 1. [`kernel`] removes the blocks. Of most processes that leaves one flow.
//! 2. [`game`] plays the token game on the rest, for a time in proportion to its size.
//! 3. If that was too short, a kernel whose gateways are well nested is taken as sound.
//! 4. Otherwise the game goes on, up to its end or its first flaw.
//!
//! [`blame`] reads from a run that goes wrong which gateways made it so.

mod blame;
mod game;
mod kernel;
mod state;

use game::Game;
use kernel::Kernel;
use serde::{Deserialize, Serialize};

use super::digraph::{Digraph, Side};
use super::dominators::Dominators;
use super::handles::handles;
use super::loops::{leaks, on_short_cycles};
use crate::{Budget, Limit, NodeId};

/// The work of the first turn of the game: this much, and so much more for each flow of the kernel.
const FIRST_TURN: [usize; 2] = [100_000, 32];

/// A way in which a run goes wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Flaw {
    /// A parallel join waits for a path that a choice has left out. Both are blamed.
    LeftOut,
    /// A join waits for ever, and a loop comes back to it on only some of its paths.
    LoopedBack,
    /// A join waits for ever, for another reason.
    Stuck,
    /// Two tokens from one split pass an exclusive join. Both are blamed.
    Merged,
    /// Two tokens from one split pass an inclusive join, one by one. Both are blamed.
    Ungathered,
    /// A loop comes back to a split, and starts a path that is still running.
    Restarted,
}

/// A flaw, with the nodes to blame.
pub(super) type Found = (Flaw, Vec<NodeId>);

/// How a node takes tokens and gives them. One that no flow leaves is an end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Gate {
    /// From one flow, and to one.
    Xor,
    /// From all, and to all.
    And,
    /// From all that can still bring one, and to any but none.
    Or,
    /// An end that takes all tokens of the process with it.
    Stop,
}

/// There is at least one if the process is unsound. That presumes a path from a start to each node,
/// and on to an end.
pub(super) fn flaws(
    digraph: &Digraph,
    gates: Vec<Gate>,
    starts: Vec<NodeId>,
    budget: &mut Budget,
) -> Result<Vec<Found>, Limit> {
    if gates.iter().all(|&gate| matches!(gate, Gate::Xor | Gate::Stop)) {
        return Ok(Vec::new());
    }
    let (kernel, mut found) = Kernel::new(digraph, gates, starts, budget)?;
    let mut game = Game::new(&kernel);
    let turn = FIRST_TURN[0] + FIRST_TURN[1] * kernel.flows.len();
    let is_over = game.play(budget, |game| game.work > turn)?;
    if !is_over && found.is_empty() && game.found.is_empty() && !is_well_nested(&kernel, budget)? {
        game.play(budget, |game| !game.found.is_empty())?;
    }
    found.append(&mut game.found);
    // A token that another flaw has left over gets stuck somewhere.
    if found.iter().any(|(flaw, _)| *flaw != Flaw::Stuck) {
        found.retain(|(flaw, _)| *flaw != Flaw::Stuck);
    }
    found.sort_unstable();
    Ok(found)
}

/// Whether it meets `Resplit`, `Rejoined`, `Sealed` and `Unpaired`. That this implies soundness is
/// tested, and not proven.
fn is_well_nested(kernel: &Kernel, budget: &mut Budget) -> Result<bool, Limit> {
    use Gate::{And, Or, Xor};
    let Kernel { digraph, gates, starts, .. } = kernel;
    let all = |kinds: &[Gate]| -> Vec<NodeId> {
        digraph.nodes().filter(|node| kinds.contains(&gates[node.index()])).collect()
    };
    let ends: Vec<_> = digraph.nodes().filter(|&end| kernel.degree(end, Side::Out) == 0).collect();
    let forwards = Dominators::new(digraph, starts, Side::Out);
    let backwards = Dominators::new(digraph, &ends, Side::In);
    Ok(on_short_cycles(digraph, Side::Out, &forwards, all(&[And, Or])).is_empty()
        && on_short_cycles(digraph, Side::In, &backwards, all(&[And, Or])).is_empty()
        && leaks(digraph, [&forwards, &backwards], &all(&[Or]), budget)?.is_empty()
        && handles(digraph, [&all(&[Xor, Or]), &all(&[And])], [&ends, starts], budget)?.is_empty()
        && handles(digraph, [&all(&[And, Or]), &all(&[Xor])], [&[]; 2], budget)?.is_empty())
}
