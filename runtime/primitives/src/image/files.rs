//! Primitives that read, write and convert whole image files.

use caper_imaging::format::{netpbm, patent, png, tiff, xbm};
use caper_imaging::{Bitmap, Greymap};
use caper_kernel::error::Result;
use caper_kernel::primitive::argument;
use caper_kernel::value::Value;

use super::classes::{BitmapHandle, GreymapHandle, Image};
use super::warnings::reading;
use super::{checked, found, made};
use crate::data::list::elements;
use crate::system::text::FileName;
use crate::system::whole_files::writing;

/// No file has a negative page, but the file must still be sound.
fn page_number(page: i64) -> usize {
    page.try_into().unwrap_or(usize::MAX)
}

primitives! {
    /// A page of a TIFF file, or false if there is no such page.
    "bitmap-readmtiff" => Impure
    fn bitmap_read_tiff(file: FileName, page: i64) -> Result<Option<Image<Bitmap>>> {
        found(reading(|| tiff::Reader::open(file.as_ref())?.into_bitmap(page_number(page))))
    }

    /// A page of a TIFF file as grey, or false if there is no such page.
    "%greymap-readtiff" => Impure
    fn greymap_read_tiff(file: FileName, page: i64) -> Result<Option<Image<Greymap>>> {
        found(reading(|| tiff::Reader::open(file.as_ref())?.into_greymap(page_number(page))))
    }

    /// How many pages a TIFF file has.
    "bitmap-tiffpages" => Impure fn tiff_page_count(file: FileName) -> Result<usize> {
        checked(reading(|| tiff::Reader::open(file.as_ref())?.page_count()))
    }

    /// Writes a bitmap as TIFF.
    "bitmap-writetiff" => Impure
    fn bitmap_write_tiff(bitmap: BitmapHandle, file: FileName) -> Result<()> {
        checked(writing(file, |path| tiff::write_bitmap(&bitmap.borrow(), path)))
    }

    /// Adds a page to a TIFF file.
    "bitmap-appendtiff" => Impure
    fn bitmap_append_tiff(bitmap: BitmapHandle, file: FileName) -> Result<()> {
        checked(writing(file, |path| tiff::append_bitmap(&bitmap.borrow(), path)))
    }

    /// Writes a greymap as TIFF.
    "greymap-writetiff" => Impure
    fn greymap_write_tiff(greymap: GreymapHandle, file: FileName) -> Result<()> {
        checked(writing(file, |path| tiff::write_greymap(&greymap.borrow(), path)))
    }

    /// Reads a black and white PNG file.
    "bitmap-readpng" => Impure fn bitmap_read_png(file: FileName) -> Result<Image<Bitmap>> {
        made(reading(|| png::read_bitmap(file.as_ref())))
    }

    /// Reads any PNG file as grey.
    "greymap-readpng" => Impure fn greymap_read_png(file: FileName) -> Result<Image<Greymap>> {
        made(reading(|| png::read_greymap(file.as_ref())))
    }

    /// Writes a bitmap as PNG.
    "%bitmap-writepng" => Impure
    fn bitmap_write_png(bitmap: BitmapHandle, file: FileName, interlaced: bool) -> Result<()> {
        checked(writing(file, |path| png::write_bitmap(&bitmap.borrow(), path, interlaced)))
    }

    /// Writes a greymap as PNG.
    "%greymap-writepng" => Impure
    fn greymap_write_png(greymap: GreymapHandle, file: FileName, interlaced: bool) -> Result<()> {
        checked(writing(file, |path| png::write_greymap(&greymap.borrow(), path, interlaced)))
    }

    /// Reads an XBM file.
    "bitmap-readxbm" => Impure fn bitmap_read_xbm(file: FileName) -> Result<Image<Bitmap>> {
        made(xbm::read(file.as_ref()))
    }

    /// Writes a bitmap as XBM.
    "bitmap-writexbm" => Impure
    fn bitmap_write_xbm(bitmap: BitmapHandle, file: FileName) -> Result<()> {
        checked(writing(file, |path| xbm::write(&bitmap.borrow(), path)))
    }

    /// Reads a PBM file.
    "bitmap-readpbm" => Impure fn bitmap_read_pbm(file: FileName) -> Result<Image<Bitmap>> {
        made(netpbm::read_bitmap(file.as_ref()))
    }

    /// Writes a bitmap as PBM.
    "bitmap-writepbm" => Impure
    fn bitmap_write_pbm(bitmap: BitmapHandle, file: FileName) -> Result<()> {
        checked(writing(file, |path| netpbm::write_bitmap(&bitmap.borrow(), path)))
    }

    /// Reads a PGM or a PBM file.
    "greymap-readpgm" => Impure fn greymap_read_pgm(file: FileName) -> Result<Image<Greymap>> {
        made(netpbm::read_greymap(file.as_ref()))
    }

    /// Writes a greymap as PGM.
    "greymap-writepgm" => Impure
    fn greymap_write_pgm(greymap: GreymapHandle, file: FileName) -> Result<()> {
        checked(writing(file, |path| netpbm::write_greymap(&greymap.borrow(), path)))
    }

    /// Converts a PATIMG file to TIFF.
    "patimg-to-tiff" => Impure fn patimg_to_tiff(input: FileName, output: FileName) -> Result<()> {
        checked(writing(output, |path| patent::patimg_to_tiff(input.as_ref(), path)))
    }

    /// Converts a list of ST.33 files to one TIFF file.
    "st33-to-tiff" => Impure fn st33_to_tiff(inputs: Value, output: FileName) -> Result<()> {
        let inputs: Vec<FileName> = elements(inputs)?.map(argument).collect::<Result<_>>()?;
        checked(writing(output, |path| patent::st33_to_tiff(&inputs, path)))
    }

    /// The most pixels that a file may claim to hold in one image.
    "image-pixel-limit" => Impure fn image_pixel_limit() -> usize {
        caper_imaging::pixel_limit() as usize
    }

    /// Changes the pixel limit.
    "image-pixel-limit-set!" => Impure fn set_image_pixel_limit(pixels: usize) -> () {
        caper_imaging::set_pixel_limit(pixels as u64);
    }
}
