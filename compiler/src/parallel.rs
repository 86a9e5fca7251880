//! Runs work on threads whose stacks suit deeply nested programs.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread::{self, Scope, ScopedJoinHandle};

use caper_syntax::limits::STACK_SIZE;

const WORKER_STACK_BYTES: usize = 16 << 20;

/// How many threads may help the one that calls [`map`].
static MOST_HELPERS: AtomicUsize = AtomicUsize::new(usize::MAX);

/// Leaves cores idle if their stacks would take more than `bytes` in all.
pub fn limit_worker_stacks(bytes: usize) {
    MOST_HELPERS.store(bytes / WORKER_STACK_BYTES, Ordering::Relaxed);
}

fn spawn<'scope, T: Send + 'scope>(
    scope: &'scope Scope<'scope, '_>,
    stack_bytes: usize,
    work: impl FnOnce() -> T + Send + 'scope,
) -> std::io::Result<ScopedJoinHandle<'scope, T>> {
    thread::Builder::new().stack_size(stack_bytes).spawn_scoped(scope, work)
}

fn join<T>(handle: ScopedJoinHandle<T>) -> T {
    handle.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

/// Reading, expanding and converting recur as deeply as the program nests.
pub fn with_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> std::io::Result<T> {
    thread::scope(|scope| spawn(scope, STACK_SIZE, work).map(join))
}

/// Maps on every core. The work must not recur deeply.
pub fn map<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let next = AtomicUsize::new(0);
    let worker = || {
        let indexes = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        indexes.map_while(|index| Some((index, work(items.get(index)?)))).collect::<Vec<_>>()
    };
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let mut results = thread::scope(|scope| {
        let others: Vec<_> = (1..cores.min(items.len()))
            .take(MOST_HELPERS.load(Ordering::Relaxed))
            .flat_map(|_| spawn(scope, WORKER_STACK_BYTES, worker))
            .collect();
        let mut results = worker();
        results.extend(others.into_iter().flat_map(join));
        results
    });
    results.sort_unstable_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn without_room_for_another_stack_the_caller_works_alone() {
        limit_worker_stacks(WORKER_STACK_BYTES - 1);
        let threads = map(&[(); 50], |()| {
            thread::sleep(std::time::Duration::from_millis(1));
            thread::current().id()
        });
        assert_eq!(threads, [thread::current().id(); 50]);
    }
}
