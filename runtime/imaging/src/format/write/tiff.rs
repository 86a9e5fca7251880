//! A picture of any kind as a TIFF page, in strips that are compressed on threads.

use super::options::{Compression, Options};
use super::rows::Rows;
use super::{check_size, deflate, jpeg};
use crate::format::jpeg::{Subsampling, encode as encode_jpeg};
use crate::format::tiff::field::Field;
use crate::format::tiff::tag::{self, kind};
use crate::format::tiff::writer::{EncodedPage, Scheme, Shape};
use crate::limits::copied;
use crate::{Error, PictureRef, Raster, Result, fax};
use std::borrow::Cow;
use std::io::Write;

const WHITE_IS_ZERO: u16 = 0;
const BLACK_IS_ZERO: u16 = 1;
const RGB: u16 = 2;
const YCBCR: u16 = 6;

/// One page needs no draft, so uncompressed samples go straight from the picture to the file.
pub fn write(out: &mut dyn Write, picture: PictureRef, options: &Options) -> Result<()> {
    encode(picture, options, Compression::None)?.write_alone(out)
}

/// `usual` is the compression of a greymap or a pixmap, if the options name none.
pub fn encode<'a>(
    picture: PictureRef<'a>,
    options: &Options,
    usual: Compression,
) -> Result<EncodedPage<'a>> {
    let mut page = match (picture, options.compression.unwrap_or(usual)) {
        (PictureRef::Bitmap(bitmap), _)
            if matches!(options.compression, None | Some(Compression::Jpeg)) =>
        {
            let shape = shape(picture, Scheme::Group4, WHITE_IS_ZERO, picture.height());
            EncodedPage::new(shape, vec![fax::encode_group4(bitmap).into()])
        }
        (_, Compression::None) => lossless(picture, Scheme::None)?,
        (_, Compression::Deflate) => lossless(picture, Scheme::Deflate)?,
        (_, Compression::Lzw) => lossless(picture, Scheme::Lzw)?,
        (_, Compression::Jpeg) => in_jpeg(picture, options)?,
    };
    page.describe(&options.metadata(picture));
    Ok(page)
}

fn shape(picture: PictureRef, scheme: Scheme, photometric: u16, strip_height: usize) -> Shape {
    let (height, width) = (picture.height(), picture.width());
    let (channels, depth) = (picture.channels(), picture.depth());
    Shape { height, width, channels, depth, scheme, photometric, strip_height }
}

fn lossless(picture: PictureRef, scheme: Scheme) -> Result<EncodedPage> {
    const UNASSOCIATED_ALPHA: u16 = 2;
    const DIFFERENCES: u16 = 2;
    let rows = Rows::of(picture)?;
    let photometric = match picture.channels() {
        _ if rows.counts_ink() => WHITE_IS_ZERO,
        1 | 2 => BLACK_IS_ZERO,
        _ => RGB,
    };
    let strip_height = rows.band_height();
    let is_predicted = scheme != Scheme::None && picture.depth() > 1;
    let strips = match (scheme, &rows.bytes) {
        (Scheme::None, Cow::Borrowed(bytes)) => {
            bytes.chunks(strip_height * rows.stride).map(Cow::from).collect()
        }
        _ => rows.compress_bands(strip_height, &|_, strip| {
            let strip = if is_predicted { differences(&rows, strip)? } else { copied(strip)? };
            Ok(Cow::from(match scheme {
                Scheme::Deflate => deflate::compress(&strip)?,
                Scheme::Lzw => lzw(&strip)?,
                _ => strip.into_vec(),
            }))
        })?,
    };
    let mut page = EncodedPage::new(shape(picture, scheme, photometric, strip_height), strips);
    if is_predicted {
        page.fields.push(Field::short(tag::PREDICTOR, DIFFERENCES));
    }
    if picture.channels().is_multiple_of(2) {
        page.fields.push(Field::short(tag::EXTRA_SAMPLES, UNASSOCIATED_ALPHA));
    }
    Ok(page)
}

/// How each sample differs from that of the pixel to its left.
fn differences(rows: &Rows, strip: &[u8]) -> Result<Box<[u8]>> {
    let mut result = copied(strip)?;
    for (row, target) in strip.chunks(rows.stride).zip(result.chunks_mut(rows.stride)) {
        let target = &mut target[rows.pixel_bytes()..];
        if rows.picture.depth() == 8 {
            target.iter_mut().zip(row).for_each(|(it, left)| *it = it.wrapping_sub(*left));
            continue;
        }
        for (it, left) in target.as_chunks_mut().0.iter_mut().zip(row.as_chunks().0) {
            *it = u16::from_le_bytes(*it).wrapping_sub(u16::from_le_bytes(*left)).to_le_bytes();
        }
    }
    Ok(result)
}

fn lzw(bytes: &[u8]) -> Result<Vec<u8>> {
    let mut encoder = weezl::encode::Encoder::with_tiff_size_switch(weezl::BitOrder::Msb, 8);
    encoder.encode(bytes).map_err(|error| Error::format(error.to_string()))
}

/// Each strip is a whole JPEG stream.
fn in_jpeg(picture: PictureRef, options: &Options) -> Result<EncodedPage<'static>> {
    /// A strip holds whole rows of blocks, and enough of them that its tables add little.
    const ROW_MULTIPLE: usize = 64;
    check_size(picture, "TIFF with JPEG compression", jpeg::MOST_SIDE)?;
    let settings = jpeg::settings(options);
    jpeg::with_samples(picture, |picture, raster| {
        let rows = Rows::of(picture)?;
        let strip_height = rows.band_height().next_multiple_of(ROW_MULTIPLE).min(raster.height);
        let strips = rows.compress_bands(strip_height, &|_, samples| {
            let strip = Raster { height: samples.len() / rows.stride, samples, ..raster };
            encode_jpeg(strip, &settings).map(Cow::from)
        })?;
        let photometric = if raster.channels == 1 { BLACK_IS_ZERO } else { YCBCR };
        let mut page =
            EncodedPage::new(shape(picture, Scheme::Jpeg, photometric, strip_height), strips);
        if photometric == YCBCR {
            let step = if settings.subsampling == Subsampling::Half { 2 } else { 1 };
            let ranges = [0, 1, 255, 1, 128, 1, 255, 1, 128, 1, 255, 1];
            page.fields.push(Field::new(tag::YCBCR_SUBSAMPLING, kind::SHORT, &[step, step]));
            page.fields.push(Field::new(tag::REFERENCE_BLACK_WHITE, kind::RATIONAL, &ranges));
        }
        Ok(page)
    })
}
