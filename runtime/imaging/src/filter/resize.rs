//! Changing a picture's height and width.

use super::Filter;
use super::resample::Resampling;
use super::weights::Weights;
use crate::machine::threads;
use crate::picture::{Operation, with_pixel_size};
use crate::scaling::fill_rows;
use crate::{Picture, PictureRef, Raster, Result, Sample};
use bytemuck::{cast_slice, cast_slice_mut};

impl PictureRef<'_> {
    /// The resolution scales too, so the size on paper stays the same.
    pub fn resize(self, height: usize, width: usize, filter: Filter) -> Result<Picture> {
        let factors = (height as f64 / self.height() as f64, width as f64 / self.width() as f64);
        self.produce((height, width), self.metadata().scaled(factors.0, factors.1), &filter)
    }
}

impl Operation for Filter {
    fn run<T: Sample>(&self, source: Raster<T>, target: &mut [T], width: usize) -> Result<()> {
        let height = target.len() / (width * source.channels);
        let down = Weights::resizing(source.height, height, *self)?;
        let across = Weights::resizing(source.width, width, *self)?;
        if (down.taps, across.taps) == (1, 1) {
            pick(source.bytes(), &down.starts, &across.starts, cast_slice_mut(target));
            return Ok(());
        }
        Resampling { down, across }.run(source, source.is_translucent(), target)
    }
}

/// Copies the pixels at some rows and columns.
fn pick(source: Raster<u8>, rows: &[u32], cols: &[u32], target: &mut [u8]) {
    let stride = cols.len() * source.channels;
    threads::for_bands(target, stride, 4 * rows.len() * cols.len(), |first, band| {
        fill_rows(band, stride, &rows[first..], |row, target| {
            with_pixel_size!(source.channels, SIZE => {
                let pixels: &[[u8; SIZE]] = cast_slice(source.row(row));
                for (pixel, &col) in target.as_chunks_mut().0.iter_mut().zip(cols) {
                    *pixel = pixels[col as usize];
                }
            })
        });
    });
}
