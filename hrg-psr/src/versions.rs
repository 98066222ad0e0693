//! Parses one version of an editor's graph after another, with the help of the earlier ones.

use hrg_core::{Budget, Derivation, Graph, Limit, Limits, Strategy};

use crate::live::{Structure, Tracker};
use crate::{Engine, Options, Outcome, Parser, Scratch};

impl Parser {
    /// Whether a graph is a member, if its difference from the last one in `scratch` tells.
    pub(crate) fn follow(
        &self,
        graph: &Structure,
        limits: &Limits,
        scratch: &mut Scratch,
    ) -> Result<Option<bool>, Limit> {
        self.claim(scratch);
        // The tracker knows only the rules.
        if self.grammar().has_conditions() {
            return Ok(None);
        }
        let mut budget = Budget::new(limits);
        let tracker = match &mut scratch.tracker {
            Some(tracker) => tracker,
            none => {
                let engine = self.general.incremental(self.grammar(), &mut budget)?;
                none.insert(Tracker::new(&self.prepared, engine).into())
            }
        };
        tracker.is_member(graph, &self.prepared, &mut budget)
    }

    /// Whether an engine can follow a graph through its edits, so that few of them take a parse.
    pub fn is_incremental(&self) -> bool {
        let engine = || self.general.incremental(self.grammar(), &mut Budget::unlimited());
        !self.grammar().has_conditions()
            && matches!(engine(), Ok(Some(_)))
            && self.outlook().is_complete
    }

    /// Parses, and keeps what it can of the last derivation in `scratch`. For the hrg crates only.
    #[doc(hidden)]
    pub fn reparse(&self, graph: &Graph, options: &Options, scratch: &mut Scratch) -> Outcome {
        self.parse_version(graph, options, scratch, false)
    }

    /// The same, but a member may get an empty derivation. For the hrg crates only.
    #[doc(hidden)]
    pub fn glance(&self, graph: &Graph, options: &Options, scratch: &mut Scratch) -> Outcome {
        self.parse_version(graph, options, scratch, true)
    }

    fn parse_version(
        &self,
        graph: &Graph,
        options: &Options,
        scratch: &mut Scratch,
        is_glance: bool,
    ) -> Outcome {
        let is_plain = options.engine == Engine::Auto && !options.trace && !options.verify;
        let outcome = self.decide(graph, options, scratch, |scratch, budget| {
            (is_plain && self.first_engine(graph, options) == Engine::General).then_some(())?;
            if is_glance && self.folds_accept(graph, budget) == Ok(true) {
                return Some(Derivation::default());
            }
            let (old, derivation) = scratch.accepted.as_deref()?;
            self.general.repair(self.grammar(), (old, derivation), graph, budget).ok()?
        });
        let is_repairable = outcome.engine == Engine::General && !self.grammar().is_contextual();
        if let Some(derivation) =
            outcome.derivation().filter(|it| is_repairable && it.steps().len() > 0)
        {
            scratch.accepted = Some((graph.clone(), derivation.clone()).into());
        }
        outcome
    }

    /// Whether folds alone soon show that the rules derive a graph.
    pub(crate) fn folds_accept(&self, graph: &Graph, budget: &mut Budget) -> Result<bool, Limit> {
        match self.contextual() {
            Some(contextual) => contextual.folds_accept(self.grammar(), graph, budget),
            None if !self.general.prepare(self.grammar(), budget)?.is_complete => Ok(false),
            None if self.prepared.refute(&self.prepared.input(graph)).is_some() => Ok(false),
            None => self.general.folds_accept(self.grammar(), graph, budget),
        }
    }
}
