//! Laying one picture over another, by its alpha.

use super::check_share;
use crate::machine::threads;
use crate::picture::Operation;
use crate::{Picture, PictureRef, Raster, Region, Result, Sample};
use std::ops::Range;

impl PictureRef<'_> {
    /// This picture under `overlay`, whose top left corner is at `row` and `col`. What falls outside
    /// is left out.
    pub fn paste(self, overlay: PictureRef, row: i64, col: i64, opacity: f64) -> Result<Picture> {
        check_share("opacity", opacity)?;
        let rows = visible(row, overlay.height(), self.height());
        let cols = visible(col, overlay.width(), self.width());
        if rows.is_empty() || cols.is_empty() {
            return self.copy();
        }
        let part =
            Region { row: rows.start, col: cols.start, height: rows.len(), width: cols.len() };
        let (row, col) = (row.max(0) as usize, col.max(0) as usize);
        self.apply(&Paste { overlay: overlay.crop(part)?, row, col, opacity: opacity as f32 })
    }
}

/// Which of `length` places that begin at `start` lie within `room`.
fn visible(start: i64, length: usize, room: usize) -> Range<usize> {
    let clamped =
        |edge: usize| (edge as i64).saturating_sub(start).clamp(0, length as i64) as usize;
    clamped(0)..clamped(room)
}

struct Paste {
    /// It lies wholly inside.
    overlay: Picture,
    row: usize,
    col: usize,
    opacity: f32,
}

impl Operation for Paste {
    fn run<T: Sample>(&self, source: Raster<T>, target: &mut [T], _: usize) -> Result<()> {
        target.copy_from_slice(source.samples);
        let overlay = self.overlay.view().to_pixmap::<T>(source.channels.next_multiple_of(2))?;
        let (overlay, stride) = (overlay.raster(), source.stride());
        let covered = &mut target[self.row * stride..][..overlay.height * stride];
        threads::for_bands(covered, stride, 8 * overlay.samples.len(), |first, band| {
            for (under, over) in band.chunks_exact_mut(stride).zip(overlay.rows().skip(first)) {
                let under = under[self.col * source.channels..].chunks_exact_mut(source.channels);
                for (under, over) in under.zip(over.chunks_exact(overlay.channels)) {
                    cover(under, over, self.opacity, source.counts_ink);
                }
            }
        });
        Ok(())
    }
}

/// Porter and Duff's "over". `over` counts light, and has alpha whether or not `under` does.
#[inline(always)]
fn cover<T: Sample>(under: &mut [T], over: &[T], opacity: f32, counts_ink: bool) {
    let real = |sample: T| sample.level() as f32;
    let (full, colours) = (real(T::FULL), over.len() - 1);
    let mut share = real(over[colours]) * opacity / full;
    if share == 0.0 {
        return;
    }
    if let Some(alpha) = under.get_mut(colours) {
        let both = share + real(*alpha) / full * (1.0 - share);
        *alpha = T::from_level((both * full + 0.5) as u32);
        share /= both;
    }
    for (sample, &light) in under.iter_mut().zip(&over[..colours]) {
        let level = if counts_ink { full - real(light) } else { real(light) };
        *sample = T::from_level((real(*sample) + (level - real(*sample)) * share + 0.5) as u32);
    }
}
