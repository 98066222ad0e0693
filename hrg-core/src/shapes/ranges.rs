//! The fewest and the most edges of each kind in the derivations of a rule, in all and at each node.

use std::collections::VecDeque;

use crate::{Budget, Grammar, Limit, Lists, RuleId, SymbolId};

/// The fewest and the most of something.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Interval {
    /// The fewest, or [`Self::MANY`] if it is at least that.
    pub least: u8,
    /// The most, or [`Self::MANY`] if there may be any number.
    pub most: u8,
}

impl Interval {
    /// Counting stops here, so that the fixpoint is soon reached.
    pub const MANY: u8 = 9;
    const ONE: Self = Self { least: 1, most: 1 };

    /// Whether a count lies within it.
    #[inline]
    pub fn admits(self, count: usize) -> bool {
        usize::from(self.least) <= count && !self.is_exceeded_by(count)
    }

    /// Whether a count lies above it.
    #[inline]
    pub fn is_exceeded_by(self, count: usize) -> bool {
        count > usize::from(self.most) && self.most < Self::MANY
    }

    #[inline]
    fn add(&mut self, other: Self) {
        self.least = Self::MANY.min(self.least + other.least);
        self.most = Self::MANY.min(self.most + other.most);
    }
}

/// A table of [`Interval`]s for each rule and each nonterminal, row after row.
///
/// Row 0 has the nodes that a derivation makes, in column 0, and its edges. Row `1 + n` is for node
/// `n`, and has its degree, in column 0, and its tentacles. The caller says which further column an
/// edge or a tentacle counts in.
#[derive(Debug)]
pub struct Ranges {
    width: usize,
    rules: Vec<Option<Vec<Interval>>>,
    symbols: Vec<Option<Vec<Interval>>>,
}

impl Ranges {
    /// `column` is asked about the terminal at a position of a rule: about one of its tentacles or,
    /// with `None`, about the edge. Where it gives `None`, the rule is left out.
    pub fn new(
        grammar: &Grammar,
        width: usize,
        column: impl Fn(RuleId, usize, Option<usize>) -> Option<usize>,
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        let uses = |id: RuleId| grammar[id].rhs().iter().map(move |it| (it.symbol.index(), id));
        let users = Lists::new(grammar.symbols().len(), || grammar.rules().flat_map(uses));
        let (rules, symbols) =
            (vec![None; grammar.rules().len()], vec![None; grammar.symbols().len()]);
        let mut ranges = Self { width, rules, symbols };
        // People write grammars from the top down.
        let mut pending: VecDeque<RuleId> = grammar.rules().rev().collect();
        let mut is_pending = vec![true; pending.len()];
        while let Some(id) = pending.pop_front() {
            is_pending[id.index()] = false;
            budget.spend(1 + grammar[id].rhs().len() * width / 4)?;
            let Some(sum) = ranges.sum(grammar, id, &column) else { continue };
            let lhs = grammar[id].lhs();
            let known = &mut ranges.symbols[lhs.symbol.index()];
            let mut has_changed = known.is_none();
            let known = known.get_or_insert_with(|| sum[..(1 + lhs.nodes.len()) * width].to_vec());
            for (old, new) in known.iter_mut().zip(&sum) {
                let both =
                    Interval { least: old.least.min(new.least), most: old.most.max(new.most) };
                has_changed |= std::mem::replace(old, both) != both;
            }
            ranges.rules[id.index()] = Some(sum);
            if has_changed {
                let users = users.get(lhs.symbol.index()).iter();
                pending.extend(
                    users.filter(|it| !std::mem::replace(&mut is_pending[it.index()], true)),
                );
            }
        }
        Ok(ranges)
    }

    fn sum(
        &self,
        grammar: &Grammar,
        id: RuleId,
        column: impl Fn(RuleId, usize, Option<usize>) -> Option<usize>,
    ) -> Option<Vec<Interval>> {
        let (rule, width) = (&grammar[id], self.width);
        let mut sum = vec![Interval::default(); (1 + rule.nodes().len()) * width];
        rule.inner_nodes().for_each(|_| sum[0].add(Interval::ONE));
        for (at, literal) in rule.rhs().iter().enumerate() {
            let rows = literal.nodes.iter().map(|node| (1 + node.index()) * width);
            if grammar.is_terminal(literal.symbol) {
                sum[column(id, at, None)?].add(Interval::ONE);
                for (position, row) in rows.enumerate() {
                    sum[row].add(Interval::ONE);
                    sum[row + column(id, at, Some(position))?].add(Interval::ONE);
                }
            } else {
                let below = self.of_symbol(literal.symbol)?.chunks(width);
                for (row, below) in [0].into_iter().chain(rows).zip(below) {
                    sum[row..].iter_mut().zip(below).for_each(|(sum, &more)| sum.add(more));
                }
            }
        }
        Some(sum)
    }

    /// The table of a rule, unless each of its derivations has a rule that is left out.
    #[inline]
    pub fn of_rule(&self, rule: RuleId) -> Option<&[Interval]> {
        self.rules[rule.index()].as_deref()
    }

    /// The table of a nonterminal, unless each of its derivations has a rule that is left out.
    #[inline]
    pub fn of_symbol(&self, symbol: SymbolId) -> Option<&[Interval]> {
        self.symbols[symbol.index()].as_deref()
    }
}
