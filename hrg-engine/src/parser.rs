//! A grammar with its parsers.

use std::sync::Arc;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};

use hrg_core::{
    Budget, Derivation, Diagnostic, Doubt, Fault, Fragment, Grammar, Graph, Limit, Limits,
    Rejection, Verdict,
};
use hrg_general::{ChartParser, General, Outlook};

use crate::contextual::Contextual;
use crate::facts::Facts;
use crate::live::Tracker;
use crate::outcome::{Engine, Options, Outcome};
use crate::prepared::Prepared;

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
pub struct Parser {
    /// Tells a [`Scratch`] whose findings it holds.
    id: u64,
    pub(crate) prepared: Arc<Prepared>,
    pub(crate) general: Arc<General>,
    contextual: Arc<OnceLock<Option<Contextual>>>,
}

/// The memory of a parse, to be reused by the next. Each thread needs its own.
#[derive(Debug, Default)]
pub struct Scratch {
    parser: u64,
    pub(crate) shift_reduce: hrg_psr::Scratch,
    /// For the parser of a cut grammar.
    pub(crate) plain: Option<Box<Scratch>>,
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

    /// The parser for a grammar, whose automata keep to [`Limits::states`].
    pub fn with_limits(grammar: Grammar, limits: &Limits) -> Self {
        Self::with_states(grammar, limits.states)
    }

    pub(crate) fn with_states(grammar: Grammar, states: usize) -> Self {
        static PARSERS: AtomicU64 = AtomicU64::new(1);
        Self {
            id: PARSERS.fetch_add(1, Ordering::Relaxed),
            general: Arc::default(),
            contextual: Arc::default(),
            prepared: Prepared::new(grammar, states).into(),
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
        // With no limit it cannot fail.
        _ = self.prepare_with(Budget::unlimited().limits());
    }

    /// The same, within the time of `limits`, and until it is cancelled. After a failure it can be
    /// called again.
    pub fn prepare_with(&self, limits: &Limits) -> Result<(), Limit> {
        let mut budget = Budget::new(limits);
        self.prepared.prepare(budget.clone())?;
        self.prepared.is_paid_for.get_or_init(|| ());
        self.prepared.facts();
        if !self.prepared.predictive().is_some_and(|predictive| predictive.is_complete()) {
            self.general.prepare(self.grammar(), &mut budget)?;
        }
        Ok(())
    }

    /// The same for the PSR parser alone.
    pub fn prepare_psr(&self, limits: &Limits) -> Result<(), Limit> {
        self.prepared.prepare(Budget::new(limits))
    }

    /// Starts the search for a PSR parser that a large graph will need. For the hrg crates only.
    #[doc(hidden)]
    pub fn search_ahead(&self, limits: &Limits) {
        self.prepared.search_ahead(limits);
    }

    /// Whether an engine can handle the grammar.
    pub fn supports(&self, engine: Engine) -> bool {
        match engine {
            Engine::Psr => self.prepared.predictive().is_some(),
            Engine::Naive | Engine::Assisted if self.grammar().is_contextual() => false,
            Engine::Assisted => self.prepared.summary().is_ok(),
            Engine::Auto | Engine::General | Engine::Naive => true,
        }
    }

    /// Parses with the default [`Options`].
    pub fn parse(&self, graph: &Graph) -> Outcome {
        self.parse_with(graph, &Options::default(), &mut Scratch::default())
    }

    /// Parses.
    pub fn parse_with(&self, graph: &Graph, options: &Options, scratch: &mut Scratch) -> Outcome {
        self.decide(graph, options, scratch, |_, _| None)
    }

    /// `shortcut` may give the general engine's verdict. Its derivation is known to be right, or empty.
    pub(crate) fn decide(
        &self,
        graph: &Graph,
        options: &Options,
        scratch: &mut Scratch,
        shortcut: impl FnOnce(&mut Scratch, &mut Budget) -> Option<Verdict>,
    ) -> Outcome {
        self.claim(scratch);
        let mut budget = Budget::new(&options.limits);
        // A broken condition is found in one pass, and says more than a parser that is stuck.
        let broken = self.grammar().explained_conditions(graph, &mut budget).map(Rejection::of_all);
        let is_broken = matches!(broken, Ok(Some(_)));
        let (mut verdict, engine) = match broken {
            Ok(None) => match shortcut(scratch, &mut budget) {
                Some(known @ Verdict::Accepted(_)) => return Outcome::new(known, Engine::General),
                Some(known) => (known, Engine::General),
                None => self.choose(graph, options, scratch, &mut budget),
            },
            Ok(Some(rejection)) => {
                (Verdict::Rejected(rejection), self.first_engine(graph, options))
            }
            Err(limit) => {
                (Verdict::Undecided(Doubt::Limit(limit)), self.first_engine(graph, options))
            }
        };
        if let Verdict::Rejected(rejection) = &mut verdict {
            self.explain(rejection, is_broken, graph, &mut budget);
        }
        // The PSR parser writes down the steps as it takes them. The others put them together later.
        if options.verify || engine != Engine::Psr {
            verdict = replayed(verdict, self.grammar(), graph);
        }
        Outcome { verdict, engine, trace: std::mem::take(&mut scratch.shift_reduce.trace) }
    }

    pub(crate) fn contextual(&self) -> Option<&Contextual> {
        self.contextual
            .get_or_init(|| Contextual::new(self.grammar(), self.prepared.max_states))
            .as_ref()
    }

    /// Drops what another parser has left in a scratch, and tells whether this one used it last.
    pub(crate) fn claim(&self, scratch: &mut Scratch) -> bool {
        let is_own = std::mem::replace(&mut scratch.parser, self.id) == self.id;
        if !is_own {
            (scratch.tracker, scratch.accepted) = (None, None);
        }
        is_own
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
            let foreign = Facts::foreign_edge(&self.prepared.input(graph));
            let is_unknown = |all: &Rejection| all.faults().any(|f| f.fault == Fault::UnknownLabel);
            if let Some(better) = foreign.filter(is_unknown).or(explained) {
                *rejection = better;
            }
        }
    }

    /// The chart, which takes no account of the grammar's conditions. For the hrg crates only.
    #[doc(hidden)]
    pub fn chart(&self) -> &ChartParser {
        self.general.chart(self.grammar())
    }

    /// The largest parts of a graph that the rules put together, whatever the verdict on the whole.
    pub fn parts(&self, graph: &Graph, limits: &Limits) -> Result<Vec<Fragment>, Limit> {
        let (grammar, mut budget) = (self.grammar(), Budget::new(limits));
        // Folds work all over the graph, while the PSR parser stops at the first fault.
        let Some(predictive) = self.prepared.predictive().filter(|_| !self.outlook().is_complete)
        else {
            return self.general.fragments(grammar, graph, &mut budget);
        };
        self.prepared.parts(predictive, graph, &mut budget)
    }

    /// Whether it is proven that no member has all the edges of a graph, whatever is added to it.
    /// It takes linear time, and looks only for too many edges, in all or at one node, and
    /// for a cycle that a condition forbids.
    pub fn is_dead_end(&self, graph: &Graph) -> bool {
        self.prepared.facts().has_excess(&self.prepared.input(graph), &self.prepared.tentacles)
            || self.grammar().breaks_condition_for_good(graph)
    }

    /// What to expect of the general engine.
    pub(crate) fn outlook(&self) -> Outlook {
        let plain = || self.general.prepare(self.grammar(), &mut Budget::unlimited());
        self.contextual().map_or_else(|| plain().unwrap_or_default(), Contextual::outlook)
    }
}

/// The verdict, unless it comes with a derivation that is none.
fn replayed(verdict: Verdict, grammar: &Grammar, graph: &Graph) -> Verdict {
    let Verdict::Accepted(derivation) = &verdict else { return verdict };
    match derivation.verify(grammar, graph) {
        Ok(()) => verdict,
        Err(why) => Verdict::Undecided(Doubt::Bug(why.to_string())),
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
