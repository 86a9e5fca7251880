//! Cleaning made-up pages, and finding their text.

mod pages;

use self::pages::Page;
use crate::support::{Random, assert_pixels, black_at, for_seeds, paint, pixels};
use caper_imaging::filter::Rotation;
use caper_imaging::{Bitmap, Picture, PictureRef, Pixmap, Region};

/// A page as a camera sees it, in light from 0 to 1, with a little noise.
fn photograph(height: usize, width: usize, light: impl Fn(usize, usize) -> f64) -> Picture {
    let mut random = Random(1);
    paint(height, width, |row, col| (252.0 - 245.0 * light(row, col)) as u8 + random.below(4) as u8)
        .into()
}

fn reflected(page: &Bitmap, row: i64, col: i64) -> f64 {
    if black_at(page, row, col) { 0.15 } else { 1.0 }
}

fn view(page: &Page) -> PictureRef<'_> {
    PictureRef::Bitmap(&page.bitmap)
}

#[test]
fn ink_is_found_under_uneven_light_and_a_hard_shadow() {
    let page = Page::plain(1).bitmap;
    let seen = photograph(800, 600, |row, col| {
        let shadow = ((row + col) as f64 / 8.0 - 100.0).clamp(0.0, 1.0);
        reflected(&page, row as i64, col as i64)
            * (1.0 - row as f64 / 1600.0)
            * (1.0 - shadow / 2.0)
    });
    assert_pixels(&seen.view().binarise().unwrap(), &page);
    assert_pixels(&seen.view().clear_edges().unwrap().view().binarise().unwrap(), &page);
    let blank = photograph(800, 600, |row, _| 1.0 - row as f64 / 1600.0);
    assert_eq!(blank.view().binarise().unwrap().black_count(), 0);
}

#[test]
fn evening_whitens_tinted_paper_and_keeps_a_picture_and_alpha() {
    let mut pixmap = Pixmap::<u16>::new(400, 300, 4).unwrap();
    for ((row, col), pixel) in pixels(400, 300).zip(pixmap.samples_mut().chunks_mut(4)) {
        let in_picture = (100..250).contains(&row) && (80..220).contains(&col);
        let colour = if in_picture { [0.55, 0.2, 0.2] } else { [1.0; 3] };
        for (at, tint) in [60000.0, 50000.0, 35000.0].into_iter().enumerate() {
            pixel[at] = (tint * colour[at] * (1.0 - col as f64 / 1500.0)) as u16;
        }
    }
    pixmap.samples_mut()[3] = 65000;
    let Picture::DeepPixmap(even) = PictureRef::DeepPixmap(&pixmap).even_background().unwrap()
    else {
        panic!("the kind has changed")
    };
    let at = |row: usize, col: usize| &even.samples()[(row * 300 + col) * 4..][..4];
    assert_eq!([at(0, 0), at(399, 299)], [[65535, 65535, 65535, 65000], [65535; 4]]);
    let shares: Vec<_> =
        at(175, 150).iter().map(|&level| (f64::from(level) / 6553.5).round()).collect();
    assert_eq!(shares, [6.0, 2.0, 2.0, 10.0]);
}

#[test]
fn the_table_around_a_sheet_is_not_content() {
    let page = Page::plain(2);
    let seen = photograph(1100, 900, |row, col| match (row as i64 - 150, col as i64 - 170) {
        (row @ 0..800, col @ 0..600) => 0.9 * reflected(&page.bitmap, row, col),
        _ => 0.3 + 0.1 * (col as f64 / 3.0 + (row as f64 / 40.0).sin()).sin(),
    });
    let extent = page.extent();
    let expected = Region { row: extent.row + 150, col: extent.col + 170, ..extent };
    assert_eq!(seen.view().content().unwrap(), Some(expected));
    let cleared = seen.view().clear_edges().unwrap().view().binarise().unwrap();
    assert_eq!(cleared.black_count(), page.bitmap.black_count());
}

#[test]
fn scanner_shadows_and_specks_go_and_dots_stay() {
    let mut clean = Page::new(1400, 1000, 3);
    clean.write(200, 150, 700, 18, 20);
    let mut dirty = Page::new(1400, 1000, 3);
    dirty.bitmap = clean.bitmap.clone();
    for (row, col, height, width) in
        [(0, 0, 1400, 60), (0, 0, 15, 700), (5, 720, 6, 20), (1370, 970, 30, 30)]
    {
        dirty.fill(row, col, height, width);
    }
    assert_pixels(&view(&dirty).clear_edges().unwrap().view().to_bitmap().unwrap(), &clean.bitmap);
    dirty.fill(1250, 500, 4, 4);
    dirty.fill(300, 130, 2, 2);
    assert_eq!(
        view(&dirty).content().unwrap().map(|it| (it.row, it.height)),
        Some((200, clean.extent().height))
    );
    let grey = Picture::from(view(&dirty).to_greymap().unwrap());
    for page in [view(&dirty), grey.view()] {
        let cleaned = page.clear_edges().unwrap().view().despeckle(None).unwrap();
        assert_pixels(&cleaned.view().to_bitmap().unwrap(), &clean.bitmap);
    }
    let without_dots = view(&clean).despeckle(Some(16)).unwrap().view().to_bitmap().unwrap();
    assert!(without_dots.black_count() < clean.bitmap.black_count());
}

#[test]
fn trimming_again_loses_nothing() {
    let page = Page::plain(4);
    let once = view(&page).trim(0).unwrap();
    assert!(once.view().same_pixels(view(&page).crop(page.extent()).unwrap().view()));
    assert!(once.view().trim(0).unwrap().view().same_pixels(once.view()));
    assert!(view(&page).trim(usize::MAX).unwrap().view().same_pixels(view(&page)));
}

#[test]
fn pages_are_straightened_and_other_pictures_are_not() {
    let grey = Picture::from(view(&Page::plain(5)).to_pixmap::<u8>(3).unwrap());
    for degrees in [-11.0, 0.7, 4.0] {
        let turned = grey.view().rotate(degrees, &Rotation::default()).unwrap();
        let skew = turned.view().skew().unwrap();
        assert!((skew.degrees - degrees).abs() < 0.15 && skew.confidence > 0.4, "{skew:?}");
        let level = turned.view().deskew(0.3, &Rotation::default()).unwrap();
        assert!(level.view().skew().unwrap().degrees.abs() < 0.15);
    }
    let mut pebbles = Page::new(600, 600, 0);
    let mut random = Random(6);
    (0..900).for_each(|_| {
        pebbles.fill(random.below(580), random.below(580), 4 + random.below(9), 4 + random.below(9))
    });
    let horizon = photograph(400, 600, |row, col| if row > 150 + col / 10 { 0.2 } else { 0.9 });
    for other in [pebbles.bitmap.into(), horizon, photograph(400, 600, |_, _| 1.0)] {
        assert_eq!(other.view().deskew(0.3, &Rotation::default()).unwrap(), other);
    }
}

#[test]
fn titles_and_columns_are_read_in_order_past_rules_and_pictures() {
    for seed in 0..10 {
        let mut page = Page::new(1100, 900, seed);
        page.write(60, 150, 600, 1, 30);
        page.write(160, 50, 385, 14, 10);
        page.write(160, 465, 385, 6, 10);
        page.write(450, 465, 385, 2, 10);
        page.write(560, 200, 500, 1, 20);
        (0..3).for_each(|column| page.write(630, 50 + 275 * column, 250, 15, 10));
        let ink = page.bitmap.black_count();
        page.fill(135, 50, 2, 800);
        page.fill(630, 311, 360, 2);
        page.fill(315, 480, 125, 300);
        let layout = view(&page).layout().unwrap();
        let columns = layout.words().unwrap();
        assert_eq!(
            columns.iter().map(Vec::len).collect::<Vec<_>>(),
            [1, 14, 8, 1, 15, 15, 15],
            "seed {seed}"
        );
        let starts =
            |line: &Vec<Bitmap>| line.iter().map(|word| word.metadata.ocol as usize).collect();
        assert_eq!(
            columns.iter().flatten().map(starts).collect::<Vec<Vec<_>>>(),
            page.lines,
            "seed {seed}"
        );
        for pieces in [layout.columns().unwrap(), layout.lines().unwrap()] {
            assert_eq!(pieces.iter().map(Bitmap::black_count).sum::<usize>(), ink);
        }
    }
}

#[test]
fn any_picture_can_be_taken_for_a_page() {
    for_seeds(30, |random| {
        let picture: Picture = match random.below(3) {
            0 => random.bitmap().into(),
            1 => random.greymap().into(),
            _ => PictureRef::Bitmap(&random.bitmap())
                .to_pixmap::<u16>(1 + random.below(4))
                .unwrap()
                .into(),
        };
        let page = picture.view();
        let shape = |it: PictureRef| (it.height(), it.width(), it.channels(), it.depth());
        for result in [page.even_background(), page.clear_edges(), page.despeckle(None)] {
            assert_eq!(shape(result.unwrap().view()), shape(page));
        }
        assert!(page.trim(1).unwrap().view().width() <= page.width());
        assert!((0.0..=1.0).contains(&page.skew().unwrap().confidence));
        let layout = page.layout().unwrap();
        assert_eq!(layout.words().unwrap().concat().len(), layout.lines().unwrap().len());
    });
}
