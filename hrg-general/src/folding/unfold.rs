//! Turns a derivation over atoms into one of the input, by putting in the template of each fold.

use hrg_core::{Budget, Grammar, Graph, Limit, RuleId, StepId, is_shared, pipeline};
use itertools::Itertools;

use super::atoms::{Atom, AtomId, Atoms};
use super::automaton::Automaton;
use super::logic::{Part, Template};
use crate::steps::{Leaf, Steps};

/// One core finds so many steps, while the other works out the nodes of those before.
const BATCH: usize = 1 << 13;

/// What is left of a template, where it is used.
struct Frame<'a> {
    parts: &'a [Part],
    /// The atom for each edge that the template speaks of.
    atoms: &'a [AtomId],
    /// What goes into its hole.
    filling: Option<StepId>,
}

/// The rules of some steps, and the edges and children of each in turn.
struct Batch<'a> {
    rules: Vec<RuleId>,
    leaves: Vec<Leaf<'a>>,
    children: Vec<StepId>,
}

/// In cache lines of its own, since it works on another core.
#[repr(align(128))]
struct Unfolder<'a> {
    grammar: &'a Grammar,
    graph: &'a Graph,
    atoms: &'a Atoms<'a>,
    automaton: &'a Automaton,
    vanishing: &'a [Template],
    frames: Vec<Frame<'a>>,
    /// The edges and steps that have no parent yet.
    leaves: Vec<Leaf<'a>>,
    trees: Vec<StepId>,
    found: usize,
}

/// It makes room for so many `edges`.
pub fn unfold<'a>(
    (root, root_atoms): (&Template, &[AtomId]),
    (atoms, automaton): (&Atoms<'_>, &Automaton),
    (grammar, graph): (&'a Grammar, &Graph),
    edges: usize,
    budget: &mut Budget,
) -> Result<Steps<'a>, Limit> {
    let vanishing = |symbol| Template::of_vanishing(symbol, automaton.rules());
    let vanishing = &grammar.symbols().map(vanishing).collect_vec();
    let frames = vec![Frame { parts: &root.0, atoms: root_atoms, filling: None }];
    let (leaves, trees, found) = Default::default();
    let mut unfolder =
        Unfolder { grammar, graph, atoms, automaton, vanishing, frames, leaves, trees, found };
    let mut steps = Steps::new(grammar, edges);
    let batches = std::iter::from_fn(|| {
        Some(unfolder.fill(BATCH.min(edges))).filter(|it| !it.rules.is_empty())
    });
    pipeline(is_shared(edges), batches, |batch| {
        budget.spend(4 * batch.rules.len())?;
        batch.add_to(&mut steps, grammar);
        budget.hold(steps.memory())
    })?;
    Ok(steps)
}

impl Batch<'_> {
    fn add_to(&self, steps: &mut Steps<'_>, grammar: &Grammar) {
        let (mut leaves, mut children) = (&self.leaves[..], &self.children[..]);
        for &id in &self.rules {
            let (own, below);
            (own, leaves) = leaves.split_at(grammar[id].terminals().len());
            (below, children) = children.split_at(grammar[id].nonterminals().len());
            steps.push(id, own, below);
        }
    }
}

impl<'a> Unfolder<'a> {
    /// The next steps.
    fn fill(&mut self, room: usize) -> Batch<'a> {
        let Self { grammar, graph, atoms, automaton, vanishing, .. } = *self;
        let Self { frames, leaves, trees, found, .. } = self;
        let mut batch = Batch {
            rules: Vec::with_capacity(room),
            leaves: Vec::with_capacity(room),
            children: Vec::with_capacity(2 * room),
        };
        while let Some(frame) = frames.last_mut().filter(|_| batch.rules.len() < BATCH) {
            match frame.parts.split_off_first() {
                None => _ = frames.pop(),
                Some(&Part::Production(index)) => {
                    let id =
                        *batch.rules.push_mut(automaton.rules().productions[index as usize].rule);
                    move_last(grammar[id].terminals().len(), leaves, &mut batch.leaves);
                    move_last(grammar[id].nonterminals().len(), trees, &mut batch.children);
                    trees.push(StepId::new(*found));
                    *found += 1;
                }
                Some(Part::Hole) => trees.extend(frame.filling),
                Some(Part::Vanished(symbol)) => {
                    let parts = &vanishing[symbol.index()].0;
                    frames.push(Frame { parts, atoms: &[], filling: None });
                }
                Some(&Part::Premise { edge, number, has_hole }) => {
                    let atom = frame.atoms[edge as usize];
                    match atoms.get(atom) {
                        Atom::Edge(edge) => leaves.push(match number {
                            0 => Leaf { edge, nodes: atoms.attached(atom) },
                            way => Leaf::new(graph, edge, way),
                        }),
                        Atom::Fold(fold, atoms) => frames.push(Frame {
                            parts: &automaton[fold].templates[usize::from(number)].0,
                            atoms,
                            filling: trees.pop_if(|_| has_hole),
                        }),
                    }
                }
            }
        }
        batch
    }
}

/// There are too few for a call of `memcpy` to pay.
#[inline(always)]
fn move_last<T: Copy>(count: usize, from: &mut Vec<T>, to: &mut Vec<T>) {
    let first = from.len() - count;
    from[first..].iter().for_each(|&item| to.push(item));
    from.truncate(first);
}
