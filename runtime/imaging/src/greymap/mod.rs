//! The greymap type: its storage, and the operations that only move or count levels.

mod smooth;
mod threshold;
mod window;

use crate::geometry::Orientation;
use crate::limits::{check_sides, copied, zeroed};
use crate::machine::{kernels, threads};
use crate::scaling::{Axis, Factor, fill_rows};
use crate::{Bitmap, Metadata, Region, Result};
use std::slice::{ChunksExact, ChunksExactMut};

/// An image of one byte a pixel, row after row with no gaps. 0 is white and 255 black. The bytes
/// never move while the greymap lives.
#[derive(Clone, Debug, PartialEq)]
pub struct Greymap {
    height: usize,
    width: usize,
    levels: Box<[u8]>,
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
        Ok(Greymap { height, width, levels: zeroed(height * width)?, metadata })
    }

    pub fn from_bitmap(bitmap: &Bitmap) -> Result<Greymap> {
        let (height, width) = (bitmap.height(), bitmap.width());
        let mut result = Greymap::with_metadata(height, width, bitmap.metadata.clone())?;
        threads::for_bands(&mut result.levels, width, height * width / 2, |first, band| {
            for (levels, words) in band.chunks_exact_mut(width).zip(bitmap.rows().skip(first)) {
                kernels::expand(words, levels);
            }
        });
        Ok(result)
    }

    /// Like `clone`, but running out of memory is an error.
    pub fn copy(&self) -> Result<Greymap> {
        Ok(Greymap { levels: copied(&self.levels)?, metadata: self.metadata.clone(), ..*self })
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

    pub(crate) fn rows_mut(&mut self) -> ChunksExactMut<'_, u8> {
        self.levels.chunks_exact_mut(self.width)
    }

    /// Whether the sizes and levels are equal, whatever the position and resolution.
    pub fn same_pixels(&self, other: &Greymap) -> bool {
        self.width == other.width && self.levels == other.levels
    }

    pub fn invert(&mut self) {
        self.levels.iter_mut().for_each(|level| *level = !*level);
    }

    pub fn crop(&self, region: Region) -> Result<Greymap> {
        region.check_inside(self.height, self.width)?;
        let metadata = self.metadata.placed(region.row, region.col);
        let mut part = Greymap::with_metadata(region.height, region.width, metadata)?;
        for (target, source) in part.rows_mut().zip(self.rows().skip(region.row)) {
            target.copy_from_slice(&source[region.col..][..region.width]);
        }
        Ok(part)
    }

    pub(crate) fn upright(mut self, orientation: Orientation) -> Result<Greymap> {
        /// Rows are made columns this many at a time, so that both stay in the cache.
        const BAND_HEIGHT: usize = 64;
        if orientation.reverse_rows {
            self.levels.reverse();
        }
        if orientation.reverse_rows != orientation.reverse_columns {
            self.rows_mut().for_each(<[u8]>::reverse);
        }
        if !orientation.transpose {
            return Ok(self);
        }
        let mut result = Greymap::with_metadata(self.width, self.height, self.metadata.turned())?;
        for (index, band) in self.levels.chunks(BAND_HEIGHT * self.width).enumerate() {
            for (col, target) in result.rows_mut().enumerate() {
                let column = band[col..].iter().step_by(self.width);
                target[index * BAND_HEIGHT..]
                    .iter_mut()
                    .zip(column)
                    .for_each(|(to, from)| *to = *from);
            }
        }
        Ok(result)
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
