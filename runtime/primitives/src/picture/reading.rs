//! Primitives that read pictures.

use caper_abi::types::Types;
use caper_imaging::format::read::{self, Format, Info, Kind, Options, Reader, Source};
use caper_imaging::format::tiff::Text;
use caper_kernel::error::{Error, ErrorKind, Result};
use caper_kernel::heap::Heap;
use caper_kernel::primitive::Outcome;
use caper_kernel::symbol::Symbol;
use caper_kernel::value::{Bytevector, Foreign, ForeignClass, Value};

use super::NewPicture;
use crate::image::pages::OPEN_FILE_WEIGHT;
use crate::image::warnings::reading;
use crate::system::text::FileName;

/// A file's name or its bytes, as `picture-source` gives them.
pub struct PictureSource(pub Source);

fn source(value: Value) -> Option<Source> {
    match value.cast::<Bytevector>() {
        Some(contents) => Some(Source::Bytes(contents.bytes().to_vec())),
        None => Some(Source::Path(value.cast::<FileName>()?.as_ref().to_owned())),
    }
}

arguments! {
    PictureSource: Types::STRING.or(Types::BYTEVECTOR),
        "a file name, a binary input port or a bytevector",
        |value| source(value).map(PictureSource);
}

/// Runs `read` and shows its warnings. Its failure is a file error, even if the file has no name.
pub fn from_file<T>(read: impl FnOnce() -> caper_imaging::Result<T>) -> Result<T> {
    reading(read).map_err(|fault| Error::new(ErrorKind::File, fault.to_string(), &[]))
}

/// `None` once it is closed.
pub struct OpenPictures(Option<Reader>);

impl ForeignClass for OpenPictures {
    const DESCRIPTION: &str = "a picture reader";

    fn label(&self) -> String {
        "picture-reader".into()
    }

    fn weight(&self) -> usize {
        OPEN_FILE_WEIGHT
    }
}

/// Every key is there, with false for what the file does not say.
fn association_list<'h>(heap: Heap<'h>, info: &Info) -> Result<Value<'h>> {
    let symbol = |name: &str| Value::from(Symbol::intern(name));
    let real = |real: f64| Value::flonum(heap, real);
    let description = info.metadata.description().unwrap_or_default();
    let text = |which| description.text(which).into_result(heap);
    let [xres, yres] = info.metadata.dpi().map(|it| if it > 0.0 { real(it) } else { Value::FALSE });
    let kind = match info.kind {
        Kind::Bitmap => "bitmap",
        Kind::Greymap => "greymap",
        Kind::Pixmap { .. } => "pixmap",
    };
    let position = description.position().map(|degrees| Value::list(heap, degrees.map(real)));
    let entries = [
        ("format", symbol(info.format.name())),
        ("pages", info.pages.into()),
        ("height", info.height.into()),
        ("width", info.width.into()),
        ("kind", symbol(kind)),
        ("channels", info.kind.channels().into()),
        ("depth", info.kind.depth().into()),
        ("xres", xres),
        ("yres", yres),
        ("orientation", (info.orientation as usize).into()),
        ("profile", info.has_profile.into()),
        ("cmyk", info.is_cmyk.into()),
        ("date", description.created().map(|date| date.to_string()).into_result(heap)?),
        ("title", text(Text::Title)?),
        ("author", text(Text::Author)?),
        ("description", text(Text::Description)?),
        ("copyright", text(Text::Copyright)?),
        ("position", position.unwrap_or(Value::FALSE)),
    ];
    Ok(Value::list(heap, entries.map(|(key, value)| Value::cons(heap, symbol(key), value))))
}

primitives! {
    /// Whether these bytes start a picture file.
    "%picture-start?" => Impure fn is_picture_start(start: Bytevector) -> bool {
        Format::of(&start.bytes()).is_some()
    }

    /// A page of a picture file.
    "%picture-read" => Impure fn picture_read(
        file: PictureSource, page: usize, upright: bool, srgb: bool
    ) -> Result<NewPicture> {
        from_file(|| read::read(file.0, page, Options { upright, srgb })).map(NewPicture)
    }

    /// What a picture file says of a page.
    "%picture-info" => Impure
    fn picture_info<'h>(heap: Heap<'h>, file: PictureSource, page: usize) -> Result<Value<'h>> {
        association_list(heap, &from_file(|| read::info(file.0, page))?)
    }

    /// Opens a picture file, to read its pages in order.
    "%open-picture-reader" => Impure
    fn open_picture_reader(file: PictureSource, upright: bool, srgb: bool) -> Result<OpenPictures> {
        Ok(OpenPictures(Some(from_file(|| Reader::open(file.0, Options { upright, srgb }))?)))
    }

    /// The next page. After the last, or an error, it closes the file and gives false.
    "%next-picture" => Impure
    fn next_picture(pictures: Foreign<OpenPictures>) -> Result<Option<NewPicture>> {
        pictures.change(|OpenPictures(open)| {
            let Some(mut reader) = open.take() else { return Ok(None) };
            let page = from_file(|| reader.next_page())?;
            *open = page.is_some().then_some(reader);
            Ok(page.map(NewPicture))
        })
    }
}
