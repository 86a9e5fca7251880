//! Encoding TIFF pages, and writing a file of them.

use super::description::{Description, Section};
use super::field::{Field, lay_out};
use super::layout::Layout;
use super::tag::{self, kind};
use crate::error::concerning;
use crate::format::file;
use crate::{Bitmap, Error, Greymap, Metadata, Result, fax};
use flate2::write::ZlibEncoder;
use std::fs::File;
use std::io::{self, Write};
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The header of a new file, whose byte order and offsets are those of the default layout.
pub const HEADER: &[u8] = b"II*\0\x08\0\0\0";

/// The compressions that are written, with their numbers.
#[derive(Clone, Copy)]
pub enum Scheme {
    Group3 = 3,
    Group4 = 4,
    Deflate = 8,
}

/// An upright page of one strip, in which 0 is white.
pub struct EncodedPage {
    pub height: usize,
    pub width: usize,
    pub depth: u16,
    pub scheme: Scheme,
    pub metadata: Metadata,
    pub data: Vec<u8>,
}

/// Where a page's directory was written, and where its own link lies.
pub(super) struct Placed {
    directory: u64,
    link: u64,
}

impl Placed {
    pub fn link_from(&self, file: &File, layout: Layout, link: u64) -> Result<()> {
        let mut pointer = Vec::new();
        layout.put(&mut pointer, self.directory, layout.offset_bytes());
        Ok(file.write_all_at(&pointer, link)?)
    }
}

impl EncodedPage {
    pub(super) fn from_bitmap(bitmap: &Bitmap) -> EncodedPage {
        EncodedPage {
            height: bitmap.height(),
            width: bitmap.width(),
            depth: 1,
            scheme: Scheme::Group4,
            metadata: bitmap.metadata.clone(),
            data: fax::encode_group4(bitmap),
        }
    }

    fn from_greymap(greymap: &Greymap) -> io::Result<EncodedPage> {
        let mut packed = ZlibEncoder::new(Vec::new(), flate2::Compression::default());
        packed.write_all(greymap.levels())?;
        Ok(EncodedPage {
            height: greymap.height(),
            width: greymap.width(),
            depth: 8,
            scheme: Scheme::Deflate,
            metadata: greymap.metadata.clone(),
            data: packed.finish()?,
        })
    }

    fn fields(&self, layout: Layout, strip: u64) -> Vec<Field> {
        let short = |tag, value: u16| Field::new(tag, kind::SHORT, &[value.into()]);
        let long = |tag, value: usize| Field::new(tag, kind::LONG, &[value as u64]);
        let offset = if layout.big_tiff { kind::LONG8 } else { kind::LONG };
        let mut fields = vec![
            long(tag::IMAGE_WIDTH, self.width),
            long(tag::IMAGE_LENGTH, self.height),
            short(tag::BITS_PER_SAMPLE, self.depth),
            short(tag::COMPRESSION, self.scheme as u16),
            short(tag::PHOTOMETRIC, 0),
            short(tag::FILL_ORDER, 1),
            Field::new(tag::STRIP_OFFSETS, offset, &[strip]),
            // This overrules any orientation in the XMP of a page that was read turned.
            short(tag::ORIENTATION, 1),
            short(tag::SAMPLES_PER_PIXEL, 1),
            long(tag::ROWS_PER_STRIP, self.height),
            Field::new(tag::STRIP_BYTE_COUNTS, offset, &[self.data.len() as u64]),
        ];
        fields.extend(Field::of_resolution(&self.metadata));
        if let Some(description) = self.metadata.description() {
            fields.extend_from_slice(
                Description::clone(&description).without_position().section(Section::Page),
            );
        }
        fields
    }

    /// Writes the directory and then the strip, from `end` on.
    pub(super) fn write_at(&self, file: &File, layout: Layout, end: u64) -> Result<Placed> {
        let start = end.next_multiple_of(2);
        // The directory holds the offset of its own end, but its length does not depend on that.
        let strip = start + lay_out(self.fields(layout, 0), &[], layout, start).0.len() as u64;
        if !layout.big_tiff && strip + self.data.len() as u64 > u32::MAX.into() {
            return Err(Error::format("a TIFF file cannot grow beyond 4 GB"));
        }
        let (directory, link) = lay_out(self.fields(layout, strip), &[], layout, start);
        file.write_all_at(&directory, start)?;
        file.write_all_at(&self.data, strip)?;
        Ok(Placed { directory: start, link })
    }
}

/// Collects pages on disk. The named file, which may be one that is being read, changes only in
/// `finish`, so dropping a writer leaves it as it was.
pub struct Writer {
    path: PathBuf,
    pages: File,
    /// The last page's link.
    link: Option<u64>,
    /// What describes the next page, if its image brings no description of its own.
    pub inherited: Option<Arc<Description>>,
}

impl Writer {
    pub fn create(path: &Path) -> Result<Writer> {
        concerning(path, || {
            let pages = caper_files::scratch_for(path)?;
            pages.write_all_at(HEADER, 0)?;
            Ok(Writer { path: path.to_owned(), pages, link: None, inherited: None })
        })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Adds a page in Group 4.
    pub fn add(&mut self, bitmap: &Bitmap) -> Result<()> {
        self.add_described(EncodedPage::from_bitmap(bitmap))
    }

    /// Adds a page of 8 bits, with Deflate.
    pub fn add_greymap(&mut self, greymap: &Greymap) -> Result<()> {
        self.add_described(EncodedPage::from_greymap(greymap)?)
    }

    fn add_described(&mut self, mut page: EncodedPage) -> Result<()> {
        let description = page.metadata.description().or(self.inherited.take());
        page.metadata = page.metadata.described(description);
        self.add_encoded(&page)
    }

    pub(crate) fn add_encoded(&mut self, page: &EncodedPage) -> Result<()> {
        let layout = Layout::default();
        concerning(&self.path, || {
            let placed = page.write_at(&self.pages, layout, self.pages.metadata()?.len())?;
            let link = self.link.unwrap_or(layout.offset_bytes() as u64);
            placed.link_from(&self.pages, layout, link)?;
            self.link = Some(placed.link);
            Ok(())
        })
    }

    pub fn finish(mut self) -> Result<()> {
        file::replace(&self.path, |out| match self.link {
            Some(_) => Ok(io::copy(&mut self.pages, out).map(drop)?),
            None => Err(Error::argument("a TIFF file needs at least one page")),
        })
    }
}

pub(super) fn write_page(page: &EncodedPage, path: &Path) -> Result<()> {
    let mut writer = Writer::create(path)?;
    writer.add_encoded(page)?;
    writer.finish()
}

/// Writes one page in Group 4.
pub fn write_bitmap(bitmap: &Bitmap, path: &Path) -> Result<()> {
    write_page(&EncodedPage::from_bitmap(bitmap), path)
}

/// Writes one page of 8 bits, with Deflate.
pub fn write_greymap(greymap: &Greymap, path: &Path) -> Result<()> {
    write_page(&EncodedPage::from_greymap(greymap)?, path)
}
