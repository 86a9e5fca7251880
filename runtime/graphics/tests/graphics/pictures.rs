//! Saving and loading picture files.

use std::fs;
use std::io::Write;
use std::path::Path;

use caper_graphics::picture::{Format, Picture, save};
use caper_graphics::{Canvas, Color, Ink, Shape};

use crate::{BLUE, RED, at, bounds};

/// Red on the left and white on the right.
pub fn flag(width: i32, height: i32) -> Canvas {
    let mut canvas = Canvas::new(width.into(), height.into()).unwrap();
    canvas.paint(Shape::SolidRectangle(bounds(0, 0, width / 2, height)), Ink::Solid(RED));
    canvas
}

pub fn encoded(canvas: &Canvas, format: Format) -> Vec<u8> {
    let file = tempfile::NamedTempFile::new().unwrap();
    save(canvas, file.path(), format).unwrap();
    fs::read(file.path()).unwrap()
}

pub fn decoded(bytes: &[u8]) -> caper_graphics::Result<Picture> {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().write_all(bytes).unwrap();
    Picture::load(file.path())
}

pub fn over_blue(picture: &Picture) -> Canvas {
    let (width, height) = picture.size();
    let mut canvas = Canvas::new(width as f64, height as f64).unwrap();
    canvas.paint_all(Ink::Solid(BLUE));
    picture.draw(&mut canvas, at(0, 0));
    canvas
}

#[test]
fn saved_pictures_load_again() {
    let original = flag(32, 9);
    let reloaded = |format| over_blue(&decoded(&encoded(&original, format)).unwrap());
    assert_eq!(reloaded(Format::Png).pixels(), original.pixels());
    assert_eq!(reloaded(Format::Gif).pixels(), original.pixels());
    assert_eq!(reloaded(Format::Bmp).pixels(), original.pixels());
    let [red, green, blue] = reloaded(Format::Jpeg).pixel(at(4, 4)).unwrap().channels();
    assert!(red > 245 && green < 10 && blue < 10);
}

#[test]
fn plain_formats_have_the_right_bytes() {
    let canvas = flag(2, 1);
    let bmp = encoded(&canvas, Format::Bmp);
    assert_eq!((&bmp[..3], &bmp[54..]), (&b"BM\x3e"[..], &[0, 0, 255, 255, 255, 255, 0, 0][..]));
    assert_eq!(encoded(&canvas, Format::Xwd)[108..], [0, 255, 0, 0, 0, 255, 255, 255]);
    let text = |format| String::from_utf8(encoded(&canvas, format)).unwrap();
    assert!(text(Format::Xbm).ends_with("{\n   0x01};\n"));
    assert!(text(Format::Xpm).contains("\"2 1 2 1\",\n\"0 c #FF0000\",\n\"1 c #FFFFFF\",\n\"01\""));
}

#[test]
fn a_bmp_may_have_a_palette_and_its_top_row_first() {
    let (start, two_rows_down, one_plane_of_four_bits) = (62, -2, 1 | 4 << 16);
    let headers = [0, 0, start, 40, 3, two_rows_down, one_plane_of_four_bits, 0, 0, 0, 0, 2, 0];
    let palette = [0xff_0000, 0xff];
    let mut bytes = b"BM".to_vec();
    bytes.extend(headers.into_iter().chain(palette).flat_map(i32::to_le_bytes));
    bytes.extend([0x01, 0x10, 0, 0, 0x10, 0x00, 0, 0]);
    assert_eq!(over_blue(&decoded(&bytes).unwrap()).pixels(), [RED, BLUE, BLUE, BLUE, RED, RED]);
}

#[test]
fn transparency_shows_what_is_below() {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, 3, 1);
    encoder.set_color(png::ColorType::GrayscaleAlpha);
    encoder.write_header().unwrap().write_image_data(&[0, 0, 0, 51, 0, 255]).unwrap();
    let expected = [BLUE, Color::new(0, 0, 204), Color::BLACK];
    assert_eq!(over_blue(&decoded(&bytes).unwrap()).pixels(), expected);
}

#[test]
fn a_damaged_file_is_an_error_or_a_picture() {
    assert!(decoded(b"text").err().unwrap().to_string().contains("not a PNG, JPEG, GIF or BMP"));
    for format in [Format::Png, Format::Jpeg, Format::Gif, Format::Bmp] {
        let whole = encoded(&flag(8, 8), format);
        assert!(decoded(&whole[..20]).err().unwrap().to_string().contains("damaged"));
        for index in 0..whole.len() {
            let mut bytes = whole.clone();
            bytes[index] ^= 0x0b;
            for picture in [decoded(&bytes), decoded(&whole[..index])].iter().flatten() {
                picture.draw(&mut flag(8, 8), at(0, 0));
            }
        }
    }
}

#[test]
fn saving_replaces_the_file_behind_a_link_and_leaves_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let (file, link) = (folder.path().join("file"), folder.path().join("link"));
    fs::write(&file, "old").unwrap();
    std::os::unix::fs::symlink(&file, &link).unwrap();
    save(&flag(4, 2), &link, Format::Png).unwrap();
    assert_eq!(Picture::load(&file).unwrap().size(), (4, 2));
    assert!(save(&flag(4, 2), &folder.path().join("absent/file"), Format::Png).is_err());
    assert!(save(&flag(4, 2), &folder.path().join("x".repeat(300)), Format::Png).is_err());
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
}

#[test]
fn the_extension_chooses_the_format() {
    let formats = ["a.JPG", "a.gif", "a", "a.txt"].map(|name| Format::for_path(Path::new(name)));
    assert_eq!(formats, [Format::Jpeg, Format::Gif, Format::Png, Format::Png]);
}
