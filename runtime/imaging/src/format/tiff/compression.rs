//! A page's compression, and those schemes that expand bytes without knowing what they mean.

use super::directory::Directory;
use super::numbers::accumulate;
use super::old_jpeg::OldJpeg;
use super::{damaged, tag, unsupported};
use crate::Result;
use crate::fax::Coding;
use crate::format::lzw;
use std::io::Read;

pub enum Compression {
    Packed(Packing),
    Fax(Coding),
    Jbig,
    /// With the tables that the page's chunks share, which are a JPEG stream of their own.
    Jpeg(Vec<u8>),
    OldJpeg(OldJpeg),
    LogLuminance,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Packing {
    None,
    PackBits,
    Lzw,
    Deflate,
    Lzma,
    Zstandard,
}

impl Compression {
    pub fn read(tags: &Directory) -> Result<Compression> {
        use Compression::{Fax, Packed};
        Ok(match tags.number(tag::COMPRESSION)?.unwrap_or(1) {
            1 => Packed(Packing::None),
            2 => Fax(Coding::ModifiedHuffman { word_aligned: false }),
            3 => {
                let two_dimensional = tags.option(tag::T4_OPTIONS).unwrap_or(0) & 1 == 1;
                Fax(Coding::Group3 { two_dimensional })
            }
            4 => Fax(Coding::Group4),
            5 => Packed(Packing::Lzw),
            6 => Compression::OldJpeg(OldJpeg::read(tags)?),
            7 => {
                let tables = tags.entry(tag::JPEG_TABLES).map(|it| tags.stored(it, usize::MAX));
                Compression::Jpeg(tables.transpose()?.unwrap_or_default())
            }
            8 | 32946 => Packed(Packing::Deflate),
            9 | 34661 => Compression::Jbig,
            32771 => Fax(Coding::ModifiedHuffman { word_aligned: true }),
            32773 => Packed(Packing::PackBits),
            34676 => Compression::LogLuminance,
            34925 => Packed(Packing::Lzma),
            50000 => Packed(Packing::Zstandard),
            other => return Err(unsupported(format_args!("{} compression", name(other)))),
        })
    }

    pub fn is_jpeg(&self) -> bool {
        matches!(self, Compression::Jpeg(_) | Compression::OldJpeg(_))
    }

    /// With the others, the tag for a predictor means nothing.
    pub fn takes_predictor(&self) -> bool {
        use Packing::{Deflate, Lzma, Lzw, Zstandard};
        matches!(self, Compression::Packed(Lzw | Deflate | Lzma | Zstandard))
    }
}

fn name(scheme: u64) -> String {
    match scheme {
        10 => "colour JBIG".into(),
        32766 => "NeXT".into(),
        32809 => "ThunderScan".into(),
        32909 => "PixarLog".into(),
        33003 | 33005 | 34712 => "JPEG 2000".into(),
        34677 => "24-bit LogLuv".into(),
        34887 => "LERC".into(),
        50001 => "WebP".into(),
        _ => format!("type {scheme}"),
    }
}

pub fn corrupt_chunk() -> crate::Error {
    damaged("a strip or tile is corrupt or truncated")
}

impl Packing {
    /// Fills all of `out`.
    pub fn expand(self, data: &[u8], out: &mut [u8]) -> Result<()> {
        let expander = match self {
            Packing::None => |mut data: &[u8], out: &mut [u8]| data.read_exact(out).ok(),
            Packing::PackBits => unpack_bits,
            Packing::Lzw => expand_lzw,
            Packing::Deflate => inflate,
            Packing::Lzma => expand_xz,
            Packing::Zstandard => expand_zstandard,
        };
        expander(data, out).ok_or_else(corrupt_chunk)
    }
}

fn unpack_bits(mut data: &[u8], mut out: &mut [u8]) -> Option<()> {
    while !out.is_empty() {
        let control = *data.split_off_first()? as i8;
        let count = (usize::from(control.unsigned_abs()) + 1).min(out.len());
        match control {
            -128 => {}
            -127..0 => out.split_off_mut(..count)?.fill(*data.split_off_first()?),
            0.. => out.split_off_mut(..count)?.copy_from_slice(data.split_off(..count)?),
        }
    }
    Some(())
}

fn expand_lzw(data: &[u8], out: &mut [u8]) -> Option<()> {
    // Before TIFF 5.0 codes were written lowest bit first, which shows in the opening clear code.
    match data {
        [0, second, ..] if second & 1 == 1 => lzw::expand_low_first(data, 8, out).ok(),
        _ => lzw::expand_high_first(data, out).ok(),
    }
}

fn inflate(data: &[u8], out: &mut [u8]) -> Option<()> {
    let (_, filled) = fdeflate::Decompressor::new().read(data, out, 0, false).ok()?;
    (filled == out.len()).then_some(())
}

fn expand_zstandard(mut data: &[u8], mut out: &mut [u8]) -> Option<()> {
    while !out.is_empty() {
        let mut frame = ruzstd::decoding::StreamingDecoder::new(&mut data).ok()?;
        while !out.is_empty()
            && let count @ 1.. = frame.read(out).ok()?
        {
            out = &mut out[count..];
        }
    }
    Some(())
}

/// Takes what libtiff writes: an xz stream of one block of LZMA2, perhaps after a delta filter. The
/// crate's own reader of xz would bring a SHA-256 library into executables.
fn expand_xz(data: &[u8], out: &mut [u8]) -> Option<()> {
    const STREAM_HEADER_BYTES: usize = 12;
    const DELTA: u8 = 0x03;
    const LZMA2: u8 = 0x21;
    let block = data.get(STREAM_HEADER_BYTES..).filter(|_| data.starts_with(b"\xFD7zXZ\0"))?;
    let (header, packed) = block.split_at_checked(4 * (usize::from(*block.first()?) + 1))?;
    let (flags, mut filters) = (header[1], &header[2..]);
    // The top two flags each announce a size, in bytes of which the last is below 128.
    for _ in 0..(flags >> 6).count_ones() {
        filters = &filters[filters.iter().position(|&byte| byte < 128)? + 1..];
    }
    let distance = match *filters {
        [DELTA, 1, distance, LZMA2, ..] => Some(usize::from(distance) + 1),
        [LZMA2, ..] => None,
        _ => return None,
    };
    // No match reaches back further than the output is long, whatever the header asks for.
    let dictionary = out.len().clamp(1 << 12, 1 << 30) as u32;
    lzma_rust2::Lzma2Reader::new(packed, dictionary, None).read_exact(out).ok()?;
    if let Some(distance) = distance {
        accumulate(out, distance, u8::wrapping_add);
    }
    Some(())
}
