//! Decoding fax data that is damaged or short, to the same pixels as libtiff.
//!
//! A bad row keeps the runs before its fault and is white after it. Group 3 then finds the next end
//! of line. The other codes have none, so they go on from the next bit, and the rows below may be
//! wrong too. Rows that the data does not reach are white.

use super::Coding;
use super::bits::BitReader;
use super::codes::{
    END_OF_LINE_ZEROS, HORIZONTAL, MODE_BITS, MODE_MATCHES, PASS, RUN_BITS, RUN_MATCHES, VERTICAL,
};
use crate::bitmap::row;
use crate::{Bitmap, Result};

pub struct Salvaged {
    pub bitmap: Bitmap,
    /// How many rows were damaged or missing.
    pub bad_rows: usize,
    /// How many of those were sound codes from one end of line to the next, for another width.
    pub misfit_rows: usize,
    /// Whether anything but fill lay between a good row and its end of line.
    pub has_stray_bits: bool,
    /// Whether the rows stop for lack of data, and not at a code for the end.
    pub ran_out: bool,
}

/// Why a row stopped before its last column.
#[derive(Clone, Copy, PartialEq)]
enum Fault {
    BadCode,
    /// The zeros of an end of line have been read.
    EndOfLine,
    EndOfData,
}

type Step = std::result::Result<(), Fault>;

struct Decoder<'a> {
    bits: BitReader<'a>,
    /// How many zeros beyond the data have been looked at, and so count as part of it.
    padding: isize,
    width: u32,
    edges: Vec<u32>,
    /// The edges of the row above, after an imaginary one at column 0.
    above: Vec<u32>,
    /// It lies beyond the last edge while a run is unfinished.
    a0: u32,
}

pub fn salvage(data: &[u8], coding: Coding, height: usize, width: usize) -> Result<Salvaged> {
    let mut bitmap = Bitmap::new(height, width)?;
    let (bits, edges, above) = (BitReader::new(data), Vec::new(), vec![0]);
    let mut decoder = Decoder { bits, padding: 0, width: width as u32, edges, above, a0: 0 };
    let (mut good_rows, mut has_stray_bits, mut step) = (0, false, Ok(()));
    let (is_group_3, mut misfit_rows) = (matches!(coding, Coding::Group3 { .. }), 0);
    for words in bitmap.rows_mut() {
        has_stray_bits |= is_group_3 && step.is_ok() && decoder.bits.peek(END_OF_LINE_ZEROS) != 0;
        step = decoder.read_row(coding, step == Err(Fault::EndOfLine));
        misfit_rows += usize::from(is_group_3 && decoder.is_misfit(step));
        if step.is_ok() && decoder.a0 != decoder.width {
            step = Err(Fault::BadCode);
        }
        good_rows += usize::from(step.is_ok());
        decoder.finish_row();
        row::draw_edges(words, width, decoder.above[1..].iter().copied());
        if let (Err(Fault::EndOfData), _) | (Err(Fault::EndOfLine), Coding::Group4) = (step, coding)
        {
            break;
        }
    }
    let ran_out = step.is_err() && decoder.bits.remaining() < END_OF_LINE_ZEROS as isize;
    Ok(Salvaged { bitmap, bad_rows: height - good_rows, misfit_rows, has_stray_bits, ran_out })
}

impl Decoder<'_> {
    /// The next `count` bits, if at least one is left.
    fn peek(&mut self, count: u32) -> std::result::Result<usize, Fault> {
        if self.bits.remaining() + self.padding <= 0 {
            return Err(Fault::EndOfData);
        }
        self.padding = self.padding.max(count as isize - self.bits.remaining());
        Ok(self.bits.peek(count))
    }

    fn is_misfit(&mut self, step: Step) -> bool {
        match step {
            Ok(()) => self.a0 > self.width && self.bits.peek(END_OF_LINE_ZEROS) == 0,
            Err(fault) => fault == Fault::EndOfLine && self.a0 > 0,
        }
    }

    fn skip_bit(&mut self) -> Step {
        (self.bits.remaining() > 0).then(|| self.bits.skip(1)).ok_or(Fault::EndOfData)
    }

    fn read_row(&mut self, coding: Coding, in_end_of_line: bool) -> Step {
        match coding {
            Coding::Group4 => self.read_differences(),
            Coding::ModifiedHuffman { word_aligned } => {
                self.bits.align(if word_aligned { 16 } else { 8 });
                self.read_runs()
            }
            Coding::Group3 { two_dimensional } => {
                while !in_end_of_line && self.bits.peek(END_OF_LINE_ZEROS) != 0 {
                    self.skip_bit()?;
                }
                while self.bits.peek(1) == 0 {
                    self.skip_bit()?;
                }
                self.skip_bit()?;
                let by_runs = !two_dimensional || self.bits.peek(1) == 1;
                if two_dimensional {
                    self.skip_bit()?;
                }
                if by_runs { self.read_runs() } else { self.read_differences() }
            }
        }
    }

    fn read_run(&mut self) -> Step {
        let colour = self.edges.len() % 2;
        loop {
            // The longest white code is a bit shorter than the longest black one.
            self.peek(RUN_BITS - 1 + colour as u32)?;
            if self.bits.peek(END_OF_LINE_ZEROS) == 0 {
                self.bits.skip(END_OF_LINE_ZEROS as u8);
                return Err(Fault::EndOfLine);
            }
            let code = RUN_MATCHES[colour][self.bits.peek(RUN_BITS)];
            if code.length == 0 {
                return Err(Fault::BadCode);
            }
            self.bits.skip(code.length);
            let index = u32::from(code.index);
            self.a0 = self.a0.saturating_add(if index < 64 { index } else { (index - 63) * 64 });
            if index < 64 {
                self.edges.push(self.a0);
                return Ok(());
            }
        }
    }

    fn read_runs(&mut self) -> Step {
        while self.a0 < self.width {
            self.read_run()?;
        }
        Ok(())
    }

    fn edge_above(&self, index: usize) -> u32 {
        self.above.get(index).copied().unwrap_or(self.width)
    }

    fn last_edge(&self) -> u32 {
        self.edges.last().copied().unwrap_or(0)
    }

    fn read_differences(&mut self) -> Step {
        // The index of b1.
        let mut b = 1;
        while self.a0 < self.width {
            while !self.edges.is_empty() && self.edge_above(b) <= self.a0 {
                b += 2;
            }
            let code = MODE_MATCHES[self.peek(MODE_BITS)?];
            if code.length == 0 {
                return Err(self.abandon_row());
            }
            self.bits.skip(code.length);
            match usize::from(code.index) {
                PASS => {
                    self.a0 = self.edge_above(b + 1);
                    b += 2;
                }
                HORIZONTAL => self.read_run().and_then(|()| self.read_run()).map_err(|fault| {
                    if fault == Fault::EndOfLine { Fault::BadCode } else { fault }
                })?,
                mode => {
                    let a1 = (self.edge_above(b) + mode as u32).checked_sub(VERTICAL as u32);
                    self.a0 = a1.filter(|&a1| a1 >= self.a0).ok_or(Fault::BadCode)?;
                    self.edges.push(self.a0);
                    b = if mode < VERTICAL { b.abs_diff(1) } else { b + 1 };
                }
            }
        }
        Ok(())
    }

    /// At an end of line or an extension in place of a mode, the present colour fills the row.
    fn abandon_row(&mut self) -> Fault {
        let is_extension = self.bits.peek(MODE_BITS) == 1;
        self.bits.skip(MODE_BITS as u8);
        self.edges.push(self.last_edge() + self.width - self.a0);
        self.a0 = self.width;
        let zeros_left = END_OF_LINE_ZEROS - MODE_BITS;
        if is_extension {
            Fault::BadCode
        } else if let Err(fault) = self.peek(zeros_left) {
            fault
        } else {
            self.bits.skip(zeros_left as u8);
            Fault::EndOfLine
        }
    }

    /// Drops the runs that overshoot, makes the rest of the row white, and makes it the row above.
    fn finish_row(&mut self) {
        if self.a0 > self.last_edge() {
            self.edges.push(self.a0);
        }
        while self.edges.pop_if(|edge| *edge > self.width).is_some() {}
        if self.last_edge() < self.width && self.edges.len() % 2 == 1 {
            self.edges.push(self.last_edge());
        }
        self.above.truncate(1);
        self.above.append(&mut self.edges);
        self.a0 = 0;
    }
}
