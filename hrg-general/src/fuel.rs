//! A bound on the analysis of a grammar that, unlike a clock, gives the same result on every run.

use std::cell::Cell;

use hrg_core::{Budget, Limit};

/// The work that is left, in units of about one hash look-up.
#[derive(Debug)]
pub(crate) struct Fuel(Cell<usize>);

/// The analysis needs more work than it was allowed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct OutOfFuel;

impl Fuel {
    pub fn new(work: usize) -> Self {
        Self(Cell::new(work))
    }

    #[inline]
    pub fn burn(&self, work: usize) -> Result<(), OutOfFuel> {
        let left = self.0.get().checked_sub(work);
        self.0.set(left.unwrap_or(0));
        left.map(drop).ok_or(OutOfFuel)
    }

    pub fn left(&self) -> usize {
        self.0.get()
    }

    /// Runs `job` on at most `work` of this fuel.
    pub fn share<T>(&self, work: usize, job: impl FnOnce(&Fuel) -> T) -> T {
        let given = work.min(self.left());
        let share = Fuel::new(given);
        let result = job(&share);
        self.0.set(self.left() - (given - share.left()));
        result
    }
}

/// Whatever pays for a search: [`Fuel`] in the analysis of a grammar, a [`Budget`] in a parse.
pub(crate) trait Meter {
    type Stop;

    /// Pays for `work`, by a search that holds `bytes` in all.
    fn pay(&mut self, work: usize, bytes: usize) -> Result<(), Self::Stop>;
}

impl Meter for &Fuel {
    type Stop = OutOfFuel;

    #[inline]
    fn pay(&mut self, work: usize, _: usize) -> Result<(), OutOfFuel> {
        self.burn(work)
    }
}

impl Meter for Budget {
    type Stop = Limit;

    #[inline]
    fn pay(&mut self, work: usize, bytes: usize) -> Result<(), Limit> {
        self.spend(work)?;
        self.hold(bytes)
    }
}
