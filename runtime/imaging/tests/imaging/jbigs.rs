//! JBIG pages. JBIG-KIT encoded the samples, with the options that their names give.

use crate::support::*;
use crate::tiff_builder::Page;
use caper_imaging::Bitmap;

/// A dither, for which the encoder moves a neighbour, and then rows that repeat.
fn picture() -> Bitmap {
    draw(90, 150, |row, col| match row {
        ..70 => (col % 7 * (row + 3) * (col % 7 + row)) % 11 < 5,
        _ => (col + row / 4) % 9 < 4,
    })
}

#[test]
fn every_option_of_one_layer() {
    for name in ["moves", "two-rows-resets", "comment-new-height"] {
        let pages = read_tiff(&sample(&format!("jbig-{name}.tif"))).unwrap();
        assert_pixels(&pages[0], &picture());
    }
}

#[test]
fn data_that_is_cut_or_of_another_size_is_an_error() {
    let file = std::fs::read(sample("jbig-moves.tif")).unwrap();
    let directory = u32::from_le_bytes(file[4..8].try_into().unwrap());
    let data = &file[8..directory as usize];
    let read = |height, width, data| Page::new(height, width, data).with(259, &[34661]).bitmap();
    assert_pixels(&read(90, 150, data).unwrap(), &picture());
    for length in 1..data.len() {
        assert_fails(read(90, 150, &data[..length]), "JBIG data is damaged or cut short");
    }
    assert_fails(read(91, 150, data), "JBIG data is damaged");
    assert_fails(read(90, 151, data), "JBIG data is damaged");
    assert_fails(read(90, 150, &[0, 2, 1, 0]), "several layers");
}
