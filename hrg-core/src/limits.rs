//! How much work an input may cause.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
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
    /// The same with the clock running from now, so that all work under them shares their time.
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
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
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

/// One parse's account against its [`Limits`]. The clock starts when it is made.
#[derive(Clone, Debug)]
pub struct Budget {
    limits: Limits,
    deadline: Option<Instant>,
    until_check: usize,
    /// The work that is left of a turn, as of the last look at the clock.
    turn: Option<usize>,
    /// The bytes that are not held by others.
    room: usize,
}

impl Budget {
    /// Units of work between two looks at the clock, which costs as much as dozens of them.
    const STRIDE: usize = 2048;

    /// Starts the clock.
    pub fn new(limits: &Limits) -> Self {
        let own = limits.time.and_then(|time| Instant::now().checked_add(time));
        let deadline = own.into_iter().chain(limits.deadline).min();
        Self { limits: limits.clone(), deadline, until_check: 0, turn: None, room: limits.memory }
    }

    /// For work that has no limit but its own end.
    pub fn unlimited() -> Self {
        Self::new(&Limits { time: None, memory: usize::MAX, ..Limits::default() })
    }

    /// The limits that it enforces.
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// The same limits, of whose time only the rest is left.
    pub fn left(&self) -> Limits {
        Limits { deadline: self.deadline, ..self.limits.clone() }
    }

    /// Accounts for `work` units, each about one table look-up.
    #[inline]
    pub fn spend(&mut self, work: usize) -> Result<(), Limit> {
        match self.until_check.checked_sub(work) {
            Some(rest) => {
                self.until_check = rest;
                Ok(())
            }
            None => self.check(work),
        }
    }

    /// The same, by a parse that has `done` parts in `total` behind it, which it reports at times.
    #[inline]
    pub fn spend_at(&mut self, work: usize, done: usize, total: usize) -> Result<(), Limit> {
        match self.until_check.checked_sub(work) {
            Some(rest) => {
                self.until_check = rest;
                Ok(())
            }
            None => self.report_and_check(work, done, total),
        }
    }

    #[cold]
    fn report_and_check(&mut self, work: usize, done: usize, total: usize) -> Result<(), Limit> {
        self.limits.report(done, total);
        self.check(work)
    }

    /// Gives an attempt about this much work, and all the memory. `None` if that was too little.
    #[doc(hidden)]
    pub fn within<T>(
        &mut self,
        work: usize,
        attempt: impl FnOnce(&mut Self) -> Result<T, Limit>,
    ) -> Result<Option<T>, Limit> {
        let outer = self.turn;
        let given = outer.map_or(work, |left| left.min(work));
        self.turn = Some(given);
        let result = attempt(self);
        let left = self.turn.unwrap_or(0);
        self.turn = outer.map(|outer| outer - (given - left));
        let is_over = left == 0 && self.turn != Some(0);
        match result {
            Err(Limit::Cancelled) if is_over => Ok(None),
            Err(Limit::Memory(_)) if work < usize::MAX => Ok(None),
            result => result.map(Some),
        }
    }

    /// Gives an attempt the memory that is left while others hold `bytes`.
    #[doc(hidden)]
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

    #[cold]
    fn check(&mut self, work: usize) -> Result<(), Limit> {
        // The greatest amount only asks for a look at the clock.
        let work = if work == usize::MAX { 0 } else { work };
        let spent = work.saturating_add(Self::STRIDE - std::mem::take(&mut self.until_check));
        self.turn = self.turn.map(|left| left.saturating_sub(spent));
        if self.turn == Some(0) {
            return Err(Limit::Cancelled);
        }
        if self.limits.cancel.as_ref().is_some_and(Cancel::is_cancelled) {
            return Err(Limit::Cancelled);
        }
        if let Some((deadline, time)) = self.deadline.zip(self.limits.time)
            && Instant::now() >= deadline
        {
            return Err(Limit::Time(time));
        }
        self.until_check = Self::STRIDE;
        Ok(())
    }
}
