//! Gives every node an edge of its own, a *mark*, in the rules and in the graph. Folding sees only
//! edges, and would miss a node that has none.

use hrg_core::{
    Derivation, EdgeId, Fault, Grammar, Graph, GraphBuilder, PlainBuilder, Rejection, Rule,
    Unbuilt, Verdict,
};
use itertools::Itertools;

use crate::derived::{copied, name};

const MARK: &str = "node";

/// Whether some node has no edge, if each undirected edge is read as it is written.
pub fn has_bare_node(graph: &Graph) -> bool {
    let mut is_bare = vec![true; graph.node_count()];
    for (_, _, nodes) in graph.labelled_edges() {
        nodes.iter().for_each(|node| is_bare[node.index()] = false);
    }
    is_bare.contains(&true)
}

/// Its rules keep their numbers, and their nodes their order. `None` if they have context nodes, or
/// no room for the marks.
pub fn grammar(grammar: &Grammar) -> Option<Result<Grammar, Unbuilt>> {
    let mut builder = PlainBuilder::default();
    for rule in grammar.rules().map(|id| &grammar[id]) {
        let size = rule.inner_nodes().len() + rule.rhs().len();
        (rule.context_nodes().len() == 0 && size <= Rule::MAX_SIZE).then_some(())?;
        let marks = rule.inner_nodes().map(|node| (MARK.to_owned(), vec![node.index()]));
        builder.rule(copied(rule.lhs()), [], marks.chain(rule.rhs().iter().map(copied)));
    }
    Some(builder.build(&name(grammar.start())))
}

/// The marks come after the other edges. A label that is no terminal gets a name that no rule has.
pub fn graph(grammar: &Grammar, graph: &Graph) -> Graph {
    let terminals = grammar.terminals_of(graph).into_iter();
    let names = terminals.map(|it| it.map(name).unwrap_or_default()).collect_vec();
    let mut marked = GraphBuilder::new();
    graph.nodes().for_each(|_| _ = marked.unnamed_node());
    for (edge, label, _) in graph.labelled_edges() {
        marked.copy_edge(&names[label.index()], (graph, edge), |node| node);
    }
    graph.nodes().for_each(|node| _ = marked.edge(MARK, &[node]));
    marked.finish()
}

/// The verdict on `graph`, from the verdict on its marked form by the marked `grammar`.
pub fn unmark(verdict: Verdict, grammar: &Grammar, graph: &Graph) -> Verdict {
    let is_own = |edge: &EdgeId| edge.index() < graph.edge_count();
    match verdict {
        Verdict::Accepted(marked) => {
            let mut derivation = Derivation::default();
            for step in marked.steps().map(|id| marked.step(id, grammar)) {
                let edges = step.edges().filter(is_own);
                derivation.push(step.rule(), step.nodes(), edges, step.children());
            }
            Verdict::Accepted(derivation)
        }
        Verdict::Rejected(Rejection { fault, edges, nodes, .. }) => {
            let edges = edges.into_iter().filter(is_own).collect_vec();
            let fault = if edges.is_empty() { Fault::NoDerivation } else { fault };
            Verdict::Rejected(Rejection::new(fault, edges, nodes))
        }
        undecided => undecided,
    }
}
