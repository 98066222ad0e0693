//! Parsing all the strings of an automaton at once.
//!
//! `gll` does it with its own tables, and every other engine with the relaxed GLR parser. Neither
//! heeds precedence, which needs to know the one next token.

use hrg_core::{Budget, Limit, Limits, NodeId};

use super::{Parser, Tables};
use crate::automaton::{Automaton, Matches};
use crate::forest::{Forest, Keep};
use crate::glr::relaxed;
use crate::lr::Ties;
use crate::stats::Stats;

impl<'g> Parser<'g> {
    /// The forest of the automaton's valid strings, or `None` if it has none. Precedence is ignored.
    pub fn automaton_forest(
        &self,
        automaton: &Automaton,
        limits: &Limits,
    ) -> Result<Option<Forest<'g>>, Limit> {
        let budget = &mut Budget::new(limits);
        let Matches { found, mut arena, .. } = self.search(automaton, Keep::AllTrees, budget)?;
        if found.is_empty() {
            return Ok(None);
        }
        let root = arena.any_of(found.into_iter().map(|found| found.2));
        Forest::new(self.grammar, arena, root, budget).map(Some)
    }

    /// Each start and final state that a valid string joins, in order. On
    /// [all the paths](Automaton::of_paths) of a graph, that answers a context-free path query.
    pub fn pairs(
        &self,
        automaton: &Automaton,
        limits: &Limits,
    ) -> Result<Vec<(NodeId, NodeId)>, Limit> {
        let found = self.search(automaton, Keep::Nothing, &mut Budget::new(limits))?.found;
        let pairs =
            found.iter().map(|(from, to, _)| (NodeId::new(from.index()), NodeId::new(to.index())));
        let mut pairs: Vec<_> = pairs.collect();
        pairs.sort_unstable();
        pairs.dedup();
        Ok(pairs)
    }

    /// The size of the stack graph for an automaton.
    pub fn automaton_stats(&self, automaton: &Automaton, limits: &Limits) -> Result<Stats, Limit> {
        Ok(self.search(automaton, Keep::Nothing, &mut Budget::new(limits))?.stats)
    }

    fn search(&self, input: &Automaton, keep: Keep, budget: &mut Budget) -> Result<Matches, Limit> {
        match &self.tables {
            Tables::Gll(automaton) => automaton.parse_automaton(input, keep, budget),
            _ => relaxed(self.grammar, &self.glr(Ties::Kept, budget)?.actions, input, keep, budget),
        }
    }
}
