//! Mapping each level through a table.

use crate::machine::{shuffles, threads};
use crate::picture::Operation;
use crate::{Error, Picture, PictureRef, Raster, Result, Sample};
use bytemuck::{cast_slice, cast_slice_mut};

impl PictureRef<'_> {
    /// `table` has the new level for each old one: 65536 of them at a depth of 16, and otherwise 256.
    /// They are clamped. Alpha stays as it is.
    pub fn curve(self, table: &[u16]) -> Result<Picture> {
        self.apply(&Curve(table))
    }
}

struct Curve<'a>(&'a [u16]);

impl Operation for Curve<'_> {
    fn run<T: Sample>(&self, source: Raster<T>, target: &mut [T], _: usize) -> Result<()> {
        let (needed, given) = (1 << T::BITS, self.0.len());
        if given != needed {
            return Err(Error::argument(format!("the curve needs {needed} levels, not {given}")));
        }
        let clamped = |&level: &u16| T::from_level(level.level().min(T::FULL.level()));
        let table: Vec<T> = self.0.iter().map(clamped).collect();
        let stride = source.stride();
        threads::for_bands(target, stride, 2 * source.samples.len(), |first, band| {
            let table = &table[..1 << T::BITS];
            for (target, row) in band.chunks_exact_mut(stride).zip(source.rows().skip(first)) {
                match cast_slice(table).try_into() {
                    Ok(bytes) => shuffles::look_up(bytes, cast_slice(row), cast_slice_mut(target)),
                    Err(_) => {
                        target
                            .iter_mut()
                            .zip(row)
                            .for_each(|(to, from)| *to = table[from.level() as usize]);
                    }
                }
                source.restore_alpha(row, target);
            }
        });
        Ok(())
    }
}
