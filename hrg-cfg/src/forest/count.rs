//! Counting trees exactly.

use std::fmt;

use hrg_core::{Budget, Limit, Limits};
use num_bigint::BigUint;

use super::{Forest, NodeId};

/// A number of trees. It displays in decimal, or as `infinite`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Count(Option<BigUint>);

impl Count {
    /// Whether there is no end to them.
    pub fn is_infinite(&self) -> bool {
        self.0.is_none()
    }

    /// The number, if it is that small.
    pub fn to_u64(&self) -> Option<u64> {
        self.0.as_ref()?.try_into().ok()
    }
}

impl From<u64> for Count {
    fn from(count: u64) -> Self {
        Self(Some(count.into()))
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Some(count) => count.fmt(f),
            None => f.write_str("infinite"),
        }
    }
}

impl Forest<'_> {
    /// How many trees it holds.
    pub fn count(&self, limits: &Limits) -> Result<Count, Limit> {
        // Every node has some tree, so any cycle can be gone round any number of times.
        if self.is_cyclic {
            return Ok(Count(None));
        }
        let mut budget = Budget::new(limits);
        // Each node has an index into `numbers`, so that the many with no choice cost nothing.
        const ONE: u32 = 0;
        let mut numbers = vec![BigUint::from(1u8)];
        let mut indices = vec![ONE; self.arena.len()];
        let mut bytes = self.arena.memory();
        for &node in &self.postorder {
            let index = |child: NodeId| indices.get(child.index()).copied().unwrap_or(ONE);
            let factors = self.arena.packs(node).map(|pack| (index(pack.left), index(pack.right)));
            let (first, has_choice) = (factors.clone().next(), self.arena.has_choice(node));
            indices[node.index()] = match first {
                None => ONE,
                Some((ONE, only) | (only, ONE)) if !has_choice => only,
                Some(_) => {
                    let mut sum = BigUint::ZERO;
                    for (left, right) in factors {
                        let (left, right) = (&numbers[left as usize], &numbers[right as usize]);
                        budget.spend(words(left).saturating_mul(words(right)))?;
                        budget.hold((words(left) + words(right)).saturating_mul(WORD_WEIGHT))?;
                        sum += left * right;
                    }
                    bytes += 8 * words(&sum) + 40;
                    budget.hold(bytes)?;
                    numbers.push(sum);
                    numbers.len() as u32 - 1
                }
            };
        }
        Ok(Count(Some(numbers.swap_remove(indices[self.root.index()] as usize))))
    }
}

/// Nothing can interrupt one product, or its printing, so a number's words weigh this many bytes
/// against the limit on memory. By default that allows five million digits.
const WORD_WEIGHT: usize = 4096;

fn words(number: &BigUint) -> usize {
    number.iter_u64_digits().len()
}
