//! A seeded mutation fuzzer for every decoder. `CAPER_FUZZ_SEED` and `CAPER_FUZZ_ROUNDS` choose
//! other and longer runs, which are best made with overflow checks on.

use crate::files::{read_any, samples};
use crate::jpegs::{new_jpegs, old_jpegs};
use crate::patents::{patimg, st33};
use crate::reading;
use crate::support::*;
use crate::tiff_colours::unusual_pages;
use caper_imaging::fax::{Coding, decode, encode_group4, salvage};
use caper_imaging::format::{patent, read, tiff, warnings};

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().unwrap())
}

pub fn fuzz(mut round: impl FnMut(&mut Random)) {
    let mut random = Random(setting("CAPER_FUZZ_SEED", 1));
    (0..setting("CAPER_FUZZ_ROUNDS", 150)).for_each(|_| round(&mut random));
}

pub fn mutated(original: &[u8], random: &mut Random) -> Vec<u8> {
    let mut bytes = original.to_vec();
    for _ in 0..random.pick(&[1, 1, 2, 3, 8]) {
        // Headers and directories lie at the two ends.
        let near = random.below(bytes.len().min(250));
        let anywhere = random.below(bytes.len());
        let at = random.pick(&[near, bytes.len() - 1 - near, anywhere]);
        let span = at..bytes.len().min(at + 1 + random.below(8));
        match random.below(12) {
            0 if at > 0 => drop(bytes.drain(span)),
            1 => drop(bytes.splice(at..at, bytes[span].to_vec())),
            2 => bytes[span].fill(random.pick(&[0, 0xFF, b'9'])),
            3..6 => bytes[at] ^= 1 << random.below(8),
            6..10 => bytes[at] = random.below(18) as u8,
            _ => bytes[at] = random.below(256) as u8,
        }
    }
    bytes
}

/// Without this a PNG file's checksums would keep every mutation from the code behind them.
fn mend_checksums(png: &mut [u8]) {
    let mut start = 8;
    while let Some(&length) = png.get(start..).and_then(<[u8]>::first_chunk) {
        let end = start + 8 + u32::from_be_bytes(length) as usize;
        if end + 4 <= png.len() {
            let mut checksum = flate2::Crc::new();
            checksum.update(&png[start + 4..end]);
            png[end..end + 4].copy_from_slice(&checksum.sum().to_be_bytes());
        }
        start = end + 4;
    }
}

#[test]
fn a_mutated_file_is_read_or_is_named_in_an_error() {
    let (folder, page) = (Folder::new(), sample_bitmap());
    let built = [old_jpegs(), new_jpegs(), unusual_pages()].concat().into_iter().enumerate();
    let built = built.map(|(index, bytes)| folder.file(&format!("built-{index}.tif"), bytes));
    let kinds = ["bits-", "masked-", "grey-", "colour-", "alpha-", "jpeg-", "jbig-"];
    for original in kinds.into_iter().flat_map(samples).chain(built) {
        let name = original.file_name().unwrap().to_str().unwrap();
        let original = std::fs::read(&original).unwrap();
        fuzz(|random| {
            let mut bytes = mutated(&original, random);
            if name.ends_with(".png") {
                mend_checksums(&mut bytes);
            }
            let path = folder.file(name, &bytes);
            if let Err(error) = read_any(&path) {
                assert_eq!(error.file.as_ref(), Some(&path));
            }
            if name.ends_with(".tif") && tiff::append_bitmap(&page, &path).is_err() {
                assert_eq!(std::fs::read(&path).unwrap(), bytes);
            }
        });
    }
}

#[test]
fn a_mutated_picture_is_refused_or_is_as_its_header_says() {
    /// A screen that is mostly empty costs time, whatever the length of its file.
    const MOST_PIXELS: usize = 1 << 18;
    let kinds = ["masked-", "grey-", "colour-", "alpha-", "jpeg-", "bmp-", "gif-", "webp-"];
    let stored = kinds.into_iter().flat_map(samples).map(|path| std::fs::read(path).unwrap());
    for original in stored.chain(unusual_pages()).chain(reading::built_files()) {
        fuzz(|random| {
            let mut bytes = mutated(&original, random);
            if bytes.starts_with(b"\x89PNG") {
                mend_checksums(&mut bytes);
            }
            let info = read::info(read::Source::Bytes(bytes.clone()), 0);
            if !info.is_ok_and(|info| info.height * info.width > MOST_PIXELS) {
                let _ = reading::pages(&bytes);
            }
            warnings::take();
        });
    }
}

#[test]
fn a_mutated_patent_is_converted_whole_or_not_at_all() {
    let (folder, originals) = (Folder::new(), [patimg(), st33("00123456", &sample_bitmap())]);
    fuzz(|random| {
        let [first, second] =
            [0, 1].map(|n| folder.file(["a", "b"][n], mutated(&originals[n], random)));
        let output = folder.path("out.tif");
        let check = |converted: caper_imaging::Result<()>| {
            let pages = tiff::Reader::open(&output).and_then(|reader| reader.page_count());
            assert_eq!(pages.is_ok(), converted.is_ok());
            assert_eq!(std::fs::remove_file(&output).is_ok(), converted.is_ok());
        };
        check(patent::patimg_to_tiff(&first, &output));
        check(patent::st33_to_tiff(&[second], &output));
    });
}

#[test]
fn whatever_mutated_fax_data_decodes_to_is_a_sound_bitmap() {
    let mut codings = vec![Coding::Group4; 4];
    for flag in [false, true] {
        codings.push(Coding::ModifiedHuffman { word_aligned: flag });
        codings.push(Coding::Group3 { two_dimensional: flag });
    }
    let group3 = ["bits-g3.tif", "bits-g3-2d.tif"].map(|name| std::fs::read(sample(name)).unwrap());
    fuzz(|random| {
        let bitmap = random.bitmap();
        let group4 = encode_group4(&bitmap);
        for _ in 0..100 {
            let (coding, width) =
                (random.pick(&codings), random.pick(&[bitmap.width(), 75, 64, 1]));
            let original = random.pick(&[&group4[..], &group3[0][8..], &group3[1][8..]]);
            let height = 1 + random.below(12);
            let data = mutated(original, random);
            let salvaged = salvage(&data, coding, height, width).unwrap().bitmap;
            for decoded in decode(&data, coding, height, width).into_iter().chain([salvaged]) {
                assert_pixels(&decoded, &draw(height, width, |row, col| decoded.get(row, col)));
            }
        }
    });
}
