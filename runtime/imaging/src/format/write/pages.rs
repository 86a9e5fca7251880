//! A TIFF or PDF file of many pages, which are added one at a time and not kept in memory.

use super::options::{Compression, Options};
use super::{Draft, Format, pdf, tiff};
use crate::format::tiff::Writer;
use crate::{Error, PictureRef, Result};
use std::path::Path;

pub struct Pages {
    file: File,
    options: Options,
    /// A child shares the draft, but not the record of what is in it.
    process: u32,
}

enum File {
    Tiff(Writer),
    Pdf(pdf::Document, Draft),
}

impl Pages {
    /// The file at `path` stays as it is until the draft that `finish` gives is published.
    pub fn create(path: Option<&Path>, format: Format, options: Options) -> Result<Pages> {
        let file = match format {
            Format::Tiff => File::Tiff(Writer::in_draft(Draft::create(path)?)?),
            Format::Pdf => File::Pdf(pdf::Document::new(&options)?, Draft::create(path)?),
            _ => return Err(Error::argument("only TIFF and PDF files have pages")),
        };
        Ok(Pages { file, options, process: std::process::id() })
    }

    /// After a failure the file is as it was, and more pages may be added.
    pub fn add(&mut self, picture: PictureRef) -> Result<()> {
        self.check_process()?;
        match &mut self.file {
            File::Tiff(writer) => {
                writer.add_encoded(&tiff::encode(picture, &self.options, Compression::Deflate)?)
            }
            File::Pdf(document, draft) => draft.concerning(|draft| {
                document.add(picture, &self.options, &mut |pieces| draft.append(pieces))
            }),
        }
    }

    pub fn finish(self) -> Result<Draft> {
        self.check_process()?;
        match self.file {
            File::Tiff(writer) => writer.into_draft(),
            File::Pdf(document, mut draft) => {
                draft.concerning(|draft| draft.append(&[document.ending()?]))?;
                Ok(draft)
            }
        }
    }

    fn check_process(&self) -> Result<()> {
        match self.process == std::process::id() {
            true => Ok(()),
            false => Err(Error::argument("a worker cannot add to pages that its parent opened")),
        }
    }
}
