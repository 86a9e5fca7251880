//! The PATIMG and ST.33 converters, on files built from the formats' layouts.

use crate::support::*;
use caper_imaging::fax::encode_group4;
use caper_imaging::format::patent::{patimg_to_tiff, st33_to_tiff};
use caper_imaging::{Bitmap, Metadata};
use std::fs;

/// Two pages of `sample_bitmap`, in Group 4 and then in Group 3.
pub fn patimg() -> Vec<u8> {
    let group3 = fs::read(sample("bits-g3.tif")).unwrap();
    let directory = usize::from(u16::from_le_bytes([group3[4], group3[5]]));
    let page = |coding: u16, data: &[u8]| {
        [[coding, 300, 200, 75, 37, 0].map(u16::to_le_bytes).as_flattened(), data].concat()
    };
    let (first, second) =
        (page(1, &encode_group4(&sample_bitmap())), page(0, &group3[8..directory]));
    let offsets = [28, 28 + first.len() as u32].map(u32::to_le_bytes);
    [b"US PTO \x0005123456  \x02\0", offsets.as_flattened(), &first, &second].concat()
}

pub fn st33(number: &str, page: &Bitmap) -> Vec<u8> {
    let (rows, cols) = (page.height(), page.width());
    let header = format!("{:9}EPA1{number:184}{rows:04}{cols:04}{:51}", "", "");
    [header.into_bytes(), encode_group4(page)].concat()
}

/// Checks the pixels and resolution, and that the last page is named as the second of two.
fn assert_converted(path: &std::path::Path, expected: &[Bitmap], document: &str) {
    let pages = read_tiff(path).unwrap();
    assert_eq!(pages.len(), expected.len());
    for (page, expected) in pages.iter().zip(expected) {
        assert_pixels(page, expected);
        assert_eq!(page.metadata.dpi(), expected.metadata.dpi());
    }
    let bytes = fs::read(path).unwrap();
    let count = |part: &[u8]| bytes.windows(part.len()).filter(|&found| found == part).count();
    assert_eq!(count(format!("{document}\0").as_bytes()), 2);
    assert_eq!(count([297, 3, 2, 0, 1, 2].map(u16::to_le_bytes).as_flattened()), 1);
}

#[test]
fn patimg_pages_keep_their_coding_and_resolution() {
    let folder = Folder::new();
    let output = folder.path("out.tif");
    patimg_to_tiff(&folder.file("patent", patimg()), &output).unwrap();
    assert_fails(
        patimg_to_tiff(&folder.file("cut", &patimg()[..99]), &output),
        "cut: the file is truncated",
    );
    assert_fails(patimg_to_tiff(&sample("bits-g4.tif"), &output), "not a PATIMG file");
    let mut expected = sample_bitmap();
    expected.metadata = Metadata::with_resolution(300.0, 200.0);
    assert_converted(&output, &[expected.clone(), expected], "05123456");
}

#[test]
fn st33_pages_must_be_of_one_document() {
    let folder = Folder::new();
    let mut pages = [sample_bitmap(), Random(2).bitmap()];
    pages.iter_mut().for_each(|page| page.metadata = Metadata::with_resolution(300.0, 300.0));
    let inputs = [0, 1].map(|n| folder.file(&format!("page{n}"), st33("00123456", &pages[n])));
    let (stranger, output) =
        (folder.file("other", st33("00999999", &pages[0])), folder.path("out.tif"));
    st33_to_tiff(&inputs, &output).unwrap();
    assert_fails(
        st33_to_tiff(&[&inputs[0], &stranger], &output),
        "other: it is a page of EP00999999A1",
    );
    assert_fails(st33_to_tiff(&[sample("bits-g4.tif")], &output), "not an ST.33 file");
    assert_converted(&output, &pages, "EP00123456A1");
}
