//! The one error type: a cause, and the file that it concerns.

use std::path::{Path, PathBuf};
use std::{fmt, io};

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Debug)]
pub struct Error {
    pub file: Option<PathBuf>,
    pub cause: Cause,
}

#[derive(Debug)]
pub enum Cause {
    Io(io::Error),
    Truncated,
    /// The file is damaged, or is not of a kind that the reader takes.
    Format(String),
    /// A header claims more pixels than [`crate::pixel_limit`].
    OverLimit {
        height: u64,
        width: u64,
        limit: u64,
    },
    OutOfMemory,
    Argument(String),
}

impl Error {
    pub(crate) fn format(message: impl Into<String>) -> Error {
        Cause::Format(message.into()).into()
    }

    pub(crate) fn argument(message: impl Into<String>) -> Error {
        Cause::Argument(message.into()).into()
    }
}

/// Runs `work`, and names `path` in an error that names no file yet.
pub(crate) fn concerning<T>(path: &Path, work: impl FnOnce() -> Result<T>) -> Result<T> {
    work().map_err(|Error { file, cause }| Error { file: file.or(Some(path.to_owned())), cause })
}

impl From<Cause> for Error {
    fn from(cause: Cause) -> Error {
        Error { file: None, cause }
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Error {
        match error.kind() {
            io::ErrorKind::UnexpectedEof => Cause::Truncated.into(),
            _ => Cause::Io(error).into(),
        }
    }
}

impl From<std::collections::TryReserveError> for Error {
    fn from(_: std::collections::TryReserveError) -> Error {
        Cause::OutOfMemory.into()
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Cause::Io(error) => f.write_str(&caper_files::reason(error)),
            Cause::Truncated => f.write_str("the file is truncated"),
            Cause::Format(message) | Cause::Argument(message) => f.write_str(message),
            Cause::OverLimit { height, width, limit } => write!(
                f,
                "the image is too large: {height} by {width} is over the limit of {limit} pixels"
            ),
            Cause::OutOfMemory => f.write_str("not enough memory for the image"),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.file {
            Some(file) => write!(f, "{}: {}", file.display(), self.cause),
            None => self.cause.fmt(f),
        }
    }
}

impl std::error::Error for Error {}
