//! Gives every node an edge of its own, in the rules and in the graph. Folding sees only edges, and
//! would miss a node that has none.

use hrg_core::{Derivation, EdgeId, Fault, Grammar, Graph, GraphBuilder, Rejection, Verdict};
use itertools::Itertools;

use crate::General;
use crate::spelling::{self, name, spelled};

const MARK: &str = "node";

#[derive(Debug)]
pub struct Marked {
    pub grammar: Grammar,
    pub engine: General,
}

pub fn has_bare_node(graph: &Graph) -> bool {
    let mut is_bare = vec![true; graph.node_count()];
    for (_, _, nodes) in graph.labelled_edges() {
        nodes.iter().for_each(|node| is_bare[node.index()] = false);
    }
    is_bare.contains(&true)
}

impl Marked {
    /// The marks come first in each rule, so that its nodes keep their order.
    pub fn new(grammar: &Grammar) -> Option<Self> {
        (!grammar.is_contextual()).then_some(())?;
        let rules = grammar.rules().map(|id| {
            let rule = &grammar[id];
            let marks = rule.inner_nodes().map(|node| spelling::literal(MARK, [node.index()]));
            format!(
                "{} -> {}",
                spelled(rule.lhs()),
                marks.chain(rule.rhs().iter().map(spelled)).join(" ")
            )
        });
        Some(Self {
            grammar: spelling::grammar(&name(grammar.start()), rules)?,
            engine: General::default(),
        })
    }

    /// The marks come after the other edges.
    pub fn graph(grammar: &Grammar, graph: &Graph) -> Option<Graph> {
        let names: Vec<_> = grammar
            .terminals_of(graph)
            .into_iter()
            .map(|it| it.map(name))
            .collect::<Option<_>>()?;
        let mut marked = GraphBuilder::new();
        graph.nodes().for_each(|_| _ = marked.unnamed_node());
        for (edge, label, _) in graph.labelled_edges() {
            marked.copy_edge(&names[label.index()], (graph, edge), |node| node);
        }
        graph.nodes().for_each(|node| _ = marked.edge(MARK, &[node]));
        Some(marked.finish())
    }

    /// The verdict on `graph`, from that on its marked form.
    pub fn unmark(&self, verdict: Verdict, graph: &Graph) -> Verdict {
        let is_own = |edge: &EdgeId| edge.index() < graph.edge_count();
        match verdict {
            Verdict::Accepted(marked) => {
                let mut derivation = Derivation::default();
                for step in marked.steps().map(|id| marked.step(id, &self.grammar)) {
                    derivation.push(
                        step.rule(),
                        step.nodes(),
                        step.edges().filter(is_own),
                        step.children(),
                    );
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
}
