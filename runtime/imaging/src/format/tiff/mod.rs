//! TIFF files, read as libtiff reads them, with the flaws that scanners and fax servers leave. The
//! `tiff` crate refuses those flaws, lacks Group 3 and old-style JPEG, and cannot add to a file.
//!
//! A `chain` of links leads to each `directory` of tags. The tags make a `page`, whose `pixels` lie
//! in chunks. A chunk goes through its `compression`, then becomes `numbers`, and then a `colour`.

mod append;
mod bands;
mod chain;
mod colour;
mod compression;
pub(super) mod description;
pub(super) mod directory;
pub(super) mod field;
mod flaws;
mod index;
mod layout;
mod log_luminance;
mod numbers;
mod old_jpeg;
pub(super) mod page;
mod pictures;
mod pixels;
mod reader;
pub(super) mod tag;
pub(super) mod writer;

pub use append::append_bitmap;
pub(crate) use description::decoded;
pub use description::{Description, Text};
pub(crate) use layout::TiffFile;
pub(crate) use pictures::Pictures;
pub use reader::Reader;
pub(crate) use writer::{EncodedPage, Scheme};
pub use writer::{Writer, write_bitmap, write_greymap};

use crate::Error;

fn damaged(fault: impl std::fmt::Display) -> Error {
    Error::format(format!("the TIFF file is damaged: {fault}"))
}

fn unsupported(feature: impl std::fmt::Display) -> Error {
    Error::format(format!("a TIFF page with {feature} cannot be read"))
}
