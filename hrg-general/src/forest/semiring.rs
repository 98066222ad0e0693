//! The values that can be folded over a forest.

use hrg_core::{Budget, Limit};
use num_bigint::BigUint;

/// Nothing can interrupt one product, or its printing, so each byte of its factors counts as so
/// many against the limit on memory. By default that allows five million digits.
const FACTOR_WEIGHT: usize = 512;

/// Values with a sum and a product, each associative and commutative, of which the product
/// distributes over the sum. [`Forest::fold`](super::Forest::fold) has an example.
pub trait Semiring: Clone {
    /// The empty sum.
    fn zero() -> Self;
    /// The empty product.
    fn one() -> Self;
    /// Adds `other` to it.
    fn add(&mut self, other: &Self);
    /// The product.
    #[must_use]
    fn times(&self, other: &Self) -> Self;

    /// `1 + x + x² + ...`, if that has a value. Only a cycle of rules needs it.
    fn star(&self) -> Option<Self> {
        None
    }

    /// Whether adding `more` makes no difference that matters. Only a cycle that branches needs it,
    /// as in `E() -> E() E()` with `E() ->`, whose sum is approached step by step.
    fn absorbs(&self, _more: &Self) -> bool {
        false
    }

    /// The bytes that it holds on the heap, which count against the limits.
    fn memory(&self) -> usize {
        0
    }
}

/// A weight, by its natural logarithm.
#[derive(Clone, Copy, Debug)]
pub(super) struct Log(pub f64);

/// A cycle whose weight is within this of 1 weighs 1: its factors were rounded.
pub(super) const ROUNDING: f64 = 1e-12;

/// On the brink of divergence, rounding moves a sum by its square root, about 1e-8. So it is
/// approached no closer than this. Elsewhere the next step would add only the square of this.
const SETTLED: f64 = 1e-7;

impl Semiring for Log {
    fn zero() -> Self {
        Self(f64::NEG_INFINITY)
    }

    fn one() -> Self {
        Self(0.0)
    }

    #[inline]
    fn add(&mut self, other: &Self) {
        let (low, high) = (self.0.min(other.0), self.0.max(other.0));
        self.0 = if low == f64::NEG_INFINITY { high } else { high + (low - high).exp().ln_1p() };
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        Self(self.0 + other.0)
    }

    fn star(&self) -> Option<Self> {
        (self.0 < -ROUNDING).then(|| Self(-(-self.0.exp_m1()).ln()))
    }

    fn absorbs(&self, more: &Self) -> bool {
        more.0 <= self.0 + SETTLED.ln()
    }
}

/// A number of derivations.
#[derive(Clone)]
pub(super) struct Natural(pub BigUint);

impl Semiring for Natural {
    fn zero() -> Self {
        Self(BigUint::ZERO)
    }

    fn one() -> Self {
        Self(1u8.into())
    }

    fn add(&mut self, other: &Self) {
        self.0 += &other.0;
    }

    fn times(&self, other: &Self) -> Self {
        Self(&self.0 * &other.0)
    }

    fn memory(&self) -> usize {
        self.0.iter_u64_digits().len() * size_of::<u64>()
    }
}

/// `a` times `b`, within the budget.
#[inline]
pub(super) fn product<S: Semiring>(a: &S, b: &S, budget: &mut Budget) -> Result<S, Limit> {
    let words = |factor: &S| 1 + factor.memory() / size_of::<u64>();
    budget.spend(words(a).saturating_mul(words(b)))?;
    budget.hold((a.memory() + b.memory()).saturating_mul(FACTOR_WEIGHT))?;
    Ok(a.times(b))
}
