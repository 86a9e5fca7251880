//! Primitives that write pictures, one to a file or a page at a time.

use caper_abi::types::Types;
use caper_imaging::format::tiff::Text;
use caper_imaging::format::write::{self, Compression, Draft, Format, Options, Pages};
use caper_kernel::error::{Error, Result};
use caper_kernel::heap::Heap;
use caper_kernel::primitive::argument;
use caper_kernel::symbol::Symbol;
use caper_kernel::value::{Bytevector, Foreign, ForeignClass, Value, Vector};

use super::AnyPicture;
use crate::image::arguments::Finite;
use crate::image::checked;
use crate::image::pages::{OPEN_FILE_WEIGHT, already_finished, publish};
use crate::system::text::{Caption, FileName};
use crate::system::whole_files::writing;

/// All four texts, and a camera's tags, then fit in the Exif segment of a JPEG file.
const MOST_TEXT_BYTES: usize = 12_000;

struct Quality(u8);
struct Resolution(f64);
/// Stricter than `bool`, so that `'position 'no` does not mean yes.
struct Flag(bool);

arguments! {
    Quality: Types::FIXNUM, "a quality from 1 to 100",
        |value| value.cast().filter(|it| (1..=100).contains(it)).map(Quality);
    Resolution: Types::REAL, "a positive resolution",
        |value| value.cast::<Finite>().filter(|it| it.0 > 0.0).map(|it| Resolution(it.0));
    Flag: Types::BOOLEAN, "#t or #f",
        |value| [Value::TRUE, Value::FALSE].contains(&value).then(|| Flag(value == Value::TRUE));
}

/// From the vector that `settings` makes, in stdlib/caper/picture/write.sld.
fn options(settings: Vector) -> Result<Options> {
    const COMPRESSIONS: [Compression; 4] =
        [Compression::None, Compression::Deflate, Compression::Lzw, Compression::Jpeg];
    let [_, quality, subsampling, compression, resolution, position, strip, given @ ..] =
        &settings.elements().to_vec()[..]
    else {
        return Err(Error::expected("settings", settings.into()));
    };
    let mut texts = Vec::new();
    for (which, &text) in Text::ALL.into_iter().zip(given) {
        let Some(Caption(text)) = argument(text)? else { continue };
        if text.len() > MOST_TEXT_BYTES {
            let name = which.keyword().to_ascii_lowercase();
            let message = format!("the {name} is longer than {MOST_TEXT_BYTES} bytes");
            return Err(Error::general(message, &[]));
        }
        texts.push((which, text));
    }
    Ok(Options {
        quality: argument::<Option<Quality>>(*quality)?.map(|it| it.0),
        subsampling: subsampling.cast::<Flag>().map(|it| it.0),
        compression: compression.cast::<usize>().and_then(|it| COMPRESSIONS.get(it).copied()),
        resolution: argument::<Option<Resolution>>(*resolution)?.map(|it| it.0),
        position: argument::<Flag>(*position)?.0,
        strip: argument::<Flag>(*strip)?.0,
        texts,
    })
}

/// The format that the settings name, or else that of the file's extension. `file` may be false.
fn format(file: Value, settings: Vector, is_allowed: fn(Format) -> bool) -> Result<Format> {
    let name = settings.elements().get(0).unwrap_or(Value::FALSE);
    let (found, wanted, given) = match argument::<Option<FileName>>(file)? {
        Some(path) if name == Value::FALSE => {
            (Format::of_file(path.as_ref()), "a file name with the extension", file)
        }
        _ => (name.cast::<Symbol>().and_then(|it| Format::named(it.name())), "the format", name),
    };
    let refusal = || Error::expected(&format!("{wanted} {}", Format::list(is_allowed)), given);
    found.filter(|&format| is_allowed(format)).ok_or_else(refusal)
}

/// `None` once it is finished.
pub struct PageWriter(Option<Pages>);

/// The pages for a port.
pub struct Finished(Draft);

impl ForeignClass for PageWriter {
    const DESCRIPTION: &str = "a writer of pages";

    fn label(&self) -> String {
        "page-writer".into()
    }

    fn weight(&self) -> usize {
        OPEN_FILE_WEIGHT
    }
}

impl ForeignClass for Finished {
    const DESCRIPTION: &str = "finished pages";

    fn label(&self) -> String {
        "finished-pages".into()
    }

    fn weight(&self) -> usize {
        OPEN_FILE_WEIGHT
    }
}

primitives! {
    /// Replaces a file with a picture.
    "%picture-write" => Impure
    fn picture_write(picture: AnyPicture, file: Value, settings: Vector) -> Result<()> {
        let (format, options) = (format(file, settings, |_| true)?, options(settings)?);
        let (picture, file) = (picture.borrow(), argument::<FileName>(file)?);
        checked(writing(file, |path| write::write(picture.view(), format, &options, path)))
    }

    /// The bytes of a picture's file.
    "%picture-encode" => Impure fn picture_encode<'h>(
        heap: Heap<'h>, picture: AnyPicture, settings: Vector
    ) -> Result<Bytevector<'h>> {
        let (format, options) = (format(Value::FALSE, settings, |_| true)?, options(settings)?);
        let bytes = checked(write::encode(picture.borrow().view(), format, &options))?;
        Bytevector::concatenate(heap, &[&bytes])
    }

    /// Starts to collect the pages that will replace a file, or go to a port if `file` is false.
    "%open-picture-pages" => Impure
    fn open_picture_pages(file: Value, settings: Vector) -> Result<PageWriter> {
        let (format, options) = (format(file, settings, Format::has_pages)?, options(settings)?);
        let file = argument::<Option<FileName>>(file)?;
        // The draft has a name for a moment, in which a signal would leave it behind.
        let create = || Pages::create(file.as_ref().map(AsRef::as_ref), format, options);
        Ok(PageWriter(Some(checked(caper_kernel::exit::postponed(create))?)))
    }

    /// Adds a picture as the next page.
    "%add-picture-page" => Impure
    fn add_picture_page(writer: Foreign<PageWriter>, picture: AnyPicture) -> Result<()> {
        writer.change(|PageWriter(pages)| {
            checked(pages.as_mut().ok_or_else(already_finished)?.add(picture.borrow().view()))
        })
    }

    /// Replaces the file and gives false, or gives the pages if they are for a port.
    "%finish-picture-pages" => Impure
    fn finish_picture_pages(writer: Foreign<PageWriter>) -> Result<Option<Finished>> {
        let pages = writer.change(|PageWriter(pages)| pages.take()).ok_or_else(already_finished)?;
        match checked(pages.finish())? {
            draft if draft.path().is_none() => Ok(Some(Finished(draft))),
            draft => publish(draft).map(|()| None),
        }
    }

    /// Some of the bytes of finished pages from an offset on, and none at their end.
    "%picture-pages-bytes" => Impure fn picture_pages_bytes<'h>(
        heap: Heap<'h>, pages: Foreign<Finished>, offset: usize
    ) -> Result<Bytevector<'h>> {
        Bytevector::concatenate(heap, &[&checked(pages.borrow().0.bytes_from(offset as u64))?])
    }
}
