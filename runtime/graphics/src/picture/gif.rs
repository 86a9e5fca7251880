//! Decodes the first frame of a GIF file. The `gif` crate, which writes them, refuses what browsers
//! show: stray bytes between blocks, odd extensions, and a missing or short palette.

use weezl::{BitOrder, LzwStatus, decode::Configuration};

use super::{ENDS_TOO_SOON, Fallible, Picture};
use crate::canvas::checked_size;

const EXTENSION: u8 = b'!';
const FRAME: u8 = b',';
const END: u8 = b';';
const GRAPHIC_CONTROL: u8 = 0xF9;
const HAS_PALETTE: u8 = 0x80;
const IS_INTERLACED: u8 = 0x40;

struct Input<'a>(&'a [u8]);

impl<'a> Input<'a> {
    fn bytes(&mut self, count: usize) -> Fallible<&'a [u8]> {
        Ok(self.0.split_off(..count).ok_or(ENDS_TOO_SOON)?)
    }

    fn byte(&mut self) -> Fallible<u8> {
        Ok(self.bytes(1)?[0])
    }

    fn pair(&mut self) -> Fallible<(usize, usize)> {
        let bytes = self.bytes(4)?;
        let number = |at: usize| u16::from_le_bytes([bytes[at], bytes[at + 1]]).into();
        Ok((number(0), number(2)))
    }

    fn palette(&mut self, flags: u8) -> Fallible<Option<&'a [[u8; 3]]>> {
        (flags & HAS_PALETTE != 0)
            .then(|| Ok(self.bytes(6 << (flags & 7))?.as_chunks().0))
            .transpose()
    }

    /// Joins counted blocks, up to an empty one or the end of the file.
    fn blocks(&mut self) -> Vec<u8> {
        let mut joined = Vec::new();
        while let Some(&count @ 1..) = self.0.split_off_first() {
            joined.extend(self.0.split_off(..self.0.len().min(count.into())).unwrap_or_default());
        }
        joined
    }
}

/// The frame lies at its place on a transparent screen, which grows if it is too small.
pub(super) fn decode(bytes: &[u8]) -> Fallible<Picture> {
    let mut input = Input(bytes);
    input.bytes(b"GIF89a".len())?;
    let screen = input.pair()?;
    let flags = input.bytes(3)?[0];
    let shared_palette = input.palette(flags)?;
    let transparent = pass_to_frame(&mut input)?;
    let ((left, top), (frame_width, frame_height)) = (input.pair()?, input.pair()?);
    let (right, bottom) = (screen.0.max(left + frame_width), screen.1.max(top + frame_height));
    let (width, height) = checked_size(right as f64, bottom as f64)?;
    let flags = input.byte()?;
    let palette = input.palette(flags)?.or(shared_palette);
    let indices = expand(input.byte()?, &input.blocks(), frame_width * frame_height)?;

    let color = |&index: &u8| {
        let listed = |palette: &[[u8; 3]]| palette.get(usize::from(index)).copied();
        let [red, green, blue] = palette.map_or(Some([index; 3]), listed).unwrap_or_default();
        [red, green, blue, if transparent == Some(index) { 0 } else { u8::MAX }]
    };
    let passes: &[(usize, usize)] =
        if flags & IS_INTERLACED != 0 { &[(0, 8), (4, 8), (2, 4), (1, 2)] } else { &[(0, 1)] };
    let rows = passes.iter().flat_map(|&(first, step)| (first..frame_height).step_by(step));
    let mut pixels = vec![[0; 4]; width * height];
    for (row, stored) in rows.zip(indices.chunks(frame_width.max(1))) {
        let targets = pixels[(top + row) * width + left..].iter_mut();
        targets.zip(stored.iter().map(color)).for_each(|(target, color)| *target = color);
    }
    Ok(Picture { width, height, pixels })
}

/// Returns the index that is transparent in the frame.
fn pass_to_frame(input: &mut Input) -> Fallible<Option<u8>> {
    let mut transparent = None;
    loop {
        match input.byte()? {
            FRAME => return Ok(transparent),
            END => return Err("it has no frame".into()),
            EXTENSION => {
                if let (GRAPHIC_CONTROL, &[flags, _, _, index, ..]) =
                    (input.byte()?, &input.blocks()[..])
                {
                    transparent = (flags & 1 == 1).then_some(index);
                }
            }
            _ => {}
        }
    }
}

fn expand(index_bits: u8, mut data: &[u8], count: usize) -> Fallible<Vec<u8>> {
    const CORRUPT: &str = "its pixels are corrupt";
    if !(1..=11).contains(&index_bits) {
        return Err(CORRUPT.into());
    }
    let configuration = Configuration::new(BitOrder::Lsb, index_bits);
    let mut decoder = configuration.with_yield_on_full_buffer(true).build();
    let (mut indices, mut filled) = (vec![0; count], 0);
    while filled < count {
        let step = decoder.decode_bytes(data, &mut indices[filled..]);
        data = &data[step.consumed_in..];
        filled += step.consumed_out;
        match step.status {
            _ if filled == count => {}
            Err(_) => return Err(CORRUPT.into()),
            Ok(LzwStatus::Done | LzwStatus::NoProgress) if step.consumed_out == 0 => {
                return Err(ENDS_TOO_SOON.into());
            }
            Ok(_) => {}
        }
    }
    Ok(indices)
}
