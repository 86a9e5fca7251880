//! PNG files. The `png` crate frames the chunks, but would compress the rows on one thread.

use super::deflate::{self, Part};
use super::options::Options;
use super::rows::Rows;
use crate::format::tiff::{Description, Text};
use crate::format::{exif, png::header};
use crate::limits::zeroed;
use crate::machine::vectorized;
use crate::{PictureRef, Result};
use png::text_metadata::{ITXtChunk, TEXtChunk};
use png::{BitDepth, ColorType, Info};
use std::io::Write;

const FILTER_UP: u8 = 2;
const FILTER_PAETH: u8 = 4;

pub fn write(out: &mut dyn Write, picture: PictureRef, options: &Options) -> Result<()> {
    use ColorType::{Grayscale, GrayscaleAlpha, Rgb, Rgba};
    let depth = BitDepth::from_u8(picture.depth() as u8).expect("PNG has each depth");
    let metadata = options.metadata(picture);
    let mut info = header((picture.height(), picture.width()), depth, &metadata, false);
    info.color_type = [Grayscale, GrayscaleAlpha, Rgb, Rgba][picture.channels() - 1];
    if let Some(description) = metadata.description() {
        info.exif_metadata = exif::write(&metadata).map(Into::into);
        add_texts(&mut info, &description);
    }
    let pieces = compress(picture)?;
    let mut writer = png::Encoder::with_info(out, info)?.write_header()?;
    pieces.iter().try_for_each(|piece| writer.write_chunk(png::chunk::IDAT, piece))?;
    Ok(writer.finish()?)
}

/// Many programs read these, and not Exif.
fn add_texts(info: &mut Info, description: &Description) {
    let texts = Text::ALL.map(|which| (which.keyword(), description.text(which)));
    let date = (Description::CREATION_KEYWORD, description.taken().map(|date| date.to_string()));
    for (keyword, text) in texts.into_iter().chain([date]) {
        match text {
            Some(text) if text.is_ascii() => {
                info.uncompressed_latin1_text.push(TEXtChunk::new(keyword, text));
            }
            Some(text) => info.utf8_text.push(ITXtChunk::new(keyword, text)),
            None => {}
        }
    }
}

/// The pieces of the zlib stream of a picture's filtered rows, which PDF takes too.
pub fn compress(picture: PictureRef) -> Result<Vec<Vec<u8>>> {
    let rows = Rows::of(picture)?;
    let stride = rows.stride;
    let parts = rows.compress_bands(rows.band_height(), &|offset, band| {
        let first_above = match offset.checked_sub(stride) {
            Some(start) => rows.in_light(&rows.bytes[start..offset]),
            None => vec![0; stride].into(),
        };
        let (light, mut above) = (rows.in_light(band), &*first_above);
        let mut filtered = zeroed::<u8>(band.len() + band.len() / stride)?;
        for (row, target) in light.chunks_exact(stride).zip(filtered.chunks_exact_mut(1 + stride)) {
            match picture {
                PictureRef::Bitmap(_) => filter_up(row, above, target),
                _ => vectorized!(filter_paeth(row, above, rows.pixel_bytes(), target)),
            }
            above = row;
        }
        Part::of(&filtered, offset + band.len() == rows.bytes.len())
    })?;
    Ok(deflate::join(parts))
}

/// `target` gets the number of the filter, and then how each byte differs from its prediction.
fn filter_up(row: &[u8], above: &[u8], target: &mut [u8]) {
    target[0] = FILTER_UP;
    for ((target, byte), above) in target[1..].iter_mut().zip(row).zip(above) {
        *target = byte.wrapping_sub(*above);
    }
}

#[inline(always)]
fn filter_paeth(row: &[u8], above: &[u8], pixel_bytes: usize, target: &mut [u8]) {
    // With nothing to its left, a pixel is predicted by the one above.
    filter_up(&row[..pixel_bytes], above, target);
    target[0] = FILTER_PAETH;
    let bytes = target[1 + pixel_bytes..].iter_mut().zip(&row[pixel_bytes..]);
    let neighbours = row.iter().zip(&above[pixel_bytes..]).zip(above);
    for ((target, byte), ((&left, &up), &corner)) in bytes.zip(neighbours) {
        let [down, across] = [up, left].map(|it| i16::from(it) - i16::from(corner));
        let (from_left, from_up, from_corner) = (down.abs(), across.abs(), (down + across).abs());
        let other = if from_up <= from_corner { up } else { corner };
        *target =
            byte.wrapping_sub(if from_left <= from_up.min(from_corner) { left } else { other });
    }
}
