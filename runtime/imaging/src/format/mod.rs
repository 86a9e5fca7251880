//! Image files. Every error names its file, and a write that fails leaves the old file whole.

mod colour_spaces;
mod contained;
pub mod date;
mod exif;
pub mod file;
mod full_colour;
mod jbig;
pub mod jpeg;
mod kind;
mod lzw;
pub mod netpbm;
mod palette;
pub mod patent;
pub mod png;
mod png_chunks;
mod png_repair;
mod profile;
pub mod read;
pub(crate) mod samples;
mod stored;
pub mod thumbnail;
pub mod tiff;
mod version;
pub mod warnings;
pub mod write;
pub mod xbm;
mod xmp;
