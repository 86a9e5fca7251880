//! Sound JPEG files of every kind, beside what was encoded and what libjpeg-turbo makes of them.

use super::*;
use caper_imaging::format::jpeg;
use jpeg_encoder::{PixelDensity, PixelDensityUnit, SamplingFactor::*};
use std::sync::OnceLock;

#[test]
fn pixels_are_libjpeg_turbo_s() {
    for name in ["photo-420", "photo-422"] {
        let [ours, theirs] = ["jpg", "ppm"].map(|it| decoded(&fixture(&format!("{name}.{it}"))));
        assert_near(&ours.unwrap(), &theirs.unwrap(), 3, 0.1);
        assert_warned("");
    }
}

#[test]
fn the_order_of_scans_makes_no_difference_at_any_size() {
    let baseline = fixture("photo-420.jpg");
    for other in ["photo-420-progressive.jpg", "photo-420-many-scans.jpg"].map(fixture) {
        for side in [37, 9, 4, 2] {
            assert_eq!(fitted(&other, side, side).unwrap(), fitted(&baseline, side, side).unwrap());
        }
        assert_warned("");
    }
}

#[test]
fn every_layout_of_awkward_sizes() {
    for_seeds(60, |random| {
        let original = scene(random.side(), random.side(), random.pick(&[1, 3, 3]));
        let sampling = random.pick(&[F_1_1, F_2_1, F_1_2, F_2_2, F_4_1, F_4_2, F_1_4, F_2_4]);
        let (order, interval) = (random.below(3), random.pick(&[0, 0, 1, 5]));
        let colours = if original.channels() == 1 { ColorType::Luma } else { ColorType::Rgb };
        let bytes = foreign(&original, colours, |encoder| {
            encoder.set_sampling_factor(sampling);
            encoder.set_progressive(order == 1);
            encoder.set_optimized_huffman_tables(order == 2);
            // The tables that it optimises lack the codes that a restart needs.
            encoder.set_restart_interval(if order == 2 { 0 } else { interval });
        });
        let picture = decoded(&bytes).unwrap();
        assert_eq!(matches!(picture, Picture::Greymap(_)), original.channels() == 1);
        assert_near(&picture, &original.into(), 10, 2.5);
        assert_warned("");
    });
}

#[test]
fn inks_with_and_without_ycbcr() {
    let inks = scene(30, 45, 4);
    let light = |&[cyan, magenta, yellow, black]: &[u8; 4]| {
        [cyan, magenta, yellow].map(|ink| (u32::from(!ink) * u32::from(!black) / 255) as u8)
    };
    let expected = inks.samples().as_chunks().0.iter().flat_map(light).collect();
    let expected = Pixmap::from_samples(30, 45, 3, expected).unwrap().into();
    for colours in [ColorType::Cmyk, ColorType::CmykAsYcck] {
        assert_near(&decoded(&foreign(&inks, colours, |_| {})).unwrap(), &expected, 4, 1.0);
    }
}

#[test]
fn three_components_are_rgb_if_their_names_or_adobe_s_segment_say_so() {
    let original = scene(20, 20, 3);
    let with_jfif = foreign(&original, ColorType::Ycbcr, |_| {});
    let bare = [&with_jfif[..2], &with_jfif[20..]].concat();
    let adobe = [&bare[..2], b"\xFF\xEE\0\x0EAdobe\0\x64\0\0\0\0\0", &bare[2..]].concat();
    let mut named = bare.clone();
    let (frame, scan) = (markers(&bare, 0xC0)[0], markers(&bare, 0xDA)[0]);
    for (index, &name) in b"RGB".iter().enumerate() {
        (named[frame + 10 + 3 * index], named[scan + 5 + 2 * index]) = (name, name);
    }
    assert_eq!(decoded(&bare).unwrap(), decoded(&with_jfif).unwrap());
    for bytes in [adobe, named] {
        assert_near(&decoded(&bytes).unwrap(), &original.clone().into(), 2, 0.5);
    }
}

#[test]
fn a_frame_of_video_has_the_standard_huffman_tables() {
    let whole = foreign(&scene(20, 20, 3), ColorType::Rgb, |_| {});
    let without = [&whole[..markers(&whole, 0xC4)[0]], &whole[markers(&whole, 0xDA)[0]..]].concat();
    assert_eq!(decoded(&without).unwrap(), decoded(&whole).unwrap());
}

/// Threads change the height of the bands, so this also shows that their seams are mended.
#[test]
fn neither_threads_nor_avx2_change_a_pixel() {
    let original = scene(850, 901, 3);
    for is_progressive in [false, true] {
        let bytes = foreign(&original, ColorType::Rgb, |encoder| {
            encoder.set_sampling_factor(F_2_2);
            encoder.set_progressive(is_progressive);
        });
        let first = OnceLock::new();
        for_seeds(1, |_| {
            let both = || [decoded(&bytes).unwrap(), fitted(&bytes, 100, 100).unwrap()];
            assert!(is_the_same_on_threads(both));
            assert!(*first.get_or_init(both) == both());
        });
        assert_near(&first.get().unwrap()[0], &original.clone().into(), 6, 1.0);
    }
}

#[test]
fn the_header_has_the_resolution_the_exif_data_and_a_profile_of_several_parts() {
    let profile: Vec<u8> = (0..150_000).map(|at| (at % 251) as u8).collect();
    let bytes = foreign(&scene(9, 14, 3), ColorType::Rgb, |encoder| {
        encoder
            .set_density(PixelDensity { density: (100, 50), unit: PixelDensityUnit::Centimeters });
        encoder.set_progressive(true);
        encoder.add_exif_metadata(&exif(1)).unwrap();
        encoder.add_icc_profile(&profile).unwrap();
    });
    let mut expected = jpeg::Header {
        height: 9,
        width: 14,
        components: 3,
        is_progressive: true,
        metadata: caper_imaging::Metadata::with_resolution(254.0, 127.0),
        exif: Some(exif(1)),
        profile: Some(profile),
    };
    let scan = markers(&bytes, 0xDA)[0];
    assert!(jpeg::header(&bytes[..scan + 14]).unwrap() == expected);
    assert_fails(jpeg::header(&bytes[..scan]), "truncated");

    let [first, second, third] = markers(&bytes, 0xE2)[..] else { panic!("three parts") };
    let parts = [&bytes[..first], &bytes[second..third], &bytes[first..second], &bytes[third..]];
    assert!(jpeg::header(&parts.concat()).unwrap() == expected);
    expected.profile = None;
    assert!(jpeg::header(&[parts[0], parts[1], parts[3]].concat()).unwrap() == expected);
}
