//! What the runtime asks of Linux: address space, limits and signals.

use std::ffi::{c_int, c_void};
use std::ops::Range;
use std::{mem, ptr};

const SIGNAL_STACK_BYTES: usize = 256 << 10;

fn map(address: usize, bytes: usize, flags: c_int) -> Option<usize> {
    let flags = flags | libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE;
    let access = libc::PROT_READ | libc::PROT_WRITE;
    // SAFETY: no caller passes `MAP_FIXED`, so no existing mapping is replaced.
    let start = unsafe { libc::mmap(address as *mut c_void, bytes, access, flags, -1, 0) };
    (start != libc::MAP_FAILED).then_some(start as usize)
}

/// Reserves zeroed memory anywhere. Pages take room only once they are touched.
pub fn reserve(bytes: usize) -> Option<usize> {
    map(0, bytes, 0)
}

/// As `reserve`, but at the given addresses.
pub fn reserve_at(range: Range<usize>) -> bool {
    map(range.start, range.len(), libc::MAP_FIXED_NOREPLACE) == Some(range.start)
}

/// # Safety
/// Nothing may use the memory again.
pub unsafe fn release(range: Range<usize>) {
    // SAFETY: the caller's promise.
    unsafe { libc::munmap(range.start as *mut c_void, range.len()) };
}

/// Gives the pages back, and leaves the addresses reserved.
///
/// # Safety
/// Nothing may need what the memory holds.
pub unsafe fn discard(range: Range<usize>) {
    // SAFETY: the caller's promise.
    unsafe { libc::madvise(range.start as *mut c_void, range.len(), libc::MADV_DONTNEED) };
}

/// Huge pages make a large heap or stack much cheaper to fault in.
pub fn prefer_huge_pages(range: Range<usize>) {
    // SAFETY: this advice does not change the contents of memory.
    unsafe { libc::madvise(range.start as *mut c_void, range.len(), libc::MADV_HUGEPAGE) };
}

/// Makes touching the range a fault, or allows it again.
///
/// # Safety
/// The range must be reserved memory that holds no Rust value.
pub unsafe fn set_guarded(range: Range<usize>, guarded: bool) {
    let access = if guarded { libc::PROT_NONE } else { libc::PROT_READ | libc::PROT_WRITE };
    // SAFETY: the caller's promise.
    unsafe { libc::mprotect(range.start as *mut c_void, range.len(), access) };
}

pub fn physical_memory() -> usize {
    // SAFETY: `sysconf` only reads settings.
    unsafe {
        libc::sysconf(libc::_SC_PHYS_PAGES) as usize * libc::sysconf(libc::_SC_PAGESIZE) as usize
    }
}

/// How much memory may be reserved, touched or not: the lower of `ulimit -v` and `ulimit -d`.
pub fn mapping_limit() -> usize {
    let limit_on = |resource| {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
        // SAFETY: the pointer is to a live `rlimit`.
        unsafe { libc::getrlimit(resource, &mut limit) };
        limit.rlim_cur as usize
    };
    limit_on(libc::RLIMIT_AS).min(limit_on(libc::RLIMIT_DATA))
}

/// Calls `H::on_fault` on a stack of its own when memory that is not there is touched.
pub fn catch_faults<H: FaultHandler>() {
    extern "C" fn handle<H: FaultHandler>(
        signal: c_int,
        info: *mut libc::siginfo_t,
        _: *mut c_void,
    ) {
        // SAFETY: the kernel passes the details of the fault. Restoring the default action lets a
        // fault that is not ours happen again, and end the process as it would have.
        unsafe {
            if !H::on_fault((*info).si_addr() as usize) {
                libc::signal(signal, libc::SIG_DFL);
            }
        }
    }
    give_signals_a_stack();
    // SAFETY: the structure is fully initialised.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        action.sa_sigaction = handle::<H> as *const () as usize;
        action.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK;
        libc::sigaction(libc::SIGSEGV, &action, ptr::null_mut());
    }
}

/// Lets handlers run on this thread even when its own stack is full.
pub fn give_signals_a_stack() {
    let Some(stack) = reserve(SIGNAL_STACK_BYTES) else { return };
    let stack =
        libc::stack_t { ss_sp: stack as *mut c_void, ss_flags: 0, ss_size: SIGNAL_STACK_BYTES };
    // SAFETY: the signal stack is never released.
    unsafe { libc::sigaltstack(&stack, ptr::null_mut()) };
}

/// A moment, in seconds since the start of 1970, as the local calendar and clock have it.
pub fn local_time(seconds: i64) -> Option<libc::tm> {
    // SAFETY: zeros are a valid `tm`, and the call writes nothing but that.
    unsafe {
        let mut time: libc::tm = mem::zeroed();
        (!libc::localtime_r(&seconds, &mut time).is_null()).then_some(time)
    }
}

pub trait FaultHandler {
    /// Returns whether the program can go on.
    fn on_fault(address: usize) -> bool;
}

/// Moves reserved memory to a free address without touching it. Returns whether it could.
///
/// # Safety
/// Nothing may use the memory at either address.
pub unsafe fn relocate(from: Range<usize>, to: usize) -> bool {
    let flags = libc::MREMAP_MAYMOVE | libc::MREMAP_FIXED;
    // SAFETY: the caller's promise.
    unsafe { libc::mremap(from.start as _, from.len(), from.len(), flags, to) as usize == to }
}
