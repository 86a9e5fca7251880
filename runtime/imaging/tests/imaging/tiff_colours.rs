//! TIFF pages with unusual kinds of sample and of colour.

use crate::support::*;
use crate::tiff_builder::{Page, bits, build, first_greymap};
use flate2::write::ZlibEncoder;
use std::io::Write;

/// How bright each pixel is, from 0 for black.
#[track_caller]
fn brightness(page: &Page) -> Vec<u8> {
    page.greymap().unwrap().levels().iter().map(|level| !level).collect()
}

fn deflated(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn ycbcr(height: usize, width: usize, (across, down): (usize, usize)) -> Page {
    let mut data = Vec::new();
    for (top, left) in pixels(height.div_ceil(down), width.div_ceil(across)) {
        let y = |(row, col)| (20 * (top * down + row) + left * across + col) as u8;
        data.extend(pixels(down, across).map(y).chain([128, 128]));
    }
    Page::new(height, width, &data).pixels(6, 3, 8).with(530, &[across as u64, down as u64])
}

/// A row of floating-point samples, given their bytes from the highest, with predictor 3.
fn predicted(samples: &[Vec<u8>]) -> Page {
    let size = samples[0].len();
    let mut row: Vec<u8> =
        pixels(size, samples.len()).map(|(byte, at)| samples[at][byte]).collect();
    (1..row.len()).rev().for_each(|at| row[at] = row[at].wrapping_sub(row[at - 1]));
    let page = Page::new(1, samples.len(), &deflated(&row)).pixels(1, 1, 8 * size as u64);
    page.with(259, &[8]).with(317, &[3]).with(339, &[3])
}

fn log_luv() -> Page {
    // A luminance of 1/4 and no colour, in a run and three literals.
    let data = [128, 0x3E, 2, 0, 0, 2, 86, 86, 2, 194, 194];
    Page::new(1, 2, &data).pixels(32845, 3, 16).with(259, &[34676])
}

/// For the fuzzer.
pub fn unusual_pages() -> Vec<Vec<u8>> {
    let lab = Page::new(2, 2, &[99; 24]).pixels(8, 3, 16).with(274, &[7]).text(270, "a title");
    let floats = predicted(&vec![vec![0x3F, 0, 0, 0]; 5]);
    let planes = Page::in_strips(3, 3, vec![vec![7; 9]; 3]).pixels(6, 3, 8).with(284, &[2]);
    let pages = [ycbcr(5, 7, (4, 2)), floats, lab.clone(), planes, log_luv()];
    pages.map(|page| build(&[page, lab.clone().with(254, &[1])], false).0).into()
}

#[test]
fn ycbcr_in_every_subsampling() {
    for (across, down) in pixels(3, 3).map(|(a, b)| (1 << a, 1 << b)) {
        for (height, width) in [(8, 8), (5, 7), (1, 1)] {
            let expected: Vec<u8> =
                pixels(height, width).map(|(r, c)| (20 * r + c) as u8).collect();
            assert_eq!(brightness(&ycbcr(height, width, (across, down))), expected);
        }
    }
    assert_eq!(brightness(&ycbcr(2, 2, (2, 2)).without(530)), [0, 1, 20, 21]);
    // Full Cr makes red 178 and takes green below 0, where it stops.
    assert_eq!(
        brightness(&Page::new(1, 1, &[0, 128, 255]).pixels(6, 3, 8).with(530, &[1, 1])),
        [53]
    );
    let video = Page::new(1, 2, &[16, 235, 128, 128]).pixels(6, 3, 8).with(530, &[2, 1]);
    assert_eq!(brightness(&video.with(532, &[16, 235, 128, 240, 128, 240])), [0, 255]);
    let planes = Page::in_strips(1, 3, vec![vec![0, 0, 90], vec![128; 2], vec![255, 128]]);
    assert_eq!(brightness(&planes.pixels(6, 3, 8).with(284, &[2])), [53, 53, 90]);
}

#[test]
fn floating_point_samples_run_from_0_to_1() {
    let reals = [0.0, 0.25, 1.0, 1.5, -2.0, 0.5];
    let halves =
        [0, 0x3400, 0x3C00, 0x3E00, 0xC000, 0x3800].map(|it: u16| it.to_be_bytes().to_vec());
    let triples = [0, 0x3D, 0x3F, 0x40, 0xC0, 0x3E].map(|high| vec![high, 0, 0]);
    let singles = reals.map(|real| (real as f32).to_be_bytes().to_vec());
    for samples in [halves, triples, singles, reals.map(|real: f64| real.to_be_bytes().to_vec())] {
        let expected = [0, 64, 255, 255, 0, 128];
        assert_eq!(brightness(&predicted(&samples)), expected);
        let depth = 8 * samples[0].len() as u64;
        let plain = |data: &[u8]| Page::new(1, 6, data).pixels(0, 1, depth).with(339, &[3]);
        let big_endian = build(&[plain(&samples.concat())], true).0;
        assert_eq!(first_greymap(&big_endian).unwrap().levels(), expected);
        let reversed: Vec<u8> = samples.iter().flat_map(|it| it.iter().rev().copied()).collect();
        assert_eq!(plain(&reversed).greymap().unwrap().levels(), expected);
    }
    assert_warned("");
    let metres = [200f32, 1000.0, 400.0, f32::NAN].map(|real| real.to_be_bytes().to_vec());
    assert_eq!(brightness(&predicted(&metres)), [51, 255, 102, 0]);
    assert_warned("scaled to fit");
}

#[test]
fn integers_of_any_depth_keep_their_high_bits() {
    for depth in [9, 12, 17, 24, 31, 32, 40, 64] {
        let sample = |high: u8| format!("{high:08b}{}", "1".repeat(depth - 8));
        let page = Page::new(1, 3, &bits(&[5, 130, 255].map(sample).concat()));
        for format in [1, 2] {
            let page = page.clone().pixels(0, 1, depth as u64).with(339, &[format]);
            assert_eq!(first_greymap(&build(&[page], true).0).unwrap().levels(), [5, 130, 255]);
        }
    }
    let differences = Page::new(1, 3, &deflated(&[0, 0, 0xF0, 0, 0, 0x20, 0, 0, 0x01]));
    let page = differences.pixels(1, 1, 24).with(259, &[8]).with(317, &[2]);
    assert_eq!(brightness(&page), [0xF0, 0x10, 0x11]);
}

#[test]
fn a_palette_of_16_bits() {
    let map: Vec<u64> = (0..3 << 16).map(|index| (index % 256) << 8).collect();
    let page = Page::new(1, 2, &[7, 1, 200, 9]).pixels(3, 1, 16).typed(320, 3, &map);
    assert_eq!(brightness(&page), [7, 200]);
}

#[test]
fn lab_and_logarithmic_colour() {
    // Black, mid-grey and a red, as libtiff shows them.
    let lab =
        |photometric, data: &[u8]| brightness(&Page::new(1, 3, data).pixels(photometric, 3, 8));
    assert_eq!(lab(8, &[0, 0, 0, 128, 0, 0, 138, 81, 70]), [0, 124, 76]);
    assert_eq!(lab(9, &[0, 128, 128, 128, 128, 128, 138, 209, 198]), [0, 124, 76]);
    assert_eq!(brightness(&log_luv()), [128, 128]);
    let log_l = Page::new(1, 3, &[3, 0, 0x3E, 0x41, 129, 0]).pixels(32844, 1, 16);
    assert_eq!(brightness(&log_l.with(259, &[34676])), [0, 128, 255]);
}
