//! A bound on the analysis of a grammar that, unlike a clock, gives the same result on every run.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use hrg_core::{Budget, Limit};

/// The work that is left, in units of about one hash look-up.
#[derive(Debug)]
pub(crate) struct Fuel {
    left: Cell<usize>,
    watch: Option<Rc<Watch>>,
}

/// The analysis needs more work than it was allowed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct OutOfFuel;

/// A caller's deadline and flag, which drain the fuel. What comes of drained fuel must not be kept.
#[derive(Debug)]
pub(crate) struct Watch {
    budget: RefCell<Budget>,
    bytes_a_unit: usize,
    held: Cell<usize>,
}

impl Watch {
    pub fn new(budget: Budget) -> Rc<Self> {
        Rc::new(Self { budget: budget.into(), bytes_a_unit: 0, held: Cell::new(0) })
    }

    /// It heeds the memory too, of which a unit of work keeps up to about 16 bytes.
    pub fn with_memory(budget: Budget) -> Rc<Self> {
        Rc::new(Self { budget: budget.into(), bytes_a_unit: 16, held: Cell::new(0) })
    }

    /// Once it has failed, it always does.
    pub fn check(&self) -> Result<(), Limit> {
        let mut budget = self.budget.borrow_mut();
        budget.hold(self.held.get()).and_then(|()| budget.spend(usize::MAX))
    }
}

impl Fuel {
    /// The work between two looks at the watch: well under a millisecond.
    const STRIDE: usize = 4096;

    pub fn new(work: usize) -> Self {
        Self::watched(work, None)
    }

    pub fn watched(work: usize, watch: Option<&Rc<Watch>>) -> Self {
        Self { left: Cell::new(work), watch: watch.cloned() }
    }

    #[inline]
    pub fn burn(&self, work: usize) -> Result<(), OutOfFuel> {
        let before = self.left();
        let left = before.checked_sub(work).filter(|left| {
            let strides = before / Self::STRIDE - left / Self::STRIDE;
            strides == 0 || !self.is_stopped(strides * Self::STRIDE)
        });
        self.left.set(left.unwrap_or(0));
        left.map(drop).ok_or(OutOfFuel)
    }

    /// After this much more work.
    #[cold]
    fn is_stopped(&self, work: usize) -> bool {
        self.watch.as_ref().is_some_and(|watch| {
            watch.held.update(|held| held.saturating_add(work.saturating_mul(watch.bytes_a_unit)));
            watch.check().is_err()
        })
    }

    pub fn left(&self) -> usize {
        self.left.get()
    }

    /// Runs `job` on at most `work` of this fuel.
    pub fn share<T>(&self, work: usize, job: impl FnOnce(&Fuel) -> T) -> T {
        let given = work.min(self.left());
        let share = Fuel::watched(given, self.watch.as_ref());
        let result = job(&share);
        self.left.set(if self.is_stopped(0) { 0 } else { self.left() - (given - share.left()) });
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
