//! A grammar's automata and PSR parsers, each built on first use.
//!
//! Each has a fixed allowance of work. So whether there is one depends on the grammar alone, and
//! not on the machine or on what was asked before.

use std::sync::{Arc, OnceLock};

use hrg_core::shapes::{ShapedGrammar, Shapes};
use hrg_core::{Budget, Limit, Limits, Literal};

use crate::generator::{Automaton, Generator, Reordering, Start, StartNodes, reorder};
use crate::psr::{Layout, Pattern, Psr, layouts};

/// The work for finding an order with no conflicts: some tens of milliseconds.
const REORDER_WORK: usize = 600_000;
/// The work for each of the three tries of a brief search.
const BRIEF_WORK: [usize; 3] = [REORDER_WORK, 6_000, 30_000];
/// With more conflicts than this, a brief search does not look for another order.
const FEW_CONFLICTS: usize = 4;
/// About the most that the generator keeps for a unit of work.
const BYTES_A_UNIT: usize = 16;
/// The generator may take this much memory, however little a parse is allowed.
const LEAST_MEMORY: usize = 32 << 20;

/// The shift-reduce parsers of one grammar.
///
/// A method that takes a [`Budget`] heeds its clock and its flag. If those stop it, it can be
/// called again, and the stages that it has finished are kept.
#[derive(Debug)]
pub struct Automata {
    pub(crate) shaped: Arc<ShapedGrammar>,
    max_states: usize,
    /// The allowance for one automaton, and the limit that sets it.
    work: usize,
    too_large: Limit,
    start_nodes: OnceLock<StartNodes>,
    hasty: OnceLock<Option<Automaton>>,
    exact: OnceLock<Option<Automaton>>,
    approximate: OnceLock<Option<Automaton>>,
    predictive: OnceLock<Option<Predictive>>,
    greedy: OnceLock<Option<Predictive>>,
    brief: OnceLock<Option<Predictive>>,
}

/// A PSR parser, for the order as written or for a better one.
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
    /// The automata keep to the states and the memory of `limits`.
    pub fn new(shaped: Arc<ShapedGrammar>, limits: &Limits) -> Self {
        let by_states = limits.states.max(1000).saturating_mul(Generator::WORK_A_STATE);
        let by_memory = limits.memory.max(LEAST_MEMORY) / BYTES_A_UNIT;
        Self {
            shaped,
            max_states: limits.states,
            work: by_states.min(by_memory),
            too_large: match by_memory < by_states {
                true => Limit::Memory(limits.memory),
                false => Limit::States(limits.states),
            },
            start_nodes: OnceLock::new(),
            hasty: OnceLock::new(),
            exact: OnceLock::new(),
            approximate: OnceLock::new(),
            predictive: OnceLock::new(),
            greedy: OnceLock::new(),
            brief: OnceLock::new(),
        }
    }

    fn start_nodes(&self) -> &StartNodes {
        let (grammar, shapes, tentacles) =
            (&self.shaped.grammar, self.shaped.shapes(), self.shaped.tentacles());
        self.start_nodes.get_or_init(|| StartNodes::new(grammar, shapes, tentacles))
    }

    fn generator(&self) -> Generator<'_> {
        let (grammar, shapes) = (&self.shaped.grammar, self.shaped.shapes());
        Generator { grammar, shapes, max_states: self.max_states, is_hasty: false }
    }

    /// The automaton of the order as written, unless it is infinite or too large.
    fn exact(&self, budget: &Budget) -> Result<Option<&Automaton>, Limit> {
        let build = |it: &mut Budget| self.start_nodes().choose(&self.generator(), it).ok();
        Ok(budget.once(&self.exact, |it| Ok(it.share(self.work, build)))?.as_ref())
    }

    /// The automaton of the order as written, approximated if need be.
    pub(crate) fn automaton(&self, budget: &Budget) -> Result<&Automaton, Limit> {
        if let Some(exact) = self.exact(budget)? {
            return Ok(exact);
        }
        let build = |it: &mut Budget| self.generator().approximate(&self.start_nodes().unique, it);
        let built = budget.once(&self.approximate, |it| Ok(it.share(self.work, build).ok()))?;
        built.as_ref().ok_or(self.too_large)
    }

    /// The automaton with these start nodes, approximated if need be. It is not kept.
    pub(crate) fn automaton_from(
        &self,
        starts: &[Start],
        budget: &mut Budget,
    ) -> Result<Automaton, Limit> {
        let exact = budget.share(self.work, |it| self.generator().exact(starts, it));
        let built = exact
            .or_else(|_| budget.share(self.work, |it| self.generator().approximate(starts, it)));
        budget.check().and(built.map_err(|_| self.too_large))
    }

    /// The automaton of the order as written, with every unique node as a start node, if it is small.
    fn hasty(&self, budget: &Budget) -> Result<Option<&Automaton>, Limit> {
        let generator = Generator { is_hasty: true, ..self.generator() };
        let build = |it: &mut Budget| generator.exact(&self.start_nodes().unique, it).ok();
        Ok(budget.once(&self.hasty, |it| Ok(it.share(BRIEF_WORK[0], build)))?.as_ref())
    }

    /// Whether some rule only divides its nonterminal into several of the same. Three of them can be
    /// grouped in two ways, so no order is worth a brief search.
    fn divides(&self) -> bool {
        let grammar = &self.shaped.grammar;
        grammar.rules().map(|id| &grammar[id]).any(|rule| {
            let (own, lhs) = (|it: &Literal| grammar[it.symbol].source(), rule.lhs());
            rule.rhs().len() > 1 && rule.rhs().iter().all(|it| own(it) == own(lhs))
        })
    }

    /// The PSR parser, if the order as written has no conflicts or a brief search finds an automaton
    /// with none. That takes a few milliseconds at most, on the grammars that people write.
    pub fn brief(&self, budget: &Budget) -> Result<Option<&Predictive>, Limit> {
        let search = |budget: &mut Budget| {
            if self.shaped.grammar.is_contextual() || self.divides() {
                return Ok(None);
            }
            let (generator, starts) =
                (&Generator { is_hasty: true, ..self.generator() }, self.start_nodes());
            let written = self.hasty(budget)?;
            if written.is_some_and(|it| it.conflict_count() > FEW_CONFLICTS) {
                return Ok(None);
            }
            let is_promising = written.is_some_and(Automaton::is_predictive)
                || budget
                    .share(BRIEF_WORK[1], |it| starts.choose(generator, it))
                    .is_ok_and(|it| it.is_predictive());
            if is_promising
                && let Some(chosen) = self.exact(budget)?.filter(|it| it.is_predictive())
            {
                return Ok(Some(self.as_written(chosen)));
            }
            Ok(budget
                .share(BRIEF_WORK[2], |it| reorder(generator, starts, written, it))
                .map(|it| self.reordered(it)))
        };
        Ok(budget.once(&self.brief, search)?.as_ref())
    }

    /// The PSR parser, if the whole search finds an order with no conflicts.
    pub fn predictive(&self, budget: &Budget) -> Result<Option<&Predictive>, Limit> {
        let search = |budget: &mut Budget| {
            if self.shaped.grammar.is_contextual() {
                return Ok(None);
            }
            let written = self.exact(budget)?;
            if let Some(automaton) = written.filter(|automaton| automaton.is_predictive()) {
                return Ok(Some(self.as_written(automaton)));
            }
            let search =
                |it: &mut Budget| reorder(&self.generator(), self.start_nodes(), written, it);
            Ok(budget.share(REORDER_WORK, search).map(|found| self.reordered(found)))
        };
        Ok(budget.once(&self.predictive, search)?.as_ref())
    }

    /// A parser that takes the first shift it can, if the order as written has conflicts between
    /// shifts and no others. It takes linear time, and can only accept.
    pub fn greedy(&self, budget: &Budget) -> Result<Option<&Predictive>, Limit> {
        let build = |budget: &mut Budget| {
            if self.shaped.grammar.is_contextual() || self.divides() {
                return Ok(None);
            }
            let suits = |it: &&Automaton| !it.is_predictive() && it.has_only_shift_conflicts();
            let greedy = self.hasty(budget)?.filter(suits).map(|exact| self.as_written(exact));
            Ok(greedy.filter(Predictive::is_linear))
        };
        Ok(budget.once(&self.greedy, build)?.as_ref())
    }

    fn reordered(&self, found: Reordering) -> Predictive {
        let Reordering { orders, grammar, automaton } = &found;
        let psr = Psr::new(automaton, self.patterns(automaton), grammar, &Shapes::new(grammar));
        let layouts = layouts(&self.shaped.grammar, Some(orders));
        Predictive { psr, layouts, reordering: Some(found) }
    }

    fn as_written(&self, automaton: &Automaton) -> Predictive {
        let (grammar, shapes) = (&self.shaped.grammar, self.shaped.shapes());
        let psr = Psr::new(automaton, self.patterns(automaton), grammar, shapes);
        Predictive { psr, layouts: layouts(grammar, None), reordering: None }
    }

    pub(crate) fn patterns(&self, automaton: &Automaton) -> Vec<Vec<Pattern>> {
        let (shapes, tentacles) = (self.shaped.shapes(), self.shaped.tentacles());
        Pattern::of_starts(&automaton.starts, self.start_nodes(), tentacles, shapes)
    }

    /// The automaton that a parser runs on.
    pub(crate) fn automaton_of<'a>(&'a self, parser: &'a Predictive) -> Option<&'a Automaton> {
        let reordered = parser.reordering.as_ref().map(|found| &found.automaton);
        reordered.or_else(|| self.exact.get()?.as_ref())
    }
}

#[cfg(test)]
impl Automata {
    pub(crate) fn of_ron(ron: &str) -> Self {
        let shaped = ShapedGrammar::new(hrg_core::Grammar::from_ron(ron).unwrap());
        Self::new(shaped.into(), &Limits::default())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn automata(rules: &str) -> Automata {
        Automata::of_ron(&format!("Grammar(start: \"Z\", rules: {{{rules}}})"))
    }

    #[test]
    fn there_is_a_greedy_parser_if_shifts_alone_conflict() {
        let any_order = r#""z": "Z() -> root(x) T(x)", "t": "T(x) -> (e(x, y) T(y) | f(x))*""#;
        let halves = r#""z": "Z() -> P(x, y)", "p": "P(x, y) -> (e(x, y) | P(x, z) P(z, y))""#;
        for (rules, has_one) in [(any_order, true), (halves, false)] {
            let (automata, budget) = (automata(rules), &Budget::unlimited());
            assert_eq!(automata.greedy(budget).unwrap().is_some(), has_one, "{rules}");
            assert!(automata.predictive(budget).unwrap().is_none());
        }
    }

    #[test]
    fn a_search_that_has_no_time_rules_nothing_out() {
        let automata = automata(r#""z": "Z() -> T(x) root(x)", "t": "T(x) -> (T(y) e(x, y))*""#);
        let mut limits = Limits::default();
        limits.time = Some(std::time::Duration::ZERO);
        assert!(automata.predictive(&Budget::new(&limits)).is_err());
        assert!(automata.predictive(&Budget::unlimited()).unwrap().is_some());
    }

    #[test]
    fn a_brief_search_does_not_wait_for_the_whole_one() {
        let automata =
            Automata::of_ron(hrg_grammars::Shipped::find("drawn-flowcharts").unwrap().text);
        assert!(automata.brief(&Budget::unlimited()).unwrap().is_none());
        assert!(automata.exact.get().is_none() && automata.predictive.get().is_none());
    }
}
