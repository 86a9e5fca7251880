//! The sizes of the stacks on which the expander and the compiler recurse, and the error that
//! overflowing one gives. They shrink to fit when `ulimit` restricts the address space.

use caper_kernel::exit;
use caper_kernel::limits::mapping_limit;
use caper_syntax::limits::STACK_SIZE;

const OVERFLOW_REPORT: &str = "error: out of memory: the source is nested too deep for the stack \
                               that there is room for\n  \
                               `ulimit -v` and `ulimit -d` set the limit\n";

/// The stack on which a build expands and compiles.
pub fn compiler_stack() -> usize {
    STACK_SIZE.min(mapping_limit() / 4)
}

/// The stacks, together, of the threads among which a build shares out its work.
pub fn worker_stacks() -> usize {
    mapping_limit() / 16
}

/// The stack on which a running program expands. It needs room beside the program's own.
pub(crate) fn evaluator_stack() -> usize {
    STACK_SIZE.min(mapping_limit() / 8)
}

/// Makes overflowing the current stack an error. It has `bytes`, and the caller is its first frame.
pub(crate) fn guard_expander_stack(bytes: usize) {
    exit::note_side_stack(bytes, OVERFLOW_REPORT);
}

/// The same, for the stack of a new thread.
pub fn guard_expander_thread(bytes: usize) {
    guard_expander_stack(bytes);
    exit::catch_overflow_on_this_thread();
}
