//! Parses one version of an editor's graph after another, with the help of the earlier ones.

use hrg_core::{Budget, Derivation, Graph, Limit, Limits, Strategy, Verdict};

use crate::live::{Structure, Tracker};
use crate::{Engine, Options, Outcome, Parser, Scratch};
use hrg_psr::Keep;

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
            if is_glance && self.soon_accepts(graph, scratch, budget) == Ok(true) {
                return Some(Verdict::Accepted(Derivation::default()));
            }
            let (old, derivation) = scratch.accepted.as_deref()?;
            // A repair takes longest where it fails.
            if let Some(rejection) = self.prepared.refute(&self.prepared.input(graph)) {
                return Some(Verdict::Rejected(rejection));
            }
            let repaired = self.general.repair(self.grammar(), (old, derivation), graph, budget);
            repaired.ok()?.map(Verdict::Accepted)
        });
        let is_repairable = outcome.engine == Engine::General && !self.grammar().is_contextual();
        if let Some(derivation) =
            outcome.derivation().filter(|it| is_repairable && it.steps().len() > 0)
        {
            scratch.accepted = Some((graph.clone(), derivation.clone()).into());
        }
        outcome
    }

    /// Whether one pass, which makes no derivation, shows that the rules derive a graph.
    pub(crate) fn soon_accepts(
        &self,
        graph: &Graph,
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        let (grammar, prepared) = (self.grammar(), &*self.prepared);
        if let Some(contextual) = self.contextual() {
            let scratch = scratch.plain.get_or_insert_default();
            return contextual.soon_accepts(grammar, graph, scratch, budget);
        }
        let shift_reduce = match prepared.is_predictive(graph.edge_count(), &budget.left()) {
            true => prepared.predictive().filter(|predictive| predictive.is_linear()),
            false => prepared.greedy(graph.edge_count()),
        };
        Ok(self.attempt(shift_reduce, Keep::Nothing, graph, scratch, budget)?.is_some())
    }

    /// The same by folds, which serve where there is no derivation to repair.
    pub(crate) fn folds_accept(&self, graph: &Graph, budget: &mut Budget) -> Result<bool, Limit> {
        Ok(self.prepared.refute(&self.prepared.input(graph)).is_none()
            && self.general.prepare(self.grammar(), budget)?.is_complete
            && self.general.folds_accept(self.grammar(), graph, budget)?)
    }
}
