//! Made-up pages, whose letters are hollow boxes, with a record of where each word is.

use crate::support::{Random, pixels};
use caper_imaging::{Bitmap, Region};

pub struct Page {
    pub bitmap: Bitmap,
    /// The column at which each word of each line starts, in the order of writing.
    pub lines: Vec<Vec<usize>>,
    random: Random,
}

impl Page {
    pub fn new(height: usize, width: usize, seed: u64) -> Page {
        Page {
            bitmap: Bitmap::new(height, width).unwrap(),
            lines: Vec::new(),
            random: Random(seed),
        }
    }

    /// Of 800 by 600, with one column from row 100 and column 80.
    pub fn plain(seed: u64) -> Page {
        let mut page = Page::new(800, 600, seed);
        page.write(100, 80, 440, 24, 10);
        page
    }

    pub fn fill(&mut self, row: usize, col: usize, height: usize, width: usize) {
        pixels(height, width)
            .for_each(|(down, across)| self.bitmap.set(row + down, col + across, true));
    }

    /// Lines that are flush left, of letters whose x is `size` high. Some rise, some hang and some
    /// have a dot, and now and then a space is as wide as a gutter.
    pub fn write(&mut self, top: usize, left: usize, width: usize, lines: usize, size: usize) {
        let (advance, rise, stroke) = (size * 9 / 10, size / 2, size / 5);
        for row in (top + rise..).step_by(size * 24 / 10).take(lines) {
            let (mut col, mut words) = (left, Vec::new());
            while col + 3 * advance <= left + width {
                words.push(col);
                for _ in 0..(3 + self.random.below(5)).min((left + width - col) / advance) {
                    let (above, below) =
                        self.random.pick(&[(0, 0), (0, 0), (0, 0), (rise, 0), (0, rise)]);
                    let (top, height, width) =
                        (row - above, above + size + below, advance - stroke);
                    self.fill(top, col, height, stroke);
                    self.fill(top, col + width - stroke, height, stroke);
                    self.fill(top, col, stroke, width);
                    self.fill(top + height - stroke, col, stroke, width);
                    if above == 0 && self.random.below(6) == 0 {
                        self.fill(row - rise, col + stroke, stroke, stroke);
                    }
                    col += advance;
                }
                col += if self.random.below(12) == 0 { 2 * size } else { size * 7 / 10 };
            }
            self.lines.push(words);
        }
    }

    /// The rectangle that holds all its ink.
    pub fn extent(&self) -> Region {
        let span = |counts: Vec<usize>| {
            let first = counts.iter().position(|&count| count > 0).unwrap();
            (first, counts.iter().rposition(|&count| count > 0).unwrap() + 1 - first)
        };
        let ((row, height), (col, width)) =
            (span(self.bitmap.row_counts()), span(self.bitmap.column_counts()));
        Region { row, col, height, width }
    }
}
