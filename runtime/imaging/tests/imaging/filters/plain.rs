//! Seeded pixmaps of every sort, and pictures as numbers for the plain versions to work on.

use crate::support::{Random, for_seeds, pixels};
use caper_imaging::{Picture, PictureRef, Pixmap, Sample};
use std::cell::RefCell;

pub struct Plain {
    pub height: usize,
    pub width: usize,
    pub channels: usize,
    pub full: f64,
    pub levels: Vec<f64>,
}

impl Plain {
    pub fn of(picture: &Picture) -> Plain {
        let levels = match picture {
            Picture::Bitmap(_) => panic!("a bitmap has no samples"),
            Picture::Greymap(it) => it.levels().iter().map(|&level| level.into()).collect(),
            Picture::Pixmap(it) => it.samples().iter().map(|&level| level.into()).collect(),
            Picture::DeepPixmap(it) => it.samples().iter().map(|&level| level.into()).collect(),
        };
        let view = picture.view();
        let full = f64::from((1 << view.depth()) - 1);
        Plain {
            height: view.height(),
            width: view.width(),
            channels: view.channels(),
            full,
            levels,
        }
    }

    /// One of the same channels and depth.
    pub fn like(
        &self,
        height: usize,
        width: usize,
        pixel: impl Fn(usize, usize) -> Vec<f64>,
    ) -> Plain {
        let levels = pixels(height, width).flat_map(|(row, col)| pixel(row, col)).collect();
        Plain { height, width, levels, ..*self }
    }

    /// The edges repeat.
    pub fn at(&self, row: i64, col: i64) -> &[f64] {
        let row = row.clamp(0, self.height as i64 - 1) as usize;
        let col = col.clamp(0, self.width as i64 - 1) as usize;
        &self.levels[(row * self.width + col) * self.channels..][..self.channels]
    }

    pub fn is_alpha(&self, channel: usize) -> bool {
        self.channels.is_multiple_of(2) && channel == self.channels - 1
    }

    /// The mean of some pixels, each with a weight, in which colour is weighted by alpha too.
    pub fn mean<'a>(&self, terms: impl Iterator<Item = (&'a [f64], f64)>) -> Vec<f64> {
        let (mut sums, mut weights, mut alphas) = (vec![0.0; self.channels], 0.0, 0.0);
        for (pixel, weight) in terms {
            let alpha =
                if self.is_alpha(self.channels - 1) { pixel[self.channels - 1] } else { 1.0 };
            sums.iter_mut().zip(pixel).for_each(|(sum, level)| *sum += weight * alpha * level);
            (weights, alphas) = (weights + weight, alphas + weight * alpha);
        }
        let colour = |sum: f64| if alphas == 0.0 { 0.0 } else { sum / alphas };
        (0..self.channels)
            .map(|at| if self.is_alpha(at) { alphas / weights } else { colour(sums[at]) })
            .collect()
    }

    /// Levels are clamped first, and a colour that can hardly be seen is not compared unless the
    /// tolerance is 0.
    #[track_caller]
    pub fn assert_near(&self, actual: &Picture, tolerance: f64) {
        let actual = Plain::of(actual);
        let shape = |it: &Plain| (it.height, it.width, it.channels, it.full);
        assert_eq!(shape(&actual), shape(self));
        for (row, col) in pixels(self.height, self.width) {
            let (found, wanted) =
                (actual.at(row as i64, col as i64), self.at(row as i64, col as i64));
            let last = self.channels - 1;
            let is_faint =
                tolerance > 0.0 && self.is_alpha(last) && wanted[last] < self.full / 50.0;
            for channel in if is_faint { last } else { 0 }..self.channels {
                assert!(
                    (found[channel] - wanted[channel].clamp(0.0, self.full)).abs() <= tolerance,
                    "{found:?} is not {wanted:?} at {row}, {col} of {:?}",
                    shape(self)
                );
            }
        }
    }
}

impl Random {
    /// Of any kind but a bitmap, with no more than `most` pixels unless it is one row.
    pub fn picture(&mut self, most: usize) -> Picture {
        let width = self.side();
        let height = self.side().min(most / width).max(1);
        let (height, width) = self.pick(&[(height, width), (height, width), (width, height)]);
        self.picture_of(height, width)
    }

    pub fn picture_of(&mut self, height: usize, width: usize) -> Picture {
        match self.below(8) {
            0 => {
                let grey = self.pixmap::<u8>(height, width, 1);
                PictureRef::Pixmap(&grey).to_greymap().unwrap().into()
            }
            kind => {
                let channels = 1 + self.below(4);
                match kind {
                    1 | 2 => self.pixmap::<u16>(height, width, channels).into(),
                    _ => self.pixmap::<u8>(height, width, channels).into(),
                }
            }
        }
    }

    /// Noise, or the extremes, or a slope. Alpha is like the rest, or opaque, or that but for one pixel.
    pub fn pixmap<T: Sample>(&mut self, height: usize, width: usize, channels: usize) -> Pixmap<T> {
        let full = T::FULL.level() as usize;
        let (texture, opacity, hole) = (self.below(3), self.below(4), self.below(height * width));
        let level = |at: usize| match (at / channels, texture) {
            (pixel, _)
                if channels.is_multiple_of(2) && at % channels == channels - 1 && opacity > 1 =>
            {
                if opacity == 2 && pixel == hole {
                    0
                } else {
                    full
                }
            }
            (_, 0) => self.below(full + 1),
            (_, 1) => self.below(2) * full,
            (pixel, _) => {
                (pixel / width + pixel % width) * full / (height + width + 8) + self.below(4)
            }
        };
        let samples = (0..height * width * channels).map(level).map(|it| T::from_level(it as u32));
        Pixmap::from_samples(height, width, channels, samples.collect()).unwrap()
    }
}

/// Runs an operation for each seed, and checks that AVX2 makes no difference to its result.
pub fn for_cases(count: u64, operation: impl Fn(&mut Random) -> Picture) {
    let results = RefCell::new(Vec::new());
    for_seeds(count, |random| {
        let (result, mut results) = (operation(random), results.borrow_mut());
        if let Some(portable) = results.len().checked_sub(count as usize) {
            assert!(results[portable] == result, "AVX2 changes the result");
        }
        results.push(result);
    });
}
