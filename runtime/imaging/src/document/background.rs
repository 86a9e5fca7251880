//! Dividing out the paper's colour, parting ink from paper, and painting paper over ink.

use super::paper::Paper;
use crate::filter::real::nearest;
use crate::machine::{threads, vectorized};
use crate::picture::Operation;
use crate::{Bitmap, Picture, PictureRef, Raster, Result, Sample};

/// The paper's light is that of its lightest grain, so this much of it counts as white.
const WHITE: f32 = 0.94;
/// On an evened page, less ink than the first is never black, and more than the second always is.
const THRESHOLDS: (u8, u8) = (24, 128);

impl PictureRef<'_> {
    /// Makes the paper white wherever it is tinted, shaded or unevenly lit.
    pub fn even_background(self) -> Result<Picture> {
        match self {
            PictureRef::Bitmap(_) => self.copy(),
            _ => self.apply(&Even),
        }
    }

    /// Black where there is ink, whatever the light.
    pub fn binarise(self) -> Result<Bitmap> {
        let evened = match self {
            PictureRef::Bitmap(bitmap) => return bitmap.copy(),
            PictureRef::Greymap(_) => self.even_background()?,
            _ => PictureRef::Greymap(&self.to_greymap()?).even_background()?,
        };
        let Picture::Greymap(grey) = evened else { unreachable!("evening keeps the kind") };
        grey.threshold(grey.otsu_threshold().clamp(THRESHOLDS.0, THRESHOLDS.1))
    }

    /// Paints the nearby paper over the pixels that are black in `mask`, which is of this size.
    pub(super) fn erase(self, mask: &Bitmap) -> Result<Picture> {
        let PictureRef::Bitmap(bitmap) = self else {
            // Grey ink has a fringe that is too light to be in the mask.
            return self.apply(&Erase { mask: &mask.dilate(3, 3)? });
        };
        let mut result = bitmap.copy()?;
        let pairs = result.words_mut().iter_mut().zip(mask.rows().flatten());
        pairs.for_each(|(word, mask)| *word &= !mask);
        Ok(result.into())
    }
}

/// What turns a level into light, and back, by exclusive or.
fn to_light<T: Sample>(page: Raster<T>) -> u32 {
    if page.counts_ink { T::FULL.level() } else { 0 }
}

struct Even;

impl Operation for Even {
    fn run<T: Sample>(&self, source: Raster<T>, target: &mut [T], _: usize) -> Result<()> {
        // Taking paper for darker than it is leaves no line along the edge of a shadow.
        let (paper, flip) = (Paper::of(source).erring(f32::min), to_light(source));
        threads::for_bands(target, source.stride(), 4 * source.samples.len(), |first, band| {
            let mut gains = vec![1.0; source.stride()];
            for (row, target) in (first..).zip(band.chunks_exact_mut(source.stride())) {
                paper.along_row(row, source.channels, |light| 1.0 / (WHITE * light), &mut gains);
                vectorized!(for ((to, from), gain) in
                    target.iter_mut().zip(source.row(row)).zip(&gains)
                {
                    let light = (from.level() ^ flip) as i32 as f32 * gain;
                    *to = T::from_level(nearest::<T>(light).level() ^ flip);
                });
            }
        });
        Ok(())
    }
}

struct Erase<'a> {
    mask: &'a Bitmap,
}

impl Operation for Erase<'_> {
    fn run<T: Sample>(&self, source: Raster<T>, target: &mut [T], _: usize) -> Result<()> {
        // Paint that is too dark could be taken for ink later.
        let paper = Paper::of(source).without(self.mask).erring(f32::max);
        let (flip, full) = (to_light(source), T::FULL.level() as f32);
        let colours = source.channels - usize::from(source.has_alpha());
        target.copy_from_slice(source.samples);
        threads::for_bands(target, source.stride(), source.samples.len(), |first, band| {
            let mut lights = vec![0.0; source.stride()];
            let rows = (first..).zip(band.chunks_exact_mut(source.stride()));
            for (row, target) in rows.filter(|it| self.mask.row(it.0).iter().any(|&word| word != 0))
            {
                paper.along_row(row, source.channels, |light| light, &mut lights);
                for col in (0..source.width).filter(|&col| self.mask.get(row, col)) {
                    for at in (col * source.channels..).take(colours) {
                        target[at] = T::from_level(nearest::<T>(lights[at] * full).level() ^ flip);
                    }
                }
            }
        });
        Ok(())
    }
}
