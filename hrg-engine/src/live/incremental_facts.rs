//! The plain facts about a graph, kept up to date edit by edit: its labels, counts and degrees.
//!
//! A broken fact proves a rejection for any grammar, and shows where the fault is.

use std::collections::{BTreeMap, BTreeSet};

use hashbrown::HashMap;
use hrg_core::{Fault, HANDFUL, NodeId, Rejection, SymbolId};
use itertools::Itertools;
use smallvec::SmallVec;

use super::structure::{Edge, EdgeKey, Excerpt, NodeKey, Snapshot, slot};
use crate::facts::{self, Degrees, Facts};
use hrg_core::shapes::Interval;
use hrg_core::shapes::{ShapeId, ShapedGrammar, TentacleId};

/// How many tentacles of each kind a node has, in the order of the kinds.
type TentacleCounts = SmallVec<[(TentacleId, u32); 3]>;

/// The nodes of the start rule that a node can be, if it can be no other.
type Roles = Vec<usize>;

#[derive(Debug)]
pub(super) struct IncrementalFacts {
    terminals: HashMap<String, SymbolId>,
    /// The edges that no rule makes.
    foreign: BTreeSet<EdgeKey>,
    /// While there are any, the counts and degrees prove nothing.
    undirected: usize,
    /// The edges of each terminal whose number is bounded above, and the number for every terminal.
    rare: HashMap<SymbolId, BTreeSet<EdgeKey>>,
    counts: Vec<usize>,
    degrees: Vec<TentacleCounts>,
    /// The nodes whose degrees have changed since they were [filed](Self::file).
    unfiled: Vec<NodeKey>,
    is_unfiled: Vec<bool>,
    /// Each group with its nodes, and the group that each node is in.
    groups: Vec<(Roles, BTreeSet<NodeKey>)>,
    group_of: Vec<Option<u32>>,
    known: HashMap<TentacleCounts, Option<u32>>,
}

impl IncrementalFacts {
    pub fn new(shaped: &ShapedGrammar) -> Self {
        let grammar = &shaped.grammar;
        let bounded =
            shaped.tentacles().edges.iter().filter(|(_, count)| count.most < Interval::MANY);
        Self {
            terminals: grammar.terminals().map(|t| (grammar[t].name().to_owned(), t)).collect(),
            foreign: BTreeSet::new(),
            undirected: 0,
            rare: bounded.map(|&(terminal, _)| (terminal, BTreeSet::new())).collect(),
            counts: vec![0; grammar.symbols().len()],
            degrees: Vec::new(),
            unfiled: Vec::new(),
            is_unfiled: Vec::new(),
            groups: Vec::new(),
            group_of: Vec::new(),
            known: HashMap::new(),
        }
    }

    /// The shape of a directed edge that some rule can make.
    pub fn shape(&self, edge: &Edge, shaped: &ShapedGrammar) -> Option<ShapeId> {
        let terminal = *self.terminals.get(&*edge.label).filter(|_| edge.other_way.is_none())?;
        (shaped.grammar[terminal].arity() == edge.nodes.len()).then_some(())?;
        shaped.shapes().find(terminal, &edge.nodes)
    }

    pub fn has_undirected_edge(&self) -> bool {
        self.undirected > 0
    }

    pub fn add_node(&mut self, node: NodeKey) {
        let size = self.degrees.len().max(slot(node) + 1);
        self.degrees.resize(size, TentacleCounts::new());
        self.is_unfiled.resize(size, false);
        self.group_of.resize(size, None);
        self.touch(node);
    }

    /// Removes a node whose edges are gone, and were [filed](Self::file).
    pub fn remove_node(&mut self, node: NodeKey) {
        self.regroup(node, None);
    }

    /// Enters an edge that has come or gone.
    pub fn enter(
        &mut self,
        edge: &Edge,
        shape: Option<ShapeId>,
        has_come: bool,
        shaped: &ShapedGrammar,
    ) {
        let step = |count: &mut usize| *count = if has_come { *count + 1 } else { *count - 1 };
        let list = |edges: &mut BTreeSet<EdgeKey>| match has_come {
            true => _ = edges.insert(edge.key),
            false => _ = edges.remove(&edge.key),
        };
        let Some(shape) = shape else {
            return if edge.other_way.is_some() {
                step(&mut self.undirected)
            } else {
                list(&mut self.foreign)
            };
        };
        let terminal = shaped.shapes()[shape].symbol;
        step(&mut self.counts[terminal.index()]);
        self.rare.get_mut(&terminal).into_iter().for_each(list);
        for (position, &node) in edge.nodes.iter().enumerate() {
            let (tentacle, counts) =
                (shaped.shapes().tentacle(shape, position), &mut self.degrees[slot(node)]);
            match counts.binary_search_by_key(&tentacle, |&(kind, _)| kind) {
                Err(at) => counts.insert(at, (tentacle, 1)),
                Ok(at) if has_come => counts[at].1 += 1,
                Ok(at) if counts[at].1 > 1 => counts[at].1 -= 1,
                Ok(at) => _ = counts.remove(at),
            }
            self.touch(node);
        }
    }

    fn touch(&mut self, node: NodeKey) {
        if !std::mem::replace(&mut self.is_unfiled[slot(node)], true) {
            self.unfiled.push(node);
        }
    }

    /// Puts each node whose degrees have changed in its group.
    pub fn file(&mut self, shaped: &ShapedGrammar) {
        while let Some(node) = self.unfiled.pop() {
            self.is_unfiled[slot(node)] = false;
            // No bound tells greater numbers apart, so there are few different degrees.
            let capped =
                |&(kind, count): &(TentacleId, u32)| (kind, count.min(Interval::MANY.into()));
            let counts: TentacleCounts = self.degrees[slot(node)].iter().map(capped).collect();
            let group = *self.known.entry(counts).or_insert_with_key(|counts| {
                let roles =
                    facts::start_roles(&degrees(counts), &shaped.grammar, shaped.tentacles())?;
                let known = self.groups.iter().position(|group| group.0 == roles);
                Some(known.unwrap_or_else(|| {
                    self.groups.push((roles, BTreeSet::new()));
                    self.groups.len() - 1
                }) as u32)
            });
            self.regroup(node, group);
        }
    }

    fn regroup(&mut self, node: NodeKey, group: Option<u32>) {
        if let Some(old) = std::mem::replace(&mut self.group_of[slot(node)], group) {
            self.groups[old as usize].1.remove(&node);
        }
        if let Some(new) = group {
            self.groups[new as usize].1.insert(node);
        }
    }

    fn miscounted(&self, shaped: &ShapedGrammar) -> Option<(SymbolId, Interval)> {
        shaped
            .tentacles()
            .edges
            .iter()
            .copied()
            .find(|(terminal, count)| !count.admits(self.counts[terminal.index()]))
    }

    /// A group with more nodes than the start rule has roles for them.
    fn crowded(&self) -> Option<&BTreeSet<NodeKey>> {
        let crowded = self.groups.iter().filter(|(roles, nodes)| nodes.len() > roles.len());
        crowded.min_by_key(|(roles, _)| roles).map(|(_, nodes)| nodes)
    }

    /// Whether the graph breaks a fact.
    pub fn refutes(&self, shaped: &ShapedGrammar) -> bool {
        let is_off = || self.miscounted(shaped).is_some() || self.crowded().is_some();
        !self.foreign.is_empty() || self.undirected == 0 && is_off()
    }

    /// The fact that [is broken](Self::refutes), in the part of the graph that shows it.
    pub fn fault(
        &self,
        incident: &dyn Fn(NodeKey) -> Vec<EdgeKey>,
        excerpt: &Excerpt<'_>,
        shaped: &ShapedGrammar,
    ) -> Option<(Snapshot, Rejection)> {
        let few = |edges: &BTreeSet<EdgeKey>| edges.iter().copied().take(HANDFUL).collect_vec();
        if !self.foreign.is_empty() {
            let excerpt = excerpt(&[], &few(&self.foreign));
            let rejection = Facts::foreign_edge(&shaped.input(&excerpt.graph))?;
            return Some((excerpt, rejection));
        } else if self.has_undirected_edge() {
            return None;
        }
        if let Some((terminal, count)) = self.miscounted(shaped) {
            let excerpt = excerpt(&[], &self.rare.get(&terminal).map_or(Vec::new(), few));
            let (input, found) = (shaped.input(&excerpt.graph), self.counts[terminal.index()]);
            let rejection = facts::miscount(&input, terminal, count, found);
            return Some((excerpt, rejection));
        }
        let nodes = self.crowded()?.iter().copied().take(2 * HANDFUL).collect_vec();
        let edges = nodes.iter().flat_map(|&node| incident(node)).unique().collect_vec();
        let excerpt = excerpt(&nodes, &edges);
        let mut classes: BTreeMap<Degrees, Vec<NodeId>> = BTreeMap::new();
        for (&node, id) in nodes.iter().zip(NodeId::first(nodes.len())) {
            classes.entry(degrees(&self.degrees[slot(node)])).or_default().push(id);
        }
        let classes = classes.into_iter().sorted_by_key(|(_, nodes)| nodes[0]).collect_vec();
        let input = shaped.input(&excerpt.graph);
        let rejection = facts::misfit(&classes, &input, shaped.tentacles());
        let unexplained = || {
            Rejection::on_edges(
                Fault::NoDerivation,
                input.graph.edges().take(HANDFUL).collect(),
                input.graph,
            )
        };
        let rejection = rejection.unwrap_or_else(unexplained);
        Some((excerpt, rejection))
    }
}

fn degrees(counts: &TentacleCounts) -> Degrees {
    counts.iter().map(|&(kind, count)| (kind, count as usize)).collect()
}
