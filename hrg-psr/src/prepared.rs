//! What is worked out from a grammar for the shift-reduce parsers, each part on first use.

use std::rc::Rc;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use hrg_core::{Budget, Grammar, Graph, Limit, Limits, Rejection};

use crate::facts::Facts;
use crate::fuel::{Fuel, Watch};
use crate::generator::{Automaton, Generator, Reordering, StartNodes, reorder};
use crate::input::Input;
use crate::psr::{Layout, Pattern, Psr, layouts};
use crate::shape::Shapes;
use crate::tentacles::Tentacles;

/// The work for finding an order with no conflicts: some tens of milliseconds.
const REORDER_FUEL: usize = 600_000;
/// Up to so many edges, a graph is parsed by other means in less time than that takes.
const FEW_EDGES: usize = 256;

#[derive(Debug)]
pub(crate) struct Prepared {
    pub grammar: Arc<Grammar>,
    pub shapes: Shapes,
    pub tentacles: Tentacles,
    pub start_nodes: StartNodes,
    pub max_states: usize,
    facts: OnceLock<Facts>,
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
pub(crate) struct Predictive {
    pub psr: Psr,
    pub layouts: Vec<Layout>,
    pub reordering: Option<Reordering>,
}

impl Prepared {
    pub fn new(grammar: Grammar, max_states: usize) -> Self {
        let shapes = Shapes::new(&grammar);
        let tentacles = Tentacles::new(&grammar, &shapes);
        let start_nodes = StartNodes::new(&grammar, &tentacles);
        let (facts, exact, approximate, predictive, greedy, is_promising) = Default::default();
        Self {
            grammar: Arc::new(grammar),
            shapes,
            tentacles,
            start_nodes,
            max_states,
            facts,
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

    pub fn facts(&self) -> &Facts {
        self.facts.get_or_init(|| Facts::new(&self.grammar, &self.tentacles))
    }

    /// The first plain fact that the graph breaks.
    pub fn refute(&self, input: &Input<'_>) -> Option<Rejection> {
        self.facts().refute(input, &self.tentacles)
    }

    pub fn generator(&self) -> Generator<'_> {
        Generator { grammar: &self.grammar, shapes: &self.shapes, max_states: self.max_states }
    }

    pub fn fuel(&self, watch: Option<&Rc<Watch>>) -> Fuel {
        Fuel::watched(self.max_states.max(1000).saturating_mul(Generator::FUEL_PER_STATE), watch)
    }

    /// Builds the PSR parser now, unless the budget ends first. Only finished stages are kept.
    pub fn prepare(&self, budget: Budget) -> Result<(), Limit> {
        let watch = Watch::new(budget);
        self.prepare_exact(&watch)?;
        if self.predictive.get().is_none() {
            let predictive = self.build_predictive(Some(&watch));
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

    /// Whether the order as written has no conflicts, or a brief search finds one that has none.
    fn is_promising(&self, budget: Budget) -> Result<bool, Limit> {
        if self.is_promising.get().is_none() && !self.grammar.is_contextual() {
            let watch = Watch::new(budget);
            self.prepare_exact(&watch)?;
            let (written, fuel) = (self.exact(), Fuel::watched(REORDER_FUEL / 20, Some(&watch)));
            let is_promising = written.is_some_and(Automaton::is_predictive)
                || reorder(&self.generator(), &self.start_nodes, written, &fuel).is_some();
            watch.check()?;
            self.is_promising.get_or_init(|| is_promising);
        }
        Ok(self.is_promising.get() == Some(&true))
    }

    /// Whether a graph with so many edges goes to the PSR parser. Building it may take half the time of a parse, which leaves
    /// the rest to an engine that does without.
    pub fn is_predictive(&self, edges: usize, limits: &Limits) -> bool {
        /// Under a tight limit the first parse may overrun, so that the others have the parser.
        const LEAST: Duration = Duration::from_millis(250);
        let mut share = limits.clone();
        share.time = limits.time.map(|time| LEAST.max(time / 2));
        let budget = Budget::new(&share.started());
        (edges > FEW_EDGES
            || self.is_paid_for.get().is_some()
            || self.is_promising(budget.clone()) == Ok(true))
            && (self.predictive.get().is_some() || self.prepare(budget).is_ok())
            && self.predictive().is_some()
    }

    fn exact(&self) -> Option<&Automaton> {
        self.exact.get_or_init(|| self.build_exact(None)).as_ref()
    }

    fn build_exact(&self, watch: Option<&Rc<Watch>>) -> Option<Automaton> {
        self.start_nodes.choose(&self.generator(), &self.fuel(watch)).ok()
    }

    /// The automaton of the grammar as written, approximated if need be, unless it is too large.
    pub fn automaton(&self) -> Option<&Automaton> {
        let approximate =
            || self.generator().approximate(&self.start_nodes.unique, &self.fuel(None)).ok();
        self.exact().or_else(|| self.approximate.get_or_init(approximate).as_ref())
    }

    pub fn patterns(&self, automaton: &Automaton) -> Vec<Vec<Pattern>> {
        Pattern::of_starts(&automaton.starts, &self.start_nodes, &self.tentacles, &self.shapes)
    }

    pub fn predictive(&self) -> Option<&Predictive> {
        self.predictive.get_or_init(|| self.build_predictive(None)).as_ref()
    }

    /// A parser that takes the first shift it can, if the attempt to build a PSR parser has met
    /// no other conflicts. It takes linear time, and can only accept.
    pub fn greedy(&self) -> Option<&Predictive> {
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
    pub fn predictive_automaton<'a>(&'a self, predictive: &'a Predictive) -> Option<&'a Automaton> {
        predictive.reordering.as_ref().map(|found| &found.automaton).or_else(|| self.exact())
    }
}
