//! The derivations of facts, kept so that they can be used wherever the same fold is made.

use hrg_core::SymbolId;

use super::chart::{Chart, Child, ItemId};
use super::item::Step;
use super::rules::Rules;
use super::subject::Subject;
use crate::set::Set;

/// A derivation tree over the edges of a small graph, with each vertex after its children.
#[derive(Clone, Debug)]
pub struct Template(pub Vec<Part>);

/// A vertex of a template.
#[derive(Clone, Copy, Debug)]
pub enum Part {
    /// A step, with a child for each literal.
    Production(u32),
    /// A fact of an edge, with a child if it has a hole.
    Premise {
        edge: u32,
        number: u16,
        has_hole: bool,
    },
    Vanished(SymbolId),
    Hole,
}

impl Template {
    /// `open` gives the part for a vertex, and appends its children in order.
    pub fn of_tree<V>(root: V, mut open: impl FnMut(V, &mut Vec<V>) -> Part) -> Self {
        let (mut parts, mut pending) = (Vec::new(), vec![root]);
        while let Some(vertex) = pending.pop() {
            parts.push(open(vertex, &mut pending));
        }
        parts.reverse();
        Self(parts)
    }

    /// The derivation of an item, whose edges are numbered among themselves.
    pub(super) fn new(chart: &Chart, root: ItemId, subject: &Subject, rules: &Rules) -> Self {
        let edges = chart[root].edges;
        Self::of_tree((Child::Item(root), chart[root].fact.top.symbol), |(child, symbol), below| {
            let item = match child {
                Child::Vanished => return Part::Vanished(symbol),
                Child::Outer => return Part::Hole,
                Child::Item(item) => item,
            };
            let origin = chart.origins(item).next().expect("an item has an origin");
            let (part, literals) = match origin.step {
                Step::Production(index) => {
                    (Part::Production(index as u32), &rules.productions[index].rhs[..])
                }
                Step::Premise(index) => {
                    let premise = &subject.premises[index];
                    let edge = (edges & Set::below(premise.edge.into())).len() as u32;
                    let (number, hole) = (premise.number, &premise.fact.hole);
                    (Part::Premise { edge, number, has_hole: hole.is_some() }, hole.as_slice())
                }
                Step::Gap(_) => unreachable!("only occurrences have gaps"),
            };
            let symbols = literals.iter().map(|literal| literal.symbol);
            below.extend(chart.children(origin).iter().copied().zip(symbols));
            part
        })
    }

    /// The derivation of nothing from a symbol, as far as its first step.
    pub fn of_vanishing(symbol: SymbolId, rules: &Rules) -> Self {
        let first = rules[symbol].vanishes_by.into_iter().flat_map(|index| {
            let below = rules.productions[index].rhs.iter().map(|it| Part::Vanished(it.symbol));
            below.chain([Part::Production(index as u32)])
        });
        Self(first.collect())
    }
}
