//! JPEG in TIFF pages, in its present form and in the many readings of its old one.

use crate::support::*;
use crate::tiff_builder::{Page, first_greymap};
use jpeg_encoder::{ColorType, Encoder, SamplingFactor};
use std::ops::Range;

const HEIGHT: usize = 40;
const WIDTH: usize = 27;

fn rgb(row: usize, col: usize) -> [u8; 3] {
    [60 + 3 * row, 40 + 5 * col, 150].map(|it| it as u8)
}

fn encoded(rows: Range<usize>) -> Vec<u8> {
    encoded_with(rows, |_| {})
}

fn encoded_with(rows: Range<usize>, choose: fn(&mut Encoder<&mut Vec<u8>>)) -> Vec<u8> {
    let samples: Vec<u8> =
        pixels(rows.len(), WIDTH).flat_map(|(r, c)| rgb(rows.start + r, c)).collect();
    let mut bytes = Vec::new();
    let mut encoder = Encoder::new(&mut bytes, 100);
    encoder.set_sampling_factor(SamplingFactor::F_2_2);
    choose(&mut encoder);
    encoder.encode(&samples, WIDTH as u16, rows.len() as u16, ColorType::Rgb).unwrap();
    bytes
}

fn strips() -> Vec<Vec<u8>> {
    [0..16, 16..32, 32..HEIGHT].map(encoded).into()
}

/// Where the body of each segment with this marker starts.
fn bodies(stream: &[u8], code: u8) -> Vec<usize> {
    (4..stream.len()).filter(|&at| stream[at - 4..at - 2] == [0xFF, code]).collect()
}

/// The headers, and the coded data without its end marker.
fn split(stream: &[u8]) -> (&[u8], &[u8]) {
    stream[..stream.len() - 2].split_at(bodies(stream, 0xDA)[0] + 10)
}

fn page(compression: u64, strips: Vec<Vec<u8>>) -> Page {
    Page::in_strips(HEIGHT, WIDTH, strips).pixels(6, 3, 8).with(259, &[compression])
}

#[track_caller]
fn assert_close(file: &[u8]) {
    let read = first_greymap(file).unwrap();
    for (row, col) in pixels(HEIGHT, WIDTH) {
        let [red, green, blue] = rgb(row, col).map(usize::from);
        let expected = 255 - (299 * red + 587 * green + 114 * blue + 500) / 1000;
        assert!(expected.abs_diff(read.row(row)[col].into()) <= 2, "row {row}, column {col}");
    }
    assert_warned("");
}

pub fn old_jpegs() -> Vec<Vec<u8>> {
    let whole = encoded(0..HEIGHT);
    let (header, data) = split(&whole);
    let [length, header_length] = [whole.len(), header.len()].map(|it| it as u64);
    let in_stream = page(6, vec![whole.clone()]).with(513, &[8]).with(514, &[length]);
    let after_header = |page: Page, strips: &[&[u8]]| {
        let ends = strips.iter().scan(8 + header_length, |end, it| {
            Some(std::mem::replace(end, *end + it.len() as u64))
        });
        let lengths: Vec<u64> = strips.iter().map(|it| it.len() as u64).collect();
        page.with(273, &ends.collect::<Vec<_>>()).with(279, &lengths)
    };
    let strips = strips();
    let bare: Vec<&[u8]> = strips.iter().map(|strip| split(strip).1).collect();
    let in_strips =
        after_header(page(6, vec![header.to_vec(), bare.concat()]), &bare).with(278, &[16]);
    // Each table follows a byte that numbers it. The file has DC and then AC for each number.
    let tables = |code, which: [usize; 3]| which.map(|it| 9 + bodies(header, code)[it] as u64);
    let with_tables = |page: Page| {
        let page = page.with(519, &tables(0xDB, [0, 1, 1])).with(512, &[1]);
        page.with(520, &tables(0xC4, [0, 2, 2])).with(521, &tables(0xC4, [1, 3, 3]))
    };
    let pages = [
        in_stream.clone(),
        in_stream.clone().without(514).without(279),
        in_stream.clone().with(273, &[]).with(279, &[]),
        in_stream.clone().with(262, &[2]).with(530, &[1, 1]).with(284, &[2]),
        in_stream.clone().without(262).without(258).without(277),
        after_header(in_stream.clone(), &[data]),
        after_header(in_stream.with(514, &[header_length]), &[data]),
        page(6, vec![whole.clone()]),
        page(6, strips.clone()).with(278, &[16]),
        in_strips.clone().with(513, &[8]).with(514, &[header_length]),
        with_tables(in_strips),
        with_tables(after_header(page(6, vec![whole.clone()]), &[data])),
    ];
    pages.iter().map(Page::file).collect()
}

/// Progressive, with restart markers, and with a scan for each component.
pub fn new_jpegs() -> Vec<Vec<u8>> {
    let streams = [
        encoded_with(0..HEIGHT, |it| it.set_progressive(true)),
        encoded_with(0..HEIGHT, |it| it.set_restart_interval(2)),
        encoded_with(0..HEIGHT, |it| it.set_optimized_huffman_tables(true)),
    ];
    streams.map(|stream| page(7, vec![stream]).file()).into()
}

#[test]
fn any_order_of_scans() {
    new_jpegs().iter().for_each(|file| assert_close(file));
}

#[test]
fn old_style_jpeg_however_it_is_laid_out() {
    for (index, file) in old_jpegs().iter().enumerate() {
        println!("layout {index}");
        assert_close(file);
    }
    let whole = encoded(0..HEIGHT);
    assert_fails(page(6, vec![split(&whole).1.to_vec()]).greymap(), "tables are missing");
}

#[test]
fn fill_order_and_a_missing_end_marker_do_not_matter() {
    for compression in [6, 7] {
        assert_close(&page(compression, strips()).with(278, &[16]).with(266, &[2]).file());
        let whole = encoded(0..HEIGHT);
        assert_close(&page(compression, vec![whole[..whole.len() - 2].to_vec()]).file());
    }
}

#[test]
fn data_that_stops_early_is_an_error_or_if_it_was_ended_a_warning() {
    let whole = encoded(0..HEIGHT);
    let cut = &whole[..whole.len() - split(&whole).1.len() / 3];
    for compression in [6, 7] {
        assert_fails(page(compression, vec![cut.to_vec()]).greymap(), "truncated");
        page(compression, vec![[cut, &[0xFF, 0xD9]].concat()]).greymap().unwrap();
        assert_warned("page 0: some of its JPEG data is damaged or missing");
    }
    assert_eq!(page(7, vec![encoded(0..16)]).greymap().unwrap().row(16), [127; WIDTH]);
    assert_warned("JPEG data is damaged or missing");
}
