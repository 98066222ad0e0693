//! Adjacency lists, and the like, in two arrays.

use std::ops::Range;

/// A list for each index below a bound. It is built by a counting sort.
#[derive(Clone, Debug)]
pub struct Lists<T> {
    /// Where each list begins in `items`, and then where the last one ends.
    starts: Vec<u32>,
    /// The lists, one after another.
    pub items: Vec<T>,
}

impl<T: Copy> Lists<T> {
    /// `pairs` is called twice, and gives each item with the index of its list. A list keeps the
    /// order of its items.
    #[inline]
    pub fn new<I: Iterator<Item = (usize, T)>>(count: usize, pairs: impl Fn() -> I) -> Self {
        // Counting two places ahead, and filling one place ahead, leaves each start in its own.
        let mut starts = vec![0; count + 2];
        pairs().for_each(|(index, _)| starts[index + 2] += 1);
        (2..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
        let total = starts.pop().unwrap_or(0) as usize;
        let mut items = pairs().next().map_or(Vec::new(), |(_, any)| vec![any; total]);
        pairs().for_each(|(index, item)| {
            items[starts[index + 1] as usize] = item;
            starts[index + 1] += 1;
        });
        Self { starts, items }
    }

    /// Where a list stands in [`Self::items`].
    #[inline(always)]
    pub fn range(&self, index: usize) -> Range<usize> {
        self.starts[index] as usize..self.starts[index + 1] as usize
    }

    /// One list.
    #[inline(always)]
    pub fn get(&self, index: usize) -> &[T] {
        &self.items[self.range(index)]
    }

    /// Hints that this list will be asked for.
    #[inline]
    pub fn expect(&self, index: usize) {
        crate::prefetch::prefetch(&self.starts, index);
    }

    /// The bytes that it holds.
    pub fn memory(&self) -> usize {
        size_of_val(&self.items[..]) + size_of_val(&self.starts[..])
    }
}
