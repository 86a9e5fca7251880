//! The primitives with which interpreted code learns why it should stop, and times a macro.

use std::time::Duration;

use caper_kernel::interrupt::{self, Cause};
use caper_kernel::symbol::Symbol;
use caper_syntax::limits::MAX_TRANSFORMER_SECONDS;

primitives! {
    /// Clears the byte at `(%interrupt-flag)`. Returns the symbol that says why it was set, or
    /// false.
    "%take-interrupt" => Impure fn take_interrupt() -> Option<Symbol> {
        Some(Symbol::intern(match interrupt::take()? {
            Cause::Interrupt => "interrupt",
            Cause::StackFull => "stack-full",
            Cause::HeapFull => "heap-full",
            Cause::Deadline => "slow-macro",
        }))
    }

    /// Starts the time that a macro's transformer may take, or ends it if given false.
    "%time-transformer!" => Impure fn time_transformer(is_running: bool) -> () {
        if is_running {
            interrupt::set_deadline(Duration::from_secs(MAX_TRANSFORMER_SECONDS));
        } else {
            interrupt::cancel_deadline();
        }
    }
}
