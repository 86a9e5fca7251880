//! Image files. Every error names its file, and a write that fails leaves the old file whole.

mod colour_spaces;
pub mod date;
mod exif;
pub mod file;
mod jbig;
pub mod jpeg;
pub mod netpbm;
pub mod patent;
pub mod png;
mod png_repair;
pub mod read;
pub(crate) mod samples;
mod stored;
pub mod thumbnail;
pub mod tiff;
pub mod warnings;
pub mod write;
pub mod xbm;
mod xmp;
