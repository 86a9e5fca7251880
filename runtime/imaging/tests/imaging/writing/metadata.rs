//! What passes from file to file, what must not, and Exif data that is damaged.

use super::{by_way_of, contains, decoded};
use crate::fuzz::{fuzz, mutated};
use crate::support::*;
use crate::tiff_builder::Page;
use caper_imaging::format::date::Date;
use caper_imaging::format::tiff::{self, Description, Text};
use caper_imaging::format::write::{Format, Options, encode};
use caper_imaging::{Metadata, Picture};
use std::sync::Arc;

const WITH_EXIF: [Format; 4] = [Format::Jpeg, Format::Png, Format::Tiff, Format::Webp];

fn camera() -> Vec<u8> {
    std::fs::read(sample("camera.jpg")).unwrap()
}

fn description(picture: &Picture) -> Arc<Description> {
    picture.view().metadata().description().unwrap_or_default()
}

fn with_position() -> Options {
    Options { position: true, ..Options::default() }
}

/// What `(caper image)` writes of a picture.
fn as_bitmap_file(picture: &Picture) -> Vec<u8> {
    let folder = Folder::new();
    tiff::write_bitmap(&picture.view().to_bitmap().unwrap(), &folder.path("a.tif")).unwrap();
    std::fs::read(folder.path("a.tif")).unwrap()
}

#[test]
fn a_photograph_keeps_its_description_through_any_two_formats() {
    let original = decoded(&camera(), 0);
    for (first, second) in WITH_EXIF.into_iter().flat_map(|it| WITH_EXIF.map(|then| (it, then))) {
        let between = by_way_of(first, &original, &with_position());
        let bytes = encode(between.view(), second, &with_position()).unwrap();
        let (back, said) = (decoded(&bytes, 0), description(&decoded(&bytes, 0)));
        // It was turned upright once, and must not be turned again.
        assert_eq!((back.view().height(), back.view().metadata().dpi()), (16, [100.0, 200.0]));
        let texts = Text::ALL.map(|which| said.text(which).unwrap());
        assert_eq!(texts, ["Λιμάνι", "Zoë", "Harbour", "(c) Acme"]);
        assert_eq!(said.created().unwrap().to_string(), "2024-05-06T07:08:09+02:00");
        assert_eq!(said.modified().unwrap().to_string(), "2024-06-07T10:11:12");
        assert_eq!(said.position(), Some([-33.75, 18.5]));
        // A comment in UTF-16 and a signed fraction have changed their byte order.
        assert!(contains(&bytes, b"UNICODE\0h\0\xE9\0l\0"));
        assert!(contains(&bytes, [255, 255, 255, 255, 2, 0, 0, 0]));
        // The entries for the old width, the subject's place and the thumbnail have gone.
        for stale in [[0x02, 0xA0, 3, 0], [0x14, 0x92, 3, 0], [0x01, 0x02, 4, 0]] {
            assert!(!contains(&bytes, stale), "{stale:?} in {second:?}");
        }
    }
    let pdf = encode(original.view(), Format::Pdf, &Options::default()).unwrap();
    assert!(contains(&pdf, "/CreationDate(D:20240506070809+02'00')/ModDate(D:20240607101112)"));
    assert!(contains(&pdf, "/Author<FEFF005A006F00EB>"));
}

#[test]
fn a_position_passes_only_when_asked() {
    let original = decoded(&camera(), 0);
    let stripping = Options { strip: true, ..with_position() };
    for format in WITH_EXIF {
        let said = description(&by_way_of(format, &original, &Options::default()));
        assert_eq!((said.position(), said.text(Text::Author)), (None, Some("Zoë".into())));
        assert_eq!(
            by_way_of(format, &original, &stripping).view().metadata(),
            &Metadata::default()
        );
    }
    assert_eq!(description(&decoded(&as_bitmap_file(&original), 0)).position(), None);
}

const XMP: &str = r#"<?xpacket begin=''?><x xmlns:gps="u" a='1 > 0' exif:GPSLatitude = "11,1N"
    tiff:Orientation='6' b="gps"><!-- <GPS> --><dc:title>GPS at sea</dc:title><gps:Point><p>22.2</p><q/></gps:Point>
    <drone:Longitude v='33.3'/><kept/><exif:GPSAltitude>44.4"#;

fn page_with_xmp(packet: &[u8]) -> Vec<u8> {
    let bytes: Vec<u64> = packet.iter().copied().map(u64::from).collect();
    Page::new(1, 8, &[0]).typed(700, 1, &bytes).typed(297, 3, &[0x0403, 0x0605]).file()
}

#[test]
fn xmp_loses_its_position_and_what_is_stale_and_nothing_else() {
    let page = decoded(&page_with_xmp(XMP.as_bytes()), 0);
    let written = |options| encode(page.view(), Format::Tiff, &options).unwrap();
    for (bytes, has_position) in [
        (written(Options::default()), false),
        (as_bitmap_file(&page), false),
        (written(with_position()), true),
    ] {
        for place in ["11,1N", "22.2", "33.3", "44.4"] {
            assert_eq!(contains(&bytes, place), has_position, "{place}");
        }
        for kept in
            [r#"<x xmlns:gps="u" a='1 > 0' "#, r#"b="gps"><!--"#, "sea</dc:title>", "<kept/>"]
        {
            assert!(contains(&bytes, kept), "{kept}");
        }
    }
    assert!(!contains(&written(with_position()), "Orientation"));
    assert!(!contains(&written(with_position()), [3, 4, 5, 6]));
    // It would contradict the new title.
    let retitled = Options { texts: vec![(Text::Title, "Ashore".into())], ..Options::default() };
    assert!(!contains(&written(retitled), "at sea"));

    let wide: Vec<u8> = XMP.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert!(!contains(&as_bitmap_file(&decoded(&page_with_xmp(&wide), 0)), b"G\0P\0S"));
}

#[test]
fn a_field_too_long_for_jpeg_costs_only_itself() {
    let page = Page::new(1, 8, &[0]).text(270, &"long ".repeat(14_000)).text(315, "Ann");
    let said =
        description(&by_way_of(Format::Jpeg, &decoded(&page.file(), 0), &Options::default()));
    assert_eq!(
        [Text::Author, Text::Description].map(|it| said.text(it)),
        [Some("Ann".into()), None]
    );
}

#[test]
fn dates_are_read_in_each_spelling() {
    for (text, expected) in [
        ("2024:05:06 07:08:09", Some("2024-05-06T07:08:09")),
        ("2024-05-06T07:08:09.123456-03:30", Some("2024-05-06T07:08:09-03:30")),
        ("2024-05-06T07:08Z", Some("2024-05-06T07:08:00+00:00")),
        ("2024-05-06", Some("2024-05-06T00:00:00")),
        ("Mon, 6 May 2024 07:08:09 +0200", Some("2024-05-06T07:08:09+02:00")),
        ("06 May 2024 07:08:09 GMT", Some("2024-05-06T07:08:09+00:00")),
        ("0000:00:00 00:00:00", None),
        ("    :  :     :  :  ", None),
        ("2024:13:06 07:08:09", None),
        ("May", None),
    ] {
        assert_eq!(Date::parse(text).map(|date| date.to_string()).as_deref(), expected, "{text}");
    }
}

#[test]
fn a_zone_is_not_taken_for_a_missing_time() {
    let mut jpeg = camera();
    let time = jpeg.windows(9).position(|it| it == b" 07:08:09").unwrap();
    jpeg[time] = 0;
    let created = description(&decoded(&jpeg, 0)).created().unwrap();
    assert_eq!(created.to_string(), "2024-05-06T00:00:00+02:00");
}

#[test]
fn metadata_travels_as_bytes() {
    let mut metadata = decoded(&camera(), 0).view().metadata().clone();
    (metadata.orow, metadata.ocol) = (3, -1);
    for metadata in [metadata, Metadata::default()] {
        let bytes = metadata.to_bytes();
        assert_eq!(Metadata::from_bytes(&bytes), Some(metadata));
        assert_eq!(Metadata::from_bytes(&bytes[..bytes.len() - 1]), None);
    }
}

#[test]
fn fuzzed_exif_and_xmp_never_spoil_a_picture_or_leak_a_position() {
    let jpeg = camera();
    let start = jpeg.windows(6).position(|it| it == b"Exif\0\0").unwrap() + 6;
    let end = start - 8 + usize::from(u16::from_be_bytes([jpeg[start - 8], jpeg[start - 7]]));
    fuzz(|random| {
        for _ in 0..10 {
            let mut exif = mutated(&jpeg[start..end], random);
            exif.resize(end - start, 0);
            let photograph = decoded(&[&jpeg[..start], &exif, &jpeg[end..]].concat(), 0);
            let page = decoded(&page_with_xmp(&mutated(XMP.as_bytes(), random)), 0);
            for picture in [photograph, page] {
                let (said, format) = (description(&picture), random.pick(&WITH_EXIF));
                assert!(said.position().into_iter().flatten().all(f64::is_finite));
                let back = description(&by_way_of(format, &picture, &Options::default()));
                assert_eq!(
                    (back.position(), back.text(Text::Author)),
                    (None, said.text(Text::Author))
                );
                assert_eq!(back.created(), said.created());
            }
        }
    });
}
