//! Rebuilding a PNG file that breaks the format's rules but has all its rows, as other readers
//! accept: one with no end, junk or misplaced chunks, a palette of the wrong length, or a wrong
//! checksum on sound data.

use super::png::SIGNATURE;
use super::png_chunks::{Chunk, checksum, chunks};
use crate::limits::claimed_size;
use flate2::bufread::{DeflateDecoder, ZlibDecoder};
use flate2::{Compression, write::ZlibEncoder};
use std::io::{self, Read, Write};

fn put_chunk(out: &mut Vec<u8>, name: &[u8; 4], body: &[u8]) {
    for part in [&(body.len() as u32).to_be_bytes(), name, body, &checksum(name, body)] {
        out.extend(part);
    }
}

/// Keeps only the chunks that pixels and resolution depend on, each once and in its place.
pub fn repair(bytes: &[u8]) -> Option<Vec<u8>> {
    const GREY: u8 = 0;
    const RGB: u8 = 2;
    const INDEXED: u8 = 3;
    let chunks: Vec<Chunk> = chunks(bytes).collect();
    let named = |name: &'static [u8; 4]| chunks.iter().filter(move |chunk| chunk.name == name);
    let sound = |name| named(name).rfind(|chunk| !chunk.has_bad_checksum()).map(|chunk| chunk.body);
    let header: &[u8; 13] = sound(b"IHDR")?.first_chunk()?;
    let (depth, colour_type) = (header[8], header[9]);
    let mut out = SIGNATURE.to_vec();
    put_chunk(&mut out, b"IHDR", header);
    let mut transparent = sound(b"tRNS").unwrap_or_default();
    let colours = 1 << depth.min(8);
    if colour_type == INDEXED {
        let mut palette = sound(b"PLTE")?.to_vec();
        palette.resize(3 * colours, 0);
        put_chunk(&mut out, b"PLTE", &palette);
    }
    transparent = match colour_type {
        GREY => transparent.get(..2).unwrap_or_default(),
        RGB => transparent.get(..6).unwrap_or_default(),
        INDEXED => &transparent[..transparent.len().min(colours)],
        _ => &[],
    };
    let resolution = sound(b"pHYs").and_then(|body| body.get(..9)).unwrap_or_default();
    for (name, body) in [(b"tRNS", transparent), (b"pHYs", resolution)] {
        if !body.is_empty() {
            put_chunk(&mut out, name, body);
        }
    }
    let data: Vec<&[u8]> = named(b"IDAT").map(|chunk| chunk.body).collect();
    let is_suspect = named(b"IDAT").any(|chunk| chunk.has_bad_checksum());
    for part in repacked(&data.concat(), header, is_suspect)?.chunks(1 << 20) {
        put_chunk(&mut out, b"IDAT", part);
    }
    put_chunk(&mut out, b"IEND", &[]);
    Some(out)
}

/// As many rows as the data holds, in a stream that ends properly. Suspect data must be whole,
/// and agree with the checksum inside it.
fn repacked(data: &[u8], header: &[u8; 13], is_suspect: bool) -> Option<Vec<u8>> {
    const ZLIB_HEADER_BYTES: usize = 2;
    const MOST_PIXEL_BYTES: usize = 8;
    let sides = header.as_chunks().0;
    let [width, height] = [0, 1].map(|index| u32::from_be_bytes(sides[index]).into());
    let (height, width) = claimed_size(height, width).ok()?;
    let most = height * (width + 1) * MOST_PIXEL_BYTES;
    if is_suspect {
        io::copy(&mut ZlibDecoder::new(data).take(most as u64), &mut io::sink()).ok()?;
    }
    let mut rows = DeflateDecoder::new(data.get(ZLIB_HEADER_BYTES..)?).take(most as u64);
    let mut out = ZlibEncoder::new(Vec::new(), Compression::fast());
    let mut buffer = [0; 1 << 12];
    while let Ok(count @ 1..) = rows.read(&mut buffer) {
        out.write_all(&buffer[..count]).ok()?;
    }
    out.finish().ok()
}
