//! What a file says of a page, found without decoding it.

use super::animation::Film;
use super::gif::Gif;
use super::webp::WebP;
use super::{Format, Input, Kind, Source, bmp, netpbm, no_such_page};
use crate::format::stored::{Header, add_exif};
use crate::format::{jpeg, png, tiff};
use crate::geometry::Orientation;
use crate::limits::check_sides;
use crate::{Metadata, Result};

/// The size, kind and metadata are those of the picture that reading would give.
#[derive(Debug)]
pub struct Info {
    pub format: Format,
    pub pages: usize,
    pub height: usize,
    pub width: usize,
    pub kind: Kind,
    pub metadata: Metadata,
    /// How it is stored, from 1 to 8 as in Exif.
    pub orientation: u64,
    pub has_profile: bool,
    pub is_cmyk: bool,
}

/// The pixel limit does not apply, so a program can look before it reads.
pub fn info(source: Source, page: usize) -> Result<Info> {
    let input = Input::open(source)?;
    let (format, name) = (input.format, input.name.clone());
    name.concerning(|| {
        let (header, pages) = header_and_count(input, page)?;
        let mut header =
            header.filter(|_| page < pages).ok_or_else(|| no_such_page(page, pages))?;
        check_sides(header.height, header.width)?;
        if let Some(exif) = &header.exif {
            add_exif(exif, &mut header.metadata, &mut header.orientation);
        }
        let Header { mut height, mut width, kind, mut metadata, orientation, is_cmyk, .. } = header;
        if orientation.transpose {
            (height, width, metadata) = (width, height, metadata.turned());
        }
        Ok(Info {
            format,
            pages,
            height,
            width,
            kind: if is_cmyk { Kind::of(3, kind.depth() == 16) } else { kind },
            metadata,
            orientation: (1..=8).find(|&it| Orientation::numbered(it) == orientation).unwrap_or(1),
            has_profile: header.profile.is_some(),
            is_cmyk,
        })
    })
}

fn header_and_count(input: Input, page: usize) -> Result<(Option<Header>, usize)> {
    fn of_film(film: impl Film) -> Result<(Option<Header>, usize)> {
        Ok((Some(film.header().clone()), film.frame_count()?))
    }
    match input.format {
        Format::Jpeg => Ok((Some(jpeg_header(&input.into_bytes()?)?), 1)),
        Format::Png => Ok((Some(png::read_header(&input.into_bytes()?)?), 1)),
        Format::Bmp => Ok((Some(bmp::header(&input.into_bytes()?)?), 1)),
        Format::Gif => of_film(Gif::parse(input.into_bytes()?)?),
        Format::WebP => of_film(WebP::parse(input.into_bytes()?)?),
        Format::Tiff => {
            let mut pictures = tiff::Pictures::open(input)?;
            Ok((pictures.header(page)?, pictures.page_count()?))
        }
        Format::Pbm | Format::Pgm | Format::Ppm | Format::Pam => {
            netpbm::Images::new(input.into_stream()).header_and_count(page)
        }
    }
}

fn jpeg_header(bytes: &[u8]) -> Result<Header> {
    let jpeg::Header { height, width, components, metadata, exif, profile, .. } =
        jpeg::header(bytes)?;
    Ok(Header {
        metadata,
        exif,
        profile,
        is_cmyk: components == 4,
        ..Header::new((height, width), Kind::of(if components < 3 { 1 } else { components }, false))
    })
}
