//! The crate's tests, in one executable so that they link once.

mod colors;
mod labels;
mod odd_pictures;
mod pictures;
mod sessions;
mod shapes;
mod texts;
mod windows;
mod x_server;

use caper_graphics::{Canvas, Color, Ink, Point, Rectangle, Shape};

const BLACK: Ink = Ink::Solid(Color::BLACK);
const RED: Color = Color::new(255, 0, 0);
const BLUE: Color = Color::new(0, 0, 255);

fn at(x: impl Into<f64>, y: impl Into<f64>) -> Point {
    Point::new(x.into(), y.into())
}

fn bounds(x: i32, y: i32, width: i32, height: i32) -> Rectangle {
    Rectangle::new(at(x, y), width.into(), height.into())
}

fn painted(width: u32, height: u32, shape: Shape) -> Canvas {
    let mut canvas = Canvas::new(width.into(), height.into()).unwrap();
    canvas.paint(shape, BLACK);
    canvas
}

/// The column and row of each pixel that is not white.
fn ink(canvas: &Canvas) -> Vec<(usize, usize)> {
    let marked = canvas.pixels().iter().enumerate().filter(|pixel| *pixel.1 != Color::WHITE);
    marked.map(|(index, _)| (index % canvas.width(), index / canvas.width())).collect()
}

/// The first and last columns, then the first and last rows, that hold ink.
fn ink_extent(canvas: &Canvas) -> [usize; 4] {
    let (columns, rows): (Vec<_>, Vec<_>) = ink(canvas).into_iter().unzip();
    [columns.iter().min(), columns.iter().max(), rows.first(), rows.last()].map(|it| *it.unwrap())
}
