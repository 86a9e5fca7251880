//! Real windows, over the X11 protocol. No X library is linked, so a program starts without one.
//!
//! The program draws on a canvas in memory and never waits for the server. One thread copies what
//! changed to the windows (`painter`), and another reads the server's events (`listener`).

mod dead_keys;
mod display;
mod input;
mod keyboard;
mod layout;
mod listener;
mod painter;
mod shared_canvas;

use std::sync::{Mutex, MutexGuard, PoisonError};

pub(crate) use display::{Display, Window};
pub use input::{Button, Event, EventKind};
pub use keyboard::Key;
pub(crate) use shared_canvas::SharedCanvas;

type Fallible<T> = Result<T, Box<dyn std::error::Error>>;

/// Locks without regard to poisoning: every state of pixels and queues is a valid one.
#[inline]
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
