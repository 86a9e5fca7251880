//! Operations that move pixels, or map each by itself.

use super::plain::{Plain, for_cases};
use crate::support::{Random, assert_fails, for_seeds};
use caper_imaging::filter::Rotation;
use caper_imaging::{Greymap, Picture, PictureRef, Pixmap};

/// Now and then, one that takes several tiles.
fn picture(random: &mut Random) -> Picture {
    if random.below(30) == 0 { random.picture_of(270, 300) } else { random.picture(6000) }
}

#[test]
fn flips_turns_and_crops_move_pixels() {
    for_cases(300, |random| {
        let picture = picture(random);
        let (view, plain) = (picture.view(), Plain::of(&picture));
        let (height, width) = (plain.height, plain.width);
        let region = random.region(height, width);
        let turn = |degrees| view.rotate(degrees, &Rotation::default());
        let (result, size, source): (_, _, &dyn Fn(usize, usize) -> _) = match random.below(6) {
            0 => (view.flip(true), (height, width), &|row, col| (row, width - 1 - col)),
            1 => (view.flip(false), (height, width), &|row, col| (height - 1 - row, col)),
            2 => (turn(90.0), (width, height), &|row, col| (col, width - 1 - row)),
            3 => (turn(-180.0), (height, width), &|row, col| (height - 1 - row, width - 1 - col)),
            4 => (turn(630.0), (width, height), &|row, col| (height - 1 - col, row)),
            _ => (view.crop(region), (region.height, region.width), &|row, col| {
                (row + region.row, col + region.col)
            }),
        };
        let expected = plain.like(size.0, size.1, |row, col| {
            let (row, col) = source(row, col);
            plain.at(row as i64, col as i64).to_vec()
        });
        expected.assert_near(result.as_ref().unwrap(), 0.0);
        result.unwrap()
    });
}

#[test]
fn curves_map_all_but_alpha() {
    for_cases(100, |random| {
        let picture = picture(random);
        let plain = Plain::of(&picture);
        let count = plain.full as usize + 1;
        let table: Vec<u16> = (0..count).map(|_| random.below(count + 20) as u16).collect();
        let result = picture.view().curve(&table).unwrap();
        let mapped = |(at, &level): (usize, &f64)| match plain.is_alpha(at % plain.channels) {
            true => level,
            false => table[level as usize].into(),
        };
        let levels = plain.levels.iter().enumerate().map(mapped).collect();
        Plain { levels, ..plain }.assert_near(&result, 0.0);
        result
    });
    assert_fails(Random(1).picture(9).view().curve(&[0; 255]), "levels, not 255");
}

#[test]
fn grey_is_brightness_laid_on_white() {
    for_cases(100, |random| {
        let (height, width, channels) = (random.side(), random.side(), 1 + random.below(4));
        let picture: Picture = match random.below(4) {
            0 => random.pixmap::<u16>(height, width, channels).into(),
            _ => random.pixmap::<u8>(height, width, channels).into(),
        };
        let plain = Plain::of(&picture);
        let ink = |pixel: &[f64]| {
            let byte = |at: usize| pixel[at] as u32 >> (picture.view().depth() - 8);
            let light = if channels < 3 {
                byte(0)
            } else {
                (299 * byte(0) + 587 * byte(1) + 114 * byte(2) + 500) / 1000
            };
            let alpha = if plain.is_alpha(channels - 1) { byte(channels - 1) } else { 255 };
            f64::from(((255 - light) * alpha + 127) / 255)
        };
        let result = picture.view().to_greymap().unwrap().into();
        let levels = plain.levels.chunks(channels).map(ink).collect();
        Plain { levels, channels: 1, full: 255.0, ..plain }.assert_near(&result, 0.0);
        result
    });
}

#[test]
fn every_colour_has_its_exact_grey() {
    let colours =
        (0..1_u32 << 24).flat_map(|colour| [0, 8, 16].map(|shift| (colour >> shift) as u8));
    let pixmap = Pixmap::from_samples(4096, 4096, 3, colours.collect()).unwrap();
    for_seeds(1, |_| {
        let grey = PictureRef::Pixmap(&pixmap).to_greymap().unwrap();
        for (&level, colour) in grey.levels().iter().zip(pixmap.samples().as_chunks::<3>().0) {
            let [red, green, blue] = colour.map(u32::from);
            assert_eq!(255 - u32::from(level), (299 * red + 587 * green + 114 * blue + 500) / 1000);
        }
    });
}

#[test]
fn pixmaps_change_their_channels_and_depth() {
    for_cases(200, |random| {
        let picture = random.picture(2000);
        let (plain, channels, is_deep) =
            (Plain::of(&picture), 1 + random.below(4), random.below(3) == 0);
        let result: Picture = match is_deep {
            true => picture.view().to_pixmap::<u16>(channels).unwrap().into(),
            false => picture.view().to_pixmap::<u8>(channels).unwrap().into(),
        };
        let full = if is_deep { 65535.0 } else { 255.0 };
        let light = |level: f64| match picture {
            Picture::Greymap(_) => (255.0 - level) * full / 255.0,
            Picture::DeepPixmap(_) if !is_deep => (level / 256.0).floor(),
            _ => level * full / plain.full,
        };
        let converted = |pixel: &[f64]| {
            let alpha =
                if plain.is_alpha(pixel.len() - 1) { light(pixel[pixel.len() - 1]) } else { full };
            let [red, green, blue] =
                [0, 1, 2].map(|at| light(pixel[if pixel.len() < 3 { 0 } else { at }]));
            let grey = ((299.0 * red + 587.0 * green + 114.0 * blue) / 1000.0).round();
            let on_white = |level: f64| (full - (full - level) * alpha / full).round();
            match channels {
                1 => vec![on_white(grey)],
                2 => vec![grey, alpha],
                3 => [red, green, blue].map(on_white).to_vec(),
                _ => vec![red, green, blue, alpha],
            }
        };
        let levels = plain.levels.chunks(plain.channels).flat_map(converted).collect();
        Plain { levels, channels, full, ..plain }.assert_near(&result, 0.0);
        result
    });
}

#[test]
fn reused_memory_leaves_no_trace() {
    let grey = PictureRef::Pixmap(&Random(2).pixmap::<u8>(1000, 1100, 1)).to_greymap().unwrap();
    let view = PictureRef::Greymap(&grey);
    let kept = Rotation { grow: false, ..Rotation::default() };
    let operations: [&dyn Fn() -> Picture; 4] = [
        &|| view.rotate(30.0, &kept).unwrap(),
        &|| view.blur(9.0).unwrap(),
        &|| view.convolve(&[vec![0.0]], None).unwrap(),
        &|| Greymap::new(1000, 1100).unwrap().into(),
    ];
    for operation in operations {
        let after_freeing = |level| {
            drop(view.curve(&[level; 256]));
            operation()
        };
        assert!(after_freeing(0) == after_freeing(255));
    }
}
