//! The frames of a GIF file. The `gif` crate refuses what browsers show: stray bytes between blocks,
//! odd extensions, and a missing or short palette.

use super::animation::{Disposal, Film, Frame, may_be_transparent};
use super::{Kind, little_endian};
use crate::format::lzw::{self, Fault};
use crate::format::stored::Header;
use crate::limits::{claimed_size, zeroed};
use crate::{Cause, Error, Metadata, Pixmap, Region, Result};
use std::ops::Range;

const EXTENSION: u8 = b'!';
const FRAME: u8 = b',';
const END: u8 = b';';
const GRAPHIC_CONTROL: u8 = 0xF9;
const HAS_PALETTE: u8 = 0x80;
const IS_INTERLACED: u8 = 0x40;

fn damaged(fault: &str) -> Error {
    Error::format(format!("the GIF file is damaged: {fault}"))
}

struct Cursor<'a> {
    file: &'a [u8],
    at: usize,
}

impl<'a> Cursor<'a> {
    fn pass(&mut self, count: usize) -> Result<Range<usize>> {
        self.at += count;
        if self.at <= self.file.len() {
            Ok(self.at - count..self.at)
        } else {
            Err(Cause::Truncated.into())
        }
    }

    fn number(&mut self, bytes: usize) -> Result<usize> {
        Ok(little_endian(&self.file[self.pass(bytes)?]))
    }

    fn byte(&mut self) -> Result<u8> {
        Ok(self.number(1)? as u8)
    }

    fn palette(&mut self, flags: u8) -> Result<Option<Range<usize>>> {
        (flags & HAS_PALETTE != 0).then(|| self.pass(6 << (flags & 7))).transpose()
    }

    /// Counted blocks, up to an empty one or the end of the file.
    fn blocks(&mut self) -> impl Iterator<Item = &'a [u8]> {
        std::iter::from_fn(|| {
            let count = self.byte().ok().filter(|&count| count > 0)?;
            let rest = &self.file[self.at..];
            self.at += usize::from(count);
            Some(&rest[..rest.len().min(count.into())])
        })
    }
}

/// How a frame's pixels are stored.
struct Coding {
    palette: Option<Range<usize>>,
    transparent: Option<u8>,
    is_interlaced: bool,
    /// Where its data starts.
    start: usize,
}

pub struct Gif {
    file: Vec<u8>,
    header: Header,
    frames: Vec<Frame>,
    codings: Vec<Coding>,
    /// Whether it stops in the middle of a block after those frames.
    is_cut: bool,
}

impl Gif {
    /// A screen that is too small for the first frame grows to hold it.
    pub fn parse(file: Vec<u8>) -> Result<Gif> {
        let mut cursor = Cursor { file: &file, at: b"GIF89a".len() };
        let (width, height, flags) = (cursor.number(2)?, cursor.number(2)?, cursor.byte()?);
        let _background_and_aspect = cursor.pass(2)?;
        let shared_palette = cursor.palette(flags)?;
        let (mut frames, mut codings) = (Vec::new(), Vec::new());
        let is_cut = loop {
            match next_frame(&mut cursor, &shared_palette) {
                Ok(Some((frame, coding))) => {
                    frames.push(frame);
                    codings.push(coding);
                }
                Ok(None) => break false,
                Err(_) => break true,
            }
        };
        let first = match frames.first() {
            Some(frame) => frame.region,
            None if is_cut || file.last() != Some(&END) => return Err(Cause::Truncated.into()),
            None => return Err(damaged("it has no frame")),
        };
        let size = (height.max(first.row + first.height), width.max(first.col + first.width));
        let mut palettes = Vec::from_iter(codings.iter().filter_map(|it| it.palette.clone()));
        palettes.dedup();
        let mut colours = palettes.into_iter().flat_map(|palette| file[palette].as_chunks().0);
        let kind = match may_be_transparent(&frames, size) {
            true => Kind::of(4, false),
            false if colours.all(|[red, green, blue]| red == green && green == blue) => {
                Kind::Greymap
            }
            false => Kind::of(3, false),
        };
        Ok(Gif { header: Header::new(size, kind), file, frames, codings, is_cut })
    }
}

/// `None` at the end, which need not be marked.
fn next_frame(
    cursor: &mut Cursor,
    shared_palette: &Option<Range<usize>>,
) -> Result<Option<(Frame, Coding)>> {
    let mut control = None;
    loop {
        match cursor.byte() {
            Ok(FRAME) => break,
            Ok(END) => return Ok(None),
            Ok(EXTENSION) => {
                let label = cursor.byte()?;
                let contents: Vec<u8> = cursor.blocks().flatten().copied().collect();
                if let (GRAPHIC_CONTROL, &[flags, _, _, index, ..]) = (label, &contents[..]) {
                    control = Some((flags, index));
                }
                // Its blocks may have run past the end of the file.
                cursor.pass(0)?;
            }
            Ok(_) => {}
            Err(_) if control.is_none() => return Ok(None),
            Err(error) => return Err(error),
        }
    }
    let (col, row) = (cursor.number(2)?, cursor.number(2)?);
    let (width, height, flags) = (cursor.number(2)?, cursor.number(2)?, cursor.byte()?);
    let palette = cursor.palette(flags)?.or_else(|| shared_palette.clone());
    let start = cursor.pass(1)?.start;
    cursor.blocks().for_each(drop);
    let (control, index) = control.unwrap_or_default();
    let transparent = (control & 1 == 1).then_some(index);
    let disposal = match control >> 2 & 7 {
        2 => Disposal::Cleared,
        // Some early writers used 4.
        3 | 4 => Disposal::Undone,
        _ => Disposal::Kept,
    };
    let region = Region { row, col, height, width };
    let frame = Frame { region, is_opaque: transparent.is_none(), blends: true, disposal };
    Ok(Some((
        frame,
        Coding { palette, transparent, is_interlaced: flags & IS_INTERLACED != 0, start },
    )))
}

impl Film for Gif {
    fn header(&self) -> &Header {
        &self.header
    }

    fn frames(&self) -> &[Frame] {
        &self.frames
    }

    fn frame_count(&self) -> Result<usize> {
        if self.is_cut { Err(Cause::Truncated.into()) } else { Ok(self.frames.len()) }
    }

    fn decode(&self, number: usize) -> Result<Pixmap<u8>> {
        let (Region { height, width, .. }, coding) =
            (self.frames[number].region, &self.codings[number]);
        // A frame without pixels draws nothing, whatever this holds.
        let (rows, cols) = claimed_size(height.max(1) as u64, width.max(1) as u64)?;
        let mut cursor = Cursor { file: &self.file, at: coding.start };
        let indices = expand(cursor.byte()?, &mut cursor, height * width)?;
        let palette = coding.palette.clone().map(|palette| self.file[palette].as_chunks().0);
        let colours: [[u8; 4]; 256] = std::array::from_fn(|index| {
            let listed = palette.map_or(Some([index as u8; 3]), |it| it.get(index).copied());
            let [red, green, blue] = listed.unwrap_or_default();
            [red, green, blue, if coding.transparent == Some(index as u8) { 0 } else { u8::MAX }]
        });
        let passes: &[(usize, usize)] =
            if coding.is_interlaced { &[(0, 8), (4, 8), (2, 4), (1, 2)] } else { &[(0, 1)] };
        let order = passes.iter().flat_map(|&(first, step)| (first..rows).step_by(step));
        let mut pixmap = Pixmap::zeroed(rows, cols, 4, Metadata::default())?;
        let pixels = pixmap.samples_mut().as_chunks_mut().0;
        for (row, stored) in order.zip(indices.chunks(cols)) {
            let targets = pixels[row * cols..].iter_mut().zip(stored);
            targets.for_each(|(pixel, &index)| *pixel = colours[usize::from(index)]);
        }
        Ok(pixmap)
    }
}

fn expand(index_bits: u8, cursor: &mut Cursor, count: usize) -> Result<Box<[u8]>> {
    let corrupt = || damaged("its pixels are corrupt");
    if !(1..=11).contains(&index_bits) {
        return Err(corrupt());
    }
    let (data, mut indices) = (Vec::from_iter(cursor.blocks()).concat(), zeroed(count)?);
    match lzw::expand_low_first(&data, index_bits.into(), &mut indices) {
        Ok(()) => Ok(indices),
        Err(Fault::Corrupt) => Err(corrupt()),
        Err(Fault::TooShort) => Err(Cause::Truncated.into()),
    }
}
