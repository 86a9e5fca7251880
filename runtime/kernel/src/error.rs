//! The errors that primitives return, which become Scheme error objects.

use crate::value::{Root, Value};

pub type Result<T> = std::result::Result<T, Error>;

/// Boxed, so that a `Result<Value>` is returned in registers.
pub struct Error(pub(crate) Box<Details>);

pub(crate) struct Details {
    pub kind: ErrorKind,
    pub message: String,
    pub irritants: Vec<Root>,
}

/// What `file-error?` and `read-error?` ask about.
#[derive(Clone, Copy)]
pub enum ErrorKind {
    General,
    File,
    Read,
    /// The user closed the program's window. If nothing handles it, the run ends quietly.
    Quit,
}

impl Error {
    /// The name of the procedure that the program called is put before `message`, and the
    /// irritants are written after it.
    #[cold]
    pub fn new(kind: ErrorKind, message: impl Into<String>, irritants: &[Value]) -> Error {
        Error::rooting(kind, message.into(), irritants)
    }

    /// The irritants are rooted, so an error has no lifetime, and may be kept.
    fn rooting(kind: ErrorKind, message: String, irritants: &[Value]) -> Error {
        let irritants = irritants.iter().copied().map(Root::new).collect();
        Error(Box::new(Details { kind, message, irritants }))
    }

    pub fn into_message(self) -> String {
        self.0.message
    }

    #[cold]
    pub fn general(message: impl Into<String>, irritants: &[Value]) -> Error {
        Error::new(ErrorKind::General, message, irritants)
    }

    /// `description` is a noun phrase, such as "a pair".
    #[cold]
    pub fn expected(description: &str, given: Value) -> Error {
        Error::general(format!("expected {description}, but got"), &[given])
    }

    #[cold]
    pub fn too_long(length: Value) -> Error {
        Error::general("out of memory for an object of length", &[length])
    }

    #[cold]
    pub fn index(given: Value, length: usize) -> Error {
        Error::expected(&format!("an index below {length}"), given)
    }
}
