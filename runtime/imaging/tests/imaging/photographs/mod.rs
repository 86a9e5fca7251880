//! JPEG files and thumbnails, and the ways to make and compare them.

mod damage;
mod decoding;
mod encoding;
mod thumbnails;

use crate::support::*;
use caper_imaging::format::read::{self, Options, Source};
use caper_imaging::format::thumbnail::{self, Fit};
use caper_imaging::{Picture, Pixmap, Result};
use jpeg_encoder::{ColorType, Encoder};

type Foreign<'a> = Encoder<&'a mut Vec<u8>>;

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(sample(name)).unwrap()
}

fn decoded(bytes: &[u8]) -> Result<Picture> {
    read::read(Source::Bytes(bytes.to_vec()), 0, Options::default())
}

fn fitted(bytes: &[u8], height: usize, width: usize) -> Result<Picture> {
    let fit = Fit { height, width, enlarge: false };
    thumbnail::read(Source::Bytes(bytes.to_vec()), 0, fit, Options::default())
}

/// Waves of colour, whose brightness has some finer ones.
fn scene(height: usize, width: usize, channels: usize) -> Pixmap<u8> {
    let level = |(row, col): (usize, usize), channel: usize| {
        let (down, across, phase) = (row as f32, col as f32, channel as f32 * 2.0);
        let coarse = (down / 41.0 + phase).sin() * (across / 53.0 - phase).cos();
        (128.0 + 70.0 * coarse + 40.0 * (down / 6.0 + across / 5.0).sin()) as u8
    };
    let samples = pixels(height, width).flat_map(|at| (0..channels).map(move |it| level(at, it)));
    Pixmap::from_samples(height, width, channels, samples.collect()).unwrap()
}

/// As another encoder writes it.
fn foreign(pixmap: &Pixmap<u8>, colours: ColorType, choose: impl Fn(&mut Foreign)) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = Encoder::new(&mut bytes, 100);
    choose(&mut encoder);
    let (height, width) = (pixmap.height() as u16, pixmap.width() as u16);
    encoder.encode(pixmap.samples(), width, height, colours).unwrap();
    bytes
}

fn size(picture: &Picture) -> (usize, usize) {
    (picture.view().height(), picture.view().width())
}

/// The greatest and the mean difference between their levels of light.
#[track_caller]
fn difference(first: &Picture, second: &Picture) -> (u8, f64) {
    assert_eq!(size(first), size(second));
    let [first, second] = [first, second].map(|it| it.view().to_pixmap::<u8>(3).unwrap());
    let gaps = first.samples().iter().zip(second.samples()).map(|(a, b)| a.abs_diff(*b));
    let sum: f64 = gaps.clone().map(f64::from).sum();
    (gaps.max().unwrap(), sum / first.samples().len() as f64)
}

#[track_caller]
fn assert_near(first: &Picture, second: &Picture, most: u8, mean: f64) {
    let found = difference(first, second);
    assert!(found.0 <= most && found.1 <= mean, "they differ by {found:?}");
}

/// Where each marker with this code starts.
fn markers(bytes: &[u8], code: u8) -> Vec<usize> {
    (0..bytes.len() - 1).filter(|&at| bytes[at..at + 2] == [0xFF, code]).collect()
}

/// Exif data that gives an orientation, and 300 dots per inch across and 100 down.
fn exif(orientation: u8) -> Vec<u8> {
    let entry = |tag: u8, kind: u8, value: u8| [tag, 1, kind, 0, 1, 0, 0, 0, value, 0, 0, 0];
    let entries = [entry(0x12, 3, orientation), entry(0x1A, 5, 50), entry(0x1B, 5, 58)];
    let numbers = [0u32, 300, 1, 100, 1].map(u32::to_le_bytes);
    [b"II*\0\x08\0\0\0\x03\0", entries.as_flattened(), numbers.as_flattened()].concat()
}

/// Whether `work` gives the same on one thread as on three.
fn is_the_same_on_threads<T: PartialEq>(work: impl Fn() -> T) -> bool {
    let usual = caper_threads::limit();
    let [one, three] = [1, 3].map(|count: usize| {
        caper_threads::set_limit(count.try_into().unwrap());
        work()
    });
    caper_threads::set_limit(usual.try_into().unwrap());
    one == three
}
