//! How much memory the stack and the heap may take, from the environment and the machine.

mod cgroup;

use std::env;
use std::sync::OnceLock;

use crate::exit::fatal;
use crate::machine::os;
pub use crate::machine::os::mapping_limit;

const DEFAULT_STACK: usize = 2 << 30;
const DEFAULT_FOREIGN_GROWTH: usize = 16 << 20;
const SMALLEST_FOREIGN_GROWTH: usize = 1 << 20;
const LARGEST_STACK: usize = 1 << 40;
/// Inlab-Scheme's variables count the entries of a stack, and not its bytes.
const TYPICAL_FRAME: usize = 64;
const SMALLEST_STACK: usize = 1 << 20;
/// Each heap space has 64 GB of addresses.
const LARGEST_HEAP: usize = 48 << 30;

/// The size that a variable such as `CAPER_MAX_HEAP=512M` gives.
pub fn size_setting(variable: &str) -> Option<usize> {
    let text = env::var_os(variable)?;
    let text = text.to_string_lossy();
    Some(parse_size(&text).unwrap_or_else(|| {
        fatal(&format!("{variable} should be a size such as 64M or 2G, but it is \"{text}\""))
    }))
}

fn parse_size(text: &str) -> Option<usize> {
    let text = text.trim();
    let (digits, shift) = match text.chars().last()?.to_ascii_uppercase() {
        'K' => (&text[..text.len() - 1], 10),
        'M' => (&text[..text.len() - 1], 20),
        'G' => (&text[..text.len() - 1], 30),
        _ => (text, 0),
    };
    digits.parse::<usize>().ok()?.checked_mul(1 << shift)
}

pub fn describe_size(bytes: usize) -> String {
    format!("{} MB", bytes.div_ceil(1 << 20))
}

/// The memory that there is: the machine's, or less in a container.
fn memory() -> usize {
    static MEMORY: OnceLock<usize> = OnceLock::new();
    *MEMORY.get_or_init(|| os::physical_memory().min(cgroup::memory_limit("")))
}

/// Runaway recursion must meet the stack's guard before the kernel kills the process.
fn default_stack(memory: usize) -> usize {
    DEFAULT_STACK.min(memory / 4 * 3)
}

pub fn max_stack() -> usize {
    let default = || {
        let frames =
            ["SCHEME_PSTACKSIZE", "SCHEME_CSTACKSIZE"].into_iter().filter_map(size_setting);
        let asked = frames.max().unwrap_or(0).saturating_mul(TYPICAL_FRAME).min(LARGEST_STACK);
        default_stack(memory()).max(asked).min(mapping_limit() / 4)
    };
    size_setting("CAPER_MAX_STACK").unwrap_or_else(default).max(SMALLEST_STACK)
}

/// The most live data there may be. A collection can need twice as much again, so the default is a
/// third of the memory there is.
pub fn max_heap() -> usize {
    let default = || (memory() / 3).min(mapping_limit() / 5);
    size_setting("CAPER_MAX_HEAP").unwrap_or_else(default).min(LARGEST_HEAP)
}

/// How much memory new foreign objects, such as images, may own before a collection looks for
/// dead ones.
pub fn foreign_growth() -> usize {
    static GROWTH: OnceLock<usize> = OnceLock::new();
    *GROWTH.get_or_init(|| {
        let setting = size_setting("SCHEME_AUXMEMSIZE");
        setting.unwrap_or(DEFAULT_FOREIGN_GROWTH).max(SMALLEST_FOREIGN_GROWTH)
    })
}

#[cfg(test)]
mod tests {
    use super::{default_stack, parse_size};

    #[test]
    fn the_stack_fits_in_a_small_memory() {
        assert_eq!(default_stack(256 << 20), 192 << 20);
        assert_eq!(default_stack(64 << 30), 2 << 30);
    }

    #[test]
    fn sizes_take_a_suffix() {
        assert_eq!(parse_size("4096"), Some(4096));
        assert_eq!(parse_size("16k"), Some(16 << 10));
        assert_eq!(parse_size(" 2G "), Some(2 << 30));
        assert_eq!(parse_size("lots"), None);
        assert_eq!(parse_size(""), None);
        assert_eq!(parse_size("99999999999999G"), None);
    }
}
