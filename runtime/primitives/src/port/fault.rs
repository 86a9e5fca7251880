//! The ways a transfer can fail, and the errors that a program sees for them.

use std::io;

use caper_kernel::error::{Error, ErrorKind};
use caper_kernel::value::Foreign;
use caper_kernel::{exit, heap};

use super::Port;
use crate::text::reason;

pub type Attempt<T> = Result<T, Fault>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// With its `errno`.
    System(i32),
    /// Standard output is a pipe that nobody reads any more.
    Unheard,
    Unencodable(char),
    /// There is no room for more in memory.
    Full,
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Fault {
        Fault::System(error.raw_os_error().unwrap_or(libc::EIO))
    }
}

impl Fault {
    pub fn reason(self) -> String {
        match self {
            Fault::System(code) => reason(&io::Error::from_raw_os_error(code)),
            Fault::Unheard => "broken pipe".into(),
            Fault::Unencodable(c) => format!("its encoding has no U+{:04X}", u32::from(c)),
            Fault::Full => "out of memory".into(),
        }
    }

    /// Ends the program instead if its output is unheard, as in `program | head`.
    #[cold]
    pub(super) fn explain(self, verb: &str, port: Foreign<Port>) -> Error {
        let kind = match self {
            Fault::Unheard => exit::exit(0),
            Fault::System(_) => ErrorKind::File,
            Fault::Unencodable(_) | Fault::Full => ErrorKind::General,
        };
        Error::new(kind, format!("cannot {verb} {}: {}", port.borrow().name, self.reason()), &[])
    }
}

/// Makes room in a buffer that a program can grow without end, as far as the heap's limit.
#[inline]
pub(super) fn reserve<T>(buffer: &mut Vec<T>, more: usize) -> Attempt<()> {
    let fits = more <= buffer.capacity() - buffer.len()
        || heap::could_hold((buffer.len() + more) * size_of::<T>())
            && buffer.try_reserve(more).is_ok();
    if fits { Ok(()) } else { Err(Fault::Full) }
}

/// As [`reserve`], for the buffer that a port keeps. All of its capacity counts as live data, so it
/// stops short of the heap's limit, where a collection would end the run.
pub(super) fn reserve_kept(buffer: &mut Vec<u8>, more: usize) -> Attempt<()> {
    let needed = buffer.len() + more;
    let capacity = heap::share_for_one_owner(needed.max(2 * buffer.capacity()));
    let fits = capacity >= needed && buffer.try_reserve_exact(capacity - buffer.len()).is_ok();
    if fits { Ok(()) } else { Err(Fault::Full) }
}
