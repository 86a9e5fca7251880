//! Smoothing: each pixel becomes the mean of the square around it, rounded down.

use super::Greymap;
use super::window::{Sum, Windows};
use crate::geometry::window_radius;
use crate::machine::{threads, vectorized};
use crate::{Region, Result};
use std::num::Wrapping;

impl Greymap {
    /// `size` is the square's odd side. Pixels outside the image count as white.
    pub fn smooth(&self, size: usize) -> Result<Greymap> {
        let whole = Region { row: 0, col: 0, height: self.height, width: self.width };
        Ok(Greymap { metadata: self.metadata.clone(), ..self.smooth_region(whole, size)? })
    }

    /// The same as smoothing everything and then cropping.
    pub fn smooth_region(&self, region: Region, size: usize) -> Result<Greymap> {
        let radius = window_radius(size)?;
        region.check_inside(self.height, self.width)?;
        let area = (size as u64).saturating_mul(size as u64);
        if area >= (1 << 31) / 255 {
            let widen = |level| Wrapping(u64::from(level));
            return self.means(region, radius, widen, move |sum| (sum.0 / area) as u8);
        }
        // Vectors cannot divide. For sums below 2^31 this product is exact (Granlund and
        // Montgomery, "Division by Invariant Integers using Multiplication").
        let shift = 31 + area.next_power_of_two().ilog2();
        let reciprocal = (1u64 << shift).div_ceil(area) as u32;
        let mean =
            move |sum: Wrapping<u32>| ((u64::from(sum.0) * u64::from(reciprocal)) >> shift) as u8;
        self.means(region, radius, |level| Wrapping(u32::from(level)), mean)
    }

    fn means<S: Sum>(
        &self,
        Region { row, col, height, width }: Region,
        radius: usize,
        widen: impl Fn(u8) -> S + Copy + Sync,
        mean: impl Fn(S) -> u8 + Copy + Sync,
    ) -> Result<Greymap> {
        let mut result = Greymap::with_metadata(height, width, self.metadata.placed(row, col))?;
        threads::for_bands(&mut result.levels, width, 4 * height * width, |first, band| {
            vectorized!({
                let mut windows = Windows::new(self, row + first, col..col + width, radius, widen);
                for levels in band.chunks_exact_mut(width) {
                    // The mapping takes its own copy of `mean`, which can stay in registers.
                    for (level, smoothed) in levels.iter_mut().zip(windows.next_row().map(mean)) {
                        *level = smoothed;
                    }
                }
            })
        });
        Ok(result)
    }
}
