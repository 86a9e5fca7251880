//! Laying a table of weights over each pixel, and adding up what lies beneath.

use super::real::{self, Coding};
use super::window::{Window, with_margins};
use crate::limits::zeroed;
use crate::machine::sums::{self, Quotient};
use crate::machine::{threads, vectorized};
use crate::picture::Operation;
use crate::{Error, Picture, PictureRef, Raster, Result, Sample};
use bytemuck::cast_slice_mut;

/// No sum of weights this large, times a level, overflows.
const GREATEST_WEIGHT: f64 = 1e100;

impl PictureRef<'_> {
    /// The middle weight lies over the pixel, or the later of two. The divisor is by default the sum
    /// of the weights, or 1 if that is 0. Halves round up.
    ///
    /// Weights that take an average treat alpha as a blur does. Others leave it as it is.
    pub fn convolve(self, rows: &[Vec<f64>], divisor: Option<f64>) -> Result<Picture> {
        self.apply(&Kernel::new(rows, divisor)?)
    }
}

struct Kernel {
    height: usize,
    width: usize,
    /// The row, column and weight of each that is not 0.
    terms: Vec<(usize, usize, f64)>,
    /// It is positive.
    divisor: f64,
    is_average: bool,
}

impl Kernel {
    fn new(rows: &[Vec<f64>], divisor: Option<f64>) -> Result<Kernel> {
        let (height, width) = (rows.len(), rows.first().map_or(0, Vec::len));
        if let Some(other) = rows.iter().map(Vec::len).find(|&length| length != width) {
            let message = format!("the rows of weights differ in length: {width} and {other}");
            return Err(Error::argument(message));
        }
        if width == 0 {
            return Err(Error::argument("there must be at least one weight"));
        }
        let weights = || rows.iter().flatten().copied();
        if let Some(weight) = weights().find(|it| it.is_nan() || it.abs() > GREATEST_WEIGHT) {
            let message = format!("a weight must be at most {GREATEST_WEIGHT:e}, not {weight:e}");
            return Err(Error::argument(message));
        }
        // Fractions such as 0.1, 0.2 and -0.3 miss their sum by a little.
        let fractions = weights().filter(|weight| weight.fract() != 0.0);
        let slack = 1e-12 * fractions.map(f64::abs).sum::<f64>();
        let sum: f64 = weights().sum();
        let divisor = divisor.unwrap_or(if sum.abs() <= slack { 1.0 } else { sum });
        if divisor == 0.0 || !divisor.is_finite() {
            return Err(Error::argument(format!("the divisor cannot be {divisor}")));
        }
        let terms = weights().enumerate().filter(|&(_, weight)| weight != 0.0);
        let terms: Vec<_> =
            terms.map(|(at, weight)| (at / width, at % width, weight * divisor.signum())).collect();
        let is_average = (sum - divisor).abs() <= slack && terms.iter().all(|term| term.2 > 0.0);
        Ok(Kernel { height, width, terms, divisor: divisor.abs(), is_average })
    }

    /// Calls `fill` for each row of a band, with a window's cells, and where in them each
    /// term's first sample is. `load` turns a row of the source into cells.
    fn slide<T: Sample, E: bytemuck::Pod>(
        &self,
        source: Raster<T>,
        (first, band): (usize, &mut [T]),
        load: impl Fn(&[T], &mut [E]),
        mut fill: impl FnMut(&[E], &[usize], &mut [T]),
    ) -> Result<()> {
        let (stride, channels) = (source.stride(), source.channels);
        let length = stride + (self.width - 1) * channels;
        let mut window = Window::new(self.height.min(source.height), length)?;
        let (mut starts, mut offsets) = (vec![0; self.height], Vec::new());
        for (row, target) in (first..).zip(band.chunks_exact_mut(stride)) {
            for (down, start) in starts.iter_mut().enumerate() {
                let row = (row + down).saturating_sub(self.height / 2).min(source.height - 1);
                *start = window.place(row, |cells| {
                    let margins = (self.width / 2, stride);
                    with_margins(cells, margins, channels, |cells| load(source.row(row), cells));
                });
            }
            offsets.clear();
            offsets.extend(self.terms.iter().map(|&(down, col, _)| starts[down] + col * channels));
            fill(window.cells(), &offsets, target);
            if !self.is_average {
                source.restore_alpha(source.row(row), target);
            }
        }
        Ok(())
    }

    /// The weights for bytes, if they are small and whole, or can be scaled to such with little loss.
    fn quotient(&self) -> Option<Quotient> {
        /// The most that scaling may change a result by, in levels.
        const TOLERANCE: f64 = 0.1;
        let weights = || self.terms.iter().map(|term| term.2);
        let greatest = weights().map(f64::abs).reduce(f64::max)?;
        let is_whole = weights().chain([self.divisor]).all(|number| number.fract() == 0.0);
        let divisor = match is_whole {
            true => self.divisor,
            false => {
                (f64::from(i16::MAX) * self.divisor / greatest).min(f64::from(1 << 22)).floor()
            }
        };
        let scaled = || weights().map(|weight| weight * (divisor / self.divisor));
        let loss = 255.0 * scaled().map(|it| (it - it.round()).abs()).sum::<f64>() / divisor;
        let whole = scaled().map(|weight| i16::try_from(weight.round() as i64).ok());
        Quotient::new(whole.collect::<Option<_>>().filter(|_| loss <= TOLERANCE)?, divisor as u32)
    }

    fn in_fixed_point(
        &self,
        source: Raster<u8>,
        quotient: &Quotient,
        band: (usize, &mut [u8]),
    ) -> Result<()> {
        let load = |row: &[u8], cells: &mut [u8]| cells.copy_from_slice(row);
        self.slide(source, band, load, |cells, offsets, target| {
            sums::convolve(cells, offsets, quotient, target);
        })
    }

    /// Sums of integers are exact in double precision, and so is the rounding of their quotients.
    fn in_floating_point<T: Sample>(
        &self,
        source: Raster<T>,
        weighted: bool,
        band: (usize, &mut [T]),
    ) -> Result<()> {
        let coding = Coding::new(source.channels, weighted);
        let mut sums = zeroed::<f64>(source.stride())?;
        let mut levels = zeroed::<f32>(source.stride())?;
        let mut taps = Vec::new();
        let load = |row: &[T], cells: &mut [f32]| coding.load(row, cells);
        self.slide(source, band, load, |cells, offsets, target| {
            taps.clear();
            taps.extend(offsets.iter().copied().zip(self.terms.iter().map(|term| term.2)));
            real::weigh(cells, &taps, &mut sums);
            let (pairs, divisor) = (levels.iter_mut().zip(&sums), self.divisor);
            vectorized!(move || {
                for (level, sum) in pairs {
                    *level =
                        if weighted { sum / divisor } else { (sum / divisor + 0.5).floor() } as f32;
                }
            });
            coding.store(&levels, target);
        })
    }
}

impl Operation for Kernel {
    fn run<T: Sample>(&self, source: Raster<T>, target: &mut [T], _: usize) -> Result<()> {
        let weighted = self.is_average && source.is_translucent();
        let quotient = self.quotient().filter(|_| T::BITS == 8 && !weighted);
        let work = source.samples.len().saturating_mul(2 + self.terms.len() / 4);
        threads::try_for_bands(target, source.stride(), work, &|first, band| match &quotient {
            Some(it) => self.in_fixed_point(source.bytes(), it, (first, cast_slice_mut(band))),
            None => self.in_floating_point(source, weighted, (first, band)),
        })
    }
}
