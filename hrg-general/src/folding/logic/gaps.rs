//! Gaps: the stretches of a path in a derivation tree that make only edges outside a form.
//!
//! A gap may be of any length, but it has one of finitely many types, and that is all that a proof
//! may know of it.

use std::collections::BTreeMap;
use std::ops::Range;

use hashbrown::HashMap;
use hrg_core::SymbolId;

use super::fact::{Fact, Literal, Term};
use super::rules::{Production, Rules};
use crate::set::Set;

/// A part of a derivation that lies outside a form: a subtree, or a gap.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Outer {
    pub fact: Fact,
    /// The positions among the fact's terms where it may have edges, and where it must.
    pub may_touch: Set,
    pub must_touch: Set,
}

impl Outer {
    pub fn subtree(top: Literal) -> Self {
        Self { fact: top.into(), may_touch: Set::below(top.terms().len()), must_touch: Set::EMPTY }
    }

    /// The terms at which it may have edges.
    pub fn touched(&self) -> impl Iterator<Item = Term> + '_ {
        self.fact
            .terms()
            .enumerate()
            .filter(|&(at, _)| self.may_touch.has(at))
            .map(|(_, term)| term)
    }

    /// The terms at which it must have edges, if it is a gap.
    pub fn needed(&self) -> impl Iterator<Item = Term> + '_ {
        self.fact
            .terms()
            .enumerate()
            .filter(|&(at, _)| self.must_touch.has(at))
            .map(|(_, term)| term)
    }

    /// Leaves it without edges at the terms that pass a test, if there is such a part.
    pub fn spare(&mut self, is_spared: impl Fn(Term) -> bool, rules: &Rules) -> bool {
        let terms = self.fact.terms().enumerate();
        let spared: Set = terms.filter(|&(_, term)| is_spared(term)).map(|(at, _)| at).collect();
        self.may_touch = self.may_touch - spared;
        match self.fact.hole {
            None => rules[self.fact.top.symbol]
                .can_spare(spared | (Set::below(self.fact.top.terms().len()) - self.may_touch)),
            Some(_) => !self.must_touch.meets(spared),
        }
    }
}

/// What a gap has to fit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Hole {
    pub symbol: SymbolId,
    /// The tentacles that it has to hand up to its top.
    pub kept: Set,
    /// The tentacles at which the gap must have no edge, since their nodes are closed.
    pub spared: Set,
}

/// The types of gaps, found when first asked for.
#[derive(Debug, Default)]
pub struct Gaps {
    all: Vec<Outer>,
    by_hole: HashMap<Hole, Range<usize>>,
}

impl std::ops::Index<usize> for Gaps {
    type Output = Outer;
    fn index(&self, index: usize) -> &Outer {
        &self.all[index]
    }
}

/// What is known of all the gaps with one top. The variables of the hole come first.
#[derive(Clone, Copy, PartialEq)]
struct Reach {
    may_touch: Set,
    must_touch: Set,
    /// Whether the last step of one of them has an edge beside the path.
    is_tight: bool,
}

impl Gaps {
    /// The types of the gaps that can stand above a hole. Their first and last steps have edges
    /// beside the path, and they pass no symbol that ranks above the hole: such a step is listed
    /// by itself, so that a proof can take it apart.
    pub fn above(&mut self, hole: Hole, rules: &Rules) -> Range<usize> {
        let find = || {
            let first = self.all.len();
            self.all.extend(hole.gaps(rules));
            first..self.all.len()
        };
        self.by_hole.entry(hole).or_insert_with(find).clone()
    }
}

impl Hole {
    fn gaps(self, rules: &Rules) -> Vec<Outer> {
        let hole = Literal::new(self.symbol, (0..rules[self.symbol].arity).map(Term::variable));
        let mut found = BTreeMap::<Literal, Reach>::new();
        let mut pending = vec![(hole, None)];
        while let Some((below, reach)) = pending.pop() {
            for used in &rules[below.symbol].uses {
                let production = &rules.productions[used.production];
                let Some((top, new)) = self.climb((below, reach), production, used.position, rules)
                else {
                    continue;
                };
                let merged = found.get(&top).map_or(new, |old| Reach {
                    may_touch: old.may_touch | new.may_touch,
                    must_touch: old.must_touch & new.must_touch,
                    is_tight: old.is_tight || new.is_tight,
                });
                if found.insert(top, merged) != Some(merged) {
                    pending.push((top, Some(merged)));
                }
            }
        }
        let gap = |(top, reach): (Literal, Reach)| {
            let fact = Fact::new(top, Some(hole));
            let positions = |variables: Set| {
                let is_in = |term: Term| term.as_variable().is_some_and(|at| variables.has(at));
                fact.terms()
                    .enumerate()
                    .filter(|&(_, term)| is_in(term))
                    .map(|(at, _)| at)
                    .collect()
            };
            let [may_touch, must_touch] = [reach.may_touch, reach.must_touch].map(positions);
            reach.is_tight.then_some(Outer { fact, may_touch, must_touch })
        };
        found.into_iter().filter_map(gap).collect()
    }

    /// Extends a gap upwards by one step of `production`, whose literal at `position` is the gap's
    /// top so far. `None` if no gap for this hole can have that step.
    fn climb(
        self,
        (below, reach): (Literal, Option<Reach>),
        production: &Production,
        position: usize,
        rules: &Rules,
    ) -> Option<(Literal, Reach)> {
        let Production { lhs, rhs, .. } = production;
        let arity = rules[self.symbol].arity;
        (rules[lhs.symbol].rank <= rules[self.symbol].rank).then_some(())?;
        let old = |node: Term| {
            let at = rhs[position].terms().iter().position(|&term| term == node)?;
            below.terms()[at].as_variable()
        };
        let new = |node: Term| {
            let at = || Some(arity + lhs.terms().iter().position(|&term| term == node)?);
            old(node).filter(|&variable| variable < arity).or_else(at)
        };
        let top = lhs.map(|node| new(node).map_or(node, Term::variable));
        self.kept.is_within(top.variables()).then_some(())?;

        let carried = |touched: Set| {
            let nodes = rhs[position].terms().iter();
            let nodes = nodes.filter(|&&node| old(node).is_some_and(|at| touched.has(at)));
            nodes.filter_map(|&node| new(node)).collect::<Set>() | (touched & Set::below(arity))
        };
        let mut may_touch = reach.map_or(Set::EMPTY, |reach| carried(reach.may_touch));
        let mut must_touch = reach.map_or(Set::EMPTY, |reach| carried(reach.must_touch));
        let mut is_tight = false;
        for (_, sibling) in rhs.iter().enumerate().filter(|&(at, _)| at != position) {
            let symbol = &rules[sibling.symbol];
            let spared = sibling.tentacles(|node| new(node).is_some_and(|at| self.spared.has(at)));
            if symbol.can_spare(spared) {
                let at =
                    |tentacles: Set| tentacles.iter().filter_map(|at| new(sibling.terms()[at]));
                may_touch |= at(Set::below(symbol.arity) - spared).collect();
                must_touch |= at(symbol.always_touched()).collect();
                is_tight = true;
            } else {
                symbol.vanishes_by?;
            }
        }
        (is_tight || reach.is_some()).then_some((top, Reach { may_touch, must_touch, is_tight }))
    }
}
