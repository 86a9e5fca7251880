//! Keeps the warnings about image files in order with the program's own output.

use std::io::Write;

use caper_imaging::format::warnings;

use crate::port;

/// Runs `read`, and tells the user what it found missing or had to guess. A picture that the heap's
/// limit has no room for is refused, where the next collection would end the run.
pub fn reading<T>(read: impl FnOnce() -> T) -> T {
    caper_imaging::limit_bytes_with(caper_kernel::heap::could_hold);
    let outcome = read();
    for warning in warnings::take() {
        port::flush_all();
        // With standard error closed there is nobody to tell.
        let _ = std::io::stderr().write_all(format!("warning: {warning}\n").as_bytes());
    }
    outcome
}
