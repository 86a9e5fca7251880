//! How many cores this process may keep busy, and threads that live only as long as one job.
//!
//! No thread outlives the call that started it. So a process that forks between such calls leaves
//! none behind, and no lock held.

use std::num::NonZeroUsize;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{env, thread};

const VARIABLE: &str = "CAPER_THREADS";

/// 0 until it is first needed.
static LIMIT: AtomicUsize = AtomicUsize::new(0);

/// What `CAPER_THREADS` says, if it is set and not empty. The error is a whole message.
pub fn setting() -> Result<Option<NonZeroUsize>, String> {
    let Some(text) = env::var_os(VARIABLE).filter(|text| !text.is_empty()) else { return Ok(None) };
    let text = text.to_string_lossy();
    let refusal = |_| format!("{VARIABLE} should be a positive whole number, but it is \"{text}\"");
    text.trim().parse().map(Some).map_err(refusal)
}

/// By default, as many as the CPU affinity and the cgroup's quota allow.
pub fn limit() -> usize {
    if LIMIT.load(Ordering::Relaxed) == 0 {
        let count = setting().ok().flatten().or_else(|| thread::available_parallelism().ok());
        set_limit(count.unwrap_or(NonZeroUsize::MIN));
    }
    LIMIT.load(Ordering::Relaxed)
}

/// For a process that has only a share of the cores, such as a worker of `parallel-map`.
pub fn set_limit(count: NonZeroUsize) {
    LIMIT.store(count.get(), Ordering::Relaxed);
}

/// Runs every job on up to `threads` threads. The caller is one of them and takes whatever the
/// others have not, so a busy machine, or one that refuses a thread, only makes this slower.
pub fn for_each<J>(threads: usize, jobs: impl Iterator<Item = J> + Send, run: impl Fn(J) + Sync) {
    let jobs = Mutex::new(jobs);
    let next = || jobs.lock().ok()?.next();
    share(threads, &|| std::iter::from_fn(next).for_each(&run));
}

fn share(threads: usize, work: &(dyn Fn() + Sync)) {
    if threads <= 1 {
        return work();
    }
    thread::scope(|scope| {
        for _ in 1..threads {
            let _ = thread::Builder::new().spawn_scoped(scope, work);
        }
        work();
    });
}
