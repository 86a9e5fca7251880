//! What replacing or installing a file keeps and changes, and writing to streams.

use std::fs::{self, File, Permissions};
use std::io::{self, Read, Write};
use std::os::fd::AsRawFd;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::os::unix::net::UnixStream;
use std::path::{Path, PathBuf};

use caper_files::{attributes, install, replace};
use tempfile::TempDir;

/// A new directory, and the one file in it, which holds "old".
fn old_file() -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("file");
    fs::write(&path, "old").unwrap();
    (folder, path)
}

fn file_count(folder: &TempDir) -> usize {
    fs::read_dir(folder).unwrap().count()
}

fn text(path: &Path) -> String {
    fs::read_to_string(path).unwrap()
}

fn replace_with(path: &Path, contents: &[u8]) {
    replace(path, |out| out.write_all(contents)).unwrap();
}

#[test]
fn the_owner_group_and_mode_are_kept_and_a_hard_link_keeps_the_old_contents() {
    let (folder, path) = old_file();
    let link = folder.path().join("link");
    // Only root may give a file away. For anyone else it stays their own.
    let _ = chown(&path, Some(1234), Some(5678));
    fs::set_permissions(&path, Permissions::from_mode(0o2654)).unwrap();
    fs::hard_link(&path, &link).unwrap();
    let details = || fs::metadata(&path).map(|it| (it.uid(), it.gid(), it.mode())).unwrap();
    let before = details();
    replace(&path, |out| {
        assert_eq!(out.get_ref().0.metadata()?.mode() & 0o077, 0, "others can read it too soon");
        out.write_all(b"new")
    })
    .unwrap();
    assert_eq!(details(), before);
    assert_eq!([text(&path), text(&link)], ["new", "old"]);
}

#[test]
fn extended_attributes_are_kept_where_the_file_system_has_them() {
    let (_folder, path) = old_file();
    let colour = || {
        let file = File::open(&path).unwrap();
        attributes::get(file.as_raw_fd(), c"user.colour", &mut [0; 16]).map(<[u8]>::to_vec)
    };
    attributes::set(File::open(&path).unwrap().as_raw_fd(), c"user.colour", b"green");
    let before = colour();
    assert!(before.as_ref().is_none_or(|it| it == b"green"));
    replace_with(&path, b"new");
    assert_eq!(colour(), before);
}

#[test]
fn a_failure_leaves_the_old_file_and_no_other() {
    let (folder, path) = old_file();
    let outcome = replace(&path, |out| {
        out.write_all(&[0; 100_000])?;
        Err(io::Error::other("gave up"))
    });
    assert_eq!(outcome.unwrap_err().to_string(), "gave up");
    assert_eq!((text(&path), file_count(&folder)), ("old".into(), 1));
}

#[test]
fn replacing_follows_a_symbolic_link_and_installing_takes_its_place() {
    let (folder, path) = old_file();
    let link = folder.path().join("link");
    symlink("file", &link).unwrap();
    replace_with(&link, b"new");
    assert!(link.is_symlink());
    install(&link, b"built", false).unwrap();
    assert!(!link.is_symlink());
    assert_eq!([text(&path), text(&link)], ["new", "built"]);
    assert_eq!(file_count(&folder), 2);
}

#[test]
fn an_installed_file_takes_nothing_from_the_old_mode() {
    let (_folder, path) = old_file();
    fs::set_permissions(&path, Permissions::from_mode(0o400)).unwrap();
    for (is_executable, mode) in [(true, 0o700), (false, 0o600)] {
        install(&path, b"built", is_executable).unwrap();
        assert_eq!(fs::metadata(&path).unwrap().mode() & 0o700, mode);
    }
}

#[test]
fn a_descriptor_is_written_at_its_position_under_any_of_its_names() {
    let (folder, path) = old_file();
    let mut log = File::create(&path).unwrap();
    let (number, link) = (log.as_raw_fd(), folder.path().join("link"));
    symlink(format!("/dev/fd/{number}"), &link).unwrap();
    let directories = ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd", "/dev/./fd/../fd"];
    let names = directories.map(|directory| format!("{directory}/{number}").into());
    for name in names.into_iter().chain([link]) {
        log.write_all(b"direct ").unwrap();
        replace_with(&name, b"by name ");
    }
    assert_eq!(text(&path), "direct by name ".repeat(5));
    assert_eq!(file_count(&folder), 2);
}

#[test]
fn a_socket_that_does_not_block_gets_every_byte() {
    const LENGTH: usize = 4_000_000;
    let (mut near, far) = UnixStream::pair().unwrap();
    far.set_nonblocking(true).unwrap();
    let writer = std::thread::spawn(move || {
        replace_with(format!("/dev/fd/{}", far.as_raw_fd()).as_ref(), &vec![0; LENGTH]);
    });
    let received = near.read_to_end(&mut Vec::new()).unwrap();
    writer.join().unwrap();
    assert_eq!(received, LENGTH);
}
