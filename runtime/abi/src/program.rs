//! The tables that describe a compiled program to the runtime.

use crate::word::Word;

/// The root of the tables. Addresses are `usize`, since only the runtime follows them.
#[repr(C)]
pub struct Descriptor {
    /// The code of the top level, which takes no arguments and never returns.
    pub entry: usize,
    /// [`Procedure`]s, in order of address.
    pub procedures: Table,
    /// [`Site`]s.
    pub sites: Table,
    /// [`Origin`]s.
    pub origins: Table,
    /// `u32`s: for each set of stack slots, how many are listed, the start and the end of a run of
    /// others, and then the list.
    pub slot_sets: Table,
    /// Bytes: for each [`Text`], a little-endian `u32` length and then UTF-8.
    pub texts: Table,
    /// The [`Text`] of each symbol that the program mentions.
    pub symbols: Table,
    /// Words: the global variables.
    pub globals: Table,
    /// Words: the literal objects, laid out as in the heap.
    pub literals: Table,
    /// A vector with a vector of symbols for each record type definition: its name, then its fields.
    pub record_definitions: Word,
    /// The most arguments that any call passes.
    pub most_arguments: usize,
    /// 1 if text ports use Latin-1, and not UTF-8.
    pub latin_1: usize,
    /// 1 if `read` folds case.
    pub folds_case: usize,
    /// The N of the x86-64-vN whose instructions the code may use.
    pub processor_level: usize,
}

#[repr(C)]
#[derive(Clone, Copy)]
pub struct Table {
    pub address: usize,
    pub length: usize,
}

/// An offset in [`Descriptor::texts`].
pub type Text = u32;
pub const NO_TEXT: Text = 0;

#[repr(C)]
pub struct Procedure {
    pub code: usize,
    /// Its sites end where the next procedure's begin.
    pub first_site: u32,
    pub name: Text,
    /// 1 if a built-in library defines it.
    pub built_in: u32,
    pub code_size: u32,
}

/// A call instruction, which a frame on the stack is known by.
#[repr(C)]
pub struct Site {
    /// Of the return address, from the start of the procedure.
    pub offset: u32,
    /// Where in [`Descriptor::slot_sets`] to find the slots that hold values during the call.
    /// Slot 0 is the word above the return address.
    pub live_slots: u32,
    pub origin: u32,
    /// If the call reports a failed check, which [`Failure`] it is.
    pub failure: u32,
    pub detail: Text,
}

/// Where code came from. Entry 0 of the table says nothing.
#[repr(C)]
pub struct Origin {
    /// Absent in the built-in libraries, whose errors are reported at their callers.
    pub file: Text,
    pub line: u32,
    pub column: u32,
    /// The [`Blame`](crate::blame::Blame) for an error here.
    pub culprit: Text,
    pub is_public: u32,
    /// What a call here has [`Named`](crate::blame::Named).
    pub operator: Text,
    pub first_operand: Text,
    /// The procedure that the code was written in.
    pub within: Text,
    /// The origin of the call that this code was inlined at, or 0.
    pub inlined_at: u32,
}

/// What a failed check means by its two values and its site's detail.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u32)]
pub enum Failure {
    /// The first value is not what the detail describes.
    Expected = 1,
    /// The first value is not an index below the second.
    Index,
    /// The first value counts the arguments given, and the detail says how many are taken.
    ArgumentCount,
    /// The first value is a result with other than the number of values that the second gives.
    ValueCount,
    /// Nothing defines the variable that the detail names.
    Unbound,
    /// The definition of the variable that the detail names has not run yet.
    Uninitialised,
}

impl Failure {
    pub fn from_code(code: u32) -> Option<Failure> {
        use Failure::*;
        [Expected, Index, ArgumentCount, ValueCount, Unbound, Uninitialised]
            .into_iter()
            .find(|&failure| failure as u32 == code)
    }
}
