//! Looks for a derivation from the top down, as Unger's parser does for strings.
//!
//! Once the nodes of a rule have their images, the rest of the graph falls into components, and
//! each must go to one nonterminal as a whole (Lautemann 1990). Where many can go to either, the
//! chart makes all subsets, but any of them is likely to do. So this tries a few, and more in each
//! round. It proves no rejection, and is free to take goals that look alike for equal.
//!
//! - [`explorer`] finds the components, and [`matching`] the images.
//! - [`deal`] hands the components out, within the [`bounds`] of each nonterminal.
//! - [`expansion`] goes through those choices for one [`goal`].

mod bounds;
mod component;
mod deal;
mod expansion;
mod explorer;
mod goal;
mod kinds;
mod matching;
mod searches;
mod setting;
#[cfg(test)]
mod tests;

use fastrand::Rng;
use hashbrown::{HashMap, HashSet};
use hrg_core::{Budget, Derivation, EdgeId, Grammar, Graph, Limit, NodeId, RuleId, StepId};
use itertools::Itertools;

use crate::set::Set;
use crate::walk::Walk;
use bounds::Bounds;
use expansion::{Expansion, Expansions};
use explorer::Explorer;
use goal::{Goal, Identity, Likeness, Nodes};
use kinds::Kinds;
use setting::Setting;

/// No round with more could end in time.
const MOST_BREADTH: usize = 1 << 20;

/// Finding the borders takes about so many steps' work for each rule, so it waits for as many.
const STEPS_A_RULE: usize = 4;

/// The search in one graph, which can be taken up again when its budget has run out.
pub struct Descent<'a> {
    /// Its graph is a copy in the order of a [`Walk`].
    setting: Setting<'a>,
    /// The input's edge and node for each of the copy's.
    edges: Vec<EdgeId>,
    nodes: Vec<NodeId>,
    root: Goal,
    /// The goals that have a derivation. Those that derive nothing may have several parents.
    solved: HashMap<Identity, StepId>,
    steps: Derivation,
    /// The goals that are being tried, each below the one before.
    stack: Vec<Frame>,
    steps_taken: usize,
}

struct Frame {
    expansions: Expansions,
    likeness: Likeness,
    /// The one that is being tried.
    expansion: Option<Expansion>,
    /// The goals below that are as large, and may have failed only as this one was barred.
    doubtful: Vec<Likeness>,
    /// The bytes of the frames before it.
    memory: usize,
}

impl<'a> Descent<'a> {
    /// `None` for what it does not handle: context nodes, huge rules, and lines between boxes.
    pub fn new(
        grammar: &'a Grammar,
        graph: &Graph,
        budget: &mut Budget,
    ) -> Result<Option<Self>, Limit> {
        let size = |rule: RuleId| grammar[rule].nodes().len().max(grammar[rule].rhs().len());
        let is_plain = !grammar.is_contextual()
            && grammar.rules().all(|rule| size(rule) <= Set::CAPACITY)
            && !graph.undirected().iter().any(|&(edge, _)| graph.is_unsettled(edge));
        if !is_plain {
            return Ok(None);
        }
        let walk = Walk::new(graph);
        let copy = walk.copy(graph);
        let Some(kinds) = Kinds::new(grammar, &copy) else { return Ok(None) };
        let bounds = Bounds::new(grammar, &kinds, budget)?;
        let mut explorer = Explorer::new(copy, kinds);
        Ok(Some(Self {
            root: Goal {
                symbol: grammar.start(),
                nodes: Nodes::new(),
                components: explorer.whole(),
            },
            setting: Setting {
                grammar,
                explorer,
                bounds,
                rng: Rng::with_seed(0),
                is_made: vec![false; graph.node_count()],
                barred: HashSet::new(),
                breadth: 1,
                has_pruned: true,
            },
            nodes: graph.nodes().sorted_by_key(|node| walk.numbers[node.index()]).collect(),
            edges: walk.edges,
            solved: HashMap::new(),
            steps: Derivation::default(),
            stack: Vec::new(),
            steps_taken: 0,
        }))
    }

    /// `None` once it has tried all that it ever will. That does not make the graph no member.
    pub fn derive(&mut self, budget: &mut Budget) -> Result<Option<Derivation>, Limit> {
        loop {
            if let Some(&root) = self.solved.get(&self.root.identity()) {
                return self.unshare(root, budget).map(Some);
            }
            if self.stack.is_empty() && !self.start_round() {
                return Ok(None);
            }
            while !self.stack.is_empty() {
                let Setting { grammar, bounds, .. } = &mut self.setting;
                self.steps_taken += 1;
                if !bounds.has_borders && self.steps_taken > STEPS_A_RULE * grammar.rules().len() {
                    bounds.find_borders(grammar, budget)?;
                }
                self.step(budget)?;
            }
        }
    }

    /// How many nodes some solved goal has made.
    pub fn nodes_made(&self) -> usize {
        self.setting.is_made.iter().filter(|&&is_made| is_made).count()
    }

    /// Each round has twice the breadth of the last, and keeps only what that has solved.
    fn start_round(&mut self) -> bool {
        let setting = &mut self.setting;
        if !setting.barred.is_empty() {
            if !std::mem::take(&mut setting.has_pruned) || setting.breadth == MOST_BREADTH {
                return false;
            }
            setting.breadth *= 2;
            setting.barred.clear();
        }
        self.enter(self.root.clone(), 0);
        true
    }

    fn enter(&mut self, goal: Goal, memory: usize) {
        let likeness = goal.likeness(&self.setting.explorer.colours);
        self.setting.barred.insert(likeness);
        let expansions = Expansions::new(goal, &mut self.setting);
        self.stack.push(Frame { expansions, likeness, expansion: None, doubtful: vec![], memory });
    }

    fn step(&mut self, budget: &mut Budget) -> Result<(), Limit> {
        let frame = self.stack.last_mut().expect("a goal is being tried");
        let Some(Expansion { rule, nodes, edges, goals }) = &frame.expansion else {
            frame.expansion = frame.expansions.next(&mut self.setting, budget)?;
            if frame.expansion.is_none() {
                self.fail();
            }
            return Ok(());
        };
        let steps = goals.iter().map(|goal| self.solved.get(&goal.identity())).collect_vec();
        let unsolved = goals.iter().zip(&steps).filter(|(_, step)| step.is_none());
        if let Some((goal, _)) = unsolved.min_by_key(|(goal, _)| goal.size()) {
            let (goal, memory) = (goal.clone(), frame.memory + frame.expansions.memory());
            budget.hold(frame.expansions.memory() + self.memory())?;
            self.setting.pay(4 * goal.extent(), budget)?;
            self.enter(goal, memory);
            return Ok(());
        }
        let children = steps.into_iter().flatten().copied();
        let step = self.steps.push(*rule, nodes.iter().copied(), edges.iter().copied(), children);
        self.solved.insert(frame.expansions.goal.identity(), step);
        for node in self.setting.grammar[*rule].inner_nodes() {
            self.setting.is_made[nodes[node.index()].index()] = true;
        }
        for likeness in frame.doubtful.iter().chain([&frame.likeness]) {
            self.setting.barred.remove(likeness);
        }
        self.stack.pop();
        Ok(())
    }

    fn fail(&mut self) {
        let (Some(failed), Some(parent)) = (self.stack.pop(), self.stack.last_mut()) else {
            return;
        };
        let goal = &failed.expansions.goal;
        if let Some(expansion) = parent.expansion.take() {
            parent.expansions.learn(expansion.rule, goal, &mut self.setting);
        }
        if parent.expansions.goal.size() == goal.size() {
            parent.doubtful.extend(failed.doubtful.into_iter().chain([failed.likeness]));
        }
    }

    /// The bytes that it holds.
    pub fn memory(&self) -> usize {
        self.stack.last().map_or(0, |frame| frame.memory)
            + self.solved.allocation_size()
            + 2 * size_of::<Likeness>() * self.setting.barred.len()
            + self.stack.capacity() * size_of::<Frame>()
            + self.steps.memory()
    }

    /// The tree below a step, in the input's nodes and edges.
    fn unshare(&self, root: StepId, budget: &mut Budget) -> Result<Derivation, Limit> {
        let (mut derivation, mut done) = (Derivation::default(), Vec::new());
        let mut pending = vec![(root, false)];
        while let Some((id, is_ready)) = pending.pop() {
            let step = self.steps.step(id, self.setting.grammar);
            if is_ready {
                budget.spend(1)?;
                budget.hold(derivation.memory())?;
                let nodes = step.nodes().map(|node| self.nodes[node.index()]);
                let edges = step.edges().map(|edge| self.edges[edge.index()]);
                let children = done.drain(done.len() - step.children().len()..).rev();
                let id = derivation.push(step.rule(), nodes, edges, children);
                done.push(id);
            } else {
                pending.push((id, true));
                pending.extend(step.children().map(|child| (child, false)));
            }
        }
        Ok(derivation)
    }
}
