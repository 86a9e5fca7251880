//! Files that other programs wrote, from every kind of source, and cut short.

use super::*;
use crate::files::samples;
use crate::support::*;
use caper_imaging::format::warnings;
use std::fs;
use std::io::Write;
use std::os::fd::AsRawFd;

fn file(name: &str) -> Vec<u8> {
    fs::read(sample(name)).unwrap()
}

/// The first channels of the picture that fades.
fn colours(channels: usize) -> Vec<u16> {
    let pixel = |(row, col): (usize, usize)| [51 * (row % 6), 12 * col, 200, 14 * row];
    pixels(19, 21).flat_map(|at| pixel(at).into_iter().take(channels)).map(|it| it as u16).collect()
}

fn greys() -> Vec<u16> {
    pixels(19, 21).map(|(row, col)| 17 * ((row + 2 * col) % 16) as u16).collect()
}

#[test]
fn colour_and_alpha_are_kept() {
    let others = ["bmp-runs.bmp", "gif-interlaced.gif", "bmp-alpha.bmp"].map(sample);
    for path in [samples("colour-"), samples("alpha-"), others.into()].concat() {
        let name = path.file_name().unwrap().to_str().unwrap();
        let channels = if name.contains("alpha") { 4 } else { 3 };
        let (depth, scale) = if name.contains("16") { (16, 257) } else { (8, 1) };
        let expected = colours(channels).iter().map(|level| level * scale).collect();
        assert_eq!(only(&file(name)), (depth, channels, expected), "{name}");
    }
}

#[test]
fn each_file_gives_the_least_kind_that_holds_it() {
    for name in [
        "bits-g4.tif",
        "bits-none-min-is-black.tif",
        "bits-interlaced.png",
        "bits-plain.pbm",
        "bmp-bits.bmp",
    ] {
        let Picture::Bitmap(bitmap) = page_of(&file(name), 0).unwrap() else { panic!("{name}") };
        assert_pixels(&bitmap, &sample_bitmap());
    }
    for name in ["grey-4.png", "grey-4.tif", "grey-plain.pgm"] {
        assert!(matches!(page_of(&file(name), 0), Ok(Picture::Greymap(_))));
        assert_eq!(only(&file(name)), (8, 1, greys()));
    }
    let deep: Vec<u16> = greys().iter().map(|level| level * 257).collect();
    for name in [
        "grey-16.png",
        "grey-16.pgm",
        "grey-12.tif",
        "grey-16-big-endian-tiles.tif",
        "grey-32-predictor.tif",
    ] {
        assert_eq!(only(&file(name)), (16, 1, deep.clone()), "{name}");
    }
}

#[test]
fn lossy_files_come_close() {
    let grey: Vec<u16> = greys().iter().flat_map(|&level| [level; 3]).collect();
    assert_near(&only(&file("webp-lossy.webp")).2, &grey, 4);
    let alpha = |samples: Vec<u16>| Vec::from_iter(samples.into_iter().skip(3).step_by(4));
    assert_eq!(alpha(only(&file("webp-lossy-alpha.webp")).2), alpha(colours(4)));
    assert_near(&only(&file("jpeg-rgb-strips.tif")).2, &colours(3), 4);
}

fn of_every_format() -> Vec<Vec<u8>> {
    let names = [
        "colour-16.png",
        "colour-lzma.tif",
        "webp-lossy-alpha.webp",
        "gif-interlaced.gif",
        "bmp-runs.bmp",
        "bmp-alpha.bmp",
        "grey-16.pgm",
    ];
    names.map(file).into()
}

#[test]
fn a_name_a_pipe_and_bytes_give_the_same() {
    let folder = Folder::new();
    for bytes in of_every_format() {
        let (output, mut input) = std::io::pipe().unwrap();
        input.write_all(&bytes).unwrap();
        drop(input);
        for path in
            [folder.file("misnamed.jpg", &bytes), format!("/dev/fd/{}", output.as_raw_fd()).into()]
        {
            let picture = read(Source::Path(path), 0, Options::default()).unwrap();
            assert_eq!(picture, page_of(&bytes, 0).unwrap());
        }
        assert_fails(page_of(&bytes, 1), "there is no page 1: the only page is 0");
        assert_fails(info_of(&bytes, 1), "there is no page 1: the only page is 0");
    }
}

#[test]
fn a_file_that_was_cut_is_refused_or_whole() {
    for bytes in of_every_format() {
        let whole = only(&bytes);
        for length in 0..bytes.len() {
            if let Ok(picture) = page_of(&bytes[..length], 0) {
                assert_eq!(contents(&picture), whole);
            }
        }
        assert_fails(page_of(&bytes[..bytes.len() / 2], 0), "truncated");
    }
    warnings::take();
}

#[test]
fn what_is_no_picture_is_refused_at_its_start() {
    let named = |path: &str| read(Source::Path(path.into()), 0, Options::default());
    assert_fails(named("/dev/zero"), "/dev/zero: not a JPEG, PNG, TIFF, WebP, GIF, BMP or Netpbm");
    assert_fails(named("/dev/null"), "/dev/null: the file is empty");
    assert_fails(named("/"), "/: ");
    assert_fails(page_of(b"BMX bikes for sale, and much else", 0), "the BMP file is damaged");
}

#[test]
fn a_huge_size_is_told_but_not_read() {
    let mut bmp = file("bmp-runs.bmp");
    bmp[18..26].copy_from_slice([60000u32.to_le_bytes(); 2].as_flattened());
    let mut gif = file("gif-interlaced.gif");
    gif[6..10].copy_from_slice([60000u16.to_le_bytes(); 2].as_flattened());
    let png = super::pngs::file((60000, 60000), (8, 2), &[], &[0]);
    let tiff = crate::tiff_builder::Page::new(60000, 60000, &[0]).pixels(2, 3, 8).file();
    let webp = super::animations::webp(60000, 60000, &[super::animations::RED_DOT]);
    for file in [bmp, gif, png, tiff, webp, b"P6 60000 60000 255 ".to_vec()] {
        assert_fails(page_of(&file, 0), "60000 by 60000 is over the limit");
        // The pages of a Netpbm file are counted by passing over their samples.
        assert!(file[0] == b'P' || info_of(&file, 0).unwrap().height == 60000);
    }
}
