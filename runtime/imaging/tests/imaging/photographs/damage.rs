//! JPEG files that are cut short, damaged, too large or made to waste time.

use super::*;
use crate::fuzz::{fuzz, mutated};
use caper_imaging::Region;
use caper_imaging::format::warnings;

const END: &[u8] = &[0xFF, 0xD9];
const NAMES: [&str; 4] =
    ["photo-420.jpg", "photo-420-progressive.jpg", "photo-420-many-scans.jpg", "photo-422.jpg"];

#[test]
fn a_cut_anywhere_is_an_error_or_with_an_end_marker_a_warning() {
    for whole in NAMES.map(fixture) {
        let data = markers(&whole, 0xDA)[0] + 20;
        for length in 3..whole.len() - 3 {
            assert_fails(decoded(&whole[..length]), "truncated");
            assert_fails(fitted(&whole[..length], 2, 2), "truncated");
            match decoded(&[&whole[..length], END].concat()) {
                Ok(_) => assert_warned("damaged or missing"),
                // The cut was in a segment, which takes the marker for a part of itself.
                Err(error) => assert!(length < data || error.to_string().contains("truncated")),
            }
        }
    }
}

#[test]
fn a_file_that_lacks_only_its_end_marker_is_read() {
    for whole in NAMES.map(fixture) {
        assert_eq!(decoded(&whole[..whole.len() - 2]).unwrap(), decoded(&whole).unwrap());
        assert_warned("its end is missing");
    }
}

#[test]
fn damage_reaches_no_further_than_the_next_restart_marker() {
    let whole = foreign(&scene(80, 24, 1), ColorType::Luma, |it| it.set_restart_interval(3));
    let [second, third, fourth] = [0xD1, 0xD2, 0xD3].map(|code| markers(&whole, code)[0]);
    let last_rows = Region { row: 32, col: 0, height: 48, width: 24 };
    let below = |bytes: &[u8]| decoded(bytes).unwrap().view().crop(last_rows).unwrap();
    let expected = below(&whole);
    for lost in [second + 9..second + 30, second + 9..third + 9, second - 9..fourth - 9] {
        assert!(below(&[&whole[..lost.start], &whole[lost.end..]].concat()) == expected);
        assert_warned("damaged or missing");
    }
    let mut misnumbered = whole.clone();
    misnumbered[third + 1] = 0xD4;
    assert_eq!(below(&misnumbered), expected);
    assert_warned("");
}

#[test]
fn data_that_is_left_over_is_remarked_on_unless_it_is_padding() {
    let whole = fixture("photo-420.jpg");
    for (extra, warning) in [(&b"\0\0\xFF\xFF"[..], ""), (b"left over", "damaged")] {
        let longer = [&whole[..whole.len() - 2], extra, END].concat();
        assert_eq!(decoded(&longer).unwrap(), decoded(&whole).unwrap());
        assert_warned(warning);
    }
}

#[test]
fn what_cannot_be_read_is_refused_before_any_work() {
    let whole = fixture("photo-420-progressive.jpg");
    let frame = markers(&whole, 0xC2)[0];
    for (offset, change, words) in [
        (5, &[0xFF; 4][..], "over the limit"),
        (5, &[0x70; 4], "damaged"),
        (5, &[0; 2], "cannot be 0 by 37"),
        (4, &[12], "12 bits"),
        (1, &[0xCA], "arithmetic"),
    ] {
        let mut bytes = whole.clone();
        bytes[frame + offset..][..change.len()].copy_from_slice(change);
        assert_fails(decoded(&bytes), words);
        assert_fails(fitted(&bytes, 5, 5), words);
    }
    let (start, last_scan) = whole[..whole.len() - 2].split_at(markers(&whole, 0xDA)[9]);
    assert_fails(decoded(&[start, &last_scan.repeat(500), END].concat()), "more than 500 scans");
}

#[test]
fn fuzzed_files_are_read_or_refused() {
    let inks = foreign(&scene(17, 20, 4), ColorType::CmykAsYcck, |it| it.set_progressive(true));
    for original in NAMES.map(fixture).into_iter().chain([inks]) {
        fuzz(|random| {
            for side in [1 << 16, 1 << 16, 9, 4, 2] {
                if let Ok(picture) = fitted(&mutated(&original, random), side, side) {
                    assert!(size(&picture).0 <= side && size(&picture).1 <= side);
                }
                assert!(warnings::take().len() <= 1);
            }
        });
    }
}
