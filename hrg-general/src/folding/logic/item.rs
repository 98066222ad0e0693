//! The chart's items, and how they match the literals of a step.

use super::fact::{Fact, Literal, Term};
use super::gaps::Outer;
use crate::set::Set;

/// A fact of some edges of the subject, perhaps together with something outside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Item {
    pub fact: Fact,
    pub edges: Set,
    /// The nodes that it has made.
    pub made: Set,
    /// The tentacles with variables at which there must be edges outside the subject.
    pub touched: Set,
    pub path: Path,
}

/// How far an item has come on its way up to the step where it meets more of the subject.
///
/// Such a path is a gap, a step to a higher rank than any before, a gap, and so on, with steps that
/// make nothing in between. No fact spans a step to a higher rank, so a proof may take it apart.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Path {
    pub highest: u8,
    pub has_gap: bool,
}

/// A rule, a premise or a gap: something that puts items together.
#[derive(Clone, Copy, Debug)]
pub enum Step {
    Production(usize),
    Premise(usize),
    Gap(usize),
}

/// A step with its literals.
#[derive(Clone, Copy)]
pub struct Draft<'a> {
    pub step: Step,
    pub lhs: &'a Literal,
    pub rhs: &'a [Literal],
    pub gap: Option<&'a Outer>,
}

impl<'a> Draft<'a> {
    /// The gap with this index, as a step.
    pub fn of_gap(gap: &'a Outer, index: usize) -> Self {
        let Fact { top, hole, .. } = &gap.fact;
        Self { step: Step::Gap(index), lhs: top, rhs: hole.as_slice(), gap: Some(gap) }
    }
}

/// What the literals of a step that are matched so far have settled.
#[derive(Clone, Copy)]
pub struct Match {
    /// The node of each variable that is `bound`.
    nodes: [u8; Set::CAPACITY],
    pub bound: Set,
    /// The variables that stand for closed nodes, and those that must not.
    pub closed: Set,
    pub touched: Set,
    /// The nodes of the step.
    pub used: Set,
    pub edges: Set,
    pub made: Set,
    pub has_hole: bool,
}

impl Match {
    pub const NONE: Self = Self::of(Set::EMPTY, Set::EMPTY);

    /// The empty match for a step that has these nodes and edges of its own.
    pub const fn of(used: Set, edges: Set) -> Self {
        let (nodes, none) = ([0; Set::CAPACITY], Set::EMPTY);
        Self {
            nodes,
            bound: none,
            closed: none,
            touched: none,
            used,
            edges,
            made: none,
            has_hole: false,
        }
    }

    pub fn node(&self, variable: usize) -> usize {
        self.nodes[variable].into()
    }

    pub fn resolve(&self, term: Term) -> Term {
        let node = Term::node(self.node(term.number() % Set::CAPACITY));
        std::hint::select_unpredictable(term.is_among(self.bound), node, term)
    }

    /// This match with `item` for one more literal, if their nodes agree and they share no edge.
    #[inline(always)]
    pub fn with(&self, literal: &Literal, item: &Item, open: Set) -> Option<Self> {
        if item.edges.meets(self.edges) || self.has_hole && item.fact.hole.is_some() {
            return None;
        }
        let mut next = *self;
        for (&term, given) in literal.terms().iter().zip(item.fact.top.terms()) {
            let Some(node) = given.as_node() else { continue };
            let known = next.resolve(term);
            match known.as_variable() {
                None if known == *given => {}
                Some(variable) if !next.used.has(node) && !next.closed.has(variable) => {
                    next.nodes[variable] = node as u8;
                    next.bound |= Set::of(variable);
                    next.used |= Set::of(node);
                    next.closed |= if open.has(node) { Set::EMPTY } else { Set::of(variable) };
                }
                _ => return None,
            }
        }
        next.edges |= item.edges;
        next.made |= item.made;
        next.has_hole |= item.fact.hole.is_some();
        next.touching(item.touched.iter().map(|at| literal.terms()[at]), open)
    }

    pub fn hiding(self, closed: Set) -> Self {
        Self { closed, ..self }
    }

    pub fn with_hole(&self) -> Self {
        Self { has_hole: true, ..*self }
    }

    /// This match with the demand for edges outside the subject at these terms, unless one of
    /// them is a closed node.
    #[inline]
    pub fn touching(mut self, terms: impl Iterator<Item = Term>, open: Set) -> Option<Self> {
        for term in terms {
            match term.as_variable() {
                Some(variable) => self.touched |= Set::of(variable),
                None => term.is_in(open).then_some(())?,
            }
        }
        (!self.touched.meets(self.closed)).then_some(self)
    }
}
