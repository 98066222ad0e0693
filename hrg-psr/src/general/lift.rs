//! Turns a derivation of the rewritten graph into one of the input, by undoing each rewrite.
//!
//! To undo one, it cuts a small *window* out of the derivation: the steps around the rewrite's
//! edges. What hangs below the window is a form, which is changed back and parsed again. If that
//! fails the window grows upwards; the proof of the rewrite says that it succeeds in the end. Few
//! windows differ in shape, so each parse is kept as a template.

use hashbrown::HashMap;
use hrg_core::{Budget, Derivation, EdgeId, Limit, NodeId, StepId};
use smallvec::SmallVec;

use super::form::{Edge, Form};
use super::productions::Productions;
use super::reducer::Log;
use super::rewrite::{Rewrite, RewriteId};
use super::system::System;
use super::template::{Template, derive};
use super::tree::{Tree, Value};

/// A window with more steps than this costs as much as parsing afresh.
const LARGEST_WINDOW: usize = 64;
/// How far a window grows that holds only one of the edges which a rewrite kept.
const SHORT_CLIMB: usize = 4;

type Steps = SmallVec<[StepId; 16]>;

/// Steps that hang together, as a form.
#[derive(Debug, Default)]
struct Window {
    steps: Vec<StepId>,
    /// The image of each node of the form, and of each edge.
    nodes: Vec<NodeId>,
    leaves: Vec<Value>,
    /// The step and position of each leaf.
    seats: Vec<(StepId, usize)>,
    /// Tells the form apart from all others.
    key: Vec<u32>,
}

/// What a window leaves out, because the undone rewrite made it.
#[derive(Clone, Copy, Default)]
struct Gone<'a> {
    edges: (usize, usize),
    nodes: &'a [NodeId],
}

impl Window {
    /// Reads the steps from `top` down that `is_inside` admits or that touch a node which is gone.
    fn read(
        &mut self,
        tree: &Tree,
        productions: &Productions,
        top: StepId,
        inside: &[StepId],
        gone: Gone<'_>,
    ) -> Option<()> {
        self.steps.clear();
        self.nodes.clear();
        self.leaves.clear();
        self.seats.clear();
        self.key.clear();
        let attached = &tree.nodes(top)[..productions[tree.production(top)].rhs.boundary];
        if attached.iter().any(|node| gone.nodes.contains(node)) {
            return None;
        }
        self.nodes.extend_from_slice(attached);
        self.descend(tree, productions, top, inside, gone)
    }

    /// It recurses no deeper than a window is large.
    fn descend(
        &mut self,
        tree: &Tree,
        productions: &Productions,
        step: StepId,
        inside: &[StepId],
        gone: Gone<'_>,
    ) -> Option<()> {
        let (production, nodes) = (tree.production(step), tree.nodes(step));
        let rhs = &productions[production].rhs;
        (self.steps.len() < LARGEST_WINDOW).then(|| self.steps.push(step))?;
        self.key.push(3 + production.index() as u32);
        self.nodes.extend(
            nodes[rhs.boundary..rhs.node_count].iter().filter(|node| !gone.nodes.contains(node)),
        );
        for (position, literal) in rhs.edges.iter().enumerate() {
            let value = tree.part(step, position);
            let (index, is_terminal) = (value as usize, productions.is_terminal(literal.symbol));
            let touches_gone =
                || literal.nodes.iter().any(|node| gone.nodes.contains(&nodes[node.index()]));
            if is_terminal && (gone.edges.0..gone.edges.1).contains(&index) {
                self.key.extend([1, (index - gone.edges.0) as u32]);
            } else if !is_terminal && (inside.contains(&StepId::new(index)) || touches_gone()) {
                self.descend(tree, productions, StepId::new(index), inside, gone)?;
            } else {
                self.key.push(0);
                self.leaves.push(value);
                self.seats.push((step, position));
            }
        }
        Some(())
    }

    fn local(&self, node: NodeId) -> Option<NodeId> {
        self.nodes.iter().position(|&other| other == node).map(NodeId::new)
    }

    /// The form, with `added` as its last edges.
    fn form(
        &self,
        tree: &Tree,
        productions: &Productions,
        added: impl Iterator<Item = Edge>,
    ) -> Form {
        let leaves = self.seats.iter().map(|&(step, position)| {
            productions[tree.production(step)].rhs.edges[position]
                .renamed(|node| tree.nodes(step)[node.index()])
        });
        let local = |edge: Edge| edge.renamed(|node| self.local(node).unwrap_or(node));
        let boundary = productions[tree.production(self.steps[0])].rhs.boundary;
        Form {
            boundary,
            node_count: self.nodes.len(),
            edges: leaves.chain(added).map(local).collect(),
        }
    }

    fn replace(&self, tree: &mut Tree, template: &Template, productions: &Productions) -> StepId {
        let seat = tree.seat(self.steps[0]);
        self.steps.iter().for_each(|&step| tree.release(step));
        tree.graft(seat, template, (&self.nodes, &self.leaves), productions)
    }
}

#[derive(Debug, Default)]
pub(super) struct Lifter {
    pub tree: Tree,
    window: Window,
    /// By [`Window::key`].
    pub templates: HashMap<Vec<u32>, Option<Template>>,
}

/// One rewrite as it was applied.
struct Applied<'a> {
    id: RewriteId,
    rewrite: &'a Rewrite,
    nodes: &'a [NodeId],
    edges: &'a [EdgeId],
    /// The first edge that it added.
    first: usize,
}

impl Lifter {
    /// Undoes the log, given the number of edges that the store has had. Returns `None` if some
    /// window grew too large.
    pub fn lift(
        &mut self,
        system: &System,
        log: &Log,
        mut edge_count: usize,
        budget: &mut Budget,
    ) -> Result<Option<Derivation>, Limit> {
        let (mut nodes, mut edges) = (&log.nodes[..], &log.edges[..]);
        for &id in log.rewrites.iter().rev() {
            let rewrite = &system.rewrites.all[id.index()];
            let (own_nodes, own_edges);
            (nodes, own_nodes) = nodes.split_at(nodes.len() - rewrite.old.node_count);
            (edges, own_edges) = edges.split_at(edges.len() - rewrite.old.edges.len());
            edge_count -= rewrite.new.edges.len();
            let applied =
                Applied { id, rewrite, nodes: own_nodes, edges: own_edges, first: edge_count };
            if !self.undo(&applied, &system.productions, budget)? {
                return Ok(None);
            }
            budget.hold(self.tree.memory())?;
        }
        let Self { tree, window, .. } = self;
        let settle = |tree: &mut Tree, step, budget: &mut Budget| {
            eliminate_lemmas(tree, window, system, step, budget)
        };
        tree.finish(&system.productions, budget, settle).map(Some)
    }

    fn undo(
        &mut self,
        applied: &Applied<'_>,
        productions: &Productions,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        let rewrite = applied.rewrite;
        let added = (applied.first..).take(rewrite.new.edges.len()).map(EdgeId::new);
        let seats: SmallVec<[_; 8]> = added.map(|edge| self.tree.edge_seat(edge)).collect();
        let makers = rewrite.bare.iter().map(|node| self.tree.maker(applied.nodes[node.index()]));
        let seeds: Steps = seats.iter().flatten().map(|seat| seat.step).chain(makers).collect();

        // Pieces that hang on one node may be far apart in a list. It is enough to extend it at one.
        if rewrite.only_deletes
            && rewrite.pieces.len() > 1
            && seeds.len() > 1
            && self.reparse(applied, smallvec::smallvec![seeds[0]], None, productions, budget)?
        {
            for (edge, &heir) in (applied.first..).map(EdgeId::new).zip(&rewrite.heirs) {
                self.tree.put(
                    self.tree.edge_seat(edge),
                    applied.edges[heir].index() as Value,
                    true,
                );
            }
            return Ok(true);
        }
        let Some(steps) = self.connect(&seeds) else { return Ok(false) };
        let inner =
            rewrite.reused[rewrite.new.boundary..].iter().map(|node| applied.nodes[node.index()]);
        let inner: SmallVec<[NodeId; 8]> = inner.collect();
        let gone =
            Gone { edges: (applied.first, applied.first + rewrite.new.edges.len()), nodes: &inner };
        self.reparse(applied, steps, Some(gone), productions, budget)
    }

    /// The steps on the paths between the seeds, the highest last.
    fn connect(&self, seeds: &[StepId]) -> Option<Steps> {
        let parent = |step: &StepId| self.tree.seat(*step).map(|seat| seat.step);
        let mut steps: Steps = smallvec::smallvec![seeds[0]];
        for &seed in &seeds[1..] {
            // Both sides climb in turns, since it is not known which is the lower.
            let (mut own, mut above): (Steps, Steps) = (smallvec::smallvec![seed], SmallVec::new());
            loop {
                let met = |step: &StepId| steps.contains(step) || above.contains(step);
                if let Some(at) = own.iter().position(met) {
                    let height =
                        above.iter().position(|&step| step == own[at]).map_or(0, |at| at + 1);
                    steps.insert_from_slice(0, &own[..at]);
                    steps.extend_from_slice(&above[..height]);
                    break;
                }
                let higher =
                    (own.last().and_then(parent), above.last().or(steps.last()).and_then(parent));
                if own.len() + above.len() > LARGEST_WINDOW || higher == (None, None) {
                    return None;
                }
                own.extend(higher.0);
                above.extend(higher.1);
            }
        }
        Some(steps)
    }

    /// Grows a window until it can take the rewrite's old form: all of it in the place of what is
    /// `gone`, or else those edges that the new form lacks.
    fn reparse(
        &mut self,
        applied: &Applied<'_>,
        mut steps: Steps,
        gone: Option<Gone<'_>>,
        productions: &Productions,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        let Self { tree, window, templates } = self;
        let Applied { rewrite, nodes, .. } = *applied;
        let is_added = |at: &usize| gone.is_some() || !rewrite.heirs.contains(at);
        let added = || (0..rewrite.old.edges.len()).filter(is_added);
        let is_new = |node: &NodeId| gone.is_some() || !rewrite.reused.contains(node);
        for _ in 0..if gone.is_some() { LARGEST_WINDOW } else { SHORT_CLIMB } {
            budget.spend(16)?;
            let top = steps[steps.len() - 1];
            if window.read(tree, productions, top, &steps, gone.unwrap_or_default()).is_some() {
                window.nodes.extend(
                    rewrite.old.inner_nodes().filter(is_new).map(|node| nodes[node.index()]),
                );
                window.leaves.extend(added().map(|at| applied.edges[at].index() as Value));
                window.key.extend([2, applied.id.index() as u32, u32::from(gone.is_some())]);
                // Where the rewrite's nodes are in the window; an added edge needs all of its own.
                for &node in nodes {
                    window
                        .key
                        .push(window.local(node).map_or(u32::MAX, |node| node.index() as u32));
                }
                if !templates.contains_key(&window.key) {
                    let edges =
                        added().map(|at| rewrite.old.edges[at].renamed(|node| nodes[node.index()]));
                    let is_visible = edges
                        .clone()
                        .flat_map(|edge| edge.nodes)
                        .all(|node| window.local(node).is_some());
                    let (symbol, form) = (
                        productions[tree.production(top)].lhs,
                        window.form(tree, productions, edges),
                    );
                    let template = if is_visible {
                        derive(productions, symbol, &form.into(), budget)?
                    } else {
                        None
                    };
                    templates.insert(window.key.clone(), template);
                }
                if let Some(template) = &templates[&window.key] {
                    window.replace(tree, template, productions);
                    return Ok(true);
                }
            }
            let Some(seat) = tree.seat(top) else { break };
            steps.push(seat.step);
        }
        Ok(false)
    }
}

/// Runs the proofs of lemmas until a step of a rule stands in the place of `step`.
fn eliminate_lemmas(
    tree: &mut Tree,
    window: &mut Window,
    system: &System,
    mut step: StepId,
    budget: &mut Budget,
) -> Result<StepId, Limit> {
    let productions = &system.productions;
    // The steps that wait for the child that their induction is on.
    let mut waiting = Vec::new();
    loop {
        let Some(lemma) = tree.production(step).index().checked_sub(productions.rule_count) else {
            match waiting.pop() {
                Some(parent) => step = parent,
                None => return Ok(step),
            }
            continue;
        };
        budget.spend(16)?;
        let lemma = &system.lemmas[lemma];
        let child = StepId::new(tree.part(step, lemma.position) as usize);
        step = match lemma.cases.get(&tree.production(child)) {
            Some(case) => {
                window.read(tree, productions, step, &[child], Gone::default());
                window.replace(tree, case, productions)
            }
            None => {
                waiting.push(step);
                child
            }
        };
    }
}
