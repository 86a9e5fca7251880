//! The greymap type: its storage, and the operations that only move or count levels.

mod smooth;
mod threshold;
mod window;

use crate::limits::{check_sides, copied, unfilled, zeroed};
use crate::machine::spares::Reusable;
use crate::machine::{kernels, threads};
use crate::scaling::{Axis, Factor, fill_rows};
use crate::{Bitmap, Metadata, Result};
use std::slice::ChunksExact;

/// An image of one byte a pixel, row after row with no gaps. 0 is white and 255 black. The bytes
/// never move while the greymap lives.
#[derive(Clone, Debug, PartialEq)]
pub struct Greymap {
    height: usize,
    width: usize,
    levels: Reusable<u8>,
    pub metadata: Metadata,
}

impl Greymap {
    /// An all-white greymap.
    pub fn new(height: usize, width: usize) -> Result<Greymap> {
        Greymap::with_metadata(height, width, Metadata::default())
    }

    pub(crate) fn with_metadata(
        height: usize,
        width: usize,
        metadata: Metadata,
    ) -> Result<Greymap> {
        check_sides(height, width)?;
        Ok(Greymap { height, width, levels: Reusable(zeroed(height * width)?), metadata })
    }

    /// One whose levels are anything, for a caller that sets them all.
    pub(crate) fn unfilled(height: usize, width: usize, metadata: Metadata) -> Result<Greymap> {
        check_sides(height, width)?;
        Ok(Greymap { height, width, levels: Reusable(unfilled(height * width)?), metadata })
    }

    pub fn from_bitmap(bitmap: &Bitmap) -> Result<Greymap> {
        let (height, width) = (bitmap.height(), bitmap.width());
        let mut result = Greymap::unfilled(height, width, bitmap.metadata.clone())?;
        threads::for_bands(&mut result.levels, width, height * width / 2, |first, band| {
            for (levels, words) in band.chunks_exact_mut(width).zip(bitmap.rows().skip(first)) {
                kernels::expand(words, levels);
            }
        });
        Ok(result)
    }

    /// Like `clone`, but running out of memory is an error.
    pub fn copy(&self) -> Result<Greymap> {
        Ok(Greymap {
            levels: Reusable(copied(&self.levels)?),
            metadata: self.metadata.clone(),
            ..*self
        })
    }

    pub fn height(&self) -> usize {
        self.height
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn levels(&self) -> &[u8] {
        &self.levels
    }

    pub fn levels_mut(&mut self) -> &mut [u8] {
        &mut self.levels
    }

    #[inline]
    pub fn row(&self, row: usize) -> &[u8] {
        &self.levels[row * self.width..][..self.width]
    }

    pub fn row_mut(&mut self, row: usize) -> &mut [u8] {
        &mut self.levels[row * self.width..][..self.width]
    }

    pub(crate) fn rows(&self) -> ChunksExact<'_, u8> {
        self.levels.chunks_exact(self.width)
    }

    /// Whether the sizes and levels are equal, whatever the position and resolution.
    pub fn same_pixels(&self, other: &Greymap) -> bool {
        self.width == other.width && self.levels == other.levels
    }

    pub fn invert(&mut self) {
        self.levels.iter_mut().for_each(|level| *level = !*level);
    }

    /// Scales by skipping and repeating rows and columns.
    pub fn scale(&self, row_factor: Factor, col_factor: Factor) -> Result<Greymap> {
        let rows = Axis::new(self.height, row_factor)?.sources();
        let cols = Axis::new(self.width, col_factor)?.sources();
        let metadata = self.metadata.scaled(row_factor.value(), col_factor.value());
        let mut result = Greymap::with_metadata(rows.len(), cols.len(), metadata)?;
        let work = 4 * rows.len() * cols.len();
        threads::for_bands(&mut result.levels, cols.len(), work, |first, band| {
            fill_rows(band, cols.len(), &rows[first..], |source, target| {
                let source = self.row(source);
                target
                    .iter_mut()
                    .zip(&cols)
                    .for_each(|(level, &col)| *level = source[col as usize]);
            });
        });
        Ok(result)
    }

    /// How many pixels have each level.
    pub fn histogram(&self) -> [usize; 256] {
        // Paper is one level over and over. Separate tables keep those increments independent.
        let mut tables = [[0; 256]; 8];
        for group in self.levels.chunks(tables.len()) {
            tables.iter_mut().zip(group).for_each(|(table, &level)| table[usize::from(level)] += 1);
        }
        std::array::from_fn(|level| tables.iter().map(|table| table[level]).sum())
    }
}
