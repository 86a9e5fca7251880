//! Choosing the fastest way to find each run of a warp's pixels.

use super::batch::Batch;
use super::{Filter, Warp};
use crate::machine::sampling::{self, CUBIC_BITS, Cubic, OVERRUN, PLACE_BITS, Places, RUN};
use crate::picture::with_pixel_size;
use crate::{Raster, Sample};
use bytemuck::cast_slice_mut;

pub struct Sampler<'a, T> {
    source: Raster<'a, T>,
    warp: &'a Warp,
    /// A whole run of it.
    background: Vec<T>,
    /// Whether places in fixed point serve, away from the edges.
    is_fixed: bool,
    cubic: Cubic,
    places: Places,
    batch: Batch,
}

impl<'a, T: Sample> Sampler<'a, T> {
    pub fn new(
        source: Raster<'a, T>,
        translucent: bool,
        warp: &'a Warp,
        background: [T; 4],
    ) -> Self {
        let suits_filter = match warp.filter {
            Filter::Nearest | Filter::Box => true,
            Filter::Bilinear | Filter::Bicubic => T::BITS == 8 && !translucent,
            Filter::Lanczos => false,
        };
        let cubic = std::array::from_fn(|place| {
            let weight = |pixel: f32| {
                Filter::Bicubic.weight(pixel - place as f32 / (1 << PLACE_BITS) as f32)
            };
            let [a, c, d] =
                [-1.0, 1.0, 2.0].map(|at| (weight(at) * (1 << CUBIC_BITS) as f32).round() as i16);
            [a, (1 << CUBIC_BITS) - a - c - d, c, d]
        });
        Sampler {
            source,
            warp,
            background: background[..source.channels].repeat(RUN),
            is_fixed: suits_filter
                && source.stride() >= OVERRUN
                && size_of_val(source.samples) >> 32 == 0,
            cubic,
            places: Places::NONE,
            batch: Batch::new(),
        }
    }

    /// Fills a run of a row of the result, from `col` on. The run comes from a straight line in the
    /// source, so its ends tell whether it is all inside or all outside. If neither, it is halved.
    pub fn fill(&mut self, row: usize, col: usize, target: &mut [T]) {
        const SHORTEST_RUN: usize = 16;
        let Raster { height, width, channels, .. } = self.source;
        let count = target.len() / channels;
        let ends = [self.warp.locate(row, col), self.warp.locate(row, col + count - 1)];
        let both_in = |axis: usize, least: f64, most: f64| {
            ends.iter().all(|end| (least..=most).contains(&end[axis]))
        };
        let is_beyond = |axis, length| {
            both_in(axis, f64::MIN, -0.5) || both_in(axis, length as f64 + 0.5, f64::MAX)
        };
        // A little more allows for rounding, and the last row is kept for overrunning.
        let margin = self.warp.filter.reach() - 0.49;
        let is_within = |axis, length| both_in(axis, margin, length as f64 - margin);
        if is_beyond(0, width) || is_beyond(1, height) {
            target.copy_from_slice(&self.background[..target.len()]);
        } else if self.is_fixed && is_within(0, width) && is_within(1, height - 1) {
            self.in_fixed_point(row, col, cast_slice_mut(target));
        } else if self.is_fixed && count > SHORTEST_RUN {
            let (left, right) = target.split_at_mut(count / 2 * channels);
            self.fill(row, col, left);
            self.fill(row, col + count / 2, right);
        } else if self.warp.filter.taps() == 1 {
            self.nearest(row, col, target);
        } else {
            self.batch.fill(
                self.source,
                (self.warp, &self.background[..channels]),
                (row, col),
                target,
            );
        }
    }

    fn in_fixed_point(&mut self, row: usize, col: usize, target: &mut [u8]) {
        let (source, places) = (self.source.bytes(), &mut self.places);
        self.warp.place(source, (row, col, target.len() / source.channels), places);
        match self.warp.filter {
            Filter::Bilinear => sampling::bilinear(source, places, target),
            Filter::Bicubic => sampling::bicubic(source, places, &self.cubic, target),
            _ => with_pixel_size!(source.channels, SIZE => {
                for (pixel, &start) in target.as_chunks_mut::<SIZE>().0.iter_mut().zip(&places.starts) {
                    pixel.copy_from_slice(&source.samples[start as usize..][..SIZE]);
                }
            }),
        }
    }

    fn nearest(&self, row: usize, col: usize, target: &mut [T]) {
        let Raster { height, width, channels, .. } = self.source;
        for (col, pixel) in (col..).zip(target.chunks_exact_mut(channels)) {
            let [x, y, _] = self.warp.locate(row, col);
            let is_inside = (0.0..width as f64).contains(&x) && (0.0..height as f64).contains(&y);
            let samples = match is_inside {
                true => &self.source.row(y as usize)[x as usize * channels..],
                false => &self.background,
            };
            pixel.copy_from_slice(&samples[..channels]);
        }
    }
}
