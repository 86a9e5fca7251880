//! Lossless WebP files, on the `image-webp` crate.

use super::check_size;
use super::options::Options;
use super::rows::{Rows, converted};
use crate::format::exif;
use crate::limits::check_room;
use crate::{Error, PictureRef, Result};
use image_webp::{ColorType, EncodingError, WebPEncoder};
use std::io::Write;

/// The most that libwebp writes, and so that every program reads.
const MOST_SIDE: usize = 16383;
/// The most that the crate takes for each pixel.
const WORKING_BYTES: usize = 10;

pub fn write(out: &mut dyn Write, picture: PictureRef, options: &Options) -> Result<()> {
    use ColorType::{L8, La8, Rgb8, Rgba8};
    check_size(picture, "WebP", MOST_SIDE)?;
    let mut encoder = WebPEncoder::new(out);
    if let Some(exif) = exif::write(&options.metadata(picture)) {
        encoder.set_exif_metadata(exif);
    }
    converted(picture, picture.channels(), 8, |picture| {
        let rows = Rows::of(picture)?;
        let (width, height) = (picture.width() as u32, picture.height() as u32);
        let channels = [L8, La8, Rgb8, Rgba8][picture.channels() - 1];
        check_room(WORKING_BYTES * picture.height() * picture.width())?;
        let outcome = encoder.encode(&rows.in_light(&rows.bytes), width, height, channels);
        outcome.map_err(|error| match error {
            EncodingError::IoError(error) => error.into(),
            other => Error::format(other.to_string()),
        })
    })
}
