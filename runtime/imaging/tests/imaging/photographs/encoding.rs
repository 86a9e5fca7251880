//! What the JPEG encoder writes.

use super::*;
use caper_imaging::format::jpeg::{self, Settings, Subsampling, encode};
use std::sync::OnceLock;

#[test]
fn pictures_of_awkward_sizes_come_back() {
    for_seeds(40, |random| {
        let original = scene(random.side(), random.side() + random.pick(&[0, 200]), 3);
        let (subsampling, most) = random.pick(&[(Subsampling::None, 4), (Subsampling::Half, 6)]);
        let settings = Settings { quality: 100, subsampling, ..Settings::default() };
        let bytes = encode(original.raster(), &settings).unwrap();
        assert_near(&decoded(&bytes).unwrap(), &original.into(), most, 1.5);

        let noise = random.greymap();
        let picture = decoded(&encode(noise.raster(), &settings).unwrap()).unwrap();
        assert!(matches!(picture, Picture::Greymap(_)));
        assert_near(&picture, &noise.into(), 2, 0.5);
        assert_warned("");
    });
}

#[test]
fn the_largest_coefficients_have_codes() {
    let settings = Settings { quality: 100, subsampling: Subsampling::None, ..Settings::default() };
    for side in [1, 4, 8] {
        let colours = [[0, 0, 255], [255, 255, 0], [0; 3], [255; 3], [255, 0, 0], [0, 255, 255]];
        let colour =
            |(row, col): (usize, usize)| colours[row / 16 * 2 + (row / side + col / side) % 2];
        let board = Pixmap::from_samples(48, 32, 3, pixels(48, 32).flat_map(colour).collect());
        let board: Pixmap<u8> = board.unwrap();
        let bytes = encode(board.raster(), &settings).unwrap();
        assert_near(&decoded(&bytes).unwrap(), &board.into(), 4, 1.0);
    }
}

#[test]
fn a_quality_means_what_it_does_to_libjpeg() {
    let original = decoded(&fixture("photo-422.ppm")).unwrap().view().to_pixmap::<u8>(3).unwrap();
    let at = |quality| encode(original.raster(), &Settings { quality, ..Settings::default() });
    let steps = |bytes: &[u8]| bytes[markers(bytes, 0xDB)[0]..markers(bytes, 0xC0)[0]].to_vec();
    assert_eq!(steps(&at(92).unwrap()), steps(&fixture("photo-420.jpg")));
    assert!([1, 30, 60, 100].map(|it| at(it).unwrap().len()).is_sorted_by(|a, b| a < b));
}

#[test]
fn a_large_picture_has_bands_that_neither_threads_nor_avx2_change() {
    let (original, first) = (scene(700, 1100, 3), OnceLock::new());
    let settings = Settings { quality: 95, subsampling: Subsampling::None, ..Settings::default() };
    let encoded = || encode(original.raster(), &settings).unwrap();
    for_seeds(1, |_| {
        assert!(is_the_same_on_threads(encoded) && *first.get_or_init(encoded) == encoded());
    });
    assert_eq!(markers(&encoded(), 0xD3).len(), 1);
    assert_near(&decoded(&encoded()).unwrap(), &original.clone().into(), 8, 1.5);
    assert_warned("");
}

#[test]
fn the_resolution_and_exif_data_are_written_if_they_fit() {
    let header = |dpi, exif| {
        let settings = Settings { dpi: Some(dpi), exif: Some(exif), ..Settings::default() };
        let header = jpeg::header(&encode(scene(3, 4, 3).raster(), &settings).unwrap()).unwrap();
        (Some(header.metadata.dpi()).filter(|&dpi| dpi != [-1.0; 2]), header.exif)
    };
    assert_eq!(header([299.7, 72.0], exif(6)), (Some([300.0, 72.0]), Some(exif(6))));
    assert_eq!(header([1e6, 72.0], vec![1; 65528]), (None, None));
    assert_eq!(header([0.2, 0.2], vec![1; 65527]), (None, Some(vec![1; 65527])));
}

#[test]
fn what_jpeg_cannot_hold_is_refused() {
    let encoded = |pixmap: Pixmap<u8>| encode(pixmap.raster(), &Settings::default());
    assert_eq!(size(&decoded(&encoded(scene(17, 65535, 1)).unwrap()).unwrap()), (17, 65535));
    assert_fails(encoded(scene(1, 65536, 3)), "at most 65535 pixels each way, not 1 by 65536");
    assert_fails(encoded(scene(2, 2, 4)), "1 or 3 channels, not 4");
}
