//! The source positions of interpreted code.
//!
//! The expander owns the source files, but it runs on a stack of its own and may be in the middle
//! of a job when an error needs a position. So this keeps a copy of its list of files.

use std::cell::RefCell;

use caper_kernel::value::{Elements, Value};
use caper_syntax::{FileId, Sources, Span};

thread_local! {
    static SOURCES: RefCell<Sources> = RefCell::default();
}

/// Makes the expander's files known.
pub fn catch_up(sources: &Sources) {
    SOURCES.with_borrow_mut(|known| known.catch_up(sources));
}

pub fn with_sources<T>(action: impl FnOnce(&Sources) -> T) -> T {
    SOURCES.with_borrow(action)
}

/// A span, as the last three fields of a record.
pub fn fields(span: Span) -> [Value<'static>; 3] {
    [span.file.0, span.start, span.end].map(|number| (number as usize).into())
}

pub fn span_of(record: Elements) -> Span {
    let number = |from_end| record.at(record.len() - from_end).as_fixnum().unwrap_or_default();
    let [file, start, end] = [3, 2, 1].map(|from_end| number(from_end) as u32);
    Span { file: FileId(file), start, end }
}

pub fn is_built_in(record: Elements) -> bool {
    with_sources(|sources| sources.is_built_in(span_of(record)))
}

/// The text that a record's span covers, if it is the user's.
pub fn text(record: Elements) -> Option<String> {
    let span = span_of(record);
    with_sources(|sources| sources.is_users(span).then(|| sources.text(span).into()))
}
