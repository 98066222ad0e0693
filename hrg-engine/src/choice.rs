//! Chooses the engine for a graph, and the next one if that leaves it open.

use hrg_core::{Budget, Derivation, Doubt, Fault, Graph, Limit, Verdict};

use crate::outcome::{Engine, Options};
use crate::parser::{Parser, Scratch};
use hrg_psr::{Keep, Predictive};

impl Parser {
    pub(crate) fn first_engine(&self, graph: &Graph, options: &Options) -> Engine {
        match options.engine {
            Engine::Auto if self.prepared.is_predictive(graph.edge_count(), &options.limits) => {
                Engine::Psr
            }
            Engine::Auto => Engine::General,
            named => named,
        }
    }

    /// The verdict of the rules alone, and the engine that gave it.
    pub(crate) fn choose(
        &self,
        graph: &Graph,
        options: &Options,
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> (Verdict, Engine) {
        let mut first = self.first_engine(graph, options);
        // A small graph pays for the search for a PSR parser only if it is hard without one.
        if options.engine == Engine::Auto
            && self.prepared.may_predict()
            && self.prepared.is_put_off(graph.edge_count(), &options.limits)
        {
            if let Some(decided) = self.turn(Engine::General, graph, options, scratch, budget) {
                return decided;
            } else if self.prepared.soon_predicts(&budget.left()) {
                first = Engine::Psr;
            }
        }
        if (options.engine, first) == (Engine::Auto, Engine::Psr)
            && let Some(decided) = self.outrun_search(graph, options, scratch, budget)
        {
            return decided;
        }
        let mut run = |engine| {
            let verdict = self.run(engine, graph, options, scratch, budget);
            verdict.unwrap_or_else(|limit| Verdict::Undecided(Doubt::Limit(limit)))
        };
        let mut engine = first;
        let mut verdict = run(engine);
        match (options.engine, &verdict) {
            (Engine::Auto, Verdict::Undecided(Doubt::Guessed(_))) => {
                engine = Engine::General;
                verdict = run(engine);
            }
            // The search knows that there is no derivation, and not where the fault is.
            (Engine::Naive | Engine::Assisted, Verdict::Rejected(rejection))
                if rejection.fault == Fault::NoDerivation =>
            {
                if let explained @ Verdict::Rejected(_) = run(Engine::General) {
                    verdict = explained;
                }
            }
            _ => {}
        }
        (verdict, engine)
    }

    /// A PSR parser that has to search for its start nodes may take a pass for each candidate. So it
    /// gets a few passes, and then the general engine gets about what a graph that folds takes.
    fn outrun_search(
        &self,
        graph: &Graph,
        options: &Options,
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> Option<(Verdict, Engine)> {
        self.prepared.predictive().filter(|predictive| !predictive.is_linear())?;
        let mut turn = |engine| self.turn(engine, graph, options, scratch, budget);
        turn(Engine::Psr).or_else(|| turn(Engine::General))
    }

    /// The verdict, if an engine finds it in linear time.
    fn turn(
        &self,
        engine: Engine,
        graph: &Graph,
        options: &Options,
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> Option<(Verdict, Engine)> {
        let work = match engine {
            Engine::Psr => 500_000 + 10 * graph.edge_count(),
            _ => 10_000_000 + 100 * graph.edge_count(),
        };
        let verdict = budget.within(work, |it| self.run(engine, graph, options, scratch, it));
        Some((verdict.ok()?.filter(|it| !matches!(it, Verdict::Undecided(_)))?, engine))
    }

    fn run(
        &self,
        engine: Engine,
        graph: &Graph,
        options: &Options,
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> Result<Verdict, Limit> {
        budget.spend(usize::MAX)?;
        let (grammar, prepared) = (self.grammar(), &self.prepared);
        let unsupported = Ok(Verdict::Undecided(Doubt::Unsupported));
        match engine {
            Engine::Psr => {
                let Some(predictive) = prepared.predictive() else { return unsupported };
                let keep = match options {
                    Options { trace: true, .. } => Keep::Trace,
                    Options { verdict_only: true, verify: false, .. } => Keep::Nothing,
                    _ => Keep::Derivation,
                };
                let refute = || prepared.refute(&prepared.input(graph));
                prepared.predict(
                    predictive,
                    graph,
                    keep,
                    Some(&refute),
                    &mut scratch.shift_reduce,
                    budget,
                )
            }
            _ if !self.supports(engine) => unsupported,
            Engine::Naive | Engine::Assisted => {
                let refuted = prepared.refute(&prepared.input(graph));
                let trace = options.trace.then_some(&mut scratch.shift_reduce.trace);
                prepared.backtrack(engine == Engine::Assisted, graph, refuted, trace, budget)
            }
            Engine::General | Engine::Auto => {
                let is_auto = options.engine == Engine::Auto;
                let greedy = prepared.greedy(graph.edge_count()).filter(|_| is_auto);
                if let Some(found) =
                    self.attempt(greedy, Keep::Derivation, graph, scratch, budget)?
                {
                    return Ok(Verdict::Accepted(found));
                }
                let (input, is_terse) = (prepared.input(graph), options.is_terse);
                let Some(contextual) = self.contextual() else {
                    let refute = || prepared.refute(&input);
                    return self.general.decide_unless(refute, (grammar, graph), is_terse, budget);
                };
                let plain = if is_auto { Engine::Auto } else { Engine::General };
                let known = prepared.refute(&input).map(Verdict::Rejected).or_else(|| {
                    let scratch = scratch.plain.get_or_insert_default();
                    contextual.decide(grammar, graph, plain, scratch, budget)
                });
                let by_chart =
                    || self.general.decide_unless(|| None, (grammar, graph), is_terse, budget);
                known.map_or_else(by_chart, Ok)
            }
        }
    }

    /// The derivation, if there is such a shift-reduce parser and it finds one.
    pub(crate) fn attempt(
        &self,
        predictive: Option<&Predictive>,
        keep: Keep,
        graph: &Graph,
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> Result<Option<Derivation>, Limit> {
        let Some(predictive) = predictive else { return Ok(None) };
        match self.prepared.predict(
            predictive,
            graph,
            keep,
            None,
            &mut scratch.shift_reduce,
            budget,
        ) {
            Ok(Verdict::Accepted(derivation)) => Ok(Some(derivation)),
            Ok(_) | Err(Limit::Memory(_)) => Ok(None),
            Err(limit) => Err(limit),
        }
    }
}
