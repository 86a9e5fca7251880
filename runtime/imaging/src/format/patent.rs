//! Converters from two patent offices' page formats to TIFF. The fax data is copied, not decoded.

use super::file;
use super::tiff::{Description, EncodedPage, Scheme, Writer};
use crate::limits::claimed_size;
use crate::{Cause, Error, Metadata, Result};
use std::io::{Read, Seek, SeekFrom};
use std::path::Path;
use std::sync::Arc;

/// Converts a PATIMG file of the US Patent and Trademark Office.
pub fn patimg_to_tiff(input: &Path, output: &Path) -> Result<()> {
    file::read(input, |input| {
        if read_array(input)? != *b"US PTO \0" {
            return Err(Error::format("not a PATIMG file"));
        }
        let document = text(&read_array::<10>(input)?);
        let count = u16::from_le_bytes(read_array(input)?);
        let mut starts = Vec::new();
        for _ in 0..count {
            starts.push(u64::from(u32::from_le_bytes(read_array(input)?)));
        }
        let (header_end, file_end) = (input.stream_position()?, input.seek(SeekFrom::End(0))?);
        starts.push(file_end);
        if starts.iter().any(|&start| start > file_end) {
            return Err(Cause::Truncated.into());
        }
        if count == 0 || starts[0] < header_end || !starts.is_sorted() {
            return Err(Error::format("the PATIMG file's list of pages is damaged"));
        }
        let mut writer = Writer::create(output)?;
        for (number, bounds) in (0..count).zip(starts.windows(2)) {
            input.seek(SeekFrom::Start(bounds[0]))?;
            let name = Description::of_page(&document, number, count);
            writer.add_encoded(&patimg_page(&mut input.take(bounds[1] - bounds[0]), name)?)?;
        }
        writer.finish()
    })
}

fn patimg_page(input: &mut impl Read, name: Description) -> Result<EncodedPage<'static>> {
    let fields: [[u8; 2]; 6] = bytemuck::cast(read_array::<12>(input)?);
    let [coding, xres, yres, width, height, _] = fields.map(u16::from_le_bytes);
    let scheme = match coding {
        0 => Scheme::Group3,
        1 => Scheme::Group4,
        _ => return Err(Error::format(format!("the PATIMG compression {coding} is unknown"))),
    };
    let metadata = Metadata::with_resolution(xres.into(), yres.into());
    fax_page(input, scheme, claimed_size(height.into(), width.into())?, metadata, name)
}

/// Converts the WIPO ST.33 files of one document, each of them a page.
pub fn st33_to_tiff(inputs: &[impl AsRef<Path>], output: &Path) -> Result<()> {
    let count = u16::try_from(inputs.len()).map_err(|_| Error::argument("too many pages"))?;
    let mut writer = Writer::create(output)?;
    let mut first_document = None;
    for (number, path) in (0..count).zip(inputs) {
        file::read(path.as_ref(), |input| {
            let mut header = Vec::new();
            input.take(256).read_to_end(&mut header)?;
            let digits = |start: usize| match header.get(start..start + 4) {
                Some(field) => text(field).parse().map_err(|_| Error::format("not an ST.33 file")),
                None => Err(Error::format("not an ST.33 file, or a truncated one")),
            };
            let size = claimed_size(digits(197)?, digits(201)?)?;
            let document = text(&[&header[9..11], &header[13..21], &header[11..13]].concat());
            let first = first_document.get_or_insert_with(|| document.clone());
            if document != *first {
                return Err(Error::format(format!("it is a page of {document}, not of {first}")));
            }
            let metadata = Metadata::with_resolution(300.0, 300.0);
            let name = Description::of_page(&document, number, count);
            writer.add_encoded(&fax_page(input, Scheme::Group4, size, metadata, name)?)
        })?;
    }
    writer.finish()
}

/// A page whose data is the rest of `input`.
fn fax_page(
    input: &mut impl Read,
    scheme: Scheme,
    (height, width): (usize, usize),
    metadata: Metadata,
    name: Description,
) -> Result<EncodedPage<'static>> {
    let mut data = Vec::new();
    // Each row takes at least a bit.
    if input.read_to_end(&mut data)? * 8 < height {
        return Err(Cause::Truncated.into());
    }
    let metadata = metadata.described(Some(Arc::new(name)));
    Ok(EncodedPage::of_ink((height, width), 1, scheme, data, &metadata))
}

fn read_array<const N: usize>(input: &mut impl Read) -> Result<[u8; N]> {
    let mut bytes = [0; N];
    input.read_exact(&mut bytes)?;
    Ok(bytes)
}

/// A field's printable characters, without the padding around them.
fn text(field: &[u8]) -> String {
    let printable = field.iter().filter(|byte| (b' '..=b'~').contains(byte));
    printable.map(|&byte| char::from(byte)).collect::<String>().trim().to_owned()
}
