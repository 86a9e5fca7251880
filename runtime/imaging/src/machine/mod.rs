//! Using the whole machine: vector instructions chosen at run time, threads and huge pages.

#[cfg(target_arch = "x86_64")]
mod avx2;
pub(crate) mod kernels;
pub(crate) mod memory;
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
macro_rules! vectorized {
    ($work:expr) => {
        $crate::machine::with_best_instructions(
            #[inline(always)]
            || $work,
        )
    };
}
pub(crate) use vectorized;
