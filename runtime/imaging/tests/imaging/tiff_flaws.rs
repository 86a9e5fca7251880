//! TIFF files with flaws in their directories or their fax data, and files that were cut short.

use crate::support::*;
use crate::tiff_builder::{Page, bits, build};
use caper_imaging::fax::encode_group4;
use caper_imaging::format::tiff::{self, Reader};
use caper_imaging::{Bitmap, Cause};

fn group_4(bitmap: &Bitmap) -> Page {
    Page::new(bitmap.height(), bitmap.width(), &encode_group4(bitmap)).with(259, &[4])
}

#[test]
fn harmless_oddities_pass_in_silence() {
    let expected = sample_bitmap();
    let page = || group_4(&expected);
    for odd in [
        page().typed(256, 9, &[75]).typed(257, 8, &[37]).typed(259, 6, &[4]).typed(273, 1, &[8]),
        page().typed(278, 9, &[0xFFFF_FFFF]),
        page().with(278, &[0]),
        page().with(258, &[1, 0, 0]),
        page().with(273, &[8, 0, 0]),
        page().without(279),
        page().with(279, &[0]),
        page().without(262),
        page().typed(282, 5, &[300, 0]).text(296, "inch").text(266, "x").with(284, &[0]),
        page().typed(0, 0, &[]).with(317, &[7]),
    ] {
        assert_pixels(&odd.bitmap().unwrap(), &expected);
        assert_warned("");
    }
}

#[test]
fn what_has_to_be_guessed_is_told() {
    let expected = sample_bitmap();
    let plain = || Page::of(&expected);
    for wrong in [
        plain().with(279, &[10]),
        plain().with(279, &[9999]),
        group_4(&expected).with(279, &[9999]),
    ] {
        assert_pixels(&wrong.bitmap().unwrap(), &expected);
        assert_warned("built.tif: page 0: the stated length of a strip or tile is wrong");
    }
    assert_eq!(Page::new(1, 2, &[0x80]).without(262).greymap().unwrap().levels(), [0, 255]);
    assert_warned("0 was taken for black");
    assert_eq!(Page::new(1, 2, &[0, 200]).pixels(3, 1, 8).greymap().unwrap().levels(), [255, 55]);
    assert_warned("its palette is missing");
    let short = Page::new(1, 2, &[0, 200]).pixels(3, 1, 8).typed(320, 3, &[0; 48]);
    assert_eq!(short.greymap().unwrap().levels(), [255, 55]);
    assert_warned("or too short");
}

#[test]
fn a_bad_last_link_ends_the_file_and_is_mended_by_appending() {
    let (folder, page) = (Folder::new(), sample_bitmap());
    let (sound, link) = build(&[group_4(&page), group_4(&page)], false);
    let linked = |to: u32| [&sound[..link], &to.to_le_bytes()].concat();
    for (index, (bytes, words)) in [
        (sound[..link].to_vec(), "is missing"),
        (sound[..link + 2].to_vec(), "is missing"),
        (linked(u32::MAX), "leads to no other"),
        (linked(sound.len() as u32), "leads to no other"),
        (linked(20), "leads to no other"),
        ([linked(sound.len() as u32), vec![0; 6]].concat(), "leads to no other"),
        ([linked(77777), vec![0x1A; 100]].concat(), "leads to no other"),
        ([&sound[..link], &sound[4..8]].concat(), "links to an earlier one"),
    ]
    .into_iter()
    .enumerate()
    {
        let path = folder.file(&format!("{index}.tif"), bytes);
        assert_eq!(Reader::open(&path).unwrap().page_count().unwrap(), 2);
        assert!(read_tiff(&path).unwrap() == vec![page.clone(); 2]);
        assert_warned(words);
        tiff::append_bitmap(&page, &path).unwrap();
        assert!(read_tiff(&path).unwrap() == vec![page.clone(); 3]);
        assert_warned("");
    }
}

#[test]
fn a_file_cut_inside_a_later_page_is_an_error() {
    let (folder, page) = (Folder::new(), sample_bitmap());
    let first_end = group_4(&page).file().len();
    let (whole, link) = build(&[group_4(&page), group_4(&page)], false);
    for length in first_end + 16..link {
        let path = folder.file("cut.tif", &whole[..length]);
        assert!(matches!(read_tiff(&path).unwrap_err().cause, Cause::Truncated), "{length}");
        assert_fails(Reader::open(&path).unwrap().page_count(), "truncated");
        assert_fails(tiff::append_bitmap(&page, &path), "truncated");
    }
    // Data of no stated length, after its directory.
    let start = Page::new(37, 75, &[]).with(259, &[4]).with(273, &[200]).file();
    let whole = [&start[..], &vec![0; 200 - start.len()], &encode_group4(&page)].concat();
    assert_pixels(&read_tiff(&folder.file("a.tif", &whole)).unwrap()[0], &page);
    for length in 200..whole.len() - 6 {
        assert_fails(read_tiff(&folder.file("cut.tif", &whole[..length])), "truncated");
    }
}

const EOL: &str = "000000000001";

#[track_caller]
fn assert_shows(page: &Page, rows: &[&str], words: &str) {
    let expected = draw(rows.len(), 8, |row, col| rows[row].as_bytes()[col] == b'#');
    assert_pixels(&page.bitmap().unwrap(), &expected);
    assert_warned(words);
}

#[test]
fn a_bad_row_of_group_3_keeps_its_first_runs_and_the_next_row_is_right() {
    let (good, shown) = ("0111 10 1000", "..###...");
    for (bad, left) in [
        ("000111 11", ".##....."),
        ("000111 11 11011 1111", ".##....."),
        ("000111 11 000000001111", ".##....."),
        ("000111 000101", "........"),
        ("", "........"),
    ] {
        let data = bits(&format!("{EOL} {good} {EOL} {bad} {EOL} {good} {EOL} {EOL}"));
        let page = Page::new(3, 8, &data).with(259, &[3]);
        assert_shows(&page, &[shown, left, shown], "page 0: 1 row of fax data is damaged");
    }
    let noisy = bits(&format!("{EOL} {good} {EOL} {good} 10011 {EOL} {good} {EOL}"));
    assert_shows(&Page::new(3, 8, &noisy).with(259, &[3]), &[shown; 3], "noise");
    // The third row is coded against the second, which stops early.
    let data = bits(&format!("{EOL}1 {good} {EOL}1 000111 11 {EOL}0 1 1 1 {EOL}1"));
    let page = Page::new(3, 8, &data).with(259, &[3]).with(292, &[1]);
    assert_shows(&page, &[shown, ".##.....", ".##....."], "1 row");
    assert_fails(Page::new(3, 8, &[0; 9]).with(259, &[3]).bitmap(), "no row of its fax data");
}

#[test]
fn group_3_of_another_width_is_filled_up_or_cut() {
    for (row, shown) in [("0111 10 0111", "..###..."), ("0111 10 1111", "..###...")] {
        let data = bits(&format!("{EOL} {row} {EOL} {row} {EOL} {row} {EOL} {EOL}"));
        assert_shows(&Page::new(3, 8, &data).with(259, &[3]), &[shown; 3], "3 rows");
    }
    assert_fails(Page::new(3, 8, &bits(&EOL.repeat(6))).with(259, &[3]).bitmap(), "no row");
}

#[test]
fn rows_that_fax_data_does_not_reach_are_white() {
    let (shown, blank) = ("..###...", "........");
    for (compression, code) in [
        (2, "0111 10 1000".to_owned()),
        (3, format!("{EOL} 0111 10 1000")),
        (3, format!("{EOL} 0111 10 1000 {}", EOL.repeat(6))),
        (4, "001 0111 10 1".to_owned()),
        (4, format!("001 0111 10 1 {EOL} {EOL}")),
    ] {
        let page = Page::new(3, 8, &bits(&code)).with(259, &[compression]);
        assert_shows(&page, &[shown, blank, blank], "2 rows of fax data are damaged or missing");
        let strips = Page::in_strips(4, 8, vec![bits(&code); 2]).with(259, &[compression]);
        assert_shows(&strips.with(278, &[2]), &[shown, blank, shown, blank], "2 rows");
    }
    for_seeds(20, |random| {
        let bitmap = random.bitmap();
        let (height, width) = (bitmap.height() + 1, bitmap.width());
        let read = group_4(&bitmap).with(257, &[height as u64]).bitmap().unwrap();
        assert_pixels(&read, &draw(height, width, |r, c| black_at(&bitmap, r as i64, c as i64)));
        assert_warned("1 row");
    });
}
