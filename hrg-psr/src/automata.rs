//! What is worked out from a grammar for the shift-reduce parsers, each part on first use.

use std::rc::Rc;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use hrg_core::{Budget, Grammar, Graph, Limit, Limits};

use crate::fuel::{Fuel, Watch};
use crate::generator::{Automaton, Generator, Reordering, StartNodes, reorder};
use crate::psr::{Layout, Pattern, Psr, layouts};
use hrg_core::shapes::Input;
use hrg_core::shapes::Shapes;
use hrg_core::shapes::Tentacles;

/// The work for finding an order with no conflicts: some tens of milliseconds.
const REORDER_FUEL: usize = 600_000;
/// Up to so many edges, a graph is parsed by other means in less time than that takes.
const FEW_EDGES: usize = 256;

#[derive(Debug)]
pub struct Automata {
    pub grammar: Arc<Grammar>,
    pub shapes: Shapes,
    pub tentacles: Tentacles,
    pub(crate) start_nodes: StartNodes,
    pub max_states: usize,
    exact: OnceLock<Option<Automaton>>,
    approximate: OnceLock<Option<Automaton>>,
    predictive: OnceLock<Option<Predictive>>,
    greedy: OnceLock<Option<Predictive>>,
    is_promising: OnceLock<bool>,
    /// Set once a caller has paid for the whole search, so that small graphs gain by it too.
    pub is_paid_for: OnceLock<()>,
}

/// The PSR parser, for the order as written or for a better one.
#[derive(Debug)]
pub struct Predictive {
    pub(crate) psr: Psr,
    pub(crate) layouts: Vec<Layout>,
    pub(crate) reordering: Option<Reordering>,
}

impl Predictive {
    /// Whether it decides every directed graph.
    pub fn is_complete(&self) -> bool {
        self.psr.is_complete()
    }

    /// Whether it takes linear time on every directed graph.
    pub fn is_linear(&self) -> bool {
        self.psr.is_linear()
    }
}

impl Automata {
    pub fn new(grammar: Grammar, max_states: usize) -> Self {
        let shapes = Shapes::new(&grammar);
        let tentacles = Tentacles::new(&grammar, &shapes);
        let start_nodes = StartNodes::new(&grammar, &tentacles);
        let (exact, approximate, predictive, greedy, is_promising) = Default::default();
        Self {
            grammar: Arc::new(grammar),
            shapes,
            tentacles,
            start_nodes,
            max_states,
            exact,
            approximate,
            predictive,
            greedy,
            is_promising,
            is_paid_for: OnceLock::new(),
        }
    }

    pub fn input<'a>(&'a self, graph: &'a Graph) -> Input<'a> {
        Input::new(&self.grammar, &self.shapes, graph)
    }

    pub(crate) fn generator(&self) -> Generator<'_> {
        let Self { grammar, shapes, max_states, .. } = self;
        Generator { grammar, shapes, max_states: *max_states, is_hasty: false }
    }

    pub(crate) fn fuel(&self, watch: Option<&Rc<Watch>>) -> Fuel {
        Fuel::watched(self.max_states.max(1000).saturating_mul(Generator::FUEL_PER_STATE), watch)
    }

    /// Builds the PSR parser now, unless the budget ends first. Only finished stages are kept.
    pub fn prepare(&self, budget: Budget) -> Result<(), Limit> {
        self.prepare_watched(&Watch::new(budget))
    }

    fn prepare_watched(&self, watch: &Rc<Watch>) -> Result<(), Limit> {
        self.prepare_exact(watch)?;
        if self.predictive.get().is_none() {
            let predictive = self.build_predictive(Some(watch));
            watch.check()?;
            self.predictive.get_or_init(|| predictive);
        }
        Ok(())
    }

    fn prepare_exact(&self, watch: &Rc<Watch>) -> Result<(), Limit> {
        watch.check()?;
        if self.exact.get().is_none() && !self.grammar.is_contextual() {
            let exact = self.build_exact(Some(watch));
            watch.check()?;
            self.exact.get_or_init(|| exact);
        }
        Ok(())
    }

    /// Whether the order as written has no conflicts, or a brief search finds an automaton with none.
    fn is_promising(&self, limits: &Limits) -> Result<bool, Limit> {
        if self.is_promising.get().is_none() && !self.grammar.is_contextual() {
            let watch = share(limits);
            let brief = |work| Fuel::watched(work, Some(&watch));
            let (generator, starts) =
                (Generator { is_hasty: true, ..self.generator() }, &self.start_nodes);
            let written = generator.exact(&starts.unique, &brief(REORDER_FUEL)).ok();
            let is_promising = written.as_ref().is_some_and(Automaton::is_predictive)
                || starts
                    .choose(&generator, &brief(REORDER_FUEL / 100))
                    .is_ok_and(|other| other.is_predictive())
                || reorder(&generator, starts, written.as_ref(), &brief(REORDER_FUEL / 20))
                    .is_some();
            watch.check()?;
            self.is_promising.get_or_init(|| is_promising);
        }
        Ok(self.is_promising.get() == Some(&true))
    }

    /// Whether a graph with so many edges goes to the PSR parser.
    pub fn is_predictive(&self, edges: usize, limits: &Limits) -> bool {
        !self.is_put_off(edges, limits) && self.soon_predicts(limits)
    }

    /// Whether a graph is too small to be worth the whole search for a PSR parser.
    pub fn is_put_off(&self, edges: usize, limits: &Limits) -> bool {
        self.is_too_small(edges) && self.is_promising(limits) != Ok(true)
    }

    fn is_too_small(&self, edges: usize) -> bool {
        edges <= FEW_EDGES && self.is_paid_for.get().is_none()
    }

    /// Whether a PSR parser is not yet ruled out.
    pub fn may_predict(&self) -> bool {
        !self.grammar.is_contextual() && self.predictive.get().is_none_or(Option::is_some)
    }

    /// Whether the whole search finds a PSR parser in time.
    pub fn soon_predicts(&self, limits: &Limits) -> bool {
        (self.predictive.get().is_some() || self.prepare_watched(&share(limits)).is_ok())
            && self.predictive().is_some()
    }

    /// The same search ahead of a parse. If it does not end, that takes only a tenth of the time.
    pub fn search_ahead(&self, limits: &Limits) {
        _ = self.prepare_watched(&watch(limits, |left| left / 10));
    }

    fn exact(&self) -> Option<&Automaton> {
        self.exact.get_or_init(|| self.build_exact(None)).as_ref()
    }

    fn build_exact(&self, watch: Option<&Rc<Watch>>) -> Option<Automaton> {
        self.start_nodes.choose(&self.generator(), &self.fuel(watch)).ok()
    }

    /// The automaton of the grammar as written, approximated if need be, unless it is too large.
    pub(crate) fn automaton(&self) -> Option<&Automaton> {
        let approximate =
            || self.generator().approximate(&self.start_nodes.unique, &self.fuel(None)).ok();
        self.exact().or_else(|| self.approximate.get_or_init(approximate).as_ref())
    }

    pub(crate) fn patterns(&self, automaton: &Automaton) -> Vec<Vec<Pattern>> {
        Pattern::of_starts(&automaton.starts, &self.start_nodes, &self.tentacles, &self.shapes)
    }

    pub fn predictive(&self) -> Option<&Predictive> {
        self.predictive.get_or_init(|| self.build_predictive(None)).as_ref()
    }

    /// A parser that takes the first shift it can, if the attempt to build a PSR parser has met
    /// no other conflicts. It takes linear time, and can only accept.
    pub fn greedy(&self, edges: usize) -> Option<&Predictive> {
        // A small graph gets the same derivation whatever was parsed before it.
        (!self.is_too_small(edges)).then_some(())?;
        let exact = self.exact.get()?.as_ref().filter(|exact| !exact.is_predictive())?;
        let build = || {
            let greedy = exact.has_only_shift_conflicts().then(|| self.as_written(exact));
            greedy.filter(|greedy| greedy.psr.is_linear())
        };
        self.greedy.get_or_init(build).as_ref()
    }

    fn as_written(&self, automaton: &Automaton) -> Predictive {
        let psr = Psr::new(automaton, self.patterns(automaton), &self.grammar, &self.shapes);
        Predictive { psr, layouts: layouts(&self.grammar, None), reordering: None }
    }

    fn build_predictive(&self, watch: Option<&Rc<Watch>>) -> Option<Predictive> {
        if self.grammar.is_contextual() {
            return None;
        }
        let written = self.exact();
        if let Some(automaton) = written.filter(|automaton| automaton.is_predictive()) {
            return Some(self.as_written(automaton));
        }
        let found = reorder(
            &self.generator(),
            &self.start_nodes,
            written,
            &Fuel::watched(REORDER_FUEL, watch),
        )?;
        let Reordering { orders, grammar, automaton } = &found;
        let psr = Psr::new(automaton, self.patterns(automaton), grammar, &Shapes::new(grammar));
        Some(Predictive {
            psr,
            layouts: layouts(&self.grammar, Some(orders)),
            reordering: Some(found),
        })
    }

    /// The automaton that the PSR parser runs on.
    pub(crate) fn predictive_automaton<'a>(
        &'a self,
        predictive: &'a Predictive,
    ) -> Option<&'a Automaton> {
        predictive.reordering.as_ref().map(|found| &found.automaton).or_else(|| self.exact())
    }
}

/// The search for a PSR parser may take half the time that a parse has left, which leaves the rest to an
/// engine that does without.
fn share(limits: &Limits) -> Rc<Watch> {
    /// Under a tight limit the first parse may overrun, so that the others have the parser.
    const LEAST: Duration = Duration::from_millis(250);
    watch(limits, |left| if left.is_zero() { left } else { LEAST.max(left / 2) })
}

fn watch(limits: &Limits, part: fn(Duration) -> Duration) -> Rc<Watch> {
    let mut share = limits.clone();
    share.time = limits.time_left().map(part);
    share.memory = limits.memory.max(32 << 20);
    Watch::with_memory(Budget::new(&share.started()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn prepared(rules: &str) -> Automata {
        let ron = format!("Grammar(start: \"Z\", rules: {{{rules}}})");
        Automata::new(Grammar::from_ron(&ron).unwrap(), 1000)
    }

    #[test]
    fn there_is_a_greedy_parser_if_shifts_alone_conflict() {
        let any_order = r#""z": "Z() -> root(x) T(x)", "t": "T(x) -> (e(x, y) T(y) | f(x))*""#;
        let halves = r#""z": "Z() -> P(x, y)", "p": "P(x, y) -> (e(x, y) | P(x, z) P(z, y))""#;
        for (rules, has_one) in [(any_order, true), (halves, false)] {
            let prepared = prepared(rules);
            assert!(!prepared.is_predictive(1000, &Limits::default()));
            assert_eq!(prepared.greedy(1000).is_some(), has_one, "{rules}");
            assert!(prepared.greedy(FEW_EDGES).is_none());
        }
    }

    #[test]
    fn a_search_ahead_that_has_no_time_rules_nothing_out() {
        let prepared = prepared(r#""z": "Z() -> T(x) root(x)", "t": "T(x) -> (T(y) e(x, y))*""#);
        let mut limits = Limits::default();
        limits.time = Some(Duration::ZERO);
        prepared.search_ahead(&limits);
        assert!(prepared.predictive.get().is_none() && prepared.may_predict());
        prepared.search_ahead(&Limits::default());
        assert!(matches!(prepared.predictive.get(), Some(Some(_))));
    }

    #[test]
    fn a_small_graph_does_not_wait_for_the_whole_search() {
        let text = hrg_grammars::Shipped::find("drawn-flowcharts").unwrap().text;
        let prepared = Automata::new(Grammar::from_ron(text).unwrap(), 100_000);
        assert!(prepared.is_put_off(FEW_EDGES, &Limits::default()));
        assert!(prepared.exact.get().is_none() && prepared.predictive.get().is_none());
    }
}
