//! Thumbnails, beside the whole picture resized.

use super::*;
use caper_imaging::filter::Filter;
use jpeg_encoder::SamplingFactor::*;

fn assert_like_resizing(bytes: &[u8], height: usize, width: usize, most: u8, mean: f64) -> Picture {
    let small = fitted(bytes, height, width).unwrap();
    let whole = decoded(bytes).unwrap();
    let expected = whole.view().resize(size(&small).0, size(&small).1, Filter::Lanczos).unwrap();
    assert_near(&small, &expected, most, mean);
    assert_eq!(small.view().channels(), whole.view().channels());
    let [found, expected] = [&small, &expected].map(|it| it.view().metadata().dpi());
    assert!((0..2).all(|axis| (found[axis] - expected[axis]).abs() < 1e-9));
    small
}

#[test]
fn the_shape_is_kept_and_only_an_option_enlarges() {
    let bytes = foreign(&scene(60, 90, 3), ColorType::Rgb, |_| {});
    for (sides, expected) in [
        ((30, 30), (20, 30)),
        ((10, 900), (10, 15)),
        ((1, 1), (1, 1)),
        ((59, 90), (59, 89)),
        ((usize::MAX, 200), (60, 90)),
    ] {
        assert_eq!(size(&fitted(&bytes, sides.0, sides.1).unwrap()), expected);
    }
    assert_eq!(fitted(&bytes, 60, 90).unwrap(), decoded(&bytes).unwrap());
    let enlarged = |side| {
        let fit = Fit { height: side, width: side, enlarge: true };
        thumbnail::read(Source::Bytes(bytes.clone()), 0, fit, Options::default())
    };
    assert_eq!(size(&enlarged(300).unwrap()), (200, 300));
    assert_fails(enlarged(usize::MAX), "an image cannot be");
}

#[test]
fn shrinking_in_the_decoder_is_like_resizing_the_whole() {
    // The last blocks are mostly outside the picture, and must not stretch it.
    let original = scene(257, 401, 3);
    for sampling in [F_1_1, F_2_1, F_2_2, F_4_1] {
        let bytes = foreign(&original, ColorType::Rgb, |it| it.set_sampling_factor(sampling));
        for (width, mean) in [(150, 1.2), (100, 1.2), (50, 1.2), (25, 2.0)] {
            assert_like_resizing(&bytes, 999, width, 10, mean);
        }
    }
    for (height, width) in [(1, 700), (700, 3)] {
        let strip = foreign(&scene(height, width, 1), ColorType::Luma, |_| {});
        assert_like_resizing(&strip, 20, 20, 4, 1.5);
    }
}

#[test]
fn black_ink_is_not_taken_for_alpha() {
    let inks = pixels(64, 64).flat_map(|(_, col)| [200, 0, 100, if col < 8 { 255 } else { 0 }]);
    let inks = Pixmap::from_samples(64, 64, 4, inks.collect()).unwrap();
    assert_like_resizing(&foreign(&inks, ColorType::Cmyk, |_| {}), 16, 16, 12, 1.0);
}

#[test]
fn the_box_is_for_the_upright_picture() {
    let original = scene(83, 161, 3);
    for orientation in 1..=8 {
        let describe = |it: &mut Foreign| it.add_exif_metadata(&exif(orientation)).unwrap();
        let bytes = foreign(&original, ColorType::Rgb, describe);
        let small = assert_like_resizing(&bytes, 40, 30, 10, 1.2);
        assert_eq!(size(&small), if orientation < 5 { (15, 30) } else { (40, 21) });
        let fit = Fit { height: 40, width: 30, enlarge: false };
        let as_stored = Options { upright: false, srgb: true };
        let stored = thumbnail::read(Source::Bytes(bytes), 0, fit, as_stored).unwrap();
        assert_eq!(size(&stored), (15, 30));
        assert_eq!(stored.view().metadata().dpi().map(f64::round), [56.0, 18.0]);
    }
}

#[test]
fn other_formats_keep_their_kinds_but_a_bitmap_becomes_grey() {
    for name in ["alpha-8.png", "colour-16.png", "grey-4.tif", "colour-palette.tif"] {
        let small = assert_like_resizing(&fixture(name), 8, 8, 1, 0.1);
        assert_eq!(small.view().depth(), decoded(&fixture(name)).unwrap().view().depth());
    }
    let small = fitted(&fixture("bits-g4.tif"), 20, 20).unwrap();
    assert!(matches!(small, Picture::Greymap(_)) && size(&small) == (10, 20));
}

#[test]
fn errors_name_the_file() {
    let fit = Fit { height: 5, width: 5, enlarge: false };
    let page =
        |name, page| thumbnail::read(Source::Path(sample(name)), page, fit, Options::default());
    assert_fails(page("photo-420.jpg", 1), "photo-420.jpg: there is no page 1");
    assert_fails(page("README.md", 0), "README.md: not a JPEG");
}
