//! While there is only one stack, the LR driver runs on top of the graph-structured one.

use hrg_core::{Budget, Limit};

use super::Run;
use super::spans::Derived;
use crate::forest::{Keep, NodeId};
use crate::ids::{Position, StateId};
use crate::lr::{Actions, Driver};
use crate::tokens::Tokens;

pub(super) struct Shortcut<'a> {
    driver: Driver<'a>,
    /// The forest node for each of the driver's states but the lowest, if a forest is kept.
    labels: Vec<NodeId>,
}

impl<'a> Shortcut<'a> {
    pub fn new(actions: &'a Actions) -> Self {
        Self { driver: Driver::new(actions), labels: Vec::new() }
    }

    /// Takes a run with at most one shift as far as the driver goes. Returns the root if that is
    /// to the end, and otherwise leaves the run before the token at which the driver stopped.
    pub fn take(
        &mut self,
        run: &mut Run<'_>,
        tokens: &Tokens,
        budget: &mut Budget,
    ) -> Result<Option<NodeId>, Limit> {
        let start = run.shifts.first().copied();
        if let Some((below, state)) = start {
            self.driver.restart(run.stack[below].state, state);
        }
        self.labels.clear();
        let has_forest = run.spans.arena.keep != Keep::Nothing;
        let stop = match has_forest {
            true => self.driver.run::<true>(tokens, run.at, budget)?,
            false => self.driver.run::<false>(tokens, run.at, budget)?,
        };
        if stop == Some(run.at) {
            return Ok(None);
        }
        if has_forest {
            self.labels.extend(start.map(|_| run.last_leaf(tokens)));
            self.replay(run, tokens, budget)?;
        }
        let label = |index: usize| self.labels.get(index).copied().unwrap_or(NodeId::NONE);
        let Some(stop) = stop else { return Ok(Some(label(0))) };

        let bottom = start.map(|shift| shift.0);
        let mut below =
            bottom.unwrap_or_else(|| run.stack.add_vertex(StateId::START, Position::START));
        let mut states = self.driver.states().skip(1).enumerate().peekable();
        while let Some((index, state)) = states.next() {
            if states.peek().is_none() {
                run.shifts.splice(.., [(below, state)]);
                break;
            }
            // Only the forest needs levels.
            let level =
                if has_forest { run.spans.arena[label(index)].end } else { Position::START };
            let vertex = run.stack.add_vertex(state, level);
            run.stack.link(vertex, below, label(index));
            below = vertex;
        }
        run.at = stop;
        Ok(None)
    }

    /// Builds the forest nodes for the driver's moves.
    fn replay(
        &mut self,
        run: &mut Run<'_>,
        tokens: &Tokens,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let (grammar, spans, mut at) = (run.grammar, &mut run.spans, run.at);
        for step in &self.driver.log {
            budget.spend(1)?;
            budget.hold(spans.memory())?;
            let (end, Some(mut item)) = (Position::new(at), step.reduction()) else {
                self.labels.push(spans.leaf(tokens.get(at), at));
                spans.forget();
                at += 1;
                continue;
            };
            let mut node = spans.empty(Derived::popped_to(grammar, item), end);
            for left in self.labels.drain(self.labels.len() - grammar.dot(item)..).rev() {
                item = item.previous();
                let symbol = Derived::popped_to(grammar, item).symbol();
                let right = node;
                node = match symbol {
                    None if right == NodeId::NONE => left,
                    _ => {
                        let parent = spans.arena.node(symbol, spans.arena[left].start, end);
                        spans.arena.pack(parent, left, right);
                        parent
                    }
                };
            }
            self.labels.push(node);
        }
        Ok(())
    }
}
