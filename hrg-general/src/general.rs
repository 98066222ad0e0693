//! The engine's front: what it keeps from one parse to the next, and what it tries first.

use std::sync::{Mutex, OnceLock, PoisonError};

use hrg_core::{
    Budget, Derivation, Fault, Fragment, Grammar, Graph, HANDFUL, Incremental, Limit, Rejection,
    Strategy, Verdict, is_shared, side_by_side,
};

use crate::ChartParser;
use crate::marked::{Marked, has_bare_node};
use crate::reduction::{Automaton, Live, Reduction, terminals_of};
use crate::repair::Repairer;
use crate::turns::Turns;
use crate::walk::Walk;

/// The work of a first turn, besides that for each edge: a millisecond or two.
const FIRST_TURN: usize = 20_000;
/// The work that the chart takes for an edge where it is linear.
const WORK_AN_EDGE: usize = 30;
/// Up to this many edges, the chart begins.
const SMALL: usize = 24;
/// With this many rules, as when they are learned from sentences, the chart begins too:
/// few of them fit, and no form turns up twice.
const MANY_RULES: usize = 1000;
/// The work for finding where a graph is wrong, or for a forecast: a few tenths of a second.
const PATIENCE: usize = 3_000_000;
/// The work for repairing a derivation, besides that for each edge: about a frame of an editor.
const REPAIR: usize = 200_000;
/// The sizes of the members that a forecast tries. A grammar with no end of forms shows it on the last.
const SAMPLES: [usize; 2] = [100, 3000];
/// The automata that are kept for later parses.
const MOST_AUTOMATA: usize = 16;

/// The engine, with what it has found out about one grammar.
#[derive(Debug, Default)]
pub struct General {
    chart: OnceLock<ChartParser>,
    /// Those that no parse is using, the last used last.
    automata: Mutex<Vec<Automaton>>,
    outlook: OnceLock<Outlook>,
    repairer: OnceLock<Option<Repairer>>,
    /// For graphs with a node that has no edge.
    marked: OnceLock<Option<Box<Marked>>>,
}

/// What to expect of the engine on one grammar.
#[derive(Clone, Copy, Debug, Default)]
pub struct Outlook {
    /// How many folds some random members needed.
    pub rewrites: usize,
    /// Whether folds alone decided those members, so that linear time can be expected.
    pub is_complete: bool,
}

impl Strategy for General {
    type Scratch = ();

    /// Some rule must be able to make each edge of `graph`.
    fn decide(
        &self,
        grammar: &Grammar,
        graph: &Graph,
        _: &mut (),
        budget: &mut Budget,
    ) -> Result<Verdict, Limit> {
        self.verdict(grammar, (graph, None), PATIENCE, budget)
    }

    fn incremental(
        &self,
        grammar: &Grammar,
        _: &mut Budget,
    ) -> Result<Option<Box<dyn Incremental>>, Limit> {
        Ok((!grammar.is_contextual()).then(|| Box::new(Live::new(grammar)) as _))
    }
}

impl General {
    /// The same as [`Self::decide`], unless `refute` finds a fault, which it may look for on another
    /// core. If `is_terse`, there is no search for the place of a fault.
    pub fn decide_unless(
        &self,
        refute: impl FnOnce() -> Option<Rejection> + Send,
        (grammar, graph): (&Grammar, &Graph),
        is_terse: bool,
        budget: &mut Budget,
    ) -> Result<Verdict, Limit> {
        let walk = || is_shared(graph.edge_count()).then(|| Walk::new(graph));
        match side_by_side(graph.edge_count(), walk, refute) {
            (_, Some(rejection)) => Ok(Verdict::Rejected(rejection)),
            (walk, None) => {
                self.verdict(grammar, (graph, walk), if is_terse { 0 } else { PATIENCE }, budget)
            }
        }
    }

    /// `patience` is the work for finding where a graph is wrong, once it is known to be.
    fn verdict(
        &self,
        grammar: &Grammar,
        (graph, walk): (&Graph, Option<Walk>),
        patience: usize,
        budget: &mut Budget,
    ) -> Result<Verdict, Limit> {
        let derive = |budget: &mut Budget| self.chart(grammar).derive(grammar, graph, budget);
        let turn = FIRST_TURN + WORK_AN_EDGE * graph.edge_count();
        let mut found = None;
        if grammar.rules().len() >= MANY_RULES {
            found = budget.within(PATIENCE, derive)?;
        } else if graph.edge_count() <= SMALL {
            found = budget.within(turn, derive)?;
        }
        let is_refuted = match found {
            Some(Some(derivation)) => return Ok(Verdict::Accepted(derivation)),
            found => found.is_some(),
        };
        let may_be_bare = !is_refuted && walk.as_ref().is_none_or(|walk| walk.has_bare_node);
        if may_be_bare && let Some((marked, subject)) = self.marked(grammar, graph) {
            let verdict =
                marked.engine.verdict(&marked.grammar, (&subject, None), patience, budget)?;
            return Ok(marked.unmark(verdict, graph));
        }
        let decide = |reduction: Option<&mut Reduction<'_>>, budget: &mut Budget| {
            if is_refuted {
                return Ok(None);
            }
            Turns::new(grammar, graph, turn).decide(reduction, || self.chart(grammar), budget)
        };
        let verdict = self.with_reduction(grammar, (graph, walk), |reduction| {
            Ok(decide(Some(reduction), budget)?.unwrap_or_else(|| {
                // The verdict stands even if there is no time left to explain it.
                _ = (patience > 0).then(|| reduction.advance(patience, budget));
                reduction.rejection()
            }))
        });
        verdict.unwrap_or_else(|| {
            let some = graph.edges().take(HANDFUL).collect();
            let none = || Verdict::Rejected(Rejection::on_edges(Fault::NoDerivation, some, graph));
            Ok(decide(None, budget)?.unwrap_or_else(none))
        })
    }

    /// The chart parser, which is made on first use.
    pub fn chart(&self, grammar: &Grammar) -> &ChartParser {
        self.chart.get_or_init(|| ChartParser::new(grammar))
    }

    /// Tells what to expect, from a trial on random members.
    pub fn prepare(&self, grammar: &Grammar, budget: &mut Budget) -> Result<Outlook, Limit> {
        budget.spend(usize::MAX)?;
        if let Some(&known) = self.outlook.get() {
            return Ok(known);
        }
        let mut outlook = Outlook { rewrites: 0, is_complete: true };
        for (edges, seed) in SAMPLES.into_iter().zip(0..) {
            let folds = match grammar.generate(edges, seed, &budget.left()) {
                Ok(member) => self.folds(grammar, &member, budget)?,
                Err(limit @ (Limit::Time(_) | Limit::Cancelled)) => return Err(limit),
                Err(_) => None,
            };
            outlook = Outlook {
                rewrites: folds.unwrap_or(outlook.rewrites),
                is_complete: folds.is_some(),
            };
            if !outlook.is_complete {
                break;
            }
        }
        Ok(*self.outlook.get_or_init(|| outlook))
    }

    /// How many folds there are, if they alone decide a graph.
    fn folds(
        &self,
        grammar: &Grammar,
        graph: &Graph,
        budget: &mut Budget,
    ) -> Result<Option<usize>, Limit> {
        if let Some((marked, subject)) = self.marked(grammar, graph) {
            return marked.engine.folds(&marked.grammar, &subject, budget);
        }
        // Earlier parses must not change the forecast.
        let mut automaton = Automaton::new(grammar, &terminals_of(grammar, graph));
        let walk = Walk::new(graph);
        let Some(mut reduction) =
            automaton.as_mut().and_then(|it| Reduction::new(grammar, (graph, &walk), it))
        else {
            return Ok(None);
        };
        let is_decided = graph.edge_count() == 0
            || reduction.advance(PATIENCE, budget)? && reduction.is_decisive();
        Ok(automaton.filter(|_| is_decided).map(|it| it.folder.folds.len()))
    }

    /// The graph with an edge at each node, if it has not got one.
    fn marked(&self, grammar: &Grammar, graph: &Graph) -> Option<(&Marked, Graph)> {
        has_bare_node(graph).then_some(())?;
        let marked = self.marked.get_or_init(|| Marked::new(grammar).map(Box::new)).as_deref()?;
        Some((marked, Marked::graph(grammar, graph)?))
    }

    /// A derivation that keeps most of that of an earlier version, if one is soon found.
    pub fn repair(
        &self,
        grammar: &Grammar,
        earlier: (&Graph, &Derivation),
        graph: &Graph,
        budget: &mut Budget,
    ) -> Result<Option<Derivation>, Limit> {
        let Some(repairer) = self.repairer.get_or_init(|| Repairer::new(grammar)) else {
            return Ok(None);
        };
        let work = REPAIR + WORK_AN_EDGE * graph.edge_count();
        Ok(budget
            .within(work, |budget| repairer.repair(grammar, earlier, graph, budget))?
            .flatten())
    }

    /// Whether folds alone soon show a graph to be a member. That is quicker than a derivation.
    pub fn folds_accept(
        &self,
        grammar: &Grammar,
        graph: &Graph,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        let work = PATIENCE + WORK_AN_EDGE * graph.edge_count();
        let accepts = self.with_reduction(grammar, (graph, None), |reduction| {
            Ok(reduction.advance(work, budget)? && reduction.is_accepting() == Some(true))
        });
        accepts.unwrap_or(Ok(false))
    }

    /// The largest parts of a graph that the rules put together, whatever the verdict on the whole.
    pub fn fragments(
        &self,
        grammar: &Grammar,
        graph: &Graph,
        budget: &mut Budget,
    ) -> Result<Vec<Fragment>, Limit> {
        let fragments = self.with_reduction(grammar, (graph, None), |reduction| {
            reduction.advance(PATIENCE, budget)?;
            Ok(reduction.fragments())
        });
        fragments.unwrap_or(Ok(Vec::new()))
    }

    /// `None` if the graph cannot be reduced.
    fn with_reduction<T>(
        &self,
        grammar: &Grammar,
        (graph, walk): (&Graph, Option<Walk>),
        work: impl FnOnce(&mut Reduction<'_>) -> T,
    ) -> Option<T> {
        let terminals = terminals_of(grammar, graph);
        let automata = || self.automata.lock().unwrap_or_else(PoisonError::into_inner);
        let kept = automata().extract_if(.., |kept| kept.terminals() == terminals).next();
        let mut automaton = kept.or_else(|| Automaton::new(grammar, &terminals))?;
        let walk = walk.unwrap_or_else(|| Walk::new(graph));
        let result =
            Reduction::new(grammar, (graph, &walk), &mut automaton).map(|mut it| work(&mut it));
        let mut automata = automata();
        automata.extend(Some(automaton).filter(|used| used.work() < 30 * PATIENCE));
        if automata.len() > MOST_AUTOMATA {
            automata.remove(0);
        }
        result
    }
}
