//! Parsing a string.

use hrg_core::{Budget, Limit, Limits};

use super::{Parser, Tables};
use crate::failure::Failure;
use crate::forest::{Arena, Forest, Keep, NodeId};
use crate::gll::RecursiveAutomaton;
use crate::glr::{Recogniser, RightNulled, Run, Variant};
use crate::lr::{Actions, Driver, Ties};
use crate::stats::Stats;
use crate::tokens::Tokens;
use crate::trace::{Configuration, Trace};
use crate::tree::{Order, Tree};

impl<'g> Parser<'g> {
    /// Decides whether the tokens are in the language, and builds nothing.
    pub fn recognise(&self, tokens: &Tokens, limits: &Limits) -> Result<(), Failure> {
        let budget = &mut Budget::new(limits);
        match &self.tables {
            Tables::Ll(table) => table.run(tokens, None, budget),
            Tables::Lr(actions) if actions.glides(self.grammar, tokens, budget)? => Ok(()),
            Tables::Lr(actions) => self.drive::<false>(actions, tokens, budget).map(drop),
            Tables::Pda(parser) => parser.recognise(tokens, limits),
            Tables::Glr => self.glr(Ties::Broken, budget)?.recognise(self.grammar, tokens, budget),
            Tables::Gll(automaton) => descend(automaton, tokens, Keep::Nothing, budget).map(drop),
            Tables::Recogniser(variant, actions) => {
                self.recognise_as(*variant, actions, tokens, budget)
            }
        }
    }

    /// One tree of the tokens. `tomita` and `farshi` only recognise, and then take it from `glr`.
    pub fn parse(&self, tokens: &Tokens, limits: &Limits) -> Result<Tree, Failure> {
        let (grammar, budget) = (self.grammar, &mut Budget::new(limits));
        match &self.tables {
            Tables::Ll(table) => {
                let mut log = Vec::new();
                table.run(tokens, Some(&mut log), budget)?;
                Ok(Tree::derive(grammar, Order::Leftmost, log.into_iter(), budget)?)
            }
            Tables::Lr(actions) => {
                Ok(self.drive::<true>(actions, tokens, budget)?.into_tree(grammar, budget)?)
            }
            Tables::Pda(parser) => parser.tree(grammar, tokens, budget),
            Tables::Gll(automaton) => {
                let (arena, root) = descend(automaton, tokens, Keep::OneTree, budget)?;
                Ok(Forest::new(grammar, arena, root, budget)?.smallest_tree(budget)?)
            }
            Tables::Glr => self.glr(Ties::Broken, budget)?.tree(grammar, tokens, budget),
            Tables::Recogniser(variant, actions) => {
                self.recognise_as(*variant, actions, tokens, budget)?;
                self.glr(Ties::Broken, budget)?.tree(grammar, tokens, budget)
            }
        }
    }

    /// All the trees of the tokens. An engine that builds no forest decides, and then takes it from
    /// `glr`.
    pub fn forest(&self, tokens: &Tokens, limits: &Limits) -> Result<Forest<'g>, Failure> {
        let budget = &mut Budget::new(limits);
        match &self.tables {
            Tables::Gll(automaton) => {
                let (arena, root) = descend(automaton, tokens, Keep::AllTrees, budget)?;
                return Ok(Forest::new(self.grammar, arena, root, budget)?);
            }
            Tables::Glr => {}
            _ => self.recognise(tokens, limits)?,
        }
        let ties = if self.engine.heeds_precedence() { Ties::Broken } else { Ties::Kept };
        self.glr(ties, budget)?.forest(self.grammar, tokens, Keep::AllTrees, budget)
    }

    /// The configurations up to acceptance or the error; for `pda`, those of an accepting run.
    /// `None` if there is no such run, or if the engine has a graph for its stack.
    pub fn trace<'a>(
        &'a self,
        tokens: &'a Tokens,
        limits: &Limits,
    ) -> Option<impl Iterator<Item = Configuration> + use<'a>> {
        match &self.tables {
            Tables::Ll(table) => Some(table.trace(tokens)),
            Tables::Lr(actions) => Some(actions.trace(self.grammar, tokens)),
            Tables::Pda(parser) => Some(Box::new(parser.run(tokens, limits).ok()?) as Trace<'a>),
            _ => None,
        }
    }

    /// The size of the stack graph for these tokens, accepted or not, when the whole of it is
    /// built. `None` if the engine has none.
    pub fn stats(&self, tokens: &Tokens, limits: &Limits) -> Result<Option<Stats>, Limit> {
        let budget = &mut Budget::new(limits);
        Ok(match &self.tables {
            Tables::Gll(automaton) => Some(automaton.parse(tokens, Keep::Nothing, budget)?.0.stats),
            Tables::Glr => {
                let mut run =
                    Run::new(self.grammar, &self.glr(Ties::Broken, budget)?.actions, Keep::Nothing);
                run.parse(&mut RightNulled::default(), tokens, false, budget)?;
                Some(run.stats())
            }
            Tables::Recogniser(variant, actions) => {
                let mut run = Run::new(self.grammar, actions, Keep::Nothing);
                run.parse(&mut Recogniser::new(*variant), tokens, false, budget)?;
                Some(run.stats())
            }
            _ => None,
        })
    }

    fn drive<'a, const LOG: bool>(
        &self,
        actions: &'a Actions,
        tokens: &Tokens,
        budget: &mut Budget,
    ) -> Result<Driver<'a>, Failure> {
        let mut driver = Driver::new(actions);
        match driver.run::<LOG>(tokens, 0, budget)? {
            None => Ok(driver),
            Some(at) => {
                Err(Failure::rejected(self.grammar, at, |token| driver.would_take(token, budget)))
            }
        }
    }

    fn recognise_as(
        &self,
        variant: Variant,
        actions: &Actions,
        tokens: &Tokens,
        budget: &mut Budget,
    ) -> Result<(), Failure> {
        let (mut run, mut reducer) =
            (Run::new(self.grammar, actions, Keep::Nothing), Recogniser::new(variant));
        if run.parse(&mut reducer, tokens, false, budget)?.is_some() {
            return Ok(());
        }
        Err(match variant.blind_spot(self.grammar) {
            Some(rule) => Failure::Incomplete(rule),
            None => run.rejection(&mut reducer, budget),
        })
    }
}

fn descend(
    automaton: &RecursiveAutomaton<'_>,
    tokens: &Tokens,
    keep: Keep,
    budget: &mut Budget,
) -> Result<(Arena, NodeId), Failure> {
    let (matches, read) = automaton.parse(tokens, keep, budget)?;
    match matches.found.first() {
        Some(&(_, _, root)) => Ok((matches.arena, root)),
        None => Err(automaton.rejection(tokens, read, budget)),
    }
}
