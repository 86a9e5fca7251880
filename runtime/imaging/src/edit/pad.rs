//! Margins around a picture.

use crate::picture::Operation;
use crate::{Colour, Picture, PictureRef, Raster, Result, Sample};

impl PictureRef<'_> {
    /// The margins are those at the top, bottom, left and right.
    pub fn pad(self, margins: [usize; 4], background: &Colour) -> Result<Picture> {
        let [top, bottom, left, right] = margins;
        let height = self.height().saturating_add(top).saturating_add(bottom);
        let width = self.width().saturating_add(left).saturating_add(right);
        let metadata = self.metadata().scaled(1.0, 1.0);
        self.produce((height, width), metadata, &Pad { top, left, background })
    }
}

struct Pad<'a> {
    top: usize,
    left: usize,
    background: &'a Colour,
}

impl Operation for Pad<'_> {
    fn run<T: Sample>(&self, source: Raster<T>, target: &mut [T], width: usize) -> Result<()> {
        let blank = self.background.pixel(source)?[..source.channels].repeat(width);
        for (row, target) in target.chunks_exact_mut(blank.len()).enumerate() {
            target.copy_from_slice(&blank);
            if let Some(row) = row.checked_sub(self.top).filter(|&row| row < source.height) {
                target[self.left * source.channels..][..source.stride()]
                    .copy_from_slice(source.row(row));
            }
        }
        Ok(())
    }
}
