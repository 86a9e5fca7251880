//! The system interface: files by name, processes, the environment and the clock.

pub mod clock;
pub mod files;
pub mod memory;
pub mod ports;
pub mod process;
pub mod reflection;
pub mod text;
pub mod whole_files;
