//! Derives a graph from the derivation of an earlier version, as an incremental LR parser does.
//!
//! Each largest subtree that the edits have not touched becomes one edge, and the chart parses only
//! what is left. If that fails nothing is proven: another derivation may group the edges otherwise.

mod change;

use hrg_core::{
    Budget, Derivation, EdgeId, Grammar, Graph, GraphBuilder, Limit, NodeId, StepId, SymbolId,
};
use itertools::Itertools;
use smallvec::SmallVec;

use crate::ChartParser;
use crate::spelling::{self, name, spelled};
use crate::steps::{Leaf, Steps};
use change::{Change, Fate};

/// A grammar in which each nonterminal also derives one edge, which stands for a subtree.
#[derive(Debug)]
pub struct Repairer {
    grammar: Grammar,
    chart: ChartParser,
}

fn subtree_name(symbol: SymbolId) -> String {
    format!("k{}", symbol.index())
}

impl Repairer {
    /// `None` for a grammar with context nodes.
    pub fn new(grammar: &Grammar) -> Option<Self> {
        (!grammar.is_contextual()).then_some(())?;
        let own = grammar.rules().map(|id| &grammar[id]).map(|rule| {
            format!("{} -> {}", spelled(rule.lhs()), rule.rhs().iter().map(spelled).join(" "))
        });
        let kept = grammar.symbols().filter(|&symbol| !grammar.is_terminal(symbol)).map(|symbol| {
            let names = [name(symbol), subtree_name(symbol)];
            names.map(|name| spelling::literal(name, 0..grammar[symbol].arity())).join(" -> ")
        });
        let grammar = spelling::grammar(&name(grammar.start()), own.chain(kept))?;
        Some(Self { chart: ChartParser::new(&grammar), grammar })
    }

    /// A derivation that verifies. Nodes with the same name are taken for the same.
    pub fn repair(
        &self,
        grammar: &Grammar,
        (old, derivation): (&Graph, &Derivation),
        graph: &Graph,
        budget: &mut Budget,
    ) -> Result<Option<Derivation>, Limit> {
        let Some(terminals) = grammar.terminals_of(graph).into_iter().collect::<Option<Vec<_>>>()
        else {
            return Ok(None);
        };
        let (change, mut steps) =
            (Change::new(old, graph), Steps::new(grammar, graph.edge_count()));
        let (mut left, mut copies) = (Left::new(graph), Vec::new());
        let (mut leaves, mut below) = (Vec::new(), Vec::new());
        let mut loose = change.added.clone();
        for (id, fate) in derivation.steps().zip(change.fates(grammar, derivation)) {
            let step = derivation.step(id, grammar);
            let edges = step.edges().filter_map(|edge| change.edges[edge.index()]);
            if fate == Fate::Dissolved {
                loose.extend(edges);
                copies.push(None);
                continue;
            }
            leaves.clear();
            leaves.extend(edges.map(|edge| Leaf::new(graph, edge, 0)));
            below.clear();
            below.extend(step.children().filter_map(|child| copies[child.index()]));
            let copy = steps.push(step.rule(), &leaves, &below);
            copies.push(Some(copy));
            if fate == Fate::Top {
                let lhs = grammar[step.rule()].lhs();
                let nodes = lhs.nodes.iter().filter_map(|&at| change.nodes[step.node(at).index()]);
                left.push(&subtree_name(lhs.symbol), nodes, Tree::Step(copy));
            }
        }
        for id in loose {
            let label = name(terminals[graph.label(id).index()]);
            left.push(&label, graph.attached(id).iter().copied(), Tree::Edge(id));
        }

        let Some(top) = self.chart.derive(&self.grammar, left.builder.graph(), budget)? else {
            return Ok(None);
        };
        let mut made: Vec<StepId> = Vec::new();
        for step in top.steps().map(|id| top.step(id, &self.grammar)) {
            leaves.clear();
            below.clear();
            below.extend(step.children().map(|child| made[child.index()]));
            let mut kept = None;
            for edge in step.edges() {
                match left.trees[edge.index()] {
                    Tree::Edge(edge) => leaves.push(Leaf::new(graph, edge, 0)),
                    Tree::Step(subtree) => kept = Some(subtree),
                }
            }
            made.push(kept.unwrap_or_else(|| steps.push(step.rule(), &leaves, &below)));
        }
        let whole = steps.finish();
        Ok(whole.verify(grammar, graph).is_ok().then_some(whole))
    }
}

#[derive(Clone, Copy)]
enum Tree {
    Edge(EdgeId),
    Step(StepId),
}

/// The graph that is left.
struct Left {
    builder: GraphBuilder,
    nodes: Vec<Option<NodeId>>,
    /// What each edge stands for.
    trees: Vec<Tree>,
}

impl Left {
    fn new(graph: &Graph) -> Self {
        Self {
            builder: GraphBuilder::new(),
            nodes: vec![None; graph.node_count()],
            trees: Vec::new(),
        }
    }

    fn push(&mut self, label: &str, nodes: impl Iterator<Item = NodeId>, tree: Tree) {
        let own = |node: NodeId| {
            *self.nodes[node.index()].get_or_insert_with(|| self.builder.unnamed_node())
        };
        let nodes: SmallVec<[_; 8]> = nodes.map(own).collect();
        self.builder.edge(label, &nodes);
        self.trees.push(tree);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const RULES: &str = "Z() -> G(x, y); G(x, y) -> e(x, y); G(x, y) -> G(x, z) G(z, y); G(x, y) -> G(x, y) G(x, y)";

    /// From a path of 300 edges.
    fn repaired(change: impl Fn(String) -> String) -> Option<Derivation> {
        let (grammar, path) = (spelling::rules(RULES), |at| format!("e({at}, {}) ", at + 1));
        let text: String = (0..300).map(path).collect();
        let [old, new]: [Graph; 2] = [text.clone(), change(text)].map(|text| text.parse().unwrap());
        let mut budget = Budget::unlimited();
        let derivation = ChartParser::new(&grammar).derive(&grammar, &old, &mut budget).unwrap()?;
        Repairer::new(&grammar)?.repair(&grammar, (&old, &derivation), &new, &mut budget).unwrap()
    }

    #[test]
    fn a_member_is_derived_and_nothing_else() {
        let steps = |derivation: Derivation| derivation.steps().len();
        assert_eq!(repaired(|text| text).map(steps), Some(600));
        assert_eq!(repaired(|text| format!("e(7, 8) {text}")).map(steps), Some(602));
        assert_eq!(
            repaired(|text| text.replace("e(7, 8)", "e(7, x) e(x, 8)")).map(steps),
            Some(602)
        );
        for wrong in ["", "e(8, 7)", "e(7, 8) e(7, x)", "e(7, 8) x", "f(7, 8)"] {
            assert_eq!(repaired(|text| text.replace("e(7, 8)", wrong)), None, "{wrong}");
        }
    }
}
