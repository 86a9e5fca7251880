//! PDF files in which each page is one picture. A page is written as it comes, and only the offsets
//! of its objects are kept, for the table that ends the file.

use super::options::{Compression, Options};
use super::rows::{colours, converted};
use super::{jpeg, png};
use crate::format::tiff::{Description, Text};
use crate::{Error, PictureRef, Result, fax};
use std::fmt::Write as _;
use std::io::Write;

/// The comment of high bytes tells other programs that the file is not text.
const HEADER: &[u8] = b"%PDF-1.6\n%\xE2\xE3\xCF\xD3\n";

/// Each page has these objects, in this order: itself, its contents and its picture.
const OBJECTS_PER_PAGE: usize = 3;
/// The object at the root of the pages, which is written last. The first page's follow it.
const ROOT: usize = 1;

const USUAL_DPI: f64 = 300.0;
const POINTS_PER_INCH: f64 = 72.0;
/// The bounds of a page's side, in its own units, and of the points in such a unit.
const LEAST_SIDE: f64 = 0.01;
const MOST_SIDE: f64 = 14400.0;
const MOST_UNIT: f64 = 75000.0;

type Pieces = Vec<Vec<u8>>;

pub fn write(out: &mut dyn Write, picture: PictureRef, options: &Options) -> Result<()> {
    let mut document = Document::new(options)?;
    document.add(picture, options, &mut |pieces| {
        Ok(pieces.iter().try_for_each(|piece| out.write_all(piece))?)
    })?;
    Ok(out.write_all(&document.ending()?)?)
}

#[derive(Default)]
pub struct Document {
    /// Where the objects of the pages start.
    offsets: Vec<u64>,
    length: u64,
    /// The entries that describe the document, which are those of its first page.
    information: String,
}

impl Document {
    pub fn new(options: &Options) -> Result<Document> {
        match options.compression {
            None | Some(Compression::Jpeg | Compression::Deflate) => Ok(Document::default()),
            _ => Err(Error::argument("the compression of a PDF file is jpeg or deflate")),
        }
    }

    /// The page counts only if `emit`, which gets its bytes, succeeds.
    pub fn add(
        &mut self,
        picture: PictureRef,
        options: &Options,
        emit: &mut dyn FnMut(&Pieces) -> Result<()>,
    ) -> Result<()> {
        let is_first = self.offsets.is_empty();
        let mut pieces = if is_first { vec![HEADER.to_vec()] } else { Vec::new() };
        let number = ROOT + 1 + self.offsets.len();
        let mut offsets = Vec::new();
        for object in page_objects(picture, options, number)? {
            offsets.push(self.length + length(&pieces));
            pieces.extend(object);
        }
        emit(&pieces)?;
        self.offsets.extend(offsets);
        self.length += length(&pieces);
        if is_first && let Some(description) = options.metadata(picture).description() {
            self.information = information(&description);
        }
        Ok(())
    }

    /// The objects that are about the whole document, and the table of all objects.
    pub fn ending(self) -> Result<Vec<u8>> {
        /// The table has ten digits for an offset.
        const MOST_BYTES: u64 = 10_u64.pow(10);
        let Document { mut offsets, length, information } = self;
        let (count, catalogue) = (offsets.len() / OBJECTS_PER_PAGE, ROOT + 1 + offsets.len());
        if count == 0 {
            return Err(Error::argument("a PDF file needs at least one page"));
        }
        let pages = (ROOT + 1..catalogue).step_by(OBJECTS_PER_PAGE);
        let pages: String = pages.map(|page| format!("{page} 0 R\n")).collect();
        let mut text = String::new();
        for (number, entries) in [
            (ROOT, format!("/Type/Pages/Count {count}/Kids[\n{pages}]")),
            (catalogue, format!("/Type/Catalog/Pages {ROOT} 0 R")),
            (catalogue + 1, information),
        ] {
            offsets.insert(number - 1, length + text.len() as u64);
            text += &dictionary(number, &entries);
        }
        let (table, size) = (length + text.len() as u64, offsets.len() + 1);
        if table >= MOST_BYTES {
            return Err(Error::format("a PDF file cannot grow beyond 10 GB"));
        }
        text += &format!("xref\n0 {size}\n0000000000 65535 f \n");
        text.extend(offsets.iter().map(|offset| format!("{offset:010} 00000 n \n")));
        text +=
            &format!("trailer\n<</Size {size}/Root {catalogue} 0 R/Info {} 0 R>>\n", catalogue + 1);
        text += &format!("startxref\n{table}\n%%EOF\n");
        Ok(text.into_bytes())
    }
}

fn length(pieces: &Pieces) -> u64 {
    pieces.iter().map(|piece| piece.len() as u64).sum()
}

fn dictionary(number: usize, entries: &str) -> String {
    format!("{number} 0 obj\n<<{entries}>>\nendobj\n")
}

fn stream(number: usize, entries: &str, data: Pieces) -> Pieces {
    let start = format!("{number} 0 obj\n<<{entries}/Length {}>>\nstream\n", length(&data));
    [start.into_bytes()]
        .into_iter()
        .chain(data)
        .chain([b"\nendstream\nendobj\n".to_vec()])
        .collect()
}

fn page_objects(
    picture: PictureRef,
    options: &Options,
    number: usize,
) -> Result<[Pieces; OBJECTS_PER_PAGE]> {
    let [xres, yres] = options.dpi(picture.metadata()).unwrap_or([USUAL_DPI; 2]);
    let points = [picture.width() as f64 / xres, picture.height() as f64 / yres]
        .map(|inches| (inches * POINTS_PER_INCH).min(MOST_SIDE * MOST_UNIT));
    // A page of more than 200 inches is measured in larger units.
    let unit = (points[0].max(points[1]) / MOST_SIDE).ceil().max(1.0);
    let [width, height] = points.map(|side| ((side / unit).max(LEAST_SIDE) * 1e4).round() / 1e4);
    let (contents, image) = (number + 1, number + 2);
    let mut entries = format!("/Type/Page/Parent {ROOT} 0 R/MediaBox[0 0 {width} {height}]");
    if unit > 1.0 {
        entries += &format!("/UserUnit {unit}");
    }
    entries += &format!("/Resources<</XObject<</Picture {image} 0 R>>>>/Contents {contents} 0 R");
    let drawing = format!("{width} 0 0 {height} 0 0 cm /Picture Do");
    Ok([
        vec![dictionary(number, &entries).into_bytes()],
        stream(contents, "", vec![drawing.into_bytes()]),
        image_object(picture, options, image)?,
    ])
}

fn image_object(picture: PictureRef, options: &Options, number: usize) -> Result<Pieces> {
    let (height, width, colours) = (picture.height(), picture.width(), colours(picture));
    let is_lossless =
        options.compression == Some(Compression::Deflate) || height.max(width) > jpeg::MOST_SIDE;
    let (depth, filter, data) = match picture {
        PictureRef::Bitmap(bitmap) => {
            let filter =
                format!("CCITTFaxDecode/DecodeParms<</K -1/Columns {width}/Rows {height}>>");
            (1, filter, vec![fax::encode_group4(bitmap)])
        }
        _ if is_lossless => {
            let depth = picture.depth();
            let rows = format!("/Colors {colours}/BitsPerComponent {depth}/Columns {width}");
            let filter = format!("FlateDecode/DecodeParms<</Predictor 15{rows}>>");
            (depth, filter, converted(picture, colours, depth, png::compress)?)
        }
        _ => (8, "DCTDecode".into(), vec![jpeg::encode(picture, &jpeg::settings(options))?]),
    };
    let space = if colours == 1 { "DeviceGray" } else { "DeviceRGB" };
    let entries = format!(
        "/Type/XObject/Subtype/Image/Width {width}/Height {height}\
         /ColorSpace/{space}/BitsPerComponent {depth}/Filter/{filter}"
    );
    Ok(stream(number, &entries, data))
}

fn information(description: &Description) -> String {
    let mut entries = String::new();
    for which in Text::ALL {
        let key = if which == Text::Description { "Subject" } else { which.keyword() };
        entries.extend(description.text(which).map(|text| format!("/{key}{}", string(&text))));
    }
    for (key, date) in
        [("CreationDate", description.created()), ("ModDate", description.modified())]
    {
        entries.extend(date.map(|date| format!("/{key}({})", date.in_pdf())));
    }
    entries
}

/// As UTF-16 in hexadecimal, in which no character has a meaning of its own but the escape, which
/// would start the name of a language.
fn string(text: &str) -> String {
    let mut digits = String::from("<FEFF");
    for unit in text.encode_utf16().filter(|&unit| unit != 0x1B) {
        let _ = write!(digits, "{unit:04X}");
    }
    digits + ">"
}
