//! A grammar with its parsers.

use std::sync::{Arc, OnceLock, Weak};

use hrg_core::shapes::ShapedGrammar;
use hrg_core::{
    Budget, Derivation, Diagnostic, Doubt, Fault, Grammar, Graph, Limit, Limits, Rejection,
    Skeleton, Subgrammar, Unbuilt, Verdict,
};
use hrg_general::{ChartParser, Completer, Cutter, FoldCache, Lease, Repairer};
use hrg_psr::Automata;

use crate::facts::Facts;
use crate::live::Tracker;
use crate::outcome::{Engine, Options, Outcome, Role, Route, Stats};

/// Parses graphs by one grammar. Build it once; it is `Send + Sync`, and its clones share it.
///
/// The grammar is analysed when an engine first needs it, or by [`Self::prepare`].
///
/// ```
/// let parser = hrg_engine::Parser::from_ron(r#"Grammar(start: "Z", rules: {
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
/// # Ok::<(), hrg_engine::Diagnostic>(())
/// ```
#[derive(Clone, Debug)]
pub struct Parser(Arc<Tables>);

/// What is worked out from a grammar. No answer depends on which of it is there yet.
#[derive(Debug)]
struct Tables {
    shaped: Arc<ShapedGrammar>,
    limits: Limits,
    automata: Automata,
    facts: OnceLock<Facts>,
    chart: OnceLock<ChartParser>,
    folds: FoldCache,
    repairer: OnceLock<Result<Repairer, Unbuilt>>,
    cut: OnceLock<Option<Result<(Cutter, Parser), Unbuilt>>>,
    flows: OnceLock<Option<Flows>>,
    completer: OnceLock<Option<Completer>>,
    /// For each rule under `avoid`, the grammar without it and those before it.
    without: Vec<OnceLock<Option<(Subgrammar, Parser)>>>,
    folds_decide: OnceLock<bool>,
}

/// The skeleton of a grammar for flows, with its parser.
#[derive(Debug)]
pub(crate) struct Flows {
    pub skeleton: Skeleton,
    pub parser: Parser,
    with_orphans: OnceLock<(Skeleton, Parser)>,
}

impl Flows {
    fn new(grammar: &Grammar, limits: &Limits) -> Option<Self> {
        let skeleton = grammar.skeleton()?;
        let parser = Parser::with_limits(skeleton.grammar.clone(), limits);
        Some(Self { skeleton, parser, with_orphans: OnceLock::new() })
    }

    /// The skeleton and its parser for a graph with boxes that nothing leads to.
    pub fn with_orphans(&self) -> &(Skeleton, Parser) {
        self.with_orphans.get_or_init(|| {
            let wider = self.skeleton.clone().with_orphans();
            let parser = Parser::with_limits(wider.grammar.clone(), &self.parser.0.limits);
            (wider, parser)
        })
    }
}

/// The memory of a parse, to be reused by the next. Each thread needs its own.
#[derive(Debug, Default)]
pub struct Scratch {
    /// The parser whose findings it holds.
    owner: Weak<Tables>,
    pub(crate) shift_reduce: hrg_psr::Scratch,
    /// For the parser of the skeleton, or of the cut grammar.
    pub(crate) inner: Option<Box<Scratch>>,
    /// The proofs that a series of parses has paid for.
    pub(crate) lease: Lease,
    /// Follows the graph of an editor.
    pub(crate) tracker: Option<Box<Tracker>>,
    /// The last version of that graph that was accepted, with its derivation.
    pub(crate) accepted: Option<Box<(Graph, Derivation)>>,
}

impl Parser {
    /// The parser for a grammar.
    pub fn new(grammar: Grammar) -> Self {
        Self::with_limits(grammar, &Limits::default())
    }

    /// The parser for a grammar, whose automata keep to [`Limits::states`] and [`Limits::memory`].
    pub fn with_limits(grammar: Grammar, limits: &Limits) -> Self {
        let ranks = grammar.rules().filter_map(|rule| grammar[rule].avoided()).max();
        let without = (0..ranks.map_or(0, |last| last + 1)).map(|_| OnceLock::new()).collect();
        let shaped = Arc::new(ShapedGrammar::new(grammar));
        let (automata, limits) = (Automata::new(shaped.clone(), limits), limits.clone());
        let (facts, chart, folds, repairer, cut, flows, folds_decide) = Default::default();
        Self(
            Tables {
                shaped,
                completer: OnceLock::new(),
                without,
                limits,
                automata,
                facts,
                chart,
                folds,
                repairer,
                cut,
                flows,
                folds_decide,
            }
            .into(),
        )
    }

    /// The parser for the text of a `.ron` file.
    pub fn from_ron(text: &str) -> Result<Self, Diagnostic> {
        Grammar::from_ron(text).map(Self::new)
    }

    /// The grammar, as it was written.
    pub fn grammar(&self) -> &Grammar {
        &self.0.shaped.grammar
    }

    /// Its shift-reduce parsers.
    pub fn automata(&self) -> &Automata {
        &self.0.automata
    }

    /// The chart, which takes no account of the grammar's conditions.
    pub fn chart(&self) -> &ChartParser {
        self.0.chart.get_or_init(|| ChartParser::new(self.grammar()))
    }

    pub(crate) fn shaped(&self) -> &ShapedGrammar {
        &self.0.shaped
    }

    pub(crate) fn facts(&self) -> &Facts {
        self.0.facts.get_or_init(|| Facts::new(self.0.shaped.clone()))
    }

    pub(crate) fn folds(&self) -> &FoldCache {
        &self.0.folds
    }

    /// Whether folding alone has decided some random members, once that is known.
    pub(crate) fn folds_decide(&self) -> &OnceLock<bool> {
        &self.0.folds_decide
    }

    pub(crate) fn repairer(&self) -> Result<&Repairer, Unbuilt> {
        self.0.repairer.get_or_init(|| Repairer::new(self.grammar())).as_ref().map_err(|bug| *bug)
    }

    /// `None` if the grammar has context nodes, or if its members have no edge to lack.
    pub(crate) fn completer(&self) -> Option<&Completer> {
        let grammar = Some(self.grammar()).filter(|it| !it.is_contextual());
        self.0.completer.get_or_init(|| Completer::new(grammar?).ok()).as_ref()
    }

    /// The parser of the cut grammar. `None` if the grammar is plain, or that one too large.
    pub(crate) fn cut(&self) -> Option<&Result<(Cutter, Self), Unbuilt>> {
        let build = || {
            let (cutter, plain) =
                self.grammar().is_contextual().then(|| Cutter::new(self.grammar()))??;
            Some(plain.map(|plain| (cutter, Self::with_limits(plain, &self.0.limits))))
        };
        self.0.cut.get_or_init(build).as_ref()
    }

    /// `None` unless the grammar has the rules for a flow.
    pub(crate) fn flows(&self) -> Option<&Flows> {
        self.0.flows.get_or_init(|| Flows::new(self.grammar(), &self.0.limits)).as_ref()
    }

    /// `None` if the grammar derives nothing without the avoided rules up to this one.
    pub(crate) fn without(&self, rank: usize) -> Option<&(Subgrammar, Self)> {
        let build = || {
            let part = self.grammar().only(|rule| rule.avoided().is_none_or(|own| own > rank))?;
            let parser = Self::with_limits(part.grammar.clone(), &self.0.limits);
            Some((part, parser))
        };
        self.0.without[rank].get_or_init(build).as_ref()
    }

    /// Runs the plan, and then spares the avoided steps. A flow's structure has spared its own.
    pub(crate) fn derive(
        &self,
        graph: &Graph,
        options: &Options,
        scratch: &mut Scratch,
        stats: &mut Stats,
        budget: &mut Budget,
    ) -> Result<Verdict, Limit> {
        let spares = !self.0.without.is_empty()
            && self.grammar().flow_symbol().is_none()
            && !options.verdict_only
            && !options.trace;
        match self.run_plan(graph, options, scratch, stats, budget)? {
            Verdict::Accepted(found) if spares => {
                let better = self.spare(graph, found, options, budget)?;
                Ok(replayed(Verdict::Accepted(better), self.grammar(), graph))
            }
            verdict => Ok(verdict),
        }
    }

    /// Builds the shift-reduce parsers now, so that no parse waits for them. If the time of `limits`
    /// ends, or it is cancelled, it can be called again.
    pub fn prepare(&self, limits: &Limits) -> Result<(), Limit> {
        if let Some(flows) = self.flows() {
            return flows.parser.prepare(limits);
        }
        let (automata, budget) = (self.automata(), &Budget::new(limits));
        budget.check()?;
        automata.brief(budget).and(automata.predictive(budget))?;
        match self.cut() {
            Some(Ok((_, plain))) => plain.prepare(budget.limits()),
            _ => automata.greedy(budget).map(drop),
        }
    }

    /// Whether an engine can handle the grammar. Finding out may take the time of `limits`.
    pub fn supports(&self, engine: Engine, limits: &Limits) -> Result<bool, Limit> {
        let budget = &Budget::new(limits);
        Ok(match engine {
            Engine::Psr => self.automata().predictive(budget)?.is_some(),
            Engine::Naive | Engine::Assisted if self.grammar().is_contextual() => false,
            Engine::Assisted => self
                .automata()
                .summary(budget)
                .map(|_| true)
                .or_else(|_| budget.check().map(|()| false))?,
            Engine::Auto | Engine::General | Engine::Naive => true,
        })
    }

    /// Parses with the default [`Options`].
    pub fn parse(&self, graph: &Graph) -> Outcome {
        self.parse_with(graph, &Options::default(), &mut Scratch::default())
    }

    /// Parses. Short of a time limit, the outcome depends on the graph and the options alone.
    pub fn parse_with(&self, graph: &Graph, options: &Options, scratch: &mut Scratch) -> Outcome {
        self.parse_within(graph, options, scratch, &mut Budget::new(&options.limits))
    }

    /// Parses the next version of an editor's graph, and keeps what it can of the last derivation in
    /// `scratch`. Under [`Options::verdict_only`] any member may get an empty derivation.
    pub fn reparse(&self, graph: &Graph, options: &Options, scratch: &mut Scratch) -> Outcome {
        let outcome =
            self.parse_with(graph, &Options { role: Role::Edit, ..options.clone() }, scratch);
        let is_repairable = outcome.engine == Engine::General && !self.grammar().is_contextual();
        if let Some(derivation) =
            outcome.derivation().filter(|it| is_repairable && it.steps().len() > 0)
        {
            scratch.accepted = Some((graph.clone(), derivation.clone()).into());
        }
        outcome
    }

    /// Parses on the caller's meter, in place of the limits of `options`.
    pub fn parse_within(
        &self,
        graph: &Graph,
        options: &Options,
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> Outcome {
        let mut stats = Stats::new(Route::Psr);
        stats.entered_at = budget.spent();
        let verdict = self.derive(graph, options, scratch, &mut stats, budget);
        let mut verdict = verdict.unwrap_or_else(|limit| Verdict::Undecided(Doubt::Limit(limit)));
        stats.enter(stats.route, budget);
        // The PSR parser writes down the steps as it takes them. Cutting and repairing replay theirs.
        let is_sure = stats.is_replayed || matches!(stats.route, Route::Psr | Route::Repair);
        match &mut verdict {
            Verdict::Rejected(_) if options.rules_only => {}
            Verdict::Rejected(rejection) => {
                self.explain(rejection, stats.route == Route::Conditions, graph, budget)
            }
            Verdict::Accepted(derivation) => {
                let is_left_out = options.verdict_only && derivation.steps().len() == 0;
                if options.verify || !is_sure && !is_left_out {
                    verdict = replayed(verdict, self.grammar(), graph);
                }
            }
            Verdict::Undecided(_) => {}
        }
        let engine = match (options.engine, stats.route) {
            (Engine::Auto, Route::Conditions | Route::Facts | Route::Psr) if stats.has_psr => {
                Engine::Psr
            }
            (Engine::Auto, _) => Engine::General,
            (named, _) => named,
        };
        Outcome { verdict, engine, stats, trace: std::mem::take(&mut scratch.shift_reduce.trace) }
    }

    /// Drops what another parser has left in a scratch.
    pub(crate) fn claim(&self, scratch: &mut Scratch) {
        if scratch.owner.as_ptr() != Arc::as_ptr(&self.0) {
            let shift_reduce = std::mem::take(&mut scratch.shift_reduce);
            *scratch =
                Scratch { owner: Arc::downgrade(&self.0), shift_reduce, ..Scratch::default() };
        }
    }

    /// Puts the faults that the grammar has words for in the place of the engine's.
    fn explain(
        &self,
        rejection: &mut Rejection,
        is_broken: bool,
        graph: &Graph,
        budget: &mut Budget,
    ) {
        if graph.node_count() + graph.edge_count() == 0 {
            (rejection.fault, rejection.others) = (Fault::Empty, Vec::new());
            return;
        }
        let explained = (!is_broken).then(|| self.grammar().explanations(graph, budget));
        let explained = explained.and_then(Result::ok).and_then(Rejection::of_all);
        if is_broken || explained.is_some() {
            // An edge with a wrong label may be why a condition is broken.
            let foreign = Facts::foreign_edge(&self.shaped().input(graph));
            let is_unknown = |all: &Rejection| all.faults().any(|f| f.fault == Fault::UnknownLabel);
            if let Some(better) = foreign.filter(is_unknown).or(explained) {
                *rejection = better;
            }
        }
    }

    /// Whether it is proven that no member has all the edges of a graph, whatever is added to it.
    /// It takes linear time, and looks only for too many edges, in all or at one node, and
    /// for a cycle that a condition forbids.
    pub fn is_dead_end(&self, graph: &Graph) -> bool {
        self.facts().has_excess(graph) || self.grammar().breaks_condition_for_good(graph)
    }
}

/// The verdict, unless it comes with a derivation that is none.
fn replayed(verdict: Verdict, grammar: &Grammar, graph: &Graph) -> Verdict {
    let Verdict::Accepted(derivation) = &verdict else { return verdict };
    match derivation.verify(grammar, graph) {
        Ok(()) => verdict,
        Err(why) => Verdict::Undecided(why.into()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_derivation_that_does_not_replay_is_a_bug_and_no_acceptance() {
        let parser =
            Parser::from_ron(r#"Grammar(start: "Z", rules: {"one": "Z() -> e(x, y)"})"#).unwrap();
        let [one, two]: [Graph; 2] =
            ["e(a, b)", "e(a, b) e(a, b)"].map(|text| text.parse().unwrap());
        let accepted = parser.parse(&one).verdict;
        assert_eq!(replayed(accepted.clone(), parser.grammar(), &one), accepted);
        let verdict = replayed(accepted, parser.grammar(), &two);
        assert!(matches!(verdict, Verdict::Undecided(Doubt::Bug(_))), "{verdict:?}");
    }
}
