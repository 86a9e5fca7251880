//! Files that other programs wrote, round trips, and what becomes of bad files and failed writes.

use crate::support::*;
use caper_imaging::format::{netpbm, png, tiff, xbm};
use caper_imaging::{Greymap, Metadata, Result};
use std::fs;
use std::io::Write;
use std::os::fd::AsRawFd;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::{Path, PathBuf};

pub fn samples(prefix: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(sample("")).unwrap().map(|entry| entry.unwrap().path());
    let named = |path: &PathBuf| path.file_name().unwrap().to_string_lossy().starts_with(prefix);
    let mut paths: Vec<_> = paths.filter(named).collect();
    assert!(!paths.is_empty());
    paths.sort();
    paths
}

/// Reads with the reader of each kind that the extension calls for, and checks that they agree.
pub fn read_any(path: &Path) -> Result<Greymap> {
    let (grey, bitmap) = match path.extension().unwrap().to_str().unwrap() {
        "tif" => {
            let grey = tiff::Reader::open(path)?.into_greymap(0)?;
            let pages = read_tiff(path).ok().and_then(|pages| pages.into_iter().next());
            (grey.map_or_else(|| Greymap::new(1, 1), Ok)?, pages)
        }
        "png" => (png::read_greymap(path)?, png::read_bitmap(path).ok()),
        "xbm" => (Greymap::from_bitmap(&xbm::read(path)?)?, None),
        _ => (netpbm::read_greymap(path)?, netpbm::read_bitmap(path).ok()),
    };
    if let Some(bitmap) = bitmap.filter(|_| grey.levels().iter().all(|level| level % 255 == 0)) {
        assert!(Greymap::from_bitmap(&bitmap)?.same_pixels(&grey), "{path:?}");
    }
    Ok(grey)
}

fn assert_samples_show(prefix: &str, expected: &Greymap) {
    for path in samples(prefix) {
        assert!(read_any(&path).unwrap().same_pixels(expected), "{path:?}");
    }
}

#[test]
fn black_and_white_samples() {
    let black = |r: usize, c: usize| ((r * r + c * c / 3) / 41).is_multiple_of(3);
    assert_samples_show("bits-", &paint(37, 75, |r, c| 255 * u8::from(black(r, c))));
    assert_samples_show("masked-", &Greymap::from_bitmap(&sample_bitmap()).unwrap());
    for path in samples("bits-") {
        match path.extension().unwrap().to_str() {
            Some("tif") => assert_pixels(&read_tiff(&path).unwrap()[0], &sample_bitmap()),
            Some("png") => assert_pixels(&png::read_bitmap(&path).unwrap(), &sample_bitmap()),
            _ => {}
        }
    }
}

#[test]
fn grey_and_colour_samples() {
    assert_samples_show("grey-", &paint(19, 21, |r, c| 255 - 17 * ((r + 2 * c) % 16) as u8));
    let level =
        |r: usize, c: usize| 255 - (299 * 51 * (r % 6) + 587 * 12 * c + 114 * 200 + 500) / 1000;
    assert_samples_show("colour-", &paint(19, 21, |r, c| level(r, c) as u8));
    assert_samples_show(
        "alpha-",
        &paint(19, 21, |r, c| ((level(r, c) * 14 * r + 127) / 255) as u8),
    );
    assert_fails(png::read_bitmap(&sample("grey-4.png")), "greymap-readpng");
    assert_fails(read_tiff(&sample("grey-4.tif")), "greymap-readtiff");
}

#[test]
fn a_damaged_png_chunk_is_named_plainly() {
    let mut bytes = fs::read(sample("bits-plain.png")).unwrap();
    bytes[30] ^= 1;
    assert_fails(png::read_bitmap(&Folder::new().file("bad.png", bytes)), "decoding IHDR chunk");
}

#[test]
fn a_tiff_file_is_read_from_a_pipe() {
    let (output, mut input) = std::io::pipe().unwrap();
    input.write_all(&fs::read(sample("bits-g4.tif")).unwrap()).unwrap();
    drop(input);
    let path = format!("/dev/fd/{}", output.as_raw_fd());
    assert_pixels(&read_tiff(path.as_ref()).unwrap()[0], &sample_bitmap());
}

#[test]
fn round_trips() {
    let folder = Folder::new();
    for_seeds(25, |random| {
        let (mut bitmap, mut grey) = (random.bitmap(), random.greymap());
        let path = &folder.path("image");
        xbm::write(&bitmap, path).unwrap();
        assert!(xbm::read(path).unwrap() == bitmap);
        netpbm::write_bitmap(&bitmap, path).unwrap();
        assert!(netpbm::read_bitmap(path).unwrap() == bitmap);
        netpbm::write_greymap(&grey, path).unwrap();
        assert!(netpbm::read_greymap(path).unwrap() == grey);

        let dpi = [-1.0, 72.0, 300.0, 1200.0];
        let xres = random.pick(&dpi);
        bitmap.metadata = Metadata::with_resolution(xres, 2.0 * xres);
        grey.metadata = bitmap.metadata.clone();
        for interlaced in [false, true] {
            png::write_bitmap(&bitmap, path, interlaced).unwrap();
            assert_eq!(fs::read(path).unwrap()[28], u8::from(interlaced));
            assert!(png::read_bitmap(path).unwrap() == bitmap);
            png::write_greymap(&grey, path, interlaced).unwrap();
            assert!(png::read_greymap(path).unwrap() == grey);
        }
        bitmap.metadata = Metadata::with_resolution(204.25, random.pick(&dpi));
        tiff::write_bitmap(&bitmap, path).unwrap();
        assert!(read_tiff(path).unwrap() == [bitmap]);
        tiff::write_greymap(&grey, path).unwrap();
        assert!(tiff::Reader::open(path).unwrap().into_greymap(0).unwrap() == Some(grey));
    });
}

#[test]
fn text_formats_as_people_write_them() {
    let folder = Folder::new();
    let expected = draw(2, 3, |row, col| row == col);
    let source = "/* { short */ #define a.b_width 3 // {\n#define a.b_height 2\n\
                  #define a_x_hot -1\nstatic char bits[2] = { 0XF9, /**/ 2, };";
    assert_pixels(&xbm::read(&folder.file("a.xbm", source)).unwrap(), &expected);
    let source = "P1 # 9 9\n3\t2#\n100\n0 1 0";
    assert_pixels(&netpbm::read_bitmap(&folder.file("a.pbm", source)).unwrap(), &expected);
    assert_fails(netpbm::read_greymap(&folder.file("a.pgm", "P2 1 1 9 10")), "exceeds its maximum");
}

#[test]
fn a_file_name_cannot_put_code_into_an_xbm_file() {
    let folder = Folder::new();
    let path = folder.path("9 {é};\n#x.xbm");
    xbm::write(&sample_bitmap(), &path).unwrap();
    assert!(fs::read_to_string(&path).unwrap().starts_with("#define image_9_______x_width 75\n"));
}

#[test]
fn every_truncation_is_an_error_that_names_the_file_or_loses_nothing() {
    let folder = Folder::new();
    for path in ["bits-", "grey-", "colour-"].into_iter().flat_map(samples) {
        let (bytes, whole) = (fs::read(&path).unwrap(), read_any(&path).unwrap());
        let name = path.file_name().unwrap().to_str().unwrap();
        // Only a plain PGM file's last number can be cut short and still be a number.
        let end = bytes.len() - if name == "grey-plain.pgm" { 5 } else { 0 };
        for length in (0..end).step_by(11) {
            match read_any(&folder.file(name, &bytes[..length])) {
                Ok(image) => assert!(image.same_pixels(&whole), "{name} cut to {length}"),
                Err(error) => assert!(error.to_string().contains(name)),
            }
        }
        assert_fails(read_any(&folder.file(name, &bytes[..bytes.len() / 2])), "truncated");
    }
}

#[test]
fn missing_files_wrong_kinds_and_huge_claims() {
    let folder = Folder::new();
    for (extension, kind) in
        [("tif", "a TIFF"), ("png", "a PNG"), ("xbm", "an XBM"), ("pgm", "a PGM")]
    {
        let name = format!("a.{extension}");
        assert_fails(read_any(&folder.path(&name)), &format!("{name}: No such file or directory"));
        assert_fails(
            read_any(&folder.file(&name, "Dear Sir,")),
            &format!("{name}: not {kind} file"),
        );
    }
    let over = "100000 by 100000 is over the limit of 1073741824 pixels";
    assert_fails(read_any(&folder.file("a.pbm", "P4 100000 100000 ")), over);
    let source = "#define a_width 100000\n#define a_height 100000\nchar a[] = {";
    assert_fails(read_any(&folder.file("a.xbm", source)), over);
    let mut header = Vec::new();
    drop(::png::Encoder::new(&mut header, 100000, 100000).write_header());
    assert_fails(read_any(&folder.file("a.png", header)), over);
}

#[test]
fn writing_keeps_links_and_permissions_and_leaves_no_other_file() {
    let folder = Folder::new();
    let (target, link) = (folder.file("target", "old"), folder.path("link"));
    fs::set_permissions(&target, fs::Permissions::from_mode(0o640)).unwrap();
    symlink("target", &link).unwrap();
    tiff::write_bitmap(&sample_bitmap(), &link).unwrap();
    assert!(link.is_symlink() && read_tiff(&target).unwrap() == [sample_bitmap()]);
    assert_eq!(fs::metadata(&target).unwrap().permissions().mode() & 0o777, 0o640);
    assert_fails(xbm::write(&sample_bitmap(), &folder.path("no/such")), "no/such: No such file");
    assert_fails(png::write_bitmap(&sample_bitmap(), &folder.path(""), false), "Is a directory");
    assert_eq!(folder.file_count(), 2);
}

/// Runs itself again with a limit on the size of files, which is how a full disk looks.
#[test]
fn a_full_disk_leaves_the_old_file_whole() {
    const VICTIM: &str = "CAPER_TEST_VICTIM";
    if let Some(path) = std::env::var_os(VICTIM).map(PathBuf::from) {
        let mut random = Random(1);
        let noise = draw(600, 600, |_, _| random.below(2) == 0);
        assert_fails(tiff::append_bitmap(&noise, &path), "too large");
        assert_fails(tiff::write_bitmap(&noise, &path), "too large");
        assert_fails(png::write_bitmap(&noise, &path, true), "too large");
        assert_fails(png::write_bitmap(&noise, &path, false), "too large");
        assert_fails(netpbm::write_bitmap(&noise, &path), "too large");
        return assert_fails(xbm::write(&noise, &path), "too large");
    }
    let folder = Folder::new();
    let old = fs::read(sample("bits-g4.tif")).unwrap();
    let path = folder.file("old.tif", &old);
    let run = std::process::Command::new("sh")
        .args(["-c", "trap '' XFSZ; ulimit -f 8; exec \"$0\" a_full_disk"])
        .arg(std::env::current_exe().unwrap())
        .env(VICTIM, &path)
        .output()
        .unwrap();
    assert!(String::from_utf8_lossy(&run.stdout).contains(" 1 passed"), "{run:?}");
    assert_eq!((fs::read(&path).unwrap(), folder.file_count()), (old, 1));
}
