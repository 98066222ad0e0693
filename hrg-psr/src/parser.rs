//! A grammar with its parsers, and the choice between them.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};

use hrg_core::{Budget, Derivation, Diagnostic, Grammar, Graph, Limit, Limits};

use crate::backtrack::Backtracker;
use crate::fault::{Facts, Fault, Rejection};
use crate::general::{self, General};
use crate::input::Input;
use crate::outcome::{Doubt, Engine, Options, Outcome, Part, Verdict};
use crate::prepared::{Predictive, Prepared};
use crate::psr::{self, Deriver, Failure, Record};
use crate::trace::{Move, Tracer};

/// Parses graphs by one grammar. Build it once; it is `Send + Sync`.
///
/// The grammar is analysed when an engine first needs it, or by [`Self::prepare`].
///
/// ```
/// let parser = hrg_psr::Parser::from_ron(r#"Grammar(start: "Z", rules: {
///     "path": "Z() -> P(x)",
///     "step": "P(x) -> e(x, y) P(y)",
///     "end": "P(x) ->",
/// })"#)?;
/// let fork = "e(a, b) e(a, c)".parse()?;
/// let outcome = parser.parse(&fork);
/// assert_eq!(
///     outcome.rejection().unwrap().message(parser.grammar(), &fork),
///     "2 `e` edges leave node a, and the grammar allows at most 1",
/// );
/// # Ok::<(), hrg_psr::Diagnostic>(())
/// ```
#[derive(Debug)]
pub struct Parser {
    /// Tells a [`Scratch`] whose findings it holds.
    id: u64,
    pub(crate) prepared: Prepared,
    pub(crate) general: General,
    facts: OnceLock<Facts>,
}

/// The memory of a parse, to be reused by the next. Each thread needs its own.
#[derive(Debug, Default)]
pub struct Scratch {
    parser: u64,
    psr: psr::Scratch,
    general: general::Scratch,
}

impl Parser {
    /// The parser for a grammar.
    pub fn new(grammar: Grammar) -> Self {
        Self::with_limits(grammar, &Limits::default())
    }

    /// The parser for a grammar, whose automata keep to [`Limits::states`].
    pub fn with_limits(grammar: Grammar, limits: &Limits) -> Self {
        static PARSERS: AtomicU64 = AtomicU64::new(1);
        Self {
            id: PARSERS.fetch_add(1, Ordering::Relaxed),
            general: General::default(),
            prepared: Prepared::new(grammar, limits.states),
            facts: OnceLock::new(),
        }
    }

    /// The parser for the text of a `.ron` file.
    pub fn from_ron(text: &str) -> Result<Self, Diagnostic> {
        Grammar::from_ron(text).map(Self::new)
    }

    /// The grammar, as it was written.
    pub fn grammar(&self) -> &Grammar {
        &self.prepared.grammar
    }

    /// Does now the analysis that [`Engine::Auto`] may need, so that no parse waits for it.
    pub fn prepare(&self) {
        self.facts();
        if !self.prepared.predictive().is_some_and(|predictive| predictive.psr.is_complete()) {
            self.general.rewrites(self.grammar());
        }
    }

    /// Whether an engine can handle the grammar.
    pub fn supports(&self, engine: Engine) -> bool {
        match engine {
            Engine::Psr => self.prepared.predictive().is_some(),
            Engine::Assisted => self.prepared.automaton().is_some(),
            Engine::Auto | Engine::General | Engine::Naive => true,
        }
    }

    /// Parses with the default [`Options`].
    pub fn parse(&self, graph: &Graph) -> Outcome {
        self.parse_with(graph, &Options::default(), &mut Scratch::default())
    }

    /// Parses.
    pub fn parse_with(&self, graph: &Graph, options: &Options, scratch: &mut Scratch) -> Outcome {
        if std::mem::replace(&mut scratch.parser, self.id) != self.id {
            scratch.general.forget();
        }
        let input = Input::new(self.grammar(), &self.prepared.shapes, graph);
        let mut parse = Parse {
            parser: self,
            input,
            options,
            scratch,
            budget: Budget::new(&options.limits),
            trace: Vec::new(),
        };
        let mut engine = match options.engine {
            Engine::Auto if self.supports(Engine::Psr) => Engine::Psr,
            Engine::Auto => Engine::General,
            named => named,
        };
        let mut verdict = parse.run(engine);
        if let (Engine::Auto, Verdict::Undecided(Doubt::Guessed(_))) = (options.engine, &verdict) {
            engine = Engine::General;
            verdict = parse.run(engine);
        }
        if let Verdict::Rejected(rejection) = &mut verdict
            && graph.node_count() + graph.edge_count() == 0
        {
            rejection.fault = Fault::Empty;
        }
        Outcome { verdict, engine, trace: parse.trace }
    }

    /// The largest parts of a graph that the rules put together, whatever the verdict on the whole.
    pub fn parts(&self, graph: &Graph, limits: &Limits) -> Result<Vec<Part>, Limit> {
        let (grammar, mut budget) = (self.grammar(), Budget::new(limits));
        let input = Input::new(grammar, &self.prepared.shapes, graph);
        // Rewrites work all over the graph, while the PSR parser stops at the first fault.
        let Some(predictive) =
            self.prepared.predictive().filter(|_| !self.general.rewrites(grammar).1)
        else {
            return self.general.parts(&input, &mut budget);
        };
        let mut deriver = Deriver::new(grammar, &predictive.layouts);
        predictive.psr.parse(
            &input,
            &mut psr::Scratch::default(),
            &mut deriver,
            &mut budget,
            || None,
        )?;
        Ok(deriver.parts())
    }

    fn facts(&self) -> &Facts {
        self.facts.get_or_init(|| Facts::new(self.grammar(), &self.prepared.tentacles))
    }

    fn refute(&self, input: &Input<'_>) -> Option<Rejection> {
        self.facts().refute(input, &self.prepared.tentacles)
    }
}

struct Parse<'a> {
    parser: &'a Parser,
    input: Input<'a>,
    options: &'a Options,
    scratch: &'a mut Scratch,
    budget: Budget,
    trace: Vec<Move>,
}

impl Parse<'_> {
    fn run(&mut self, engine: Engine) -> Verdict {
        let prepared = &self.parser.prepared;
        let verdict = self.budget.spend(usize::MAX).and_then(|()| match engine {
            _ if !self.parser.supports(engine) => Ok(Verdict::Undecided(Doubt::Unsupported)),
            Engine::Psr => prepared
                .predictive()
                .map_or(Ok(Verdict::Undecided(Doubt::Unsupported)), |p| self.psr(p)),
            Engine::Naive | Engine::Assisted => self.backtrack(engine == Engine::Assisted),
            Engine::General | Engine::Auto => self.general(),
        });
        verdict.unwrap_or_else(|limit| Verdict::Undecided(Doubt::Limit(limit)))
    }

    fn psr(&mut self, predictive: &Predictive) -> Result<Verdict, Limit> {
        let Input { grammar, graph, .. } = self.input;
        let mut deriver = Deriver::new(grammar, &predictive.layouts);
        let failure = if self.options.trace {
            let automaton = self.parser.prepared.predictive_automaton(predictive);
            let mut both =
                (deriver, Tracer::new(grammar, graph, automaton.map(|automaton| &automaton.dcfa)));
            let failure = self.record_psr(predictive, &mut both);
            (deriver, self.trace) = (both.0, both.1.moves);
            failure
        } else if self.options.verdict_only {
            self.record_psr(predictive, &mut ())
        } else {
            deriver.derivation.reserve(graph.edge_count());
            self.record_psr(predictive, &mut deriver)
        };
        Ok(match failure? {
            None => Verdict::Accepted(deriver.derivation),
            Some(Failure { rejection, is_conclusive: true }) => Verdict::Rejected(rejection),
            Some(Failure { rejection, .. }) => Verdict::Undecided(Doubt::Guessed(rejection)),
        })
    }

    fn record_psr(
        &mut self,
        predictive: &Predictive,
        record: &mut impl Record,
    ) -> Result<Option<Failure>, Limit> {
        let refute = || self.parser.refute(&self.input);
        predictive.psr.parse(&self.input, &mut self.scratch.psr, record, &mut self.budget, refute)
    }

    fn general(&mut self) -> Result<Verdict, Limit> {
        if let Some(rejection) = self.parser.refute(&self.input) {
            return Ok(Verdict::Rejected(rejection));
        }
        Ok(
            match self.parser.general.parse(
                &self.input,
                &mut self.scratch.general,
                &mut self.budget,
            )? {
                Ok(derivation) => self.accept(derivation),
                Err(rejection) => Verdict::Rejected(rejection),
            },
        )
    }

    fn backtrack(&mut self, is_assisted: bool) -> Result<Verdict, Limit> {
        let prepared = &self.parser.prepared;
        let refuted = self.parser.refute(&self.input);
        if let (Some(rejection), false) = (&refuted, self.options.trace) {
            return Ok(Verdict::Rejected(rejection.clone()));
        }
        let automaton = prepared.automaton().filter(|_| is_assisted);
        let mut backtracker = Backtracker::new(&self.input, automaton);
        backtracker.trace(self.options.trace);
        // A plain fault is the verdict, so a trace needs only the first, finite round of the search.
        let starts = automaton.map(|automaton| prepared.patterns(automaton));
        let found = backtracker.parse(starts.as_deref(), refuted.is_none(), &mut self.budget);
        self.trace = backtracker.into_trace();
        Ok(match (found?, refuted) {
            (Some(derivation), _) => self.accept(derivation),
            (None, Some(rejection)) => Verdict::Rejected(rejection),
            // The search knows that there is no derivation, and not where the fault is.
            (None, None) => match self.general() {
                Ok(Verdict::Rejected(rejection)) => Verdict::Rejected(rejection),
                _ => Verdict::Rejected(Rejection::new(Fault::NoDerivation, Vec::new(), Vec::new())),
            },
        })
    }

    fn accept(&self, derivation: Derivation) -> Verdict {
        debug_assert_eq!(derivation.verify(self.input.grammar, self.input.graph), Ok(()));
        Verdict::Accepted(derivation)
    }
}
