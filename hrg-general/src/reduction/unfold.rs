//! Turns a derivation over atoms into one of the input, by putting in the template of each fold.

use hrg_core::{Budget, Grammar, Graph, Limit, StepId};
use itertools::Itertools;

use super::atoms::{Atom, AtomId, Atoms};
use super::automaton::Automaton;
use super::logic::{Part, Template};
use crate::steps::{Leaf, Steps};

/// What is left of a template, where it is used.
struct Frame<'a> {
    parts: &'a [Part],
    /// The atom for each edge that the template speaks of.
    atoms: &'a [AtomId],
    /// What goes into its hole.
    filling: Option<StepId>,
}

pub fn unfold<'a>(
    (root, root_atoms): (&Template, &[AtomId]),
    (atoms, automaton): (&Atoms<'_>, &Automaton),
    (grammar, graph): (&'a Grammar, &Graph),
    budget: &mut Budget,
) -> Result<Steps<'a>, Limit> {
    let (rules, mut steps) = (automaton.rules(), Steps::new(grammar, graph.edge_count()));
    let vanishing = grammar.symbols().map(|it| Template::of_vanishing(it, rules)).collect_vec();
    let (mut frame, mut outer) =
        (Frame { parts: &root.0, atoms: root_atoms, filling: None }, vec![]);
    // The edges and steps that have no parent yet.
    let (mut leaves, mut trees) = (Vec::new(), Vec::new());
    loop {
        let Some(&part) = frame.parts.split_off_first() else {
            let Some(resumed) = outer.pop() else { return Ok(steps) };
            frame = resumed;
            continue;
        };
        let inner = match part {
            Part::Production(index) => {
                let id = rules.productions[index as usize].rule;
                let first_leaf = leaves.len() - grammar[id].terminals().len();
                let first_tree = trees.len() - grammar[id].nonterminals().len();
                let step = steps.push(id, &leaves[first_leaf..], &trees[first_tree..]);
                leaves.truncate(first_leaf);
                trees.truncate(first_tree);
                trees.push(step);
                budget.spend(4)?;
                budget.hold(steps.memory())?;
                continue;
            }
            Part::Hole => {
                trees.extend(frame.filling);
                continue;
            }
            Part::Vanished(symbol) => {
                Frame { parts: &vanishing[symbol.index()].0, atoms: &[], filling: None }
            }
            Part::Premise { edge, number, has_hole } => {
                let atom = frame.atoms[edge as usize];
                match atoms.get(atom) {
                    Atom::Edge(edge) => {
                        leaves.push(match number {
                            0 => Leaf { edge, nodes: atoms.attached(atom) },
                            way => Leaf::new(graph, edge, way),
                        });
                        continue;
                    }
                    Atom::Fold(fold, atoms) => Frame {
                        parts: &automaton[fold].templates[usize::from(number)].0,
                        atoms,
                        filling: trees.pop_if(|_| has_hole),
                    },
                }
            }
        };
        outer.push(std::mem::replace(&mut frame, inner));
    }
}
