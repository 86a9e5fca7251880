//! Primitives that read and write a TIFF file one page at a time, with Scheme running in between.

use std::path::Path;

use caper_imaging::format::tiff::{Reader, Writer};
use caper_imaging::format::write::Draft;
use caper_imaging::{Bitmap, Greymap};
use caper_kernel::error::{Error, Result};
use caper_kernel::value::{Foreign, ForeignClass, Value};

use super::any::AnyPicture;
use super::classes::{BitmapHandle, GreymapHandle, Image};
use super::warnings::reading;
use super::{Attempt, checked, found};
use crate::system::text::FileName;
use crate::system::whole_files::writing;

/// A program that escapes from a pass over a file leaves the collector to close it. Counting each
/// as this much memory brings a collection long before the process runs out of descriptors.
pub(crate) const OPEN_FILE_WEIGHT: usize = 256 << 10;

/// `None` once it is closed.
pub struct Input(Option<Reader>);
pub struct Output(Option<Writer>);

impl ForeignClass for Input {
    const DESCRIPTION: &str = "a TIFF reader";

    fn label(&self) -> String {
        "tiff-reader".into()
    }

    fn weight(&self) -> usize {
        OPEN_FILE_WEIGHT
    }
}

impl ForeignClass for Output {
    const DESCRIPTION: &str = "a TIFF writer";

    fn label(&self) -> String {
        "tiff-writer".into()
    }

    fn weight(&self) -> usize {
        OPEN_FILE_WEIGHT
    }
}

fn next_page<T>(
    input: Foreign<Input>,
    read: fn(&mut Reader) -> Attempt<Option<T>>,
) -> Result<Option<Image<T>>> {
    input.change(|Input(reader)| {
        let page = found(reading(|| reader.as_mut().map_or(Ok(None), read)))?;
        if page.is_none() {
            *reader = None;
        }
        Ok(page)
    })
}

/// Replaces the file that a draft was made for, if any.
pub fn publish(draft: Draft) -> Result<()> {
    let Some(path) = draft.path().map(Path::to_owned) else { return Ok(()) };
    checked(writing(path, |_| draft.publish()))
}

/// Only a continuation that is entered again can reach a finished writer.
pub fn already_finished() -> Error {
    Error::general("the output file has already been written", &[])
}

primitives! {
    /// Opens a TIFF file, to read its pages in order.
    "%open-tiff-reader" => Impure fn open_tiff_reader(file: FileName) -> Result<Input> {
        Ok(Input(Some(checked(Reader::open(file.as_ref()))?)))
    }

    /// The next page. After the last it closes the file and gives false.
    "%next-tiff-bitmap" => Impure
    fn next_tiff_bitmap(input: Foreign<Input>) -> Result<Option<Image<Bitmap>>> {
        next_page(input, Reader::next_bitmap)
    }

    /// The same, as grey.
    "%next-tiff-greymap" => Impure
    fn next_tiff_greymap(input: Foreign<Input>) -> Result<Option<Image<Greymap>>> {
        next_page(input, Reader::next_greymap)
    }

    /// Starts to collect the pages that will replace a file.
    "%open-tiff-writer" => Impure fn open_tiff_writer(file: FileName) -> Result<Output> {
        Ok(Output(Some(checked(Writer::create(file.as_ref()))?)))
    }

    /// Adds a bitmap or a greymap as the next page. If it has no description, it gets the
    /// original's.
    "%add-tiff-page" => Impure
    fn add_tiff_page(output: Foreign<Output>, image: Value, original: Value) -> Result<()> {
        output.change(|Output(writer)| {
            let writer = writer.as_mut().ok_or_else(already_finished)?;
            let original = original.cast::<AnyPicture>();
            writer.inherited = original.and_then(|it| it.borrow().view().metadata().description());
            match (image.cast::<BitmapHandle>(), image.cast::<GreymapHandle>()) {
                (Some(bitmap), _) => checked(writer.add(&bitmap.borrow())),
                (_, Some(greymap)) => checked(writer.add_greymap(&greymap.borrow())),
                _ => Err(Error::expected("a bitmap or a greymap for each page", image)),
            }
        })
    }

    /// Replaces the file with the pages collected.
    "%finish-tiff" => Impure fn finish_tiff(output: Foreign<Output>) -> Result<()> {
        let writer = output.change(|Output(writer)| writer.take()).ok_or_else(already_finished)?;
        publish(checked(writer.into_draft())?)
    }
}
