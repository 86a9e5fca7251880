//! Primitives that read, write and convert whole image files.

use caper_imaging::format::{netpbm, patent, png, tiff, xbm};
use caper_imaging::{Bitmap, Greymap};

use super::Attempt;
use super::console::reading;
use crate::data::list::elements;
use crate::error::Result;
use crate::primitive::argument;
use crate::system::text::FileName;
use crate::system::whole_files::writing;
use crate::value::{Foreign, Value};

/// No file has a negative page, but the file must still be sound.
fn page_number(page: i64) -> usize {
    page.try_into().unwrap_or(usize::MAX)
}

primitives! {
    /// A page of a TIFF file, or false if there is no such page.
    "bitmap-readmtiff" => Impure fn bitmap_read_tiff(
        file: FileName, page: i64
    ) -> Attempt<Option<Bitmap>> {
        reading(|| tiff::Reader::open(file.as_ref())?.into_bitmap(page_number(page)))
    }

    /// A page of a TIFF file as grey, or false if there is no such page.
    "%greymap-readtiff" => Impure fn greymap_read_tiff(
        file: FileName, page: i64
    ) -> Attempt<Option<Greymap>> {
        reading(|| tiff::Reader::open(file.as_ref())?.into_greymap(page_number(page)))
    }

    /// How many pages a TIFF file has.
    "bitmap-tiffpages" => Impure fn tiff_page_count(file: FileName) -> Attempt<usize> {
        reading(|| tiff::Reader::open(file.as_ref())?.page_count())
    }

    /// Writes a bitmap as TIFF.
    "bitmap-writetiff" => Impure fn bitmap_write_tiff(
        bitmap: Foreign<Bitmap>, file: FileName
    ) -> Attempt<()> {
        writing(file, |path| tiff::write_bitmap(&bitmap.borrow(), path))
    }

    /// Adds a page to a TIFF file.
    "bitmap-appendtiff" => Impure fn bitmap_append_tiff(
        bitmap: Foreign<Bitmap>, file: FileName
    ) -> Attempt<()> {
        writing(file, |path| tiff::append_bitmap(&bitmap.borrow(), path))
    }

    /// Writes a greymap as TIFF.
    "greymap-writetiff" => Impure fn greymap_write_tiff(
        greymap: Foreign<Greymap>, file: FileName
    ) -> Attempt<()> {
        writing(file, |path| tiff::write_greymap(&greymap.borrow(), path))
    }

    /// Reads a black and white PNG file.
    "bitmap-readpng" => Impure fn bitmap_read_png(file: FileName) -> Attempt<Bitmap> {
        reading(|| png::read_bitmap(file.as_ref()))
    }

    /// Reads any PNG file as grey.
    "greymap-readpng" => Impure fn greymap_read_png(file: FileName) -> Attempt<Greymap> {
        reading(|| png::read_greymap(file.as_ref()))
    }

    /// Writes a bitmap as PNG.
    "%bitmap-writepng" => Impure fn bitmap_write_png(
        bitmap: Foreign<Bitmap>, file: FileName, interlaced: bool
    ) -> Attempt<()> {
        writing(file, |path| png::write_bitmap(&bitmap.borrow(), path, interlaced))
    }

    /// Writes a greymap as PNG.
    "%greymap-writepng" => Impure fn greymap_write_png(
        greymap: Foreign<Greymap>, file: FileName, interlaced: bool
    ) -> Attempt<()> {
        writing(file, |path| png::write_greymap(&greymap.borrow(), path, interlaced))
    }

    /// Reads an XBM file.
    "bitmap-readxbm" => Impure fn bitmap_read_xbm(file: FileName) -> Attempt<Bitmap> {
        xbm::read(file.as_ref())
    }

    /// Writes a bitmap as XBM.
    "bitmap-writexbm" => Impure fn bitmap_write_xbm(
        bitmap: Foreign<Bitmap>, file: FileName
    ) -> Attempt<()> {
        writing(file, |path| xbm::write(&bitmap.borrow(), path))
    }

    /// Reads a PBM file.
    "bitmap-readpbm" => Impure fn bitmap_read_pbm(file: FileName) -> Attempt<Bitmap> {
        netpbm::read_bitmap(file.as_ref())
    }

    /// Writes a bitmap as PBM.
    "bitmap-writepbm" => Impure fn bitmap_write_pbm(
        bitmap: Foreign<Bitmap>, file: FileName
    ) -> Attempt<()> {
        writing(file, |path| netpbm::write_bitmap(&bitmap.borrow(), path))
    }

    /// Reads a PGM or a PBM file.
    "greymap-readpgm" => Impure fn greymap_read_pgm(file: FileName) -> Attempt<Greymap> {
        netpbm::read_greymap(file.as_ref())
    }

    /// Writes a greymap as PGM.
    "greymap-writepgm" => Impure fn greymap_write_pgm(
        greymap: Foreign<Greymap>, file: FileName
    ) -> Attempt<()> {
        writing(file, |path| netpbm::write_greymap(&greymap.borrow(), path))
    }

    /// Converts a PATIMG file to TIFF.
    "patimg-to-tiff" => Impure fn patimg_to_tiff(
        input: FileName, output: FileName
    ) -> Attempt<()> {
        writing(output, |path| patent::patimg_to_tiff(input.as_ref(), path))
    }

    /// Converts a list of ST.33 files to one TIFF file.
    "st33-to-tiff" => Impure fn st33_to_tiff(inputs: Value, output: FileName) -> Result<()> {
        let inputs: Vec<FileName> = elements(inputs)?.map(argument).collect::<Result<_>>()?;
        Ok(writing(output, |path| patent::st33_to_tiff(&inputs, path))?)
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
