//! Reads a picture file with the imaging crate's decoders, if its size is one that a canvas may have.

use std::path::Path;

use caper_imaging::format::read::Plain;
use caper_imaging::{Cause, Pixmap};

use super::{Fallible, cause};
use crate::canvas::checked_size;

/// Gives red, green, blue and opacity.
pub(super) fn read(path: &Path) -> Fallible<Pixmap<u8>> {
    let file = Plain::open(path).map_err(explain)?;
    let file = file.ok_or("it is not a PNG, JPEG, GIF or BMP picture")?;
    let (height, width) = file.size().map_err(explain)?;
    checked_size(width as f64, height as f64).map_err(unusual)?;
    Ok(file.decode().and_then(|picture| picture.view().to_pixmap(4)).map_err(explain)?)
}

fn explain(error: caper_imaging::Error) -> String {
    match error.cause {
        Cause::Truncated => unusual("it ends too soon, as a truncated file does"),
        Cause::Format(fault) => unusual(fault),
        _ => cause(error),
    }
}

fn unusual(reason: impl std::fmt::Display) -> String {
    format!("the picture is damaged or unusual: {reason}")
}
