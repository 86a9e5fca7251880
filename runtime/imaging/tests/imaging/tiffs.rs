//! The fax codes, and TIFF files of many pages or with unusual tags.

use crate::files::{read_any, samples};
use crate::support::*;
use crate::tiff_builder::{Page, bits};
use caper_imaging::fax::{Coding, decode, encode_group4};
use caper_imaging::format::tiff::{self, Reader, Writer};
use caper_imaging::{Bitmap, Metadata, Result};
use std::fs;

/// Reads a page of 2 by 8 pixels, with these tags of one value each.
fn read_built(data: &[u8], tags: &[(u16, u32)]) -> Result<Bitmap> {
    let page = Page::new(2, 8, data);
    tags.iter().fold(page, |page, &(tag, value)| page.with(tag, &[value.into()])).bitmap()
}

#[test]
fn group_4_round_trips() {
    for_seeds(200, |random| {
        let (height, width) = random.pick(&[(9, 6000), (600, 20), (0, 0), (0, 0), (0, 0)]);
        let bitmap = if height == 0 { random.bitmap() } else { random.bitmap_of(height, width) };
        let decoded =
            decode(&encode_group4(&bitmap), Coding::Group4, bitmap.height(), bitmap.width());
        assert_pixels(&decoded.unwrap(), &bitmap);
    });
}

#[test]
fn every_run_length_has_the_code_that_libtiff_gives_it() {
    let expected = draw(256, 5500, |row, col| {
        let run = if row < 128 { row / 2 } else { (row - 128) / 2 * 43 };
        row % 2 == 1 && (run..2 * run).contains(&col)
    });
    assert_pixels(&read_tiff(&sample("runs-g4.tif")).unwrap()[0], &expected);
    let (ours, theirs) = (encode_group4(&expected), fs::read(sample("runs-g4.tif")).unwrap());
    assert_eq!(ours, theirs[8..8 + ours.len()]);
}

#[test]
fn one_dimensional_codes_with_and_without_line_ends() {
    const EOL: &str = "000000000001";
    let (first, second) = ("0111 10 1000", "00110101 000101");
    let expected = draw(2, 8, |row, col| row == 1 || (2..5).contains(&col));
    for (compression, code) in [
        (2, format!("{first} 000000 {second}")),
        (32771, format!("{first} 000000 {second}")),
        (3, format!("{first} {second}")),
        (3, format!("{first} {EOL} {second}")),
        (3, format!("{EOL} {EOL} {first} 00000 {EOL} {second} {EOL}")),
    ] {
        assert_pixels(&read_built(&bits(&code), &[(259, compression)]).unwrap(), &expected);
    }
}

#[test]
fn a_run_of_no_pixels_is_a_reference_for_the_next_row() {
    // White 2, black 0, white 3, black 3. Then black starts directly below the empty run.
    let decoded = decode(&bits("001 0111 0000110111 001 1000 10  1 1"), Coding::Group4, 2, 8);
    assert_pixels(&decoded.unwrap(), &draw(2, 8, |row, col| col >= [5, 2][row]));
    let endless = bits(&"001 00110101 0000110111".repeat(1000));
    assert_fails(decode(&endless, Coding::Group4, 1, 8), "damaged");
}

#[test]
fn jpeg_pages_are_close_to_their_originals() {
    for (lossy, original, error) in [
        ("jpeg-grey.tif", "grey-4.tif", 4),
        ("jpeg-rgb-strips.tif", "colour-predictor.tif", 4),
        // Subsampling takes its sharp edges out of the range of RGB, in libtiff too.
        ("jpeg-ycbcr-tiles.tif", "colour-predictor.tif", 13),
    ] {
        let [lossy, original] = [lossy, original].map(|name| read_any(&sample(name)).unwrap());
        assert_eq!((lossy.height(), lossy.width()), (19, 21));
        assert!(lossy.levels().iter().zip(original.levels()).all(|(a, &b)| a.abs_diff(b) <= error));
    }
}

#[test]
fn tags_that_are_missing_odd_or_impossible() {
    let read = |tags: &[(u16, u32)]| read_built(&[0x80, 0x40], tags);
    assert_pixels(&read(&[]).unwrap(), &draw(2, 8, |row, col| row == col));
    assert_pixels(&read(&[(262, 1), (278, !0)]).unwrap(), &draw(2, 8, |row, col| row != col));
    let dpi = |unit| read(&[(282, 100), (283, 50), (296, unit)]).unwrap().metadata;
    assert_eq!(dpi(3), Metadata::with_resolution(254.0, 127.0));
    assert_eq!(dpi(1), Metadata::default());
    assert_fails(read(&[(256, 1 << 20), (257, 1 << 20)]), "over the limit");
    assert_fails(read(&[(322, 1 << 30), (323, 16)]), "over the limit");
    assert_fails(read(&[(256, 0)]), "cannot be 2 by 0");
    assert_fails(read(&[(257, 9999)]), "truncated");
    assert_fails(read(&[(278, 1)]), "too few strips");
    assert_fails(read(&[(259, 50001)]), "WebP compression");
}

#[test]
fn appending_to_any_layout_changes_only_the_last_link() {
    let (folder, added) = (Folder::new(), Random(3).bitmap_of(20, 70));
    for original in samples("bits-").iter().filter(|path| path.extension().unwrap() == "tif") {
        let old = fs::read(original).unwrap();
        let path = folder.file("a.tif", &old);
        tiff::append_bitmap(&added, &path).unwrap();
        tiff::append_bitmap(&added, &path).unwrap();
        assert!(old.iter().zip(fs::read(&path).unwrap()).filter(|&(&a, b)| a != b).count() <= 2);
        let pages = read_tiff(&path).unwrap();
        assert_pixels(&pages[0], &sample_bitmap());
        assert!(pages[1..] == [added.clone(), added.clone()]);
    }
    for path in [folder.path("new.tif"), folder.file("empty.tif", "")] {
        tiff::append_bitmap(&added, &path).unwrap();
        assert!(read_tiff(&path).unwrap() == std::slice::from_ref(&added));
    }
    let letter = folder.file("letter.tif", "Dear Sir,");
    assert_fails(tiff::append_bitmap(&added, &letter), "not a TIFF file");
    assert_eq!(fs::read(&letter).unwrap(), b"Dear Sir,");
}

#[test]
fn a_thousand_pages_are_rewritten_over_their_own_file() {
    let folder = Folder::new();
    let path = folder.path("book.tif");
    let page = |number: usize| draw(2, 10, |row, col| row == 0 && number >> col & 1 == 1);
    let mut writer = Writer::create(&path).unwrap();
    (0..1000).for_each(|number| writer.add(&page(number)).unwrap());
    writer.finish().unwrap();

    let (mut reader, mut writer) = (Reader::open(&path).unwrap(), Writer::create(&path).unwrap());
    while let Some(bitmap) = reader.next_bitmap().unwrap() {
        writer.add(&bitmap.rotate_left().unwrap()).unwrap();
    }
    writer.finish().unwrap();
    Writer::create(&path).unwrap().add(&page(0)).unwrap();
    assert_fails(Writer::create(&path).unwrap().finish(), "at least one page");

    let open = || Reader::open(&path).unwrap();
    assert_eq!((open().page_count().unwrap(), folder.file_count()), (1000, 1));
    assert!(open().into_bitmap(999).unwrap() == page(999).rotate_left().ok());
    assert!(open().into_bitmap(1000).unwrap().is_none());
}

#[test]
fn large_pages_come_from_their_threads_in_order_and_a_bad_one_in_its_turn() {
    let folder = Folder::new();
    let path = folder.path("a.tif");
    let pages = [1, 2, 3, 4].map(|n| draw(2100, 2100, |row, col| (row + col * n) % 97 < 9));
    pages.iter().for_each(|page| tiff::append_bitmap(page, &path).unwrap());
    assert!(read_tiff(&path).unwrap() == pages);
    let bytes = fs::read(&path).unwrap();
    let mut reader = Reader::open(&folder.file("cut.tif", &bytes[..bytes.len() - 1])).unwrap();
    pages[..3].iter().for_each(|page| assert_pixels(&reader.next_bitmap().unwrap().unwrap(), page));
    assert_fails(reader.next_bitmap(), "cut.tif: the file is truncated");
}
