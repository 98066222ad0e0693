//! Applies rewrites to a graph until none applies, in linear time.

use std::ops::ControlFlow;

use hrg_core::{Budget, EdgeId, Limit, NodeId};

use super::form::Form;
use super::log::Log;
use super::rewrite::{RewriteId, Rewrites, flag};
use super::search::{Match, Search, Waiting};
use super::store::Store;
use super::system::System;
use crate::input::Input;

#[derive(Debug, Default)]
pub(super) struct Reducer {
    pub store: Store,
    pub log: Log,
    /// The nodes whose edges have changed.
    changed: Vec<NodeId>,
    is_changed: Vec<bool>,
    /// The edges from this one on have not been tried as a piece of their own.
    untried: usize,
    waiting: Waiting,
}

impl Reducer {
    /// Whether some rewrite applies to a form, wherever the form stands.
    pub fn can_rewrite(&mut self, form: &Form, rewrites: &Rewrites) -> bool {
        self.reset(form.node_count);
        NodeId::first(form.boundary).for_each(|node| self.store.pin(node));
        for edge in &form.edges {
            self.store.add(edge.symbol, edge.nodes.iter().copied());
        }
        self.find(rewrites).is_some()
    }

    /// Every edge of `input` must have a shape. An edge whose two ways join different nodes gets
    /// the spare symbol, and stays.
    pub fn reduce(
        &mut self,
        input: &Input<'_>,
        system: &System,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let (graph, System { productions, rewrites, .. }) = (input.graph, system);
        self.reset(graph.node_count());
        let terminals = input.grammar.terminals_of(graph);
        for (edge, label, nodes) in graph.labelled_edges() {
            let mut symbol = terminals[label.index()];
            match graph.other_way(edge) {
                Some(other) if other.iter().eq(nodes.iter().rev()) => {
                    symbol = symbol.and_then(|s| productions.line(s))
                }
                Some(other) => {
                    symbol = None;
                    other.iter().for_each(|&node| self.store.pin(node));
                }
                None => {}
            }
            self.store.add(symbol.unwrap_or(productions.spare), nodes.iter().copied());
        }
        while let Some((id, found)) = self.find(rewrites) {
            self.apply(id, &found, rewrites);
            budget.spend(16)?;
            budget.hold(self.store.memory())?;
        }
        Ok(())
    }

    fn reset(&mut self, node_count: usize) {
        self.store.reset(node_count);
        self.changed.clear();
        self.changed.extend(NodeId::first(node_count).rev());
        self.is_changed.clear();
        self.is_changed.resize(node_count, true);
        self.untried = 0;
        self.log.clear();
        self.waiting.clear();
    }

    /// Looks for a left-hand side wherever the graph has changed.
    #[inline]
    fn find(&mut self, rewrites: &Rewrites) -> Option<(RewriteId, Match)> {
        while let Some(node) = self.changed.pop() {
            self.is_changed[node.index()] = false;
            if let ControlFlow::Break(found) = self.find_at_node(node, rewrites) {
                return Some(found);
            }
        }
        while let Some(edge) = self.store.edges.get(self.untried) {
            let id = EdgeId::new(self.untried);
            self.untried += 1;
            for &piece in
                rewrites.single_edges[edge.symbol.index()].iter().filter(|_| !edge.is_removed)
            {
                let mut search = Search::new(&self.store, &mut self.waiting, rewrites, piece);
                if let ControlFlow::Break(found) = search.try_edge(0, id, &[]) {
                    return Some(found);
                }
            }
        }
        None
    }

    #[inline]
    fn find_at_node(&mut self, id: NodeId, rewrites: &Rewrites) -> ControlFlow<(RewriteId, Match)> {
        let node = self.store.nodes[id.index()];
        if node.degree == 0 || node.degree > rewrites.highest_degree {
            return ControlFlow::Continue(());
        }
        self.store.tidy(id);
        let Some(walks) = rewrites.walks.get(&node.signature) else {
            return ControlFlow::Continue(());
        };
        let store = &self.store;
        let around = store.edges_at(id).flat_map(|edge| store.attached(edge));
        let neighbours =
            around.fold(0, |flags, node| flags | flag(store.nodes[node.index()].signature));
        for walk in walks.iter().filter(|walk| walk.neighbours & !neighbours == 0) {
            let mut search = Search::new(store, &mut self.waiting, rewrites, walk.piece);
            if search.bind(walk.start, id) {
                search.walk(&walk.strides)?;
            }
        }
        ControlFlow::Continue(())
    }

    fn apply(&mut self, id: RewriteId, found: &Match, rewrites: &Rewrites) {
        let rewrite = &rewrites.all[id.index()];
        let (nodes, edges) =
            (&found.nodes[..rewrite.old.node_count], &found.edges[..rewrite.old.edges.len()]);
        self.log.push(id, nodes, edges, EdgeId::new(self.store.edges.len()));
        edges.iter().for_each(|&edge| self.store.remove(edge));
        nodes[rewrite.old.boundary..]
            .iter()
            .for_each(|node| self.store.nodes[node.index()].is_removed = true);
        let image = |node: &NodeId| nodes[rewrite.reused[node.index()].index()];
        for edge in &rewrite.new.edges {
            self.store.add(edge.symbol, edge.nodes.iter().map(image));
        }
        for node in rewrite.new.nodes().map(|node| image(&node)) {
            self.store.nodes[node.index()].is_removed = false;
            if !std::mem::replace(&mut self.is_changed[node.index()], true) {
                self.changed.push(node);
            }
        }
    }
}
