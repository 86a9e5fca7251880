//! Starts a compiled program. The `main` of every executable calls [`caper_start`].

#![allow(unsafe_code)]

use caper_abi::program::Descriptor;
use caper_primitives::port::read::set_read_fold_case;
use caper_primitives::text::encoding::use_latin_1;

/// Gives the ports the settings that the program was compiled with, and has the kernel run it.
///
/// # Safety
/// The compiler must have made `descriptor`, and a process may start only one program.
#[unsafe(no_mangle)]
unsafe extern "C" fn caper_start(descriptor: &'static Descriptor) -> ! {
    if descriptor.latin_1 != 0 {
        use_latin_1(true);
    }
    if descriptor.folds_case != 0 {
        set_read_fold_case(true);
    }
    // SAFETY: the caller's promise.
    unsafe { caper_kernel::machine::run(descriptor) }
}
