//! Runs the shift-reduce parsers on a graph.

use hrg_core::{Budget, Doubt, Graph, Limit, Rejection, Verdict};

use crate::automata::{Automata, Predictive};
use crate::backtrack::Backtracker;
use crate::psr::{self, Deriver, Failure};
use crate::trace::{Move, Tracer};

/// The memory of a shift-reduce parser, to be reused by the next parse.
#[derive(Debug, Default)]
pub struct Scratch {
    psr: psr::Scratch,
    /// The moves of the last parse that was traced.
    pub trace: Vec<Move>,
}

/// What the PSR parser keeps of its moves.
#[derive(Clone, Copy, Debug)]
pub enum Keep {
    /// A member gets an empty derivation.
    Nothing,
    /// The derivation.
    Derivation,
    /// The derivation, and [`Scratch::trace`].
    Trace,
}

impl Automata {
    /// Runs a PSR parser. After its first failure it asks `refute` for a fault that is plain
    /// without parsing. With no `refute`, a failure is not looked into, and proves nothing.
    pub fn predict(
        &self,
        parser: &Predictive,
        graph: &Graph,
        keep: Keep,
        refute: Option<&dyn Fn() -> Option<Rejection>>,
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> Result<Verdict, Limit> {
        let (input, psr, memory) = (self.shaped.input(graph), &parser.psr, &mut scratch.psr);
        let mut deriver = Deriver::new(&self.shaped.grammar, &parser.layouts);
        let failure = match keep {
            Keep::Nothing => psr.parse(&input, memory, &mut (), budget, refute),
            Keep::Derivation => {
                deriver.derivation.reserve(graph.edge_count());
                psr.parse(&input, memory, &mut deriver, budget, refute)
            }
            Keep::Trace => {
                let dcfa = self.automaton_of(parser).map(|automaton| &automaton.dcfa);
                let mut both = (deriver, Tracer::new(&self.shaped.grammar, graph, dcfa));
                let failure = psr.parse(&input, memory, &mut both, budget, refute);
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

    /// Runs the paper's naive parser, or the one that the dCFA assists. They can tell that there is
    /// no derivation, and not why. `refuted` is a fault that is known without parsing.
    pub fn backtrack(
        &self,
        is_assisted: bool,
        graph: &Graph,
        refuted: Option<Rejection>,
        trace: Option<&mut Vec<Move>>,
        budget: &mut Budget,
    ) -> Result<Verdict, Limit> {
        let automaton = is_assisted.then(|| self.automaton(budget)).transpose()?;
        if let (Some(rejection), None) = (&refuted, &trace) {
            return Ok(Verdict::Rejected(rejection.clone()));
        }
        let input = self.shaped.input(graph);
        let mut backtracker = Backtracker::new(&input, automaton);
        backtracker.trace(trace.is_some());
        // A plain fault is the verdict, so a trace needs only the first, finite round of the search.
        let starts = automaton.map(|automaton| self.patterns(automaton));
        let found = backtracker.parse(starts.as_deref(), refuted.is_none(), budget);
        if let Some(trace) = trace {
            *trace = backtracker.into_trace();
        }
        Ok(match found? {
            Some(derivation) => Verdict::Accepted(derivation),
            None => refuted.map_or_else(Verdict::unexplained, Verdict::Rejected),
        })
    }
}
