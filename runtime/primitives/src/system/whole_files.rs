//! Primitives that write, copy and move whole files, all at once or not at all, and examine them.

use std::fs::{self, File, OpenOptions};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, BufWriter, Write};
use std::os::unix::fs::{MetadataExt, OpenOptionsExt};
use std::path::{self, Path, PathBuf};

use caper_files::Sink;
use caper_kernel::error::{Error, ErrorKind, Result};
use caper_kernel::exit;
use caper_kernel::heap::Heap;
use caper_kernel::value::Value;

use super::text::{SystemText, from_system};
use crate::port;

/// Runs `write` after any text that is waiting, since `name` may lead where a port does.
pub fn writing<T, E>(
    name: impl AsRef<Path>,
    write: impl FnOnce(&Path) -> std::result::Result<T, E>,
) -> std::result::Result<T, E> {
    port::flush_all();
    let path = name.as_ref();
    // A signal waits for a file, so that no temporary one is left. A pipe might keep it waiting.
    let is_stream = path.metadata().is_ok_and(|it| !it.is_file());
    let outcome = if is_stream { write(path) } else { exit::postponed(|| write(path)) };
    outcome.inspect_err(|_| {
        // As with text, a program whose output is no longer wanted ends quietly.
        if caper_files::is_unheard_standard_output(path) {
            exit::exit(0);
        }
    })
}

fn replace(
    name: SystemText,
    write: impl FnOnce(&mut BufWriter<Sink>) -> io::Result<()>,
) -> Result<()> {
    let path = name.path();
    writing(&path, |path| caper_files::replace(path, write)).map_err(|error| {
        let message = format!("{}: {}", path.display(), caper_files::reason(&error));
        Error::new(ErrorKind::File, message, &[])
    })
}

fn copy(from: SystemText, to: SystemText) -> Result<()> {
    port::flush_all();
    let opened = File::open(from.path()).and_then(|file| match file.metadata()? {
        details if details.is_dir() => Err(io::Error::from_raw_os_error(libc::EISDIR)),
        details => Ok((file, details.permissions())),
    });
    let (mut source, permissions) = opened.map_err(|error| from.error("open", &error))?;
    let is_new = !to.path().exists();
    replace(to, |out| {
        if is_new {
            // Some file systems have no permissions to copy.
            let _ = out.get_ref().0.set_permissions(permissions);
        }
        io::copy(&mut source, out).map(drop)
    })
}

/// A file that does not exist yet has the name that it will have when it does.
fn canonical(path: &Path) -> io::Result<PathBuf> {
    let path = path::absolute(path)?;
    let in_directory = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    Ok(path.canonicalize().ok().or_else(in_directory).unwrap_or(path))
}

primitives! {
    /// Gives a file new text. If that fails, it keeps the old.
    "%replace-file" => Impure fn replace_file(name: SystemText, text: SystemText) -> Result<()> {
        let contents = text.to_contents();
        replace(name, |out| out.write_all(&contents))
    }

    /// Copies a file. If that fails, the destination is left as it was.
    "%copy-file" => Impure fn copy_file(from: SystemText, to: SystemText) -> Result<()> {
        copy(from, to)
    }

    /// Renames a file, or copies and deletes it if the new name is on another device.
    "%move-file" => Impure fn move_file(from: SystemText, to: SystemText) -> Result<()> {
        match fs::rename(from.path(), to.path()) {
            Err(error) if error.kind() == io::ErrorKind::CrossesDevices => {
                copy(from, to)?;
                fs::remove_file(from.path()).map_err(|error| from.error("delete", &error))
            }
            outcome => outcome.map_err(|error| from.error_in_moving("move", to, &error)),
        }
    }

    /// Whether the user may write to a file or in a directory, which must exist.
    "%file-writable?" => Impure fn is_writable(name: SystemText) -> Result<bool> {
        let details = name.path().metadata().map_err(|error| name.error("examine", &error))?;
        // A file with no name tests a directory, and a pipe with no reader must not block.
        let flags = if details.is_dir() { libc::O_TMPFILE } else { libc::O_NONBLOCK };
        let opened = OpenOptions::new().write(true).custom_flags(flags).open(name.path());
        Ok(opened.err().is_none_or(|error| {
            matches!(error.raw_os_error(), Some(libc::ENXIO | libc::EOPNOTSUPP))
        }))
    }

    /// When a file was last modified, read and changed in status, in seconds since the start of
    /// 1970.
    "%file-times" => Impure
    fn file_times<'h>(heap: Heap<'h>, name: SystemText) -> Result<Value<'h>> {
        let it = name.path().metadata().map_err(|error| name.error("examine", &error))?;
        let times = [
            (it.mtime(), it.mtime_nsec()),
            (it.atime(), it.atime_nsec()),
            (it.ctime(), it.ctime_nsec()),
        ];
        Ok(Value::list(
            heap,
            times.map(|(whole, nanos)| Value::flonum(heap, whole as f64 + nanos as f64 / 1e9)),
        ))
    }

    /// The full name of a file, with no links or dots in it.
    "%canonical-path" => Impure
    fn canonical_path<'h>(heap: Heap<'h>, name: SystemText) -> Result<Value<'h>> {
        from_system(
            heap,
            canonical(&name.path()).map_err(|error| name.error("find", &error))?.as_os_str(),
        )
    }

    /// A name in the directory for temporary files that nobody could guess.
    "%temporary-name" => Impure fn temporary_name(heap: Heap) -> Result<Value> {
        let name = format!("caper-{:016x}", RandomState::new().hash_one(std::process::id()));
        from_system(heap, std::env::temp_dir().join(name).as_os_str())
    }
}
