//! Primitives that take a bitmap apart.
//!
//! A primitive cannot collect, and the first collection after it would hold two copies of all that
//! it made. So the parts of an exploded page become Scheme objects a few thousand at a time.

use caper_imaging::Bitmap;
use caper_kernel::error::Result;
use caper_kernel::heap::Heap;
use caper_kernel::value::{Foreign, ForeignClass, Value};

use super::arguments::Neighbours;
use super::classes::{BitmapHandle, Image};
use super::{checked, found};

const BATCH: usize = 4096;

/// The components that Scheme has yet to take.
pub struct Parts(Vec<Image<Bitmap>>);

impl ForeignClass for Parts {
    const DESCRIPTION: &str = "the parts of a bitmap";

    fn label(&self) -> String {
        "bitmap-parts".into()
    }

    fn weight(&self) -> usize {
        self.0.iter().map(Image::weight).sum()
    }
}

primitives! {
    /// A bitmap's connected components, for `%take-parts!`.
    "%bitmap-explode" => Impure
    fn bitmap_explode(bitmap: BitmapHandle, connectivity: Neighbours) -> Result<Parts> {
        let parts = checked(bitmap.borrow().explode(connectivity.0))?;
        Ok(Parts(parts.into_iter().map(Image).collect()))
    }

    /// Moves some of the last parts to the front of a list. Gives false once none is left.
    "%take-parts!" => Impure fn take_parts<'h>(
        heap: Heap<'h>, parts: Foreign<Parts>, later: Value<'h>
    ) -> Option<Value<'h>> {
        parts.change(|Parts(parts)| {
            if parts.is_empty() {
                return None;
            }
            let batch = parts.drain(parts.len().saturating_sub(BATCH)..);
            let list = batch.rfold(later, |list, part| {
                Value::cons(heap, Foreign::new(heap, part).into(), list)
            });
            if parts.len() < parts.capacity() - parts.capacity() / 8 {
                parts.shrink_to_fit();
            }
            Some(list)
        })
    }

    /// Takes the component that holds a pixel out of a bitmap.
    "%bitmap-extract!" => Impure fn bitmap_extract(
        bitmap: BitmapHandle, row: usize, col: usize, connectivity: Neighbours
    ) -> Result<Option<Image<Bitmap>>> {
        found(bitmap.change(|bitmap| bitmap.extract(row, col, connectivity.0)))
    }
}
