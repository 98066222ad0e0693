//! The verdict on a graph, from the verdict on an earlier version and the difference.

use hrg_core::{Budget, EdgeId, Fault, HANDFUL, Limit, NodeId, Rejection};
use hrg_general::LiveFolding;
use smallvec::SmallVec;

use super::incremental_facts::IncrementalFacts;
use super::structure::{EdgeKey, Excerpt, NodeKey, Snapshot, Structure, slot};
use hrg_core::shapes::ShapedGrammar;

#[derive(Debug)]
pub(crate) struct Tracker {
    /// The version that the plain facts and the folding know.
    seen: Structure,
    plain: IncrementalFacts,
    folding: Option<LiveFolding>,
}

impl Tracker {
    /// Starts from the empty graph.
    pub fn new(shaped: &ShapedGrammar) -> Self {
        let grammar = &shaped.grammar;
        let folding = (!grammar.is_contextual()).then(|| LiveFolding::new(grammar));
        Self { seen: Structure::default(), plain: IncrementalFacts::new(shaped), folding }
    }

    /// Whether the rules derive `graph`, or `None` if that takes a fresh parse. It may be any graph:
    /// the time depends on how much it shares with the last one.
    pub fn is_member(
        &mut self,
        graph: &Structure,
        shaped: &ShapedGrammar,
        budget: &mut Budget,
    ) -> Result<Option<bool>, Limit> {
        budget.check()?;
        self.catch_up(graph, shaped, budget)?;
        match &mut self.folding {
            _ if self.plain.refutes(shaped) => Ok(Some(false)),
            Some(folding) if !self.plain.has_undirected_edge() => folding.is_member(budget),
            _ => Ok(None),
        }
    }

    /// If the time ends among the new edges, the next call goes on from there.
    fn catch_up(
        &mut self,
        graph: &Structure,
        shaped: &ShapedGrammar,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let before = std::mem::replace(&mut self.seen, graph.clone());
        let Self { plain, folding, seen } = self;
        let [old_nodes, new_nodes] = before.nodes.difference(&graph.nodes);
        let [old_edges, new_edges] = before.edges.difference(&graph.edges);
        let id = |node: NodeKey| NodeId::new(slot(node));
        for edge in old_edges {
            let shape = plain.shape(edge, shaped);
            plain.enter(edge, shape, false, shaped);
            if let Some((folding, _)) = folding.as_mut().zip(shape) {
                folding.remove_edge(EdgeId::new(slot(edge.key)));
            }
        }
        plain.file(shaped);
        for &node in old_nodes {
            plain.remove_node(node);
            folding.iter_mut().for_each(LiveFolding::remove_node);
        }
        for &node in new_nodes {
            plain.add_node(node);
            folding.iter_mut().for_each(|folding| folding.add_node(id(node)));
        }
        let mut spent = Ok(());
        for edge in new_edges {
            spent = spent.and_then(|()| budget.spend(1));
            if spent.is_err() {
                seen.edges.set(slot(edge.key), None);
                continue;
            }
            let shape = plain.shape(edge, shaped);
            plain.enter(edge, shape, true, shaped);
            if let Some((folding, shape)) = folding.as_mut().zip(shape) {
                let nodes: SmallVec<[_; 4]> = edge.nodes.iter().copied().map(id).collect();
                folding.add_edge(
                    EdgeId::new(slot(edge.key)),
                    shaped.shapes()[shape].symbol,
                    &nodes,
                );
            }
        }
        plain.file(shaped);
        spent
    }

    /// After the answer `false`, the fault that is at hand, in the part of the graph that shows it.
    /// `incident` gives some of a node's edges.
    pub fn fault(
        &self,
        incident: &dyn Fn(NodeKey) -> Vec<EdgeKey>,
        excerpt: &Excerpt<'_>,
        shaped: &ShapedGrammar,
    ) -> (Snapshot, Rejection) {
        self.plain.fault(incident, excerpt, shaped).unwrap_or_else(|| {
            let suspects = self.folding.iter().flat_map(|folding| folding.suspects()).take(HANDFUL);
            let keys = suspects.filter_map(|edge| Some(self.seen.edges.get(edge.index())?.key));
            let excerpt = excerpt(&[], &keys.collect::<Vec<_>>());
            let edges = excerpt.graph.edges().collect();
            let rejection = Rejection::on_edges(Fault::NoDerivation, edges, &excerpt.graph);
            (excerpt, rejection)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::live::EditableGraph;
    use crate::{Options, Parser, Scratch};

    #[test]
    fn turns_that_are_too_short_add_up() {
        let parser =
            Parser::from_ron(hrg_grammars::Shipped::find("bare-trees").unwrap().text).unwrap();
        let mut tracker = Tracker::new(parser.shaped());
        let mut star = EditableGraph::new();
        let hub = star.add_node(());
        for _ in 0..20_000 {
            let leaf = star.add_node(());
            star.add_edge("e", &[hub, leaf], ()).unwrap();
        }
        let turn = |_| {
            let ask = |it: &mut Budget| tracker.is_member(&star.structure, parser.shaped(), it);
            Budget::unlimited().within(5000, ask).unwrap()
        };
        let answers: Vec<_> = (0..50).map(turn).collect();
        assert_eq!((answers[1], answers[49]), (None, Some(Some(true))));
    }

    #[test]
    fn any_version_can_follow_any_other() {
        let parser =
            Parser::from_ron(hrg_grammars::Shipped::find("bare-trees").unwrap().text).unwrap();
        let (mut scratch, mut rng) = (Scratch::default(), fastrand::Rng::with_seed(1));
        let mut tree = EditableGraph::new();
        let mut nodes = vec![tree.add_node(())];
        for _ in 0..1100 {
            let ends = [nodes[rng.usize(..nodes.len())], *nodes.push_mut(tree.add_node(()))];
            tree.add_edge("e", &ends, ()).unwrap();
        }
        let (options, mut members) = (Options::default(), 0);
        for _ in 0..100 {
            let mut graph = tree.clone();
            let [a, b] = [(); 2].map(|()| nodes[rng.usize(..nodes.len())]);
            graph.remove_node(a);
            let new = graph.add_node(());
            _ = graph.add_edge("e", &[b, new], ());
            let unnamed = |builder: &mut hrg_core::GraphBuilder, (): &()| builder.unnamed_node();
            let (kept, _) = parser.follow(&graph, &options, &mut scratch, unnamed).unwrap();
            let fresh = parser.parse(&graph.snapshot(unnamed).graph);
            assert_eq!(kept.derivation().is_some(), fresh.derivation().is_some());
            members += usize::from(kept.derivation().is_some());
        }
        assert!((20..80).contains(&members));
    }
}
