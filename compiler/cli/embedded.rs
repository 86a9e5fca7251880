//! The files that `caper` carries inside itself, so that it needs none on the disk. The build script
//! prepares them.

/// The name and text of each file of the standard library.
pub static STDLIB: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/stdlib.rs"));

/// The static library that every executable is linked with.
pub static RUNTIME_ARCHIVE: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/runtime.a"));
