//! The shift-reduce parsers, behind the seam that all engines share.

use hrg_core::{Budget, Doubt, Fault, Grammar, Graph, Limit, Rejection, Strategy, Verdict};

use crate::backtrack::Backtracker;
use crate::generator::Automaton;
use crate::prepared::{Predictive, Prepared};
use crate::psr::{self, Deriver, Failure, Record};
use crate::trace::{Move, Tracer};

/// The memory of a shift-reduce parser, with the moves of the last parse that was traced.
#[derive(Debug, Default)]
pub(crate) struct Scratch {
    psr: psr::Scratch,
    pub trace: Vec<Move>,
}

/// What the PSR parser keeps of its moves.
#[derive(Clone, Copy)]
pub(crate) enum Keep {
    Nothing,
    Derivation,
    Trace,
}

/// The predictive shift-reduce parser.
pub(crate) struct Predicting<'a> {
    pub prepared: &'a Prepared,
    pub predictive: &'a Predictive,
    pub keep: Keep,
    /// If not, a failure is not looked into, and proves nothing.
    pub blames: bool,
}

impl Predicting<'_> {
    fn run(
        &self,
        graph: &Graph,
        scratch: &mut psr::Scratch,
        record: &mut impl Record,
        budget: &mut Budget,
    ) -> Result<Option<Failure>, Limit> {
        let input = self.prepared.input(graph);
        let refute = self.blames.then_some(|| self.prepared.refute(&input));
        self.predictive.psr.parse(&input, scratch, record, budget, refute)
    }
}

impl Strategy for Predicting<'_> {
    type Scratch = Scratch;

    fn decide(
        &self,
        grammar: &Grammar,
        graph: &Graph,
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> Result<Verdict, Limit> {
        let mut deriver = Deriver::new(grammar, &self.predictive.layouts);
        let failure = match self.keep {
            Keep::Nothing => self.run(graph, &mut scratch.psr, &mut (), budget),
            Keep::Derivation => {
                deriver.derivation.reserve(graph.edge_count());
                self.run(graph, &mut scratch.psr, &mut deriver, budget)
            }
            Keep::Trace => {
                let automaton = self.prepared.predictive_automaton(self.predictive);
                let dcfa = automaton.map(|automaton| &automaton.dcfa);
                let mut both = (deriver, Tracer::new(grammar, graph, dcfa));
                let failure = self.run(graph, &mut scratch.psr, &mut both, budget);
                (deriver, scratch.trace) = (both.0, both.1.moves);
                failure
            }
        };
        Ok(match failure? {
            None => Verdict::Accepted(deriver.derivation),
            Some(Failure { rejection, is_conclusive: true }) => Verdict::Rejected(rejection),
            Some(Failure { rejection, .. }) => Verdict::Undecided(Doubt::Guessed(rejection)),
        })
    }
}

/// The paper's parsers with backtracking. They can tell that there is no derivation, and not why.
pub(crate) struct Backtracking<'a> {
    pub prepared: &'a Prepared,
    /// The naive parser has none.
    pub automaton: Option<&'a Automaton>,
    pub traces: bool,
}

impl Strategy for Backtracking<'_> {
    type Scratch = Scratch;

    fn decide(
        &self,
        _: &Grammar,
        graph: &Graph,
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> Result<Verdict, Limit> {
        let input = self.prepared.input(graph);
        let refuted = self.prepared.refute(&input);
        if let (Some(rejection), false) = (&refuted, self.traces) {
            return Ok(Verdict::Rejected(rejection.clone()));
        }
        let mut backtracker = Backtracker::new(&input, self.automaton);
        backtracker.trace(self.traces);
        // A plain fault is the verdict, so a trace needs only the first, finite round of the search.
        let starts = self.automaton.map(|automaton| self.prepared.patterns(automaton));
        let found = backtracker.parse(starts.as_deref(), refuted.is_none(), budget);
        scratch.trace = backtracker.into_trace();
        let unexplained = || Rejection::new(Fault::NoDerivation, Vec::new(), Vec::new());
        Ok(match found? {
            Some(derivation) => Verdict::Accepted(derivation),
            None => Verdict::Rejected(refuted.unwrap_or_else(unexplained)),
        })
    }
}
