//! Strings to and from the system's names, arguments and variables, which are bytes.

use std::ffi::{OsStr, OsString};
use std::io;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::{Path, PathBuf};

use caper_abi::types::Types;
use caper_kernel::error::{Error, ErrorKind, Result};
use caper_kernel::heap::Heap;
use caper_kernel::value::{Str, Value};
use caper_syntax::windows_1252;

use super::process;
use crate::printer::write_to_string;
use crate::text::encoding::Encoding;
use crate::text::{reason, stray_bytes};

/// The system gets the same bytes back from the result.
pub fn from_system<'h>(heap: Heap<'h>, text: &OsStr) -> Result<Value<'h>> {
    let text = match Encoding::external() {
        Encoding::Utf8 => stray_bytes::decode(text.as_bytes()),
        other => other.decode_all(text.as_bytes()),
    };
    Str::new(heap, &text).map(Value::from)
}

/// A string that is to be handed to the system.
#[derive(Clone, Copy)]
pub struct SystemText<'h>(Str<'h>);

/// A string that names a file.
pub struct FileName(PathBuf);

/// A string that is to be shown to a person, as in a window.
pub struct Caption(pub String);

arguments! {
    SystemText<'h>: Types::STRING, "a string", |value| value.cast().map(SystemText);
    FileName: Types::STRING, "a string", |value| Some(FileName(value.cast::<SystemText>()?.path()));
    Caption: Types::STRING, "a string", |value| Some(Caption(value.cast::<SystemText>()?.readable()));
}

impl AsRef<Path> for FileName {
    fn as_ref(&self) -> &Path {
        &self.0
    }
}

/// The name as Windows-1252 spells it, if it can.
fn in_windows_1252(name: &OsStr) -> Option<OsString> {
    let byte_for = |character| (0..=u8::MAX).find(|&byte| windows_1252(byte) == character);
    name.to_str()?.chars().map(byte_for).collect::<Option<_>>().map(OsString::from_vec)
}

impl SystemText<'_> {
    pub fn to_system(self) -> OsString {
        OsString::from_vec(
            self.in_latin_1().unwrap_or_else(|| stray_bytes::encode(&self.0.chars())),
        )
    }

    /// The bytes of a file that holds this text.
    pub fn to_contents(self) -> Vec<u8> {
        self.in_latin_1().unwrap_or_else(|| self.readable().into_bytes())
    }

    fn readable(self) -> String {
        self.0.chars().iter().copied().map(stray_bytes::readable).collect()
    }

    /// `None` unless Latin-1 is wanted, and has all of the characters.
    fn in_latin_1(self) -> Option<Vec<u8>> {
        let characters = self.0.chars();
        let bytes = characters.iter().map(|&character| character.try_into().ok());
        (Encoding::external() == Encoding::Latin1).then(|| bytes.collect()).flatten()
    }

    /// A name that came from a port or from source text may have been read as Windows-1252. So
    /// where a part of it does not exist, this tries that spelling too.
    pub fn path(self) -> PathBuf {
        let name = self.to_system();
        let exists = |path: &Path| path.symlink_metadata().is_ok();
        if name.is_ascii() || exists(name.as_ref()) || process::words().contains(&name) {
            return name.into();
        }
        let mut path = OsString::new();
        for part in name.as_bytes().split_inclusive(|&byte| byte == b'/').map(OsStr::from_bytes) {
            let is_there = |part: &OsStr| exists(&Path::new(&path).join(part));
            let older = in_windows_1252(part).filter(|older| !is_there(part) && is_there(older));
            path.push(older.as_deref().unwrap_or(part));
        }
        path.into()
    }

    pub fn quoted(self) -> String {
        write_to_string(self.0.into())
    }

    #[cold]
    pub fn error(self, verb: &str, error: &io::Error) -> Error {
        let message = format!("cannot {verb} ({}):", reason(error));
        Error::new(ErrorKind::File, message, &[self.0.into()])
    }

    /// The system does not say which name it objects to, so this gives both unless the file is
    /// missing.
    #[cold]
    pub fn error_in_moving(self, verb: &str, to: SystemText, error: &io::Error) -> Error {
        match self.path().symlink_metadata() {
            Ok(_) => to.error(&format!("{verb} {} to a new name", self.quoted()), error),
            Err(error) => self.error(verb, &error),
        }
    }
}
