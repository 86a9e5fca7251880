//! PNG files, on the `png` crate. Adam7 interlacing is done here, as its encoder has none.

use super::samples::{Colour, PixelFormat, Transparency, faded, level_of_rgb};
use super::{file, png_repair};
use crate::bitmap::row;
use crate::limits::{claimed_size, copied};
use crate::{Bitmap, Error, Greymap, Metadata, Result};
use flate2::write::ZlibEncoder;
use png::{BitDepth, ColorType, Info, PixelDimensions, Unit};
use std::io::{Cursor, Read, Write};
use std::path::Path;

pub(super) const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
const METRES_PER_INCH: f64 = 0.0254;

/// The pixels from `row` and `col` onwards, in steps.
#[derive(Clone, Copy)]
struct Pass {
    row: usize,
    col: usize,
    row_step: usize,
    col_step: usize,
}

const fn pass(row: usize, col: usize, row_step: usize, col_step: usize) -> Pass {
    Pass { row, col, row_step, col_step }
}

const PLAIN: [Pass; 1] = [pass(0, 0, 1, 1)];
const ADAM7: [Pass; 7] = [
    pass(0, 0, 8, 8),
    pass(0, 4, 8, 8),
    pass(4, 0, 8, 4),
    pass(0, 2, 4, 4),
    pass(2, 0, 4, 2),
    pass(0, 1, 2, 2),
    pass(1, 0, 2, 1),
];

/// The rows that a file stores, in order, each with its pass and its number of pixels.
fn stored_rows(info: &Info) -> impl Iterator<Item = (usize, Pass, usize)> + use<> {
    let (height, width) = (info.height as usize, info.width as usize);
    let passes: &[Pass] = if info.interlaced { &ADAM7 } else { &PLAIN };
    passes.iter().filter(move |pass| pass.col < width).flat_map(move |&pass| {
        let pixels = (width - pass.col).div_ceil(pass.col_step);
        (pass.row..height).step_by(pass.row_step).map(move |row| (row, pass, pixels))
    })
}

impl From<png::DecodingError> for Error {
    fn from(error: png::DecodingError) -> Error {
        match error {
            png::DecodingError::IoError(error) => error.into(),
            other => Error::format(format!("the PNG file is damaged: {}", fault(&other))),
        }
    }
}

/// The crate's message, with a chunk's bare name where it shows a Rust structure.
fn fault(error: &png::DecodingError) -> String {
    let mut text = error.to_string();
    while let Some((before, rest)) = text.split_once("ChunkType { type: ")
        && let Some((name, rest)) = rest.split_once(", critical: ")
        && let Some((_, after)) = rest.split_once(" }")
    {
        text = [before, name, after].concat();
    }
    text
}

impl From<png::EncodingError> for Error {
    fn from(error: png::EncodingError) -> Error {
        match error {
            png::EncodingError::IoError(error) => error.into(),
            other => Error::format(other.to_string()),
        }
    }
}

/// Reads any PNG file as grey. What is transparent becomes white.
pub fn read_greymap(path: &Path) -> Result<Greymap> {
    read(path, |bytes| Source::open(bytes)?.into_greymap())
}

/// Reads any PNG file whose pixels are all black or white.
pub fn read_bitmap(path: &Path) -> Result<Bitmap> {
    read(path, |bytes| Source::open(bytes)?.into_bitmap())?.ok_or_else(|| Error {
        file: Some(path.to_owned()),
        ..Error::format("it has grey or colour: read it with greymap-readpng")
    })
}

fn read<T>(path: &Path, decode: impl Fn(&[u8]) -> Result<T>) -> Result<T> {
    file::read(path, |input| {
        // The rest is read only if the start is right, since a device may have no end.
        let mut bytes = Vec::new();
        input.by_ref().take(SIGNATURE.len() as u64).read_to_end(&mut bytes)?;
        if !SIGNATURE.starts_with(&bytes) {
            return Err(Error::format("not a PNG file"));
        }
        input.read_to_end(&mut bytes)?;
        decode_leniently(&bytes, decode)
    })
}

/// Calls `decode` on a file's bytes, and if it refuses them, on a repaired copy.
pub fn decode_leniently<T, E>(
    bytes: &[u8],
    decode: impl Fn(&[u8]) -> std::result::Result<T, E>,
) -> std::result::Result<T, E> {
    decode(bytes).or_else(|refusal| {
        png_repair::repair(bytes).and_then(|repaired| decode(&repaired).ok()).ok_or(refusal)
    })
}

struct Source<'a> {
    reader: png::Reader<Cursor<&'a [u8]>>,
    height: usize,
    width: usize,
    format: PixelFormat,
    metadata: Metadata,
}

impl Source<'_> {
    fn open(bytes: &[u8]) -> Result<Source<'_>> {
        let mut decoder = png::Decoder::new(Cursor::new(bytes));
        decoder.set_ignore_text_chunk(true);
        decoder.set_ignore_iccp_chunk(true);
        let header = decoder.read_header_info()?;
        let (height, width) = claimed_size(header.height.into(), header.width.into())?;
        let reader = decoder.read_info()?;
        let metadata = match reader.info().pixel_dims {
            Some(PixelDimensions { xppu, yppu, unit: Unit::Meter }) => {
                Metadata::with_resolution(to_dpi(xppu), to_dpi(yppu))
            }
            _ => Metadata::default(),
        };
        Ok(Source { format: pixel_format(reader.info())?, reader, height, width, metadata })
    }

    fn into_greymap(mut self) -> Result<Greymap> {
        let mut greymap = Greymap::with_metadata(self.height, self.width, self.metadata.clone())?;
        let mut spaced = vec![0; self.width];
        for (at, pass, pixels) in stored_rows(self.reader.info()) {
            let stored = self.reader.next_row()?.ok_or_else(too_few_rows)?;
            if pass.col_step == 1 {
                self.format.to_levels(stored.data(), greymap.row_mut(at));
            } else {
                self.format.to_levels(stored.data(), &mut spaced[..pixels]);
                let targets = greymap.row_mut(at)[pass.col..].iter_mut().step_by(pass.col_step);
                targets.zip(&spaced).for_each(|(target, &level)| *target = level);
            }
        }
        self.reader.finish()?;
        Ok(greymap)
    }

    /// `None` if a pixel is neither black nor white.
    fn into_bitmap(mut self) -> Result<Option<Bitmap>> {
        let levels = self.format.two_levels();
        if self.reader.info().interlaced || !matches!(levels, Some([0, 255] | [255, 0])) {
            let greymap = self.into_greymap()?;
            if greymap.histogram()[1..255].iter().any(|&count| count > 0) {
                return Ok(None);
            }
            return greymap.threshold(128).map(Some);
        }
        let mut bitmap = Bitmap::with_metadata(self.height, self.width, self.metadata.clone())?;
        for words in bitmap.rows_mut() {
            row::unpack(
                self.reader.next_row()?.ok_or_else(too_few_rows)?.data(),
                words,
                self.width,
            );
        }
        self.reader.finish()?;
        if levels == Some([255, 0]) {
            bitmap.invert();
        }
        Ok(Some(bitmap))
    }
}

fn too_few_rows() -> Error {
    Error::format("the PNG file is damaged: it has too few rows")
}

fn pixel_format(info: &Info) -> Result<PixelFormat> {
    let depth = info.bit_depth as usize;
    let transparent = info.trns.as_deref().unwrap_or(&[]);
    let keyed = match transparent {
        [] => Transparency::Opaque,
        key => Transparency::Key(key.to_vec()),
    };
    let alpha = Transparency::Alpha { premultiplied: false };
    let (mut colour, transparency) = match info.color_type {
        ColorType::Grayscale => (Colour::grey(depth, false), keyed),
        ColorType::GrayscaleAlpha => (Colour::grey(depth, false), alpha),
        ColorType::Rgb => (Colour::Rgb, keyed),
        ColorType::Rgba => (Colour::Rgb, alpha),
        ColorType::Indexed => {
            let no_palette = || Error::format("the PNG file is damaged: it has no palette");
            let (palette, _) = info.palette.as_deref().ok_or_else(no_palette)?.as_chunks();
            let colour = Colour::table(|index| {
                let [red, green, blue] = palette.get(index).copied().unwrap_or([0; 3]);
                faded(
                    level_of_rgb(red, green, blue),
                    transparent.get(index).copied().unwrap_or(255),
                )
            });
            (colour, Transparency::Opaque)
        }
    };
    // A key narrower than a byte cannot be compared with a pixel's bytes.
    if let (Colour::Table(table), Transparency::Key(key), ..8) = (&mut colour, &transparency, depth)
    {
        table[usize::from(key[0])] = 0;
    }
    Ok(PixelFormat { depth, samples: info.color_type.samples(), colour, transparency })
}

fn to_pixels_per_metre(dpi: f64) -> u32 {
    (dpi / METRES_PER_INCH).round().clamp(1.0, i32::MAX.into()) as u32
}

/// 300 DPI is stored as 11811 to the metre, and should not come back as 299.9994.
fn to_dpi(pixels_per_metre: u32) -> f64 {
    let dpi = f64::from(pixels_per_metre) * METRES_PER_INCH;
    let whole = dpi.round();
    if whole > 0.0 && to_pixels_per_metre(whole) == pixels_per_metre { whole } else { dpi }
}

pub fn write_bitmap(bitmap: &Bitmap, path: &Path, interlaced: bool) -> Result<()> {
    let size = (bitmap.height(), bitmap.width());
    let info = header(size, BitDepth::One, &bitmap.metadata, interlaced);
    write(
        path,
        info,
        || bitmap.to_packed(),
        |at, pass, stored| {
            if pass.col_step == 1 {
                return row::pack(bitmap.row(at), stored);
            }
            stored.fill(0);
            for (index, col) in (pass.col..bitmap.width()).step_by(pass.col_step).enumerate() {
                stored[index / 8] |= u8::from(bitmap.get(at, col)) << (7 - index % 8);
            }
        },
    )
}

pub fn write_greymap(greymap: &Greymap, path: &Path, interlaced: bool) -> Result<()> {
    let size = (greymap.height(), greymap.width());
    let info = header(size, BitDepth::Eight, &greymap.metadata, interlaced);
    write(
        path,
        info,
        || copied(greymap.levels()),
        |at, pass, stored| {
            let levels = greymap.row(at)[pass.col..].iter().step_by(pass.col_step);
            stored.iter_mut().zip(levels).for_each(|(sample, &level)| *sample = level);
        },
    )
}

fn header(
    (height, width): (usize, usize),
    depth: BitDepth,
    metadata: &Metadata,
    interlaced: bool,
) -> Info<'static> {
    let mut info = Info::with_size(width as u32, height as u32);
    info.bit_depth = depth;
    info.interlaced = interlaced;
    if let [Some(xppu), Some(yppu)] = metadata.resolution().map(|dpi| dpi.map(to_pixels_per_metre))
    {
        info.pixel_dims = Some(PixelDimensions { xppu, yppu, unit: Unit::Meter });
    }
    info
}

/// `whole` gives every row, and `gather` one row of one pass. In both 0 is white, unlike in PNG.
fn write(
    path: &Path,
    info: Info,
    whole: impl FnOnce() -> Result<Box<[u8]>>,
    gather: impl Fn(usize, Pass, &mut [u8]),
) -> Result<()> {
    const FILTER_UP: u8 = 2;
    const CHUNK_BYTES: usize = 1 << 20;
    file::replace(path, |out| {
        let mut writer = png::Encoder::with_info(out, info.clone())?.write_header()?;
        if !info.interlaced {
            let mut samples = whole()?;
            samples.iter_mut().for_each(|sample| *sample = !*sample);
            writer.write_image_data(&samples)?;
            return Ok(writer.finish()?);
        }
        let mut packed = ZlibEncoder::new(Vec::new(), flate2::Compression::default());
        let (mut stored, mut above) = (Vec::new(), Vec::new());
        for (at, pass, pixels) in stored_rows(&info) {
            if at == pass.row {
                above = vec![0; (pixels * info.bit_depth as usize).div_ceil(8)];
                stored = vec![FILTER_UP; 1 + above.len()];
            }
            gather(at, pass, &mut stored[1..]);
            for (sample, above) in stored[1..].iter_mut().zip(&mut above) {
                (*sample, *above) = ((!*sample).wrapping_sub(*above), !*sample);
            }
            packed.write_all(&stored)?;
        }
        for chunk in packed.finish()?.chunks(CHUNK_BYTES) {
            writer.write_chunk(png::chunk::IDAT, chunk)?;
        }
        Ok(writer.finish()?)
    })
}
