//! Work that leaves the interpreter free, and that Ctrl-C stops.
//!
//! Python runs a signal's handler only when its main thread asks. So the work goes to a thread of
//! its own, and the caller waits for it and keeps asking.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use hrg::{Cancel, Problem};
use pyo3::prelude::*;

use crate::errors::raised;

/// The longest time in which no signal is looked for.
const DEAF: Duration = Duration::from_millis(20);

/// The fields of `hrg.Limits`.
#[derive(FromPyObject, IntoPyObject)]
pub struct Fields {
    time: Option<f64>,
    memory: usize,
    size: usize,
    edges: usize,
    depth: usize,
    states: usize,
}

/// The default of each field.
#[pyfunction]
pub fn default_limits() -> Fields {
    let hrg::Limits { time, memory, size, edges, depth, states, .. } = hrg::Limits::default();
    Fields { time: time.map(|time| time.as_secs_f64()), memory, size, edges, depth, states }
}

/// The limits that an `hrg.Limits` stands for.
pub fn limits(object: &Bound<'_, PyAny>) -> PyResult<hrg::Limits> {
    let Fields { time, memory, size, edges, depth, states } = object.extract()?;
    let mut limits = hrg::Limits::default();
    limits.time = time.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    (limits.memory, limits.size, limits.depth, limits.states) = (memory, size, depth, states);
    // Ids are 32 bits wide.
    limits.edges = edges.min(1 << 29);
    Ok(limits)
}

/// Runs `job` under `limits`. If a signal's handler raises, the job is cancelled and left to end alone.
pub fn run<T: Send + 'static>(
    py: Python<'_>,
    mut limits: hrg::Limits,
    job: impl FnOnce(&hrg::Limits) -> Result<T, Problem> + Send + 'static,
) -> PyResult<T> {
    let cancel = limits.cancel.insert(Cancel::default()).clone();
    let (sender, mut receiver) = mpsc::channel();
    let worker = thread::Builder::new().spawn(move || _ = sender.send(job(&limits)))?;
    loop {
        let receiver = &mut receiver;
        match py.detach(move || receiver.recv_timeout(DEAF)) {
            Ok(result) => return result.map_err(raised),
            Err(RecvTimeoutError::Timeout) => {
                py.check_signals().inspect_err(|_| cancel.cancel())?
            }
            Err(RecvTimeoutError::Disconnected) => {
                std::panic::resume_unwind(worker.join().expect_err("only a panic sends nothing"))
            }
        }
    }
}

/// Like [`run`], for a job that is likely to take less time than a thread takes to start. It is
/// first tried on this one, and begun anew if that takes too long.
pub fn run_brief<T: Send + 'static>(
    py: Python<'_>,
    limits: hrg::Limits,
    job: impl Fn(&hrg::Limits) -> Result<T, Problem> + Send + Sync + 'static,
) -> PyResult<T> {
    if limits.time.is_none_or(|time| time > DEAF) {
        let (mut brief, start) = (limits.clone(), Instant::now());
        brief.time = Some(DEAF);
        // A result that is in time owes nothing to the shorter limit.
        let trial = py.detach(|| Some(job(&brief)).filter(|_| start.elapsed() < DEAF));
        if let Some(result) = trial {
            return result.map_err(raised);
        }
    }
    run(py, limits, job)
}

/// Lets signals and other threads in, now and then, during a loop that needs the interpreter.
#[derive(Default)]
pub struct Pauses(usize);

impl Pauses {
    /// Counts one round of the loop.
    pub fn step(&mut self, py: Python<'_>) -> PyResult<()> {
        self.0 += 1;
        if self.0.is_multiple_of(1 << 13) {
            py.detach(|| ());
            py.check_signals()?;
        }
        Ok(())
    }
}
