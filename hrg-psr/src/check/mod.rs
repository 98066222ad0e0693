//! Tells a grammar's author what the generator made of it.

mod causes;
mod conflicts;
mod example;
mod report;
mod sample;
mod show;

use hrg_core::{Budget, Limit, RuleId};
use itertools::Itertools;
pub use report::{
    AutomatonInfo, CheckError, Clash, Conflict, Example, ItemInfo, StateInfo, Summary,
    TransitionInfo, TriggerInfo,
};

use crate::automata::Automata;
use crate::generator::{Automaton, Start, StateId};
use show::Show;

impl Automata {
    /// Describes the automaton, with these start nodes or with those that the generator chooses.
    /// Parsing keeps to the latter.
    pub fn check(
        &self,
        start_nodes: Option<&[&str]>,
        budget: &mut Budget,
    ) -> Result<AutomatonInfo, CheckError> {
        let starts = start_nodes.map(|names| self.starts_named(names)).transpose()?;
        let (grammar, shapes) = (&self.shaped.grammar, self.shaped.shapes());
        if grammar.is_contextual() {
            return Ok(AutomatonInfo::default());
        }
        let own = starts.map(|starts| self.automaton_from(&starts, budget)).transpose()?;
        let automaton = own.as_ref().map_or_else(|| self.automaton(budget), Ok)?;
        let show = Show { grammar, shapes, automaton };
        let state = |id| budget.check().map(|()| show.state(id));
        let states = StateId::first(automaton.dcfa.states.len()).map(state).try_collect()?;
        let conflicts = conflicts::explain(&show, budget);
        budget.check()?;
        let reordering = self.predictive(budget)?.and_then(|parser| parser.reordering.as_ref());
        Ok(AutomatonInfo {
            start_nodes: self.start_node_names(&automaton.starts),
            states,
            is_approximate: !automaton.dcfa.is_exact,
            conflicts,
            free_edge_choice: automaton.is_predictive() && automaton.guess_count() == 0,
            reordered: reordering.map(|found| found.grammar.clone()),
        })
    }

    /// The size of the automaton of the grammar as written, without the cost of [`Self::check`].
    pub fn summary(&self, budget: &Budget) -> Result<Summary, Limit> {
        Ok(summary_of(self.automaton(budget)?, false))
    }

    /// The size of the automaton that the PSR parser runs on. With no such parser, the [summary](Self::summary).
    pub fn psr_summary(&self, budget: &Budget) -> Result<Summary, Limit> {
        match self.predictive(budget)?.and_then(|parser| parser.reordering.as_ref()) {
            Some(found) => Ok(summary_of(&found.automaton, true)),
            None => self.summary(budget),
        }
    }

    fn starts_named(&self, names: &[&str]) -> Result<Vec<Start>, CheckError> {
        let grammar = &self.shaped.grammar;
        let start = |&rule: &RuleId| {
            let is_named = |&node: &_| names.contains(&grammar[rule].node_name(node));
            Start { rule, nodes: grammar[rule].nodes().filter(is_named).collect() }
        };
        let starts = grammar[grammar.start()].rules().iter().map(start).collect_vec();
        let found = self.start_node_names(&starts);
        match names.iter().find(|name| !found.iter().any(|found| found == *name)) {
            Some(&name) => Err(CheckError::UnknownStartNode(name.to_owned())),
            None => Ok(starts),
        }
    }

    fn start_node_names(&self, starts: &[Start]) -> Vec<String> {
        let names = starts.iter().flat_map(|start| {
            start.nodes.iter().map(|&node| self.shaped.grammar[start.rule].node_name(node))
        });
        names.unique().map(str::to_owned).collect()
    }
}

fn summary_of(automaton: &Automaton, is_reordered: bool) -> Summary {
    Summary {
        states: automaton.dcfa.states.len(),
        conflicts: causes::causes(automaton).len(),
        free_edge_choice: automaton.is_predictive() && automaton.guess_count() == 0,
        is_reordered,
    }
}
