//! Turns a derivation of the rewritten graph into one of the input, by undoing each rewrite.
//!
//! To undo one, it cuts a small *window* out of the derivation: the steps around the rewrite's
//! edges. What hangs below the window is a form, which is changed back and parsed again. If that
//! fails the window grows upwards; the proof of the rewrite says that it succeeds in the end. Few
//! windows differ in shape, so each parse is kept as a template.

use hashbrown::HashMap;
use hrg_core::{Budget, Derivation, EdgeId, Limit, NodeId, StepId};
use smallvec::SmallVec;

use super::log::{Applied, Log};
use super::productions::Productions;
use super::system::System;
use super::template::{Template, derive};
use super::tree::{Tree, Value};
use super::window::{Gone, LARGEST_WINDOW, Window};

/// The lowest window that will do often nests what could be a list, as when it hangs the rest of a
/// sequence on an arm of its first statement. A higher one costs more, so up to this many rewrites,
/// which is more than anyone looks at, each window starts this many steps higher.
const TIDY: (usize, usize) = (1000, 3);
/// How far a window grows that holds only one of the edges which a rewrite kept.
const SHORT_CLIMB: usize = 4;

type Steps = SmallVec<[StepId; 16]>;

#[derive(Debug, Default)]
pub(super) struct Lifter {
    pub tree: Tree,
    window: Window,
    head_start: usize,
    /// By [`Window::key`].
    pub templates: HashMap<Vec<u32>, Option<Template>>,
}

impl Lifter {
    /// Undoes the log. Returns `None` if some window grew too large.
    pub fn lift(
        &mut self,
        system: &System,
        log: &Log,
        budget: &mut Budget,
    ) -> Result<Option<Derivation>, Limit> {
        self.head_start = if log.entries(&system.rewrites).len() <= TIDY.0 { TIDY.1 } else { 0 };
        for applied in log.entries(&system.rewrites).rev() {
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
        if let Some(kept) = &rewrite.kept
            && rewrite.pieces.len() > 1
            && seeds.len() > 1
            && self.reparse(applied, smallvec::smallvec![seeds[0]], None, productions, budget)?
        {
            for (edge, &heir) in (applied.first..).map(EdgeId::new).zip(kept) {
                self.tree.put(
                    self.tree.edge_seat(edge),
                    applied.edges[heir].index() as Value,
                    true,
                );
            }
            return Ok(true);
        }
        let Some(mut steps) = self.connect(&seeds) else { return Ok(false) };
        for _ in 0..self.head_start {
            steps.extend(self.tree.seat(steps[steps.len() - 1]).map(|seat| seat.step));
        }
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
        let Self { tree, window, templates, .. } = self;
        let Applied { rewrite, nodes, .. } = *applied;
        let is_added =
            |at: &usize| gone.is_some() || rewrite.kept.iter().flatten().all(|kept| kept != at);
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
