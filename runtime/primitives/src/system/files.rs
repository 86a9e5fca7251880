//! Primitives on files and directories, by name.

use std::{env, fs, io};

use caper_kernel::error::{Error, ErrorKind, Result};
use caper_kernel::heap::Heap;
use caper_kernel::value::Value;

use super::text::{SystemText, from_system};
use crate::text::reason;

primitives! {
    /// Whether anything has this name, following symbolic links.
    "%file-exists?" => Impure fn file_exists(name: SystemText) -> bool {
        name.path().exists()
    }

    /// Whether this is the name of a directory, following symbolic links.
    "%file-directory?" => Impure fn is_directory(name: SystemText) -> bool {
        name.path().is_dir()
    }

    /// The size of a file in bytes.
    "%file-size" => Impure fn file_size(name: SystemText) -> Result<usize> {
        let details = name.path().metadata().map_err(|error| name.error("examine", &error))?;
        Ok(details.len() as usize)
    }

    /// Deletes a file.
    "%delete-file" => Impure fn delete_file(name: SystemText) -> Result<()> {
        fs::remove_file(name.path()).map_err(|error| name.error("delete", &error))
    }

    /// Gives a file another name, replacing any file that has it.
    "%rename-file" => Impure fn rename_file(old: SystemText, new: SystemText) -> Result<()> {
        fs::rename(old.path(), new.path())
            .map_err(|error| old.error_in_moving("rename", new, &error))
    }

    /// Makes a directory.
    "%create-directory" => Impure fn create_directory(name: SystemText) -> Result<()> {
        fs::create_dir(name.path()).map_err(|error| name.error("create", &error))
    }

    /// Deletes an empty directory.
    "%delete-directory" => Impure fn delete_directory(name: SystemText) -> Result<()> {
        fs::remove_dir(name.path()).map_err(|error| name.error("delete", &error))
    }

    /// The sorted list of the names in a directory, with or without those that start with a dot.
    "%directory-files" => Impure
    fn directory_files<'h>(heap: Heap<'h>, name: SystemText, hidden: bool) -> Result<Value<'h>> {
        let mut names: Vec<_> = fs::read_dir(name.path())
            .and_then(|entries| entries.map(|entry| Ok(entry?.file_name())).collect())
            .map_err(|error: io::Error| name.error("list", &error))?;
        names.retain(|name| hidden || !name.as_encoded_bytes().starts_with(b"."));
        names.sort_unstable();
        Ok(Value::list(
            heap,
            names.iter().map(|name| from_system(heap, name)).collect::<Result<Vec<_>>>()?,
        ))
    }

    /// The directory that relative names start from.
    "%working-directory" => Impure fn working_directory(heap: Heap) -> Result<Value> {
        let path = env::current_dir().map_err(|error| {
            let message = format!("cannot find the directory: {}", reason(&error));
            Error::new(ErrorKind::File, message, &[])
        })?;
        from_system(heap, path.as_os_str())
    }

    /// Changes the directory that relative names start from.
    "%set-working-directory!" => Impure fn set_working_directory(name: SystemText) -> Result<()> {
        env::set_current_dir(name.path()).map_err(|error| name.error("enter", &error))
    }
}
