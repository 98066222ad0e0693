//! Work on all cores, with the results in order.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;

/// Runs `work` on each item, with a clone of `state` for each thread, and hands each result to
/// `take` as soon as those before it are done. It stops at the first error of `take`.
pub fn in_order<State: Clone + Send, Item: Sync, Done: Send, Error>(
    items: &[Item],
    state: &State,
    work: impl Fn(&mut State, &Item) -> Done + Sync,
    mut take: impl FnMut(Done) -> Result<(), Error>,
) -> Result<(), Error> {
    let next = AtomicUsize::new(0);
    // Asking for the cores takes longer than a small parse.
    let cores = || thread::available_parallelism().map_or(1, usize::from);
    let threads = if items.len() > 1 { cores().min(items.len()) } else { 1 };
    if threads == 1 {
        let mut state = state.clone();
        return items.iter().try_for_each(|item| take(work(&mut state, item)));
    }
    thread::scope(|scope| {
        let (sender, receiver) = mpsc::channel();
        for sender in vec![sender; threads] {
            let (next, work, mut state) = (&next, &work, state.clone());
            scope.spawn(move || {
                loop {
                    let at = next.fetch_add(1, Ordering::Relaxed);
                    let Some(item) = items.get(at) else { break };
                    if sender.send((at, work(&mut state, item))).is_err() {
                        break;
                    }
                }
            });
        }
        let (mut early, mut due) = (BTreeMap::new(), 0);
        for (at, done) in receiver {
            early.insert(at, done);
            while let Some(done) = early.remove(&due) {
                take(done)?;
                due += 1;
            }
        }
        Ok(())
    })
}
