//! The signals and timers behind [`crate::interrupt`].

use std::ffi::{c_int, c_void};
use std::sync::OnceLock;
use std::time::Duration;
use std::{mem, ptr};

use super::{assembly, program, termination};

pub enum Response {
    End,
    Ignore,
    /// The function runs in a signal handler. Only the first that is given counts.
    Call(fn()),
}

/// Once one has expired, it expires again every few milliseconds until it is stopped.
#[derive(Clone, Copy)]
pub enum Timer {
    /// Counts processor time. See [`abandon_stack_when`].
    Impatience = libc::ITIMER_VIRTUAL as isize,
    /// Counts processor time. See [`at_deadline`].
    Deadline = libc::ITIMER_PROF as isize,
    /// Counts real time. See [`termination`].
    Ending = libc::ITIMER_REAL as isize,
}

impl Timer {
    pub fn start(self, delay: Duration) {
        self.start_every(delay, Duration::from_millis(5));
    }

    pub(super) fn start_every(self, delay: Duration, interval: Duration) {
        let [it_value, it_interval] = [delay, interval].map(|it| libc::timeval {
            tv_sec: it.as_secs() as i64,
            tv_usec: it.subsec_micros().into(),
        });
        let setting = libc::itimerval { it_interval, it_value };
        // SAFETY: the pointer is to a live `itimerval`.
        unsafe { libc::setitimer(self as _, &setting, ptr::null_mut()) };
    }

    pub fn stop(self) {
        self.start(Duration::ZERO);
    }
}

type Handler = extern "C" fn(c_int, *mut libc::siginfo_t, *mut c_void);

static ON_INTERRUPT: OnceLock<fn()> = OnceLock::new();
static ON_DEADLINE: OnceLock<fn()> = OnceLock::new();
static SHOULD_ABANDON: OnceLock<fn() -> bool> = OnceLock::new();

/// Handlers have a stack of their own, since the Scheme stack may be full.
#[inline(never)]
pub(super) fn install(signal: c_int, handler: Option<Handler>, flags: c_int) {
    // SAFETY: the structure is fully initialised, and each handler does only what a handler may.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        action.sa_sigaction = handler.map_or(libc::SIG_DFL, |handler| handler as usize);
        action.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK | flags;
        libc::sigaction(signal, &action, ptr::null_mut());
    }
}

/// If the parent process has had Ctrl-C ignored, only [`Response::Call`] changes that.
pub fn respond_to_interrupt(response: Response) {
    // Unlike ignoring the signal, catching it is not inherited by child processes.
    extern "C" fn ignore(_: c_int, _: *mut libc::siginfo_t, _: *mut c_void) {}
    extern "C" fn call(_: c_int, _: *mut libc::siginfo_t, _: *mut c_void) {
        ON_INTERRUPT.get().inspect(|function| function());
    }
    match response {
        Response::End | Response::Ignore if action(libc::SIGINT) == libc::SIG_IGN => {}
        Response::End => termination::end_on(libc::SIGINT),
        Response::Ignore => install(libc::SIGINT, Some(ignore), libc::SA_RESTART),
        Response::Call(function) => {
            ON_INTERRUPT.get_or_init(|| function);
            install(libc::SIGINT, Some(call), 0);
        }
    }
}

/// `SIG_DFL`, `SIG_IGN` or the address of a handler.
#[inline(never)]
pub(super) fn action(signal: c_int) -> libc::sighandler_t {
    // SAFETY: zeros are a valid `sigaction`, which the call only writes.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut action);
        action.sa_sigaction
    }
}

/// Lets the signal reach this thread, and those that it starts.
pub(super) fn unblock(signal: c_int) {
    // SAFETY: zeros are the empty set, and the pointers are to it.
    unsafe {
        let mut set: libc::sigset_t = mem::zeroed();
        libc::sigaddset(&mut set, signal);
        libc::pthread_sigmask(libc::SIG_UNBLOCK, &set, ptr::null_mut());
    }
}

/// Has `function` run, in a signal handler, when [`Timer::Deadline`] expires.
pub fn at_deadline(function: fn()) {
    extern "C" fn call(_: c_int, _: *mut libc::siginfo_t, _: *mut c_void) {
        ON_DEADLINE.get().inspect(|function| function());
    }
    if ON_DEADLINE.set(function).is_ok() {
        install(libc::SIGPROF, Some(call), libc::SA_RESTART);
        unblock(libc::SIGPROF);
    }
}

/// Has [`Timer::Impatience`] restart the program, if it finds compiled code running and `test`
/// true. Rust code is never cut short, since it may be halfway through changing something.
pub fn abandon_stack_when(test: fn() -> bool) {
    extern "C" fn abandon(_: c_int, _: *mut libc::siginfo_t, context: *mut c_void) {
        // SAFETY: the kernel passes the state that the thread goes on from.
        let registers = unsafe { &mut (*context.cast::<libc::ucontext_t>()).uc_mcontext.gregs };
        let is_compiled =
            program().procedure_at(registers[libc::REG_RIP as usize] as usize).is_some();
        if is_compiled && SHOULD_ABANDON.get().is_some_and(|test| test()) {
            Timer::Impatience.stop();
            registers[libc::REG_RIP as usize] = assembly::restart as *const () as i64;
            registers[libc::REG_RDI as usize] = super::entry::stack_base() as i64;
        }
    }
    SHOULD_ABANDON.get_or_init(|| test);
    install(libc::SIGVTALRM, Some(abandon), libc::SA_RESTART);
    unblock(libc::SIGVTALRM);
}
