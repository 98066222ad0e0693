//! All derivations of a graph, by a chart that is exact for every grammar.

mod best;
mod chart;
mod cycle;
mod even;
mod flat;
mod fold;
mod packed;
mod pieces;
mod semiring;
mod unfold;

use std::sync::OnceLock;

use hrg_core::{Budget, Derivation, Grammar, Graph, Limit};

pub use best::{Best, Weighted};
use chart::{Rules, Wanted};
pub use flat::Way;
pub use packed::Forest;
pub use semiring::Semiring;

/// Finds the derivations of graphs by one grammar, which must be the same in every call.
///
/// Its time is polynomial in the size of a connected graph, and exponential in the number of parts
/// that a few nodes can cut it into.
#[derive(Debug)]
pub struct ChartParser {
    rules: Rules,
    is_even: OnceLock<bool>,
}

impl ChartParser {
    /// Indexes the rules, in time linear in their size.
    pub fn new(grammar: &Grammar) -> Self {
        Self { rules: Rules::new(grammar), is_even: OnceLock::new() }
    }

    /// Whether it is proven that all derivations of any one graph weigh the same. The heaviest then
    /// takes no forest.
    pub fn is_even(&self, grammar: &Grammar) -> bool {
        *self.is_even.get_or_init(|| even::is_even(grammar))
    }

    /// The first derivation that turns up, or `None` if the graph is no member.
    pub fn derive(
        &self,
        grammar: &Grammar,
        graph: &Graph,
        budget: &mut Budget,
    ) -> Result<Option<Derivation>, Limit> {
        Ok(self.attempt(grammar, graph, budget)?.ok())
    }

    /// The first derivation that turns up. If the graph is no member, it tells for each edge how
    /// many the largest span with it has: an edge that is wrong gets into no large one.
    pub fn attempt(
        &self,
        grammar: &Grammar,
        graph: &Graph,
        budget: &mut Budget,
    ) -> Result<Result<Derivation, Vec<u32>>, Limit> {
        let Some(chart) = chart::fill(grammar, &self.rules, graph, Wanted::First, budget)? else {
            return Ok(Err(vec![0; graph.edge_count()]));
        };
        match chart.goal {
            Some(goal) => Forest::new(&chart, goal, budget)?.first(grammar, budget).map(Ok),
            None => Ok(Err(pieces::reaches(&chart, graph.edge_count()))),
        }
    }

    /// All derivations, or `None` if the graph is no member.
    pub fn forest(
        &self,
        grammar: &Grammar,
        graph: &Graph,
        budget: &mut Budget,
    ) -> Result<Option<Forest>, Limit> {
        let chart = chart::fill(grammar, &self.rules, graph, Wanted::All, budget)?;
        chart.and_then(|chart| Some(Forest::new(&chart, chart.goal?, budget))).transpose()
    }
}
