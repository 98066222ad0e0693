//! Ends the process if the work on a grammar overruns its limits.
//!
//! Parts of that work look at neither the clock nor their memory, and no result can do without them.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{fs, process, thread};

use hrg::Diagnostic;
use hrg::{Limit, Limits, Problem};

use crate::args::advised;
use crate::console::warn;
use crate::status::Status;

/// Work that heeds the limits gets this long to stop by itself, with a result in part.
const GRACE: Duration = Duration::from_millis(400);
const TICK: Duration = Duration::from_millis(20);

/// Runs `work`, which must write nothing. `doing` completes "while".
pub fn watched<T>(doing: &str, limits: &Limits, work: impl FnOnce() -> T) -> T {
    let (start, allowed) = (Instant::now(), limits.time_left());
    // The limit is on what the work counts, which leaves out the room that growing arrays keep.
    let most_memory = limits.memory.saturating_mul(2).saturating_add(32 << 20);
    let exceeded = move || match (limits.time, allowed) {
        (Some(time), Some(allowed)) if start.elapsed() > allowed.saturating_add(GRACE) => {
            Some(Limit::Time(time))
        }
        _ => (resident()? > most_memory).then_some(Limit::Memory(limits.memory)),
    };
    let (working, done) = mpsc::channel::<()>();
    thread::scope(|scope| {
        // Where no thread can be had, the work goes on unwatched.
        _ = thread::Builder::new().spawn_scoped(scope, move || {
            while done.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                if let Some(limit) = exceeded() {
                    warn(&[overrun(limit, doing)]);
                    process::exit(Status::Undecided as i32);
                }
            }
        });
        let _hung_up_on_return = working;
        work()
    })
}

/// `doing` completes "while".
pub fn overrun(limit: Limit, doing: &str) -> Problem {
    let mut error = Diagnostic::from(limit);
    error.message = format!("{limit} while {doing}");
    advised(error.into())
}

/// The bytes that the process has in memory, on Linux.
fn resident() -> Option<usize> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let kib = status.lines().find_map(|line| line.strip_prefix("VmRSS:")?.strip_suffix("kB"))?;
    kib.trim().parse::<usize>().ok()?.checked_mul(1024)
}
