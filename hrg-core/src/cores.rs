//! Work on a second core. For the hrg crates only.

use std::sync::{LazyLock, mpsc};
use std::thread;

/// From so many edges on, a pass over a graph is worth a thread.
const LARGE: usize = 60_000;

/// Whether there is more than one core.
pub fn has_second_core() -> bool {
    // Finding out reads several files.
    static HAS: LazyLock<bool> =
        LazyLock::new(|| thread::available_parallelism().is_ok_and(|cores| cores.get() > 1));
    !cfg!(target_family = "wasm") && *HAS
}

/// Whether the work on a graph with so many edges is shared between two cores.
pub fn is_shared(edges: usize) -> bool {
    edges >= LARGE && has_second_core()
}

/// Does two jobs on a graph with so many edges, at once if that pays.
pub fn side_by_side<A, B: Send>(
    edges: usize,
    first: impl FnOnce() -> A,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if !is_shared(edges) {
        return (first(), second());
    }
    let (mut job, mut done) = (Some(second), None);
    let first = thread::scope(|scope| {
        // If no thread can be had, the job is left.
        _ = thread::Builder::new().spawn_scoped(scope, || done = job.take().map(|job| job()));
        first()
    });
    (first, done.or_else(|| job.map(|job| job())).expect("the job is done or left"))
}

/// Takes batches until there are no more or `take` fails. If `is_shared`, another core makes them
/// meanwhile.
pub fn pipeline<T: Send, E>(
    is_shared: bool,
    mut batches: impl Iterator<Item = T> + Send,
    mut take: impl FnMut(T) -> Result<(), E>,
) -> Result<(), E> {
    /// So many batches may wait.
    const AHEAD: usize = 8;
    if is_shared {
        let ((sender, made), batches) = (mpsc::sync_channel(AHEAD), &mut batches);
        thread::scope(|scope| {
            // If no thread can be had, the batches are left.
            _ = thread::Builder::new()
                .spawn_scoped(scope, move || _ = batches.try_for_each(|it| sender.send(it)));
            made.into_iter().try_for_each(&mut take)
        })?;
    }
    batches.try_for_each(take)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn batches_are_taken_in_order_until_one_fails() {
        for (is_shared, last) in [(false, 40), (true, 40), (true, 100)] {
            let mut taken = Vec::new();
            let take = |it| if *taken.push_mut(it) == last { Err(it) } else { Ok(()) };
            assert_eq!(pipeline(is_shared, 0..100, take).is_ok(), last == 100);
            assert_eq!(taken, Vec::from_iter(0..100.min(last + 1)));
        }
    }

    #[test]
    fn both_jobs_are_done_and_only_a_large_one_elsewhere() {
        for edges in [0, LARGE] {
            let [here, there] = [|| thread::current().id(); 2];
            let (first, second) = side_by_side(edges, here, there);
            assert_eq!((first, second != first), (thread::current().id(), is_shared(edges)));
        }
    }
}
