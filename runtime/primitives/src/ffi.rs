//! The primitives behind `(caper ffi)`. Compiled code calls C directly, and needs only the
//! conversions here; the interpreter's calls come through `%call-c-by-name`.

#![allow(unsafe_code)]

use std::cell::RefCell;
use std::ffi::CString;
use std::io;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::Path;

use caper_abi::c::Passing;
use caper_kernel::error::{Error, Result};
use caper_kernel::heap::Heap;
use caper_kernel::machine::c_call::{self, Arguments, Function};
use caper_kernel::primitive::{Outcome, argument};
use caper_kernel::symbol::Symbol;
use caper_kernel::value::number::from_i128;
use caper_kernel::value::{Bytevector, Str, Value, View};
use rustc_hash::FxHashMap;

use crate::data::list::elements;
use crate::system::text::SystemText;
use crate::text::encoding::Encoding;

thread_local! {
    static FOUND: RefCell<FxHashMap<String, Function>> = RefCell::default();
}

primitives! {
    /// Calls a C function, given how its result is passed, and a list of a passing and a value for
    /// each argument.
    "%call-c-by-name" => Impure unsafe("The C function must be safe to call with those arguments.")
    fn call_c_by_name<'h>(
        heap: Heap<'h>, name: Value, result: Value, operands: Value
    ) -> Result<Value<'h>> {
        let mut arguments = Arguments::default();
        let mut operands = elements(operands)?;
        while let (Some(how), Some(value)) = (operands.next(), operands.next()) {
            let how = passing(how)?;
            arguments.push(bits(how, value)?, how.is_floating());
        }
        let result = passing(result)?;
        // SAFETY: the caller's promise.
        let returned = unsafe { arguments.call(function(name)?) };
        let returned = returned.ok_or_else(|| Error::general("too many arguments for", &[name]))?;
        let word = returned.integer;
        match result {
            Passing::Void => Ok(Value::UNSPECIFIED),
            Passing::Narrow => Ok(Value::from(word as i32)),
            Passing::Signed | Passing::Address => from_i128(heap, (word as i64).into()),
            // SAFETY: the caller has declared that the function returns a C string.
            Passing::Text => unsafe { c_text_result(heap, word as usize) },
            Passing::Unsigned => from_i128(heap, word.into()),
            Passing::Float => {
                f64::from(f32::from_bits(returned.float.to_bits() as u32)).into_result(heap)
            }
            Passing::Double => returned.float.into_result(heap),
        }
    }

    /// A string's bytes, followed by a null, or false if it has a null of its own.
    "%string->c" => Impure fn string_to_c<'h>(heap: Heap<'h>, text: Value) -> Result<Value<'h>> {
        match CString::new(argument::<SystemText>(text)?.to_system().into_vec()) {
            Ok(bytes) => {
                Bytevector::concatenate(heap, &[bytes.as_bytes_with_nul()]).map(Value::from)
            }
            Err(_) => Ok(Value::FALSE),
        }
    }

    /// A copy of the C string at an address.
    "%c-string-at" => Impure unsafe("A C string must be there.")
    fn c_string_at<'h>(heap: Heap<'h>, address: Value) -> Result<Value<'h>> {
        // SAFETY: the caller's promise.
        let bytes = unsafe { c_call::bytes_at(not_null(address)?, None) };
        Str::new(heap, &Encoding::external().decode_all(bytes)).map(Value::from)
    }

    /// A copy of the C string at an address, or false if that is null.
    "%c-text-result" => Impure unsafe("A C string must be there, unless it is null.")
    fn c_text_result(heap: Heap, address: usize) -> Result<Value> {
        // SAFETY: the caller's promise.
        if address == 0 { Ok(Value::FALSE) } else { unsafe { c_string_at(heap, address.into()) } }
    }

    /// A copy of the bytes at an address.
    "%c-bytes-at" => Impure unsafe("That many bytes must be there.")
    fn c_bytes_at<'h>(heap: Heap<'h>, address: Value, length: usize) -> Result<Bytevector<'h>> {
        // SAFETY: the caller's promise.
        let bytes = unsafe { c_call::bytes_at(not_null(address)?, Some(length)) };
        Bytevector::concatenate(heap, &[bytes])
    }

    /// The C library's `errno`.
    "%c-errno" => Impure fn c_errno() -> i32 {
        io::Error::last_os_error().raw_os_error().unwrap_or_default()
    }
}

/// Loads a shared object for the interpreter to find functions in, or gives the loader's complaint.
pub fn load_shared_object(file: &Path) -> std::result::Result<(), String> {
    let file = CString::new(file.as_os_str().as_bytes()).map_err(|error| error.to_string())?;
    // SAFETY: the user has named the library, and so asked for its code to run.
    unsafe { c_call::load(&file) }
}

fn function(name: Value) -> Result<Function> {
    let text: String = argument(name)?;
    FOUND.with_borrow_mut(|found| {
        if let Some(&function) = found.get(&text) {
            return Ok(function);
        }
        let missing = || Error::general("no library named with -l has the C function", &[name]);
        let function = c_call::find(&text).ok_or_else(missing)?;
        found.insert(text, function);
        Ok(function)
    })
}

fn passing(name: Value) -> Result<Passing> {
    Passing::from_name(argument::<Symbol>(name)?.name())
        .ok_or_else(|| Error::expected("a C type", name))
}

fn bits(how: Passing, value: Value) -> Result<u64> {
    Ok(match value.view() {
        View::Fixnum(integer) => integer as u64,
        View::Bignum(integer) if integer.is_negative() => integer.limbs()[0].wrapping_neg(),
        View::Bignum(integer) => integer.limbs()[0],
        View::Bytevector(bytes) => bytes.as_mut_ptr() as u64,
        View::Flonum(number) if how == Passing::Float => (number as f32).to_bits().into(),
        View::Flonum(number) => number.to_bits(),
        _ => return Err(Error::expected("a value that C can take", value)),
    })
}

fn not_null(address: Value) -> Result<usize> {
    address.cast().filter(|&it| it != 0).ok_or_else(|| Error::expected("a pointer", address))
}
