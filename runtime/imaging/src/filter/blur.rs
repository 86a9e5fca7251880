//! Gaussian blur, and sharpening by taking a blur away.
//!
//! A narrow Gaussian is applied as it stands. A wide one is two of half its variance, and the first
//! leaves so little detail that its result is needed only on a coarse grid. So blurring is shrinking
//! and then enlarging, at a cost for each pixel that does not depend on the width.

use super::real::{self, Coding, nearest};
use super::resample::Resampling;
use super::weights::{Grid, Weights};
use super::window::{Window, with_margins};
use crate::limits::zeroed;
use crate::machine::symmetric::{self, AMOUNT_BITS};
use crate::machine::{threads, vectorized};
use crate::picture::Operation;
use crate::{Error, Picture, PictureRef, Raster, Result, Sample};
use bytemuck::cast_slice_mut;
use std::f64::consts::SQRT_2;

/// Below this sigma, a pixel's neighbours have too little weight to change it.
const LEAST_SIGMA: f64 = 0.125;
/// From this sigma on, the coarse grid is faster.
const WIDE_SIGMA: f64 = 3.34;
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
        let amount =
            self.sharpening.map(|amount| (amount * (1 << AMOUNT_BITS) as f32).round() as i32);
        if self.sigma < WIDE_SIGMA
            && T::BITS == 8
            && !translucent
            && let Ok(amount) = amount.map(i16::try_from).transpose()
        {
            return in_fixed_point(source.bytes(), self.sigma, amount, cast_slice_mut(target));
        }
        if self.sigma < WIDE_SIGMA {
            in_floating_point(source, translucent, self.sigma, target)?;
        } else {
            blur_coarsely(source, translucent, self.sigma, target)?;
        }
        if let Some(amount) = self.sharpening {
            take_away(source, amount, target);
        }
        Ok(())
    }
}

/// Blurs, or sharpens by `amount`.
fn in_fixed_point(
    source: Raster<u8>,
    sigma: f64,
    amount: Option<i16>,
    target: &mut [u8],
) -> Result<()> {
    let (weights, stride, channels) = (weights::<u8>(sigma), source.stride(), source.channels);
    let radius = weights.len() / 2;
    let fixed = |&weight: &f64| (weight * f64::from(1 << 15)).round() as i16;
    let weights: Vec<i16> = weights[radius + 1..].iter().map(fixed).collect();
    threads::try_for_bands(target, stride, 3 * radius * target.len(), &|first, band| {
        let (mut fine, mut around) = (zeroed(stride + 2 * radius * channels)?, Vec::new());
        for (row, target) in (first..).zip(band.chunks_exact_mut(stride)) {
            around.clear();
            around.extend((1..=radius).map(|distance| {
                [row.saturating_sub(distance), (row + distance).min(source.height - 1)]
                    .map(|row| source.row(row))
            }));
            let centre = source.row(row);
            with_margins(&mut fine, (radius, stride), channels, |fine| {
                symmetric::blur_down(centre, &around, &weights, fine);
            });
            let sharpening = amount.map(|amount| (centre, amount));
            symmetric::blur_across(&fine, channels, &weights, sharpening, target);
        }
        Ok(())
    })
}

/// Those of the pixels on a line that are near enough to matter to a level.
fn weights<T: Sample>(sigma: f64) -> Vec<f64> {
    let radius = (sigma * if T::BITS == 8 { 3.0 } else { 4.5 }).ceil() as i32;
    let curve = (-radius..=radius).map(|at| (-0.5 * (f64::from(at) / sigma).powi(2)).exp());
    let total: f64 = curve.clone().sum();
    curve.map(|weight| weight / total).collect()
}

fn in_floating_point<T: Sample>(
    source: Raster<T>,
    translucent: bool,
    sigma: f64,
    target: &mut [T],
) -> Result<()> {
    let (weights, stride, channels) = (weights::<T>(sigma), source.stride(), source.channels);
    let (radius, coding) = (weights.len() / 2, Coding::new(channels, translucent));
    let across: Vec<_> = (0..).step_by(channels).zip(weights.iter().map(|&it| it as f32)).collect();
    threads::try_for_bands(target, stride, weights.len() * target.len(), &|first, band| {
        let (mut window, mut down) = (Window::new(weights.len(), stride)?, across.clone());
        let (mut blurred, mut sums) = (zeroed(stride + 2 * radius * channels)?, zeroed(stride)?);
        for (row, target) in (first..).zip(band.chunks_exact_mut(stride)) {
            for (row, (offset, _)) in (row..).zip(&mut down) {
                let row = row.saturating_sub(radius).min(source.height - 1);
                *offset = window.place(row, |cells| coding.load(source.row(row), cells));
            }
            with_margins(&mut blurred, (radius, stride), channels, |blurred| {
                real::weigh(window.cells(), &down, blurred);
            });
            real::weigh(&blurred, &across, &mut sums);
            coding.store(&sums, target);
        }
        Ok(())
    })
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
            let samples = blurred.iter_mut().zip(row);
            vectorized!(move || {
                for (blurred, &sample) in samples {
                    let (level, blur): (f32, f32) = (sample.into(), (*blurred).into());
                    *blurred = nearest(level + amount * (level - blur));
                }
            });
            source.restore_alpha(row, blurred);
        }
    });
}
