//! Each kind of picture comes back from each format as it should.

use super::{by_way_of, contains, decoded};
use crate::support::*;
use caper_imaging::format::write::{Compression, Format, Options, Pages, encode, write};
use caper_imaging::{Bitmap, Picture, Pixmap, Sample};
use std::io::Read;

fn noise<T: Sample>(random: &mut Random, height: usize, width: usize, channels: usize) -> Picture {
    let mut pixmap = Pixmap::<T>::new(height, width, channels).unwrap();
    let range = random.pick(&[2, 1 << T::BITS]);
    pixmap.samples_mut().fill_with(|| T::from_level(random.below(range) as u32));
    pixmap.into()
}

fn each_kind(random: &mut Random, height: usize, width: usize) -> Vec<Picture> {
    let greymap = paint(height, width, |_, _| random.below(256) as u8);
    let mut kinds = vec![random.bitmap_of(height, width).into(), greymap.into()];
    for channels in 1..=4 {
        kinds.push(noise::<u8>(random, height, width, channels));
        kinds.push(noise::<u16>(random, height, width, channels));
    }
    kinds
}

fn compressed(compression: Compression) -> Options {
    Options { compression: Some(compression), ..Options::default() }
}

/// Whether the two show the same when they have these channels and samples.
fn look_alike<T: Sample>(first: &Picture, second: &Picture, channels: usize) -> bool {
    let [first, second] = [first, second].map(|it| it.view().to_pixmap::<T>(channels).unwrap());
    first.width() == second.width() && first.samples() == second.samples()
}

fn assert_lossless(picture: &Picture) {
    let tiffs = [Compression::None, Compression::Deflate, Compression::Lzw].map(compressed);
    let others = [Format::Png, Format::Tiff, Format::Pam].map(|it| (it, Options::default()));
    for (format, options) in tiffs.map(|it| (Format::Tiff, it)).into_iter().chain(others) {
        let back = by_way_of(format, picture, &options);
        let shape = |it: &Picture| (it.view().channels(), it.view().depth());
        assert_eq!(shape(&back), shape(picture), "{format:?} {options:?}");
        assert!(look_alike::<u16>(&back, picture, 4), "{format:?} {options:?}");
    }
}

#[test]
fn every_kind_comes_back_from_the_lossless_formats() {
    for_seeds(4, |random| {
        let (height, width) = (random.side(), random.side());
        each_kind(random, height, width).iter().for_each(assert_lossless);
    });
}

#[test]
fn bands_join_into_one_stream_with_the_right_checksum() {
    let random = &mut Random(1);
    let tall = noise::<u8>(random, 701, 333, 3);
    let wide = noise::<u16>(random, 3, 70_001, 2);
    for picture in [tall, wide, random.bitmap_of(1500, 1501).into()] {
        assert_lossless(&picture);
        // The PNG reader forgives a wrong checksum, and zlib does not.
        let png = encode(picture.view(), Format::Png, &Options::default()).unwrap();
        let (mut chunks, mut stream, mut count) = (&png[8..], Vec::<u8>::new(), 0);
        while let Some(&length) = chunks.first_chunk() {
            let chunk = chunks.split_off(..u32::from_be_bytes(length) as usize + 12).unwrap();
            if &chunk[4..8] == b"IDAT" {
                stream.extend(&chunk[8..chunk.len() - 4]);
                count += 1;
            }
        }
        assert!(count > 1);
        flate2::read::ZlibDecoder::new(&stream[..]).read_to_end(&mut Vec::new()).unwrap();
    }
}

#[test]
fn a_format_converts_what_it_cannot_hold() {
    for picture in each_kind(&mut Random(2), 9, 17) {
        let back = |format| by_way_of(format, &picture, &Options::default());
        let colours = if picture.view().channels() < 3 { 1 } else { 3 };
        assert!(look_alike::<u8>(&back(Format::Webp), &picture, 4));
        for (format, channels) in [(Format::Pgm, 1), (Format::Ppm, 3), (Format::Pnm, colours)] {
            assert_eq!(back(format).view().channels(), channels);
            assert!(match picture.view().depth() {
                16 => look_alike::<u16>(&back(format), &picture, channels),
                _ => look_alike::<u8>(&back(format), &picture, channels),
            });
        }
        let bitmap = Picture::from(picture.view().to_bitmap().unwrap());
        assert!(back(Format::Pbm).view().same_pixels(bitmap.view()));
    }
}

#[test]
fn jpeg_data_is_close_to_the_picture_laid_on_white() {
    let (height, width) = (531, 517);
    let mut ramps = Pixmap::<u16>::new(height, width, 4).unwrap();
    for (pixel, (row, col)) in ramps.samples_mut().chunks_mut(4).zip(pixels(height, width)) {
        pixel.copy_from_slice(&[row, col, 300, 650 - row].map(|level| 100 * level as u16));
    }
    let colour = Picture::from(ramps);
    for picture in [colour.view().to_greymap().unwrap().into(), colour] {
        for (format, subsampling) in
            [(Format::Jpeg, true), (Format::Tiff, true), (Format::Tiff, false)]
        {
            let options =
                Options { subsampling: Some(subsampling), ..compressed(Compression::Jpeg) };
            let back = by_way_of(format, &picture, &options);
            let [back, meant] = [&back, &picture].map(|it| it.view().to_pixmap::<u8>(3).unwrap());
            let errors = back.samples().iter().zip(meant.samples()).map(|(a, b)| a.abs_diff(*b));
            assert!(errors.max() <= Some(6), "{format:?} {subsampling}");
        }
    }
    assert_warned("");
}

#[test]
fn a_size_that_a_format_cannot_hold_leaves_the_old_file() {
    let (folder, long) = (Folder::new(), Picture::from(paint(1, 65_501, |_, _| 0)));
    let path = folder.file("old", "old");
    for format in [Format::Jpeg, Format::Webp, Format::Tiff] {
        let outcome = write(long.view(), format, &compressed(Compression::Jpeg), &path);
        assert_fails(outcome, "cannot hold a picture of 1 by 65501");
    }
    assert_eq!((std::fs::read(&path).unwrap(), folder.file_count()), (b"old".to_vec(), 1));
    assert!(contains(
        &encode(long.view(), Format::Pdf, &Options::default()).unwrap(),
        "FlateDecode"
    ));
}

#[test]
fn pages_replace_a_file_only_when_they_are_published() {
    let (folder, kinds) = (Folder::new(), each_kind(&mut Random(3), 5, 11));
    let path = folder.file("old", "old");
    let mut pages = Pages::create(Some(&path), Format::Tiff, Options::default()).unwrap();
    kinds.iter().for_each(|picture| pages.add(picture.view()).unwrap());
    let draft = pages.finish().unwrap();
    assert_eq!((std::fs::read(&path).unwrap(), folder.file_count()), (b"old".to_vec(), 1));
    draft.publish().unwrap();
    let bytes = std::fs::read(&path).unwrap();
    for (number, picture) in kinds.iter().enumerate() {
        assert!(look_alike::<u16>(&decoded(&bytes, number), picture, 4));
    }
}

#[test]
fn a_pdf_file_of_one_page_is_the_same_either_way() {
    let page = Picture::from(Bitmap::new(3, 4).unwrap());
    let mut pages = Pages::create(None, Format::Pdf, Options::default()).unwrap();
    pages.add(page.view()).unwrap();
    let alone = encode(page.view(), Format::Pdf, &Options::default()).unwrap();
    assert_eq!(pages.finish().unwrap().bytes_from(0).unwrap(), alone);
}
