//! A picture of any kind, as a primitive's argument or result.

use std::cell::Ref;

use caper_abi::types::Types;
use caper_imaging::{Bitmap, Greymap, Metadata, Picture, PictureRef, Pixmap};
use caper_kernel::error::Result;
use caper_kernel::heap::Heap;
use caper_kernel::primitive::Outcome;
use caper_kernel::value::Value;

use super::checked;
use super::classes::{BitmapHandle, GreymapHandle, Image, PixmapHandle};

#[derive(Clone, Copy)]
pub enum AnyPicture<'h> {
    Bitmap(BitmapHandle<'h>),
    Greymap(GreymapHandle<'h>),
    Pixmap(PixmapHandle<'h, u8>),
    DeepPixmap(PixmapHandle<'h, u16>),
}

arguments! {
    AnyPicture<'h>: Types::FOREIGN, "a picture", |value| {
        (value.cast().map(AnyPicture::Pixmap))
            .or_else(|| value.cast().map(AnyPicture::Bitmap))
            .or_else(|| value.cast().map(AnyPicture::Greymap))
            .or_else(|| value.cast().map(AnyPicture::DeepPixmap))
    };
}

/// A picture that is in use, and so cannot be changed.
pub enum Lent<'h> {
    Bitmap(Ref<'h, Image<Bitmap>>),
    Greymap(Ref<'h, Image<Greymap>>),
    Pixmap(Ref<'h, Image<Pixmap<u8>>>),
    DeepPixmap(Ref<'h, Image<Pixmap<u16>>>),
}

impl Lent<'_> {
    pub fn view(&self) -> PictureRef<'_> {
        match self {
            Lent::Bitmap(bitmap) => PictureRef::Bitmap(bitmap),
            Lent::Greymap(greymap) => PictureRef::Greymap(greymap),
            Lent::Pixmap(pixmap) => PictureRef::Pixmap(pixmap),
            Lent::DeepPixmap(pixmap) => PictureRef::DeepPixmap(pixmap),
        }
    }
}

impl<'h> AnyPicture<'h> {
    pub fn borrow(self) -> Lent<'h> {
        match self {
            AnyPicture::Bitmap(bitmap) => Lent::Bitmap(bitmap.borrow()),
            AnyPicture::Greymap(greymap) => Lent::Greymap(greymap.borrow()),
            AnyPicture::Pixmap(pixmap) => Lent::Pixmap(pixmap.borrow()),
            AnyPicture::DeepPixmap(pixmap) => Lent::DeepPixmap(pixmap.borrow()),
        }
    }

    pub fn change_metadata<T>(self, access: impl FnOnce(&mut Metadata) -> T) -> T {
        match self {
            AnyPicture::Bitmap(bitmap) => bitmap.change(|it| access(&mut it.metadata)),
            AnyPicture::Greymap(greymap) => greymap.change(|it| access(&mut it.metadata)),
            AnyPicture::Pixmap(pixmap) => pixmap.change(|it| access(&mut it.metadata)),
            AnyPicture::DeepPixmap(pixmap) => pixmap.change(|it| access(&mut it.metadata)),
        }
    }
}

/// A picture that Scheme is about to be given.
pub struct NewPicture(pub Picture);

impl<'h> Outcome<'h> for NewPicture {
    const TYPES: Types = Types::FOREIGN;

    fn into_result(self, heap: Heap<'h>) -> Result<Value<'h>> {
        match self.0 {
            Picture::Bitmap(bitmap) => Image(bitmap).into_result(heap),
            Picture::Greymap(greymap) => Image(greymap).into_result(heap),
            Picture::Pixmap(pixmap) => Image(pixmap).into_result(heap),
            Picture::DeepPixmap(pixmap) => Image(pixmap).into_result(heap),
        }
    }
}

/// The picture that an operation made, or its failure as a Scheme error.
pub fn produced(attempt: caper_imaging::Result<impl Into<Picture>>) -> Result<NewPicture> {
    checked(attempt).map(|picture| NewPicture(picture.into()))
}
