//! Using the whole machine: vector instructions chosen at run time, threads and huge pages.

#[cfg(target_arch = "x86_64")]
mod avx2;
pub(crate) mod kernels;
pub(crate) mod memory;
pub(crate) mod sampling;
pub(crate) mod shuffles;
pub(crate) mod spares;
pub(crate) mod sums;
pub(crate) mod symmetric;
pub(crate) mod threads;

use std::sync::atomic::{AtomicBool, Ordering};

static AVX2_ALLOWED: AtomicBool = AtomicBool::new(true);

/// Lets tests reach the portable paths on a processor that has AVX2.
pub fn allow_avx2(allowed: bool) {
    AVX2_ALLOWED.store(allowed, Ordering::Relaxed);
}

#[inline(always)]
pub(crate) fn with_best_instructions<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = avx2::Avx2::detect() {
        return avx2.run(work);
    }
    work()
}

/// Compiles a block twice, portably and for AVX2, and runs the better one. Only what is inlined
/// into the block gains, which is why the functions that such blocks call are `inline(always)`.
///
/// After `move ||`, the block takes its variables by value. A loop needs that if it would otherwise have
/// to read one again after each store.
macro_rules! vectorized {
    (move || $work:expr) => {
        $crate::machine::with_best_instructions(
            #[inline(always)]
            move || $work,
        )
    };
    ($work:expr) => {
        $crate::machine::with_best_instructions(
            #[inline(always)]
            || $work,
        )
    };
}
pub(crate) use vectorized;

/// Where blocks start that cover a row, which must be as long as one. The last may overlap another.
#[inline(always)]
pub(crate) fn covering(length: usize, block: usize) -> impl Iterator<Item = usize> {
    let last = length - block;
    (0..length.div_ceil(block)).map(move |index| (index * block).min(last))
}

/// Leaves a function's work to its AVX2 form, if the processor can run that and a condition holds.
macro_rules! prefer_avx2 {
    (if $condition:expr => $kernel:ident($($argument:expr),*)) => {
        #[cfg(target_arch = "x86_64")]
        if $condition && let Some(avx2) = $crate::machine::avx2::Avx2::detect() {
            return avx2.$kernel($($argument),*);
        }
    };
}
use prefer_avx2;
