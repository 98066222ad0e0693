//! Lets the reduction, the chart and the descent take turns at a graph, each longer than the last.
//!
//! The reduction is linear once it has met the forms that a grammar has, and some grammars have no
//! end of them. The chart needs no preparation, and grows faster than the graph. The descent soon
//! finds most derivations, and proves no rejection.

use hrg_core::{Budget, Derivation, Grammar, Graph, Limit, Verdict};

use crate::ChartParser;
use crate::descent::Descent;
use crate::reduction::Reduction;

/// A turn that folds away one edge for this many that it leaves is followed by another like it.
const PROGRESS: usize = 15;
/// So is one of the descent that makes a node for this much work, some five times the usual.
const WORK_A_NODE: usize = 1500;

pub struct Turns<'a> {
    grammar: &'a Grammar,
    graph: &'a Graph,
    work: usize,
    /// Made for its first turn.
    descent: Option<Descent<'a>>,
    is_descent_over: bool,
    /// The bytes of the reduction.
    folded: usize,
}

/// What came of a turn.
enum Outcome<T> {
    Done(T),
    OutOfWork,
    OutOfMemory,
}

impl<'a> Turns<'a> {
    pub fn new(grammar: &'a Grammar, graph: &'a Graph, work: usize) -> Self {
        Self { grammar, graph, work, descent: None, is_descent_over: false, folded: 0 }
    }

    /// `None` if the chart has found the graph to be no member, which tells no place.
    pub fn decide<'c>(
        mut self,
        mut reduction: Option<&mut Reduction<'_>>,
        chart: impl Fn() -> &'c ChartParser,
        budget: &mut Budget,
    ) -> Result<Option<Verdict>, Limit> {
        let (all, mut is_chart_full) = (self.graph.edge_count(), false);
        let mut left = all;
        loop {
            // Whether a later turn might decide the graph in another way than by the whole chart.
            let mut has_hope = false;
            if let Some(reduction) = &mut reduction {
                has_hope = !reduction.advance(self.work, budget)?;
                if let Some(verdict) = reduction.verdict(budget)? {
                    return Ok(Some(verdict));
                }
                let before = std::mem::replace(&mut left, reduction.edges_left());
                if has_hope && before - left > left / PROGRESS {
                    continue;
                }
                self.folded = reduction.memory();
                if 2 * left <= all {
                    match turn(self.work, self.held(), budget, |budget| {
                        reduction.verdict_by_chart(budget)
                    })? {
                        Outcome::Done(verdict) => return Ok(Some(verdict)),
                        outcome => has_hope |= matches!(outcome, Outcome::OutOfWork),
                    }
                }
            }
            // A folded edge has many facts, so what is left may be harder than the whole.
            if !is_chart_full {
                let work = if self.is_descent_over && !has_hope { usize::MAX } else { self.work };
                match turn(work, self.held(), budget, |it| {
                    chart().derive(self.grammar, self.graph, it)
                })? {
                    Outcome::Done(found) => return Ok(found.map(Verdict::Accepted)),
                    outcome => is_chart_full = matches!(outcome, Outcome::OutOfMemory),
                }
            }
            let had_descent = self.descent.is_some();
            if let Some(derivation) = self.descend(budget)? {
                return Ok(Some(Verdict::Accepted(derivation)));
            }
            // The chart may fit into what the descent has freed.
            is_chart_full &= !had_descent || self.descent.is_some();
            if is_chart_full && !has_hope {
                return Err(Limit::Memory(budget.limits().memory));
            }
            self.work = self.work.saturating_mul(4).min(usize::MAX - 1);
        }
    }

    fn descend(&mut self, budget: &mut Budget) -> Result<Option<Derivation>, Limit> {
        if self.is_descent_over {
            return Ok(None);
        }
        let found = loop {
            let before = self.nodes_made();
            let outcome = turn(self.work, self.folded, budget, |budget| {
                if self.descent.is_none() {
                    self.descent = Descent::new(self.grammar, self.graph, budget)?;
                }
                self.descent.as_mut().map_or(Ok(None), |descent| descent.derive(budget))
            });
            match outcome? {
                Outcome::OutOfWork if self.nodes_made() - before > self.work / WORK_A_NODE => {}
                Outcome::OutOfWork => return Ok(None),
                Outcome::OutOfMemory => break None,
                Outcome::Done(found) => break found,
            }
        };
        (self.descent, self.is_descent_over) = (None, true);
        Ok(found)
    }

    fn held(&self) -> usize {
        self.folded + self.descent.as_ref().map_or(0, Descent::memory)
    }

    fn nodes_made(&self) -> usize {
        self.descent.as_ref().map_or(0, Descent::nodes_made)
    }
}

/// The others have `held` bytes.
fn turn<T>(
    work: usize,
    held: usize,
    budget: &mut Budget,
    attempt: impl FnOnce(&mut Budget) -> Result<T, Limit>,
) -> Result<Outcome<T>, Limit> {
    let outcome = budget.within(work, |budget| match budget.beside(held, attempt) {
        Err(Limit::Memory(_)) => Ok(Outcome::OutOfMemory),
        result => result.map(Outcome::Done),
    });
    Ok(outcome?.unwrap_or(Outcome::OutOfWork))
}

#[cfg(test)]
mod tests {
    use hrg_core::Limits;

    use super::*;
    use crate::spelling::rules;

    const WORK: usize = 2_000_000;

    /// With no reduction, and a first turn that is too short for anything.
    fn accepts(grammar: &Grammar, graph: &Graph) -> bool {
        let chart = ChartParser::new(grammar);
        let decide = |it: &mut Budget| Turns::new(grammar, graph, 10).decide(None, || &chart, it);
        let verdict = Budget::unlimited().within(WORK, decide).unwrap().unwrap();
        matches!(verdict, Some(Verdict::Accepted(_)))
    }

    #[test]
    fn the_chart_gets_longer_turns_until_it_rejects() {
        let grammar = rules("Z() -> G(x, y); G(x, y) -> e(x, y); G(x, y) -> G(x, z) G(z, y)");
        let path: String = (0..40).map(|at| format!("e({at}, {}) ", at + 1)).collect();
        assert!(!accepts(&grammar, &(path + "e(41, 40)").parse().unwrap()));
    }

    #[test]
    fn the_descent_accepts_what_is_too_much_for_the_chart() {
        let grammar = rules(
            "Z() -> e(x, y) P(x, y); P(x, y) ->; P(x, y) -> e(x, y); P(x, y) -> e(y, x);
            P(x, y) -> e(x, z) P(x, z) P(z, y); P(x, y) -> P(x, y) P(x, y)",
        );
        let member = grammar.generate(3000, 1, &Limits::default()).unwrap();
        let derive = |it: &mut Budget| ChartParser::new(&grammar).derive(&grammar, &member, it);
        assert!(Budget::unlimited().within(WORK, derive).unwrap().is_none());
        assert!(accepts(&grammar, &member));
    }
}
