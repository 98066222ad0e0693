//! The verdict on a graph, from the verdict on an earlier version and the difference.

use hrg_core::{Budget, EdgeId, Fault, HANDFUL, Incremental, Limit, NodeId, Rejection};
use smallvec::SmallVec;

use super::ledger::Ledger;
use super::structure::{EdgeKey, Excerpt, NodeKey, Snapshot, Structure, slot};
use crate::prepared::Prepared;

#[derive(Debug)]
pub(crate) struct Tracker {
    /// The version that the ledger and the engine know.
    seen: Structure,
    ledger: Ledger,
    engine: Option<Box<dyn Incremental>>,
}

impl Tracker {
    /// Starts from the empty graph.
    pub fn new(prepared: &Prepared, engine: Option<Box<dyn Incremental>>) -> Self {
        Self { seen: Structure::default(), ledger: Ledger::new(prepared), engine }
    }

    /// Whether the rules derive `graph`, or `None` if that takes a fresh parse. It may be any graph:
    /// the time depends on how much it shares with the last one.
    pub fn is_member(
        &mut self,
        graph: &Structure,
        prepared: &Prepared,
        budget: &mut Budget,
    ) -> Result<Option<bool>, Limit> {
        budget.spend(usize::MAX)?;
        self.catch_up(graph, prepared, budget)?;
        match &mut self.engine {
            _ if self.ledger.refutes(prepared) => Ok(Some(false)),
            Some(engine) if !self.ledger.has_undirected_edge() => engine.is_member(budget),
            _ => Ok(None),
        }
    }

    /// If the time ends among the new edges, the next call goes on from there.
    fn catch_up(
        &mut self,
        graph: &Structure,
        prepared: &Prepared,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let before = std::mem::replace(&mut self.seen, graph.clone());
        let Self { ledger, engine, seen } = self;
        let [old_nodes, new_nodes] = before.nodes.difference(&graph.nodes);
        let [old_edges, new_edges] = before.edges.difference(&graph.edges);
        let id = |node: NodeKey| NodeId::new(slot(node));
        for edge in old_edges {
            let shape = ledger.shape(edge, prepared);
            ledger.enter(edge, shape, false, prepared);
            if let Some((engine, _)) = engine.as_mut().zip(shape) {
                engine.remove_edge(EdgeId::new(slot(edge.key)));
            }
        }
        ledger.file(prepared);
        for &node in old_nodes {
            ledger.remove_node(node);
            engine.iter_mut().for_each(|engine| engine.remove_node(id(node)));
        }
        for &node in new_nodes {
            ledger.add_node(node);
            engine.iter_mut().for_each(|engine| engine.add_node(id(node)));
        }
        let mut spent = Ok(());
        for edge in new_edges {
            spent = spent.and_then(|()| budget.spend(1));
            if spent.is_err() {
                seen.edges.set(slot(edge.key), None);
                continue;
            }
            let shape = ledger.shape(edge, prepared);
            ledger.enter(edge, shape, true, prepared);
            if let Some((engine, shape)) = engine.as_mut().zip(shape) {
                let nodes: SmallVec<[_; 4]> = edge.nodes.iter().copied().map(id).collect();
                engine.add_edge(EdgeId::new(slot(edge.key)), prepared.shapes[shape].symbol, &nodes);
            }
        }
        ledger.file(prepared);
        spent
    }

    /// After the answer `false`, the fault that is at hand, in the part of the graph that shows it.
    /// `incident` gives some of a node's edges.
    pub fn fault(
        &self,
        incident: &dyn Fn(NodeKey) -> Vec<EdgeKey>,
        excerpt: &Excerpt<'_>,
        prepared: &Prepared,
    ) -> (Snapshot, Rejection) {
        self.ledger.fault(incident, excerpt, prepared).unwrap_or_else(|| {
            let suspects = self.engine.iter().flat_map(|engine| engine.suspects()).take(HANDFUL);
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
    use std::collections::{BTreeMap, BTreeSet};

    use hrg_core::{GraphBuilder, SymbolId};

    use super::*;
    use crate::editor::{EditableGraph, Feedback};
    use crate::{Options, Parser, Scratch};

    /// Holds its caller to the contract, and parses what it is told.
    #[derive(Debug)]
    struct Strict(Parser, BTreeSet<NodeId>, BTreeMap<EdgeId, (SymbolId, Vec<NodeId>)>);

    impl Incremental for Strict {
        fn add_node(&mut self, node: NodeId) {
            assert!(self.1.insert(node));
        }

        fn remove_node(&mut self, node: NodeId) {
            assert!(self.1.remove(&node) && self.2.values().all(|edge| !edge.1.contains(&node)));
        }

        fn add_edge(&mut self, edge: EdgeId, terminal: SymbolId, nodes: &[NodeId]) {
            assert!(nodes.iter().all(|node| self.1.contains(node)));
            assert!(self.2.insert(edge, (terminal, nodes.to_vec())).is_none());
        }

        fn remove_edge(&mut self, edge: EdgeId) {
            assert!(self.2.remove(&edge).is_some());
        }

        fn is_member(&mut self, _: &mut Budget) -> Result<Option<bool>, Limit> {
            let mut builder = GraphBuilder::new();
            let ids: BTreeMap<_, _> =
                self.1.iter().map(|node| (node, builder.unnamed_node())).collect();
            for (terminal, nodes) in self.2.values() {
                let nodes: Vec<_> = nodes.iter().map(|node| ids[node]).collect();
                builder.edge(self.0.grammar()[*terminal].name(), &nodes);
            }
            Ok(Some(self.0.parse(&builder.finish()).derivation().is_some()))
        }
    }

    #[test]
    fn turns_that_are_too_short_add_up() {
        let parser =
            Parser::from_ron(hrg_grammars::Shipped::find("bare-trees").unwrap().text).unwrap();
        let engine = Strict(parser.clone(), BTreeSet::new(), BTreeMap::new());
        let mut tracker = Tracker::new(&parser.prepared, Some(Box::new(engine)));
        let mut star = EditableGraph::new();
        let hub = star.add_node(());
        for _ in 0..20_000 {
            let leaf = star.add_node(());
            star.add_edge("e", &[hub, leaf], ()).unwrap();
        }
        let turn = |_| {
            let ask = |it: &mut Budget| tracker.is_member(&star.structure, &parser.prepared, it);
            Budget::unlimited().within(5000, ask).unwrap()
        };
        let answers: Vec<_> = (0..10).map(turn).collect();
        assert_eq!((answers[1], answers[9]), (None, Some(Some(true))));
    }

    #[test]
    fn an_engine_is_told_of_every_edit_and_a_promised_derivation_outlives_them() {
        let parser =
            Parser::from_ron(hrg_grammars::Shipped::find("bare-trees").unwrap().text).unwrap();
        let (mut scratch, mut rng) = (Scratch::default(), fastrand::Rng::with_seed(1));
        parser.claim(&mut scratch);
        let engine = Strict(parser.clone(), BTreeSet::new(), BTreeMap::new());
        scratch.tracker = Some(Tracker::new(&parser.prepared, Some(Box::new(engine))).into());
        let mut tree = EditableGraph::new();
        let mut nodes = vec![tree.add_node(())];
        for _ in 0..1100 {
            let ends = [nodes[rng.usize(..nodes.len())], *nodes.push_mut(tree.add_node(()))];
            tree.add_edge("e", &ends, ()).unwrap();
        }
        let mut promised = Vec::new();
        for _ in 0..100 {
            let mut graph = tree.clone();
            let [a, b] = [(); 2].map(|()| nodes[rng.usize(..nodes.len())]);
            graph.remove_node(a);
            let new = graph.add_node(());
            _ = graph.add_edge("e", &[b, new], ());
            let [kept, fresh] = [&mut scratch, &mut Scratch::default()]
                .map(|scratch| graph.parse(&parser, &Options::default(), scratch));
            assert_eq!(std::mem::discriminant(&kept), std::mem::discriminant(&fresh));
            if let Feedback::Accepted(syntax) = kept {
                promised.push((syntax, new));
            }
        }
        assert!((20..80).contains(&promised.len()));
        for (syntax, new) in promised {
            assert_eq!(syntax.steps().filter(|step| step.node("z") == Some(new)).count(), 1);
        }
    }
}
