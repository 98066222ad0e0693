//! Finds the places at which a graph breaks conditions, and leaves out what only follows from them.

use std::collections::VecDeque;
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};
use itertools::Itertools;

use super::digraph::{Arc, Components, Digraph, Side};
use super::dominators::Dominators;
use super::handles::handles;
use super::{ConditionId, Demand};
use crate::{
    Budget, EdgeId, Fault, Grammar, Graph, HANDFUL, Limit, MOST_FAULTS, NodeId, Reading, Rejection,
};

/// When the explanations are checked. They come after the conditions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Explain {
    Never,
    IfBroken,
    /// The conditions are known to hold.
    Only,
}

pub(super) fn faults(
    grammar: &Grammar,
    graph: &Graph,
    explain: Explain,
    budget: &mut Budget,
) -> Result<Vec<Rejection>, Limit> {
    let (digraphs, faults, missing, short) = Default::default();
    let condition = ConditionId::new(0);
    let mut check = Check { grammar, graph, budget, digraphs, condition, faults, missing, short };
    for (id, condition) in ConditionId::first(grammar.conditions.len()).zip(&grammar.conditions) {
        let is_due = match explain {
            Explain::Never => !condition.is_explanation,
            Explain::IfBroken => !condition.is_explanation || !check.faults.is_empty(),
            Explain::Only => condition.is_explanation,
        };
        if is_due {
            check.condition = id;
            check.run(&condition.demand)?;
        }
    }
    check.faults.sort_by_key(|fault| fault.nodes.first().copied());
    Ok(check.faults)
}

struct Check<'a> {
    grammar: &'a Grammar,
    graph: &'a Graph,
    budget: &'a mut Budget,
    /// By their `along`.
    digraphs: HashMap<&'a Option<Vec<String>>, Rc<Digraph>>,
    /// The one at hand.
    condition: ConditionId,
    faults: Vec<Rejection>,
    /// The labels that the graph is blamed for having none of, each with that fault's position.
    missing: HashMap<&'a [String], usize>,
    /// The nodes that are blamed for too few arrows.
    short: HashSet<(NodeId, Side)>,
}

impl<'a> Check<'a> {
    fn run(&mut self, demand: &'a Demand) -> Result<(), Limit> {
        self.spend_pass()?;
        let bounds = demand.bounds().unwrap_or_default();
        match demand {
            Demand::Count { of, .. } => self.count(of, bounds),
            Demand::Leaving { at, unless, along, .. } => {
                self.degree(Side::Out, (at.as_deref(), unless), along, bounds);
            }
            Demand::Entering { at, unless, along, .. } => {
                self.degree(Side::In, (at.as_deref(), unless), along, bounds);
            }
            Demand::Reached { from, along } => self.reach(Side::Out, from, along),
            Demand::Reaching { to, along } => self.reach(Side::In, to, along),
            Demand::Acyclic { along } => self.cycles(along),
            Demand::OneEntry { from, along } => self.entries(from, along)?,
            Demand::Unpaired { split, join, along } => self.handles(split, join, along)?,
        }
        Ok(())
    }

    fn spend_pass(&mut self) -> Result<(), Limit> {
        self.budget.spend(self.graph.node_count() + self.graph.edge_count())
    }

    fn is_full(&self) -> bool {
        self.faults.len() >= MOST_FAULTS
    }

    fn blame(&mut self, found: usize, edges: Vec<EdgeId>, nodes: Vec<NodeId>) {
        if !self.is_full() {
            let fault = Fault::Condition { condition: self.condition, found };
            self.faults.push(Rejection::new(fault, edges, nodes));
        }
    }

    /// For each label of the graph, whether it has one of these names.
    fn among(&self, names: &[String]) -> Vec<bool> {
        let names: HashSet<&str> = names.iter().map(String::as_str).collect();
        self.graph.labels().map(|label| names.contains(self.graph.label_name(label))).collect()
    }

    fn edges(&self, labels: &[String]) -> impl Iterator<Item = EdgeId> + use<'a> {
        let (graph, is_among) = (self.graph, self.among(labels));
        graph.edges().filter(move |&edge| is_among[graph.label(edge).index()])
    }

    /// A box that is an edge is marked at its entry, or for the arrows that leave it at its exit.
    fn marked(&self, labels: &[String], side: Side) -> Vec<NodeId> {
        let is_exit = side == Side::Out && self.grammar.reading() == Reading::Boxes;
        let nodes = self.edges(labels).map(|edge| self.graph.attached(edge));
        nodes.filter_map(|all| if is_exit { all.last() } else { all.first() }).copied().collect()
    }

    fn digraph(&mut self, along: &'a Option<Vec<String>>) -> Rc<Digraph> {
        if !self.digraphs.contains_key(along) {
            let all = || vec![true; self.graph.labels().len()];
            let is_arrow = along.as_ref().map_or_else(all, |labels| self.among(labels));
            self.digraphs.insert(along, Rc::new(Digraph::new(self.graph, &is_arrow)));
        }
        Rc::clone(&self.digraphs[along])
    }

    fn count(&mut self, labels: &'a [String], (least, most): (usize, usize)) {
        let found = self.edges(labels).count();
        if found == 0 && least > 0 && !self.is_full() {
            self.missing.insert(labels, self.faults.len());
        }
        if !(least..=most).contains(&found) {
            let nodes = self.marked(labels, Side::In).into_iter().unique().collect();
            self.blame(found, self.edges(labels).take(HANDFUL).collect(), nodes);
        }
    }

    /// A line counts towards `least`, and not towards `most`.
    fn degree(
        &mut self,
        side: Side,
        (at, unless): (Option<&[String]>, &[String]),
        along: &'a Option<Vec<String>>,
        (least, most): (usize, usize),
    ) {
        let digraph = self.digraph(along);
        let mut is_meant = vec![false; digraph.node_count()];
        let meant = at.map_or_else(|| digraph.nodes().collect(), |at| self.marked(at, side));
        meant.into_iter().for_each(|node| is_meant[node.index()] = true);
        self.marked(unless, side).into_iter().for_each(|node| is_meant[node.index()] = false);
        for node in self.graph.nodes().filter(|node| is_meant[node.index()]) {
            let (all, arrows) = (digraph.arcs(node, side), digraph.arrows(node, side));
            if all.len() < least {
                if self.short.insert((node, side)) {
                    self.blame(all.len(), Vec::new(), vec![node]);
                }
            } else if all.len() > most
                && let edges = arrows.map(|arc| arc.edge).collect_vec()
                && edges.len() > most
            {
                self.blame(edges.len(), edges.into_iter().take(HANDFUL).collect(), vec![node]);
            }
        }
    }

    /// Blames each component that no arc enters, since mending those mends all that they lead to.
    fn reach(&mut self, side: Side, marks: &[String], along: &'a Option<Vec<String>>) {
        let (digraph, back) = (self.digraph(along), side.opposite());
        let search = digraph.search(self.marked(marks, back), side, |_| true);
        if digraph.nodes().all(|node| search.reaches(node)) {
            return;
        }
        let components = digraph.components(|_| true);
        let is_closed = |&node: &NodeId| {
            digraph.arcs(node, back).iter().all(|arc| components.are_joined(arc.other, node))
        };
        for nodes in components.iter().filter(|nodes| !search.reaches(nodes[0])) {
            let is_told = matches!(nodes, &[only] if self.short.contains(&(only, back)));
            if is_told || !nodes.iter().all(is_closed) {
                continue;
            }
            match self.missing.get(marks) {
                Some(&fault) => self.faults[fault].nodes.extend(nodes),
                None => self.blame(nodes.len(), Vec::new(), nodes.to_vec()),
            }
        }
    }

    /// Blames one cycle in each component.
    fn cycles(&mut self, along: &'a Option<Vec<String>>) {
        let digraph = self.digraph(along);
        let components = digraph.components(|arc| !arc.is_line);
        for nodes in components.iter() {
            if let Some(cycle) = shortest_cycle(&digraph, &components, nodes[0]) {
                let (nodes, edges) = cycle.iter().map(|arc| (arc.other, arc.edge)).unzip();
                self.blame(cycle.len(), edges, nodes);
            }
        }
    }

    /// A graph is reducible just if each arrow back up the search tree leads to a dominator of its
    /// tail (Hecht and Ullman, *Characterizations of Reducible Flow Graphs*).
    fn entries(&mut self, marks: &[String], along: &'a Option<Vec<String>>) -> Result<(), Limit> {
        let (digraph, roots) = (self.digraph(along), self.marked(marks, Side::In));
        let dominators = Dominators::new(&digraph, &roots);
        let search = &dominators.search;
        let mut finished = vec![None; digraph.node_count()];
        search.postorder.iter().zip(0..).for_each(|(node, at)| finished[node.index()] = Some(at));
        let mut is_told = vec![false; digraph.node_count()];
        for &(head, _) in &search.preorder {
            let is_stray = |Arc { other: tail, .. }| {
                search.number(tail) > search.number(head)
                    && finished[tail.index()] < finished[head.index()]
                    && !dominators.dominates(head, tail)
            };
            if is_told[head.index()] || !digraph.arrows(head, Side::In).any(is_stray) {
                continue;
            }
            self.spend_pass()?;
            // The loop is what lies on a cycle with the head, below the head's dominators.
            let follows = |arc: Arc| !arc.is_line && !dominators.dominates(arc.other, head);
            let [after, before] = [Side::Out, Side::In].map(|s| digraph.search([head], s, follows));
            let is_in_loop = |node: NodeId| after.reaches(node) && before.reaches(node);
            let (mut edges, mut nodes) = (Vec::new(), Vec::new());
            for node in digraph.nodes().filter(|&node| is_in_loop(node)) {
                is_told[node.index()] = true;
                let is_outer = |arc: &Arc| search.reaches(arc.other) && !is_in_loop(arc.other);
                let way_in = digraph.arrows(node, Side::In).find(is_outer);
                edges.extend(way_in.map(|arc| arc.edge));
                nodes.extend(way_in.map(|_| node));
            }
            nodes.extend(roots.iter().filter(|&&root| is_in_loop(root)));
            let nodes = nodes.into_iter().unique().collect_vec();
            self.blame(nodes.len(), edges, nodes);
            if self.is_full() {
                break;
            }
        }
        Ok(())
    }

    /// Blames each join once, with the first of its splits.
    fn handles(
        &mut self,
        splits: &[String],
        joins: &[String],
        along: &'a Option<Vec<String>>,
    ) -> Result<(), Limit> {
        let digraph = self.digraph(along);
        let [splits, joins] = [(splits, Side::Out), (joins, Side::In)].map(|(marks, side)| {
            self.marked(marks, side).into_iter().sorted_unstable().dedup().collect_vec()
        });
        let pairs = handles(&digraph, [&splits, &joins], self.budget)?;
        for pair in pairs.into_iter().sorted_unstable().unique_by(|pair| pair[1]) {
            self.blame(2, Vec::new(), pair.into());
        }
        Ok(())
    }
}

/// From `first` on, each node of the cycle with the edge that leaves it.
fn shortest_cycle(digraph: &Digraph, components: &Components, first: NodeId) -> Option<Vec<Arc>> {
    let within = |node| {
        digraph.arrows(node, Side::Out).filter(move |arc| components.are_joined(arc.other, first))
    };
    within(first).next()?;
    let (mut ways_in, mut pending) = (HashMap::new(), VecDeque::from([first]));
    while !ways_in.contains_key(&first) {
        let node = pending.pop_front()?;
        for arc in within(node) {
            ways_in.entry(arc.other).or_insert_with(|| {
                pending.push_back(arc.other);
                Arc { other: node, ..arc }
            });
        }
    }
    let back = |arc: &Arc| (arc.other != first).then(|| ways_in[&arc.other]);
    let mut cycle = std::iter::successors(Some(ways_in[&first]), back).collect_vec();
    cycle.reverse();
    Some(cycle)
}
