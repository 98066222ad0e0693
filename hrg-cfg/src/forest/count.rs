//! Counting trees exactly.

use hrg_core::{Budget, Count, Limit, Limits};
use num_bigint::BigUint;

use super::{Forest, NodeId};

impl Forest<'_> {
    /// How many trees it holds.
    pub fn count(&self, limits: &Limits) -> Result<Count, Limit> {
        // Every node has some tree, so any cycle can be gone round any number of times.
        if self.is_cyclic {
            return Ok(Count::INFINITE);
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
        Ok(numbers.swap_remove(indices[self.root.index()] as usize).into())
    }
}

/// Nothing can interrupt one product, or its printing, so a number's words weigh this many bytes
/// against the limit on memory. By default that allows five million digits.
const WORD_WEIGHT: usize = 4096;

fn words(number: &BigUint) -> usize {
    number.iter_u64_digits().len()
}
