//! Resizing, turning by any angle, and warping.

use super::plain::{Plain, for_cases};
use crate::support::{Random, assert_fails, draw};
use caper_imaging::filter::{Filter, Rotation, Warp};
use caper_imaging::{Colour, Metadata, Picture, PictureRef, Pixmap};
use std::f64::consts::PI;

const FILTERS: [Filter; 5] =
    [Filter::Nearest, Filter::Box, Filter::Bilinear, Filter::Bicubic, Filter::Lanczos];

fn weight(filter: Filter, distance: f64) -> f64 {
    let sinc = |x: f64| if x == 0.0 { 1.0 } else { (PI * x).sin() / (PI * x) };
    match (filter, distance.abs()) {
        (Filter::Nearest | Filter::Box, _) => f64::from(distance > -0.5 && distance <= 0.5),
        (Filter::Bilinear, x @ ..1.0) => 1.0 - x,
        (Filter::Bicubic, x @ ..1.0) => 1.5 * x.powi(3) - 2.5 * x * x + 1.0,
        (Filter::Bicubic, x @ ..2.0) => -0.5 * x.powi(3) + 2.5 * x * x - 4.0 * x + 2.0,
        (Filter::Lanczos, x @ ..3.0) => sinc(x) * sinc(x / 3.0),
        _ => 0.0,
    }
}

/// The source pixels of one of `count`, with their weights. Distances are exact fractions.
fn shares(length: usize, count: usize, pixel: usize, filter: Filter) -> Vec<(i64, f64)> {
    let unit = if filter == Filter::Nearest { count } else { count.max(length) };
    let distance = |at: usize| {
        (((2 * at + 1) * count) as f64 - ((2 * pixel + 1) * length) as f64) / (2 * unit) as f64
    };
    (0..length)
        .map(|at| (at as i64, weight(filter, distance(at))))
        .filter(|it| it.1 != 0.0)
        .collect()
}

/// Brings levels away from the ends of their range, where it would matter which pass clamps first.
fn subdued(picture: Picture) -> Picture {
    let count = 1_u32 << picture.view().depth();
    let table: Vec<u16> = (0..count).map(|level| (count / 4 + level / 2) as u16).collect();
    picture.view().curve(&table).unwrap()
}

fn assert_resized(picture: &Picture, height: usize, width: usize, filter: Filter) -> Picture {
    let (result, plain) =
        (picture.view().resize(height, width, filter).unwrap(), Plain::of(picture));
    let rows: Vec<_> = (0..height).map(|row| shares(plain.height, height, row, filter)).collect();
    let cols: Vec<_> = (0..width).map(|col| shares(plain.width, width, col, filter)).collect();
    let expected = plain.like(height, width, |row, col| {
        let square =
            rows[row].iter().flat_map(|&down| cols[col].iter().map(move |&across| (down, across)));
        plain.mean(square.map(|(down, across)| (plain.at(down.0, across.0), down.1 * across.1)))
    });
    expected.assert_near(&result, if plain.full == 255.0 { 1.3 } else { 2.0 });
    result
}

#[test]
fn resizing_takes_weighted_means() {
    for_cases(400, |random| {
        let picture = subdued(random.picture(5000));
        let width = if random.below(8) == 0 { picture.view().width() } else { random.side() };
        let height = if random.below(8) == 0 {
            picture.view().height()
        } else {
            random.side().min(5000 / width)
        };
        assert_resized(&picture, height, width, random.pick(&FILTERS))
    });
}

#[test]
fn resizing_takes_extreme_shapes() {
    for_cases(6, |random| {
        assert_resized(&subdued(random.picture_of(2, 3000)), 3, 2100, Filter::Lanczos)
    });
    for_cases(6, |random| {
        assert_resized(&subdued(random.picture_of(40_000, 2)), 1, 1, Filter::Bicubic)
    });
    // This must not go by way of a million by a million.
    let row = Pixmap::<u8>::new(1, 1_000_000, 1).unwrap();
    let column = PictureRef::Pixmap(&row).resize(1_000_000, 1, Filter::Bilinear).unwrap();
    assert!(column == Pixmap::<u8>::new(1_000_000, 1, 1).unwrap().into());
    assert_fails(column.view().resize(1 << 25, 1, Filter::Box), "an image cannot be");
}

#[test]
fn overshoot_is_clamped() {
    let edge =
        Pixmap::from_samples(1, 40, 1, (0..40).map(|col| col / 20 * 255_u8).collect()).unwrap();
    for_cases(1, |_| assert_resized(&edge.clone().into(), 1, 170, Filter::Lanczos));
}

/// What a mapping that does not enlarge should give. `source` takes x and y to x and y.
fn warped(
    plain: &Plain,
    (height, width): (usize, usize),
    (filter, background): (Filter, &[f64]),
    source: impl Fn(f64, f64) -> (f64, f64),
) -> Plain {
    plain.like(height, width, |row, col| {
        let (x, y) = source(col as f64 + 0.5, row as f64 + 0.5);
        let inside = |at: f64, length: usize| (at.min(length as f64 - at) + 0.5).clamp(0.0, 1.0);
        let (across, down) = (inside(x, plain.width), inside(y, plain.height));
        let covered =
            if filter == Filter::Nearest { across.round() * down.round() } else { across * down };
        let shares = |at: f64| {
            let near = (at as i64 - 4..at as i64 + 5)
                .map(|pixel| (pixel, weight(filter, pixel as f64 + 0.5 - at)));
            let near: Vec<_> = near.filter(|it| it.1 != 0.0).collect();
            let total: f64 = near.iter().map(|it| it.1).sum();
            near.into_iter().map(|(pixel, weight)| (pixel, weight / total)).collect::<Vec<_>>()
        };
        let (rows, cols) = (shares(y), shares(x));
        let square = rows.iter().flat_map(|down| cols.iter().map(move |across| (down, across)));
        let square =
            square.map(|(down, across)| (plain.at(down.0, across.0), covered * down.1 * across.1));
        plain.mean(square.chain([(background, 1.0 - covered)]))
    })
}

/// At 8 bits a place is rounded to a 128th of a pixel each way.
fn warp_tolerance(plain: &Plain) -> f64 {
    if plain.full == 255.0 { 3.0 } else { 2.0 }
}

#[test]
fn turning_interpolates_about_the_centre() {
    for_cases(120, |random| {
        let picture = random.picture(4000);
        let plain = Plain::of(&picture);
        let degrees = random.below(7200) as f64 / 10.0 - 359.987;
        let filter = random.pick(&[
            Filter::Nearest,
            Filter::Bilinear,
            Filter::Bilinear,
            Filter::Bicubic,
            Filter::Lanczos,
        ]);
        let levels: Vec<u32> = (0..plain.channels).map(|_| random.below(256) as u32).collect();
        let background: Vec<f64> = levels.iter().map(|&level| level.into()).collect();
        let options =
            Rotation { grow: random.below(3) == 0, filter, background: Colour::Levels(levels) };
        let result = picture.view().rotate(degrees, &options).unwrap();

        let ((sin, cos), (height, width)) =
            (degrees.to_radians().sin_cos(), (plain.height as f64, plain.width as f64));
        let grown = |along: f64, other: f64| (along * cos.abs() + other * sin.abs() - 0.01).ceil();
        let size = if options.grow {
            (grown(height, width), grown(width, height))
        } else {
            (height, width)
        };
        let expected =
            warped(&plain, (size.0 as usize, size.1 as usize), (filter, &background), |x, y| {
                let (x, y) = (x - size.1 / 2.0, y - size.0 / 2.0);
                (x * cos - y * sin + width / 2.0, x * sin + y * cos + height / 2.0)
            });
        expected.assert_near(&result, warp_tolerance(&plain));
        result
    });
}

#[test]
fn a_warp_follows_its_perspective() {
    for_cases(30, |random| {
        let picture = random.picture_of(90, 150);
        let (plain, filter) =
            (Plain::of(&picture), random.pick(&[Filter::Bilinear, Filter::Bicubic]));
        // The horizon crosses the result, and beyond it the mapping comes back into the source.
        let to_source = [[1.5, 0.3, -20.0], [-1.3, 1.1, 9.0], [-0.011, -0.002, 1.0]];
        let warp = Warp { to_source, filter, background: Colour::Levels(vec![7; plain.channels]) };
        let result = picture.view().warp((60, 130), Metadata::default(), &warp).unwrap();
        let expected = warped(&plain, (60, 130), (filter, &[7.0; 4][..plain.channels]), |x, y| {
            let [x, y, w] = to_source.map(|row| row[0] * x + row[1] * y + row[2]);
            if w > 0.0 {
                ((x / w).clamp(-9.0, 999.0), (y / w).clamp(-9.0, 999.0))
            } else {
                (-9.0, -9.0)
            }
        });
        expected.assert_near(&result, warp_tolerance(&plain));
        result
    });
}

#[test]
fn a_warp_that_enlarges_keeps_the_background_out() {
    let picture: Picture = Random(5).pixmap::<u8>(9, 9, 3).into();
    let to_source = [[0.25, 0.0, 0.0], [0.0, 0.25, 0.0], [0.0, 0.0, 1.0]];
    let warp = Warp { to_source, filter: Filter::Bilinear, background: Colour::Black };
    let resized = picture.view().resize(36, 36, Filter::Bilinear).unwrap();
    Plain::of(&resized)
        .assert_near(&picture.view().warp((36, 36), Metadata::default(), &warp).unwrap(), 1.0);
}

#[test]
fn a_turn_is_measured_on_paper() {
    // A disc, on a fax whose pixels are twice as tall as they are wide.
    let distance = |row: usize, col: usize| (2.0 * (row as f64 - 29.5)).hypot(col as f64 - 59.5);
    let mut disc = draw(60, 120, |row, col| distance(row, col) < 50.0);
    disc.metadata = Metadata::with_resolution(200.0, 100.0);
    let options = Rotation { grow: false, ..Rotation::default() };
    let Picture::Bitmap(turned) = PictureRef::Bitmap(&disc).rotate(50.0, &options).unwrap() else {
        panic!()
    };
    for (row, col) in crate::support::pixels(60, 120) {
        assert!(
            turned.get(row, col) == disc.get(row, col) || (distance(row, col) - 50.0).abs() < 2.0
        );
    }
}

#[test]
fn any_mapping_gives_some_picture() {
    let numbers = [0.0, 0.0, 1.0, -1.0, 9.0, 1e-17, 1e17, -1e17, 1e300, f64::INFINITY, f64::NAN];
    for_cases(300, |random| {
        let to_source = [[0; 3]; 3].map(|row| row.map(|_| random.pick(&numbers)));
        let warp = Warp { to_source, filter: random.pick(&FILTERS), background: Colour::Black };
        random.picture_of(20, 20).view().warp((3, 40), Metadata::default(), &warp).unwrap()
    });
}
