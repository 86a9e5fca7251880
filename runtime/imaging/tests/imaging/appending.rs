//! Appending pages to one TIFF file from many places at once.

use crate::support::*;
use caper_imaging::format::tiff;
use std::sync::Barrier;

/// Locks belong to open files, so threads race just as processes do.
#[test]
fn appending_at_once_to_a_new_or_empty_file_loses_no_page() {
    let (folder, start) = (Folder::new(), Barrier::new(8));
    for round in 0..20 {
        let name = format!("{round}.tif");
        let path = if round % 2 == 0 { folder.path(&name) } else { folder.file(&name, "") };
        std::thread::scope(|scope| {
            for width in 1..=8 {
                let (path, start) = (&path, &start);
                scope.spawn(move || {
                    start.wait();
                    tiff::append_bitmap(&draw(1, width, |_, _| true), path).unwrap();
                });
            }
        });
        let mut widths: Vec<usize> =
            read_tiff(&path).unwrap().iter().map(|it| it.width()).collect();
        widths.sort();
        assert_eq!(widths, [1, 2, 3, 4, 5, 6, 7, 8]);
    }
    assert_eq!(folder.file_count(), 20);
}
