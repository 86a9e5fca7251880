//! The decoder for sound modified Huffman, Group 3 and Group 4. Every code either uses up bits or
//! fails, and every edge is checked against the row, so no input can make it loop or overrun.

use super::bits::BitReader;
use super::codes::{
    END_OF_LINE_ZEROS, HORIZONTAL, MODE_BITS, MODE_MATCHES, PASS, RUN_BITS, RUN_MATCHES, VERTICAL,
};
use super::{Coding, END_MARKS};
use crate::bitmap::row;
use crate::machine::vectorized;
use crate::{Bitmap, Error, Result};

/// Decodes `height` rows of `width` pixels. The code's black runs become 1.
pub fn decode(data: &[u8], coding: Coding, height: usize, width: usize) -> Result<Bitmap> {
    let mut bitmap = Bitmap::new(height, width)?;
    let (mut buffer, mut other_buffer) = (row::edge_buffer(width), row::edge_buffer(width));
    vectorized!({
        let mut bits = BitReader::new(data);
        let mut edges = Edges { columns: &mut buffer, count: 0, width: width as i32 };
        let mut above = Edges { columns: &mut other_buffer, count: 0, width: width as i32 };
        above.finish();
        let mut has_line_ends = false;
        for (at, words) in bitmap.rows_mut().enumerate() {
            edges.count = 0;
            // Once a row has had an end of line, the lack of one shows that noise made up a row.
            let mut is_astray = false;
            if at > 0 && matches!(coding, Coding::Group3 { .. }) {
                let is_at_line_end = bits.peek(END_OF_LINE_ZEROS) == 0;
                is_astray = has_line_ends && !is_at_line_end;
                has_line_ends = is_at_line_end;
            }
            if is_astray
                || read_row(&mut bits, coding, &mut edges, &above).is_none()
                || bits.remaining() < 0
            {
                let ended = bits.remaining() < RUN_BITS as isize;
                let fault = if ended { "is truncated" } else { "is damaged" };
                return Err(Error::format(format!("the fax data {fault} at row {at} of {height}")));
            }
            edges.finish();
            row::draw_edges(words, width, edges.columns[..edges.count].iter().copied());
            (edges, above) = (above, edges);
        }
        Ok(bitmap)
    })
}

/// The edges of a row, in order. While their count is even, the colour is white.
///
/// A run of no pixels leaves two edges at one column. Both are kept, since the scanners that write
/// such runs code the next row against them, as libtiff expects.
struct Edges<'a> {
    columns: &'a mut [u32],
    count: usize,
    width: i32,
}

impl Edges<'_> {
    /// Takes an edge no further left than the last, unless empty runs have filled the row.
    #[inline(always)]
    fn push(&mut self, col: i32) -> Option<()> {
        self.columns.get_mut(self.count..self.count + 1 + END_MARKS)?[0] = col as u32;
        self.count += 1;
        Some(())
    }

    #[inline(always)]
    fn finish(&mut self) {
        self.columns[self.count..self.count + END_MARKS].fill(self.width as u32);
    }
}

#[inline(always)]
fn read_row(bits: &mut BitReader, coding: Coding, edges: &mut Edges, above: &Edges) -> Option<()> {
    match coding {
        Coding::Group4 => read_differences(bits, edges, above),
        Coding::ModifiedHuffman { word_aligned } => {
            bits.align(if word_aligned { 16 } else { 8 });
            read_runs(bits, edges)
        }
        Coding::Group3 { two_dimensional } => {
            let mut by_runs = true;
            // Writers differ: some leave out the first end of line or all, and some repeat it.
            while bits.peek(END_OF_LINE_ZEROS) == 0 {
                while bits.peek(1) == 0 {
                    advance(bits)?;
                }
                advance(bits)?;
                if two_dimensional {
                    by_runs = bits.peek(1) == 1;
                    advance(bits)?;
                }
            }
            if by_runs { read_runs(bits, edges) } else { read_differences(bits, edges, above) }
        }
    }
}

#[inline(always)]
fn advance(bits: &mut BitReader) -> Option<()> {
    (bits.remaining() > 0).then(|| bits.skip(1))
}

/// Reads a run of the current colour that starts at `col`, and returns where it ends.
#[inline(always)]
fn read_run(bits: &mut BitReader, edges: &mut Edges, mut col: i32) -> Option<i32> {
    loop {
        let code = RUN_MATCHES[edges.count % 2][bits.peek(RUN_BITS)];
        let index = i32::from(code.index);
        bits.skip(code.length);
        col += if index < 64 { index } else { (index - 63) * 64 };
        if code.length == 0 || col > edges.width {
            return None;
        }
        if index < 64 {
            edges.push(col)?;
            return Some(col);
        }
    }
}

#[inline(always)]
fn read_runs(bits: &mut BitReader, edges: &mut Edges) -> Option<()> {
    let mut col = 0;
    while col < edges.width {
        col = read_run(bits, edges, col)?;
    }
    Some(())
}

#[inline(always)]
fn read_differences(bits: &mut BitReader, edges: &mut Edges, above: &Edges) -> Option<()> {
    let above = &above.columns[..];
    let mut a0 = -1;
    // The index of b1, which is even while the colour at a0 is white.
    let mut b = 0;
    while a0 < edges.width {
        while above[b] as i32 <= a0 {
            b += 2;
        }
        let code = MODE_MATCHES[bits.peek(MODE_BITS)];
        bits.skip(code.length);
        match usize::from(code.index) {
            PASS => {
                a0 = above[b + 1] as i32;
                b += 2;
            }
            HORIZONTAL => {
                let a1 = read_run(bits, edges, a0.max(0))?;
                a0 = read_run(bits, edges, a1)?;
            }
            mode => {
                let a1 = above[b] as i32 + mode as i32 - VERTICAL as i32;
                if code.length == 0 || a1 < a0.max(0) || a1 > edges.width {
                    return None;
                }
                edges.push(a1)?;
                a0 = a1;
                b = b.abs_diff(1);
            }
        }
    }
    Some(())
}
