//! Seeded images of awkward sizes, and plain per-pixel ways to build and look at them.

use caper_imaging::format::{netpbm, tiff, warnings};
use caper_imaging::{Bitmap, Greymap, Region, Result, allow_avx2};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

/// Around the sizes of a byte, a vector's lanes, and one and two words.
const AWKWARD: [usize; 18] = [1, 2, 3, 7, 8, 9, 15, 17, 31, 32, 33, 63, 64, 65, 127, 128, 129, 191];

pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 32) as usize % bound
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    pub fn side(&mut self) -> usize {
        if self.below(4) == 0 { 1 + self.below(200) } else { self.pick(&AWKWARD) }
    }

    pub fn bitmap(&mut self) -> Bitmap {
        let (height, width) = (self.side(), self.side());
        self.bitmap_of(height, width)
    }

    /// Noise of any density, or runs of any length that often repeat the row above.
    pub fn bitmap_of(&mut self, height: usize, width: usize) -> Bitmap {
        let (percent_black, rarity) = (self.pick(&[0, 3, 40, 60, 97, 100]), self.pick(&[1, 4, 70]));
        let mut columns = vec![false; width];
        let mut pen = None;
        draw(height, width, |_, col| {
            if self.below(rarity) == 0 {
                pen = (self.below(3) > 0).then(|| self.below(100) < percent_black);
            }
            columns[col] = pen.unwrap_or(columns[col]);
            columns[col]
        })
    }

    pub fn greymap(&mut self) -> Greymap {
        let (height, width) = (self.side(), self.side());
        let (lightest, range) = self.pick(&[(0, 256), (0, 256), (250, 6), (255, 1), (120, 16)]);
        paint(height, width, |_, _| (lightest + self.below(range)) as u8)
    }

    pub fn region(&mut self, height: usize, width: usize) -> Region {
        let (row, col) = (self.below(height), self.below(width));
        let (height, width) = (1 + self.below(height - row), 1 + self.below(width - col));
        Region { row, col, height, width }
    }
}

/// Checks a property for each seed, on the portable paths and on the AVX2 ones.
pub fn for_seeds(count: u64, property: impl Fn(&mut Random)) {
    static CHOICE_OF_PATHS: Mutex<()> = Mutex::new(());
    let _held = CHOICE_OF_PATHS.lock().unwrap_or_else(PoisonError::into_inner);
    for avx2 in [false, true] {
        allow_avx2(avx2);
        for seed in 0..count {
            println!("seed {seed}, AVX2 {avx2}");
            property(&mut Random(seed.wrapping_mul(0x9E37_79B9_7F4A_7C15)));
        }
    }
}

pub fn pixels(height: usize, width: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..height).flat_map(move |row| (0..width).map(move |col| (row, col)))
}

pub fn draw(height: usize, width: usize, mut black: impl FnMut(usize, usize) -> bool) -> Bitmap {
    let mut bitmap = Bitmap::new(height, width).unwrap();
    pixels(height, width).for_each(|(row, col)| bitmap.set(row, col, black(row, col)));
    bitmap
}

pub fn paint(height: usize, width: usize, mut level: impl FnMut(usize, usize) -> u8) -> Greymap {
    let mut greymap = Greymap::new(height, width).unwrap();
    pixels(height, width).for_each(|(row, col)| greymap.row_mut(row)[col] = level(row, col));
    greymap
}

/// White outside the image.
pub fn black_at(bitmap: &Bitmap, row: i64, col: i64) -> bool {
    let (row, col) = (row as usize, col as usize);
    row < bitmap.height() && col < bitmap.width() && bitmap.get(row, col)
}

/// Compares the sizes and every word, so that a stray padding bit counts.
#[track_caller]
pub fn assert_pixels(actual: &Bitmap, expected: &Bitmap) {
    assert_eq!((actual.height(), actual.width()), (expected.height(), expected.width()));
    let mut actual = actual.clone();
    actual.metadata = expected.metadata.clone();
    assert!(actual == *expected, "the pixels differ");
}

/// The source of each pixel on an axis scaled by a fraction, in exact arithmetic.
pub fn scaled_sources(length: usize, (numerator, denominator): (usize, usize)) -> Vec<usize> {
    let start = |i: usize| (2 * i * numerator + denominator) / (2 * denominator);
    let sources: Vec<_> =
        (0..length).flat_map(|i| (start(i)..start(i + 1)).map(move |_| i)).collect();
    if sources.is_empty() { vec![0] } else { sources }
}

#[track_caller]
pub fn assert_fails<T>(outcome: Result<T>, words: &str) {
    let message = outcome.err().expect("an error").to_string();
    assert!(message.contains(words), "`{message}` does not say `{words}`");
}

/// Takes the warnings so far, which must be one line with these words, or none if they are empty.
#[track_caller]
pub fn assert_warned(words: &str) {
    match &warnings::take()[..] {
        [] if words.is_empty() => {}
        [line] if !words.is_empty() && line.contains(words) => {}
        lines => panic!("{lines:?} does not say `{words}`"),
    }
}

pub fn sample(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/files").join(name)
}

/// What the samples named `bits-*` show.
pub fn sample_bitmap() -> Bitmap {
    netpbm::read_bitmap(&sample("bits-raw.pbm")).unwrap()
}

pub fn read_tiff(path: &Path) -> Result<Vec<Bitmap>> {
    let mut reader = tiff::Reader::open(path)?;
    std::iter::from_fn(|| reader.next_bitmap().transpose()).collect()
}

pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Folder {
        // Every write waits for the disk, and thousands are made.
        Folder(tempfile::tempdir_in("/dev/shm").or_else(|_| tempfile::tempdir()).unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn file(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        // Rewriting a file in place makes some file systems flush it.
        let _ = std::fs::remove_file(&path);
        std::fs::write(&path, contents).unwrap();
        path
    }

    pub fn file_count(&self) -> usize {
        std::fs::read_dir(self.0.path()).unwrap().count()
    }
}
