//! Filling a picture by asking where in another each of its pixels comes from.

use super::Filter;
use super::sampler::Sampler;
use crate::machine::sampling::{self, OVERRUN, PLACE_BITS, Places};
use crate::machine::{threads, vectorized};
use crate::picture::Operation;
use crate::{Colour, Metadata, Picture, PictureRef, Raster, Result, Sample};

/// A projective mapping, of which turning and shearing are cases. It does not smooth what it shrinks.
pub struct Warp {
    /// Takes a point (x, y, 1) of the result to (X, Y, W), which is (X / W, Y / W) in the source. In
    /// both, x runs across from the left edge and y down from the top, so the first pixel's centre is
    /// (0.5, 0.5). Where W is not positive there is only background.
    pub to_source: [[f64; 3]; 3],
    pub filter: Filter,
    pub background: Colour,
}

impl PictureRef<'_> {
    /// A picture of a height and width, with `metadata`.
    pub fn warp(self, size: (usize, usize), metadata: Metadata, warp: &Warp) -> Result<Picture> {
        self.produce(size, metadata, warp)
    }
}

/// The result is filled in tiles, whose part of the source stays in the cache at any angle.
const TILE_HEIGHT: usize = 32;
const TILE_WIDTH: usize = sampling::RUN;

impl Operation for Warp {
    fn run<T: Sample>(&self, source: Raster<T>, target: &mut [T], width: usize) -> Result<()> {
        let (background, translucent) = (self.background.pixel(source)?, source.is_translucent());
        let (channels, stride) = (source.channels, width * source.channels);
        threads::for_bands(target, stride, 32 * target.len() / channels, |first, band| {
            let mut sampler = Sampler::new(source, translucent, self, background);
            let strips = band.chunks_mut(TILE_HEIGHT * stride);
            for (top, strip) in (first..).step_by(TILE_HEIGHT).zip(strips) {
                for col in (0..width).step_by(TILE_WIDTH) {
                    let samples = col * channels..width.min(col + TILE_WIDTH) * channels;
                    for (row, target) in (top..).zip(strip.chunks_exact_mut(stride)) {
                        sampler.fill(row, col, &mut target[samples.clone()]);
                    }
                }
            }
        });
        Ok(())
    }
}

impl Warp {
    #[inline(always)]
    fn project(&self, x: f64, y: f64) -> [f64; 3] {
        let term = |row: [f64; 3]| row[0] * x + (row[1] * y + row[2]);
        [term(self.to_source[0]), term(self.to_source[1]), term(self.to_source[2])]
    }

    /// Where the centre of a pixel of the result lies in the source, as x, y and 1 / W.
    #[inline(always)]
    pub(super) fn locate(&self, row: usize, col: usize) -> [f64; 3] {
        let (x, y) = (f64::from(col as i32) + 0.5, f64::from(row as i32) + 0.5);
        let [x, y, w] = self.project(x, y);
        let scale = if w > 0.0 { 1.0 / w } else { f64::NAN };
        [x * scale, y * scale, scale]
    }

    /// Finds the squares that make a run of `count` pixels, all from within the source.
    pub(super) fn place(
        &self,
        source: Raster<u8>,
        (row, col, count): (usize, usize, usize),
        places: &mut Places,
    ) {
        const ONE: u32 = 1 << PLACE_BITS;
        let side = self.filter.taps();
        // The nearest pixel is the one that a point lies in, so that rounds down. Others round off.
        let corner = if side == 1 { 0.0 } else { side as f64 / 2.0 - 0.5 - 0.5 / f64::from(ONE) };
        let [x, y, w] = self.project(col as f64 + 0.5, row as f64 + 0.5);
        let [[step_x, ..], [step_y, ..], [step_w, ..]] = self.to_source;
        let (stride, channels) = (source.stride() as u32, source.channels as u32);
        let slots = (0..count as u32).zip(places.starts.iter_mut().zip(&mut places.fractions));
        // In a mapping that is almost singular, rounding can throw a place anywhere.
        let last = (source.samples.len() - (side - 1) * source.stride() - OVERRUN) as u32;
        let place = move |x: u32, y: u32| {
            let start = (y / ONE).wrapping_mul(stride).wrapping_add(x / ONE * channels);
            (start.min(last), (x % ONE) | (y % ONE) << 16)
        };
        vectorized!(move || {
            if step_w == 0.0 {
                let (across, down) =
                    (Line::new(x / w - corner, step_x / w), Line::new(y / w - corner, step_y / w));
                for (index, (start, fractions)) in slots {
                    (*start, *fractions) = place(across.at(index), down.at(index));
                }
            } else {
                // From 2^52 on, the low bits of a float count in ones. Unlike a cast, this vectorizes.
                let fixed = |at: f64| {
                    (((at - corner) * f64::from(ONE)).floor() + (1_u64 << 52) as f64).to_bits()
                        as u32
                };
                for (index, (start, fractions)) in slots {
                    let steps = f64::from(index as i32);
                    let scale = 1.0 / (w + steps * step_w);
                    (*start, *fractions) = place(
                        fixed((x + steps * step_x) * scale),
                        fixed((y + steps * step_y) * scale),
                    );
                }
            }
        });
        places.ahead = places.starts[count - 1].wrapping_sub(places.starts[0]);
    }

    /// How much of a pixel of the result lies within a source of a height and width.
    pub(super) fn coverage(&self, row: usize, col: usize, (height, width): (usize, usize)) -> f32 {
        let [x, y, scale] = self.locate(row, col);
        let between_edges = |axis: usize, position: f64, length: usize| {
            let slope =
                |by: usize| (self.to_source[axis][by] - position * self.to_source[2][by]) * scale;
            let extent = (slope(0).powi(2) + slope(1).powi(2)).sqrt().clamp(1e-9, 1.0);
            (position.min(length as f64 - position) / extent + 0.5).clamp(0.0, 1.0)
        };
        let covered = between_edges(0, x, width) * between_edges(1, y, height);
        if covered.is_nan() { 0.0 } else { covered as f32 }
    }
}

/// Evenly spaced places on one axis. Each number has two parts, so that a vector holds eight: its
/// whole 128ths, and what is left.
struct Line {
    first: (u32, u32),
    step: (u32, u32),
}

impl Line {
    /// A run's steps add up without overflow.
    const REST_BITS: u32 = 32 - sampling::RUN.ilog2();

    #[inline(always)]
    fn new(first: f64, step: f64) -> Line {
        let split = |number: f64| {
            let fixed = (number * (1_u64 << (PLACE_BITS + Line::REST_BITS)) as f64) as i64;
            ((fixed >> Line::REST_BITS) as u32, fixed as u32 % (1 << Line::REST_BITS))
        };
        Line { first: split(first), step: split(step) }
    }

    #[inline(always)]
    fn at(&self, index: u32) -> u32 {
        let carried = (self.first.1 + index * self.step.1) >> Line::REST_BITS;
        self.first.0.wrapping_add(index.wrapping_mul(self.step.0)).wrapping_add(carried)
    }
}
