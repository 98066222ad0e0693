//! Sums over all derivations: a user's own, their number, their weight, and the uses of each rule.

use hrg_core::{Budget, Count, Grammar, Limit, RuleId};

use super::cycle::Cycle;
use super::packed::{Component, Forest, Kind, VertexId};
use super::semiring::{Log, Natural, Semiring, product};

/// Whether a vertex's value is dropped after its last use.
#[derive(Clone, Copy, PartialEq)]
enum Keep {
    Root,
    All,
}

impl Forest {
    /// The sum over all derivations of the product of their steps' values, or `None` if a cycle of
    /// rules leaves it without one.
    ///
    /// ```
    /// use hrg_core::{Budget, GrammarBuilder};
    /// use hrg_general::{ChartParser, Semiring};
    ///
    /// #[derive(Clone)]
    /// struct Fewest(u32);
    ///
    /// impl Semiring for Fewest {
    ///     fn zero() -> Self { Self(u32::MAX) }
    ///     fn one() -> Self { Self(0) }
    ///     fn add(&mut self, other: &Self) { self.0 = self.0.min(other.0) }
    ///     fn times(&self, other: &Self) -> Self { Self(self.0.saturating_add(other.0)) }
    /// }
    ///
    /// let grammar = GrammarBuilder::new("Z")
    ///     .rule("path", "Z() -> P(x)")
    ///     .rule("step", "P(x) -> e(x, y) P(y)")
    ///     .rule("leap", "P(x) -> e(x, y) e(y, z) P(z)")
    ///     .rule("end", "P(x) ->")
    ///     .build()?;
    /// let (graph, budget) = ("e(a, b) e(b, c) e(c, d)".parse()?, &mut Budget::unlimited());
    /// let forest = ChartParser::new(&grammar).forest(&grammar, &graph, budget)?.unwrap();
    /// assert_eq!(forest.count(budget)?.to_u64(), Some(3));
    /// assert_eq!(forest.fold(|_| Fewest(1), budget)?.unwrap().0, 4);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn fold<S: Semiring>(
        &self,
        value: impl FnMut(RuleId) -> S,
        budget: &mut Budget,
    ) -> Result<Option<S>, Limit> {
        let keep = if std::mem::needs_drop::<S>() { Keep::Root } else { Keep::All };
        let values = self.insides(value, keep, budget)?;
        Ok(values.map(|mut values| values.swap_remove(self.root.index())))
    }

    /// How many derivations it has.
    pub fn count(&self, budget: &mut Budget) -> Result<Count, Limit> {
        let count = if self.is_finite() { self.fold(|_| Natural::one(), budget)? } else { None };
        Ok(count.map_or(Count::INFINITE, |Natural(count)| count.into()))
    }

    /// The natural logarithm of the sum of its derivations' weights, unless that is infinite.
    pub fn log_inside(&self, grammar: &Grammar, budget: &mut Budget) -> Result<Option<f64>, Limit> {
        Ok(self.fold(|rule| Log(grammar[rule].weight().ln()), budget)?.map(|Log(sum)| sum))
    }

    /// The log inside weight under other weights. It tells `used` how often rules are applied, on average over
    /// the derivations by their weights; a rule's shares are to be added up.
    pub(crate) fn expect(
        &self,
        log_weights: &[f64],
        budget: &mut Budget,
        mut used: impl FnMut(RuleId, f64),
    ) -> Result<Option<f64>, Limit> {
        let weight = |rule: RuleId| Log(log_weights[rule.index()]);
        let Some(insides) = self.insides(weight, Keep::All, budget)? else { return Ok(None) };
        // How often a derivation has each vertex: inside times outside, over the whole.
        let mut uses = vec![0.0; self.len()];
        uses[self.root.index()] = 1.0;
        let share = |vertex: VertexId, [item, part]: [VertexId; 2]| {
            Log(insides[item.index()].0 + insides[part.index()].0 - insides[vertex.index()].0)
        };
        for component in self.components().rev() {
            if let Component::Cycle(range) = &component {
                let entering = uses[range.clone()].iter().map(|&uses| Log(f64::ln(uses))).collect();
                let Some(all) = Cycle::new(self, range).circulate(entering, share, budget)? else {
                    return Ok(None);
                };
                uses.splice(range.clone(), all.into_iter().map(|Log(uses)| uses.exp()));
            }
            let range = component.range();
            for vertex in range.clone().map(VertexId::new) {
                let (own, families) = (uses[vertex.index()], self.families(vertex));
                budget.spend(1 + families.len())?;
                if let Some(rule) = self.opened(vertex) {
                    used(rule, own);
                }
                for &family in families {
                    let passed = own * share(vertex, family).0.exp();
                    let below = family.into_iter().filter(|part| part.index() < range.start);
                    below.for_each(|part| uses[part.index()] += passed);
                }
            }
        }
        Ok(Some(insides[self.root.index()].0))
    }

    /// The rule of which this vertex is the first item, and so has the value.
    pub(super) fn opened(&self, vertex: VertexId) -> Option<RuleId> {
        match self.kind(vertex) {
            Kind::Item(rule, _) if self.families(vertex).is_empty() => Some(rule),
            _ => None,
        }
    }

    /// The value of each vertex.
    fn insides<S: Semiring>(
        &self,
        mut value: impl FnMut(RuleId) -> S,
        keep: Keep,
        budget: &mut Budget,
    ) -> Result<Option<Vec<S>>, Limit> {
        let last_uses = if keep == Keep::Root { self.last_uses() } else { Vec::new() };
        let mut held = self.memory() + self.len() * size_of::<S>() + size_of_val(&last_uses[..]);
        budget.hold(held)?;
        let mut values: Vec<S> = Vec::with_capacity(self.len());
        for component in self.components() {
            match &component {
                &Component::Single(vertex) if self.families(vertex).is_empty() => {
                    values.push(self.opened(vertex).map_or_else(S::one, &mut value));
                }
                &Component::Single(vertex) => {
                    let mut sum = S::zero();
                    for [item, part] in self.families(vertex) {
                        sum.add(&product(&values[item.index()], &values[part.index()], budget)?);
                    }
                    values.push(sum);
                }
                Component::Cycle(range) => {
                    if !Cycle::new(self, range).sum(&mut values, budget)? {
                        return Ok(None);
                    }
                }
            }
            held += values[component.range()].iter().map(S::memory).sum::<usize>();
            budget.hold(held)?;
            for vertex in component.range().map(VertexId::new).filter(|_| keep == Keep::Root) {
                for &part in self.families(vertex).as_flattened() {
                    if last_uses[part.index()] == vertex && part != self.root {
                        held -= std::mem::replace(&mut values[part.index()], S::zero()).memory();
                        held += values[part.index()].memory();
                    }
                }
            }
        }
        Ok(Some(values))
    }

    /// For each vertex, the last that has it as a part.
    fn last_uses(&self) -> Vec<VertexId> {
        let mut last = vec![self.root; self.len()];
        for vertex in VertexId::first(self.len()) {
            let parts = self.families(vertex).as_flattened();
            parts.iter().for_each(|part| last[part.index()] = vertex);
        }
        last
    }
}
