//! What the rules make of a graph that they do not derive.

use hrg_core::{Budget, EdgeId, Graph, GraphBuilder, Limit, Limits, Pieces};

use crate::parser::Parser;
use crate::plan::PATIENCE;

/// The work for the chart, besides that for each edge: about a frame.
const WORK: usize = 150_000;
const WORK_AN_EDGE: usize = 50;

impl Parser {
    /// The derivations of the largest parts of a graph, as far as they are found in linear time.
    pub fn pieces(&self, graph: &Graph, limits: &Limits) -> Result<Pieces, Limit> {
        if let Some(flows) = self.flows() {
            let Pieces { steps, tops } = flows.parser.pieces(graph, limits)?;
            return Ok(flows
                .skeleton
                .lift(&steps)
                .map(|steps| Pieces { steps, tops })
                .unwrap_or_default());
        }
        let (grammar, budget) = (self.grammar(), &mut Budget::new(limits));
        let terminals = grammar.terminals_of(graph);
        let is_known = |&edge: &EdgeId| terminals[graph.label(edge).index()].is_some();
        let (edges, mut known): (Vec<EdgeId>, _) =
            (graph.edges().filter(is_known).collect(), GraphBuilder::new());
        // Folding takes no graph with a node that is in no edge.
        let (mut nodes, mut numbers) = (Vec::new(), vec![None; graph.node_count()]);
        for &node in edges.iter().flat_map(|&edge| graph.ways(edge).flatten()) {
            numbers[node.index()].get_or_insert_with(|| {
                nodes.push(node);
                known.unnamed_node()
            });
        }
        for &edge in &edges {
            let number = |node: hrg_core::NodeId| numbers[node.index()].unwrap_or(node);
            known.copy_edge(graph.label_name(graph.label(edge)), (graph, edge), number);
        }
        let known = &known.finish();

        let work = WORK + WORK_AN_EDGE * edges.len();
        let (mut pieces, is_complete) = self.chart().pieces(grammar, known, work, budget)?;
        // The chart may spend all its work in one corner. Folding gets everywhere, but takes only
        // the steps that it can prove safe.
        if !is_complete {
            let folded = self.with_folding(known, |folding| {
                folding.advance(PATIENCE, budget).and_then(|_| folding.derived_pieces(budget))
            })?;
            let merit = |it: &Pieces| it.edge_count(grammar) - it.tops.len();
            pieces = std::cmp::max_by_key(folded, pieces, merit);
        }
        let steps = pieces.steps.renamed(grammar, |it| nodes[it.index()], |it| edges[it.index()]);
        Ok(Pieces { steps, ..pieces })
    }
}
