//! Picture files in unusual forms, with flaws that other readers pass over, or cut short.

use caper_graphics::picture::Format;
use caper_graphics::{Canvas, Color};
use caper_imaging::format::warnings;
use jpeg_encoder::{ColorType, Encoder, SamplingFactor};

use crate::pictures::{decoded, encoded, flag, over_blue};
use crate::{BLUE, RED};

const GREEN: Color = Color::new(0, 255, 0);

#[track_caller]
fn shown(bytes: &[u8]) -> Vec<Color> {
    over_blue(&decoded(bytes).unwrap()).pixels().to_vec()
}

#[track_caller]
fn assert_refused(bytes: &[u8], words: &str) {
    let message = decoded(bytes).err().expect("an error").to_string();
    assert!(message.contains(words), "{message}");
}

/// Also checks that no change of one byte brings a panic.
fn survives_damage(whole: &[u8]) {
    for (index, change) in (0..whole.len()).flat_map(|at| [1, 0x0b, 0x80].map(|it| (at, it))) {
        let mut bytes = whole.to_vec();
        bytes[index] ^= change;
        drop((decoded(&bytes), decoded(&whole[..index])));
    }
}

/// `words` are the header after its size, and then any masks or palette.
fn bmp(header_size: u32, words: &[u32], data: &[u8]) -> Vec<u8> {
    let start = 18 + 4 * words.len() as u32;
    let words = [&[0, 0, start, header_size], words].concat();
    let words = words.into_iter().flat_map(u32::to_le_bytes);
    b"BM".iter().copied().chain(words).chain(data.iter().copied()).collect()
}

fn info(width: u32, height: u32, depth: u32, coding: u32, rest: &[u32]) -> Vec<u32> {
    [&[width, height, 1 | depth << 16, coding, 0, 0, 0, 0, 0], rest].concat()
}

#[test]
fn bmp_of_every_header_and_depth() {
    let opacity = [0xff, 0xff00, 0xff_0000, 0xff00_0000];
    let mut unplaced = bmp(40, &info(2, 1, 1, 0, &[0xff_0000, 0xff00]), &[0x40]);
    unplaced[10] = 54;
    for bytes in [
        bmp(12, &[2 | 1 << 16, 1 | 24 << 16], &[0, 0, 255, 0, 255, 0]),
        bmp(12, &[2 | 1 << 16, 1 | 1 << 16, 0xff_0000, 0xff], &[0x40]),
        bmp(16, &[2, 1, 1 | 24 << 16], &[0, 0, 255, 0, 255, 0]),
        bmp(40, &info(2, 1, 16, 0, &[]), &[0, 0x7c, 0xe0, 0x03]),
        bmp(40, &info(2, 1, 16, 3, &[0xf800, 0x7e0, 0x1f]), &[0, 0xf8, 0xe0, 0x07]),
        bmp(56, &info(2, 1, 32, 3, &opacity), &[255, 0, 0, 0, 0, 255, 0, 0]),
        bmp(
            40,
            &info(2, 1, 32, 3, &[1023 << 20, 1023 << 10, 1023]),
            &[0, 0, 0xf0, 0x3f, 0, 0xfc, 0x0f, 0],
        ),
        unplaced,
    ] {
        assert_eq!(shown(&bytes), [RED, GREEN]);
        assert_refused(&bytes[..bytes.len() - 1], "ends too soon");
        survives_damage(&bytes);
    }
    assert_eq!(
        shown(&bmp(56, &info(2, 1, 32, 3, &opacity), &[255, 0, 0, 255, 9, 9, 9, 0])),
        [RED, BLUE]
    );
    assert_eq!(shown(&bmp(40, &info(2, 1, 8, 0, &[0xff_0000]), &[0, 7])), [RED, Color::BLACK]);
}

#[test]
fn bmp_in_runs() {
    let palette = [0xff, 0xff_0000, 0xff00];
    let of_8: &[u8] = &[0, 3, 1, 2, 1, 0, 0, 0, 0, 2, 1, 0, 9, 2, 0, 1];
    let of_4: &[u8] = &[3, 0x12, 0, 0, 0, 2, 1, 0, 0, 3, 0x22, 0x10];
    for (depth, coding, runs) in [(8, 1, of_8), (4, 2, of_4)] {
        let file = |runs| bmp(40, &info(3, 2, depth, coding, &palette), runs);
        assert_eq!(shown(&file(runs)), [BLUE, GREEN, GREEN, RED, GREEN, RED]);
        assert_refused(&file(&runs[..8]), "ends too soon");
        survives_damage(&file(runs));
    }
}

/// The frame is a column at the screen's left edge.
fn gif(
    screen: u8,
    palette: &[u8],
    between: &[u8],
    (top, flags): (u8, u8),
    indices: &[u8],
) -> Vec<u8> {
    let data = weezl::encode::Encoder::new(weezl::BitOrder::Lsb, 2).encode(indices).unwrap();
    let has_palette = if palette.is_empty() { 0 } else { 0x80 };
    let frame = [b',', 0, 0, top, 0, 1, 0, indices.len() as u8, 0, flags, 2, data.len() as u8];
    [b"GIF89a", &[screen, 0, screen, 0, has_palette, 0, 0][..], palette, between, &frame, &data]
        .concat()
}

#[test]
fn gif_with_a_small_screen_stray_bytes_or_no_end() {
    let palette = [255, 0, 0, 0, 255, 0];
    for (screen, between) in
        [(0, &b""[..]), (1, b"\0\0junk"), (1, b"!\x42\x02,;\0"), (1, b"!\xf9\x01\0\0")]
    {
        assert_eq!(shown(&gif(screen, &palette, between, (1, 0), &[0, 1])), [BLUE, RED, GREEN]);
    }
    let interlaced = gif(1, &palette, b"!\xf9\x04\x01\0\0\x02\0", (0, 0x40), &[0, 1, 2, 3, 0]);
    assert_eq!(shown(&interlaced), [RED, Color::BLACK, BLUE, RED, GREEN]);
    assert_refused(&interlaced[..interlaced.len() - 2], "ends too soon");
    survives_damage(&interlaced);
    assert_eq!(shown(&gif(1, &[], &[], (0, 0), &[3])), [Color::new(3, 3, 3)]);
}

#[test]
fn png_without_its_end() {
    let whole = encoded(&flag(8, 8), Format::Png);
    for missing in [1, 12, 16] {
        assert_eq!(shown(&whole[..whole.len() - missing]), flag(8, 8).pixels());
    }
    assert_refused(&whole[..whole.len() - 30], "damaged");
}

fn gradient() -> Vec<[u8; 3]> {
    (0..50 * 70).map(|at| [40 + at / 70 * 2, 30 + at % 70, 200].map(|it| it as u8)).collect()
}

fn jpeg(choose: impl Fn(&mut Encoder<&mut Vec<u8>>)) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = Encoder::new(&mut bytes, 100);
    encoder.set_sampling_factor(SamplingFactor::F_2_2);
    choose(&mut encoder);
    encoder.encode(gradient().as_flattened(), 70, 50, ColorType::Rgb).unwrap();
    bytes
}

#[track_caller]
fn assert_gradient(bytes: &[u8]) {
    let canvas: Canvas = over_blue(&decoded(bytes).unwrap());
    for (pixel, expected) in canvas.pixels().iter().zip(gradient()) {
        assert!(pixel.channels().iter().zip(expected).all(|(a, b)| a.abs_diff(b) <= 6));
    }
    assert_eq!(warnings::take(), [""; 0]);
}

#[test]
fn a_jpeg_that_was_cut_is_never_taken_in_silence() {
    for whole in [
        jpeg(|_| {}),
        jpeg(|it| it.set_restart_interval(3)),
        jpeg(|it| it.set_progressive(true)),
        // This gives each component a scan of its own.
        jpeg(|it| it.set_optimized_huffman_tables(true)),
    ] {
        assert_gradient(&whole);
        assert_gradient(&[&whole[..], b"trailing junk"].concat());
        assert_gradient(&[&whole[..20], b"junk between segments", &whole[20..]].concat());
        for length in (20..whole.len() - 16).step_by(7) {
            assert_refused(&whole[..length], "truncated");
        }
        if decoded(&[&whole[..whole.len() * 3 / 4], &[0xFF, 0xD9]].concat()).is_ok() {
            assert!(warnings::take()[0].contains("JPEG data is damaged or missing"));
        }
    }
    let whole = jpeg(|_| {});
    assert_eq!(shown(&whole[..whole.len() - 2]), shown(&whole));
    assert!(warnings::take()[0].contains("its end is missing"));
}
