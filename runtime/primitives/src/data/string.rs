//! Makes, copies and compares strings, and converts them to and from symbols.

use std::cell::RefCell;

use caper_kernel::error::Result;
use caper_kernel::heap::Heap;
use caper_kernel::primitive::argument;
use caper_kernel::symbol::Symbol;
use caper_kernel::value::{Str, Value, Vector};

use super::list;
use super::range::{destination, new_length, part, range, vector_part};

thread_local! {
    /// Kept between calls, so that finding a symbol allocates nothing.
    static SYMBOL_NAME: RefCell<String> = const { RefCell::new(String::new()) };
}

#[inline]
fn collect<'h, 'a>(
    heap: Heap<'h>,
    characters: impl ExactSizeIterator<Item = Value<'a>>,
) -> Result<Str<'h>> {
    Str::build(heap, characters.len(), |slots| {
        for (slot, character) in slots.iter_mut().zip(characters) {
            *slot = argument(character)?;
        }
        Ok(())
    })
}

primitives! {
    /// A string of a length, with every character the same.
    "%make-string" => Impure
    fn make_string<'h>(heap: Heap<'h>, length: Value, fill: char) -> Result<Str<'h>> {
        Str::filled(heap, new_length(length)?, fill)
    }

    /// A string of the characters in a list.
    "%list->string" => Impure
    fn list_to_string<'h>(heap: Heap<'h>, list: Value) -> Result<Str<'h>> {
        collect(heap, list::elements(list)?)
    }

    /// A string of the characters in a part of a vector.
    "%vector->string" => Impure fn vector_to_string<'h>(
        heap: Heap<'h>, vector: Vector, start: Value, end: Value
    ) -> Result<Str<'h>> {
        collect(heap, vector_part(vector, start, end)?.iter())
    }

    /// A vector of the characters in a part of a string.
    "%string->vector" => Impure fn string_to_vector<'h>(
        heap: Heap<'h>, string: Str, start: Value, end: Value
    ) -> Result<Vector<'h>> {
        let characters = string.chars();
        Vector::collect(heap, part(&characters, start, end)?.iter().copied().map(Value::from))
    }

    /// A new string of the characters from start up to end.
    "%substring" => Impure
    fn substring<'h>(heap: Heap<'h>, string: Str, start: Value, end: Value) -> Result<Str<'h>> {
        Str::concatenate(heap, &[part(&string.chars(), start, end)?])
    }

    /// Copies a part of one string to a position in another, or in the same one.
    "%string-copy!" => Impure
    fn string_copy_into(to: Str, at: Value, from: Str, start: Value, end: Value) -> Result<()> {
        let range = range(start, end, from.len())?;
        to.copy_from(destination(at, range.len(), to.len())?, from, range);
        Ok(())
    }

    /// Stores a character in each position from start up to end.
    "%string-fill!" => Impure
    fn string_fill(string: Str, fill: char, start: Value, end: Value) -> Result<()> {
        string.fill(range(start, end, string.len())?, fill);
        Ok(())
    }

    /// A new string of the characters of two others.
    "%string-append" => Impure
    fn string_append<'h>(heap: Heap<'h>, first: Str, second: Str) -> Result<Str<'h>> {
        Str::concatenate(heap, &[&first.chars(), &second.chars()])
    }

    /// A new string of the characters of three others.
    "%string-append-three" => Impure fn string_append_three<'h>(
        heap: Heap<'h>, first: Str, second: Str, third: Str
    ) -> Result<Str<'h>> {
        Str::concatenate(heap, &[&first.chars(), &second.chars(), &third.chars()])
    }

    /// A new string of the characters of a list of strings.
    "%string-concatenate" => Impure
    fn string_concatenate<'h>(heap: Heap<'h>, strings: Value) -> Result<Str<'h>> {
        let parts = list::elements(strings)?.map(argument::<Str>);
        let length = parts.clone().map(|part| Ok(part?.len())).sum::<Result<usize>>()?;
        let whole = Str::filled(heap, length, '\0')?;
        let mut at = 0;
        for part in parts.flatten() {
            whole.copy_from(at, part, 0..part.len());
            at += part.len();
        }
        Ok(whole)
    }

    /// Whether two strings have the same characters.
    "%string=?" => Pure fn strings_are_equal(first: Str, second: Str) -> bool {
        *first.chars() == *second.chars()
    }

    /// -1, 0 or 1, as the first string comes before, with or after the second by code points.
    "%string-compare" => Pure fn string_compare(first: Str, second: Str) -> i32 {
        first.chars().cmp(&second.chars()) as i32
    }

    /// The symbol with a name.
    "%string->symbol" => Pure fn string_to_symbol(name: Str) -> Symbol {
        SYMBOL_NAME.with_borrow_mut(|text| {
            text.clear();
            text.extend(name.chars().iter());
            Symbol::intern(text)
        })
    }

    /// A symbol that is unlike any other, whatever its name.
    "%uninterned-symbol" => Impure fn uninterned_symbol(name: String) -> Symbol {
        Symbol::uninterned(&name)
    }

    /// A new string of a symbol's name.
    "%symbol->string" => Impure fn symbol_to_string(heap: Heap, symbol: Symbol) -> Result<Str> {
        Str::new(heap, symbol.name())
    }
}
