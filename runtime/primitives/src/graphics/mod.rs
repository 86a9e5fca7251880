//! The primitives behind `(caper graphics)`: thin bindings to the graphics crate.

pub mod arguments;
pub mod diagrams;
pub mod drawing;
pub mod images;
pub mod input;
pub mod pictures;
pub mod session;

use std::hint::black_box;
use std::mem::MaybeUninit;

use caper_graphics::Error as Fault;
use caper_kernel::error::{Error, ErrorKind};

/// Turns the graphics crate's failure into a Scheme error.
#[cold]
fn explain(fault: Fault) -> Error {
    let kind = match fault {
        Fault::Read { .. } | Fault::Write { .. } => ErrorKind::File,
        Fault::WindowClosed(_) => ErrorKind::Quit,
        _ => ErrorKind::General,
    };
    Error::new(kind, fault.to_string(), &[])
}

/// Overflows the stack now, unless it has `BYTES` to spare. Runaway recursion then never stops
/// inside a drawing operation, holding a lock that is needed to save the picture at exit.
#[inline(never)]
fn reserve_stack<const BYTES: usize>() {
    black_box(&mut MaybeUninit::<[u8; BYTES]>::uninit());
}
