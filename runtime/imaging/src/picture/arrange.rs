//! Operations that only move pixels: cropping, mirroring and quarter turns.

use super::Operation;
use crate::geometry::Orientation;
use crate::{Picture, PictureRef, Raster, Region, Result, Sample};

impl PictureRef<'_> {
    pub fn crop(self, region: Region) -> Result<Picture> {
        if let PictureRef::Bitmap(bitmap) = self {
            return bitmap.crop(region).map(Picture::from);
        }
        region.check_inside(self.height(), self.width())?;
        let metadata = self.metadata().placed(region.row, region.col);
        self.produce((region.height, region.width), metadata, &region)
    }

    /// Mirrors left and right if `horizontal`, and otherwise top and bottom.
    pub fn flip(self, horizontal: bool) -> Result<Picture> {
        self.oriented(Orientation::numbered(if horizontal { 2 } else { 4 }))
    }

    pub(crate) fn oriented(self, orientation: Orientation) -> Result<Picture> {
        match self {
            PictureRef::Bitmap(bitmap) => bitmap.copy()?.upright(orientation).map(Picture::from),
            _ if orientation.transpose => {
                self.produce((self.width(), self.height()), self.metadata().turned(), &orientation)
            }
            _ => self.apply(&orientation),
        }
    }
}

impl Picture {
    /// Costs nothing if the picture is upright already.
    pub(crate) fn upright(self, orientation: Orientation) -> Result<Picture> {
        if orientation == Orientation::default() {
            Ok(self)
        } else {
            self.view().oriented(orientation)
        }
    }
}

impl Operation for Region {
    fn run<T: Sample>(&self, source: Raster<T>, target: &mut [T], width: usize) -> Result<()> {
        let rows = target.chunks_exact_mut(width * source.channels);
        for (target, row) in rows.zip(source.rows().skip(self.row)) {
            target.copy_from_slice(&row[self.col * source.channels..][..target.len()]);
        }
        Ok(())
    }
}

impl Operation for Orientation {
    fn run<T: Sample>(&self, source: Raster<T>, target: &mut [T], width: usize) -> Result<()> {
        for (at, pixel) in target.chunks_exact_mut(source.channels).enumerate() {
            let (row, col) = (at / width, at % width);
            let (row, col) = if self.transpose { (col, row) } else { (row, col) };
            let row = if self.reverse_rows { source.height - 1 - row } else { row };
            let col = if self.reverse_columns { source.width - 1 - col } else { col };
            pixel.copy_from_slice(&source.row(row)[col * source.channels..][..source.channels]);
        }
        Ok(())
    }
}
