//! The whole runtime as one library: the static one that executables are linked with, and the
//! crate through which the `caper` command reaches the runtime.
//!
//! It only joins the three floors, each of which may use those below it:
//!
//! | Crate              | Holds                                                           |
//! |--------------------|-----------------------------------------------------------------|
//! | `caper-eval`       | the evaluator's half in Rust, and its session with the expander |
//! | `caper-primitives` | data, numbers, ports, the printer, the system, images, graphics |
//! | `caper-kernel`     | values, the heap, the stack, symbols, errors, the machine       |

mod start;

use caper_abi::primitive::Primitive;
pub use caper_eval as eval;
pub use caper_kernel::exit;
pub use caper_primitives::{ffi, system, text};

/// Every primitive, for the compiler to read. Nothing in the runtime refers to this list, so an
/// executable carries only the primitives that it calls.
pub fn primitives() -> Vec<&'static Primitive> {
    let floors = [caper_kernel::PRIMITIVES, caper_primitives::PRIMITIVES, caper_eval::PRIMITIVES];
    floors.into_iter().flatten().copied().flatten().collect()
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    /// Of two symbols with one name in an archive, the linker takes the first without a word.
    #[test]
    fn no_two_primitives_share_a_name_or_a_symbol() {
        let mut seen = HashSet::new();
        for primitive in super::primitives() {
            assert!(seen.insert(primitive.name), "{}", primitive.name);
            assert!(seen.insert(primitive.symbol), "{}", primitive.symbol);
        }
    }
}
