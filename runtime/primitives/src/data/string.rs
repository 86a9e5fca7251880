//! Makes, copies and compares strings, and converts them to and from symbols.

use std::cell::RefCell;

use caper_kernel::error::Result;
use caper_kernel::primitive::argument;
use caper_kernel::symbol::Symbol;
use caper_kernel::value::{Str, Value, Vector};

use super::list;
use super::range::{destination, new_length, part, range};

thread_local! {
    /// Kept between calls, so that finding a symbol allocates nothing.
    static SYMBOL_NAME: RefCell<String> = const { RefCell::new(String::new()) };
}

#[inline]
fn collect(characters: impl ExactSizeIterator<Item = Value>) -> Result<Str> {
    let mut string = Str::filled(characters.len(), '\0')?;
    for (slot, character) in string.chars_mut().iter_mut().zip(characters) {
        *slot = argument(character)?;
    }
    Ok(string)
}

primitives! {
    /// A string of a length, with every character the same.
    "%make-string" => Impure fn make_string(length: Value, fill: char) -> Result<Str> {
        Str::filled(new_length(length)?, fill)
    }

    /// A string of the characters in a list.
    "%list->string" => Impure fn list_to_string(list: Value) -> Result<Str> {
        collect(list::elements(list)?)
    }

    /// A string of the characters in a part of a vector.
    "%vector->string" => Impure
    fn vector_to_string(vector: Vector, start: Value, end: Value) -> Result<Str> {
        collect(part(vector.elements(), start, end)?.iter().copied())
    }

    /// A vector of the characters in a part of a string.
    "%string->vector" => Impure
    fn string_to_vector(string: Str, start: Value, end: Value) -> Result<Vector> {
        Vector::collect(part(string.chars(), start, end)?.iter().map(|&character| character.into()))
    }

    /// A new string of the characters from start up to end.
    "%substring" => Impure fn substring(string: Str, start: Value, end: Value) -> Result<Str> {
        Str::concatenate(&[part(string.chars(), start, end)?])
    }

    /// Copies a part of one string to a position in another, or in the same one.
    "%string-copy!" => Impure
    fn string_copy_into(to: Str, at: Value, from: Str, start: Value, end: Value) -> Result<()> {
        let range = range(start, end, from.chars().len())?;
        to.copy_from(destination(at, range.len(), to.chars().len())?, from, range);
        Ok(())
    }

    /// Stores a character in each position from start up to end.
    "%string-fill!" => Impure
    fn string_fill(string: Str, fill: char, start: Value, end: Value) -> Result<()> {
        let mut string = string;
        let range = range(start, end, string.chars().len())?;
        string.chars_mut()[range].fill(fill);
        Ok(())
    }

    /// A new string of the characters of two others.
    "%string-append" => Impure fn string_append(first: Str, second: Str) -> Result<Str> {
        Str::concatenate(&[first.chars(), second.chars()])
    }

    /// A new string of the characters of three others.
    "%string-append-three" => Impure
    fn string_append_three(first: Str, second: Str, third: Str) -> Result<Str> {
        Str::concatenate(&[first.chars(), second.chars(), third.chars()])
    }

    /// A new string of the characters of a list of strings.
    "%string-concatenate" => Impure fn string_concatenate(strings: Value) -> Result<Str> {
        let parts = list::elements(strings)?.map(argument::<Str>);
        let length = parts.clone().map(|part| Ok(part?.chars().len())).sum::<Result<usize>>()?;
        let whole = Str::filled(length, '\0')?;
        let mut at = 0;
        for part in parts.flatten() {
            whole.copy_from(at, part, 0..part.chars().len());
            at += part.chars().len();
        }
        Ok(whole)
    }

    /// Whether two strings have the same characters.
    "%string=?" => Pure fn strings_are_equal(first: Str, second: Str) -> bool {
        first.chars() == second.chars()
    }

    /// -1, 0 or 1, as the first string comes before, with or after the second by code points.
    "%string-compare" => Pure fn string_compare(first: Str, second: Str) -> i32 {
        first.chars().cmp(second.chars()) as i32
    }

    /// The symbol with a name.
    "%string->symbol" => Pure fn string_to_symbol(name: Str) -> Symbol {
        SYMBOL_NAME.with_borrow_mut(|text| {
            text.clear();
            text.extend(name.chars());
            Symbol::intern(text)
        })
    }

    /// A symbol that is unlike any other, whatever its name.
    "%uninterned-symbol" => Impure fn uninterned_symbol(name: String) -> Symbol {
        Symbol::uninterned(&name)
    }

    /// A new string of a symbol's name.
    "%symbol->string" => Impure fn symbol_to_string(symbol: Symbol) -> Result<Str> {
        Str::new(symbol.name())
    }
}
