//! Scheme source text to core trees: the reader, the hygienic expander and the library system.
//!
//! The compiler calls [`expand_program`]. An interpreter keeps an [`Expander`], and gives it a
//! [`Unit`] at a time. The `read` procedure uses the [`Reader`] alone. See [`limits`] for the stack
//! that expansion needs.
//!
//! The modules are listed below in floors. Each uses only its own floor and those listed before it.

// Data, and the reading of text.
mod bundle;
mod constant;
mod core_form;
mod decode;
mod diagnostic;
mod dialect;
pub mod documentation;
mod known;
pub mod limits;
mod near_names;
mod other_schemes;
mod parse;
mod print;
mod reader;
mod source;
mod symbol;
mod syntax;
pub mod tree;

// The expander's records. Each is one type, which knows nothing of the expander.
mod bindings;
mod files;
mod libraries;
mod report;
mod syntax_rules;

// The expander.
mod expand;

// What is built on it.
mod dialects;
mod link;

// The ways in.
mod interactive;
mod manual;
mod program;

pub use bindings::EnvironmentId;
pub use bundle::{Access, Bundle, CompiledVariable};
pub use constant::Constant;
pub use decode::{decode_source, windows_1252};
pub use diagnostic::{Diagnostic, Severity};
pub use dialect::Dialect;
pub use expand::{Evaluator, Expander, Options};
pub use files::{read_source, system_reason};
pub use interactive::{BoundName, Expanded, Unit};
pub use known::{OPEN_CODED, is_public_primitive};
pub use libraries::is_public_library;
pub use link::{Expansion, Failure};
pub use manual::{Export, LibraryManual, manual};
pub use parse::{brackets, language_folds_case};
pub use program::{expand_built_ins, expand_interpreter, expand_program, expand_text};
pub use reader::{
    Atom, CHARACTER_NAMES, CharSource, DatumBuilder, FirstForm, ReadError, ReadErrorKind, Reader,
    Slot, TextSource, character_name, first_form, pass_form, symbol_needs_bars,
};
pub use source::{FileId, Location, Sources, Span};
pub use symbol::Symbol;
