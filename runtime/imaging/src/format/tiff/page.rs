//! What a directory's tags say about a page, checked so that decoding can trust it.

use super::colour::Colouring;
use super::compression::{Compression, Packing};
use super::description::Description;
use super::directory::Directory;
use super::flaws::Flaws;
use super::numbers::Numbers;
use super::{damaged, tag, unsupported};
use crate::geometry::Orientation;
use crate::limits::claimed_size;
use crate::{Metadata, Result};
use std::sync::Arc;

const CENTIMETRES_PER_INCH: f64 = 2.54;

/// A tile, or a strip as wide as the page.
#[derive(Clone, Copy, PartialEq)]
pub struct Chunk {
    pub offset: u64,
    /// As the directory states it, which may be wrongly. Writers that cannot seek leave it 0.
    pub length: u64,
}

/// Sizes and resolutions are those of the stored image, before it is turned upright.
pub struct Page {
    pub height: usize,
    pub width: usize,
    pub orientation: Orientation,
    pub metadata: Metadata,
    pub compression: Compression,
    pub low_bit_first: bool,
    pub numbers: Numbers,
    pub colouring: Colouring,
    /// 1, or the number of samples in a pixel if each has chunks of its own.
    pub planes: usize,
    pub chunk_height: usize,
    pub chunk_width: usize,
    pub chunks: Vec<Chunk>,
    pub directory_offset: u64,
    pub file_length: u64,
    /// Those of its tags.
    pub flaws: Flaws,
}

impl Page {
    pub fn describe(tags: &Directory) -> Result<Page> {
        let mut flaws = Flaws::default();
        let (height, width) = size(tags)?;
        let (height, width) = claimed_size(height, width)?;
        let (mut chunk_height, chunk_width) = chunk_size(tags, height, width)?;
        let mut compression = Compression::read(tags)?;
        let numbers = Numbers::read(tags, &compression)?;
        let colouring = Colouring::read(tags, &compression, &numbers, &mut flaws)?;
        let mut planes = match tags.option(tag::PLANAR_CONFIGURATION) {
            Some(2) => colouring.format.samples,
            _ => 1,
        };
        let count = planes * height.div_ceil(chunk_height) * width.div_ceil(chunk_width);
        let mut chunks = chunks(tags, count)?;
        match &mut compression {
            // Its strips are pieces of one stream, and its planes the scans of that stream.
            Compression::OldJpeg(jpeg) if tags.entry(tag::TILE_WIDTH).is_none() => {
                jpeg.take_strips(&mut chunks, chunk_height);
                (chunk_height, planes) = (height, 1);
            }
            _ if chunks.len() < count => return Err(damaged("a page has too few strips or tiles")),
            Compression::LogLuminance if planes > 1 => return Err(unsupported("planes of LogLuv")),
            _ => {}
        }
        let mut page = Page {
            height,
            width,
            orientation: orientation(tags),
            metadata: metadata(tags, &mut flaws),
            // JPEG is made of bytes, whose bits have no order to reverse.
            low_bit_first: tags.option(tag::FILL_ORDER) == Some(2) && !compression.is_jpeg(),
            compression,
            numbers,
            colouring,
            planes,
            chunk_height,
            chunk_width,
            chunks,
            directory_offset: tags.offset,
            file_length: tags.file.length()?,
            flaws,
        };
        page.even_out_plain_strips();
        Ok(page)
    }

    /// Whether the samples are stored as the pixel format has them.
    pub fn has_usual_samples(&self) -> bool {
        self.numbers.depth == self.colouring.format.depth && !self.numbers.floating
    }

    /// Uncompressed rows that follow each other can be read in strips of any size. Tiny ones cost a
    /// call to the system each, and a huge one cannot be shared among threads.
    fn even_out_plain_strips(&mut self) {
        const STRIP_BYTES: usize = 1 << 20;
        let is_plain = matches!(self.compression, Compression::Packed(Packing::None));
        let has_whole_rows = self.planes == 1 && self.chunk_width == self.width;
        if !is_plain || !has_whole_rows || self.colouring.subsampling != (1, 1) {
            return;
        }
        let (start, height) = (self.chunks[0].offset, self.height);
        let row_bytes = (self.width * self.numbers.samples * self.numbers.depth).div_ceil(8);
        let strips = |rows: usize| {
            (0..height).step_by(rows).map(move |top| Chunk {
                offset: start.saturating_add((top * row_bytes) as u64),
                length: (rows.min(height - top) * row_bytes) as u64,
            })
        };
        // A bitmap is made fastest from one strip.
        let rows = if self.numbers.depth == 1 { height } else { STRIP_BYTES.div_ceil(row_bytes) };
        if strips(self.chunk_height).eq(self.chunks.iter().copied()) {
            (self.chunk_height, self.chunks) = (rows.min(height), strips(rows).collect());
        }
    }
}

/// The height and width that the tags claim.
pub fn size(tags: &Directory) -> Result<(u64, u64)> {
    let side = |tag| tags.number(tag).map(Option::unwrap_or_default);
    Ok((side(tag::IMAGE_LENGTH)?, side(tag::IMAGE_WIDTH)?))
}

pub fn orientation(tags: &Directory) -> Orientation {
    Orientation::numbered(tags.option(tag::ORIENTATION).unwrap_or(1))
}

pub fn metadata(tags: &Directory, flaws: &mut Flaws) -> Metadata {
    let per_inch = match tags.option(tag::RESOLUTION_UNIT) {
        Some(1) => 0.0,
        Some(3) => CENTIMETRES_PER_INCH,
        _ => 1.0,
    };
    let [xres, yres] = [tag::X_RESOLUTION, tag::Y_RESOLUTION].map(|tag| {
        let dots = tags.reals(tag, 1).inspect_err(|_| flaws.remark("its resolution is missing"));
        dots.ok().and_then(|mut dots| dots.pop()).map_or(-1.0, |dots| dots * per_inch)
    });
    let description = Description::read(tags, flaws).map(Arc::new);
    Metadata::with_resolution(xres, yres).described(description)
}

fn chunk_size(tags: &Directory, height: usize, width: usize) -> Result<(usize, usize)> {
    let strip_rows = tags.option(tag::ROWS_PER_STRIP).filter(|&rows| rows > 0);
    let (chunk_height, chunk_width) = match tags.number(tag::TILE_WIDTH)? {
        Some(tile_width) => {
            (tags.number(tag::TILE_LENGTH)?.or(strip_rows).unwrap_or(0), tile_width)
        }
        None => (strip_rows.unwrap_or(u64::MAX), width as u64),
    };
    if chunk_height == 0 || chunk_width == 0 {
        return Err(damaged("its tiles are empty"));
    }
    // Tiles wider than the page cost more to decode than the page's own size tells.
    claimed_size(height as u64, chunk_width)?;
    Ok((chunk_height.min(height as u64) as usize, chunk_width as usize))
}

/// At most `count` of them. Writers mix the tags of strips and of tiles.
fn chunks(tags: &Directory, count: usize) -> Result<Vec<Chunk>> {
    let either = |tile_tag, strip_tag| {
        tags.numbers(if tags.entry(tile_tag).is_some() { tile_tag } else { strip_tag }, count)
    };
    let offsets = either(tag::TILE_OFFSETS, tag::STRIP_OFFSETS)?;
    let lengths = either(tag::TILE_BYTE_COUNTS, tag::STRIP_BYTE_COUNTS)?;
    let chunks = offsets.into_iter().zip(lengths.into_iter().chain(std::iter::repeat(0)));
    Ok(chunks.map(|(offset, length)| Chunk { offset, length }).collect())
}
