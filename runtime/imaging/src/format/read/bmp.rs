//! BMP files of Windows and OS/2: with a palette, plain or in runs, or with colours in the bits that
//! masks select.

use super::{Kind, little_endian};
use crate::format::palette::{Palette, index_in};
use crate::format::png::to_dpi;
use crate::format::samples::{Colour, PixelFormat, Transparency};
use crate::format::stored::{Header, Stored};
use crate::limits::{claimed_size, zeroed};
use crate::{Cause, Error, Metadata, Result};

const FILE_HEADER_SIZE: usize = 14;
/// OS/2's first header, whose sides have 16 bits and whose palette has 3 bytes to a colour.
const CORE_SIZE: usize = 12;
const INFO_SIZE: usize = 40;

const PLAIN: usize = 0;
const RUNS_OF_8: usize = 1;
const RUNS_OF_4: usize = 2;
const MASKED: usize = 3;
const MASKED_WITH_ALPHA: usize = 6;

/// For red, green, blue and alpha.
type Masks = [usize; 4];
const BYTE_MASKS: Masks = [0xff_0000, 0xff00, 0xff, 0];

enum Pixels {
    Indexed(PixelFormat),
    Masked(Masks),
}

struct Bmp<'a> {
    header: Header,
    top_first: bool,
    depth: usize,
    is_in_runs: bool,
    pixels: Pixels,
    data: &'a [u8],
}

pub fn header(file: &[u8]) -> Result<Header> {
    Ok(Bmp::parse(file)?.header)
}

pub fn read(file: &[u8]) -> Result<Stored> {
    let bmp = Bmp::parse(file)?;
    let Header { height, width, kind, .. } = bmp.header;
    claimed_size(height as u64, width as u64)?;
    let indices;
    let (rows, stride) = if bmp.is_in_runs {
        indices = bmp.expand_runs()?;
        (&indices[..], width)
    } else {
        let stride = (width * bmp.depth).div_ceil(32) * 4;
        // The last row needs no padding.
        let length = stride * (height - 1) + (width * bmp.depth).div_ceil(8);
        (bmp.data.get(..length).ok_or(Cause::Truncated)?, stride)
    };
    let picture = kind.build((height, width), &mut |bytes| {
        let target_bytes = width * kind.pixel_bytes();
        for (at, stored) in rows.chunks(stride).enumerate() {
            let row = if bmp.top_first { at } else { height - 1 - at };
            bmp.convert(stored, &mut bytes[row * target_bytes..][..target_bytes]);
        }
        // Many programs declare alpha and leave it all 0.
        if kind.channels() == 4 && bytes.iter().skip(3).step_by(4).all(|&alpha| alpha == 0) {
            bytes.iter_mut().skip(3).step_by(4).for_each(|alpha| *alpha = u8::MAX);
        }
        Ok(())
    })?;
    Ok(bmp.header.with(picture))
}

impl Bmp<'_> {
    fn parse(file: &[u8]) -> Result<Bmp<'_>> {
        /// Several times that of the latest version.
        const LARGEST_SIZE: usize = 1024;
        let part = |at: usize, length: usize| file.get(at..at + length).ok_or(Cause::Truncated);
        let size = little_endian(part(FILE_HEADER_SIZE, 4)?);
        if !(CORE_SIZE..=LARGEST_SIZE).contains(&size) {
            return Err(Error::format("the BMP file is damaged: its header is of no known kind"));
        }
        let info = part(FILE_HEADER_SIZE, size)?;
        // Later headers only add fields, so one that is missing has its default of 0.
        let field = |at: usize, length: usize| info.get(at..at + length).map_or(0, little_endian);
        let (across, up, depth, colour_size) = match size {
            CORE_SIZE => (field(4, 2) as i32, field(6, 2) as i32, field(10, 2), 3),
            _ => (field(4, 4) as i32, field(8, 4) as i32, field(14, 2), 4),
        };
        let (coding, mut end) = (field(16, 4), FILE_HEADER_SIZE + size);
        let masks = match (coding, depth) {
            (PLAIN, 1 | 2 | 4 | 8) | (RUNS_OF_8, 8) | (RUNS_OF_4, 4) => None,
            (PLAIN, 16) => Some([0x7c00, 0x3e0, 0x1f, 0]),
            (PLAIN, 24 | 32) => Some(BYTE_MASKS),
            (MASKED | MASKED_WITH_ALPHA, 16 | 24 | 32) => {
                // They follow a short header, where a long one has them.
                let count = if coding == MASKED && size < INFO_SIZE + 16 { 3 } else { 4 };
                let listed = part(FILE_HEADER_SIZE + INFO_SIZE, 4 * count)?;
                end = end.max(FILE_HEADER_SIZE + INFO_SIZE + listed.len());
                Some([0, 4, 8, 12].map(|at| listed.get(at..at + 4).map_or(0, little_endian)))
            }
            _ => {
                return Err(Error::format(format!(
                    "a BMP file of {depth} bits with compression {coding} cannot be read"
                )));
            }
        };
        let colours = match field(32, 4) {
            _ if masks.is_some() => 0,
            0 => 1 << depth,
            stated => stated.min(256),
        };
        // Some writers leave the palette out of the pixels' offset, or the offset out altogether.
        let stated_start = little_endian(part(10, 4)?);
        let start = if stated_start > end { stated_start } else { end + colours * colour_size };
        let listed = part(end, start - end)?.chunks_exact(colour_size);
        let is_in_runs = matches!(coding, RUNS_OF_8 | RUNS_OF_4);
        let (kind, pixels) = match masks {
            Some(masks) => {
                (Kind::of(if masks[3] == 0 { 3 } else { 4 }, false), Pixels::Masked(masks))
            }
            None => {
                let palette = Palette::new(depth, listed.map(|it| [it[2], it[1], it[0], u8::MAX]));
                let format = PixelFormat {
                    depth: if is_in_runs { 8 } else { depth },
                    samples: 1,
                    colour: Colour::Palette(palette),
                    transparency: Transparency::Opaque,
                };
                (format.kind(), Pixels::Indexed(format))
            }
        };
        let [xres, yres] = [24, 28].map(|at| to_dpi((field(at, 4) as i32).max(0) as u32));
        // One that cannot be read is empty, which counts as damaged.
        let profile = (info.get(56..60) == Some(b"DEBM")).then(|| {
            part(FILE_HEADER_SIZE + field(112, 4), field(116, 4)).unwrap_or_default().to_vec()
        });
        let header = Header {
            metadata: Metadata::with_resolution(xres, yres),
            profile,
            ..Header::new((up.unsigned_abs() as usize, across.max(0) as usize), kind)
        };
        Ok(Bmp { header, top_first: up < 0, depth, is_in_runs, pixels, data: &file[start..] })
    }

    fn convert(&self, stored: &[u8], target: &mut [u8]) {
        match &self.pixels {
            Pixels::Indexed(format) => format.to_picture(stored, target),
            Pixels::Masked(BYTE_MASKS) if self.depth == 24 => reverse_bytes::<3>(stored, target),
            Pixels::Masked(BYTE_MASKS) if self.depth == 32 => reverse_bytes::<4>(stored, target),
            Pixels::Masked(masks) => {
                let targets = target.chunks_exact_mut(self.header.kind.channels());
                for (pixel, bits) in
                    targets.zip(stored.chunks_exact(self.depth / 8).map(little_endian))
                {
                    pixel.iter_mut().zip(masks).for_each(|(it, &mask)| *it = level_in(bits, mask));
                }
            }
        }
    }

    /// A byte for each pixel. Those that the runs pass over have the first colour.
    fn expand_runs(&self) -> Result<Box<[u8]>> {
        const END_OF_ROW: u8 = 0;
        const END_OF_PICTURE: u8 = 1;
        const MOVE: u8 = 2;
        let ((height, width), depth, mut data) = (self.header.size(), self.depth, self.data);
        let mut indices = zeroed(width * height)?;
        let (mut row, mut col) = (0, 0);
        while (row, col) < (height - 1, width) {
            let code = data.split_off(..2).ok_or(Cause::Truncated)?;
            let (count, source) = match (usize::from(code[0]), code[1]) {
                (0, END_OF_PICTURE) => break,
                (0, END_OF_ROW) => {
                    (row, col) = (row + 1, 0);
                    continue;
                }
                (0, MOVE) => {
                    let by = data.split_off(..2).ok_or(Cause::Truncated)?;
                    (row, col) = (row + usize::from(by[1]), col + usize::from(by[0]));
                    continue;
                }
                (0, count) => {
                    let length = (usize::from(count) * depth).div_ceil(8);
                    let literal = data.split_off(..length).ok_or(Cause::Truncated)?;
                    data = data.get(length % 2..).unwrap_or_default();
                    (count.into(), literal)
                }
                (count, _) => (count, &code[1..]),
            };
            let targets = indices[row * width..][..width].iter_mut().skip(col).take(count);
            for (target, at) in targets.zip((0..source.len() * 8 / depth).cycle()) {
                *target = index_in(source, at, depth);
            }
            col += count;
        }
        Ok(indices)
    }
}

/// From pixels of `N` bytes that start with blue, green and red.
fn reverse_bytes<const N: usize>(stored: &[u8], target: &mut [u8]) {
    let pixels = target.as_chunks_mut().0.iter_mut().zip(stored.as_chunks::<N>().0);
    pixels.for_each(|(rgb, bgr)| *rgb = [bgr[2], bgr[1], bgr[0]]);
}

/// The bits that a mask selects, scaled to a byte.
#[inline]
fn level_in(bits: usize, mask: usize) -> u8 {
    let shift = (mask as u32).trailing_zeros();
    match mask >> shift {
        0 => 0,
        0xff => (bits >> shift) as u8,
        _ => ((bits & mask) * 255 / mask) as u8,
    }
}
