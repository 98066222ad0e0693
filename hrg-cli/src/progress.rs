//! A progress bar for work that takes a while, on a terminal only.

use std::io::{IsTerminal, stderr};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use hrg::Progress;
use indicatif::{ProgressBar, ProgressStyle};

const PATIENCE: Duration = Duration::from_millis(250);
const TICK: Duration = Duration::from_millis(80);

/// Runs `work`, with a bar if there is progress to show. The bar is gone when it returns.
pub fn with_bar<T>(
    progress: Option<&Progress>,
    stage: &'static str,
    work: impl FnOnce() -> T,
) -> T {
    let Some(progress) = progress.filter(|_| stderr().is_terminal()) else { return work() };
    progress.reset();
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
        work()
    })
}
