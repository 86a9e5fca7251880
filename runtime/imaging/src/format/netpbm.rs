//! PBM and PGM files: the plain and the raw forms are read, and the raw form is written. The reader
//! of all Netpbm's formats is built on the parts here.

use super::file;
use super::kind::Kind;
use crate::bitmap::row;
use crate::limits::claimed_size;
use crate::{Bitmap, Cause, Error, Greymap, Result};
use std::io::{BufRead, Read, Write};
use std::path::Path;

pub fn read_bitmap(path: &Path) -> Result<Bitmap> {
    file::read(path, |input| match &magic(input)? {
        b"P1" => read_pbm(input, false),
        b"P4" => read_pbm(input, true),
        b"P2" | b"P5" => Err(Error::format("it is a PGM file: read it with greymap-readpgm")),
        _ => Err(Error::format("not a PBM file")),
    })
}

/// Reads a PGM or a PBM file.
pub fn read_greymap(path: &Path) -> Result<Greymap> {
    file::read(path, |input| match &magic(input)? {
        b"P1" => Greymap::from_bitmap(&read_pbm(input, false)?),
        b"P4" => Greymap::from_bitmap(&read_pbm(input, true)?),
        b"P2" => read_greys(input, false),
        b"P5" => read_greys(input, true),
        _ => Err(Error::format("not a PGM file")),
    })
}

pub fn write_bitmap(bitmap: &Bitmap, path: &Path) -> Result<()> {
    file::replace(path, |out| {
        writeln!(out, "P4\n{} {}", bitmap.width(), bitmap.height())?;
        Ok(out.write_all(&bitmap.to_packed()?)?)
    })
}

pub fn write_greymap(greymap: &Greymap, path: &Path) -> Result<()> {
    file::replace(path, |out| {
        writeln!(out, "P5\n{} {}\n255", greymap.width(), greymap.height())?;
        for levels in greymap.rows() {
            out.write_all(&levels.iter().map(|level| !level).collect::<Vec<u8>>())?;
        }
        Ok(())
    })
}

fn magic(input: &mut impl Read) -> Result<[u8; 2]> {
    let mut magic = [0; 2];
    input.read_exact(&mut magic)?;
    Ok(magic)
}

fn read_size(input: &mut impl BufRead) -> Result<(usize, usize)> {
    let width = number(input)?;
    claimed_size(number(input)?, width)
}

fn read_pbm(input: &mut impl BufRead, raw: bool) -> Result<Bitmap> {
    let size = read_size(input)?;
    read_bits(input, size, raw)
}

pub(super) fn read_bits(
    input: &mut impl BufRead,
    (height, width): (usize, usize),
    raw: bool,
) -> Result<Bitmap> {
    let mut bitmap = Bitmap::new(height, width)?;
    let mut packed = vec![0; bitmap.row_bytes()];
    for at in 0..height {
        if raw {
            input.read_exact(&mut packed)?;
            row::unpack(&packed, bitmap.row_mut(at), width);
            continue;
        }
        for col in 0..width {
            match first_of_token(input)? {
                digit @ (b'0' | b'1') => bitmap.set(at, col, digit == b'1'),
                _ => return Err(Error::format("the PBM file has a pixel that is not 0 or 1")),
            }
        }
    }
    Ok(bitmap)
}

fn read_greys(input: &mut impl BufRead, raw: bool) -> Result<Greymap> {
    let (height, width) = read_size(input)?;
    let samples = Samples::new("PGM", number(input)?, raw)?;
    let mut greymap = Greymap::new(height, width)?;
    samples.read(input, Kind::Greymap, greymap.levels_mut())?;
    Ok(greymap)
}

/// How a file that is not PBM stores its samples.
pub(super) struct Samples {
    format: &'static str,
    /// The value of white.
    pub maximum: u32,
    pub raw: bool,
}

impl Samples {
    pub fn new(format: &'static str, maximum: u64, raw: bool) -> Result<Samples> {
        match maximum {
            1..=65535 => Ok(Samples { format, maximum: maximum as u32, raw }),
            _ => Err(Error::format(format!(
                "the {format} file's maximum, {maximum}, is not 1 to 65535"
            ))),
        }
    }

    /// The bytes in a raw one.
    pub fn bytes(&self) -> usize {
        if self.maximum < 256 { 1 } else { 2 }
    }

    /// Fills `target` with the samples of a picture of this kind, scaled to its depth.
    pub fn read(&self, input: &mut impl BufRead, kind: Kind, target: &mut [u8]) -> Result<()> {
        /// Few enough to stay in the cache until they have been scaled.
        const BATCH: usize = 1 << 17;
        let (full, target_bytes) = if kind.depth() == 16 { (65535, 2) } else { (255, 1) };
        let (maximum, counts_ink) = (self.maximum, !matches!(kind, Kind::Pixmap { .. }));
        if self.raw && maximum == full {
            for batch in target.chunks_mut(BATCH) {
                input.read_exact(batch)?;
                if counts_ink {
                    batch.iter_mut().for_each(|level| *level = !*level);
                } else if target_bytes == 2 {
                    let samples = batch.as_chunks_mut().0.iter_mut();
                    samples.for_each(|sample| *sample = u16::from_be_bytes(*sample).to_ne_bytes());
                }
            }
            return Ok(());
        }
        let light = (0..=maximum).map(|value| ((value * full + maximum / 2) / maximum) as u16);
        let levels: Vec<u16> = light.map(|it| if counts_ink { !it } else { it }).collect();
        let exceeded = || Error::format(format!("the {} file exceeds its maximum", self.format));
        let mut stored = vec![0; BATCH.min(target.len()) * self.bytes()];
        for batch in target.chunks_mut(BATCH) {
            let stored = &mut stored[..batch.len() / target_bytes * self.bytes()];
            if self.raw {
                input.read_exact(stored)?;
            }
            let targets = batch.chunks_exact_mut(target_bytes);
            for (target, sample) in targets.zip(stored.chunks_exact(self.bytes())) {
                let value = match self.raw {
                    true => sample.iter().fold(0, |value, &byte| value << 8 | usize::from(byte)),
                    false => number(input)? as usize,
                };
                let level = *levels.get(value).ok_or_else(exceeded)?;
                match target {
                    [byte] => *byte = level as u8,
                    pair => pair.copy_from_slice(&level.to_ne_bytes()),
                }
            }
        }
        Ok(())
    }
}

/// The next byte, where a comment counts as the newline that ends it.
pub(super) fn next_byte(input: &mut impl BufRead) -> Result<Option<u8>> {
    let mut in_comment = false;
    for byte in input.bytes() {
        match byte? {
            b'#' => in_comment = true,
            byte if !in_comment || byte == b'\n' || byte == b'\r' => return Ok(Some(byte)),
            _ => {}
        }
    }
    Ok(None)
}

pub(super) fn first_of_token(input: &mut impl BufRead) -> Result<u8> {
    loop {
        let byte = next_byte(input)?.ok_or(Cause::Truncated)?;
        if !byte.is_ascii_whitespace() {
            return Ok(byte);
        }
    }
}

/// Reads a number and the one space after it.
pub(super) fn number(input: &mut impl BufRead) -> Result<u64> {
    let mut next = Some(first_of_token(input)?);
    let mut value = 0u64;
    while let Some(digit) = next.filter(|byte| !byte.is_ascii_whitespace()) {
        if !digit.is_ascii_digit() {
            return Err(Error::format("the file is damaged: a number was expected"));
        }
        value = value.saturating_mul(10).saturating_add(u64::from(digit - b'0'));
        next = next_byte(input)?;
    }
    Ok(value)
}
