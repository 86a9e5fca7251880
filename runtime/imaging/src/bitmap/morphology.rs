//! Dilation and erosion by a rectangle. Each step doubles the reach, so the cost grows with the
//! logarithm of the rectangle's sides.

use super::{Bitmap, row};
use crate::Result;
use crate::geometry::window_radius;

impl Bitmap {
    /// Black where any pixel is black in the centred rectangle, whose sides must be odd.
    pub fn dilate(&self, height: usize, width: usize) -> Result<Bitmap> {
        self.spread(height, width, |a, b| a | b)
    }

    /// Black where every pixel is black in the centred rectangle. Outside the image is white.
    pub fn erode(&self, height: usize, width: usize) -> Result<Bitmap> {
        self.spread(height, width, |a, b| a & b)
    }

    fn spread(
        &self,
        height: usize,
        width: usize,
        combine: impl Fn(u64, u64) -> u64,
    ) -> Result<Bitmap> {
        let down = window_radius(height)?.min(self.height());
        let across = window_radius(width)?.min(self.width());
        let (mut done, mut next) = (self.copy()?, self.copy()?);
        for step in steps(across) {
            for (target, source) in next.rows_mut().zip(done.rows()) {
                for ((word, &middle), col) in target.iter_mut().zip(source).zip((0..).step_by(64)) {
                    let [left, right] = [-step, step].map(|by| row::word_at(source, col + by));
                    *word = combine(middle, combine(left, right));
                }
                row::clear_padding(target, self.width());
            }
            std::mem::swap(&mut done, &mut next);
        }
        for step in steps(down) {
            let offset = step as usize * self.stride();
            let words = &done.words[..];
            let word = |index: usize| words.get(index).copied().unwrap_or(0);
            for (index, (target, &middle)) in next.words.iter_mut().zip(words).enumerate() {
                let (above, below) = (word(index.wrapping_sub(offset)), word(index + offset));
                *target = combine(middle, combine(above, below));
            }
            std::mem::swap(&mut done, &mut next);
        }
        Ok(done)
    }
}

/// Shifts that add up to `radius`, each at most one more than those before it together.
fn steps(radius: usize) -> impl Iterator<Item = i64> {
    let mut reach = 0;
    std::iter::from_fn(move || {
        let step = (reach + 1).min(radius - reach);
        reach += step;
        (step > 0).then_some(step as i64)
    })
}
