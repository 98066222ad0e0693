//! A progress bar for work that takes a while, on a terminal only.

use std::io::{IsTerminal, stderr};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use hrg_core::{Limits, Progress};
use indicatif::{ProgressBar, ProgressStyle};

const PATIENCE: Duration = Duration::from_millis(250);
const TICK: Duration = Duration::from_millis(80);

/// Runs `work` under these limits, with a bar if `is_wanted`. The bar is gone when it returns.
pub fn with_bar<T>(
    is_wanted: bool,
    stage: &'static str,
    limits: &Limits,
    work: impl FnOnce(&Limits) -> T,
) -> T {
    if !is_wanted || !stderr().is_terminal() {
        return work(limits);
    }
    let (progress, mut limits) = (Progress::default(), limits.clone());
    limits.progress = Some(progress.clone());
    let (working, done) = mpsc::channel::<()>();
    thread::scope(|scope| {
        scope.spawn(move || {
            let is_busy = |time| done.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
            if is_busy(PATIENCE) {
                let style =
                    ProgressStyle::with_template("{msg} [{bar:40}] {percent:>3}% {elapsed}");
                let style =
                    style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> ");
                let bar = ProgressBar::new(1000).with_style(style).with_message(stage);
                bar.set_position(progress.per_mille() as u64);
                while is_busy(TICK) {
                    bar.set_position(progress.per_mille() as u64);
                    bar.tick();
                }
                bar.finish_and_clear();
            }
        });
        let _hung_up_on_return = working;
        work(&limits)
    })
}
