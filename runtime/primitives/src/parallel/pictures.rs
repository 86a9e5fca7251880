//! How pictures, alone among foreign objects, travel from a worker to its parent.

use caper_imaging::Picture;
use caper_kernel::error::Result;
use caper_kernel::heap::Heap;
use caper_kernel::primitive::Outcome;
use caper_kernel::value::{ForeignObject, Value};

use crate::image::any::{AnyPicture, produced};

pub(super) fn pack(object: ForeignObject, bytes: &mut Vec<u8>) -> bool {
    let picture = Value::from(object).cast::<AnyPicture>();
    picture.map(|picture| picture.borrow().view().pack(bytes)).is_some()
}

pub(super) fn unpack<'h>(heap: Heap<'h>, bytes: &[u8]) -> Result<Value<'h>> {
    produced(Picture::unpack(bytes)).into_result(heap)
}
