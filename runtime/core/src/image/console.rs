//! Keeps what image files say and write in order with the program's own output.

use std::io::Write;
use std::path::Path;

use caper_imaging::format::{file, warnings};

use crate::{exit, port};

/// Runs `read`, and tells the user what it found missing or had to guess.
pub fn reading<T>(read: impl FnOnce() -> T) -> T {
    let outcome = read();
    for warning in warnings::take() {
        port::flush_all();
        // With standard error closed there is nobody to tell.
        let _ = std::io::stderr().write_all(format!("warning: {warning}\n").as_bytes());
    }
    outcome
}

/// Runs `write` after any text that is waiting, since `name` may lead where a port does.
pub fn writing<T, E>(
    name: impl AsRef<Path>,
    write: impl FnOnce(&Path) -> Result<T, E>,
) -> Result<T, E> {
    port::flush_all();
    let path = name.as_ref();
    // A signal waits for a file, so that no temporary one is left. A pipe might keep it waiting.
    let is_stream = path.metadata().is_ok_and(|it| !it.is_file());
    let outcome = if is_stream { write(path) } else { exit::postponed(|| write(path)) };
    outcome.inspect_err(|_| {
        // As with text, a program whose output is no longer wanted ends quietly.
        if file::is_unheard_standard_output(path) {
            exit::exit(0);
        }
    })
}
