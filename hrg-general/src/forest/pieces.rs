//! The largest parts of a graph that the rules derive.

use std::cmp::Reverse;

use hrg_core::{Budget, Grammar, Graph, Limit, Pieces};
use itertools::Itertools;

use super::ChartParser;
use super::chart::{EntryId, FREE, Filled, Head, Wanted, fill};
use super::packed::Forest;

impl ChartParser {
    /// The largest spans that have no edge in common, of those that this much `work` turns up, and
    /// whether that was enough for all. Each label of the graph must be a terminal.
    pub fn pieces(
        &self,
        grammar: &Grammar,
        graph: &Graph,
        work: usize,
        budget: &mut Budget,
    ) -> Result<(Pieces, bool), Limit> {
        let (mut pieces, start) = (Pieces::default(), budget.spent());
        let filled =
            budget.within(work, |it| fill(grammar, &self.rules, graph, Wanted::Pieces, it))?;
        let is_complete = budget.spent() - start < work as u64;
        let Some(chart) = filled.flatten() else { return Ok((pieces, false)) };
        let table = &chart.table;
        let is_piece = |&entry: &EntryId| {
            matches!(table.head(entry), Head::Span(symbol) if !grammar[symbol].is_group())
                && table.edges(entry) > 0
                && !table.nodes(entry).contains(&FREE)
        };
        let spans = EntryId::first(table.len()).skip(chart.edges.len()).filter(is_piece);
        let mut is_taken = vec![false; graph.edge_count()];
        for span in spans.sorted_by_key(|&span| Reverse(table.edges(span))) {
            if take(&chart, span, &mut is_taken, budget)? {
                pieces.push(
                    &Forest::new(&chart, span, budget)?.first(grammar, budget)?,
                    grammar,
                    graph,
                );
            }
        }
        Ok((pieces, is_complete))
    }
}

/// For each of so many edges, how many the largest span with it has.
pub(super) fn reaches(chart: &Filled<'_>, edges: usize) -> Vec<u32> {
    let (table, mut reaches) = (&chart.table, vec![0; edges]);
    let mut largest = vec![0; table.len()];
    // An entry's first origin is of earlier ones.
    for entry in EntryId::first(table.len()).rev() {
        let own = if matches!(table.head(entry), Head::Span(_)) { table.edges(entry) } else { 0 };
        let size = own.max(largest[entry.index()]);
        for part in table.origins(entry).take(1).flatten() {
            largest[part.index()] = largest[part.index()].max(size);
        }
        if let Some(edge) = chart.edges.get(entry.index()) {
            reaches[edge.index()] = reaches[edge.index()].max(size);
        }
    }
    reaches
}

/// Takes the edges of a span, unless one of them is taken.
fn take(
    chart: &Filled<'_>,
    span: EntryId,
    is_taken: &mut [bool],
    budget: &mut Budget,
) -> Result<bool, Limit> {
    let (mut own, mut pending) = (Vec::new(), vec![span]);
    while let Some(entry) = pending.pop() {
        budget.spend(1)?;
        match chart.edges.get(entry.index()) {
            Some(edge) if std::mem::replace(&mut is_taken[edge.index()], true) => {
                own.into_iter().for_each(|at: usize| is_taken[at] = false);
                return Ok(false);
            }
            Some(edge) => own.push(edge.index()),
            None => {
                let parts = chart.table.origins(entry).take(1).flatten();
                pending.extend(parts.filter(|&part| chart.table.edges(part) > 0));
            }
        }
    }
    Ok(true)
}
