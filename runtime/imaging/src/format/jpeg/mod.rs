//! JPEG streams, in TIFF pages and in picture files.
//!
//! The `zune-jpeg` crate decodes them. When it is strict it refuses harmless oddities, and otherwise
//! it makes up missing data in silence. So it gets a tidied copy of the stream, strictly at first.

mod encode;
mod header;
pub(crate) mod segments;
mod stream;

pub use encode::{Settings, Subsampling, encode};
pub use header::{Header, header};

use self::segments::{Frame, marker};
use self::stream::Stream;
use super::colour_spaces::YCbCr;
use super::samples::faded;
use super::stored::Stored;
use crate::limits::{claimed_size, zeroed};
use crate::{Cause, Error, Greymap, Metadata, Picture, Pixmap, Result};
use std::io::Cursor;
use std::ops::Range;
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::{colorspace::ColorSpace, options::DecoderOptions};

/// The warning for an image that `is_damaged`.
pub const DAMAGE: &str = "some of its JPEG data is damaged or missing";

/// Grey, in any colour space.
pub(crate) const MISSING_SAMPLE: u8 = 128;

pub struct Image {
    pub height: usize,
    pub width: usize,
    pub components: usize,
    /// Each pixel's components, in the colour space that they were stored in.
    pub samples: Box<[u8]>,
    /// The stream has its end, but some pixels were made up.
    pub is_damaged: bool,
    /// Without an end marker, a loss of the last few bytes cannot be ruled out.
    pub has_end: bool,
    /// Whether its own markers say that the first three components are YCbCr.
    is_ycbcr: bool,
}

fn damaged() -> Error {
    Error::format("the JPEG data is damaged")
}

/// `accept` sees the height and width before memory is taken for them. A stream that stops in the
/// middle of its data is an error.
pub fn decode<E: From<Error>>(
    bytes: &[u8],
    accept: impl FnOnce(usize, usize) -> std::result::Result<(), E>,
) -> std::result::Result<Image, E> {
    let stream = Stream::parse(bytes)?;
    accept(stream.frame.height, stream.frame.width)?;
    Ok(decode_stream(&stream)?)
}

fn decode_stream(stream: &Stream) -> Result<Image> {
    let frame = &stream.frame;
    if frame.depth != 8 {
        return Err(Error::format(format!("JPEG samples of {} bits cannot be read", frame.depth)));
    }
    claimed_size(frame.height as u64, frame.width as u64)?;
    if !stream.has_end && (stream.is_progressive || !stream.has_all_scans()) {
        return Err(Cause::Truncated.into());
    }
    if !stream.could_fill_frame() {
        return Err(if stream.has_end { damaged() } else { Cause::Truncated.into() });
    }
    let mut image = if stream.is_progressive {
        decode_scans(stream, frame, 0..stream.scans.len())?
    } else if frame.components.iter().all(|it| stream.scans[0].has_component(it.id)) {
        decode_scans(stream, frame, 0..1)?
    } else {
        decode_scan_by_scan(stream)?
    };
    image.is_damaged |= !stream.has_all_scans();
    Ok(image)
}

/// The crate misplaces the blocks of a subsampled image whose components have scans of their own.
/// Each such scan is a whole image, of its components' size.
fn decode_scan_by_scan(stream: &Stream) -> Result<Image> {
    let whole = &stream.frame;
    let mut image = Image::grey(whole, stream)?;
    for (index, scan) in stream.scans.iter().enumerate().take(image.components) {
        let (places, components): (Vec<usize>, _) = whole
            .components
            .iter()
            .copied()
            .enumerate()
            .filter(|it| scan.has_component(it.1.id))
            .unzip();
        let mut frame = Frame { components, ..*whole };
        let ((across, down), (most_across, most_down)) = (frame.most_blocks(), whole.most_blocks());
        frame.height = (whole.height * down).div_ceil(most_down);
        frame.width = (whole.width * across).div_ceil(most_across);
        let part = decode_scans(stream, &frame, index..index + 1)?;
        for (at, pixel) in image.samples.chunks_exact_mut(image.components).enumerate() {
            let rows = neighbours(at / whole.width, (down, most_down), part.height);
            let cols = neighbours(at % whole.width, (across, most_across), part.width);
            for (component, &place) in places.iter().enumerate() {
                let sample = |row: usize, col: usize| {
                    f32::from(part.samples[(row * part.width + col) * part.components + component])
                };
                pixel[place] = (blend(rows, |row| blend(cols, |col| sample(row, col))) + 0.5) as u8;
            }
        }
        image.is_damaged |= part.is_damaged;
    }
    Ok(image)
}

/// The two of `count` samples between which a pixel lies, and how far it is from the first, on an
/// axis that has `samples` to so many `pixels`.
fn neighbours(
    pixel: usize,
    (samples, pixels): (usize, usize),
    count: usize,
) -> (usize, usize, f32) {
    let position = ((pixel as f32 + 0.5) * samples as f32 / pixels as f32 - 0.5).max(0.0);
    let first = (position as usize).min(count - 1);
    (first, (first + 1).min(count - 1), position.fract())
}

fn blend((first, second, share): (usize, usize, f32), value: impl Fn(usize) -> f32) -> f32 {
    value(first) * (1.0 - share) + value(second) * share
}

fn decode_scans(stream: &Stream, frame: &Frame, scans: Range<usize>) -> Result<Image> {
    /// The decoder reads this far ahead of what it uses.
    const LOOKAHEAD: [u8; 8] = [0; 8];
    const END: [u8; 2] = [0xFF, marker::END];
    let (across, down) = frame.most_blocks();
    let first = frame.components.first().ok_or_else(damaged)?;
    if frame.components.len() > 1 && (first.blocks != (across, down) || across == 3) {
        return Err(Error::format("JPEG with its kind of subsampling cannot be read"));
    }
    let mut image = Image::grey(frame, stream)?;
    let mut bytes = stream.rebuild(frame, scans)?;
    let length = bytes.len();
    // After an end marker the decoder would make up what it lacks, but it needs one to know that a
    // progressive image has no more scans.
    bytes.extend(if stream.is_progressive { &END[..] } else { &LOOKAHEAD });
    image.is_damaged = run_decoder(&bytes, image.components, true, &mut image.samples).is_none();
    if image.is_damaged {
        if !stream.has_end {
            return Err(Cause::Truncated.into());
        }
        bytes.splice(length.., END);
        run_decoder(&bytes, image.components, false, &mut image.samples).ok_or_else(damaged)?;
    }
    Ok(image)
}

fn run_decoder(stream: &[u8], components: usize, strict: bool, samples: &mut [u8]) -> Option<()> {
    // When strict, it knows no image of two components.
    let options = DecoderOptions::default()
        .set_strict_mode(strict && components != 2)
        .set_max_width(u16::MAX.into())
        .set_max_height(u16::MAX.into());
    let mut decoder = JpegDecoder::new_with_options(Cursor::new(stream), options);
    decoder.decode_headers().ok()?;
    let stored = if components == 2 { ColorSpace::LumaA } else { decoder.input_colorspace()? };
    decoder.set_options(options.jpeg_set_out_colorspace(stored));
    decoder.decode_into(samples).ok()
}

impl Image {
    fn grey(frame: &Frame, stream: &Stream) -> Result<Image> {
        let (height, width, components) = (frame.height, frame.width, frame.components.len());
        let mut samples = zeroed::<u8>(height * width * components)?;
        samples.fill(MISSING_SAMPLE);
        let Stream { has_end, is_ycbcr, .. } = *stream;
        Ok(Image { height, width, components, samples, is_damaged: false, has_end, is_ycbcr })
    }

    /// Each pixel's red, green and blue, by the stream's own account of its colours.
    pub fn colours(&self) -> impl Iterator<Item = [u8; 3]> {
        let space = YCbCr::new(None, None);
        self.samples.chunks_exact(self.components).map(move |pixel| match *pixel {
            [y, cb, cr] if self.is_ycbcr => space.to_rgb([y, cb, cr]),
            [red, green, blue] => [red, green, blue],
            // Files of four inks store each inverted, as Photoshop's did.
            [y, cb, cr, key] if self.is_ycbcr => {
                space.to_rgb([y, cb, cr]).map(|it| faded(!it, key))
            }
            [cyan, magenta, yellow, key] => [cyan, magenta, yellow].map(|it| faded(it, key)),
            _ => [pixel[0]; 3],
        })
    }
}

/// The picture in a JPEG file, with each side divided by `shrink`, which is 1, 2, 4 or 8, and rounded up.
pub(crate) fn read(bytes: &[u8], shrink: usize) -> Result<Stored> {
    let Header { dpi, exif, profile, .. } = header(bytes)?;
    let image = decode(bytes, |_, _| Result::Ok(()))?;
    let is_cmyk = image.components == 4;
    let (channels, samples): (usize, Vec<u8>) = match image.components {
        1 => (1, image.samples.to_vec()),
        4 => {
            let space = YCbCr::new(None, None);
            let inks = |&[a, b, c, key]: &[u8; 4]| {
                let [a, b, c] = if image.is_ycbcr { space.to_rgb([a, b, c]) } else { [!a, !b, !c] };
                [a, b, c, !key]
            };
            (4, image.samples.as_chunks().0.iter().flat_map(inks).collect())
        }
        _ => (3, image.colours().flatten().collect()),
    };
    let (height, width) = (image.height.div_ceil(shrink), image.width.div_ceil(shrink));
    let rows = samples.chunks(image.width * channels).step_by(shrink);
    let samples = rows.flat_map(|row| row.chunks(channels).step_by(shrink).flatten()).copied();
    let mut picture: Picture = if channels == 1 {
        let mut greymap = Greymap::new(height, width)?;
        greymap.levels_mut().iter_mut().zip(samples).for_each(|(level, light)| *level = !light);
        greymap.into()
    } else {
        Pixmap::from_samples(height, width, channels, samples.collect())?.into()
    };
    if let Some([xres, yres]) = dpi {
        *picture.metadata_mut() =
            Metadata::with_resolution(xres / shrink as f64, yres / shrink as f64);
    }
    let flaw = image.is_damaged.then(|| DAMAGE.to_string());
    Ok(Stored { exif, profile, is_cmyk, flaw, ..picture.into() })
}
