//! Lets a signal such as SIGTERM end the process, but only once what must not be lost is safe.
//!
//! Compiled code never polls, so the signal's handler does the work, wherever it finds the program.
//! It waits for four things:
//!
//! - the end of any [`postponed`] work, which is how code keeps it from seeing a change half made;
//! - the [last act](before_termination), which has a thread of its own and so may take locks;
//! - the end of any [workers](super::worker);
//! - the [rescue](rescue_with), which runs in the handler and writes what the ports hold.
//!
//! From the signal on a timer ticks. Each tick looks again at what is awaited and interrupts a
//! write that is blocked, and their count bounds every wait.

use std::ffi::{c_int, c_void};
use std::io::{self, PipeWriter, Read, Write};
use std::sync::OnceLock;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicI32, AtomicU32};
use std::thread;
use std::time::Duration;

use libc::{
    SIGALRM, SIGHUP, SIGINT, SIGIO, SIGPROF, SIGPWR, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGVTALRM,
    SIGXCPU,
};

use super::signal::{self, Timer, unblock};
use super::{file_io, worker};
use crate::exit::ERROR_STATUS;

/// Those that end a process by default, and do not mean that it has crashed.
const ENDING_SIGNALS: [c_int; 12] = [
    SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGALRM, SIGVTALRM, SIGPROF, SIGXCPU,
    SIGIO, SIGPWR,
];

const TICK: Duration = Duration::from_millis(10);
/// How many ticks the readers of pipes get in which to take what is left.
const PATIENCE: u32 = 100;
/// How many the last act gets.
const DEADLINE: u32 = 1000;
/// What [`HOLDS`] becomes once nothing can put the end off.
const FINISHING: u32 = 1 << 31;

/// The first signal that came, or zero.
static SIGNAL: AtomicI32 = AtomicI32::new(0);
static TICKS: AtomicU32 = AtomicU32::new(0);
/// How many calls of [`postponed`] are in progress.
static HOLDS: AtomicU32 = AtomicU32::new(0);
/// The process group that is to be killed at the signal, or zero.
static HELPERS: AtomicI32 = AtomicI32::new(0);
/// With the thread that it must run on.
static RESCUE: OnceLock<(fn(), libc::pthread_t)> = OnceLock::new();
static STOP_WORKERS: OnceLock<fn()> = OnceLock::new();
/// Wakes the thread that performs the last act.
static CUE: OnceLock<PipeWriter> = OnceLock::new();
/// What the last act has to say, once it is over.
static LAST_WORDS: OnceLock<String> = OnceLock::new();

/// Takes over each of the signals, unless the parent process or a C library has had it ignored or
/// handled.
pub(super) fn watch() {
    ENDING_SIGNALS.into_iter().filter(|&it| signal::action(it) == libc::SIG_DFL).for_each(end_on);
}

pub(super) fn end_on(signal: c_int) {
    signal::install(signal, Some(on_signal), libc::SA_RESTART | libc::SA_NODEFER);
}

/// Has `rescue` run on this thread before the end.
///
/// # Safety
/// It may do only what a signal handler may.
pub unsafe fn rescue_with(rescue: fn()) {
    RESCUE.get_or_init(|| (rescue, this_thread()));
}

/// Has `stop` run before any end. It may do only what a signal handler may.
pub(super) fn stop_workers_with(stop: fn()) {
    STOP_WORKERS.get_or_init(|| stop);
}

pub(crate) fn stop_workers() {
    STOP_WORKERS.get().inspect(|stop| stop());
}

/// A worker has none of its parent's timers. If a signal came just before the fork, it ends at once.
pub(super) fn heed_inherited_signal() {
    if SIGNAL.load(SeqCst) != 0 {
        die();
    }
}

/// A worker has not got the thread that would perform the last act.
fn cue() -> Option<&'static PipeWriter> {
    CUE.get().filter(|_| worker::depth() == 0)
}

/// Has `last_act` run on a thread of its own, while the program goes on. It ends by calling the
/// function that it is given, with a text for standard error. Only the first that is given counts.
pub fn before_termination(last_act: impl FnOnce(&dyn Fn(String)) + Send + 'static) {
    let Ok((mut cue, writer)) = io::pipe() else { return };
    let wait = move || {
        if cue.read_exact(&mut [0]).is_ok() {
            last_act(&|words| {
                LAST_WORDS.get_or_init(|| words);
                await_end()
            });
        }
    };
    if thread::Builder::new().spawn(wait).is_ok() {
        postponed(|| CUE.get_or_init(|| writer));
    }
}

/// If a signal comes during `work`, the process ends only when that is done.
pub fn postponed<T>(work: impl FnOnce() -> T) -> T {
    if HOLDS.fetch_add(1, SeqCst) >= FINISHING {
        await_end();
    }
    let result = work();
    if HOLDS.fetch_sub(1, SeqCst) == 1 && SIGNAL.load(SeqCst) != 0 {
        await_end();
    }
    result
}

/// Runs `wait`, during which a signal kills the process group `group`, and so cuts it short.
pub fn killing_group<T>(group: u32, wait: impl FnOnce() -> T) -> T {
    HELPERS.store(group as i32, SeqCst);
    if SIGNAL.load(SeqCst) != 0 {
        kill_helpers();
    }
    let result = wait();
    HELPERS.store(0, SeqCst);
    result
}

/// Whether a write that is blocked has held up the end for long enough.
pub(super) fn is_overdue() -> bool {
    TICKS.load(SeqCst) >= PATIENCE && HOLDS.load(SeqCst) != 0
}

/// Ends the run with an error, from a handler that may have interrupted anything, even `malloc`.
pub(super) fn fail_at_once(report: &str) -> ! {
    if let Some((rescue, _)) = RESCUE.get().filter(|it| it.1 == this_thread()) {
        rescue();
    }
    let _ = file_io::write_all(libc::STDERR_FILENO, report.as_bytes());
    // SAFETY: it takes no pointer.
    unsafe { libc::_exit(ERROR_STATUS) }
}

/// Later signals change nothing, since `timeout` and shells send one both to a process and to its
/// group.
extern "C" fn on_signal(signal: c_int, _: *mut libc::siginfo_t, context: *mut c_void) {
    if SIGNAL.compare_exchange(0, signal, SeqCst, SeqCst).is_err() {
        return;
    }
    keeping_errno(|| {
        signal::install(SIGALRM, Some(on_tick), libc::SA_NODEFER);
        // The parent may have blocked the ticks, both here and in the code that was interrupted.
        unblock(SIGALRM);
        // SAFETY: the kernel passes the state that the thread goes on from.
        unsafe { libc::sigdelset(&mut (*context.cast::<libc::ucontext_t>()).uc_sigmask, SIGALRM) };
        Timer::Ending.start_every(TICK, TICK);
        kill_helpers();
        cue().inspect(|&(mut cue)| _ = cue.write(&[0]));
        end_if_ready();
    });
}

extern "C" fn on_tick(_: c_int, _: *mut libc::siginfo_t, _: *mut c_void) {
    keeping_errno(|| match other_thread_to_rescue() {
        // SAFETY: that thread runs Scheme, and so never ends.
        Some(thread) => _ = unsafe { libc::pthread_kill(thread, SIGALRM) },
        None if TICKS.fetch_add(1, SeqCst) > DEADLINE + PATIENCE => die(),
        None => end_if_ready(),
    });
}

fn end_if_ready() {
    let is_acting = cue().is_some() && LAST_WORDS.get().is_none();
    if other_thread_to_rescue().is_some()
        || is_acting && TICKS.load(SeqCst) < DEADLINE
        || HOLDS.compare_exchange(0, FINISHING, SeqCst, SeqCst).is_err()
    {
        return;
    }
    stop_workers();
    RESCUE.get().inspect(|(rescue, _)| rescue());
    if let Some(words) = LAST_WORDS.get() {
        let _ = file_io::write_all(libc::STDERR_FILENO, words.as_bytes());
    }
    die();
}

/// The next tick that finds all ready ends the process.
fn await_end() -> ! {
    loop {
        thread::sleep(TICK);
    }
}

fn die() -> ! {
    let signal = SIGNAL.load(SeqCst);
    Timer::Ending.stop();
    signal::install(signal, None, 0);
    unblock(signal);
    // SAFETY: neither takes a pointer.
    unsafe {
        libc::raise(signal);
        // The first process of a container cannot die of a signal, so it says what a shell would.
        libc::_exit(128 + signal)
    }
}

fn kill_helpers() {
    if let group @ 1.. = HELPERS.load(SeqCst) {
        // SAFETY: it takes no pointer.
        unsafe { libc::kill(-group, libc::SIGKILL) };
    }
}

fn this_thread() -> libc::pthread_t {
    // SAFETY: it takes no pointer.
    unsafe { libc::pthread_self() }
}

fn other_thread_to_rescue() -> Option<libc::pthread_t> {
    RESCUE.get().map(|&(_, thread)| thread).filter(|&thread| thread != this_thread())
}

fn keeping_errno(handle: impl FnOnce()) {
    // SAFETY: the C library gives the address of this thread's own `errno`.
    unsafe {
        let errno = *libc::__errno_location();
        handle();
        *libc::__errno_location() = errno;
    }
}
