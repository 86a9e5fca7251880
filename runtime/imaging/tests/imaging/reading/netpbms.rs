//! Netpbm's seven formats, alone and in a row.

use super::*;
use crate::support::*;

fn cases() -> Vec<(&'static [u8], Contents)> {
    vec![
        (b"P1 2 1 10\n", (1, 1, vec![0, 255])),
        (b"P2#note\n2 1 4 1 4\n", (8, 1, vec![64, 255])),
        (b"P3 1 1 1000 0 500 1000\n", (16, 3, vec![0, 32768, 65535])),
        (b"P4 2 1 \x80", (1, 1, vec![0, 255])),
        (b"P5 2 1 1 \0\x01", (1, 1, vec![0, 255])),
        (b"P5 1 1 256 \x01\0", (16, 1, vec![65535])),
        (b"P6 1 1 255 P6\n", (8, 3, vec![80, 54, 10])),
        (b"P6 1 1 65535 \x01\x02\x03\x04\x05\x06", (16, 3, vec![258, 772, 1286])),
        (
            b"P7\n# note\nWIDTH 1\nHEIGHT 1\n\nDEPTH 2\nMAXVAL 3\nENDHDR\n\x01\x02",
            (8, 2, vec![85, 170]),
        ),
        (
            b"P7\nWIDTH 1\nHEIGHT 1\nDEPTH 4\nMAXVAL 255\nTUPLTYPE RGB_ALPHA\nENDHDR\nabcd",
            (8, 4, vec![97, 98, 99, 100]),
        ),
        (
            b"P7\nWIDTH 1\nHEIGHT 1\nDEPTH 4\nMAXVAL 5\nTUPLTYPE CMYK\nENDHDR\n\x05\0\x01\0",
            (8, 3, vec![0, 255, 204]),
        ),
    ]
}

pub fn one_of_each() -> Vec<u8> {
    cases().iter().flat_map(|(file, _)| file.iter().copied()).collect()
}

#[test]
fn each_image_in_a_file_is_a_page() {
    let all = [&one_of_each()[..], b"\n and then junk"].concat();
    let in_order = pages(&all).unwrap();
    assert_eq!(in_order.len(), cases().len());
    for (number, (file, expected)) in cases().into_iter().enumerate() {
        assert_eq!(only(file), expected);
        assert_eq!(contents(&in_order[number]), expected);
        assert_eq!(contents(&page_of(&all, number).unwrap()), expected);
    }
    assert_fails(page_of(&all, 20), "there is no page 20: the pages are 0 to 10");
}

#[test]
fn faults_are_named() {
    for (file, words) in [
        (&b"P6 1 1 9 abc"[..], "the PPM file exceeds its maximum"),
        (b"P6 1 1 65536 abcdef", "maximum, 65536, is not 1 to 65535"),
        (b"P5 0 1 255 ", "cannot be 1 by 0"),
        (b"P5 1 1 255 aP5 1 2 255 a", "truncated"),
        (b"P7\nWIDTH 1\nHEIGHT 1\nDEPTH 5\nMAXVAL 255\nENDHDR\nabcde", "5 channels"),
        (b"P7\nWIDTH 1\nENDHDR\n", "lacks a height"),
        (b"P7\nWIDTH 1\n", "truncated"),
    ] {
        assert_fails(pages(file), words);
    }
}
