//! The primitives behind `(caper image)`: thin bindings to the imaging crate.

pub mod any;
pub mod arguments;
pub mod bitmap;
pub mod classes;
pub mod components;
pub mod files;
pub mod greymap;
pub mod metadata;
pub mod pages;
pub mod warnings;

use caper_imaging::Error as Fault;
use caper_kernel::error::{Error, ErrorKind, Result};

use self::classes::Image;

/// What the imaging crate returns.
type Attempt<T> = caper_imaging::Result<T>;

/// Turns the imaging crate's failure into a Scheme error.
pub fn checked<T>(attempt: Attempt<T>) -> Result<T> {
    attempt.map_err(explain)
}

/// The same, for an operation that makes an image.
pub fn made<T>(attempt: Attempt<T>) -> Result<Image<T>> {
    checked(attempt).map(Image)
}

/// The same, for one that may find no image to make.
fn found<T>(attempt: Attempt<Option<T>>) -> Result<Option<Image<T>>> {
    Ok(checked(attempt)?.map(Image))
}

#[cold]
fn explain(fault: Fault) -> Error {
    let kind = if fault.file.is_some() { ErrorKind::File } else { ErrorKind::General };
    Error::new(kind, fault.to_string(), &[])
}
