//! Counting a picture's levels, and stretching them over the whole range.

use crate::machine::threads;
use crate::picture::Operation;
use crate::{Error, Picture, PictureRef, Raster, Result, Sample};

impl PictureRef<'_> {
    /// How many pixels have each level in one channel.
    pub fn histogram(self, channel: usize) -> Result<Vec<usize>> {
        if channel >= self.channels() {
            let last = self.channels() - 1;
            return Err(Error::argument(format!(
                "the channel must be from 0 to {last}, not {channel}"
            )));
        }
        Ok(match self {
            PictureRef::Bitmap(bitmap) => {
                let black = bitmap.black_count();
                vec![bitmap.height() * bitmap.width() - black, black]
            }
            PictureRef::Greymap(greymap) => greymap.histogram().to_vec(),
            PictureRef::Pixmap(pixmap) => count(pixmap.raster(), channel, |_| true),
            PictureRef::DeepPixmap(pixmap) => count(pixmap.raster(), channel, |_| true),
        })
    }

    /// Stretches the levels so that the share `clip` of them is clamped at each end. Stretching each
    /// colour `separately` removes a cast, and otherwise the hues are kept. Transparent pixels are
    /// not counted.
    pub fn auto_levels(self, clip: f64, separately: bool) -> Result<Picture> {
        if !(0.0..0.5).contains(&clip) {
            return Err(Error::argument(format!(
                "the share to clip must be from 0 to under 0.5, not {clip}"
            )));
        }
        self.apply(&Stretch { clip, separately })
    }
}

fn count<T: Sample>(
    source: Raster<T>,
    channel: usize,
    wanted: impl Fn(&[T]) -> bool,
) -> Vec<usize> {
    let mut counts = vec![0; 1 << T::BITS];
    for pixel in source.samples.chunks_exact(source.channels) {
        counts[pixel[channel].level() as usize] += usize::from(wanted(pixel));
    }
    counts
}

/// The level below which lies no more than `share` of all that was counted. `counts` may run
/// either way.
pub(crate) fn quantile<'a>(
    mut counts: impl Iterator<Item = &'a usize> + Clone,
    share: f64,
) -> usize {
    let (allowed, mut seen) = ((counts.clone().sum::<usize>() as f64 * share) as usize, 0);
    let passes = |count: &usize| {
        seen += count;
        seen > allowed
    };
    counts.position(passes).unwrap_or(0)
}

struct Stretch {
    clip: f64,
    separately: bool,
}

impl Operation for Stretch {
    fn run<T: Sample>(&self, source: Raster<T>, target: &mut [T], _: usize) -> Result<()> {
        let (full, channels) = (T::FULL.level() as usize, source.channels);
        let seen = |pixel: &[T]| !source.has_alpha() || pixel[channels - 1].level() > 0;
        let range = |channel| {
            let counts = count(source, channel, seen);
            (quantile(counts.iter(), self.clip), full - quantile(counts.iter().rev(), self.clip))
        };
        let mut ranges: Vec<_> =
            (0..channels - usize::from(source.has_alpha())).map(range).collect();
        if !self.separately {
            let widest =
                ranges.iter().fold(ranges[0], |all, it| (all.0.min(it.0), all.1.max(it.1)));
            ranges.fill(widest);
        }
        ranges.resize(channels, (0, full));
        let tables: Vec<Vec<T>> = ranges.into_iter().map(stretching).collect();
        threads::for_bands(target, source.stride(), 2 * source.samples.len(), |first, band| {
            let pixels = source.samples[first * source.stride()..].chunks_exact(channels);
            for (target, pixel) in band.chunks_exact_mut(channels).zip(pixels) {
                for ((sample, old), table) in target.iter_mut().zip(pixel).zip(&tables) {
                    *sample = table[old.level() as usize];
                }
            }
        });
        Ok(())
    }
}

/// A channel of one level has nothing to stretch, and is left alone.
fn stretching<T: Sample>((low, high): (usize, usize)) -> Vec<T> {
    let full = T::FULL.level() as usize;
    let (low, high) = if low < high { (low, high) } else { (0, full) };
    let stretched =
        |level: usize| ((level.clamp(low, high) - low) * full + (high - low) / 2) / (high - low);
    (0..=full).map(|level| T::from_level(stretched(level) as u32)).collect()
}
