//! Operations that only move pixels: cropping, mirroring and quarter turns.

use super::{Operation, with_pixel_size};
use crate::geometry::Orientation;
use crate::machine::shuffles::{self, Rows};
use crate::machine::threads;
use crate::{Greymap, Picture, PictureRef, Raster, Region, Result, Sample};
use bytemuck::cast_slice_mut;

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

/// These leave out the code for pixmaps, so that a program which has only greymaps does not carry it.
impl Greymap {
    pub fn crop(&self, region: Region) -> Result<Greymap> {
        region.check_inside(self.height(), self.width())?;
        let metadata = self.metadata.placed(region.row, region.col);
        self.produce((region.height, region.width), metadata, &region)
    }

    pub(crate) fn upright(self, orientation: Orientation) -> Result<Greymap> {
        let mut result = match orientation {
            _ if orientation == Orientation::default() => return Ok(self),
            Orientation { transpose: true, .. } => {
                Greymap::unfilled(self.width(), self.height(), self.metadata.turned())?
            }
            _ => Greymap::unfilled(self.height(), self.width(), self.metadata.clone())?,
        };
        orient::<1>(self.raster(), orientation, result.levels_mut());
        Ok(result)
    }
}

impl Operation for Region {
    fn run<T: Sample>(&self, source: Raster<T>, target: &mut [T], _: usize) -> Result<()> {
        copy_region(source.bytes(), *self, cast_slice_mut(target));
        Ok(())
    }
}

fn copy_region(source: Raster<u8>, region: Region, target: &mut [u8]) {
    let stride = region.width * source.channels;
    threads::for_bands(target, stride, target.len(), |first, band| {
        for (row, target) in (region.row + first..).zip(band.chunks_exact_mut(stride)) {
            target.copy_from_slice(&source.row(row)[region.col * source.channels..][..stride]);
        }
    });
}

impl Operation for Orientation {
    fn run<T: Sample>(&self, source: Raster<T>, target: &mut [T], _: usize) -> Result<()> {
        let (source, target) = (source.bytes(), cast_slice_mut(target));
        with_pixel_size!(source.channels, SIZE => orient::<SIZE>(source, *self, target));
        Ok(())
    }
}

fn orient<const SIZE: usize>(source: Raster<u8>, orientation: Orientation, target: &mut [u8]) {
    let rows = Rows::of(source.height, source.stride(), orientation.reverse_rows);
    if orientation.transpose {
        return transpose::<SIZE>(source, rows, orientation.reverse_columns, target);
    }
    let stride = source.stride();
    threads::for_bands(target, stride, target.len(), |first, band| {
        for (row, target) in (first..).zip(band.chunks_exact_mut(stride)) {
            let row = &source.samples[rows.start(row)..][..stride];
            match orientation.reverse_columns {
                true => shuffles::reverse::<SIZE>(row, target),
                false => target.copy_from_slice(row),
            }
        }
    });
}

fn transpose<const SIZE: usize>(
    source: Raster<u8>,
    rows: Rows,
    backwards: bool,
    target: &mut [u8],
) {
    /// A square of this side stays in the cache, both as it was and as it becomes.
    const TILE: usize = 64;
    let stride = source.height * SIZE;
    threads::for_bands(target, stride, 2 * target.len(), |first, band| {
        for (first, strip) in (first..).step_by(TILE).zip(band.chunks_mut(TILE * stride)) {
            let width = strip.len() / stride;
            let col = if backwards { source.width - first - width } else { first };
            let columns = Rows::of(width, stride, backwards);
            for row in (0..source.height).step_by(TILE) {
                let (from, to) = (rows.at(row, col * SIZE), columns.at(0, row * SIZE));
                let size = (TILE.min(source.height - row), width);
                shuffles::transpose::<SIZE>((source.samples, from), size, (strip, to));
            }
        }
    });
}
