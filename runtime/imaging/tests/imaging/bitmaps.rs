//! Each bitmap operation against a plain per-pixel version.

use crate::support::*;
use caper_imaging::{Bitmap, Factor, Metadata, Region};

#[test]
fn packed_form() {
    for_seeds(100, |random| {
        let bitmap = random.bitmap();
        let (height, width, bytes) = (bitmap.height(), bitmap.width(), bitmap.row_bytes());
        let mut packed = bitmap.to_packed().unwrap();
        for (row, col) in pixels(height, bytes * 8) {
            let byte = &mut packed[row * bytes + col / 8];
            assert_eq!(*byte & 0x80 >> (col % 8) != 0, black_at(&bitmap, row as i64, col as i64));
            *byte |= u8::from(col >= width) << (7 - col % 8);
        }
        assert_pixels(&Bitmap::from_packed(height, width, &packed).unwrap(), &bitmap);
    });
}

#[test]
fn quarter_turns() {
    for_seeds(150, |random| {
        let b = random.bitmap();
        let (h, w) = (b.height(), b.width());
        assert_pixels(&b.rotate_left().unwrap(), &draw(w, h, |r, c| b.get(c, w - 1 - r)));
        assert_pixels(&b.rotate_right().unwrap(), &draw(w, h, |r, c| b.get(h - 1 - c, r)));
        assert_pixels(&b.rotate(-180.0).unwrap(), &draw(h, w, |r, c| b.get(h - 1 - r, w - 1 - c)));
        assert_pixels(&b.rotate(720.0).unwrap(), &b);
    });
}

#[test]
fn any_rotation_keeps_every_pixel_and_moves_it_to_within_two_of_its_place() {
    for_seeds(100, |random| {
        let (height, width) = (150 + random.below(9), 150 + random.below(60));
        let degrees = random.below(7200) as f64 / 10.0 - 360.0;
        let disc =
            draw(height, width, |r, c| r.abs_diff(75).pow(2) + c.abs_diff(width / 2).pow(2) < 4000);
        assert_eq!(disc.rotate(degrees).unwrap().black_count(), disc.black_count());

        let (row, col) = (30 + random.below(90), width / 2 - 45 + random.below(90));
        let dot = draw(height, width, |r, c| (r, c) == (row, col));
        let found = dot.rotate(degrees).unwrap().next_black(0, 0).unwrap().unwrap();
        let centred = |(row, col): (usize, usize)| {
            (col as f64 - (width - 1) as f64 / 2.0, (height - 1) as f64 / 2.0 - row as f64)
        };
        let ((x, y), (found_x, found_y)) = (centred((row, col)), centred(found));
        let (sin, cos) = degrees.to_radians().sin_cos();
        assert!((x * cos - y * sin - found_x).hypot(x * sin + y * cos - found_y) < 2.0);
    });
}

#[test]
fn skew_is_found_to_a_tenth_of_a_degree() {
    for degrees in [0.0f64, 0.3, -1.25, 4.0, -13.7] {
        let slope = degrees.to_radians().tan();
        let page = draw(900, 1500, |row, col| {
            let level_row = (row as f64 + col as f64 * slope + 1000.0) as usize;
            level_row % 45 < 20 && (col + level_row / 45 * 7) % 19 < 5
        });
        let found = page.skew().unwrap();
        assert!((found - degrees).abs() < 0.1, "{found} for {degrees}");
        assert!(page.rotate(-found).unwrap().skew().unwrap().abs() < 0.1);
    }
    for (height, width) in [(1, 1), (1, 5000), (700, 3), (300, 300)] {
        assert_eq!(Bitmap::new(height, width).unwrap().skew().unwrap(), 0.0);
        assert_eq!(draw(height, width, |_, _| true).skew().unwrap(), 0.0);
    }
}

#[test]
fn skew_and_rotation_are_those_on_paper() {
    for (xres, yres, degrees) in [(204.0, 98.0, 4.0f64), (100.0, 200.0, -7.5), (400.0, 100.0, 14.0)]
    {
        let (sin, cos) = degrees.to_radians().sin_cos();
        // Rules and a margin on a page of 7 by 7 inches, given its inches across and down.
        let sheet = |ink: &dyn Fn(f64, f64) -> bool| {
            let mut page = draw(7 * yres as usize, 7 * xres as usize, |row, col| {
                ink((col as f64 + 0.5) / xres - 3.5, (row as f64 + 0.5) / yres - 3.5)
            });
            page.metadata = Metadata::with_resolution(xres, yres);
            page
        };
        let level =
            |x: f64, y: f64| x.abs() < 2.7 && y.abs() < 2.7 && (x < -2.5 || (y + 9.0) % 0.5 < 0.2);
        let crooked = sheet(&|x, y| level(x * cos - y * sin, x * sin + y * cos));
        let found = crooked.skew().unwrap();
        assert!((found - degrees).abs() < 0.15, "{found} for {degrees}");
        let (equal, total) = crooked.rotate(-found).unwrap().compare(&sheet(&level));
        assert!(equal * 100 > total * 99, "{equal} of {total} at {degrees}");
    }
}

#[test]
fn halving_and_doubling() {
    for_seeds(150, |random| {
        let b = random.bitmap();
        let (h, w) = (b.height(), b.width());
        assert_pixels(&b.double().unwrap(), &draw(2 * h, 2 * w, |r, c| b.get(r / 2, c / 2)));
        if h < 2 || w < 2 {
            return assert_fails(b.half(), "at least 2 by 2");
        }
        assert_pixels(&b.half().unwrap(), &draw(h / 2, w / 2, |r, c| b.get(2 * r, 2 * c)));
        let any = |r, c| pixels(2, 2).any(|(down, across)| b.get(2 * r + down, 2 * c + across));
        assert_pixels(&b.half4().unwrap(), &draw(h / 2, w / 2, any));
    });
}

fn check_scaling(bitmap: &Bitmap, down: (usize, usize), across: (usize, usize)) {
    let (rows, cols) =
        (scaled_sources(bitmap.height(), down), scaled_sources(bitmap.width(), across));
    let scaled = bitmap.scale(Factor::ratio(down.0, down.1), Factor::ratio(across.0, across.1));
    let expected = draw(rows.len(), cols.len(), |r, c| bitmap.get(rows[r], cols[c]));
    assert_pixels(&scaled.unwrap(), &expected);
}

#[test]
fn scaling() {
    for_seeds(150, |random| {
        let bitmap = random.bitmap();
        let mut fraction = || (1 + random.below(7), random.pick(&[2, 3, 6, 7, 10, 500]));
        check_scaling(&bitmap, fraction(), fraction());
        let (height, width) = (random.side(), random.side());
        let scaled = bitmap.scale_to(height, width).unwrap();
        assert_eq!((scaled.height(), scaled.width()), (height, width));
    });
}

#[test]
fn scaling_on_threads() {
    check_scaling(&Random(5).bitmap_of(3001, 2999), (3, 2), (1, 3));
}

#[test]
fn cropping_gluing_and_implanting() {
    for_seeds(200, |random| {
        let (a, mut b) = (random.bitmap(), random.bitmap());
        let (h, w) = (a.height(), a.width());
        let region @ Region { row, col, height, width } = random.region(h, w);
        let part = a.crop(region).unwrap();
        assert_pixels(&part, &draw(height, width, |r, c| a.get(row + r, col + c)));
        assert_eq!((part.metadata.orow, part.metadata.ocol), (row as i64, col as i64));

        let either = |r, c| black_at(&a, r, c) || black_at(&b, r - h as i64, c);
        let glued = draw(h + b.height(), w.max(b.width()), |r, c| either(r as i64, c as i64));
        assert_pixels(&a.glue_above(&b).unwrap(), &glued);

        let mut offset = || (random.below(300) as i64 - 100) * random.pick(&[1, 1, 1, 1 << 50]);
        let [top, left] = [offset(), offset()].map(|at| if at == -1 { 0 } else { at });
        (b.metadata.orow, b.metadata.ocol) = (top, left);
        let laid = |r: usize, c: usize| black_at(&b, r as i64 - top, c as i64 - left);
        let (mut ored, mut xored) = (a.clone(), a.clone());
        ored.implant(&b).unwrap();
        xored.implant_xor(&b).unwrap();
        assert_pixels(&ored, &draw(h, w, |r, c| a.get(r, c) | laid(r, c)));
        assert_pixels(&xored, &draw(h, w, |r, c| a.get(r, c) ^ laid(r, c)));
    });
}

#[test]
fn patterns() {
    for_seeds(40, |random| {
        let b = random.bitmap();
        let check = |change: fn(&mut Bitmap), black: &dyn Fn(usize, usize) -> bool| {
            let mut changed = b.clone();
            change(&mut changed);
            assert_pixels(&changed, &draw(b.height(), b.width(), black));
        };
        check(Bitmap::invert, &|r, c| !b.get(r, c));
        check(Bitmap::chequer, &|r, c| b.get(r, c) && [0x55, 0xAA][r % 2] & 0x80 >> (c % 8) != 0);
        check(Bitmap::whiten_even_rows, &|r, c| b.get(r, c) && r % 2 == 1);
        check(Bitmap::whiten_even_columns, &|r, c| b.get(r, c) && c % 2 == 1);
    });
}

#[test]
fn lines_in_every_direction_stay_within_half_a_pixel() {
    for_seeds(300, |random| {
        let mut point = || (random.below(24), random.below(24));
        let (from, to) = (point(), point());
        let mut bitmap = Bitmap::new(24, 24).unwrap();
        bitmap.draw_line(from, to).unwrap();
        let (down, across) = (to.0 as i64 - from.0 as i64, to.1 as i64 - from.1 as i64);
        let steps = down.abs().max(across.abs());
        assert!(bitmap.get(from.0, from.1) && bitmap.get(to.0, to.1));
        assert_eq!(bitmap.black_count() as i64, steps + 1);
        for (row, col) in pixels(24, 24).filter(|&(row, col)| bitmap.get(row, col)) {
            let aside = (row as i64 - from.0 as i64) * across - (col as i64 - from.1 as i64) * down;
            assert!(2 * aside.abs() <= steps);
        }
    });
}

#[test]
fn counts_comparison_and_hash() {
    for_seeds(100, |random| {
        let (h, w) = (random.pick(&[1, 40, 255, 256, 600]), random.side());
        let (a, b) = (random.bitmap_of(h, w), random.bitmap());
        let by_row: Vec<_> = (0..h).map(|r| (0..w).filter(|&c| a.get(r, c)).count()).collect();
        let by_col: Vec<_> = (0..w).map(|c| (0..h).filter(|&r| a.get(r, c)).count()).collect();
        assert_eq!(a.black_count(), by_row.iter().sum());
        assert_eq!((a.row_counts(), a.column_counts()), (by_row, by_col));

        let overlap = pixels(h.min(b.height()), w.min(b.width()));
        let equal = overlap.filter(|&(r, c)| a.get(r, c) == b.get(r, c)).count();
        assert_eq!(a.compare(&b), (equal, h.max(b.height()) * w.max(b.width())));
        let twin = random.bitmap_of(h + 1, w);
        let equal = pixels(h, w).filter(|&(r, c)| a.get(r, c) == twin.get(r, c)).count();
        assert_eq!(a.compare(&twin), (equal, (h + 1) * w));

        let mut other = a.clone();
        other.metadata.orow = 5;
        assert_eq!(other.content_hash(), a.content_hash());
        let (row, col) = (random.below(h), random.below(w));
        other.set(row, col, !a.get(row, col));
        assert_ne!(other.content_hash(), a.content_hash());
    });
}

#[test]
fn searching() {
    for_seeds(300, |random| {
        let b = random.bitmap();
        let (row, col) = (random.below(b.height() + 1), random.below(b.width() + 1));
        let black = || pixels(b.height(), b.width()).filter(|&(r, c)| b.get(r, c));
        assert_eq!(b.next_black(row, col).unwrap(), black().find(|&at| at >= (row, col)));
        let above = black().filter(|&(r, c)| r < row || (r == row && c >= col));
        assert_eq!(b.next_black_up(row, col).unwrap(), above.min_by_key(|&(r, c)| (row - r, c)));
    });
}

#[test]
fn dilation_and_erosion() {
    for_seeds(80, |random| {
        let b = random.bitmap();
        let (tall, wide) = random.pick(&[(1, 1), (3, 3), (5, 7), (13, 1), (1, 141), (271, 1)]);
        let around = |r: usize, c: usize| {
            let (top, left, b) = (r as i64 - tall as i64 / 2, c as i64 - wide as i64 / 2, &b);
            pixels(tall, wide).map(move |(r, c)| black_at(b, top + r as i64, left + c as i64))
        };
        let (h, w) = (b.height(), b.width());
        assert_pixels(&b.dilate(tall, wide).unwrap(), &draw(h, w, |r, c| around(r, c).any(|p| p)));
        assert_pixels(&b.erode(tall, wide).unwrap(), &draw(h, w, |r, c| around(r, c).all(|p| p)));
    });
}

#[test]
fn resolution_follows_the_pixels() {
    let mut b = Bitmap::new(10, 10).unwrap();
    assert_eq!(b.double().unwrap().metadata, Metadata::default());
    b.metadata = Metadata::with_resolution(200.0, 100.0);
    let dpi = |result: caper_imaging::Result<Bitmap>| {
        result.map(|b| <(f64, f64)>::from(b.metadata.dpi()))
    };
    assert_eq!(dpi(b.double()).unwrap(), (400.0, 200.0));
    assert_eq!(dpi(b.half4()).unwrap(), (100.0, 50.0));
    assert_eq!(dpi(b.rotate_left()).unwrap(), (100.0, 200.0));
    assert_eq!(dpi(b.scale(3.0.into(), 0.5.into())).unwrap(), (100.0, 300.0));
    assert_eq!(
        dpi(b.crop(Region { row: 1, col: 1, height: 2, width: 2 })).unwrap(),
        (200.0, 100.0)
    );
}

#[test]
fn bad_arguments_are_errors() {
    let mut b = Bitmap::new(10, 10).unwrap();
    assert_fails(Bitmap::new(0, 5), "cannot be 0 by 5");
    assert_fails(Bitmap::new(1, usize::MAX), "cannot be");
    assert_fails(Bitmap::new(1 << 24, 1 << 24), "not enough memory");
    assert_fails(Bitmap::from_packed(2, 9, &[0; 3]), "takes 4 bytes, not 3");
    assert_fails(b.crop(Region { row: usize::MAX, col: 0, height: 2, width: 2 }), "outside");
    assert_fails(b.draw_line((0, 0), (10, 0)), "outside");
    assert_fails(b.next_black(11, 0), "outside");
    assert_fails(b.implant(&b.clone()), "undefined");
    assert_fails(b.dilate(2, 3), "odd");
    assert_fails(b.rotate(f64::NAN), "finite");
    assert_fails(b.scale(1e300.into(), 1.0.into()), "would be over");
    for factor in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert_fails(b.scale(1.0.into(), factor.into()), "positive");
    }
}
