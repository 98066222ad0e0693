//! Which steps of a derivation a change has broken, and the windows around them.

use std::iter::{once, once_with};

use hrg_core::{Derivation, Grammar, NodeId, Step, StepId};

use super::change::Change;

/// Each window reaches this many times as far up as the last.
const GROWTH: usize = 4;

pub struct Damage<'a> {
    grammar: &'a Grammar,
    derivation: &'a Derivation,
    change: &'a Change,
    subtrees: Vec<Subtree>,
    /// From the root down to the lowest step that has all the damage in its subtree.
    spine: Vec<StepId>,
}

#[derive(Clone, Copy)]
struct Subtree {
    /// Whether it has all its nodes and edges still, and no other edge has a node that it makes.
    is_intact: bool,
    has_edge: bool,
}

/// A part of the derivation that is to be derived anew.
pub struct Window {
    pub top: StepId,
    /// The steps that are given up, and those below them that are kept with their subtrees.
    pub opened: Vec<StepId>,
    pub kept: Vec<StepId>,
}

impl<'a> Damage<'a> {
    pub fn new(grammar: &'a Grammar, derivation: &'a Derivation, change: &'a Change) -> Self {
        let (subtrees, spine) = (Vec::with_capacity(derivation.steps().len()), Vec::new());
        let mut damage = Self { grammar, derivation, change, subtrees, spine };
        for step in derivation.steps().map(|id| derivation.step(id, grammar)) {
            let mut subtree =
                Subtree { is_intact: !damage.is_broken(step), has_edge: step.edges().len() > 0 };
            for below in step.children().map(|child| damage.subtrees[child.index()]) {
                subtree.is_intact &= below.is_intact;
                subtree.has_edge |= below.has_edge;
            }
            damage.subtrees.push(subtree);
        }
        let below = |&id: &StepId| {
            let step = derivation.step(id, grammar);
            let mut damaged = step.children().filter(|it| !damage.subtrees[it.index()].is_intact);
            damaged.next().filter(|_| damaged.next().is_none() && !damage.is_broken(step))
        };
        damage.spine = std::iter::successors(Some(derivation.root()), below).collect();
        damage
    }

    fn is_broken(&self, step: Step<'_>) -> bool {
        let Change { nodes, edges, has_gained, .. } = self.change;
        let made = self.grammar[step.rule()].inner_nodes().len();
        let has_gained =
            |node: NodeId| nodes[node.index()].is_some_and(|it| has_gained[it.index()]);
        step.edges().any(|edge| edges[edge.index()].is_none())
            || step.nodes().any(|node| nodes[node.index()].is_none())
            || step.nodes().rev().take(made).any(has_gained)
    }

    pub fn is_none(&self) -> bool {
        self.subtrees[self.derivation.root().index()].is_intact
            && self.change.added_nodes.is_empty()
            && self.change.added_edges.is_empty()
    }

    /// From the smallest to that of the root. Each comes first with only the broken steps opened.
    /// Then those at the edited nodes are too, since a list there may have to be grouped otherwise.
    pub fn windows(&self) -> impl Iterator<Item = Window> {
        let highest = self.spine.len() - 1;
        let higher = move |&it: &usize| (it < highest).then(|| highest.min(GROWTH * it + GROWTH));
        std::iter::successors(Some(0), higher).flat_map(move |height| {
            let top = self.spine[highest - height];
            let narrow = self.window(top, false);
            let (wide, size) = (once_with(move || self.window(top, true)), narrow.opened.len());
            once(narrow).chain(wide.filter(move |wide| wide.opened.len() > size))
        })
    }

    fn window(&self, top: StepId, is_wide: bool) -> Window {
        let Change { nodes, is_touched, .. } = self.change;
        let is_touched =
            |node: NodeId| nodes[node.index()].is_some_and(|it| is_touched[it.index()]);
        let (mut window, mut pending) =
            (Window { top, opened: Vec::new(), kept: Vec::new() }, vec![top]);
        while let Some(id) = pending.pop() {
            let (step, subtree) =
                (self.derivation.step(id, self.grammar), self.subtrees[id.index()]);
            let is_whole = id != top && subtree.is_intact && subtree.has_edge;
            if is_whole && !(is_wide && step.nodes().any(is_touched)) {
                window.kept.push(id);
            } else {
                window.opened.push(id);
                pending.extend(step.children());
            }
        }
        window
    }
}
