//! The right-nulled GLR parser with its table. Engines that build no forest fall back on it.

use hrg_core::{Budget, Limit};

use super::{RightNulled, Run};
use crate::failure::Failure;
use crate::forest::{Arena, Forest, Keep, NodeId};
use crate::grammar::{Conflicts, Grammar};
use crate::lr::{Actions, Class, Driver, LrTable, Ties};
use crate::tokens::Tokens;
use crate::tree::Tree;

#[derive(Debug)]
pub(crate) struct Glr {
    pub actions: Actions,
    /// The table of the parser that Yacc makes, if the grammar is Yacc's and has conflicts.
    settled: Option<Actions>,
}

/// The table in this class. With none, that is LR(1) for a small grammar, since it forks least; and
/// LALR for any other, or where precedence should act as it does in Bison.
pub(crate) fn table_for_general<'g>(
    grammar: &'g Grammar,
    class: Option<Class>,
    ties: Ties,
    budget: &mut Budget,
) -> Result<LrTable<'g>, Limit> {
    const SMALL: usize = 100;
    let table = LrTable::build(grammar, class.unwrap_or(Class::Lalr), ties, budget)?;
    if class.is_some() || grammar.has_precedence() || table.states() > SMALL {
        return Ok(table);
    }
    let mut limits = budget.limits().clone();
    limits.states = limits.states.min(10 * SMALL);
    Ok(LrTable::build(grammar, Class::Lr1, ties, &mut Budget::new(&limits)).unwrap_or(table))
}

impl Glr {
    pub fn new(
        grammar: &Grammar,
        class: Option<Class>,
        ties: Ties,
        resolved: bool,
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        let table = table_for_general(grammar, class, ties, budget)?;
        let actions = table.right_nulled(resolved, budget)?;
        let is_ranked = grammar.conflicts != Conflicts::Open && table.conflict_count() > 0;
        let mut settled = is_ranked.then_some(table.actions);
        settled.iter_mut().for_each(Actions::settle);
        Ok(Self { actions, settled })
    }

    pub fn recognise(
        &self,
        grammar: &Grammar,
        tokens: &Tokens,
        budget: &mut Budget,
    ) -> Result<(), Failure> {
        if self.actions.glides(grammar, tokens, budget)? {
            return Ok(());
        }
        self.run(grammar, tokens, Keep::Nothing, budget).map(drop)
    }

    pub fn tree(
        &self,
        grammar: &Grammar,
        tokens: &Tokens,
        budget: &mut Budget,
    ) -> Result<Tree, Failure> {
        // A log of the driver's moves is much smaller than a forest, and often all that is needed.
        if !grammar.analysis.can_loop {
            let mut driver = Driver::new(self.settled.as_ref().unwrap_or(&self.actions));
            if driver.run::<true>(tokens, 0, budget)?.is_none() {
                return Ok(driver.into_tree(grammar, budget)?);
            }
        }
        Ok(self.forest(grammar, tokens, Keep::OneTree, budget)?.smallest_tree(budget)?)
    }

    pub fn forest<'g>(
        &self,
        grammar: &'g Grammar,
        tokens: &Tokens,
        keep: Keep,
        budget: &mut Budget,
    ) -> Result<Forest<'g>, Failure> {
        let (arena, root) = self.run(grammar, tokens, keep, budget)?;
        Ok(Forest::new(grammar, arena, root, budget)?)
    }

    fn run(
        &self,
        grammar: &Grammar,
        tokens: &Tokens,
        keep: Keep,
        budget: &mut Budget,
    ) -> Result<(Arena, NodeId), Failure> {
        let (mut run, mut reducer) =
            (Run::new(grammar, &self.actions, keep), RightNulled::default());
        match run.parse(&mut reducer, tokens, true, budget)? {
            Some(root) => Ok((run.into_arena(), root)),
            None => Err(run.rejection(&mut reducer, budget)),
        }
    }
}
