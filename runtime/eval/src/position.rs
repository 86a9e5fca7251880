//! The source positions of interpreted code, which can be read without entering the expander.

use std::cell::RefCell;

use caper_kernel::value::{Record, Value};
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
pub fn fields(span: Span) -> [Value; 3] {
    [span.file.0, span.start, span.end].map(|number| (number as usize).into())
}

pub fn span_of(record: Record) -> Span {
    let fields: &[Value; 3] = record.fields().last_chunk().expect("the record has a span");
    let [file, start, end] = fields.map(|field| field.as_fixnum().unwrap_or_default() as u32);
    Span { file: FileId(file), start, end }
}

pub fn is_built_in(record: Record) -> bool {
    with_sources(|sources| sources.is_built_in(span_of(record)))
}

/// The text that a record's span covers, if it is the user's.
pub fn text(record: Record) -> Option<String> {
    let span = span_of(record);
    with_sources(|sources| sources.is_users(span).then(|| sources.text(span).into()))
}
