//! Turns a derivation over atoms into one of the input, by putting in the template of each fold.

use hrg_core::{Budget, Grammar, Graph, Limit, SymbolId};

use super::atoms::{Atom, AtomId, Atoms};
use super::automaton::Automaton;
use super::logic::{Part, Template};
use crate::steps::{Steps, Tree};

/// A vertex of a template, where it is used.
#[derive(Clone, Copy)]
struct Place<'a> {
    template: &'a Template,
    part: u32,
    /// The atom for each edge that the template speaks of.
    atoms: &'a [AtomId],
    /// Which of the fillings goes into its hole.
    hole: u32,
}

#[derive(Clone, Copy)]
enum Task<'a> {
    Unfold(Place<'a>),
    Vanish(SymbolId),
    /// Makes a step of the trees that were finished last.
    Finish(usize),
}

pub fn unfold<'a>(
    (root, root_atoms): (&Template, &[AtomId]),
    (atoms, automaton): (&Atoms, &Automaton),
    (grammar, graph): (&'a Grammar, &'a Graph),
    budget: &mut Budget,
) -> Result<Steps<'a>, Limit> {
    let rules = automaton.rules();
    let mut steps = Steps::new(grammar, graph);
    let mut tasks =
        vec![Task::Unfold(Place { template: root, part: 0, atoms: root_atoms, hole: 0 })];
    let (mut fillings, mut trees) = (Vec::new(), Vec::new());
    while let Some(task) = tasks.pop() {
        budget.spend(1)?;
        match task {
            Task::Finish(production) => {
                let production = &rules.productions[production];
                let first = trees.len() - production.rhs.len();
                let step = steps.push(production.rule, trees[first..].iter().copied());
                trees.truncate(first);
                trees.push(Tree::Step(step));
                budget.hold(steps.memory())?;
            }
            Task::Vanish(symbol) => {
                let production = rules[symbol].vanishes_by.expect("the chart checks that it can");
                let rhs = rules.productions[production].rhs.iter();
                tasks.push(Task::Finish(production));
                tasks.extend(rhs.rev().map(|literal| Task::Vanish(literal.symbol)));
            }
            Task::Unfold(place) => match place.template.0[place.part as usize] {
                Part::Vanished(symbol) => tasks.push(Task::Vanish(symbol)),
                Part::Hole => tasks.push(Task::Unfold(fillings[place.hole as usize])),
                Part::Production { production, first } => {
                    let count = rules.productions[production as usize].rhs.len() as u32;
                    tasks.push(Task::Finish(production as usize));
                    let children = (first..first + count).rev();
                    tasks.extend(children.map(|part| Task::Unfold(Place { part, ..place })));
                }
                Part::Premise { edge, number, first } => {
                    match atoms.get(place.atoms[edge as usize]) {
                        Atom::Edge(edge) => trees.push(Tree::Edge { edge, way: number }),
                        Atom::Fold(fold, atoms) => {
                            let hole = fillings.len() as u32;
                            fillings.extend(first.map(|part| Place { part, ..place }));
                            let template = &automaton[fold].templates[usize::from(number)];
                            tasks.push(Task::Unfold(Place { template, part: 0, atoms, hole }));
                        }
                    }
                }
            },
        }
    }
    Ok(steps)
}
