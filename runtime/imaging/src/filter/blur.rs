//! Gaussian blur, and sharpening by taking a blur away.
//!
//! A narrow Gaussian is applied as it stands. A wide one is two of half its variance, and the first
//! leaves so little detail that its result is needed only on a coarse grid. So blurring is shrinking
//! and then enlarging, at a cost for each pixel that does not depend on the width.

use super::real::nearest;
use super::resample::Resampling;
use super::weights::{Grid, Weights};
use crate::limits::zeroed;
use crate::machine::{threads, vectorized};
use crate::picture::Operation;
use crate::{Error, Picture, PictureRef, Raster, Result, Sample};
use std::f64::consts::SQRT_2;

/// Below this sigma, a pixel's neighbours have too little weight to change it.
const LEAST_SIGMA: f64 = 0.125;
/// From this sigma on, the coarse grid is faster.
const WIDE_SIGMA: f64 = 4.0;
/// Beside this sigma any picture is a point, and a larger one changes nothing.
const GREATEST_SIGMA: f64 = 1e13;

impl PictureRef<'_> {
    /// `sigma` is the standard deviation, in pixels.
    pub fn blur(self, sigma: f64) -> Result<Picture> {
        Gaussian::new(sigma, None)?.applied_to(self)
    }

    /// Adds `amount` times the difference between the picture and its blur. Alpha stays as it is.
    pub fn sharpen(self, sigma: f64, amount: f64) -> Result<Picture> {
        let amount = not_negative("the amount", amount)?.min(f32::MAX.into());
        Gaussian::new(sigma, Some(amount as f32))?.applied_to(self)
    }
}

fn not_negative(name: &str, number: f64) -> Result<f64> {
    if number >= 0.0 && number.is_finite() {
        return Ok(number);
    }
    Err(Error::argument(format!("{name} must be finite and not negative, but it is {number}")))
}

struct Gaussian {
    sigma: f64,
    sharpening: Option<f32>,
}

impl Gaussian {
    fn new(sigma: f64, sharpening: Option<f32>) -> Result<Gaussian> {
        Ok(Gaussian { sigma: not_negative("sigma", sigma)?.min(GREATEST_SIGMA), sharpening })
    }

    fn applied_to(&self, picture: PictureRef) -> Result<Picture> {
        if self.sigma < LEAST_SIGMA { picture.copy() } else { picture.apply(self) }
    }
}

impl Operation for Gaussian {
    fn run<T: Sample>(&self, source: Raster<T>, target: &mut [T], _: usize) -> Result<()> {
        let translucent = source.is_translucent();
        if self.sigma < WIDE_SIGMA {
            blur_directly(source, translucent, self.sigma, target)?;
        } else {
            blur_coarsely(source, translucent, self.sigma, target)?;
        }
        if let Some(amount) = self.sharpening {
            take_away(source, amount, target);
        }
        Ok(())
    }
}

fn blur_directly<T: Sample>(
    source: Raster<T>,
    translucent: bool,
    sigma: f64,
    target: &mut [T],
) -> Result<()> {
    let reach = (sigma * if T::BITS == 8 { 3.0 } else { 4.5 }).ceil() + 0.5;
    let axis =
        |count| Weights::gaussian(count, Grid { first: 0.0, step: 1.0, count }, sigma, reach);
    let (down, across) = (axis(source.height)?, axis(source.width)?);
    Resampling { down, across }.run(source, translucent, target)
}

fn blur_coarsely<T: Sample>(
    source: Raster<T>,
    translucent: bool,
    sigma: f64,
    target: &mut [T],
) -> Result<()> {
    // Both are in units of each half's sigma, and keep the error to a fraction of a level.
    let (step, reach) = if T::BITS == 8 { (1.15, 3.44) } else { (0.9, 4.49) };
    let half = sigma / SQRT_2;
    let (step, reach) = (step * half, reach * half);
    let axis = |length: usize| -> Result<(Weights, Weights)> {
        // The grid goes beyond the edges for as far as the second half reaches.
        let count = (((length - 1) as f64 + 2.0 * reach) / step).ceil() as usize;
        let first = ((length - 1) as f64 - (count - 1) as f64 * step) / 2.0;
        let fine = Grid { first: -first / step, step: 1.0 / step, count: length };
        Ok((
            Weights::gaussian(length, Grid { first, step, count }, half, reach)?,
            Weights::gaussian(count, fine, half / step, reach / step)?,
        ))
    };
    let ((down, back_down), (across, back_across)) = (axis(source.height)?, axis(source.width)?);
    let (height, width) = (down.count(), across.count());
    let mut samples = zeroed(height * width * source.channels)?;
    Resampling { down, across }.run(source, translucent, &mut samples)?;
    let coarse = Raster { height, width, samples: &samples, ..source };
    Resampling { down: back_down, across: back_across }.run(coarse, translucent, target)
}

/// Replaces a blur of `source` with the sharpened picture.
fn take_away<T: Sample>(source: Raster<T>, amount: f32, blurred: &mut [T]) {
    let stride = source.stride();
    threads::for_bands(blurred, stride, source.samples.len(), |first, band| {
        for (blurred, row) in band.chunks_exact_mut(stride).zip(source.rows().skip(first)) {
            vectorized!(for (blurred, &sample) in blurred.iter_mut().zip(row) {
                let (level, blur): (f32, f32) = (sample.into(), (*blurred).into());
                *blurred = nearest(level + amount * (level - blur));
            });
            source.restore_alpha(row, blurred);
        }
    });
}
