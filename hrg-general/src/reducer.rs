//! Applies rewrites to a graph until none applies, in linear time.

use hrg_core::{Budget, EdgeId, Limit, NodeId};

use super::form::Form;
use super::log::Log;
use super::rewrite::{RewriteId, Rewrites, flag};
use super::search::Matcher;
use super::store::Store;
use super::system::System;
use crate::Input;
use crate::fuel::{Fuel, Meter, OutOfFuel};

/// Why a node is to be looked at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Due {
    No,
    Unseen,
    Changed,
}

#[derive(Debug, Default)]
pub(super) struct Reducer {
    pub store: Store,
    pub log: Log,
    pending: Vec<NodeId>,
    due: Vec<Due>,
    /// The edges from this one on have not been tried as a piece of their own.
    untried: usize,
    matcher: Matcher,
}

impl Reducer {
    /// Whether some rewrite is found to apply to a form, wherever the form stands.
    pub fn can_rewrite(
        &mut self,
        form: &Form,
        rewrites: &Rewrites,
        mut fuel: &Fuel,
    ) -> Result<bool, OutOfFuel> {
        self.reset(form.node_count);
        NodeId::first(form.boundary).for_each(|node| self.store.pin(node));
        for edge in &form.edges {
            self.store.add(edge.symbol, edge.nodes.iter().copied());
        }
        Ok(self.find(rewrites, &mut fuel)?.is_some())
    }

    /// Whether it is certain that no rewrite applies to what [`Self::reduce`] left.
    pub fn is_exhausted(&self) -> bool {
        !self.matcher.gave_up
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
        while let Some(id) = self.find(rewrites, budget)? {
            self.apply(id, rewrites);
        }
        Ok(())
    }

    fn reset(&mut self, node_count: usize) {
        self.store.reset(node_count);
        self.pending.clear();
        self.pending.extend(NodeId::first(node_count).rev());
        self.due.clear();
        self.due.resize(node_count, Due::Unseen);
        self.untried = 0;
        self.log.clear();
        self.matcher.clear();
    }

    /// Looks for an old form wherever the graph has changed.
    #[inline]
    fn find<M: Meter>(
        &mut self,
        rewrites: &Rewrites,
        meter: &mut M,
    ) -> Result<Option<RewriteId>, M::Stop> {
        loop {
            let found = if let Some(node) = self.pending.pop() {
                self.find_at_node(node, rewrites)
            } else if let Some(edge) = self.store.edges.get(self.untried) {
                let id = EdgeId::new(self.untried);
                self.untried += 1;
                let mut pieces =
                    rewrites.single_edges[edge.symbol.index()].iter().filter(|_| !edge.is_removed);
                pieces.find_map(|&piece| self.matcher.at_edge(piece, id, &self.store, rewrites))
            } else {
                return Ok(None);
            };
            meter.pay(1 + std::mem::take(&mut self.matcher.work), self.store.memory())?;
            if found.is_some() {
                return Ok(found);
            }
        }
    }

    #[inline]
    fn find_at_node(&mut self, id: NodeId, rewrites: &Rewrites) -> Option<RewriteId> {
        let (node, due) =
            (self.store.nodes[id.index()], std::mem::replace(&mut self.due[id.index()], Due::No));
        if node.degree == 0 || node.degree > rewrites.highest_degree {
            return None;
        }
        self.store.tidy(id);
        let (walks, store) = (rewrites.walks.get(&node.signature)?, &self.store);
        let around = store.edges_at(id).flat_map(|edge| store.attached(edge));
        let neighbours =
            around.fold(0, |flags, node| flags | flag(store.nodes[node.index()].signature));
        let mut walks = walks.iter().filter(|walk| {
            walk.neighbours & !neighbours == 0 && (walk.is_primary || due == Due::Changed)
        });
        walks.find_map(|walk| self.matcher.at_node(walk, id, store, rewrites))
    }

    fn apply(&mut self, id: RewriteId, rewrites: &Rewrites) {
        let (rewrite, found) = (&rewrites.all[id.index()], &self.matcher.whole);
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
            if std::mem::replace(&mut self.due[node.index()], Due::Changed) == Due::No {
                self.pending.push(node);
            }
        }
    }
}
