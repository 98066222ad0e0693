//! How much work an input may cause.

use std::fmt;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

const MIB: usize = 1 << 20;

/// The bounds on reading one input, building one automaton, or parsing one input.
///
/// ```
/// let mut limits = hrg_core::Limits::default();
/// limits.time = Some(std::time::Duration::from_millis(16));
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// The time for one parse. It must be `None` on a target with no clock, and is so by default.
    pub time: Option<Duration>,
    /// The bytes that one parse may hold in charts, stacks and forests.
    pub memory: usize,
    /// The bytes of a file, also once it is decompressed.
    pub size: usize,
    /// The edges of a graph or tokens of a string; also its nodes, beyond two for each edge.
    pub edges: usize,
    /// How deeply a file's groups, subgraphs or elements may be nested.
    pub depth: usize,
    /// The states of an automaton.
    pub states: usize,
    /// Lets another thread stop the parse.
    pub cancel: Option<Cancel>,
    /// Lets another thread see how far the work is.
    pub progress: Option<Progress>,
    /// When [`Self::time`] is over at the latest, if its clock is running already.
    pub(crate) deadline: Option<Instant>,
}

impl Limits {
    /// These limits with the clock running from now, so that all work under them shares their time.
    #[must_use]
    pub fn started(&self) -> Self {
        Budget::new(&Self { deadline: None, ..self.clone() }).left()
    }

    /// How much of [`Self::time`] is left.
    pub fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|end| end.saturating_duration_since(Instant::now())).or(self.time)
    }

    /// Tells whoever watches that `done` parts in `total` of the work at hand are done.
    pub fn report(&self, done: usize, total: usize) {
        if let Some(Progress(share)) = &self.progress {
            share.store((done as f64 / total.max(1) as f64 * 1000.0) as usize, Ordering::Relaxed);
        }
    }
}

/// How far the reading of a `.graph` text, or a parse from left to right, is. It is shared by its clones.
#[derive(Clone, Debug, Default)]
pub struct Progress(Arc<AtomicUsize>);

impl Progress {
    /// Goes back to 0, for the next piece of work.
    pub fn reset(&self) {
        self.0.store(0, Ordering::Relaxed);
    }

    /// From 0 to 1000.
    pub fn per_mille(&self) -> usize {
        self.0.load(Ordering::Relaxed)
    }
}

impl Default for Limits {
    fn default() -> Self {
        let has_clock = !cfg!(all(target_family = "wasm", target_os = "unknown"));
        Self {
            time: has_clock.then_some(Duration::from_secs(30)),
            memory: 1024 * MIB,
            size: 400 * MIB,
            edges: 16_000_000,
            depth: 10_000,
            states: 100_000,
            cancel: None,
            progress: None,
            deadline: None,
        }
    }
}

/// The limit that was reached, with the value that it had.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// [`Limits::time`]
    Time(Duration),
    /// [`Limits::memory`]
    Memory(usize),
    /// [`Limits::size`]
    Size(usize),
    /// [`Limits::edges`]
    Edges(usize),
    /// [`Limits::depth`]
    Depth(usize),
    /// [`Limits::states`]
    States(usize),
    /// [`Limits::cancel`]
    Cancelled,
    /// So many random derivations each lacked a context node, or broke a condition.
    Attempts(usize),
    /// The allowance of one attempt; see [`Budget::share`].
    Work,
}

impl Limit {
    /// The field of [`Limits`] that raises it.
    pub fn field(self) -> Option<&'static str> {
        Some(match self {
            Self::Time(_) => "time",
            Self::Memory(_) => "memory",
            Self::Size(_) => "size",
            Self::Edges(_) => "edges",
            Self::Depth(_) => "depth",
            Self::States(_) => "states",
            Self::Cancelled | Self::Attempts(_) | Self::Work => return None,
        })
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bytes = |n: usize| match n % MIB {
            0 => format!("{} MiB", n / MIB),
            _ => format!("{n} bytes"),
        };
        match *self {
            Self::Time(time) => write!(f, "the time limit of {time:?} was reached"),
            Self::Memory(n) => write!(f, "the memory limit of {} was reached", bytes(n)),
            Self::Size(n) => write!(f, "the input is larger than the limit of {}", bytes(n)),
            Self::Edges(n) => {
                write!(f, "the input is larger than the limit of {n} edges or tokens")
            }
            Self::Depth(n) => write!(f, "the input is nested deeper than the limit of {n} levels"),
            Self::States(n) => write!(f, "the automaton is too large for the limit of {n} states"),
            Self::Work => write!(f, "the allowance of work was used up"),
            Self::Cancelled => write!(f, "the parse was cancelled"),
            Self::Attempts(n) => write!(
                f,
                "each of {n} random derivations lacked a context node or broke a condition"
            ),
        }
    }
}

impl std::error::Error for Limit {}

/// A flag, shared by its clones, that stops every parse that watches it.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// Raises the flag, for good.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether the flag is raised.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// The one meter for work. It holds a job to the clock, the flag and the memory of its [`Limits`].
///
/// It counts work exactly, in units of about one table look-up. So an attempt that is given an
/// allowance gets as far on one machine as on another.
#[derive(Clone, Debug)]
pub struct Budget {
    /// With the deadline.
    limits: Limits,
    /// The work done by the next look at the clock, and how far off that is.
    next_check: u64,
    until_check: usize,
    /// The work done by the end of the innermost allowance.
    end: u64,
    /// The bytes that are not held by others.
    room: usize,
}

impl Budget {
    /// Units of work between two looks at the clock, which costs as much as dozens of them.
    const STRIDE: u64 = 2048;

    /// Starts the clock, unless it is running already.
    pub fn new(limits: &Limits) -> Self {
        let own = limits.time.and_then(|time| Instant::now().checked_add(time));
        let deadline = own.into_iter().chain(limits.deadline).min();
        let (limits, room) = (Limits { deadline, ..limits.clone() }, limits.memory);
        Self { limits, next_check: 0, until_check: 0, end: u64::MAX, room }
    }

    /// For work that has no limit but its own end.
    pub fn unlimited() -> Self {
        Self::new(&Limits { time: None, memory: usize::MAX, ..Limits::default() })
    }

    /// The value in `cell`, which `make` gives on first use.
    ///
    /// It is the same whoever asks first, and costs each caller the same: `make` has a meter of its
    /// own, with the default limits but for this one's clock and flag. If those stop it, the cell
    /// stays empty.
    pub fn once<'c, T>(
        &self,
        cell: &'c OnceLock<T>,
        make: impl FnOnce(&mut Self) -> Result<T, Limit>,
    ) -> Result<&'c T, Limit> {
        if let Some(known) = cell.get() {
            return Ok(known);
        }
        let Limits { time, deadline, cancel, .. } = self.left();
        let own = &mut Self::new(&Limits { time, deadline, cancel, ..Limits::default() });
        let made = make(own)?;
        self.check()?;
        Ok(cell.get_or_init(|| made))
    }

    /// The limits that it enforces, of whose time only the rest is left.
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// A copy of its [limits](Self::limits).
    pub fn left(&self) -> Limits {
        self.limits.clone()
    }

    /// The work so far.
    pub fn spent(&self) -> u64 {
        self.next_check - self.until_check as u64
    }

    /// What is left of the innermost allowance.
    pub fn work_left(&self) -> usize {
        (self.end - self.spent()).try_into().unwrap_or(usize::MAX)
    }

    /// Accounts for `work` units.
    #[inline]
    pub fn spend(&mut self, work: usize) -> Result<(), Limit> {
        match self.until_check.checked_sub(work) {
            Some(rest) => {
                self.until_check = rest;
                Ok(())
            }
            None => self.settle(work),
        }
    }

    /// Accounts for `work` units, by a parse that has `done` parts in `total` behind it. That is
    /// reported at each look at the clock.
    #[inline]
    pub fn spend_at(&mut self, work: usize, done: usize, total: usize) -> Result<(), Limit> {
        if work > self.until_check {
            self.limits.report(done, total);
        }
        self.spend(work)
    }

    #[cold]
    fn settle(&mut self, work: usize) -> Result<(), Limit> {
        let spent = self.spent().saturating_add(work as u64);
        (self.next_check, self.until_check) = (spent.min(self.end), 0);
        self.check()?;
        let stride = self.end.checked_sub(spent).ok_or(Limit::Work)?.min(Self::STRIDE);
        (self.next_check, self.until_check) = (spent + stride, stride as usize);
        Ok(())
    }

    /// Looks at the clock and the flag now. Once it has failed, it always does.
    pub fn check(&self) -> Result<(), Limit> {
        let Limits { time, deadline, cancel, .. } = &self.limits;
        match deadline.zip(*time) {
            _ if cancel.as_ref().is_some_and(Cancel::is_cancelled) => Err(Limit::Cancelled),
            Some((deadline, time)) if Instant::now() >= deadline => Err(Limit::Time(time)),
            _ => Ok(()),
        }
    }

    /// Runs `job` on an allowance of `work`, past which it gets [`Limit::Work`].
    pub fn share<T>(&mut self, work: usize, job: impl FnOnce(&mut Self) -> T) -> T {
        (self.next_check, self.until_check) = (self.spent(), 0);
        let outer = self.end;
        self.end = outer.min(self.next_check.saturating_add(work as u64));
        let result = job(self);
        self.end = outer;
        result
    }

    /// What an attempt finds on an allowance of `work`, or `None` if that is too little.
    pub fn within<T>(
        &mut self,
        work: usize,
        attempt: impl FnOnce(&mut Self) -> Result<T, Limit>,
    ) -> Result<Option<T>, Limit> {
        match self.share(work, attempt) {
            Err(Limit::Work) if self.work_left() > 0 => Ok(None),
            result => result.map(Some),
        }
    }

    /// Gives an attempt the memory that is left while others hold `bytes`.
    pub fn beside<T>(&mut self, bytes: usize, attempt: impl FnOnce(&mut Self) -> T) -> T {
        let all = self.room;
        self.room = all.saturating_sub(bytes);
        let result = attempt(self);
        self.room = all;
        result
    }

    /// Fails if the caller, which holds `bytes` in all, holds too much.
    #[inline]
    pub fn hold(&self, bytes: usize) -> Result<(), Limit> {
        if bytes > self.room { Err(Limit::Memory(self.limits.memory)) } else { Ok(()) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_allowance_is_exact_whatever_was_spent_before() {
        for before in [0, 1, 2047, 5000] {
            let mut budget = Budget::unlimited();
            budget.spend(before).unwrap();
            let steps = |it: &mut Budget| (0..).take_while(|_| it.spend(3).is_ok()).count();
            let inner = budget.share(10_000, |it| [it.share(3000, steps), it.share(9000, steps)]);
            assert_eq!((inner, budget.spent()), ([1000, 2333], before as u64 + 10_000));
        }
    }

    #[test]
    fn only_the_allowance_that_has_run_out_ends() {
        let nested =
            |outer| Budget::unlimited().within(outer, |it| it.within(10, |it| it.spend(11)));
        assert_eq!([nested(100), nested(5)], [Ok(Some(None)), Ok(None)]);
    }
}
