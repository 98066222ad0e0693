//! Tells a grammar's author what the generator made of it.

mod causes;
mod conflicts;
mod example;
mod excerpt;
mod report;
mod sample;
mod show;

use hrg_core::Limit;
use hrg_general::Outlook;
use itertools::Itertools;
pub use report::{
    CheckError, Clash, Conflict, Example, Forecast, ItemInfo, Report, StateInfo, Summary,
    TransitionInfo, TriggerInfo,
};

use crate::generator::{Automaton, Start, StateId};
use crate::{Engine, Parser};
use show::Show;

impl Parser {
    /// Analyses the grammar, with the start nodes that the generator chooses.
    ///
    /// ```
    /// let parser = hrg_psr::Parser::from_ron(r#"Grammar(start: "Z", rules: {
    ///     "chain": "Z() -> C(x, y)",
    ///     "edge": "C(x, y) -> e(x, y)",
    ///     "join": "C(x, y) -> C(x, z) C(z, y)",
    /// })"#)?;
    /// let report = parser.check()?;
    /// assert!(report.conflicts.iter().any(|c| c.example.as_ref().unwrap().is_ambiguous()));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn check(&self) -> Result<Report, CheckError> {
        if self.grammar().is_contextual() {
            return Ok(self.report_without_automaton());
        }
        let automaton = self.prepared.automaton().ok_or(self.too_large())?;
        Ok(self.report(automaton))
    }

    /// Analyses the grammar with these start nodes. Parsing keeps to those that it chose itself.
    pub fn check_with_start_nodes(&self, names: &[&str]) -> Result<Report, CheckError> {
        let (grammar, generator) = (self.grammar(), self.prepared.generator());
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
            return Ok(self.report_without_automaton());
        }
        let automaton = generator.exact(&starts, &self.prepared.fuel(None));
        let automaton =
            automaton.or_else(|_| generator.approximate(&starts, &self.prepared.fuel(None)));
        Ok(self.report(&automaton.map_err(|_| self.too_large())?))
    }

    /// The size of the automaton of the grammar as written, without the cost of a [`Report`].
    pub fn summary(&self) -> Result<Summary, Limit> {
        let automaton = self.prepared.automaton().ok_or(Limit::States(self.prepared.max_states))?;
        Ok(summary_of(automaton, false))
    }

    /// The same of the automaton that the PSR parser runs on, if some order has no conflicts.
    pub fn psr_summary(&self) -> Result<Summary, Limit> {
        match self.prepared.predictive().and_then(|predictive| predictive.reordering.as_ref()) {
            Some(found) => Ok(summary_of(&found.automaton, true)),
            None => self.summary(),
        }
    }

    /// What [`Engine::Auto`] will do.
    pub fn forecast(&self) -> Forecast {
        let psr = self.prepared.predictive().map(|predictive| &predictive.psr);
        let psr_decides = psr.is_some_and(|psr| psr.is_complete());
        let outlook = if psr_decides { Outlook::default() } else { self.outlook() };
        Forecast {
            engine: if psr.is_some() { Engine::Psr } else { Engine::General },
            decides: psr_decides || psr.is_none(),
            linear: psr_decides && psr.is_some_and(|psr| psr.is_linear()),
            rewrites: outlook.rewrites,
            complete: outlook.is_complete,
        }
    }

    fn too_large(&self) -> CheckError {
        CheckError::Limit(Limit::States(self.prepared.max_states))
    }

    fn start_node_names(&self, starts: &[Start]) -> Vec<String> {
        let names = starts.iter().flat_map(|start| {
            start.nodes.iter().map(|&node| self.grammar()[start.rule].node_name(node))
        });
        names.unique().map(str::to_owned).collect()
    }

    fn report_without_automaton(&self) -> Report {
        Report {
            start_nodes: Vec::new(),
            states: Vec::new(),
            is_approximate: false,
            conflicts: Vec::new(),
            free_edge_choice: false,
            reordered: None,
            forecast: self.forecast(),
            is_incremental: self.is_incremental(),
        }
    }

    fn report(&self, automaton: &Automaton) -> Report {
        let show = Show { grammar: self.grammar(), shapes: &self.prepared.shapes, automaton };
        let reordering =
            self.prepared.predictive().and_then(|predictive| predictive.reordering.as_ref());
        Report {
            start_nodes: self.start_node_names(&automaton.starts),
            states: StateId::first(automaton.dcfa.states.len()).map(|id| show.state(id)).collect(),
            is_approximate: !automaton.dcfa.is_exact,
            conflicts: conflicts::explain(&show),
            free_edge_choice: automaton.is_predictive() && automaton.guess_count() == 0,
            reordered: reordering.map(|found| found.grammar.clone()),
            forecast: self.forecast(),
            is_incremental: self.is_incremental(),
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
