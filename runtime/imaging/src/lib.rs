//! Bitmaps, greymaps, pixmaps and their file formats. Nothing here knows of Scheme.
//!
//! Rows and columns count from 0 at the top left, and the row always comes first. In a bitmap 1
//! is black, and in a greymap 255 is, but in a pixmap 0 is. Bad arguments and bad files give an
//! [`Error`].

mod bitmap;
pub mod document;
pub mod edit;
mod error;
pub mod fax;
pub mod filter;
pub mod format;
mod geometry;
mod greymap;
mod limits;
mod machine;
mod metadata;
mod packing;
mod picture;
mod pixmap;
mod scaling;

pub use bitmap::{Bitmap, Connectivity};
pub use error::{Cause, Error, Result};
pub use geometry::Region;
pub use greymap::Greymap;
pub use limits::{DEFAULT_PIXEL_LIMIT, MAX_SIDE, limit_bytes_with, pixel_limit, set_pixel_limit};
pub use machine::allow_avx2;
pub use metadata::Metadata;
pub use picture::{Colour, Picture, PictureRef, Raster};
pub use pixmap::{Pixmap, Sample};
pub use scaling::Factor;
