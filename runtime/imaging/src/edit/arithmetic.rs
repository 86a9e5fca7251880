//! Arithmetic on the levels of two pictures.

use super::{check_same_size, check_share};
use crate::limits::copied;
use crate::machine::{threads, vectorized};
use crate::picture::Operation;
use crate::{Picture, PictureRef, Raster, Result, Sample};
use std::borrow::Cow;

#[derive(Clone, Copy, Debug)]
pub enum Arithmetic {
    Add,
    Subtract,
    Difference,
    /// The full level counts as 1.
    Multiply,
    Min,
    Max,
    /// With this share of the second picture.
    Blend(f64),
}

impl PictureRef<'_> {
    /// Works on the levels as this kind counts them, to which `other` is first converted. Results are
    /// clamped. Only blending changes alpha.
    pub fn combine(self, other: PictureRef, arithmetic: Arithmetic) -> Result<Picture> {
        check_same_size(self, other)?;
        if let Arithmetic::Blend(share) = arithmetic {
            check_share("share", share)?;
        }
        self.apply(&Combine { other, arithmetic })
    }
}

struct Combine<'a> {
    other: PictureRef<'a>,
    arithmetic: Arithmetic,
}

/// The samples that `picture` would have if it were of the model's kind.
fn samples_like<'a, T: Sample>(picture: PictureRef<'a>, model: Raster<T>) -> Result<Cow<'a, [T]>> {
    let same_shape = (picture.channels(), picture.depth()) == (model.channels, T::BITS);
    let owned = |samples: &[T]| copied(samples).map(|copy| Cow::Owned(copy.into_vec()));
    Ok(match picture {
        PictureRef::Greymap(it) if model.counts_ink => bytemuck::cast_slice(it.levels()).into(),
        _ if model.counts_ink => owned(bytemuck::cast_slice(picture.to_greymap()?.levels()))?,
        PictureRef::Pixmap(it) if same_shape => bytemuck::cast_slice(it.samples()).into(),
        PictureRef::DeepPixmap(it) if same_shape => bytemuck::cast_slice(it.samples()).into(),
        _ => owned(picture.to_pixmap::<T>(model.channels)?.samples())?,
    })
}

impl Operation for Combine<'_> {
    fn run<T: Sample>(&self, source: Raster<T>, target: &mut [T], _: usize) -> Result<()> {
        let (other, stride) = (samples_like(self.other, source)?, source.stride());
        threads::for_bands(target, stride, source.samples.len(), |first, band| {
            let rows = source.rows().zip(other.chunks_exact(stride)).skip(first);
            for (target, (ours, theirs)) in band.chunks_exact_mut(stride).zip(rows) {
                match self.arithmetic {
                    Arithmetic::Blend(share) if source.has_alpha() => {
                        blend_by_alpha(target, ours, theirs, source.channels, share as f32);
                    }
                    arithmetic => {
                        vectorized!(combine_row(target, ours, theirs, arithmetic));
                        if source.has_alpha() {
                            let places = (source.channels - 1..stride).step_by(source.channels);
                            places.for_each(|at| target[at] = ours[at]);
                        }
                    }
                }
            }
        });
        Ok(())
    }
}

#[inline(always)]
fn combine_row<T: Sample>(target: &mut [T], ours: &[T], theirs: &[T], arithmetic: Arithmetic) {
    let full = T::FULL.level();
    macro_rules! each {
        (|$a:ident, $b:ident| $level:expr) => {
            for ((sample, ours), theirs) in target.iter_mut().zip(ours).zip(theirs) {
                let ($a, $b) = (ours.level(), theirs.level());
                *sample = T::from_level($level);
            }
        };
    }
    match arithmetic {
        Arithmetic::Add => each!(|a, b| (a + b).min(full)),
        Arithmetic::Subtract => each!(|a, b| a.saturating_sub(b)),
        Arithmetic::Difference => each!(|a, b| a.abs_diff(b)),
        Arithmetic::Multiply => each!(|a, b| (a * b + full / 2) / full),
        Arithmetic::Min => each!(|a, b| a.min(b)),
        Arithmetic::Max => each!(|a, b| a.max(b)),
        Arithmetic::Blend(share) => {
            const ONE: u32 = 1 << 16;
            let share = (share * f64::from(ONE)).round() as u32;
            each!(|a, b| (a * (ONE - share) + b * share + ONE / 2) / ONE);
        }
    }
}

/// Weights each colour by its alpha, so that one which cannot be seen does not tint the other.
fn blend_by_alpha<T: Sample>(
    target: &mut [T],
    ours: &[T],
    theirs: &[T],
    channels: usize,
    share: f32,
) {
    let real = |sample: T| sample.level() as f32;
    let mix = |a: T, b: T, share: f32| {
        T::from_level((real(a) + (real(b) - real(a)) * share + 0.5) as u32)
    };
    let pairs = ours.chunks_exact(channels).zip(theirs.chunks_exact(channels));
    for (pixel, (ours, theirs)) in target.chunks_exact_mut(channels).zip(pairs) {
        let last = channels - 1;
        let weights = (real(ours[last]) * (1.0 - share), real(theirs[last]) * share);
        let seen =
            if weights.0 + weights.1 > 0.0 { weights.1 / (weights.0 + weights.1) } else { share };
        (0..last).for_each(|channel| pixel[channel] = mix(ours[channel], theirs[channel], seen));
        pixel[last] = mix(ours[last], theirs[last], share);
    }
}
