//! What the samples of a page's pixel mean: grey, an index in a palette, or a colour in some space.

use super::compression::Compression;
use super::directory::Directory;
use super::flaws::Flaws;
use super::numbers::Numbers;
use super::{damaged, tag, unsupported};
use crate::Result;
use crate::format::colour_spaces::{Lab, YCbCr};
use crate::format::palette::Palette;
use crate::format::samples::{Colour, PixelFormat, Transparency};

const ZERO_IS_WHITE: u64 = 0;
const ZERO_IS_BLACK: u64 = 1;
const RGB: u64 = 2;
const PALETTE: u64 = 3;
const MASK: u64 = 4;
const CMYK: u64 = 5;
const YCBCR: u64 = 6;
const CIE_LAB: u64 = 8;
const ICC_LAB: u64 = 9;

pub struct Colouring {
    /// How the pixels are once any unusual samples have been given 8 or 16 bits.
    pub format: PixelFormat,
    /// How many pixels across and down share their two samples of colour.
    pub subsampling: (usize, usize),
}

impl Colouring {
    pub fn read(
        tags: &Directory,
        compression: &Compression,
        numbers: &Numbers,
        flaws: &mut Flaws,
    ) -> Result<Colouring> {
        let samples = numbers.samples;
        let space = photometric(tags, compression, numbers, flaws);
        let depth = match (numbers.depth, samples) {
            (depth @ (1 | 2 | 4), 1) => depth,
            (..=8, _) => 8,
            _ => 16,
        };
        let mut subsampling = (1, 1);
        let colour = match space {
            ZERO_IS_WHITE | MASK => Colour::grey(depth, true),
            ZERO_IS_BLACK => Colour::grey(depth, false),
            YCBCR | CIE_LAB | ICC_LAB if samples < 3 => Colour::grey(depth, false),
            RGB => Colour::Rgb,
            PALETTE => Colour::Palette(palette(tags, numbers)?),
            CMYK => Colour::Cmyk,
            YCBCR => {
                // A JPEG decoder restores the samples that were left out, except across planes.
                let is_planar = tags.option(tag::PLANAR_CONFIGURATION) == Some(2);
                match compression {
                    Compression::OldJpeg(_) => {}
                    Compression::Jpeg(_) if !is_planar => {}
                    _ => subsampling = self::subsampling(tags)?,
                }
                Colour::YCbCr(Box::new(ycbcr(tags, compression, numbers)))
            }
            CIE_LAB | ICC_LAB => {
                Colour::Lab(Box::new(Lab::new(tags.options(tag::WHITE_POINT), space == CIE_LAB)))
            }
            other => return Err(unsupported(format_args!("photometric interpretation {other}"))),
        };
        if subsampling != (1, 1) && (numbers.depth, samples) != (8, 3) {
            return Err(unsupported("subsampled YCbCr that is not three samples of 8 bits"));
        }
        let transparency =
            match (samples.checked_sub(colour.samples()), tags.option(tag::EXTRA_SAMPLES)) {
                (None, _) => return Err(damaged("a pixel has too few samples for its colours")),
                (Some(1..), Some(1)) => Transparency::Alpha { premultiplied: true },
                // Corel Draw writes 999 for 2.
                (Some(1..), Some(2 | 999)) => Transparency::Alpha { premultiplied: false },
                _ => Transparency::Opaque,
            };
        let format = PixelFormat { depth, samples, colour, transparency };
        Ok(Colouring { format, subsampling })
    }
}

/// The tag's value, or what libtiff takes it to be where it is missing or is known to be misused.
fn photometric(
    tags: &Directory,
    compression: &Compression,
    numbers: &Numbers,
    flaws: &mut Flaws,
) -> u64 {
    let by_samples = if numbers.samples < 3 { ZERO_IS_BLACK } else { RGB };
    let has_palette =
        tags.entry(tag::COLOR_MAP).is_some_and(|map| u128::from(map.count) >= 3 << numbers.depth);
    match (tags.option(tag::PHOTOMETRIC), compression) {
        (_, Compression::LogLuminance) => by_samples,
        (None | Some(RGB), Compression::OldJpeg(_)) => YCBCR,
        (None, Compression::Fax(_) | Compression::Jbig) => ZERO_IS_WHITE,
        (None, _) => {
            flaws.remark("no tag says what its samples mean, so 0 was taken for black");
            by_samples
        }
        (Some(PALETTE), _) if !has_palette && numbers.depth >= 8 => {
            flaws.remark("its palette is missing or too short, so 0 was taken for black");
            by_samples
        }
        (Some(stated), _) => stated,
    }
}

fn palette(tags: &Directory, numbers: &Numbers) -> Result<Palette> {
    const DEEPEST: usize = 16;
    if numbers.depth > DEEPEST || numbers.floating {
        return Err(unsupported("a palette for samples of its kind"));
    }
    let map = tags.numbers(tag::COLOR_MAP, 3 << DEEPEST)?;
    let (colours, listed) = (1 << numbers.depth, map.len() / 3);
    if listed < colours {
        return Err(damaged("its palette is too short"));
    }
    // Entries should have 16 bits, but some writers store 8.
    let shift = if map.iter().all(|&value| value < 256) { 0 } else { 8 };
    let entry = |channel: usize, index: usize| (map[channel * listed + index] >> shift) as u8;
    let colour = |index| [entry(0, index), entry(1, index), entry(2, index), u8::MAX];
    Ok(Palette::new(numbers.depth, (0..colours).map(colour)))
}

pub fn subsampling(tags: &Directory) -> Result<(usize, usize)> {
    match tags.options(tag::YCBCR_SUBSAMPLING).unwrap_or([2.0; 2]).map(|factor| factor as usize) {
        [across @ 1..=4, down @ 1..=4] => Ok((across, down)),
        [across, down] => Err(damaged(format_args!("its subsampling is {across} by {down}"))),
    }
}

fn ycbcr(tags: &Directory, compression: &Compression, numbers: &Numbers) -> YCbCr {
    // Today's JPEG pages follow JFIF, whatever their tags say.
    if matches!(compression, Compression::Jpeg(_)) {
        return YCbCr::new(None, None);
    }
    let reference = tags.options(tag::REFERENCE_BLACK_WHITE).filter(|_| numbers.depth == 8);
    YCbCr::new(tags.options(tag::YCBCR_COEFFICIENTS), reference)
}
