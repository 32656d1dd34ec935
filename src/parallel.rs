//! Does the same work for many items on a few threads.

use crate::limits;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{panic, thread};

/// The most threads that are used. The work on one item can need much memory.
const MOST_THREADS: usize = 4;

pub fn threads() -> usize {
    thread::available_parallelism().map_or(1, |cores| cores.get().min(MOST_THREADS))
}

/// Returns what `work` gives for each of the `items`, in their order.
pub fn map<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let next = AtomicUsize::new(0);
    let take_items = || {
        let positions = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        Vec::from_iter(positions.map_while(|position| Some((position, work(items.get(position)?)))))
    };
    let mut results = thread::scope(|scope| {
        let helpers =
            (1..threads().min(items.len())).map(|_| scope.spawn(limits::inherited(take_items)));
        let helpers = Vec::from_iter(helpers);
        let mut results = take_items();
        for helper in helpers {
            results.extend(helper.join().unwrap_or_else(|cause| panic::resume_unwind(cause)));
        }
        results
    });
    results.sort_unstable_by_key(|&(position, _)| position);
    results.into_iter().map(|(_, result)| result).collect()
}
