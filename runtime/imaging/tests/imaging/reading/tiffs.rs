//! TIFF pages in colour: their samples, their strips on several threads, and finding one by number.

use super::*;
use crate::jpegs::{new_jpegs, old_jpegs};
use crate::pngs::packed;
use crate::support::*;
use crate::tiff_builder::{Page, bits, build, first_greymap};
use crate::tiff_colours::unusual_pages;
use caper_imaging::format::warnings;
use weezl::{BitOrder, encode::Encoder};

#[test]
fn a_page_in_colour_is_as_bright_as_in_grey() {
    let samples =
        ["bits-", "masked-", "grey-", "jbig-", "jpeg-"].map(crate::files::samples).concat();
    let samples = samples.into_iter().filter(|path| path.extension().unwrap() == "tif");
    let built = [old_jpegs(), new_jpegs(), unusual_pages()].concat();
    for file in samples.map(|path| std::fs::read(path).unwrap()).chain(built) {
        let colour = pages(&file).unwrap()[0].view().to_greymap().unwrap();
        assert!(colour.same_pixels(&first_greymap(&file).unwrap()));
    }
    warnings::take();
}

#[test]
fn unusual_samples() {
    let pixel = |data: &[u8], photometric, samples, depth| {
        Page::new(1, 1, data).pixels(photometric, samples, depth)
    };
    let map: Vec<u64> = (0..3 << 10).map(|index| (index % 251) << 8).collect();
    for (page, expected) in [
        (pixel(&[1, 2], 0, 1, 16), (16, 1, vec![!513])),
        (pixel(&[5, 6], 0, 2, 8).with(338, &[2]), (8, 2, vec![250, 6])),
        (pixel(&[1, 2, 3, 4], 2, 4, 8), (8, 3, vec![1, 2, 3])),
        (pixel(&[10, 20, 90, 51], 2, 4, 8).with(338, &[1]), (8, 4, vec![50, 100, 255, 51])),
        (pixel(&bits("0001 1000 1111"), 2, 3, 4), (8, 3, vec![17, 136, 255])),
        (pixel(&bits("1000000001"), 1, 1, 10), (16, 1, vec![0x8060])),
        (pixel(&bits("1000000001"), 3, 1, 10).typed(320, 3, &map), (8, 3, vec![11, 31, 51])),
        (pixel(&0.25f32.to_le_bytes(), 1, 1, 32).with(339, &[3]), (16, 1, vec![16384])),
        (pixel(&[255, 0, 51, 51], 5, 4, 8), (8, 3, vec![0, 204, 163])),
        (pixel(&[255, 0, 51, 0, 7], 5, 5, 8).with(338, &[2]), (8, 4, vec![0, 255, 204, 7])),
    ] {
        assert_eq!(only(&page.file()), expected);
    }
}

#[test]
fn the_eight_orientations() {
    let page = Page::new(2, 2, &[1, 0, 2, 0, 3, 0, 4, 0]).pixels(1, 1, 16);
    let shown = [
        [1, 2, 3, 4],
        [2, 1, 4, 3],
        [4, 3, 2, 1],
        [3, 4, 1, 2],
        [1, 3, 2, 4],
        [3, 1, 4, 2],
        [4, 2, 3, 1],
        [2, 4, 1, 3],
    ];
    for (number, expected) in (1..).zip(shown) {
        let file = page.clone().with(274, &[number]).file();
        assert_eq!(only(&file).2, expected);
        assert_eq!(info_of(&file, 0).unwrap().orientation, number);
    }
}

/// Noise and runs, which make LZW's strings both short and long.
fn streaks(random: &mut Random, length: usize) -> Vec<u8> {
    let mut bytes = Vec::new();
    while bytes.len() < length {
        let (count, range) = (random.below(3000), random.pick(&[1, 2, 256]));
        bytes.extend((0..count).map(|_| random.below(range) as u8));
    }
    bytes.truncate(length);
    bytes
}

#[test]
fn a_large_page_in_strips_of_any_size() {
    type Packer = fn(&[u8]) -> Vec<u8>;
    let schemes: [(u64, Packer); 5] = [
        (1, <[u8]>::to_vec),
        (5, |it| Encoder::with_tiff_size_switch(BitOrder::Msb, 8).encode(it).unwrap()),
        (5, |it| Encoder::new(BitOrder::Lsb, 8).encode(it).unwrap()),
        (8, packed),
        // Without its checksum.
        (8, |it| packed(it).split_last_chunk::<4>().unwrap().0.to_vec()),
    ];
    let (height, width) = (701, 599);
    let data = streaks(&mut Random(1), height * width * 3);
    for ((scheme, pack), rows) in
        schemes.iter().flat_map(|it| [1, 64, height].map(|rows| (it, rows)))
    {
        let mut strips: Vec<Vec<u8>> = data.chunks(rows * width * 3).map(pack).collect();
        let file = |strips| {
            let page = Page::in_strips(height, width, strips).pixels(2, 3, 8);
            page.with(259, &[*scheme]).with(278, &[rows as u64]).file()
        };
        let Ok(Picture::Pixmap(pixmap)) = page_of(&file(strips.clone()), 0) else { panic!() };
        assert!(pixmap.samples() == data);
        if *scheme != 1 {
            strips.last_mut().unwrap().truncate(3);
            assert_fails(page_of(&file(strips), 0), "a strip or tile is corrupt or truncated");
        }
    }
    assert_warned("");
}

#[test]
fn pages_by_number_follow_a_change_of_the_file() {
    let folder = Folder::new();
    let page = |level: &u8| Page::new(1, 1, &[*level]).pixels(1, 1, 8);
    let padded = |level: &u8| page(level).text(270, "a longer page");
    let mut files = [[1, 2, 3].iter().map(page).collect(), [4, 5].iter().map(padded).collect()]
        .map(|pages: Vec<Page>| build(&pages, false).0);
    files.iter_mut().for_each(|file| file.resize(1000, 0));
    let path = folder.file("pages.tif", &files[0]);
    let level = |number| {
        read(Source::Path(path.clone()), number, Options::default()).map(|it| contents(&it).2[0])
    };
    // The places of pages are remembered only for a file that has not just been written.
    std::thread::sleep(std::time::Duration::from_millis(80));
    assert_eq!([2, 0, 1].map(|number| level(number).unwrap()), [3, 1, 2]);
    assert_fails(level(3), "pages.tif: there is no page 3: the pages are 0 to 2");
    std::fs::write(&path, &files[1]).unwrap();
    assert_eq!(level(1).unwrap(), 5);
    assert_fails(level(2), "the pages are 0 to 1");
}
