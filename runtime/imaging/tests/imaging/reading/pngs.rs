//! PNG files: transparency without an alpha channel, and the chunks that describe a picture.

use super::*;
use crate::pngs::{chunk, packed};
use crate::support::*;
use crate::tiff_builder::Page;
use caper_imaging::format::tiff::Text;

/// It lacks its end, so that chunks may be added.
pub fn file(
    (height, width): (u32, u32),
    (depth, colour): (u8, u8),
    before: &[u8],
    rows: &[u8],
) -> Vec<u8> {
    let header = [&width.to_be_bytes()[..], &height.to_be_bytes(), &[depth, colour, 0, 0, 0]];
    let (header, data) = (chunk("IHDR", &header.concat()), chunk("IDAT", &packed(rows)));
    [&b"\x89PNG\r\n\x1a\n"[..], &header, before, &data].concat()
}

/// Two pixels, to be turned a quarter clockwise.
pub fn described() -> Vec<u8> {
    let exif = Page::new(1, 1, &[0]).with(274, &[6]).text(33432, "2024 Caper").file();
    let before = [
        chunk("pHYs", &[0, 0, 0x2E, 0x23, 0, 0, 0x0B, 0x13, 1]),
        chunk("tEXt", b"Title\0Caf\xe9"),
        chunk("zTXt", &[b"Description\0\0", &packed(b"two pixels")[..]].concat()),
    ];
    let after = [
        chunk(
            "iTXt",
            &[b"Author\0\x01\0en\0\0", &packed("a scanner \u{2713}".as_bytes())[..]].concat(),
        ),
        chunk("tEXt", b"Creation Time\x002024:02:03 04:05:06"),
        chunk("eXIf", &exif),
        chunk("IEND", &[]),
    ];
    [file((1, 2), (8, 0), &before.concat(), &[0, 10, 20]), after.concat()].concat()
}

#[test]
fn texts_and_exif_count_wherever_they_lie() {
    let whole = described();
    // Without its end the file has to be repaired.
    for file in [&whole[..], &whole[..whole.len() - 12]] {
        let picture = pages(file).unwrap().remove(0);
        let (view, info) = (picture.view(), info_of(file, 0).unwrap());
        assert_eq!((view.height(), contents(&picture).2), (2, vec![10, 20]));
        assert_eq!((view.metadata().dpi(), info.orientation), ([72.0, 300.0], 6));
        assert_eq!(info.metadata.description(), view.metadata().description());
        let description = info.metadata.description().unwrap();
        let texts = Text::ALL.map(|which| description.text(which).unwrap());
        assert_eq!(texts, ["Caf\u{e9}", "a scanner \u{2713}", "two pixels", "2024 Caper"]);
        assert_eq!(description.created().unwrap().to_string(), "2024-02-03T04:05:06");
    }
    let stored = read(Source::Bytes(whole), 0, Options { upright: false, srgb: true }).unwrap();
    assert_eq!(stored.view().height(), 1);
    assert_warned("");
}

#[test]
fn a_transparent_colour_becomes_alpha() {
    let keyed = |kind, key: &[u8], row: &[u8]| only(&file((1, 2), kind, &chunk("tRNS", key), row));
    assert_eq!(keyed((1, 0), &[0, 1], &[0, 0x80]), (8, 2, vec![255, 0, 0, 255]));
    assert_eq!(keyed((8, 0), &[0, 7], &[0, 7, 8]), (8, 2, vec![7, 0, 8, 255]));
    assert_eq!(keyed((16, 0), &[1, 2], &[0, 1, 2, 1, 3]), (16, 2, vec![258, 0, 259, 65535]));
    let colours = keyed((8, 2), &[0, 1, 0, 2, 0, 3], &[0, 1, 2, 3, 1, 2, 4]);
    assert_eq!(colours, (8, 4, vec![1, 2, 3, 0, 1, 2, 4, 255]));
}

#[test]
fn a_palette_gives_the_least_kind_that_shows_it() {
    let indexed = |chunks: &[Vec<u8>]| only(&file((1, 2), (1, 3), &chunks.concat(), &[0, 0x40]));
    let colours = chunk("PLTE", &[1, 2, 3, 4, 5, 6]);
    assert_eq!(indexed(&[chunk("PLTE", &[255, 255, 255, 0, 0, 0])]), (1, 1, vec![255, 0]));
    assert_eq!(indexed(&[chunk("PLTE", &[9, 9, 9, 0, 0, 0])]), (8, 1, vec![9, 0]));
    assert_eq!(indexed(std::slice::from_ref(&colours)), (8, 3, vec![1, 2, 3, 4, 5, 6]));
    assert_eq!(indexed(&[colours, chunk("tRNS", &[50])]), (8, 4, vec![1, 2, 3, 50, 4, 5, 6, 255]));
}
