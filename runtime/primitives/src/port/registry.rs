//! The outputs that lead to devices, which must be flushed at exit and before a child runs.

use std::cell::{OnceCell, RefCell};
use std::rc::{Rc, Weak};

use caper_kernel::exit;

use super::device::{Device, STANDARD_OUTPUT};
use super::output::Urgency;
use super::{Fault, Output};

pub type SharedOutput = Rc<RefCell<Output>>;

pub const STANDARD_OUTPUT_NAME: &str = "standard output";

thread_local! {
    static OUTPUTS: RefCell<Vec<Weak<RefCell<Output>>>> = const { RefCell::new(Vec::new()) };
    static STANDARD: OnceCell<SharedOutput> = const { OnceCell::new() };
    /// The first failure that no call could report.
    static LOSS: RefCell<Option<String>> = const { RefCell::new(None) };
}

pub fn register(device: Device, name: &str, urgency: Urgency) -> SharedOutput {
    let shared = Rc::new(RefCell::new(Output::on_device(device, name.to_owned(), urgency)));
    shared.borrow_mut().protect();
    OUTPUTS.with_borrow_mut(|outputs| {
        if outputs.capacity() == 0 {
            exit::before_exit(finish);
        }
        if outputs.len() == outputs.capacity() {
            outputs.retain(|output| output.strong_count() > 0);
            outputs.reserve(outputs.len());
        }
        outputs.push(Rc::downgrade(&shared));
    });
    shared
}

pub fn standard_output() -> SharedOutput {
    let open = || register(Device::standard(STANDARD_OUTPUT), STANDARD_OUTPUT_NAME, Urgency::None);
    STANDARD.with(|standard| standard.get_or_init(open).clone())
}

/// For whatever is about to wait, or to write to the terminal by another way.
pub fn flush_standard_output() {
    STANDARD.with(|standard| standard.get().map(|output| output.borrow_mut().flush_unasked()));
}

pub(super) fn live_outputs() -> Vec<SharedOutput> {
    OUTPUTS.with_borrow(|outputs| outputs.iter().filter_map(Weak::upgrade).collect())
}

/// Lets another process see all that has been written.
pub fn flush_all() {
    live_outputs().iter().for_each(|output| output.borrow_mut().flush_unasked());
}

pub fn note_loss(name: &str, fault: Fault) {
    // Output that its reader did not want is not lost.
    if fault != Fault::Unheard {
        let message = format!("cannot write to {name}: {}", fault.reason());
        let _ = LOSS.try_with(|loss| _ = loss.borrow_mut().get_or_insert(message));
    }
}

#[allow(unsafe_code)]
pub(super) fn finish() -> Result<(), String> {
    let outputs = live_outputs();
    for step in [Output::flush_unasked, Output::finish] {
        for output in &outputs {
            // SAFETY: an output is still borrowed only if the stack overflowed during a write. That
            // write never resumes, and a device's buffer is whole between any two calls.
            step(unsafe { &mut *output.as_ptr() });
        }
    }
    LOSS.take().map_or(Ok(()), Err)
}
