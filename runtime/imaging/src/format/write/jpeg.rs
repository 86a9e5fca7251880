//! JPEG files, and what TIFF and PDF share with them: the settings, and the samples that JPEG takes.

use super::check_size;
use super::options::Options;
use super::rows::{colours, converted};
use crate::format::exif;
use crate::format::jpeg::{self, Settings, Subsampling};
use crate::{PictureRef, Raster, Result};
use std::io::Write;

/// The format has room for 65535, but libjpeg, and so most programs, would refuse the file.
pub const MOST_SIDE: usize = 65500;

pub fn write(out: &mut dyn Write, picture: PictureRef, options: &Options) -> Result<()> {
    check_size(picture, "JPEG", MOST_SIDE)?;
    let metadata = options.metadata(picture);
    let (dpi, exif) = (options.dpi(&metadata), exif::write(&metadata));
    Ok(out.write_all(&encode(picture, &Settings { dpi, exif, ..settings(options) })?)?)
}

/// With no metadata.
pub fn settings(options: &Options) -> Settings {
    /// From here on, what subsampling loses is more than what quantising does.
    const FINE_QUALITY: u8 = 90;
    let usual = Settings::default();
    let quality = options.quality.unwrap_or(usual.quality);
    let is_subsampled = options.subsampling.unwrap_or(quality < FINE_QUALITY);
    let subsampling = if is_subsampled { Subsampling::Half } else { Subsampling::None };
    Settings { quality, subsampling, ..usual }
}

pub fn encode(picture: PictureRef, settings: &Settings) -> Result<Vec<u8>> {
    with_samples(picture, |_, raster| jpeg::encode(raster, settings))
}

/// Calls `encode` with the picture as opaque grey or RGB of 8 bits, and with its samples.
pub fn with_samples<T>(
    picture: PictureRef,
    encode: impl FnOnce(PictureRef, Raster<u8>) -> Result<T>,
) -> Result<T> {
    converted(picture, colours(picture), 8, |picture| match picture {
        PictureRef::Greymap(greymap) => encode(picture, greymap.raster()),
        PictureRef::Pixmap(pixmap) => encode(picture, pixmap.raster()),
        _ => unreachable!("it has 8 bits"),
    })
}
