//! PNG files that break the format's rules and still have all their pixels.

use crate::support::*;
use caper_imaging::format::png;
use flate2::write::ZlibEncoder;
use std::io::Write;

pub fn chunk(name: &str, body: &[u8]) -> Vec<u8> {
    let named = [name.as_bytes(), body].concat();
    let mut checksum = flate2::Crc::new();
    checksum.update(&named);
    [&(body.len() as u32).to_be_bytes(), &named[..], &checksum.sum().to_be_bytes()].concat()
}

pub fn packed(rows: &[u8]) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), flate2::Compression::none());
    encoder.write_all(rows).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn whatever_has_all_its_rows_is_read() {
    let folder = Folder::new();
    let start =
        [b"\x89PNG\r\n\x1a\n", &chunk("IHDR", &[0, 0, 0, 2, 0, 0, 0, 2, 8, 3, 0, 0, 0])[..]]
            .concat();
    let file = |parts: &[&[u8]]| folder.file("a.png", [&start[..], &parts.concat()].concat());
    let stream = packed(&[0, 1, 0, 0, 0, 1]);
    let (palette, data) =
        (&chunk("PLTE", &[255, 255, 255, 0, 0, 0])[..], &chunk("IDAT", &stream)[..]);
    let end = &chunk("IEND", &[])[..];
    let bad_checksum = [&data[..data.len() - 4], b"oops"].concat();
    let (front, back) = stream.split_at(9);
    let cases: [&[&[u8]]; 12] = [
        &[palette, data],
        &[palette, data, &end[..6]],
        &[palette, &data[..data.len() - 3]],
        &[palette, data, b"junk after the pixels"],
        &[palette, &chunk("IDAT", &stream[..stream.len() - 4]), end],
        &[palette, &chunk("IDAT", &packed(&[0, 1, 0, 0, 0, 1, 0, 1, 1])), end],
        &[palette, &chunk("IDAT", front), &chunk("tEXt", b"a\0b"), &chunk("IDAT", back), end],
        &[palette, palette, &chunk("WHAT", &[1]), data, end],
        &[&chunk("PLTE", &[255, 255, 255, 0]), data, end],
        &[palette, &chunk("tRNS", &[255; 300]), data, end],
        &[&chunk("gAMA", &[1]), palette, data, &chunk("IEND", &[1])],
        &[palette, &bad_checksum, end],
    ];
    for parts in cases {
        assert_pixels(&png::read_bitmap(&file(parts)).unwrap(), &draw(2, 2, |row, col| row == col));
        assert_eq!(png::read_greymap(&file(parts)).unwrap().levels(), [255, 0, 0, 255]);
    }
    assert_fails(png::read_bitmap(&file(&[palette, &data[..data.len() - 9]])), "truncated");
    assert_fails(png::read_bitmap(&file(&[palette, &chunk("IDAT", front), end])), "damaged");
    let mut changed = data.to_vec();
    changed[16] ^= 1;
    assert_fails(png::read_bitmap(&file(&[palette, &changed, end])), "damaged");
}
