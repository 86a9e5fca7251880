//! Writing encoded TIFF pages: one by itself, or a file of them.

use super::description::{Description, Section};
use super::field::{Field, kind_of_offsets, lay_out};
use super::layout::Layout;
use super::tag::{self, kind};
use crate::format::file;
use crate::format::write::draft::{Draft, write_pieces_at};
use crate::{Bitmap, Error, Greymap, Metadata, Result, fax};
use flate2::write::ZlibEncoder;
use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Write};
use std::os::unix::fs::FileExt;
use std::path::Path;
use std::sync::Arc;

/// The header of a new file, whose byte order and offsets are those of the default layout. It links
/// to a directory straight after it.
pub const HEADER: &[u8] = b"II*\0\x08\0\0\0";

/// The compressions that are written, with their numbers.
#[derive(Clone, Copy, PartialEq)]
pub enum Scheme {
    None = 1,
    Group3 = 3,
    Group4 = 4,
    Lzw = 5,
    Jpeg = 7,
    Deflate = 8,
}

/// How the pixels of an upright page are stored.
pub struct Shape {
    pub height: usize,
    pub width: usize,
    pub channels: usize,
    pub depth: u32,
    pub scheme: Scheme,
    pub photometric: u16,
    pub strip_height: usize,
}

pub struct EncodedPage<'a> {
    /// All but those that hold offsets and lengths.
    pub fields: Vec<Field>,
    /// For its Exif and GPS directories.
    description: Arc<Description>,
    strips: Vec<Cow<'a, [u8]>>,
}

/// Where a page's directory was written, where its own link lies, and where the page ends.
pub(super) struct Placed {
    directory: u64,
    link: u64,
    end: u64,
}

impl Placed {
    pub fn link_from(&self, file: &File, layout: Layout, link: u64) -> Result<()> {
        let mut pointer = Vec::new();
        layout.put(&mut pointer, self.directory, layout.offset_bytes());
        Ok(file.write_all_at(&pointer, link)?)
    }
}

impl<'a> EncodedPage<'a> {
    pub fn new(shape: Shape, strips: Vec<Cow<'a, [u8]>>) -> EncodedPage<'a> {
        let long = |tag, value: usize| Field::new(tag, kind::LONG, &[value as u64]);
        let fields = vec![
            long(tag::IMAGE_WIDTH, shape.width),
            long(tag::IMAGE_LENGTH, shape.height),
            Field::new(
                tag::BITS_PER_SAMPLE,
                kind::SHORT,
                &vec![shape.depth.into(); shape.channels],
            ),
            Field::short(tag::COMPRESSION, shape.scheme as u16),
            Field::short(tag::PHOTOMETRIC, shape.photometric),
            Field::short(tag::FILL_ORDER, 1),
            // This overrules any orientation in the XMP of a page that was read turned.
            Field::short(tag::ORIENTATION, 1),
            Field::short(tag::SAMPLES_PER_PIXEL, shape.channels as u16),
            long(tag::ROWS_PER_STRIP, shape.strip_height),
        ];
        EncodedPage { fields, description: Arc::default(), strips }
    }

    /// Gives a new page all that `metadata` says.
    pub fn describe(&mut self, metadata: &Metadata) {
        self.description = metadata.description().unwrap_or_default();
        self.fields.extend(Field::of_resolution(metadata));
        self.fields.extend_from_slice(self.description.section(Section::Page));
    }

    /// A page of `(caper image)`: one strip in which 0 is white, with no Exif directory and never a
    /// position on Earth.
    pub fn of_ink(
        (height, width): (usize, usize),
        depth: u32,
        scheme: Scheme,
        data: Vec<u8>,
        metadata: &Metadata,
    ) -> EncodedPage<'a> {
        let shape = Shape {
            height,
            width,
            channels: 1,
            depth,
            scheme,
            photometric: 0,
            strip_height: height,
        };
        let mut page = EncodedPage::new(shape, vec![data.into()]);
        let description = metadata.description().and_then(|it| it.page_alone().shared());
        page.describe(&metadata.clone().described(description));
        page
    }

    pub(super) fn from_bitmap(bitmap: &Bitmap, metadata: &Metadata) -> EncodedPage<'a> {
        let size = (bitmap.height(), bitmap.width());
        EncodedPage::of_ink(size, 1, Scheme::Group4, fax::encode_group4(bitmap), metadata)
    }

    fn from_greymap(greymap: &Greymap, metadata: &Metadata) -> io::Result<EncodedPage<'a>> {
        let mut packed = ZlibEncoder::new(Vec::new(), flate2::Compression::default());
        packed.write_all(greymap.levels())?;
        let size = (greymap.height(), greymap.width());
        Ok(EncodedPage::of_ink(size, 8, Scheme::Deflate, packed.finish()?, metadata))
    }

    /// The directories that lie at `start` with the strips after them, and where the link lies.
    fn directories(&self, layout: Layout, start: u64) -> Result<(Vec<u8>, u64)> {
        let lengths: Vec<u64> = self.strips.iter().map(|strip| strip.len() as u64).collect();
        let with_strips_at = |first: u64| {
            let next = |end: &mut u64, length: &u64| Some(std::mem::replace(end, *end + length));
            let offsets: Vec<u64> = lengths.iter().scan(first, next).collect();
            let mut fields = self.fields.clone();
            fields.push(Field::new(tag::STRIP_OFFSETS, kind_of_offsets(layout), &offsets));
            fields.push(Field::new(tag::STRIP_BYTE_COUNTS, kind_of_offsets(layout), &lengths));
            lay_out(fields, &self.description.children(), layout, start)
        };
        // They hold the offset of their own end, but their length does not depend on that.
        let first = start + with_strips_at(0).0.len() as u64;
        if !layout.big_tiff && first + lengths.iter().sum::<u64>() > u32::MAX.into() {
            return Err(Error::format("a TIFF file cannot grow beyond 4 GB"));
        }
        Ok(with_strips_at(first))
    }

    /// Writes the page from `end` on.
    pub(super) fn write_at(&self, file: &File, layout: Layout, end: u64) -> Result<Placed> {
        let start = end.next_multiple_of(2);
        let (directories, link) = self.directories(layout, start)?;
        file.write_all_at(&directories, start)?;
        let end = write_pieces_at(file, &self.strips, start + directories.len() as u64)?;
        Ok(Placed { directory: start, link, end })
    }

    /// Writes a whole file that has only this page.
    pub fn write_alone(&self, out: &mut dyn Write) -> Result<()> {
        let (directories, _) = self.directories(Layout::default(), HEADER.len() as u64)?;
        out.write_all(&[HEADER, &directories].concat())?;
        Ok(self.strips.iter().try_for_each(|strip| out.write_all(strip))?)
    }
}

/// Collects pages on disk. The named file, which may be one that is being read, changes only in
/// `finish`, so dropping a writer leaves it as it was.
pub struct Writer {
    draft: Draft,
    /// The last page's link.
    link: Option<u64>,
    /// What describes the next page, if its image brings no description of its own.
    pub inherited: Option<Arc<Description>>,
}

impl Writer {
    pub fn create(path: &Path) -> Result<Writer> {
        Writer::in_draft(Draft::create(Some(path))?)
    }

    pub(crate) fn in_draft(mut draft: Draft) -> Result<Writer> {
        draft.concerning(|draft| draft.append(&[HEADER]))?;
        Ok(Writer { draft, link: None, inherited: None })
    }

    /// Adds a page in Group 4.
    pub fn add(&mut self, bitmap: &Bitmap) -> Result<()> {
        let metadata = self.with_inherited(&bitmap.metadata);
        self.add_encoded(&EncodedPage::from_bitmap(bitmap, &metadata))
    }

    /// Adds a page of 8 bits, with Deflate.
    pub fn add_greymap(&mut self, greymap: &Greymap) -> Result<()> {
        let metadata = self.with_inherited(&greymap.metadata);
        self.add_encoded(&EncodedPage::from_greymap(greymap, &metadata)?)
    }

    fn with_inherited(&mut self, metadata: &Metadata) -> Metadata {
        let own = metadata.description().filter(|it| !it.section(Section::Page).is_empty());
        metadata.clone().described(own.or(self.inherited.take()))
    }

    pub(crate) fn add_encoded(&mut self, page: &EncodedPage) -> Result<()> {
        let layout = Layout::default();
        self.draft.concerning(|draft| {
            let placed = page.write_at(&draft.file, layout, draft.length)?;
            let link = self.link.unwrap_or(layout.offset_bytes() as u64);
            placed.link_from(&draft.file, layout, link)?;
            (self.link, draft.length) = (Some(placed.link), placed.end);
            Ok(())
        })
    }

    pub fn into_draft(mut self) -> Result<Draft> {
        let no_pages = || Error::argument("a TIFF file needs at least one page");
        self.draft.concerning(|_| self.link.ok_or_else(no_pages))?;
        Ok(self.draft)
    }

    pub fn finish(self) -> Result<()> {
        self.into_draft()?.publish()
    }
}

pub(super) fn write_page(page: &EncodedPage, path: &Path) -> Result<()> {
    file::replace(path, |out| page.write_alone(out))
}

/// Writes one page in Group 4.
pub fn write_bitmap(bitmap: &Bitmap, path: &Path) -> Result<()> {
    write_page(&EncodedPage::from_bitmap(bitmap, &bitmap.metadata), path)
}

/// Writes one page of 8 bits, with Deflate.
pub fn write_greymap(greymap: &Greymap, path: &Path) -> Result<()> {
    write_page(&EncodedPage::from_greymap(greymap, &greymap.metadata)?, path)
}
