//! Tells a grammar's author what the generator made of it.

mod causes;
mod conflicts;
mod example;
mod report;
mod sample;
mod show;

use hrg_core::Limit;
use itertools::Itertools;
pub use report::{
    AutomatonInfo, CheckError, Clash, Conflict, Example, ItemInfo, StateInfo, Summary,
    TransitionInfo, TriggerInfo,
};

use crate::automata::Automata;
use crate::generator::{Automaton, Start, StateId};
use show::Show;

impl Automata {
    /// Analyses the grammar, with the start nodes that the generator chooses.
    pub fn check(&self) -> Result<AutomatonInfo, CheckError> {
        if self.grammar.is_contextual() {
            return Ok(AutomatonInfo::default());
        }
        let automaton = self.automaton().ok_or(self.too_large())?;
        Ok(self.report(automaton))
    }

    /// Analyses the grammar with these start nodes. Parsing keeps to those that it chose itself.
    pub fn check_with_start_nodes(&self, names: &[&str]) -> Result<AutomatonInfo, CheckError> {
        let (grammar, generator) = (&*self.grammar, self.generator());
        let start = |&rule: &hrg_core::RuleId| {
            let is_named = |&node: &_| names.contains(&grammar[rule].node_name(node));
            Start { rule, nodes: grammar[rule].nodes().filter(is_named).collect() }
        };
        let starts = grammar[grammar.start()].rules().iter().map(start).collect_vec();
        let found = self.start_node_names(&starts);
        if let Some(name) = names.iter().find(|name| !found.iter().any(|found| found == *name)) {
            return Err(CheckError::UnknownStartNode((*name).to_owned()));
        }
        if grammar.is_contextual() {
            return Ok(AutomatonInfo::default());
        }
        let automaton = generator.exact(&starts, &self.fuel(None));
        let automaton = automaton.or_else(|_| generator.approximate(&starts, &self.fuel(None)));
        Ok(self.report(&automaton.map_err(|_| self.too_large())?))
    }

    /// The size of the automaton of the grammar as written, without the cost of a [`AutomatonInfo`].
    pub fn summary(&self) -> Result<Summary, Limit> {
        let automaton = self.automaton().ok_or(Limit::States(self.max_states))?;
        Ok(summary_of(automaton, false))
    }

    /// The same of the automaton that the PSR parser runs on, if some order has no conflicts.
    pub fn psr_summary(&self) -> Result<Summary, Limit> {
        match self.predictive().and_then(|predictive| predictive.reordering.as_ref()) {
            Some(found) => Ok(summary_of(&found.automaton, true)),
            None => self.summary(),
        }
    }

    fn too_large(&self) -> CheckError {
        CheckError::Limit(Limit::States(self.max_states))
    }

    fn start_node_names(&self, starts: &[Start]) -> Vec<String> {
        let names = starts.iter().flat_map(|start| {
            start.nodes.iter().map(|&node| self.grammar[start.rule].node_name(node))
        });
        names.unique().map(str::to_owned).collect()
    }

    fn report(&self, automaton: &Automaton) -> AutomatonInfo {
        let show = Show { grammar: &*self.grammar, shapes: &self.shapes, automaton };
        let reordering = self.predictive().and_then(|predictive| predictive.reordering.as_ref());
        AutomatonInfo {
            start_nodes: self.start_node_names(&automaton.starts),
            states: StateId::first(automaton.dcfa.states.len()).map(|id| show.state(id)).collect(),
            is_approximate: !automaton.dcfa.is_exact,
            conflicts: conflicts::explain(&show),
            free_edge_choice: automaton.is_predictive() && automaton.guess_count() == 0,
            reordered: reordering.map(|found| found.grammar.clone()),
        }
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
