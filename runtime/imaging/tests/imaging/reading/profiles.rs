//! Conversion to sRGB. The expected colours are Little CMS's.

use super::animations::{extended, lossless, riff_chunk};
use super::*;
use crate::pngs::{chunk, packed};
use crate::support::*;
use crate::tiff_builder::Page;
use moxcms::ColorProfile;

const ADOBE: [u8; 3] = [100, 150, 200];
const IN_SRGB: [u16; 3] = [66, 151, 203];

fn adobe_rgb() -> Vec<u8> {
    ColorProfile::new_adobe_rgb().encode().unwrap()
}

fn linear_grey() -> Vec<u8> {
    ColorProfile::new_gray_with_gamma(1.0).encode().unwrap()
}

/// A press on which cyan takes away half the lightness, black all of it, and the other inks none.
fn press() -> Vec<u8> {
    let ramp = || 0..=u8::MAX;
    let mut table = b"mft1\0\0\0\0\x04\x03\x02\0".to_vec();
    table.extend([1, 0, 0, 0, 1, 0, 0, 0, 1].iter().flat_map(|&it| [0, it, 0, 0]));
    table.extend((0..4).flat_map(|_| ramp()));
    table.extend((0..16u8).flat_map(|inks| [(255 >> (inks / 8)) * (1 - inks % 2), 128, 128]));
    table.extend((0..3).flat_map(|_| ramp()));
    let mut profile = [&[0; 8][..], b"\x02\x10\0\0prtrCMYKLab ", &[0; 12], b"acsp"].concat();
    profile.resize(128, 0);
    let length = table.len() as u32;
    profile.extend(
        [1, u32::from_be_bytes(*b"A2B0"), 144, length].map(u32::to_be_bytes).as_flattened(),
    );
    profile[..4].copy_from_slice(&(144 + length).to_be_bytes());
    [profile, table].concat()
}

fn tiff(photometric: u64, (channels, depth): (usize, u64), data: &[u8], profile: &[u8]) -> Vec<u8> {
    let width = data.len() * 8 / channels / depth as usize;
    let profile: Vec<u64> = profile.iter().map(|&byte| byte.into()).collect();
    let page = Page::new(1, width, data).pixels(photometric, channels, depth);
    page.with(338, &[2]).typed(34675, 7, &profile).file()
}

fn in_each_format(profile: &[u8]) -> Vec<Vec<u8>> {
    let [red, green, blue] = ADOBE;
    let iccp = chunk("iCCP", &[b"name\0\0", &packed(profile)[..]].concat());
    let words = [0, 0, 138, 124, 1, 1, 1 | 24 << 16].into_iter().chain([0; 10]);
    let words = words.chain([u32::from_be_bytes(*b"MBED")]).chain([0; 13]);
    let words =
        words.chain([128, profile.len() as u32, 0, u32::from_be_bytes([0, red, green, blue])]);
    vec![
        tiff(2, (3, 8), &ADOBE, profile),
        super::pngs::file((1, 1), (8, 2), &iccp, &[0, red, green, blue]),
        extended(
            1,
            1,
            &[riff_chunk(b"ICCP", profile), lossless(&[[red, green, blue, 255]])].concat(),
        ),
        [&b"BM"[..], &Vec::from_iter(words.flat_map(u32::to_le_bytes)), profile].concat(),
    ]
}

pub fn files() -> Vec<Vec<u8>> {
    let inks = tiff(5, (4, 8), &[0, 9, 9, 0, 255, 0, 0, 0, 0, 0, 0, 255], &press());
    [vec![inks, tiff(1, (1, 8), &[0, 55, 255], &linear_grey())], in_each_format(&adobe_rgb())]
        .concat()
}

#[test]
fn every_format_that_has_a_profile_is_converted() {
    for file in in_each_format(&adobe_rgb()) {
        assert!(info_of(&file, 0).unwrap().has_profile);
        assert_near(&only(&file).2, &IN_SRGB, 1);
        let stored = read(Source::Bytes(file), 0, Options { upright: true, srgb: false }).unwrap();
        assert_eq!(contents(&stored).2, ADOBE.map(u16::from));
    }
    assert_warned("");
}

#[test]
fn greys_inks_alpha_and_16_bits() {
    let files = files();
    let (_, channels, mixed) = only(&files[0]);
    assert_eq!(channels, 3);
    assert_near(&mixed, [[255; 3], [118; 3], [0; 3]].as_flattened(), 2);
    assert_near(&only(&files[1]).2, &[0, 128, 255], 1);
    assert_near(&only(&tiff(1, (2, 8), &[55, 55], &linear_grey())).2, &[128, 55], 1);
    assert_near(&only(&tiff(1, (1, 16), &[55, 55], &linear_grey())).2, &[128 * 257], 257);
    let deep = only(&tiff(2, (4, 16), &[100, 100, 150, 150, 200, 200, 2, 1], &adobe_rgb())).2;
    assert_near(&deep[..3], &IN_SRGB.map(|level| level * 257), 257);
    assert_eq!(deep[3], 258);
    assert_warned("");
}

#[test]
fn a_profile_of_srgb_changes_no_sample() {
    let mut random = Random(1);
    let data: Vec<u8> = (0..600).map(|_| random.below(256) as u8).collect();
    let file = tiff(2, (3, 16), &data, &ColorProfile::new_srgb().encode().unwrap());
    let stored: Vec<u16> =
        data.as_chunks().0.iter().map(|&pair| u16::from_le_bytes(pair)).collect();
    assert_eq!(only(&file).2, stored);
}

#[test]
fn a_bad_profile_is_a_warning() {
    let misfit = "its colour profile is for another kind of picture";
    for (profile, words) in [(&adobe_rgb()[..140], "profile cannot be read"), (&press(), misfit)] {
        for file in in_each_format(profile) {
            assert_eq!(only(&file).2, ADOBE.map(u16::from));
            assert_warned(words);
        }
    }
    assert_eq!(only(&tiff(5, (4, 8), &[255, 0, 51, 0], &adobe_rgb())), (8, 3, vec![0, 255, 204]));
    assert_warned(misfit);
}
