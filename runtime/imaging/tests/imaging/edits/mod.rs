//! Composing pictures and changing their levels, against plain versions.

use crate::support::{Random, assert_fails, for_seeds, paint, pixels};
use caper_imaging::edit::{Arithmetic, Dither, Perspective, merge};
use caper_imaging::filter::Filter;
use caper_imaging::{Colour, Picture, PictureRef, Pixmap, Region};

fn any_picture(random: &mut Random, height: usize, width: usize) -> Picture {
    let channels = 1 + random.below(4);
    let mut bytes = |size: usize| -> Vec<u8> {
        (0..height * width * channels * size).map(|_| random.below(400).min(255) as u8).collect()
    };
    let (shallow, deep) = (bytes(1), bytes(2));
    match random.below(4) {
        0 => random.bitmap_of(height, width).into(),
        1 => paint(height, width, |_, _| random.below(256) as u8).into(),
        2 => Pixmap::<u8>::from_bytes(height, width, channels, &shallow).unwrap().into(),
        _ => Pixmap::<u16>::from_bytes(height, width, channels, &deep).unwrap().into(),
    }
}

fn small_picture(random: &mut Random) -> Picture {
    let (height, width) = (1 + random.below(20), random.side());
    any_picture(random, height, width)
}

/// A pixel's levels, as its kind counts them, from 0 to 1.
fn levels(picture: &Picture, row: usize, col: usize) -> Vec<f64> {
    let channels = picture.view().channels();
    let at = (row * picture.view().width() + col) * channels;
    match picture {
        Picture::Bitmap(it) => vec![f64::from(u8::from(it.get(row, col)))],
        Picture::Greymap(it) => vec![f64::from(it.levels()[at]) / 255.0],
        Picture::Pixmap(it) => {
            it.samples()[at..][..channels].iter().map(|&it| f64::from(it) / 255.0).collect()
        }
        Picture::DeepPixmap(it) => {
            it.samples()[at..][..channels].iter().map(|&it| f64::from(it) / 65535.0).collect()
        }
    }
}

fn places(picture: &Picture) -> impl Iterator<Item = (usize, usize)> + use<> {
    pixels(picture.view().height(), picture.view().width())
}

fn colours(picture: &Picture) -> usize {
    if picture.view().channels() < 3 { 1 } else { 3 }
}

/// Each level must be the nearest that the picture can hold.
#[track_caller]
fn assert_near(picture: &Picture, (row, col): (usize, usize), expected: &[f64]) {
    let half_step = 0.52 / f64::from((1u32 << picture.view().depth()) - 1);
    let actual = levels(picture, row, col);
    assert_eq!(actual.len(), expected.len());
    let is_near = actual.iter().zip(expected).all(|(a, b)| (a - b).abs() <= half_step);
    assert!(is_near, "{actual:?} at {row}, {col} should be {expected:?}");
}

#[test]
fn channels_come_apart_and_go_together() {
    for_seeds(40, |random| {
        let picture = small_picture(random);
        let parts = picture.view().split().unwrap();
        let whole = merge(&parts.iter().map(Picture::view).collect::<Vec<_>>()).unwrap();
        match picture.view() {
            view @ (PictureRef::Bitmap(_) | PictureRef::Greymap(_)) => {
                assert_eq!(whole, view.to_pixmap::<u8>(1).unwrap().into());
            }
            _ => assert_eq!(whole, picture),
        }
    });
}

#[test]
fn padding_surrounds_the_picture() {
    for_seeds(40, |random| {
        let picture = small_picture(random);
        let margins @ [top, bottom, left, right] = [(); 4].map(|()| random.below(4));
        let padded = picture.view().pad(margins, &Colour::Levels(vec![200])).unwrap();
        let (height, width) = (picture.view().height(), picture.view().width());
        assert_eq!(
            places(&padded).last(),
            Some((top + height + bottom - 1, left + width + right - 1))
        );
        let middle = padded.view().crop(Region { row: top, col: left, height, width }).unwrap();
        assert!(middle.view().same_pixels(picture.view()));
        let level = if picture.view().depth() == 1 { 1 } else { 200 };
        let count = |it: &Picture| it.view().histogram(0).unwrap()[level];
        assert_eq!(count(&padded) - count(&picture), places(&padded).count() - height * width);
        assert_fails(picture.view().pad([usize::MAX; 4], &Colour::Blank), "cannot be");
    });
}

#[test]
fn pasting_mixes_any_kind_into_any_kind_by_alpha() {
    for_seeds(150, |random| {
        let (base, overlay) = (small_picture(random), small_picture(random));
        let (top, left) = (random.below(20) as i64 - 10, random.below(80) as i64 - 40);
        let opacity = random.pick(&[1.0, 0.3]);
        let pasted = base.view().paste(overlay.view(), top, left, opacity).unwrap();
        let colours = colours(&base);
        let over: Picture = match base.view().depth() {
            16 => overlay.view().to_pixmap::<u16>(colours + 1).unwrap().into(),
            _ => overlay.view().to_pixmap::<u8>(colours + 1).unwrap().into(),
        };
        for (row, col) in places(&base) {
            let mut expected = levels(&base, row, col);
            let (down, across) = ((row as i64 - top) as usize, (col as i64 - left) as usize);
            if down < over.view().height() && across < over.view().width() {
                let mut over = levels(&over, down, across);
                if matches!(base, Picture::Bitmap(_) | Picture::Greymap(_)) {
                    over[0] = 1.0 - over[0];
                }
                let above = over[colours] * opacity;
                let below = expected.get(colours).unwrap_or(&1.0) * (1.0 - above);
                for (channel, level) in expected.iter_mut().enumerate().filter(|_| above > 0.0) {
                    let mixed = (over[channel] * above + *level * below) / (above + below);
                    *level = if channel < colours { mixed } else { above + below };
                }
            }
            assert_near(&pasted, (row, col), &expected);
        }
        for far in [i64::MIN, i64::MAX] {
            assert_eq!(base.view().paste(overlay.view(), far, far, 1.0).unwrap(), base);
        }
    });
}

#[test]
fn arithmetic_rounds_and_clamps_and_keeps_alpha() {
    type Formula = fn(f64, f64) -> f64;
    let formulas: [(Arithmetic, Formula); 7] = [
        (Arithmetic::Add, |a, b| a + b),
        (Arithmetic::Subtract, |a, b| a - b),
        (Arithmetic::Difference, |a, b| (a - b).abs()),
        (Arithmetic::Multiply, |a, b| a * b),
        (Arithmetic::Min, f64::min),
        (Arithmetic::Max, f64::max),
        (Arithmetic::Blend(0.25), |a, b| 0.75 * a + 0.25 * b),
    ];
    for_seeds(100, |random| {
        let first = small_picture(random);
        let second = first.view().flip(true).unwrap();
        let ((arithmetic, formula), colours) = (random.pick(&formulas), colours(&first));
        let result = first.view().combine(second.view(), arithmetic).unwrap();
        for (row, col) in places(&first) {
            let (a, b) = (levels(&first, row, col), levels(&second, row, col));
            let expected = (0..a.len()).map(|at| match (arithmetic, a.get(colours)) {
                (Arithmetic::Blend(_), Some(&alpha))
                    if at < colours && alpha + b[colours] > 0.0 =>
                {
                    formula(a[at] * alpha, b[at] * b[colours]) / formula(alpha, b[colours])
                }
                (Arithmetic::Blend(_), _) => formula(a[at], b[at]),
                _ if at < colours => formula(a[at], b[at]).clamp(0.0, 1.0),
                _ => a[at],
            });
            assert_near(&result, (row, col), &expected.collect::<Vec<_>>());
        }
    });
}

#[test]
fn automatic_levels_ignore_outliers_and_what_is_transparent() {
    let mut samples: Vec<u8> = (0..200).flat_map(|at| [100 + at / 4, 255]).collect();
    samples.extend([0, 255, 255, 0, 255, 0, 255, 0]);
    let pixmap = Pixmap::<u8>::from_bytes(1, 204, 2, &samples).unwrap();
    let stretched = PictureRef::Pixmap(&pixmap).auto_levels(0.01, false).unwrap();
    assert_eq!([0, 199].map(|col| levels(&stretched, 0, col)), [[0.0, 1.0], [1.0, 1.0]]);
    assert_eq!(levels(&stretched, 0, 203), [1.0, 0.0]);
    let flat = Picture::from(paint(3, 3, |_, _| 77));
    assert_eq!(flat.view().auto_levels(0.0, true).unwrap(), flat);
    assert_fails(flat.view().auto_levels(0.5, true), "share to clip");
}

#[test]
fn dithering_keeps_the_mean_with_few_levels() {
    for_seeds(20, |random| {
        let (level, count) = (random.below(256), random.pick(&[2, 4, 16]));
        let flat = Picture::from(paint(128, 128, |_, _| level as u8));
        for method in [Dither::Diffusion, Dither::Ordered] {
            let counts = flat.view().dither(count, method).unwrap().view().histogram(0).unwrap();
            assert!((0..256).all(|it| counts[it] == 0 || it % (255 / (count - 1)) == 0));
            let total: usize = counts.iter().enumerate().map(|(it, count)| it * count).sum();
            assert!((total as f64 / 16384.0 - level as f64).abs() < 2.0, "{method:?} of {level}");
        }
        let picture = small_picture(random);
        let dithered = picture.view().dither(2, Dither::Diffusion).unwrap();
        for (row, col) in places(&picture) {
            let (new, colours) = (levels(&dithered, row, col), colours(&picture));
            assert!(new[..colours].iter().all(|level| level.fract() == 0.0));
            assert_eq!(new[colours..], levels(&picture, row, col)[colours..]);
        }
    });
}

#[test]
fn a_warp_undoes_perspective() {
    // A board of 4 by 4 squares on the plane that this projection shows.
    let board = |row: f64, col: f64| {
        [row - 20.0, col - 30.0].map(|it| it / (10.0 + row / 8.0 + col / 16.0))
    };
    let seen = |[down, across]: [f64; 2]| {
        let scale = (10.0 + 20.0 / 8.0 + 30.0 / 16.0) / (1.0 - down / 8.0 - across / 16.0);
        [20.0 + down * scale, 30.0 + across * scale]
    };
    let photograph = Picture::from(paint(280, 280, |row, col| {
        let [down, across] = board(row as f64 + 0.5, col as f64 + 0.5).map(|it| it.floor() as i32);
        255 * ((down + across) & 1) as u8
    }));
    let corners = [[0.0, 0.0], [0.0, 4.0], [4.0, 4.0], [4.0, 0.0]].map(seen);
    let (height, width) = (Some(40), Some(80));
    let options =
        Perspective { corners, height, width, filter: Filter::Bilinear, background: Colour::Blank };
    let square = photograph.view().perspective(&options).unwrap();
    let inner = places(&square)
        .filter(|(row, col)| (2..8).contains(&(row % 10)) && (3..17).contains(&(col % 20)));
    inner.for_each(|(row, col)| {
        assert_near(&square, (row, col), &[((row / 10 + col / 20) % 2) as f64])
    });
    for corners in
        [[[0.0; 2]; 4], [[0.0, 0.0], [0.0, 9.0], [1.0, 1.0], [9.0, 0.0]], [[1e300; 2]; 4]]
    {
        assert_fails(
            photograph.view().perspective(&Perspective { corners, ..options.clone() }),
            "convex",
        );
    }
}
