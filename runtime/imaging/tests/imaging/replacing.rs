//! What replacing a file keeps, writing to descriptors, and appending from many places at once.

use crate::support::*;
use caper_imaging::format::{file, netpbm, tiff};
use std::fs::{self, File};
use std::io::{Read, Write};
use std::os::fd::AsRawFd;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::os::unix::net::UnixStream;
use std::sync::Barrier;

#[test]
fn the_owner_group_and_mode_are_kept_and_a_hard_link_keeps_the_old_image() {
    let folder = Folder::new();
    let (path, link) = (folder.file("a.pbm", "old"), folder.path("link"));
    // Only root may give a file away. For anyone else it stays their own.
    let _ = chown(&path, Some(1234), Some(5678));
    fs::set_permissions(&path, fs::Permissions::from_mode(0o2654)).unwrap();
    fs::hard_link(&path, &link).unwrap();
    let details = || fs::metadata(&path).map(|it| (it.uid(), it.gid(), it.mode())).unwrap();
    let before = details();
    let write = |out: &mut std::io::BufWriter<file::Sink>| {
        assert_eq!(out.get_ref().0.metadata()?.mode() & 0o077, 0, "others can read it too soon");
        Ok(out.write_all(b"new")?)
    };
    file::replace(&path, write).unwrap();
    assert_eq!(details(), before);
    assert_eq!([&path, &link].map(|it| fs::read_to_string(it).unwrap()), ["new", "old"]);
}

#[test]
fn a_descriptor_is_written_at_its_position_under_any_of_its_names() {
    let folder = Folder::new();
    let mut log = File::create(folder.path("log")).unwrap();
    let number = log.as_raw_fd();
    symlink(format!("/dev/fd/{number}"), folder.path("link")).unwrap();
    let directories = ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd", "/dev/./fd/../fd"];
    let names = directories.map(|directory| format!("{directory}/{number}").into());
    for name in names.into_iter().chain([folder.path("link")]) {
        log.write_all(b"text ").unwrap();
        netpbm::write_bitmap(&draw(1, 8, |_, col| col == 1), &name).unwrap();
    }
    assert_eq!(fs::read_to_string(folder.path("log")).unwrap(), "text P4\n8 1\n@".repeat(5));
    assert_eq!(folder.file_count(), 2);
}

#[test]
fn a_socket_that_does_not_block_gets_the_whole_image() {
    let (mut near, far) = UnixStream::pair().unwrap();
    far.set_nonblocking(true).unwrap();
    let writer = std::thread::spawn(move || {
        let name = format!("/dev/fd/{}", far.as_raw_fd());
        netpbm::write_greymap(&caper_imaging::Greymap::new(2000, 2000)?, name.as_ref())
    });
    let received = near.read_to_end(&mut Vec::new()).unwrap();
    writer.join().unwrap().unwrap();
    assert_eq!(received, "P5\n2000 2000\n255\n".len() + 2000 * 2000);
}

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
