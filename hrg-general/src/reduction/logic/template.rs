//! The derivations of facts, kept so that they can be used wherever the same fold is made.

use hrg_core::SymbolId;

use super::chart::{Chart, Child, ItemId};
use super::item::Step;
use super::rules::Rules;
use super::subject::Subject;
use crate::set::Set;

/// A derivation tree over the edges of a small graph, with its root first.
#[derive(Clone, Debug)]
pub struct Template(pub Vec<Part>);

/// A vertex of a template. Its children stand side by side, from `first` on.
#[derive(Clone, Copy, Debug)]
pub enum Part {
    /// A step, with a child for each literal.
    Production {
        production: u32,
        first: u32,
    },
    /// A fact of an edge, with a child if it has a hole.
    Premise {
        edge: u32,
        number: u16,
        first: Option<u32>,
    },
    Vanished(SymbolId),
    Hole,
}

impl Template {
    /// The derivation of an item, whose edges are numbered among themselves.
    pub(super) fn new(chart: &Chart, root: ItemId, subject: &Subject, rules: &Rules) -> Self {
        let edges = chart[root].edges;
        let mut queue = vec![(Child::Item(root), chart[root].fact.top.symbol)];
        let mut parts = Vec::new();
        while let Some(&(child, symbol)) = queue.get(parts.len()) {
            let first = queue.len() as u32;
            parts.push(match child {
                Child::Vanished => Part::Vanished(symbol),
                Child::Outer => Part::Hole,
                Child::Item(item) => {
                    let origin = chart.origins(item).next().expect("an item has an origin");
                    let (step, children) = (origin.step, chart.children(origin));
                    let (part, literals) = match step {
                        Step::Production(index) => (
                            Part::Production { production: index as u32, first },
                            &rules.productions[index].rhs[..],
                        ),
                        Step::Premise(index) => {
                            let premise = &subject.premises[index];
                            let edge = (edges & Set::below(premise.edge.into())).len() as u32;
                            let first = premise.fact.hole.map(|_| first);
                            let part = Part::Premise { edge, number: premise.number, first };
                            (part, premise.fact.hole.as_slice())
                        }
                        Step::Gap(_) => unreachable!("only occurrences have gaps"),
                    };
                    let symbols = literals.iter().map(|literal| literal.symbol);
                    queue.extend(children.iter().copied().zip(symbols));
                    part
                }
            });
        }
        Self(parts)
    }
}
