//! Text as a pixmap holds all of its ink, at any size.

use caper_graphics::text::{Align, Family, Font, Label};
use caper_imaging::{Colour, Pixmap};

fn label(size: f64) -> Label {
    let font = Font::plain(Family::Serif, size);
    Label { font, align: Align::Left, spacing: 2.0, colour: Colour::Black }
}

fn alphas(pixmap: &Pixmap<u8>) -> impl Iterator<Item = u8> {
    pixmap.samples().iter().skip(3).step_by(4).copied()
}

/// In square ems.
fn ink(label: &Label, text: &str) -> f64 {
    alphas(&label.render(text).unwrap()).map(f64::from).sum::<f64>()
        / 255.0
        / label.font.size.powi(2)
}

#[test]
fn ink_grows_with_the_size_and_overhangs_are_kept() {
    let expected = ink(&label(200.0), "jf");
    for (size, italic) in [(20.0, false), (90.0, true), (2500.0, false)] {
        let mut label = label(size);
        label.font.italic = italic;
        assert!((ink(&label, "jf") / expected - 1.0).abs() < 0.05, "at {size}");
    }
}

#[test]
fn short_lines_are_aligned() {
    for (align, third) in [(Align::Left, 0), (Align::Centre, 1), (Align::Right, 2)] {
        let pixmap = Label { align, ..label(20.0) }.render("o\r\nmmmmmm").unwrap();
        let first = alphas(&pixmap).position(|alpha| alpha > 0).unwrap();
        assert_eq!(first % pixmap.width() * 3 / pixmap.width(), third);
    }
}

#[test]
fn what_cannot_be_drawn_is_an_error() {
    for size in [0.0, -1.0, f64::NAN, 1e9] {
        assert!(label(size).render("a").unwrap_err().to_string().contains("size"));
    }
    assert!(label(9000.0).render(&"m".repeat(5000)).unwrap_err().to_string().contains("cannot be"));
}
