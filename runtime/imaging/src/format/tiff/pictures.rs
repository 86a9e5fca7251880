//! The pages of a TIFF file as pictures of any kind, and what their tags say without decoding.

use super::colour::Colouring;
use super::compression::Compression;
use super::directory::Directory;
use super::flaws::Flaws;
use super::index::Index;
use super::numbers::Numbers;
use super::page::{self, Page};
use super::pixels::Decoder;
use super::tag;
use crate::Result;
use crate::format::read::{Input, Name, Pages};
use crate::format::samples::{Colour, PixelFormat};
use crate::format::stored::{Header, Stored};
use crate::format::warnings;

pub struct Pictures {
    index: Index,
    name: Name,
}

impl Pictures {
    pub fn open(input: Input) -> Result<Pictures> {
        Ok(Pictures { name: input.name.clone(), index: Index::new(input.into_tiff()?)? })
    }

    pub fn header(&mut self, number: usize) -> Result<Option<Header>> {
        let Some(tags) = self.index.directory(number)? else { return Ok(None) };
        let (compression, mut flaws) = (Compression::read(&tags)?, Flaws::default());
        let numbers = Numbers::read(&tags, &compression)?;
        let format = Colouring::read(&tags, &compression, &numbers, &mut flaws)?.format;
        let (height, width) = page::size(&tags)?;
        Ok(Some(Header {
            metadata: page::metadata(&tags, &mut flaws),
            orientation: page::orientation(&tags),
            profile: profile(&tags, &format),
            is_cmyk: format.keeps_inks(),
            ..Header::new((height as usize, width as usize), format.kind())
        }))
    }

    pub fn page_count(&mut self) -> Result<usize> {
        let count = self.index.page_count()?;
        if let Some(flaw) = self.index.flaw() {
            warnings::add_once(self.name.in_warnings(), self.index.file.on_disk(), flaw);
        }
        Ok(count)
    }
}

impl Pages for Pictures {
    fn page(&mut self, number: usize) -> Result<Option<Stored>> {
        let Some(tags) = self.index.directory(number)? else { return Ok(None) };
        let page = Page::describe(&tags)?;
        let mut decoder = Decoder::new(&page, tags.file);
        let mut picture = decoder.picture()?;
        *picture.metadata_mut() = page.metadata.clone();
        Ok(Some(Stored {
            orientation: page.orientation,
            profile: profile(&tags, &page.colouring.format),
            is_cmyk: page.colouring.format.keeps_inks(),
            flaw: decoder.flaws.summary(),
            ..picture.into()
        }))
    }

    fn count(&mut self) -> Result<usize> {
        self.page_count()
    }
}

/// A profile that cannot be read is empty, which counts as damaged. Lab colours need none.
fn profile(tags: &Directory, format: &PixelFormat) -> Option<Vec<u8>> {
    let entry =
        tags.entry(tag::ICC_PROFILE).filter(|_| !matches!(format.colour, Colour::Lab(_)))?;
    Some(tags.stored(entry, usize::MAX).unwrap_or_default())
}
