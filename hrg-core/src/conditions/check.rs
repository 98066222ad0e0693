//! Finds the places at which a graph breaks conditions, and leaves out what only follows from them.

use std::collections::VecDeque;
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};
use itertools::Itertools;

use super::digraph::{Arc, Components, Digraph, Side};
use super::dominators::Dominators;
use super::handles::handles;
use super::loops::{leaks, on_short_cycles};
use super::marks::Marks;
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
    if !grammar.conditions.iter().any(|it| it.is_explanation == (explain == Explain::Only)) {
        return Ok(Vec::new());
    }
    let (digraphs, trees, faults, missing, short, told) = Default::default();
    let marks = Marks::new(graph, grammar.reading() == Reading::Boxes);
    let condition = ConditionId::new(0);
    let mut check =
        Check { graph, marks, budget, digraphs, trees, condition, faults, missing, short, told };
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

/// The labels of the arrows, unless those are all.
type Along<'a> = &'a Option<Vec<String>>;

/// Dominators, with the marks of their roots.
type Tree<'a> = (&'a [String], Along<'a>, Rc<Dominators>);

struct Check<'a> {
    graph: &'a Graph,
    marks: Marks<'a>,
    budget: &'a mut Budget,
    digraphs: HashMap<Along<'a>, Rc<Digraph>>,
    /// The last one for each side.
    trees: [Option<Tree<'a>>; 2],
    /// The one at hand.
    condition: ConditionId,
    faults: Vec<Rejection>,
    /// The labels that the graph is blamed for having none of, each with that fault's position.
    missing: HashMap<&'a [String], usize>,
    /// The nodes that are blamed for too few arrows.
    short: HashSet<(NodeId, Side)>,
    /// The splits and joins that are blamed.
    told: HashSet<NodeId>,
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
            Demand::Unpaired { split, join, from, to, along } => {
                self.handles([split, join, from, to], along)?;
            }
            Demand::Resplit { from, join, along } => self.loops(Side::Out, [from, join], along),
            Demand::Rejoined { split, to, along } => self.loops(Side::In, [to, split], along),
            Demand::Sealed { join, from, to, along } => self.leaks([join, from, to], along)?,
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

    /// Leaves out each fault whose last node has been blamed as a split or a join.
    fn blame_untold(&mut self, faults: impl Iterator<Item = Vec<NodeId>>) {
        let earlier = self.faults.len();
        let mut lasts = HashSet::new();
        for nodes in faults {
            if nodes.last().is_some_and(|&last| !self.told.contains(&last) && lasts.insert(last)) {
                self.blame(nodes.len(), Vec::new(), nodes);
            }
        }
        self.told.extend(self.faults[earlier..].iter().flat_map(|fault| &fault.nodes));
    }

    fn digraph(&mut self, along: Along<'a>) -> Rc<Digraph> {
        if !self.digraphs.contains_key(along) {
            let all = || vec![true; self.graph.labels().len()];
            let is_arrow = along.as_ref().map_or_else(all, |labels| self.marks.among(labels));
            self.digraphs.insert(along, Rc::new(Digraph::new(self.graph, &is_arrow)));
        }
        Rc::clone(&self.digraphs[along])
    }

    fn dominators(&mut self, roots: &'a [String], side: Side, along: Along<'a>) -> Rc<Dominators> {
        match &self.trees[side as usize] {
            Some((marks, arrows, tree)) if (*marks, *arrows) == (roots, along) => Rc::clone(tree),
            _ => {
                let nodes = self.marks.nodes(roots, side.opposite());
                let tree = Rc::new(Dominators::new(&self.digraph(along), &nodes, side));
                Rc::clone(&self.trees[side as usize].insert((roots, along, tree)).2)
            }
        }
    }

    fn count(&mut self, labels: &'a [String], (least, most): (usize, usize)) {
        let mut edges = self.marks.edges(labels);
        let found = edges.len();
        if found == 0 && least > 0 && !self.is_full() {
            self.missing.insert(labels, self.faults.len());
        }
        if !(least..=most).contains(&found) {
            edges.sort_unstable();
            let nodes = edges.iter().filter_map(|&edge| self.graph.attached(edge).first());
            let nodes = nodes.copied().unique().collect();
            self.blame(found, edges.into_iter().take(HANDFUL).collect(), nodes);
        }
    }

    /// A line counts towards `least`, and not towards `most`.
    fn degree(
        &mut self,
        side: Side,
        (at, unless): (Option<&[String]>, &[String]),
        along: Along<'a>,
        (least, most): (usize, usize),
    ) {
        let digraph = self.digraph(along);
        let mut is_meant = match at {
            Some(_) => vec![false; digraph.node_count()],
            None => digraph.is_concerned.clone(),
        };
        for (labels, value) in [(at.unwrap_or_default(), true), (unless, false)] {
            for node in self.marks.nodes(labels, side) {
                is_meant[node.index()] = value;
            }
        }
        for node in self.graph.nodes() {
            let all = digraph.arcs(node, side);
            if !is_meant[node.index()] {
                continue;
            }
            if all.len() < least {
                if self.short.insert((node, side)) {
                    self.blame(all.len(), Vec::new(), vec![node]);
                }
            } else if all.len() > most
                && let edges = digraph.arrows(node, side).map(|arc| arc.edge).collect_vec()
                && edges.len() > most
            {
                self.blame(edges.len(), edges.into_iter().take(HANDFUL).collect(), vec![node]);
            }
        }
    }

    /// Blames each component that no arc enters, since mending those mends all that they lead to.
    fn reach(&mut self, side: Side, marks: &[String], along: Along<'a>) {
        let (digraph, back) = (self.digraph(along), side.opposite());
        let is_reached = digraph.flood(&self.marks.nodes(marks, back), side);
        if digraph.nodes().all(|node| is_reached[node.index()]) {
            return;
        }
        let is_lost = |node: &NodeId| !is_reached[node.index()];
        let lost: Vec<NodeId> = digraph.nodes().filter(is_lost).collect();
        let components = digraph.components_of(&lost, &|arc| is_lost(&arc.other));
        let is_closed = |&node: &NodeId| {
            digraph.arcs(node, back).iter().all(|arc| components.are_joined(arc.other, node))
        };
        for nodes in components.group(lost.into_iter()) {
            let is_told = matches!(nodes[..], [only] if self.short.contains(&(only, back)));
            if is_told || !nodes.iter().all(is_closed) {
                continue;
            }
            match self.missing.get(marks) {
                Some(&fault) => self.faults[fault].nodes.extend(nodes),
                None => self.blame(nodes.len(), Vec::new(), nodes),
            }
        }
    }

    /// Blames one cycle in each component.
    fn cycles(&mut self, along: Along<'a>) {
        let digraph = self.digraph(along);
        let components = digraph.components(&|arc| !arc.is_line);
        for nodes in components.group(digraph.nodes()) {
            if let Some(cycle) = shortest_cycle(&digraph, &components, nodes[0]) {
                let (nodes, edges) = cycle.iter().map(|arc| (arc.other, arc.edge)).unzip();
                self.blame(cycle.len(), edges, nodes);
            }
        }
    }

    /// A graph is reducible just if each arrow back up the search tree leads to a dominator of its
    /// tail (Hecht and Ullman, *Characterizations of Reducible Flow Graphs*).
    fn entries(&mut self, marks: &'a [String], along: Along<'a>) -> Result<(), Limit> {
        let (digraph, roots) = (self.digraph(along), self.marks.nodes(marks, Side::In));
        let dominators = self.dominators(marks, Side::Out, along);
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
            let [after, before] =
                [Side::Out, Side::In].map(|s| digraph.search(&[head], s, &follows));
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

    fn loops(&mut self, side: Side, [roots, joins]: [&'a [String]; 2], along: Along<'a>) {
        let joins = self.marks.nodes(joins, side.opposite());
        if !joins.is_empty() {
            let tree = self.dominators(roots, side, along);
            let found = on_short_cycles(&self.digraph(along), side, &tree, joins);
            self.blame_untold(found.into_iter().map(|join| vec![join]));
        }
    }

    fn leaks(
        &mut self,
        [join, from, to]: [&'a [String]; 3],
        along: Along<'a>,
    ) -> Result<(), Limit> {
        let joins = self.marks.nodes(join, Side::In);
        if !joins.is_empty() {
            let [forwards, backwards] = [(from, Side::Out), (to, Side::In)]
                .map(|(it, side)| self.dominators(it, side, along));
            let found = leaks(&self.digraph(along), [&forwards, &backwards], &joins, self.budget)?;
            self.blame_untold(found.into_iter().map(Vec::from));
        }
        Ok(())
    }

    /// Blames each join once, with the first of its splits.
    fn handles(
        &mut self,
        [split, join, from, to]: [&[String]; 4],
        along: Along<'a>,
    ) -> Result<(), Limit> {
        let [splits, ends] = [split, to].map(|it| self.marks.nodes(it, Side::Out));
        let [joins, starts] = [join, from].map(|it| self.marks.nodes(it, Side::In));
        let digraph = self.digraph(along);
        let mut pairs = handles(&digraph, [&splits, &joins], [&ends, &starts], self.budget)?;
        pairs.sort_unstable();
        self.blame_untold(pairs.into_iter().map(Vec::from));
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
