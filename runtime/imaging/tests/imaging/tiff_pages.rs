//! Which images of a TIFF file are pages, which way up they are, and what describes them.

use crate::support::*;
use crate::tiff_builder::{Page, build};
use caper_imaging::format::tiff::{self, Reader};
use caper_imaging::{Greymap, Region};

#[test]
fn all_eight_orientations_are_read_upright() {
    for_seeds(6, |random| {
        let (bitmap, grey) = (random.bitmap(), random.greymap());
        for orientation in 0..=9 {
            // The stored pixel that shows at a place, by the specification's table.
            let source = |height: usize, width: usize, row: usize, col: usize| match orientation {
                2 => (row, width - 1 - col),
                3 => (height - 1 - row, width - 1 - col),
                4 => (height - 1 - row, col),
                5 => (col, row),
                6 => (height - 1 - col, row),
                7 => (height - 1 - col, width - 1 - row),
                8 => (col, width - 1 - row),
                _ => (row, col),
            };
            let is_turned = (5..=8).contains(&orientation);
            let shown = |height, width| if is_turned { (width, height) } else { (height, width) };
            let tagged =
                |page: Page| page.with(274, &[orientation]).with(282, &[200]).with(283, &[100]);
            let dpi = if is_turned { [100.0, 200.0] } else { [200.0, 100.0] };

            let (height, width) = (bitmap.height(), bitmap.width());
            let expected = draw(shown(height, width).0, shown(height, width).1, |row, col| {
                let (row, col) = source(height, width, row, col);
                bitmap.get(row, col)
            });
            let page = tagged(Page::of(&bitmap));
            assert_pixels(&page.bitmap().unwrap(), &expected);
            assert_eq!(page.bitmap().unwrap().metadata.dpi(), dpi);
            assert!(page.greymap().unwrap().same_pixels(&Greymap::from_bitmap(&expected).unwrap()));

            let (height, width) = (grey.height(), grey.width());
            let expected = paint(shown(height, width).0, shown(height, width).1, |row, col| {
                let (row, col) = source(height, width, row, col);
                grey.row(row)[col]
            });
            let read =
                tagged(Page::new(height, width, grey.levels()).pixels(0, 1, 8)).greymap().unwrap();
            assert!(read.same_pixels(&expected) && read.metadata.dpi() == dpi);
        }
    });
}

#[test]
fn thumbnails_and_masks_are_not_pages_unless_there_is_nothing_else() {
    let [first, second, small] = [1, 2, 3].map(|seed| Random(seed).bitmap_of(5, 9 + seed as usize));
    let [one, two] = [&first, &second].map(|page| Page::of(page).with(254, &[2]));
    let folder = Folder::new();
    for (tag, value) in [(254, 1), (254, 3), (254, 4), (255, 2)] {
        let extra = Page::of(&small).with(tag, &[value]);
        let unreadable = extra.clone().with(259, &[50001]);
        let pages = [extra.clone(), one.clone(), unreadable, two.clone(), extra.clone()];
        let path = folder.file("a.tif", build(&pages, false).0);
        let open = || Reader::open(&path).unwrap();
        assert_eq!(open().page_count().unwrap(), 2);
        assert!(read_tiff(&path).unwrap() == [first.clone(), second.clone()]);
        assert!(open().into_bitmap(1).unwrap() == Some(second.clone()));
        assert!(open().into_greymap(2).unwrap().is_none());
        tiff::append_bitmap(&small, &path).unwrap();
        assert!(open().into_bitmap(2).unwrap() == Some(small.clone()));
        assert_pixels(&extra.bitmap().unwrap(), &small);
    }
}

#[test]
fn descriptive_tags_follow_an_image_into_the_files_that_it_is_written_to() {
    let page = Page::of(&sample_bitmap()).with(274, &[6]).text(269, "Deed\0").text(270, "no end");
    let page = page.text(306, "2001:02:03 04:05:06\0").text(33432, "(c) Estate\0");
    let page = page.typed(297, 3, &[258, 772]).typed(700, 1, &[60, 120, 47, 62, 10]);
    let folder = Folder::new();
    let read = |bytes| read_tiff(&folder.file("in.tif", bytes)).unwrap().remove(0);
    let original = read(page.file());
    assert!(read(build(std::slice::from_ref(&page), true).0) == original);

    let part = original.crop(Region { row: 1, col: 1, height: 20, width: 20 }).unwrap();
    let changed = part.rotate(3.0).unwrap().rotate_left().unwrap().half().unwrap();
    let grey = Greymap::from_bitmap(&changed).unwrap().smooth(3).unwrap();
    let (path, big_endian) =
        (folder.path("out.tif"), folder.file("mm.tif", build(&[page], true).0));
    tiff::write_greymap(&grey, &path).unwrap();
    let written = std::fs::read(&path).unwrap();
    for kept in [&b"Deed\0"[..], b"no end\0", b"04:05:06\0", b"Estate\0", b"<x/>\n", &[2, 1, 4, 3]]
    {
        assert!(written.windows(kept.len()).any(|bytes| bytes == kept), "{kept:?}");
    }
    tiff::append_bitmap(&grey.threshold(128).unwrap(), &big_endian).unwrap();
    assert_eq!(read_tiff(&big_endian).unwrap()[1].metadata, original.metadata);
    tiff::write_bitmap(&original, &path).unwrap();
    assert!(read_tiff(&path).unwrap() == [original]);
    assert_warned("");
}
