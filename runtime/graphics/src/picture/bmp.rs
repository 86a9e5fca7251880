//! Decodes BMP files of Windows and OS/2: with a palette, plain or in runs, or with colours in the
//! bits that masks select.

use super::{ENDS_TOO_SOON, Fallible, Picture};
use crate::canvas::checked_size;

const FILE_HEADER_SIZE: usize = 14;
/// OS/2's first header, whose sides have 16 bits and whose palette has 3 bytes to a colour.
const CORE_SIZE: usize = 12;
const INFO_SIZE: usize = 40;

const PLAIN: usize = 0;
const RUNS_OF_8: usize = 1;
const RUNS_OF_4: usize = 2;
const MASKED: usize = 3;
const MASKED_WITH_OPACITY: usize = 6;

fn little_endian(bytes: &[u8]) -> usize {
    bytes.iter().rev().fold(0, |value, &byte| value << 8 | usize::from(byte))
}

struct Header<'a> {
    width: usize,
    height: usize,
    top_first: bool,
    depth: usize,
    coding: usize,
    /// For red, green, blue and opacity.
    masks: [usize; 4],
    /// Each colour starts with its blue, green and red.
    palette: Vec<&'a [u8]>,
    data: &'a [u8],
}

fn read_header(bytes: &[u8]) -> Fallible<Header<'_>> {
    let part = |at: usize, length: usize| bytes.get(at..at + length).ok_or(ENDS_TOO_SOON);
    let size = little_endian(part(FILE_HEADER_SIZE, 4)?);
    let info = part(FILE_HEADER_SIZE, size)?;
    // Later headers only add fields, so one that is missing has its default of 0.
    let field = |at: usize, length: usize| info.get(at..at + length).map_or(0, little_endian);
    let (across, up, depth, color_size) = match size {
        CORE_SIZE => (field(4, 2) as i32, field(6, 2) as i32, field(10, 2), 3),
        _ => (field(4, 4) as i32, field(8, 4) as i32, field(14, 2), 4),
    };
    let (width, height) = checked_size(across.into(), up.unsigned_abs().into())?;
    let coding = field(16, 4);
    let mut end = FILE_HEADER_SIZE + size;
    let masks = match (coding, depth) {
        (PLAIN, 16) => [0x7c00, 0x3e0, 0x1f, 0],
        (PLAIN, 1 | 2 | 4 | 8 | 24 | 32) | (RUNS_OF_8, 8) | (RUNS_OF_4, 4) => {
            [0xff_0000, 0xff00, 0xff, 0]
        }
        (MASKED | MASKED_WITH_OPACITY, 16 | 24 | 32) => {
            // They follow a short header, where a long one has them.
            let count = if coding == MASKED && size < INFO_SIZE + 16 { 3 } else { 4 };
            let listed = part(FILE_HEADER_SIZE + INFO_SIZE, 4 * count)?;
            end = end.max(FILE_HEADER_SIZE + INFO_SIZE + listed.len());
            [0, 4, 8, 12].map(|at| listed.get(at..at + 4).map_or(0, little_endian))
        }
        _ => return Err(format!("it is a BMP of {depth} bits with compression {coding}").into()),
    };
    let colors = match field(32, 4) {
        _ if depth > 8 => 0,
        0 => 1 << depth,
        stated => stated.min(256),
    };
    // Some writers leave the palette out of the pixels' offset, or the offset out altogether.
    let stated_start = little_endian(part(10, 4)?);
    let start = if stated_start > end { stated_start } else { end + colors * color_size };
    let palette = part(end, start - end)?.chunks_exact(color_size).take(256).collect();
    let data = &bytes[start..];
    Ok(Header { width, height, top_first: up < 0, depth, coding, masks, palette, data })
}

pub(super) fn decode(bytes: &[u8]) -> Fallible<Picture> {
    let header = read_header(bytes)?;
    let Header { width, height, depth, .. } = header;
    let mut pixels: Vec<[u8; 4]> = if let RUNS_OF_8 | RUNS_OF_4 = header.coding {
        let indices = header.expand_runs().ok_or(ENDS_TOO_SOON)?;
        indices.into_iter().map(|index| header.listed_color(index)).collect()
    } else {
        let stride = (width * depth).div_ceil(32) * 4;
        // The last row needs no padding.
        let length = stride * (height - 1) + (width * depth).div_ceil(8);
        let rows = header.data.get(..length).ok_or(ENDS_TOO_SOON)?.chunks(stride);
        rows.flat_map(|row| (0..width).map(|column| header.color_in(row, column))).collect()
    };
    // Many programs declare opacity and leave it all 0.
    if pixels.iter().all(|pixel| pixel[3] == 0) {
        pixels.iter_mut().for_each(|pixel| pixel[3] = u8::MAX);
    }
    if !header.top_first {
        pixels.reverse();
        pixels.chunks_mut(width).for_each(<[_]>::reverse);
    }
    Ok(Picture { width, height, pixels })
}

fn index_in(bytes: &[u8], column: usize, depth: usize) -> u8 {
    bytes[column * depth / 8] << (column * depth % 8) >> (8 - depth)
}

impl Header<'_> {
    /// Black if the palette is too short.
    fn listed_color(&self, index: u8) -> [u8; 4] {
        let color = self.palette.get(usize::from(index)).copied().unwrap_or(&[0; 3]);
        [color[2], color[1], color[0], u8::MAX]
    }

    fn color_in(&self, row: &[u8], column: usize) -> [u8; 4] {
        if self.depth <= 8 {
            return self.listed_color(index_in(row, column, self.depth));
        }
        let bits = little_endian(&row[column * self.depth / 8..][..self.depth / 8]);
        self.masks.map(|mask| ((bits & mask) * 255).checked_div(mask).unwrap_or(0) as u8)
    }

    /// Pixels that the runs pass over have the first colour. `None` if the data stops too soon.
    fn expand_runs(&self) -> Option<Vec<u8>> {
        const END_OF_ROW: u8 = 0;
        const END_OF_PICTURE: u8 = 1;
        const MOVE: u8 = 2;
        let Header { width, height, depth, mut data, .. } = *self;
        let mut indices = vec![0; width * height];
        let (mut row, mut column) = (0, 0);
        while (row, column) < (height - 1, width) {
            let code = data.split_off(..2)?;
            let (count, source) = match (usize::from(code[0]), code[1]) {
                (0, END_OF_PICTURE) => break,
                (0, END_OF_ROW) => {
                    (row, column) = (row + 1, 0);
                    continue;
                }
                (0, MOVE) => {
                    let by = data.split_off(..2)?;
                    (row, column) = (row + usize::from(by[1]), column + usize::from(by[0]));
                    continue;
                }
                (0, count) => {
                    let length = (usize::from(count) * depth).div_ceil(8);
                    let literal = data.split_off(..length)?;
                    data = data.get(length % 2..).unwrap_or_default();
                    (count.into(), literal)
                }
                (count, _) => (count, &code[1..]),
            };
            let targets = indices[row * width..][..width].iter_mut().skip(column).take(count);
            for (at, target) in targets.enumerate() {
                *target = index_in(source, at % (source.len() * 8 / depth), depth);
            }
            column += count;
        }
        Some(indices)
    }
}
