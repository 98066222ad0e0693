//! Finds the places at which a graph breaks conditions, and leaves out what only follows from them.

use std::cmp::Reverse;
use std::collections::VecDeque;
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};
use itertools::Itertools;

use super::digraph::{Arc, Components, Digraph, Side};
use super::dominators::Dominators;
use super::handles::handles;
use super::loops::{leaks, on_short_cycles};
use super::marks::Marks;
use super::soundness::{self, Flaw, Found, Gate};
use super::texts::{mistyped, repeated};
use super::{Condition, ConditionId, Demand, Force};
use crate::{
    Budget, EdgeId, Fault, Grammar, Graph, HANDFUL, LabelId, Limit, MOST_FAULTS, Names, NodeId,
    Reading, Rejection,
};

/// The labels of the arrows, unless those are all.
type Along<'a> = &'a Option<Vec<String>>;

/// Dominators, with the marks of their roots.
type Tree<'a> = (&'a [String], Along<'a>, Rc<Dominators>);

/// What a token game is played on: the marks `from`, `and`, `or` and `stop`, and the arrows.
type Board<'a> = ([&'a [String]; 4], Along<'a>);

pub(super) struct Check<'a> {
    grammar: &'a Grammar,
    /// The graph of `input`, and after its edges those that stand for traits.
    graph: &'a Graph,
    input: &'a dyn Names,
    /// For each edge that stands for a trait, the input's edge that has the trait.
    originals: &'a [Option<EdgeId>],
    marks: Marks<'a>,
    budget: &'a mut Budget,
    digraphs: HashMap<Along<'a>, Rc<Digraph>>,
    /// The last one for each side.
    trees: [Option<Tree<'a>>; 2],
    /// What the token game has shown.
    games: HashMap<Board<'a>, Rc<[Found]>>,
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
    pub fn new(
        grammar: &'a Grammar,
        graph: &'a Graph,
        input: &'a dyn Names,
        originals: &'a [Option<EdgeId>],
        budget: &'a mut Budget,
    ) -> Self {
        Self {
            grammar,
            graph,
            input,
            originals,
            marks: Marks::new(graph, grammar.reading() == Reading::Boxes),
            budget,
            digraphs: HashMap::new(),
            trees: [None, None],
            games: HashMap::new(),
            condition: ConditionId::new(0),
            faults: Vec::new(),
            missing: HashMap::new(),
            short: HashSet::new(),
            told: HashSet::new(),
        }
    }

    /// The faults under some conditions. `is_due` is told whether an earlier one is broken.
    pub fn all(
        &mut self,
        is_due: impl Fn(&Condition, bool) -> bool,
    ) -> Result<Vec<Rejection>, Limit> {
        for (id, condition) in self.grammar.conditions().zip(&self.grammar.conditions) {
            // A waived condition is checked too, so that what follows from its faults is left out.
            let enforced = (condition.force == Force::Waived)
                .then(|| Condition { force: Force::Rejects, ..condition.clone() });
            if is_due(enforced.as_ref().unwrap_or(condition), !self.faults.is_empty()) {
                self.condition = id;
                self.run(&condition.demand)?;
            }
        }
        self.missing.clear();
        let mut faults = std::mem::take(&mut self.faults);
        faults.retain(|it| match it.fault {
            Fault::Condition { condition, .. } => {
                self.grammar.conditions[condition.index()].force != Force::Waived
            }
            _ => true,
        });
        faults.sort_by_key(|fault| fault.nodes.first().copied());
        Ok(faults)
    }

    fn run(&mut self, demand: &'a Demand) -> Result<(), Limit> {
        self.spend_pass()?;
        let bounds = demand.bounds().unwrap_or_default();
        match demand {
            Demand::When(labels, inner) | Demand::Unless(labels, inner) => {
                if self.marks.has_any(labels) == matches!(demand, Demand::When(..)) {
                    self.run(inner)?;
                }
            }
            Demand::Connected { along } => self.pieces(along),
            Demand::Rooted { at, unless, along } => self.sources(at, unless, along),
            Demand::Distinct { at, along } => self.repeated_texts(at, along),
            Demand::Spelled { along } => {
                let found = mistyped(&self.digraph(along), self.input);
                found.into_iter().for_each(|nodes| self.blame(nodes.len(), Vec::new(), nodes));
            }
            Demand::Count { of, .. } => self.count(of, bounds),
            Demand::Marked { alone } => self.unmarked(alone),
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
            Demand::Sound { against, from, and, or, stop, along } => {
                self.runs(*against, [from, and, or, stop], along)?;
            }
        }
        Ok(())
    }

    fn spend_pass(&mut self) -> Result<(), Limit> {
        self.budget.spend(self.graph.node_count() + self.graph.edge_count())
    }

    fn is_full(&self) -> bool {
        // Waived faults must not crowd out the others.
        let is_waived = |it: &Condition| it.force == Force::Waived;
        self.faults.len() >= MOST_FAULTS && !self.grammar.conditions.iter().any(is_waived)
    }

    fn blame(&mut self, found: usize, edges: Vec<EdgeId>, nodes: Vec<NodeId>) {
        // One slip often breaks several warnings, and the first says enough.
        let is_told =
            |earlier: &Rejection| nodes.first().is_some_and(|it| earlier.nodes.contains(it));
        let warns = self.grammar.conditions[self.condition.index()].force == Force::Warns;
        if !(self.is_full() || warns && self.faults.iter().any(is_told)) {
            let fault = Fault::Condition { condition: self.condition, found };
            let edges = edges.into_iter().filter_map(|edge| self.original(edge)).collect();
            self.faults.push(Rejection::new(fault, edges, nodes));
        }
    }

    fn original(&self, edge: EdgeId) -> Option<EdgeId> {
        let added = edge.index().checked_sub(self.input.graph().edge_count());
        added.map_or(Some(edge), |at| *self.originals.get(at)?)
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
            let is_own = |label: LabelId| label.index() < self.input.graph().labels().len();
            let all = || self.graph.labels().map(is_own).collect();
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

    fn unmarked(&mut self, alone: &'a [String]) {
        let (graph, mut counts) = (self.input.graph(), vec![0; self.graph.node_count()]);
        let marks = graph.labelled_edges().filter(|(.., nodes)| nodes.len() == 1);
        marks.for_each(|(.., nodes)| counts[nodes[0].index()] += 1);
        let crowded =
            self.marks.nodes(alone, Side::In).into_iter().filter(|it| counts[it.index()] > 1);
        for node in graph.nodes().filter(|it| counts[it.index()] == 0).chain(crowded.unique()) {
            self.blame(counts[node.index()], Vec::new(), vec![node]);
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

    /// Blames each piece but the largest.
    fn pieces(&mut self, along: Along<'a>) {
        let digraph = self.digraph(along);
        let numbers = digraph.pieces();
        if digraph.nodes().map(|node| numbers[node.index()]).all_equal() {
            return;
        }
        let pieces = digraph.nodes().into_group_map_by(|node| numbers[node.index()]).into_values();
        let pieces = pieces.sorted_by_key(|nodes| (Reverse(nodes.len()), nodes[0])).collect_vec();
        let count = pieces.len();
        pieces.into_iter().skip(1).for_each(|nodes| self.blame(count, Vec::new(), nodes));
    }

    /// Blames each place at which paths begin, but for the marked ones or else the first of a piece.
    fn sources(&mut self, at: &[String], unless: &[String], along: Along<'a>) {
        let digraph = self.digraph(along);
        let [marked, excused] = [at, unless].map(|labels| self.marks.nodes(labels, Side::In));
        let order = marked.iter().copied().chain(digraph.nodes()).collect_vec();
        let [marked, excused] = [marked, excused].map(HashSet::<_>::from_iter);
        let mut roots = digraph.roots(&order);
        roots.retain(|root| marked.contains(root) || !excused.contains(root));
        let (pieces, mut firsts) = (digraph.pieces(), HashMap::new());
        for root in roots {
            let first = *firsts.entry(pieces[root.index()]).or_insert(root);
            if first != root && !marked.contains(&root) {
                self.blame(1, Vec::new(), vec![root]);
            }
        }
    }

    fn repeated_texts(&mut self, at: &Option<Vec<String>>, along: Along<'a>) {
        let digraph = self.digraph(along);
        let marked = at.as_ref().map(|labels| self.marks.nodes(labels, Side::Out));
        for node in marked.unwrap_or_else(|| digraph.nodes().collect()).into_iter().unique() {
            let exits = digraph.arrows(node, Side::Out).filter_map(|arc| self.original(arc.edge));
            if let Some(edges) = repeated(exits, self.input) {
                self.blame(edges.len(), edges.into(), vec![node]);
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

    fn runs(
        &mut self,
        flaw: Flaw,
        marks: [&'a [String]; 4],
        along: Along<'a>,
    ) -> Result<(), Limit> {
        if !self.games.contains_key(&(marks, along)) {
            let [starts, marked @ ..] = marks.map(|it| self.marks.nodes(it, Side::In));
            let mut gates = vec![Gate::Xor; self.graph.node_count()];
            for (nodes, gate) in marked.into_iter().zip([Gate::And, Gate::Or, Gate::Stop]) {
                nodes.into_iter().for_each(|node| gates[node.index()] = gate);
            }
            let found = soundness::flaws(&self.digraph(along), gates, starts, self.budget)?;
            self.games.insert((marks, along), found.into());
        }
        let found = Rc::clone(&self.games[&(marks, along)]);
        self.blame_untold(found.iter().filter(|it| it.0 == flaw).map(|it| it.1.clone()));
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
