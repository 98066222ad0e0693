//! Spares the steps that a grammar avoids, window by window.

use hrg_core::{Budget, Derivation, Grammar, Graph, Limit, Rule, StepId};

use super::change::Change;
use super::damage::Window;
use super::excerpt::Excerpt;
use super::{Patch, Repairer, Version};

/// A step of one avoided rule costs as much as so many of the next. A window has fewer.
const ODDS: f64 = 64.0;

/// The negative logarithm of a rule's weight. It is small enough that the weight is no zero.
pub fn cost(rule: &Rule) -> f64 {
    rule.avoided().map_or(0.0, |rank| 512.0 / ODDS.powi(rank as i32))
}

impl Repairer {
    /// Cuts a derivation into windows of about `size` edges, and gives each its cheapest derivation,
    /// as far as this much `work` for each goes. `None` if that spares no avoided step.
    pub fn improve(
        &self,
        (grammar, graph): (&Grammar, &Graph),
        earlier: &Derivation,
        (size, work): (usize, usize),
        budget: &mut Budget,
    ) -> Result<Option<Derivation>, Limit> {
        let version = Version { grammar, graph, earlier, change: &Change::none(graph) };
        let mut patches = Vec::new();
        for window in windows(grammar, earlier, size) {
            let rules = window.opened.iter().map(|&id| earlier.step(id, grammar).rule());
            let before: f64 = rules.map(|rule| cost(&grammar[rule])).sum();
            let Some(excerpt) = (before > 0.0).then(|| Excerpt::new(version, window)).flatten()
            else {
                continue;
            };
            let cheapest = budget.within(work, |budget| {
                let forest = self.chart.forest(&self.grammar, excerpt.graph(), budget)?;
                let Some(forest) = forest else { return Ok(None) };
                forest.best(&self.grammar, budget)?.and_then(|mut all| all.next()).transpose()
            });
            match cheapest {
                Ok(Some(Some(best))) if -best.log_weight < before * (1.0 - 1e-12) => {
                    patches.push(Patch { grammar: &self.grammar, excerpt, steps: best.derivation });
                }
                // The other windows are of the same size, and would take as much.
                Ok(None) | Err(Limit::Work | Limit::Memory(_)) => break,
                other => _ = other?,
            }
        }
        let whole = (!patches.is_empty()).then(|| version.splice(&patches)).flatten();
        Ok(whole.filter(|whole| whole.verify(grammar, graph).is_ok()))
    }
}

/// In the order of their tops. A subtree below a window counts as one of its edges.
fn windows<'a>(
    grammar: &'a Grammar,
    derivation: &'a Derivation,
    size: usize,
) -> impl Iterator<Item = Window> + 'a {
    let mut sizes: Vec<usize> = Vec::with_capacity(derivation.steps().len());
    for step in derivation.steps().map(|id| derivation.step(id, grammar)) {
        let below =
            step.children().map(|it| sizes[it.index()]).map(|it| if it < size { it } else { 1 });
        sizes.push(step.edges().len() + below.sum::<usize>());
    }
    let is_top = move |id: StepId| sizes[id.index()] >= size || id == derivation.root();
    derivation.steps().filter_map(move |top| {
        let mut pending = is_top(top).then(|| vec![top])?;
        let mut window = Window { top, opened: Vec::new(), kept: Vec::new() };
        while let Some(id) = pending.pop() {
            window.opened.push(id);
            for child in derivation.step(id, grammar).children() {
                if is_top(child) { &mut window.kept } else { &mut pending }.push(child);
            }
        }
        Some(window)
    })
}
