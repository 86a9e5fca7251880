//! Prints the values that have no parts to label.

use caper_kernel::symbol::Symbol;
use caper_kernel::value::{Procedure, Value, View};
use caper_number::Number;
use caper_syntax::{character_name, symbol_needs_bars};

use super::Style;
use super::insides::operation_name;
use crate::port::{Attempt, Output};

/// The digits of a number larger than this take too long to find for an excerpt.
const EXCERPT_LIMBS: usize = 1000;

#[inline]
pub fn print(atom: View, style: Style, output: &mut Output) -> Attempt<()> {
    let as_is = style == Style::Display;
    match atom {
        View::Fixnum(integer) => print_integer(integer, output),
        View::String(text) if as_is => output.put_chars(&text.chars()),
        View::String(text) => print_quoted(&text.chars(), '"', output),
        View::Symbol(symbol) => match symbol.name() {
            name if as_is || is_plain_word(name) || !symbol_needs_bars(name) => {
                output.put_str(name)
            }
            name => print_quoted(&name.chars().collect::<Vec<_>>(), '|', output),
        },
        View::Character(character) if as_is => output.put_char(character),
        View::Character(character) => print_character(character, output),
        View::Boolean(truth) => output.put_bytes(if truth { b"#t" } else { b"#f" }),
        View::Null => output.put_bytes(b"()"),
        rare => print_rare(rare, style, output),
    }
}

fn print_rare(atom: View, style: Style, output: &mut Output) -> Attempt<()> {
    match atom {
        View::Flonum(number) => write!(output, "{}", Number::Real(number)),
        View::Bignum(number) => print_number(number.into(), style, output),
        View::Ratio(number) => print_number(number.into(), style, output),
        View::Complex(number) => print_number(number.into(), style, output),
        View::Bytevector(bytes) => {
            output.put_bytes(b"#u8(")?;
            for (index, &byte) in bytes.bytes().iter().enumerate() {
                if index > 0 {
                    output.put_byte(b' ')?;
                }
                print_integer(byte.into(), output)?;
            }
            output.put_byte(b')')
        }
        View::Procedure(procedure) => print_procedure(procedure, output),
        View::RecordType(name) => write!(output, "#<record-type {}>", type_name(name)),
        View::Foreign(object) => write!(output, "#<{}>", object.label()),
        View::Values(values) => write!(output, "#<{} values>", values.elements().len()),
        View::Unspecified => output.put_bytes(b"#<unspecified>"),
        View::Eof => output.put_bytes(b"#<eof>"),
        _ => output.put_bytes(b"#<object>"),
    }
}

/// Without the angle brackets that such names often have.
pub fn type_name(name: Symbol) -> &'static str {
    let name = name.name();
    name.strip_prefix('<').and_then(|inner| inner.strip_suffix('>')).unwrap_or(name)
}

fn print_procedure(procedure: Procedure, output: &mut Output) -> Attempt<()> {
    if let Some(name) = operation_name(procedure) {
        return match name.cast::<Symbol>() {
            Some(name) => write!(output, "#<operation {}>", name.name()),
            None => output.put_bytes(b"#<operation>"),
        };
    }
    let kind = if procedure.is_built_in() { "primitive" } else { "compound" };
    match procedure.name() {
        Some(name) => write!(output, "#<{kind}-procedure {name}>"),
        None => write!(output, "#<{kind}-procedure>"),
    }
}

#[inline(always)]
fn print_integer(integer: i64, output: &mut Output) -> Attempt<()> {
    let mut text = [b'-'; 20];
    let mut start = text.len();
    let mut rest = integer.unsigned_abs();
    loop {
        start -= 1;
        text[start] = b'0' + (rest % 10) as u8;
        rest /= 10;
        if rest == 0 {
            return output.put_bytes(&text[start - usize::from(integer < 0)..]);
        }
    }
}

fn print_number(number: Value, style: Style, output: &mut Output) -> Attempt<()> {
    if style == Style::Excerpt && limb_count(number) > EXCERPT_LIMBS {
        return write!(output, "#<number of about {} bits>", limb_count(number) * 64);
    }
    number.cast::<Number>().map_or(Ok(()), |number| write!(output, "{number}"))
}

fn limb_count(number: Value) -> usize {
    match number.view() {
        View::Bignum(integer) => integer.limbs().len(),
        View::Ratio(ratio) => limb_count(ratio.numerator()) + limb_count(ratio.denominator()),
        View::Complex(number) => limb_count(number.real()) + limb_count(number.imaginary()),
        _ => 0,
    }
}

/// A quick test that most symbols pass, and none that needs bars.
#[inline]
fn is_plain_word(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'<'..=b'Z' | b'-'..=b':' | b'!'))
}

/// Whether a reader of the output could not see the character, or tell it from a space.
#[inline]
fn is_invisible(character: char) -> bool {
    character.is_control()
        || !character.is_ascii()
            && (character.is_whitespace() || matches!(character, '\u{200B}' | '\u{FEFF}'))
}

fn print_character(character: char, output: &mut Output) -> Attempt<()> {
    output.put_bytes(b"#\\")?;
    match character_name(character) {
        Some(name) => output.put_str(name),
        None if is_invisible(character) => write!(output, "x{:x}", u32::from(character)),
        None => output.put_char(character),
    }
}

fn print_quoted(text: &[char], quote: char, output: &mut Output) -> Attempt<()> {
    output.put_char(quote)?;
    for &character in text {
        match character {
            _ if character == quote || character == '\\' => {
                output.put_bytes(&[b'\\', character as u8])
            }
            ' '..='~' => output.put_byte(character as u8),
            '\x07' => output.put_bytes(b"\\a"),
            '\x08' => output.put_bytes(b"\\b"),
            '\t' => output.put_bytes(b"\\t"),
            '\n' => output.put_bytes(b"\\n"),
            '\r' => output.put_bytes(b"\\r"),
            _ if is_invisible(character) => write!(output, "\\x{:x};", u32::from(character)),
            _ => output.put_char(character),
        }?;
    }
    output.put_char(quote)
}
