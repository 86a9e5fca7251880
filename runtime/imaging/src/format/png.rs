//! PNG files, on the `png` crate. Adam7 interlacing is done here, as its encoder has none.

use super::kind::Kind;
use super::palette::Palette;
use super::samples::{Colour, PixelFormat, Transparency};
use super::stored::{Header, Stored};
use super::{file, png_chunks, png_repair};
use crate::bitmap::row;
use crate::limits::{claimed_size, copied};
use crate::{Bitmap, Error, Greymap, Metadata, Picture, Result};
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

/// The picture in a file's bytes, with all its colour, alpha and depth.
pub(crate) fn read_picture(bytes: &[u8]) -> Result<Stored> {
    let (header, picture) = decode_leniently(bytes, |bytes| {
        let source = Source::open(bytes)?;
        Ok((source.header(), source.into_picture()?))
    })?;
    Ok(png_chunks::describe(header, bytes).with(picture))
}

pub(crate) fn read_header(bytes: &[u8]) -> Result<Header> {
    let header = decode_leniently(bytes, |bytes| Ok(Source::of_any_size(bytes)?.header()))?;
    Ok(png_chunks::describe(header, bytes))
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
fn decode_leniently<T>(bytes: &[u8], decode: impl Fn(&[u8]) -> Result<T>) -> Result<T> {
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

fn decoder(bytes: &[u8]) -> png::Decoder<Cursor<&[u8]>> {
    let mut decoder = png::Decoder::new(Cursor::new(bytes));
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    decoder
}

impl Source<'_> {
    fn open(bytes: &[u8]) -> Result<Source<'_>> {
        let (width, height) = decoder(bytes).read_header_info()?.size();
        claimed_size(height.into(), width.into())?;
        Source::of_any_size(bytes)
    }

    /// Takes no memory for the pixels.
    fn of_any_size(bytes: &[u8]) -> Result<Source<'_>> {
        let reader = decoder(bytes).read_info()?;
        let (height, width) = (reader.info().height as usize, reader.info().width as usize);
        let metadata = match reader.info().pixel_dims {
            Some(PixelDimensions { xppu, yppu, unit: Unit::Meter }) => {
                Metadata::with_resolution(to_dpi(xppu), to_dpi(yppu))
            }
            _ => Metadata::default(),
        };
        Ok(Source { format: pixel_format(reader.info())?, reader, height, width, metadata })
    }

    fn header(&self) -> Header {
        let plain = Header::new((self.height, self.width), self.format.kind());
        Header { metadata: self.metadata.clone(), ..plain }
    }

    fn into_greymap(mut self) -> Result<Greymap> {
        let mut greymap = Greymap::with_metadata(self.height, self.width, self.metadata.clone())?;
        self.fill(greymap.levels_mut(), PixelFormat::to_levels)?;
        Ok(greymap)
    }

    fn into_picture(mut self) -> Result<Picture> {
        match self.format.kind() {
            Kind::Bitmap => Ok(self.into_bitmap()?.expect("it has only black and white").into()),
            kind => kind.build((self.height, self.width), &mut |bytes| {
                self.fill(bytes, PixelFormat::to_picture)
            }),
        }
    }

    /// Sets all the rows of `target`, each as `convert` makes it from the stored one.
    fn fill(
        &mut self,
        target: &mut [u8],
        convert: fn(&PixelFormat, &[u8], &mut [u8]),
    ) -> Result<()> {
        let stride = target.len() / self.height;
        let (pixel_bytes, mut spaced) = (stride / self.width, vec![0; stride]);
        for (at, pass, pixels) in stored_rows(self.reader.info()) {
            let stored = self.reader.next_row()?.ok_or_else(too_few_rows)?;
            let row = &mut target[at * stride..][..stride];
            if pass.col_step == 1 {
                convert(&self.format, stored.data(), row);
                continue;
            }
            convert(&self.format, stored.data(), &mut spaced[..pixels * pixel_bytes]);
            let places = row[pass.col * pixel_bytes..].chunks_mut(pass.col_step * pixel_bytes);
            for (place, pixel) in places.zip(spaced.chunks_exact(pixel_bytes)) {
                place.iter_mut().zip(pixel).for_each(|(target, &byte)| *target = byte);
            }
        }
        Ok(self.reader.finish()?)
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
    let (colour, transparency) = match (info.color_type, transparent) {
        // A key narrower than a byte cannot be compared with a pixel's bytes.
        (ColorType::Grayscale, &[key, ..]) if depth < 8 => {
            let white = (1 << depth) - 1;
            let greys = (0..=white).map(|value| {
                let light = value * (u8::MAX / white);
                [light, light, light, if value == key { 0 } else { u8::MAX }]
            });
            (Colour::Palette(Palette::new(depth, greys)), Transparency::Opaque)
        }
        (ColorType::Grayscale, _) => (Colour::grey(depth, false), keyed),
        (ColorType::GrayscaleAlpha, _) => (Colour::grey(depth, false), alpha),
        (ColorType::Rgb, _) => (Colour::Rgb, keyed),
        (ColorType::Rgba, _) => (Colour::Rgb, alpha),
        (ColorType::Indexed, _) => {
            let no_palette = || Error::format("the PNG file is damaged: it has no palette");
            let (listed, _) = info.palette.as_deref().ok_or_else(no_palette)?.as_chunks();
            let colours = (0..listed.len().max(transparent.len())).map(|index| {
                let [red, green, blue] = listed.get(index).copied().unwrap_or([0; 3]);
                [red, green, blue, transparent.get(index).copied().unwrap_or(u8::MAX)]
            });
            (Colour::Palette(Palette::new(depth, colours)), Transparency::Opaque)
        }
    };
    Ok(PixelFormat { depth, samples: info.color_type.samples(), colour, transparency })
}

fn to_pixels_per_metre(dpi: f64) -> u32 {
    (dpi / METRES_PER_INCH).round().clamp(1.0, i32::MAX.into()) as u32
}

/// 300 DPI is stored as 11811 to the metre, and should not come back as 299.9994.
pub(super) fn to_dpi(pixels_per_metre: u32) -> f64 {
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

pub(super) fn header(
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
