//! Encoding TIFF pages, and writing a file of them.

use super::description::{Description, Field};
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
const HEADER: &[u8] = b"II*\0\0\0\0\0";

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
        const INCH: u16 = 2;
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
            short(tag::RESOLUTION_UNIT, INCH),
        ];
        for (tag, dpi) in
            [tag::X_RESOLUTION, tag::Y_RESOLUTION].into_iter().zip(self.metadata.resolution())
        {
            fields.extend(dpi.map(|dpi| Field::new(tag, kind::RATIONAL, &fraction(dpi))));
        }
        fields.extend(self.metadata.description().iter().flat_map(|kept| kept.0.iter().cloned()));
        fields.sort_by_key(|field| field.tag);
        fields
    }

    /// Writes the directory and then the strip, from `end` on.
    pub(super) fn write_at(&self, file: &File, layout: Layout, end: u64) -> Result<Placed> {
        let start = end.next_multiple_of(2);
        // The directory holds the offset of its own end, but its length does not depend on that.
        let strip = start + lay_out(self.fields(layout, 0), layout, start).0.len() as u64;
        if !layout.big_tiff && strip + self.data.len() as u64 > u32::MAX.into() {
            return Err(Error::format("a TIFF file cannot grow beyond 4 GB"));
        }
        let (directory, link) = lay_out(self.fields(layout, strip), layout, start);
        file.write_all_at(&directory, start)?;
        file.write_all_at(&self.data, strip)?;
        Ok(Placed { directory: start, link })
    }
}

/// A numerator and a denominator, with the fewest decimal places that are exact or that fit.
fn fraction(value: f64) -> Vec<u64> {
    let largest = f64::from(u32::MAX);
    let mut scale = 1.0;
    while (value * scale).round() / scale != value && value.max(1.0) * scale * 10.0 <= largest {
        scale *= 10.0;
    }
    vec![(value * scale).round().clamp(1.0, largest) as u64, scale as u64]
}

/// The entries, the link and the values too long for their entries, and where that link lies.
fn lay_out(fields: Vec<Field>, layout: Layout, start: u64) -> (Vec<u8>, u64) {
    let offset_bytes = layout.offset_bytes();
    let link = start + (layout.count_bytes() + fields.len() * layout.entry_bytes()) as u64;
    let (mut bytes, mut long_values) = (Vec::new(), Vec::new());
    layout.put(&mut bytes, fields.len() as u64, layout.count_bytes());
    for field in fields {
        let Field { tag, kind, bytes: mut value } = field.in_order(layout.big_endian);
        layout.put(&mut bytes, tag.into(), 2);
        layout.put(&mut bytes, kind.into(), 2);
        layout.put(&mut bytes, (value.len() / kind::size(kind)) as u64, offset_bytes);
        value.resize(value.len().next_multiple_of(offset_bytes), 0);
        if value.len() == offset_bytes {
            bytes.extend(value);
        } else {
            layout.put(&mut bytes, link + (offset_bytes + long_values.len()) as u64, offset_bytes);
            long_values.extend(value);
        }
    }
    layout.put(&mut bytes, 0, offset_bytes);
    bytes.extend(long_values);
    (bytes, link)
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
