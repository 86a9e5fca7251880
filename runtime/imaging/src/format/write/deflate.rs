//! Deflate compression, of a strip by itself or of bands that join into one stream.

use crate::Result;
use crate::limits::copied;
use flate2::{Compress, FlushCompress};
use std::io;

const QUICKEST_LEVEL: u32 = 1;
const CAREFUL_LEVEL: u32 = 3;
const ZLIB_HEADER: [u8; 2] = [0x78, 0x01];
const ADLER_MODULUS: u64 = 65521;

/// A part of a stream. It refers to no other part, and ends on a whole byte.
pub struct Part {
    deflated: Vec<u8>,
    checksum: u32,
    length: usize,
}

impl Part {
    pub fn of(bytes: &[u8], is_last: bool) -> Result<Part> {
        let mut deflated = deflate(bytes, QUICKEST_LEVEL, is_last)?;
        // On photographs a longer search takes three times as long, and gains little. On what shrinks
        // this well, such as text and drawings, it is quick, and saves a third.
        if deflated.len() < bytes.len() / 5 {
            deflated = deflate(bytes, CAREFUL_LEVEL, is_last)?;
        }
        Ok(Part { deflated, checksum: simd_adler32::adler32(&bytes), length: bytes.len() })
    }
}

fn deflate(bytes: &[u8], level: u32, is_last: bool) -> Result<Vec<u8>> {
    let mut room = Vec::new();
    // No code takes more than 15 bits for a byte, so one call does it all.
    room.try_reserve_exact(2 * bytes.len() + 1024)?;
    let flush = if is_last { FlushCompress::Finish } else { FlushCompress::Sync };
    let mut compressor = Compress::new(flate2::Compression::new(level), false);
    compressor.compress_vec(bytes, &mut room, flush).map_err(io::Error::from)?;
    assert!(compressor.total_in() == bytes.len() as u64 && room.len() < room.capacity());
    Ok(copied(&room)?.into_vec())
}

/// The pieces of a zlib stream that holds the parts in order.
pub fn join(parts: Vec<Part>) -> Vec<Vec<u8>> {
    // Adler-32 is a sum of the bytes, from 1, and a sum of those sums.
    let (mut sum, mut sums) = (1, 0);
    for Part { checksum, length, .. } in &parts {
        let before = sum + ADLER_MODULUS - 1;
        sums = (sums + u64::from(checksum >> 16) + *length as u64 * before) % ADLER_MODULUS;
        sum = (before + u64::from(checksum & 0xFFFF)) % ADLER_MODULUS;
    }
    let mut pieces: Vec<_> = parts.into_iter().map(|part| part.deflated).collect();
    if let Some(first) = pieces.first_mut() {
        first.splice(..0, ZLIB_HEADER);
    }
    if let Some(last) = pieces.last_mut() {
        last.extend(((sums << 16 | sum) as u32).to_be_bytes());
    }
    pieces
}

/// A whole zlib stream.
pub fn compress(bytes: &[u8]) -> Result<Vec<u8>> {
    Ok(join(vec![Part::of(bytes, true)?]).remove(0))
}
