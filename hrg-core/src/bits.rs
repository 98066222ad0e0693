//! Sets of dense indices.

use std::ops::DerefMut;

use smallvec::SmallVec;

/// A set of indices below a bound that is fixed when it is made. By default, a small one is not on
/// the heap.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Bits<Words = SmallVec<[u64; 2]>>(Words);

impl Bits {
    /// The empty set.
    pub fn new(bound: usize) -> Self {
        Self(smallvec::smallvec![0; bound.div_ceil(64)])
    }
}

impl Bits<Vec<u64>> {
    /// Becomes empty, with a new bound.
    pub fn reset(&mut self, bound: usize) {
        self.0.clear();
        self.0.resize(bound.div_ceil(64), 0);
    }
}

impl<Words: DerefMut<Target = [u64]>> Bits<Words> {
    /// Whether it has an index.
    #[inline]
    pub fn contains(&self, index: usize) -> bool {
        self.0[index / 64] >> (index % 64) & 1 != 0
    }

    /// Returns whether it is new.
    #[inline]
    pub fn insert(&mut self, index: usize) -> bool {
        let (word, bit) = (&mut self.0[index / 64], 1 << (index % 64));
        std::mem::replace(word, *word | bit) & bit == 0
    }

    /// The lowest index that it lacks, which may be past its bound.
    pub fn first_absent(&self) -> Option<usize> {
        let at = self.0.iter().position(|&word| word != u64::MAX)?;
        Some(64 * at + self.0[at].trailing_ones() as usize)
    }

    /// How many indices it has.
    pub fn count(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The bytes that it holds.
    pub fn memory(&self) -> usize {
        size_of::<u64>() * self.0.len()
    }
}
