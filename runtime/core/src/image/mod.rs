//! The primitives behind `(caper image)`: thin bindings to the imaging crate.

mod arguments;
pub mod bitmap;
mod classes;
pub mod components;
pub mod console;
pub mod fields;
pub mod files;
pub mod greymap;
pub mod pages;

use caper_imaging::Error as Fault;

use crate::error::{Error, ErrorKind};

/// What the imaging crate returns. A primitive may return it as it is.
type Attempt<T> = caper_imaging::Result<T>;

impl From<Fault> for Error {
    #[cold]
    fn from(fault: Fault) -> Error {
        let kind = if fault.file.is_some() { ErrorKind::File } else { ErrorKind::General };
        Error::new(kind, fault.to_string(), &[])
    }
}
