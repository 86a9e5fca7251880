//! The frames of GIF and WebP files, composed into pages.

use super::*;
use crate::support::*;
use image_webp::{ColorType, WebPEncoder};

const RED: [u8; 4] = [255, 0, 0, 255];
const GREEN: [u8; 4] = [0, 255, 0, 255];
const BLUE: [u8; 4] = [0, 0, 255, 255];
const CLEAR: [u8; 4] = [0; 4];

/// A frame of one row: its column, its flags as the format has them, and its pixels.
type Frame = (u8, u8, &'static [[u8; 4]]);
pub const RED_DOT: Frame = (0, 0, &[RED]);

fn gif(width: u8, frames: &[Frame]) -> Vec<u8> {
    let palette = [RED, GREEN, BLUE, CLEAR];
    let mut file = [&b"GIF89a"[..], &[width, 0, 1, 0, 0x81, 0, 0]].concat();
    file.extend(palette.iter().flat_map(|colour| &colour[..3]));
    for &(col, disposal, pixels) in frames {
        let index = |pixel| palette.iter().position(|colour| colour == pixel).unwrap() as u8;
        let indices: Vec<u8> = pixels.iter().map(index).collect();
        let data = weezl::encode::Encoder::new(weezl::BitOrder::Lsb, 2).encode(&indices).unwrap();
        file.extend([b'!', 0xF9, 4, disposal << 2 | u8::from(pixels.contains(&CLEAR)), 0, 0, 3, 0]);
        file.extend([b',', col, 0, 0, 0, pixels.len() as u8, 0, 1, 0, 0, 2, data.len() as u8]);
        file.extend(data.into_iter().chain([0]));
    }
    [file, b";".to_vec()].concat()
}

pub fn riff_chunk(name: &[u8], body: &[u8]) -> Vec<u8> {
    [name, &(body.len() as u32).to_le_bytes(), body, &[0][..body.len() % 2]].concat()
}

/// The chunk of a row of pixels.
pub fn lossless(pixels: &[[u8; 4]]) -> Vec<u8> {
    let (kind, channels) = match pixels.iter().all(|pixel| pixel[3] == 255) {
        true => (ColorType::Rgb8, 3),
        false => (ColorType::Rgba8, 4),
    };
    let samples: Vec<u8> = pixels.iter().flat_map(|pixel| &pixel[..channels]).copied().collect();
    let mut file = Vec::new();
    WebPEncoder::new(&mut file).encode(&samples, pixels.len() as u32, 1, kind).unwrap();
    file.split_off(12)
}

pub fn extended(height: u32, width: u32, chunks: &[u8]) -> Vec<u8> {
    let [width, height] = [width, height].map(|side| (side - 1).to_le_bytes());
    let header = riff_chunk(b"VP8X", &[&[0; 4], &width[..3], &height[..3]].concat());
    riff_chunk(b"RIFF", &[b"WEBP", &header[..], chunks].concat())
}

pub fn webp(height: u32, width: u32, frames: &[Frame]) -> Vec<u8> {
    let chunks = frames.iter().flat_map(|&(col, flags, pixels)| {
        let head = [col / 2, 0, 0, 0, 0, 0, pixels.len() as u8 - 1, 0, 0, 0, 0, 0, 0, 0, 0, flags];
        riff_chunk(b"ANMF", &[&head[..], &lossless(pixels)].concat())
    });
    extended(height, width, &chunks.collect::<Vec<u8>>())
}

pub fn files() -> Vec<Vec<u8>> {
    const HALF_BLUE: [u8; 4] = [0, 0, 255, 102];
    vec![
        gif(3, &[(0, 1, &[RED; 3]), (0, 3, &[GREEN, CLEAR]), (1, 2, &[BLUE]), (2, 0, &[GREEN; 4])]),
        webp(1, 3, &[(0, 0, &[RED; 3]), (0, 1, &[HALF_BLUE]), (2, 2, &[HALF_BLUE])]),
    ]
}

#[track_caller]
fn assert_shows(file: &[u8], expected: &[[[u8; 4]; 3]]) {
    let in_order = pages(file).unwrap();
    assert_eq!(in_order.len(), expected.len());
    for (number, pixels) in expected.iter().enumerate() {
        let samples = pixels.as_flattened().iter().map(|&sample| sample.into()).collect();
        assert_eq!(contents(&in_order[number]), (8, 4, samples), "page {number}");
        assert_eq!(page_of(file, number).unwrap(), in_order[number]);
    }
}

#[test]
fn gif_frames_are_kept_undone_cleared_and_clipped() {
    assert_shows(
        &files()[0],
        &[[RED; 3], [GREEN, RED, RED], [RED, BLUE, RED], [RED, CLEAR, GREEN]],
    );
}

#[test]
fn webp_frames_are_blended_cleared_and_replaced() {
    assert_shows(
        &files()[1],
        &[[RED; 3], [[153, 0, 102, 255], RED, RED], [CLEAR, RED, [0, 0, 255, 102]]],
    );
}

#[test]
fn there_is_alpha_only_if_the_screen_may_show() {
    let channels = |frames: &[Frame]| {
        let [gif, webp] = [gif(2, frames), webp(1, 2, frames)];
        [gif, webp].map(|file| contents(&pages(&file).unwrap()[0]).1)
    };
    assert_eq!(channels(&[(0, 0, &[RED; 2]), (0, 0, &[CLEAR, GREEN])]), [3, 3]);
    assert_eq!(channels(&[(0, 0, &[RED; 2])]), [3, 3]);
    assert_eq!(channels(&[(0, 0, &[RED, CLEAR])]), [4, 4]);
    assert_eq!(channels(&[RED_DOT]), [4, 4]);
}

#[test]
fn the_frames_before_a_cut_can_be_read() {
    let whole = &files()[0];
    for missing in [3, 10, 20] {
        let cut = &whole[..whole.len() - missing];
        let third = |file| page_of(file, 2).unwrap().view().to_pixmap::<u8>(4).unwrap();
        assert_eq!(third(cut), third(whole));
        assert_fails(pages(cut), "truncated");
    }
}

#[test]
fn a_webp_file_has_exif_data() {
    let exif = crate::tiff_builder::Page::new(1, 1, &[0]).with(274, &[2]).file();
    let file = extended(1, 2, &[lossless(&[RED, BLUE]), riff_chunk(b"EXIF", &exif)].concat());
    assert_eq!(only(&file), (8, 3, vec![0, 0, 255, 255, 0, 0]));
}
