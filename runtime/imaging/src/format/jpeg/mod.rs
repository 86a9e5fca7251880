//! JPEG streams, in TIFF pages and in picture files.
//!
//! The codec is Caper's own. No crate was faster than libjpeg-turbo, and the well-kept ones cannot
//! shrink as they decode, and either refuse harmless oddities or make up missing data in silence.

mod dct;
mod decode;
mod encode;
mod header;
mod iptc;
pub(crate) mod segments;
mod stream;
mod tables;

pub use encode::{Settings, Subsampling, encode};
pub(crate) use header::EXIF_NAME;
pub use header::{Header, header};

use self::decode::{Conversion, Health};
use self::stream::{Stream, lacking};
use super::stored::Stored;
use crate::limits::{claimed_size, zeroed};
use crate::{Cause, Error, Greymap, Picture, Pixmap, Result};

/// The warning for an image that `is_damaged`.
pub(crate) const DAMAGE: &str = "some of its JPEG data is damaged or missing";

/// Grey, in any colour space.
pub(crate) const MISSING_SAMPLE: u8 = 128;

/// A strip or a tile of a TIFF page, whose tags say what its colours mean.
pub(crate) struct Image {
    pub height: usize,
    pub width: usize,
    pub components: usize,
    /// Each pixel's components, in the colour space that they were stored in.
    pub samples: Box<[u8]>,
    /// The stream has its end, but some pixels were made up.
    pub is_damaged: bool,
}

fn damaged() -> Error {
    Error::format("the JPEG data is damaged")
}

/// `accept` sees the height and width before memory is taken for them. A stream that stops in the
/// middle of its data is an error.
pub(crate) fn decode(
    bytes: &[u8],
    accept: impl FnOnce(usize, usize) -> Result<()>,
) -> Result<Image> {
    let stream = Stream::parse(bytes)?;
    accept(stream.frame.height, stream.frame.width)?;
    let (height, width) = checked_size(&stream)?;
    let components = stream.frame.components.len();
    let mut samples = zeroed(height * width * components)?;
    let conversion = Conversion { channels: components, from_ycbcr: false, inverted: [false; 4] };
    let is_damaged = fill(&stream, 1, conversion, &mut samples)? == Health::Damaged;
    Ok(Image { height, width, components, samples, is_damaged })
}

/// The picture in a JPEG file, with each side divided by `shrink` and rounded up. That is 1, 2, 4
/// or 8. The resolution is left as the file has it.
pub(crate) fn read(bytes: &[u8], shrink: usize) -> Result<Stored> {
    let stream = Stream::parse(bytes)?;
    let (height, width) = checked_size(&stream)?;
    if shrink > 1 && stream.is_progressive && !stream.has_end {
        // Shrinking may skip the last scan, and so would not notice a cut in it.
        read(bytes, 1)?;
    }
    let (height, width) = (height.div_ceil(shrink), width.div_ceil(shrink));
    let Header { components, metadata, exif, profile, .. } = Header::of(&stream);
    let (from_ycbcr, is_cmyk) = (stream.is_ycbcr(), components == 4);
    let (health, picture): (Health, Picture) = if components < 3 {
        let mut greymap = Greymap::with_metadata(height, width, metadata)?;
        let conversion = Conversion { channels: 1, from_ycbcr, inverted: [true; 4] };
        (fill(&stream, shrink, conversion, greymap.levels_mut())?, greymap.into())
    } else {
        // Files of four inks store each inverted, as Photoshop's did. Their YCbCr is of the inks.
        let colours = is_cmyk && !from_ycbcr;
        let inverted = [colours, colours, colours, true];
        let mut pixmap = Pixmap::<u8>::zeroed(height, width, components, metadata)?;
        let conversion = Conversion { channels: components, from_ycbcr, inverted };
        (fill(&stream, shrink, conversion, pixmap.samples_mut())?, pixmap.into())
    };
    let flaw = if !stream.has_end {
        Some("its end is missing, so its last few pixels may be wrong")
    } else {
        (health != Health::Sound).then_some(DAMAGE)
    };
    Ok(Stored { exif, profile, is_cmyk, flaw: flaw.map(String::from), ..picture.into() })
}

/// The height and width, unless it is plain that the stream cannot be decoded.
fn checked_size(stream: &Stream) -> Result<(usize, usize)> {
    let frame = &stream.frame;
    if frame.depth != 8 {
        return Err(Error::format(format!("JPEG samples of {} bits cannot be read", frame.depth)));
    }
    let size = claimed_size(frame.height as u64, frame.width as u64)?;
    if !stream.has_end && !stream.has_all_scans() {
        return Err(Cause::Truncated.into());
    }
    if stream.could_fill_frame() { Ok(size) } else { Err(lacking(stream.has_end)) }
}

fn fill(
    stream: &Stream,
    shrink: usize,
    conversion: Conversion,
    pixels: &mut [u8],
) -> Result<Health> {
    match decode::decode(stream, shrink, conversion, pixels)? {
        Health::Damaged if !stream.has_end => Err(Cause::Truncated.into()),
        health => Ok(if stream.has_all_scans() { health } else { Health::Damaged }),
    }
}
