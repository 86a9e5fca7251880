//! From grey to black and white: by a given level, by Otsu's choice of one, and by Sauvola's local
//! rule for unevenly lit pages.

use super::Greymap;
use super::window::Windows;
use crate::geometry::window_radius;
use crate::machine::{kernels, threads, vectorized};
use crate::{Bitmap, Error, Result};
use std::num::Wrapping;

impl Greymap {
    /// Black where the level is at least `threshold`.
    pub fn threshold(&self, threshold: u8) -> Result<Bitmap> {
        let mut result = Bitmap::with_metadata(self.height, self.width, self.metadata.clone())?;
        let stride = result.stride();
        threads::for_bands(result.words_mut(), stride, self.levels.len() / 2, |first, band| {
            for (words, levels) in band.chunks_exact_mut(stride).zip(self.rows().skip(first)) {
                kernels::threshold(levels, threshold, words);
            }
        });
        Ok(result)
    }

    /// The threshold that makes the variance between light and dark pixels greatest. It lies midway
    /// in any gap between the two, and is 128 for an image of one level.
    pub fn otsu_threshold(&self) -> u8 {
        let histogram = self.histogram().map(|count| count as f64);
        let pixels = self.levels.len() as f64;
        let total: f64 = (0..=255u8).zip(histogram).map(|(level, n)| f64::from(level) * n).sum();
        let used: Vec<usize> = (0..256).filter(|&level| histogram[level] > 0.0).collect();
        let (mut light_pixels, mut light_total) = (0.0, 0.0);
        let mut best = (128, 0.0);
        for (&light, &dark) in used.iter().zip(&used[1..]) {
            light_pixels += histogram[light];
            light_total += histogram[light] * light as f64;
            let dark_pixels = pixels - light_pixels;
            let contrast = (total - light_total) / dark_pixels - light_total / light_pixels;
            let variance = light_pixels * dark_pixels * contrast * contrast;
            if variance > best.1 {
                best = ((light + dark).div_ceil(2) as u8, variance);
            }
        }
        best.0
    }

    /// Black where the brightness, 255 - level, is at most m (1 + k (s / 128 - 1)). Here m and s
    /// are its mean and standard deviation in a square of odd `size`, clipped to the image.
    pub fn sauvola(&self, size: usize, k: f64) -> Result<Bitmap> {
        let radius = window_radius(size)?;
        if !(0.0..=1.0).contains(&k) {
            return Err(Error::argument(format!("k must be from 0 to 1, not {k}")));
        }
        let (height, width) = (self.height, self.width);
        let inside = |at: usize, length: usize| {
            (length.min(at.saturating_add(radius + 1)) - at.saturating_sub(radius)) as f64
        };
        let window_widths: Vec<f64> = (0..width).map(|col| inside(col, width)).collect();
        let mut result = Bitmap::with_metadata(height, width, self.metadata.clone())?;
        let stride = result.stride();
        threads::for_bands(result.words_mut(), stride, 16 * self.levels.len(), |first, band| {
            let plain = |level: u8| Wrapping(u64::from(level));
            let squared = |level: u8| Wrapping(u64::from(u16::from(level).pow(2)));
            let mut sums = Windows::new(self, first, 0..width, radius, plain);
            let mut squares = Windows::new(self, first, 0..width, radius, squared);
            let mut black = vec![0; width];
            vectorized!(for (row, words) in (first..).zip(band.chunks_exact_mut(stride)) {
                let window_height = inside(row, height);
                let windows = sums.next_row().zip(squares.next_row()).zip(&window_widths);
                let pixels = black.iter_mut().zip(self.row(row));
                for ((black, &level), ((sum, square), window_width)) in pixels.zip(windows) {
                    let area = window_height * window_width;
                    let mean = sum.0 as f64 / area;
                    let deviation = (square.0 as f64 / area - mean * mean).max(0.0).sqrt();
                    let threshold = (255.0 - mean) * (1.0 + k * (deviation / 128.0 - 1.0));
                    *black = u8::from(f64::from(!level) <= threshold);
                }
                kernels::threshold(&black, 1, words);
            })
        });
        Ok(result)
    }
}
