//! What is asked about all derivations of a graph: their number, their weight, and the heaviest.

use std::io::{self, Write};

use hrg_core::{Budget, Count, Derivation, Doubt, FlowRole, Grammar, Graph, Limit};
use hrg_engine::Parser;
use hrg_general::{Forest, Weighted};
use serde::Serialize;

use crate::options::Options;
use crate::problem::{Problem, Severity};

/// Each field is there if it was asked for. Inside, `None` says that there is no finite answer.
#[derive(Default)]
pub(crate) struct Weighing {
    pub count: Option<Count>,
    pub log_inside: Option<Option<f64>>,
    pub best: Option<Option<Vec<Weighted>>>,
}

impl Weighing {
    /// Of a graph that has no derivation.
    pub fn none(options: &Options) -> Self {
        Self {
            count: options.count.then(|| 0.into()),
            log_inside: options.inside.then_some(Some(f64::NEG_INFINITY)),
            best: options.best.map(|_| Some(Vec::new())),
        }
    }

    /// Of a member, of which one derivation is `known`.
    pub fn of(
        parser: &Parser,
        graph: &Graph,
        known: &Derivation,
        options: &Options,
        budget: &mut Budget,
    ) -> Result<Self, Box<Doubt>> {
        let (grammar, chart) = (parser.grammar(), parser.chart());
        if !options.count && !options.inside && options.best == Some(1) && chart.is_even(grammar) {
            let best = vec![Weighted::new(known.clone(), grammar)];
            return Ok(Self { best: Some(Some(best)), ..Self::default() });
        }
        let idle = idle_loop_weight(grammar, known).filter(|_| options.best.is_none());
        if idle.is_some_and(|weight| weight >= 1.0 || !options.inside) {
            let (count, log_inside) =
                (options.count.then_some(Count::INFINITE), options.inside.then_some(None));
            return Ok(Self { count, log_inside, best: None });
        }
        let forest = chart.forest(grammar, graph, budget).map_err(Doubt::Limit)?;
        let forest = forest.ok_or_else(|| Doubt::Bug("the chart rejects a member".to_owned()))?;
        let weighing = Self::fold(&forest, grammar, options, budget).map_err(Doubt::Limit)?;
        for best in weighing.best() {
            best.derivation.verify(grammar, graph).map_err(Doubt::from)?;
        }
        Ok(weighing)
    }

    fn fold(
        forest: &Forest,
        grammar: &Grammar,
        options: &Options,
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        Ok(Self {
            count: options.count.then(|| forest.count(budget)).transpose()?,
            log_inside: options.inside.then(|| forest.log_inside(grammar, budget)).transpose()?,
            best: options.best.map(|most| best(forest, grammar, most, budget)).transpose()?,
        })
    }

    pub fn best(&self) -> &[Weighted] {
        self.best.as_ref().and_then(Option::as_deref).unwrap_or_default()
    }

    /// Why a field has no value.
    pub fn warnings(&self, title: &str) -> impl Iterator<Item = Problem> {
        let warning = move |lack: &str, bound: &str| {
            Problem::new(format!("{title}: {lack}, since a cycle of rules can be repeated at will"))
                .help(format!("the ways round such a cycle must weigh {bound}"))
                .with_severity(Severity::Warning)
        };
        let sum = matches!(self.log_inside, Some(None))
            .then(|| warning("the weights have no finite sum", "less than 1 together"));
        let best = matches!(self.best, Some(None))
            .then(|| warning("no derivation is the heaviest", "at most 1 each"));
        sum.into_iter().chain(best)
    }

    /// Writes the figures, each on a line.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        if let Some(count) = &self.count {
            writeln!(out, "  trees: {count}")?;
        }
        match self.log_inside {
            Some(Some(sum)) => writeln!(out, "  log inside: {sum:.6}"),
            Some(None) => writeln!(out, "  log inside: infinite"),
            None => Ok(()),
        }
    }

    /// Its fields, with each derivation as `steps` has it.
    pub fn to_json<'a, Steps: Serialize>(
        &'a self,
        steps: impl Fn(&'a Derivation) -> Steps,
    ) -> Fields<Steps> {
        let one = |best: &'a Weighted| Best {
            log_weight: best.log_weight,
            derivation: steps(&best.derivation),
        };
        Fields {
            trees: self.count.as_ref().map(Count::to_string),
            log_inside: self.log_inside.map(|sum| sum.filter(|sum| sum.is_finite())),
            best: self.best.as_ref().map(|all| Some(all.as_ref()?.iter().map(one).collect())),
        }
    }
}

#[derive(Serialize)]
pub(crate) struct Fields<Steps> {
    #[serde(skip_serializing_if = "Option::is_none")]
    trees: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    log_inside: Option<Option<f64>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    best: Option<Option<Vec<Best<Steps>>>>,
}

#[derive(Serialize)]
struct Best<Steps> {
    log_weight: f64,
    derivation: Steps,
}

/// The weight of a flow's rule for loops, if any number of them can stand around its first box. The
/// jumps to that box then become other exits, which a context node in any other rule could not.
fn idle_loop_weight(grammar: &Grammar, known: &Derivation) -> Option<f64> {
    let (boxes, rules) = (grammar.flow_symbol()?, || grammar.rules().map(|id| &grammar[id]));
    let is_box =
        |id| grammar[grammar[known.step(id, grammar).rule()].lhs().symbol].source() == boxes;
    let is_free = rules().all(|rule| rule.role().is_some() || rule.context_nodes().len() == 0);
    (is_free && known.steps().any(is_box)).then_some(())?;
    Some(rules().find(|rule| rule.role() == Some(FlowRole::Loop))?.weight())
}

fn best(
    forest: &Forest,
    grammar: &Grammar,
    most: usize,
    budget: &mut Budget,
) -> Result<Option<Vec<Weighted>>, Limit> {
    let (account, mut held) = (budget.clone(), forest.memory());
    let kept = |found: Result<Weighted, Limit>| {
        held +=
            found.as_ref().map_or(0, |found| size_of_val(found) + 2 * found.derivation.memory());
        account.hold(held).and(found)
    };
    forest.best(grammar, budget)?.map(|all| all.take(most).map(kept).collect()).transpose()
}
