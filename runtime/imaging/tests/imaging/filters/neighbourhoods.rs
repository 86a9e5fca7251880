//! Blurring, sharpening, convolution and medians.

use super::plain::{Plain, for_cases};
use crate::support::{Random, assert_fails, pixels};
use caper_imaging::{Picture, Region};

fn blurred(plain: &Plain, sigma: f64) -> Plain {
    let reach = (6.0 * sigma).ceil() as i64;
    let weights: Vec<f64> =
        (-reach..=reach).map(|at| (-0.5 * (at as f64 / sigma).powi(2)).exp()).collect();
    let pass = |from: &Plain, down: i64, across: i64| {
        from.like(from.height, from.width, |row, col| {
            let pixels =
                (-reach..).map(|at| from.at(row as i64 + at * down, col as i64 + at * across));
            from.mean(pixels.zip(weights.iter().copied()))
        })
    };
    pass(&pass(plain, 1, 0), 0, 1)
}

/// A wide blur is rounded four times, and a Gaussian is cut off somewhere.
fn blur_tolerance(plain: &Plain) -> f64 {
    let has_alpha = plain.is_alpha(plain.channels - 1);
    let tolerance = if plain.full == 255.0 { 1.6 } else { 2.5 };
    if has_alpha { 3.0 * tolerance } else { tolerance }
}

#[test]
fn blurs_are_gaussian() {
    for_cases(150, |random| {
        let sigma = random.pick(&[0.1, 0.2, 0.5, 1.0, 1.7, 2.0, 3.3, 3.4, 6.5, 20.0, 1500.0]);
        let picture = random.picture(if sigma < 100.0 { 2500 } else { 20 });
        let (result, plain) = (picture.view().blur(sigma).unwrap(), Plain::of(&picture));
        blurred(&plain, sigma).assert_near(&result, blur_tolerance(&plain));
        result
    });
}

#[test]
fn sharpening_adds_the_difference_from_a_blur() {
    for_cases(120, |random| {
        let (sigma, amount) =
            (random.pick(&[0.4, 1.0, 2.5, 5.0]), random.pick(&[0.0, 0.5, 1.0, 3.0, 15.9, 20.0]));
        let picture = random.picture(2500);
        let (result, plain) = (picture.view().sharpen(sigma, amount).unwrap(), Plain::of(&picture));
        let sharpened =
            |(at, (level, blur)): (usize, (&f64, f64))| match plain.is_alpha(at % plain.channels) {
                true => *level,
                false => level + amount * (level - blur),
            };
        let levels =
            plain.levels.iter().zip(blurred(&plain, sigma).levels).enumerate().map(sharpened);
        Plain { levels: levels.collect(), ..plain }
            .assert_near(&result, 0.5 + amount * blur_tolerance(&plain));
        result
    });
}

#[test]
fn a_flat_picture_stays_exactly_flat() {
    for_cases(100, |random| {
        let (height, width) = (random.side(), random.side());
        let one = random.picture_of(1, 1);
        let flat =
            one.view().resize(height, width, caper_imaging::filter::Filter::Lanczos).unwrap();
        let sigma = random.pick(&[0.3, 1.0, 3.3, 9.0, 1e5, 1e300]);
        let result = flat.view().blur(sigma).unwrap().view().sharpen(sigma, 15.0).unwrap();
        let plain = Plain::of(&one);
        plain.like(height, width, |_, _| plain.levels.clone()).assert_near(&result, 0.1);
        result
    });
}

#[test]
fn whole_weights_convolve_exactly() {
    for_cases(400, |random| {
        let picture = random.picture(1200);
        let plain = Plain::of(&picture);
        let (height, width) = (random.pick(&[1, 2, 3, 3, 5, 9]), random.pick(&[1, 3, 3, 4, 5, 11]));
        let (least, range) = random.pick(&[
            (0, 2),
            (-2, 5),
            (-1, 12),
            (0, 65),
            (-64, 129),
            (-32768, 65536),
            (-5, 1 << 24),
        ]);
        let mut weight = |_| (least + random.below(range) as i64) as f64;
        let rows: Vec<Vec<f64>> =
            (0..height).map(|_| (0..width).map(&mut weight).collect()).collect();
        let any = 1.0 + random.below(range * 3) as f64;
        let given = random.pick(&[None, None, Some(1.0), Some(16.0), Some(-7.0), Some(any)]);
        let result = picture.view().convolve(&rows, given).unwrap();

        let sum: f64 = rows.iter().flatten().sum();
        let divisor = given.unwrap_or(if sum == 0.0 { 1.0 } else { sum });
        let is_average = divisor == sum && rows.iter().flatten().all(|weight| weight / sum >= 0.0);
        let is_clear = |pixel: &[f64]| {
            plain.is_alpha(plain.channels - 1) && pixel[plain.channels - 1] < plain.full
        };
        let is_weighted = is_average && plain.levels.chunks(plain.channels).any(is_clear);
        let expected = plain.like(plain.height, plain.width, |row, col| {
            let beneath = |(down, across): (usize, usize)| {
                let (row, col) = (
                    (row + down) as i64 - height as i64 / 2,
                    (col + across) as i64 - width as i64 / 2,
                );
                (plain.at(row, col), rows[down][across])
            };
            let terms = || pixels(height, width).map(beneath);
            let level = |channel: usize| match plain.is_alpha(channel) {
                true => plain.at(row as i64, col as i64)[channel],
                false => (terms().map(|(pixel, weight)| pixel[channel] * weight).sum::<f64>()
                    / divisor
                    + 0.5)
                    .floor(),
            };
            if is_weighted { plain.mean(terms()) } else { (0..plain.channels).map(level).collect() }
        });
        expected.assert_near(&result, if is_weighted { 0.52 } else { 0.0 });
        result
    });
}

#[test]
fn real_weights_convolve_as_whole_ones_do() {
    for_cases(100, |random| {
        let (picture, side) = (random.picture(2000), random.pick(&[1, 3, 6]));
        let rows: Vec<Vec<f64>> = (0..side)
            .map(|_| (0..side).map(|_| random.below(1000) as f64 - 300.0).collect())
            .collect();
        let divisor = random.pick(&[3.0, 700.0, 9000.0]);
        let fractions: Vec<Vec<f64>> =
            rows.iter().map(|row| row.iter().map(|it| it / divisor).collect()).collect();
        let result = picture.view().convolve(&fractions, Some(1.0)).unwrap();
        Plain::of(&picture.view().convolve(&rows, Some(divisor)).unwrap())
            .assert_near(&result, 1.0);
        result
    });
}

fn assert_medians(picture: &Picture, side: usize) -> Picture {
    let (result, plain) = (picture.view().median(side).unwrap(), Plain::of(picture));
    let radius = side as i64 / 2;
    let expected = plain.like(plain.height, plain.width, |row, col| {
        let median = |channel: usize| {
            let at = |(down, across)| {
                plain.at((row + down) as i64 - radius, (col + across) as i64 - radius)[channel]
                    as u16
            };
            f64::from(
                *pixels(side, side)
                    .map(at)
                    .collect::<Vec<_>>()
                    .select_nth_unstable(side * side / 2)
                    .1,
            )
        };
        (0..plain.channels).map(median).collect()
    });
    expected.assert_near(&result, 0.0);
    result
}

#[test]
fn medians_are_the_middle_of_the_sorted_square() {
    for_cases(150, |random| {
        let side = random.pick(&[1, 3, 3, 5, 5, 5, 7, 9, 21]);
        assert_medians(&random.picture(60_000 / (side * side).max(20)), side)
    });
    for_cases(8, |random| assert_medians(&random.picture_of(3, 4), random.pick(&[255, 257])));
    for_cases(6, |random| assert_medians(&random.picture_of(3, 1100), 7));
}

/// A large picture is shared among threads, and a narrow strip of it is not.
#[test]
fn bands_meet_without_a_seam() {
    let operations: [fn(&Picture) -> Picture; 5] = [
        |it| it.view().sharpen(1.5, 1.0).unwrap(),
        |it| it.view().convolve(&[vec![1.0, 2.0], vec![3.0, -1.0], vec![1.0, 1.0]], None).unwrap(),
        |it| it.view().median(3).unwrap(),
        |it| it.view().median(5).unwrap(),
        |it| it.view().median(7).unwrap(),
    ];
    let picture: Picture = Random(3).pixmap::<u8>(601, 5000, 3).into();
    let strip = |of: &Picture, width| {
        of.view().crop(Region { row: 0, col: 0, height: 601, width }).unwrap()
    };
    for operation in operations {
        assert!(strip(&operation(&picture), 30) == strip(&operation(&strip(&picture, 40)), 30));
    }
}

#[test]
fn silly_arguments_are_refused() {
    let picture = Random(1).picture(100);
    let view = picture.view();
    assert_fails(view.blur(f64::NAN), "sigma must be finite and not negative");
    assert_fails(view.sharpen(1.0, f64::INFINITY), "the amount must be finite");
    assert_fails(view.median(0), "positive and odd");
    assert_fails(view.median(usize::MAX), "at most 65535");
    assert_fails(view.convolve(&[vec![]], None), "at least one weight");
    assert_fails(view.convolve(&[vec![f64::NAN]], None), "not NaN");
    assert_fails(view.convolve(&[vec![1.0]], Some(f64::NAN)), "the divisor cannot be NaN");
}
