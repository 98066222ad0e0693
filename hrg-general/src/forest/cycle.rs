//! The sums of vertices that derive one another, by Newton's method in the form of Esparza, Kiefer
//! and Luttenberger, *Newtonian Program Analysis* (2010), which needs no subtraction.
//!
//! A family with both parts on its own cycle derives nothing at all. Without one the equations are
//! linear, and the first round is exact.

use std::collections::BTreeMap;
use std::ops::Range;

use hrg_core::{Budget, Limit};

use super::packed::{Family, Forest, VertexId};
use super::semiring::{Semiring, product};

/// Once every vertex has a value, each round gains at least a bit. This is twice what a float has.
const ROUNDS: usize = 128;

pub(super) struct Cycle<'a> {
    forest: &'a Forest,
    range: Range<usize>,
}

impl<'a> Cycle<'a> {
    pub fn new(forest: &'a Forest, range: &Range<usize>) -> Self {
        Self { forest, range: range.clone() }
    }

    /// The position of a vertex that is on it.
    fn place(&self, vertex: VertexId) -> Option<usize> {
        vertex.index().checked_sub(self.range.start)
    }

    /// Each family, with the position of its vertex.
    fn families(&self) -> impl Iterator<Item = (usize, Family)> {
        self.range.clone().map(VertexId::new).enumerate().flat_map(|(at, vertex)| {
            self.forest.families(vertex).iter().map(move |&family| (at, family))
        })
    }

    /// Appends its vertices' values to those of the earlier ones, and tells whether they exist.
    pub fn sum<S: Semiring>(
        &self,
        values: &mut Vec<S>,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        let zeros = || vec![S::zero(); self.range.len()];
        values.extend(zeros());
        // What the equations give beyond the values so far.
        let (mut excess, mut branches) = (zeros(), Vec::new());
        for (at, family @ [item, part]) in self.families() {
            match family.map(|vertex| self.place(vertex)) {
                [Some(a), Some(b)] => branches.push((at, a, b)),
                [None, None] => {
                    excess[at].add(&product(&values[item.index()], &values[part.index()], budget)?);
                }
                _ => {}
            }
        }
        for _ in 0..self.range.len() + ROUNDS {
            let mut derivative = Linear::new(self.range.len());
            for (at, [item, part]) in self.families() {
                for (varied, factor) in [(item, part), (part, item)] {
                    if let Some(varied) = self.place(varied) {
                        derivative.add(at, varied, values[factor.index()].clone());
                    }
                }
            }
            let Some(steps) = derivative.solve(excess, budget)? else { break };
            let own = &mut values[self.range.clone()];
            let is_settled = own.iter().zip(&steps).all(|(value, step)| value.absorbs(step));
            own.iter_mut().zip(&steps).for_each(|(value, step)| value.add(step));
            if is_settled || branches.is_empty() {
                return Ok(true);
            }
            excess = zeros();
            for &(at, a, b) in &branches {
                excess[at].add(&product(&steps[a], &steps[b], budget)?);
            }
        }
        Ok(false)
    }

    /// How much comes to each vertex in all, if so much enters from above, and each hands a `share`
    /// of what it gets to both parts of each family.
    pub fn circulate<S: Semiring>(
        &self,
        entering: Vec<S>,
        share: impl Fn(VertexId, Family) -> S,
        budget: &mut Budget,
    ) -> Result<Option<Vec<S>>, Limit> {
        let mut flow = Linear::new(self.range.len());
        for (at, family) in self.families() {
            for part in family.into_iter().filter_map(|part| self.place(part)) {
                flow.add(part, at, share(VertexId::new(self.range.start + at), family));
            }
        }
        flow.solve(entering, budget)
    }
}

/// The sparse matrix `A` of the equations `x = A x + b`.
struct Linear<S> {
    rows: Vec<BTreeMap<usize, S>>,
}

impl<S: Semiring> Linear<S> {
    fn new(size: usize) -> Self {
        Self { rows: vec![BTreeMap::new(); size] }
    }

    fn add(&mut self, row: usize, column: usize, value: S) {
        self.rows[row].entry(column).or_insert_with(S::zero).add(&value);
    }

    /// The least `x`, by Gaussian elimination.
    fn solve(mut self, mut b: Vec<S>, budget: &mut Budget) -> Result<Option<Vec<S>>, Limit> {
        let mut entries = 0;
        for at in 0..b.len() {
            let (done, rest) = self.rows.split_at_mut(at);
            let row = &mut rest[0];
            while let Some(first) = row.first_entry().filter(|first| *first.key() < at) {
                let (earlier, factor) = first.remove_entry();
                for (&column, value) in &done[earlier] {
                    row.entry(column)
                        .or_insert_with(S::zero)
                        .add(&product(&factor, value, budget)?);
                }
                let constant = product(&factor, &b[earlier], budget)?;
                b[at].add(&constant);
            }
            if let Some(own) = row.remove(&at) {
                let Some(star) = own.star() else { return Ok(None) };
                for value in row.values_mut().chain([&mut b[at]]) {
                    *value = product(value, &star, budget)?;
                }
            }
            entries += row.len();
            budget.hold(2 * entries * size_of::<(usize, S)>())?;
        }
        for (at, row) in self.rows.iter().enumerate().rev() {
            for (&later, factor) in row {
                let term = product(factor, &b[later], budget)?;
                b[at].add(&term);
            }
        }
        Ok(Some(b))
    }
}
